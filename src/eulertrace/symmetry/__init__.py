"""The automorphism groups of graphs, for the sums that they shorten."""

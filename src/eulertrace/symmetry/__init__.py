"""The automorphism groups of graphs. With them, a sum needs only one term from each orbit."""

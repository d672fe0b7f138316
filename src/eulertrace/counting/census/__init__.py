"""Streams of small graphs, answered in batches by one kernel with no planning."""

"""Shortest routes that cover a network, and their number."""

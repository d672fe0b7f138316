"""Sequences that share their k-mers: their number, and uniform shuffles."""

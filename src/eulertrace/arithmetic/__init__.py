"""Exact arithmetic that knows no graph theory."""

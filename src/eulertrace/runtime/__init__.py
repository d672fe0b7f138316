"""Runs chunks of work. It knows no graph theory."""

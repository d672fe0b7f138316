"""Inputs read as street networks: one-way streets, lengths by direction, and shapes."""

"""Conventions, obstacles and reductions for graphs with turn rules."""

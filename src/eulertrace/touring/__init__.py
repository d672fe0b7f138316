"""The tours themselves: listing them, drawing them uniformly, and estimating their number.

A tour is an Eulerian cycle or trail. Inside this package it is a list of darts: 2 * edge for an
edge that is walked as it is written, and 2 * edge + 1 for one that is walked backward.
"""

from eulertrace.touring.results import Estimate, Tour

__all__ = ["Estimate", "Tour"]

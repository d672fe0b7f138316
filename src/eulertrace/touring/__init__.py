"""The tours themselves: listing them, drawing them uniformly, and estimating their number."""

from eulertrace.touring.api import estimate, sample, tours
from eulertrace.touring.results import Estimate, Tour

__all__ = ["Estimate", "Tour", "estimate", "sample", "tours"]

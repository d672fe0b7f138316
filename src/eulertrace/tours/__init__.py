"""The tours themselves: listing them, drawing them uniformly, and estimating their number."""

from eulertrace.tours.api import estimate, sample, tours
from eulertrace.tours.results import Estimate, Tour

__all__ = ["Estimate", "Tour", "estimate", "sample", "tours"]

"""From a question about a graph to an integer: conventions, reductions and the planner."""

from eulertrace.counting.api import count_cycles, count_trails, plan
from eulertrace.counting.report import Plan

__all__ = ["Plan", "count_cycles", "count_trails", "plan"]

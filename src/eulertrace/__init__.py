"""Count Eulerian cycles and trails exactly.

>>> import eulertrace as et
>>> et.count_cycles(et.families.complete(5))
264
"""

from eulertrace import families
from eulertrace.counting import Plan, count_cycles, count_trails, plan
from eulertrace.errors import BudgetError, EulertraceError, InputError, VerificationError
from eulertrace.formats import read_graph, read_graphs
from eulertrace.graph import Graph

__version__ = "0.1.0"

__all__ = [
    "BudgetError",
    "EulertraceError",
    "Graph",
    "InputError",
    "Plan",
    "VerificationError",
    "count_cycles",
    "count_trails",
    "families",
    "plan",
    "read_graph",
    "read_graphs",
]

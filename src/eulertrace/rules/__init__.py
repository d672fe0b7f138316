"""Turn rules: which arrival at a vertex may be followed by which departure.

``stating`` takes the rules as the user gives them, and makes a ``RuledGraph``. The one-way edges of
a mixed graph are held in the same way.
"""

from eulertrace.rules.ruled_graph import (
    RuledGraph,
    as_ruled,
    closed,
    has_rules,
    is_reversible,
    redrawn,
    ruled_vertices,
    rules_as_data,
    with_rules,
)

__all__ = [
    "RuledGraph",
    "as_ruled",
    "closed",
    "has_rules",
    "is_reversible",
    "redrawn",
    "ruled_vertices",
    "rules_as_data",
    "with_rules",
]

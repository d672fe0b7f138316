"""Turn rules: which arrival at a vertex may be followed by which departure."""

from eulertrace.rules.ruled_graph import RuledGraph, with_rules

__all__ = ["RuledGraph", "with_rules"]

"""How a checkpoint recognises graphs. This is part of the checkpoint format."""

from eulertrace.graph import Graph
from eulertrace.rules import rules_as_data


def digest(*graphs: Graph) -> str:
    from eulertrace.runtime.journal import fingerprint

    plain = [[g.ends, *rules] if (rules := rules_as_data(g)) else g.ends for g in graphs]
    return fingerprint(plain[0] if len(plain) == 1 else plain)

"""Count Eulerian cycles and trails exactly.

>>> import eulertrace as et
>>> et.count_cycles(et.families.complete(5))
264
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

from eulertrace import families
from eulertrace.counting import Plan, count_cycles, count_trails, plan
from eulertrace.errors import (
    BudgetError,
    EulertraceError,
    InputError,
    InputWarning,
    VerificationError,
)
from eulertrace.formats import read_graph, read_graphs
from eulertrace.graph import Graph
from eulertrace.touring import Estimate, Tour, estimate, sample, tours
from eulertrace.version import VERSION as _VERSION

if TYPE_CHECKING:
    from eulertrace import homology as homology
    from eulertrace.applications import (
        Route,
        count_sequences,
        estimate_sequences,
        read_fasta,
        route,
        shuffle_many,
        shuffle_sequences,
    )
    from eulertrace.applications.structures.api import AssemblyComponent, read_assembly
    from eulertrace.counting.census.api import count_many, polynomial_many
    from eulertrace.counting.polynomial.api import (
        circuit_polynomial,
        count_orientations,
        martin_invariant,
    )
else:

    def __getattr__(name):
        # A small count should not wait for these.
        if name == "homology":
            return _import_module("eulertrace.homology")
        if name in ("AssemblyComponent", "read_assembly"):
            return getattr(_import_module("eulertrace.applications.structures.api"), name)
        if name in ("count_many", "polynomial_many"):
            return getattr(_import_module("eulertrace.counting.census.api"), name)
        if name in ("circuit_polynomial", "count_orientations", "martin_invariant"):
            return getattr(_import_module("eulertrace.counting.polynomial.api"), name)
        if name in __all__:
            return getattr(_import_module("eulertrace.applications"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__():
        return [*__all__, "homology"]


__version__ = _VERSION

__all__ = [
    "AssemblyComponent",
    "BudgetError",
    "Estimate",
    "EulertraceError",
    "Graph",
    "InputError",
    "InputWarning",
    "Plan",
    "Route",
    "Tour",
    "VerificationError",
    "circuit_polynomial",
    "count_cycles",
    "count_many",
    "count_orientations",
    "count_sequences",
    "count_trails",
    "estimate",
    "estimate_sequences",
    "families",
    "martin_invariant",
    "plan",
    "polynomial_many",
    "read_assembly",
    "read_fasta",
    "read_graph",
    "read_graphs",
    "route",
    "sample",
    "shuffle_many",
    "shuffle_sequences",
    "tours",
]

"""The objects of Ye Luo, "On a Trace Formula for Counting Eulerian Cycles", on any graph.

Edges have ids from 0 in input order, and point the way they are written. A chain, a class or a
twist is {edge id: coefficient}, or a sequence with a coefficient for every edge.

>>> import eulertrace as et
>>> et.homology.count_walks(et.families.complete(5), length=10, homology_class=[1] * 10)
2640
"""

from eulertrace.homology.automorphism import Automorphism, automorphisms
from eulertrace.homology.basis import Basis
from eulertrace.homology.chains import abelianization, is_circulation
from eulertrace.homology.cyclotomic import Cyclotomic
from eulertrace.homology.exact_traces import ihara_polynomial, twisted_trace
from eulertrace.homology.formula_terms import Term, twists
from eulertrace.homology.matrices import spectrum, twisted_matrix
from eulertrace.homology.paper_orbits import restricted_orbits
from eulertrace.homology.walks import Distribution, count_walks, walk_distribution

__all__ = [
    "Automorphism",
    "Basis",
    "Cyclotomic",
    "Distribution",
    "Term",
    "abelianization",
    "automorphisms",
    "count_walks",
    "ihara_polynomial",
    "is_circulation",
    "restricted_orbits",
    "spectrum",
    "twisted_matrix",
    "twisted_trace",
    "twists",
    "walk_distribution",
]

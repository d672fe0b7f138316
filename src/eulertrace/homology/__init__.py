"""The objects of Ye Luo, "On a Trace Formula for Counting Eulerian Cycles", on any graph.

Edges have ids from 0 in input order, and point the way they are written. That only fixes signs: a
walk may use an edge either way, also in a directed graph. Mixed graphs are refused.

- A *chain* has a whole number, its coefficient, on each edge. Give one as `{edge id: coefficient}`,
  or as a sequence with a coefficient for every edge.
- A *circulation* is a chain in which as much flows into each vertex as out of it.
- A closed walk's *homology class* is the circulation that has, on each edge, the walk's steps along
  the edge minus its steps against it, modulo some number t.
- A *twist* is a chain that is read as phases. With z = exp(2 pi i / t), a step along an edge with
  coefficient c is multiplied by z^c, and a step against it by z^-c.
- The *cotree* is the set of edges that are not in a given spanning tree.

Examples:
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

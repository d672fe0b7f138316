"""From a question about a graph to an integer: conventions, reductions and the planner.

A ``Question`` is written as a sum of counts of Eulerian cycles (``conventions``). Each term's
graph is shrunk and split into parts (``reductions``), each part gets an engine (``planner``), and
the engines' jobs are run and checked (``execution``). In formulas, ec counts Eulerian cycles.
"""

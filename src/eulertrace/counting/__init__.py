"""From a question about a graph to an integer: conventions, reductions and the planner.

A ``Question`` is written as a formula in counts of Eulerian cycles (``conventions``). Each graph in
it is shrunk and split into parts (``reductions``), each part gets an engine (``planner``), and the
engines' jobs are run and checked (``execution``). In formulas, ec is the number of Eulerian cycles.
"""

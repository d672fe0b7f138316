"""From a question about a graph to an integer: conventions, reductions and the planner."""

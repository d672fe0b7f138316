"""The graphs, arrays and tables of other libraries, and plain iterables of edges."""

"""The counts put to use: sequences, the structures of assembly graphs, and routes."""

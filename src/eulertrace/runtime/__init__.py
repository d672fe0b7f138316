"""Runs work within limits, on threads or other machines. It knows no graph theory.

An engine states its work as a sum of numbered terms (``tasks``). The ``runner`` cuts the sum into
chunks, which are ranges of terms, and a ``journal`` saves their total in a checkpoint. A halt flag
is a one-byte ``bytearray`` that is set to stop the kernels.
"""

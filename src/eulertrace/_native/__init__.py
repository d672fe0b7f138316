"""The compiled kernels, a module each."""

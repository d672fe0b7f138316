"""The circuit partition polynomial, its values, Eulerian orientations and the Martin invariant."""

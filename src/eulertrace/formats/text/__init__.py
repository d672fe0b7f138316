"""From a path's bytes to text: compression, encodings and line ends."""

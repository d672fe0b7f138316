"""The release, in a module of its own so that any layer may read it."""

VERSION = "0.2.0"

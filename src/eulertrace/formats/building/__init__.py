"""The rules that all readers share, from the edges or entries that they find to a ``Graph``."""

"""The nearest tree-like map: exact for small pieces, by search for large ones, and with lower bounds."""

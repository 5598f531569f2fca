"""Compiled code of the decomposition, its witnesses and its shapes."""

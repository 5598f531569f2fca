"""Compiled code of the search for compact graphs."""

"""Compiled code that reads the labels of a map."""

"""Pair lists and matrices, as text, spreadsheets and arrays."""

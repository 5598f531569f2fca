"""Graphs as plain lines of names, which only their shape or suffix tells from a table. Directions are ignored."""

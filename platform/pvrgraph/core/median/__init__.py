"""Rooted median graphs that explain a map: pvr graphs, half-grids, hypercubes and compact graphs."""

"""Drawings and reports. A map is folded to an outline, laid out as a scene, and written by one of the writers."""

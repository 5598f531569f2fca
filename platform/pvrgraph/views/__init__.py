"""Pictures. A map is folded and laid out, drawn as panels, and rendered to a file."""

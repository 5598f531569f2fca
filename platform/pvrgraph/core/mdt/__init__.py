"""The modular decomposition tree, and what is read off it: witnesses, conflicts, shapes and comparisons."""

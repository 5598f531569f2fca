"""The symmetric map: its elements, labels and species, and the checks on what callers pass to build one."""

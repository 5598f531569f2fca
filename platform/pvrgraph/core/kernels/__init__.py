"""The loops that Numba compiles. `docs/algorithms.md` explains how they fit together."""

"""The compiled parts of a repair: the exact optimum, the search, the bounds, and the cut of what is too large."""

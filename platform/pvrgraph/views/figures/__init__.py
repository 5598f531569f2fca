"""Whole pictures: panels with a head, a legend and a caption. Each takes plain data, from Python or from the store."""

"""The paper's definitions as functions, for any map or graph, and exhaustive searches for its open questions."""

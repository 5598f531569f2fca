"""Lists of pairs: what their columns hold, and the evidence that a table is one."""

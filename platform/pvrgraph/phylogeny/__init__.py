"""Species trees, and the gene trees, events and HOGs that a map has with one."""

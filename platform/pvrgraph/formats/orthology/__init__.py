"""The output of orthology tools: lists of ortholog pairs, and gene trees with events."""

"""The tables of ortholog pairs that orthology tools write."""

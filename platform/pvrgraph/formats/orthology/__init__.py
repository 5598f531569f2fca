"""The tables of ortholog pairs that orthology tools write: one table of dialects, and one engine that reads them."""

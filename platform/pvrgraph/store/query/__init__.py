"""The Cypher templates: what their headers say, and running them."""

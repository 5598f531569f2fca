"""From maps to nodes and relationships, written in stages and then published."""

"""Views of a whole store: Neo4j Browser, NeoDash and the static report."""

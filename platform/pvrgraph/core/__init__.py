"""Maps, their decomposition, witnesses and median graphs. No files, no Neo4j, no printing."""

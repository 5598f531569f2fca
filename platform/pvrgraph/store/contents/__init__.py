"""What a dataset is made of, and how much of it is stored. Nothing here talks to Neo4j."""

"""Datasets in Neo4j: connection, schema, writing, reading back and running templates."""

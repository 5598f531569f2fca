"""Datasets in Neo4j: the connection, the schema and the catalog, on which the folders below build."""

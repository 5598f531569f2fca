"""Fixtures for tests that use the throwaway Neo4j."""

import pytest

import pvrgraph


@pytest.fixture(scope="session")
def pvr_env(neo4j_server):
    """The variables that point `pvr` at the test server."""
    return {
        "NEO4J_URI": neo4j_server.uri,
        "NEO4J_USERNAME": neo4j_server.username,
        "NEO4J_PASSWORD": neo4j_server.password,
        "NEO4J_DATABASE": neo4j_server.database,
    }


@pytest.fixture(scope="session")
def shared_store(neo4j_server):
    """The test server's store, with whatever earlier tests left. A module that only reads fills it once."""
    with pvrgraph.connect(neo4j_server.uri, neo4j_server.username, neo4j_server.password, neo4j_server.database) as s:
        yield s


@pytest.fixture
def store(shared_store):
    return emptied(shared_store)


def emptied(store):
    """Delete every node but keep the indexes, whose query plans are slow to make anew."""
    store.cypher("MATCH ()-[r]->() CALL (r) { DELETE r } IN TRANSACTIONS OF 20000 ROWS", write=True)
    store.cypher("MATCH (n) CALL (n) { DELETE n } IN TRANSACTIONS OF 20000 ROWS", write=True)
    return store


def node_count(store):
    """Count all nodes but the one that records the format."""
    return store.cypher("MATCH (n) WHERE NOT n:PvrStore RETURN count(n) AS nodes")[0]["nodes"]

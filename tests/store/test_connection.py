"""Choosing a server, what its failures say, and what a user's own Cypher may do."""

import socket

import pytest

import pvrgraph
from pvrgraph.examples import four_point_map
from tests.store_fixtures import node_count


def test_variables_choose_the_server(pvr_env, monkeypatch):
    for name, value in pvr_env.items():
        monkeypatch.setenv(name, value)
    with pvrgraph.connect() as store:
        assert store.cypher("RETURN $x AS x", {"x": 1}) == [{"x": 1}]
        assert pvr_env["NEO4J_PASSWORD"] not in repr(store) + repr(store.address)


def test_a_routing_address_works(store, neo4j_server):
    uri = neo4j_server.uri.replace("bolt://", "neo4j://")
    if store.cypher("SHOW SETTINGS 'server.bolt.advertised_address' YIELD value")[0]["value"].endswith(
        uri.rsplit(":")[-1]
    ):
        with pvrgraph.connect(uri, neo4j_server.username, neo4j_server.password) as routed:
            routed.put(four_point_map())
            assert routed.get("paper-4") == four_point_map()
    else:
        pytest.skip("the server advertises another port, as in a container")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"password": "not-the-secret"}, "refused the password for the user 'neo4j'"),
        ({"database": "absent"}, "has no database 'absent'"),
        ({"uri": "http://127.0.0.1:7474"}, "is not a Neo4j address"),
        ({"uri": "bolt://127.0.0.1:port"}, "is not a Neo4j address"),
        ({"uri": "bolt://neo4j:not-the-secret@127.0.0.1"}, "holds a login"),
    ],
)
def test_a_bad_login_or_address_is_named(neo4j_server, changes, message):
    arguments = {"uri": neo4j_server.uri, "username": neo4j_server.username, "password": neo4j_server.password}
    with pytest.raises(pvrgraph.StoreError, match=message) as caught:
        pvrgraph.connect(**arguments | changes)
    assert "not-the-secret" not in str(caught.value)


def test_a_server_that_is_down_is_named():
    with socket.socket() as held:  # bound but not listening
        held.bind(("127.0.0.1", 0))
        with pytest.raises(pvrgraph.StoreError, match=r"cannot reach Neo4j at bolt://127\.0\.0\.1"):
            pvrgraph.connect(f"bolt://127.0.0.1:{held.getsockname()[1]}", password="x")


@pytest.mark.parametrize(
    "statement",
    [
        "CREATE (:Note)",
        "UNWIND [1] AS x CALL (x) { CREATE (:Note) } IN TRANSACTIONS",
        "CREATE INDEX note FOR (n:Note) ON (n.x)",
        "CALL db.createLabel('Note')",
        "CREATE USER note SET PASSWORD 'long-enough'",
    ],
)
def test_cypher_cannot_write_unless_asked_to(store, statement):
    with pytest.raises(pvrgraph.StoreError):
        store.cypher(statement)
    assert node_count(store) == 0
    assert store.cypher("SHOW INDEXES WHERE name = 'note'") == store.cypher("SHOW USERS WHERE user = 'note'") == []


def test_a_query_has_a_time_limit(neo4j_server, monkeypatch):
    monkeypatch.setenv("PVR_QUERY_TIMEOUT", "0.1")
    with (
        pytest.raises(pvrgraph.StoreError, match="time limit"),
        pvrgraph.connect(neo4j_server.uri, neo4j_server.username, neo4j_server.password) as store,
    ):
        store.cypher("UNWIND range(1, 1000000) AS a UNWIND range(1, 1000000) AS b RETURN sum(a % b)")


def test_a_store_that_is_too_new_is_refused(store, neo4j_server):
    login = neo4j_server.uri, neo4j_server.username, neo4j_server.password
    store.put(four_point_map())
    store.cypher("MATCH (s:PvrStore) SET s.format = s.format + 1", write=True)
    with pytest.raises(pvrgraph.StoreError, match="upgrade pvrgraph"):
        pvrgraph.connect(*login)


def test_other_peoples_long_names_and_failed_indexes_do_no_harm(store):
    store.put(four_point_map())
    store.cypher("CREATE (:Element {name: $name}), (:Dataset:Note {name: $name})", {"name": "x" * 20_000}, write=True)
    store.cypher("CREATE INDEX theirs FOR (n:Note) ON (n.name)", write=True)
    try:
        with pytest.raises(pvrgraph.StoreError):
            store.cypher("CALL db.awaitIndex('theirs')")
        store.cypher("DROP INDEX pvr_proof", write=True)
        store.put(four_point_map(), replace=True)
        assert [row["status"] for row in store.health()] == ["ok"] * 3
    finally:
        store.cypher("DROP INDEX theirs", write=True)

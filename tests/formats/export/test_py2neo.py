import sys
from collections import Counter

import pytest

from pvrgraph import PvrError, connect, decompose, pvr_graph, to_subgraph
from pvrgraph.examples import five_point_map

py2neo = pytest.importorskip("py2neo")


@pytest.fixture
def graph(neo4j_server):
    graph = py2neo.Graph(
        neo4j_server.uri, auth=(neo4j_server.username, neo4j_server.password), name=neo4j_server.database
    )
    yield graph
    graph.service.connector.close()


def kinds(subgraph):
    return len(subgraph.nodes), Counter(type(link).__name__ for link in subgraph.relationships)


def test_a_map_a_tree_and_a_graph_become_subgraphs():
    m = five_point_map()
    assert kinds(to_subgraph(m)) == (5, {"PAIR": 10})
    assert kinds(to_subgraph(decompose(m))) == (8, {"CHILD": 7, "QUOTIENT": 2})
    assert kinds(to_subgraph(pvr_graph(m))) == (11, {"ARC": 11})


def test_a_subgraph_can_be_created_and_queried(store, graph):
    transaction = graph.begin()
    transaction.create(to_subgraph(pvr_graph(five_point_map())))
    query = "MATCH (:Element {name: 'c'})<-[:ARC]-(v:Complete)-[:ARC]->(:Element {name: 'e'}) RETURN v.label"
    label = transaction.evaluate(query)
    graph.rollback(transaction)
    assert label == "purple"


def test_a_py2neo_graph_says_where_to_connect(store, graph):
    with connect(graph) as through_py2neo:
        through_py2neo.put(five_point_map())
    assert store.get("paper-5") == five_point_map()


def test_without_the_extra_the_message_names_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "py2neo", None)
    with pytest.raises(PvrError, match=r"pvrgraph\[py2neo\]"):
        to_subgraph(five_point_map())

"""An answer depends on the data alone: not on the order in which Neo4j holds it, nor on a change made meanwhile."""

from itertools import combinations

import networkx as nx
import pytest

from pvrgraph import StoreError, SymmetricMap
from pvrgraph.store.query import answering

SOCIAL = SymmetricMap.from_networkx(nx.florentine_families_graph(), name="social")
# The same arcs, written anew in another order, as a restore may write them.
SHUFFLE = """MATCH (a)-[arc:ARC]->(b) WITH a, b, arc ORDER BY (a.number * 7 + b.number * 13) % 11
             DELETE arc CREATE (a)-[:ARC]->(b)"""


def paths(store):
    def numbers(x, y):
        rows = store.query("median_paths", dataset="social", x=x, y=y)
        return [[node["number"] for node in row["path"][::2]] for row in rows]

    to_the_root = [store.query("pvr_root_path", dataset="social", x=x) for x in SOCIAL.elements]
    return to_the_root, [numbers(x, y) for x, y in list(combinations(SOCIAL.elements, 2))[::5]]


@pytest.mark.parametrize("compact", [True, False])
def test_paths_outlast_a_backup_and_a_new_order_of_the_arcs(store, tmp_path, compact):
    store.put(SOCIAL, compact=compact)
    before, graph = paths(store), store.graph("social")
    for x, rows in zip(SOCIAL.elements, before[0], strict=True):
        expected = [graph.vertex(number)[1:5] for number in graph.root_path(x)]
        assert [(row["kind"], row["label"], row["first"], row["last"]) for row in rows] == expected
    store.backup(tmp_path / "backup")
    store.delete("social")
    store.restore(tmp_path / "backup")
    assert paths(store) == before
    store.cypher(SHUFFLE, write=True)
    assert paths(store) == before


@pytest.mark.parametrize("disturbed", [4, 5])
def test_a_read_that_is_disturbed_every_time_is_an_error(store, disturbed):
    store.put(SOCIAL.replace(name="0"))
    tries = []

    def read():
        tries.append(store.query("datasets")[0]["name"])
        if len(tries) <= disturbed:
            store.rename(tries[-1], str(len(tries)))
        return tries[-1]

    if disturbed == 4:
        assert answering.undisturbed(store._connection, read) == "4"
    else:
        with pytest.raises(StoreError, match="during each of 5 tries"):
            answering.undisturbed(store._connection, read)
    assert tries == list("01234")

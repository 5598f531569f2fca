"""A client that is killed at each commit while it migrates a store, adds scores, or stores gene trees."""

from itertools import count

import pytest

import pvrgraph
from tests.durability import faults
from tests.durability.faults import OTHER_TREE, RUN, Relay, assert_sound
from tests.store.runs import SPECIES_TREE, details, turn_into_format_1

AS_RELEASED = RUN.replace(scores=None, uncompared=(), origin=None)


def kill_at_each_commit(server, operation, prepare, look):
    """Return what `look` saw after each run. The last run is not killed."""
    seen = []
    for at in count(1):
        prepare()
        with Relay(server.uri, at, deliver=True, fault=lambda: client.kill()) as relay:  # noqa: B023
            client = faults.process_for(operation, "run", relay.uri, server.password)
            client.start()
            client.join()
        seen.append(look())
        if not relay.struck.is_set():
            assert client.exitcode == 0
            return seen


def test_a_killed_migration_is_finished_by_the_next_client(store, neo4j_server):
    def look():
        (state,) = store.cypher("MATCH (s:PvrStore) RETURN s.format AS format, s.migrating AS migrating")
        with pvrgraph.Store(store.address) as reopened:
            assert reopened.verify()[0]["problems"] == []
        return tuple(state.values())

    store.put(AS_RELEASED)
    seen = kill_at_each_commit(neo4j_server, "open", lambda: turn_into_format_1(store), look)
    assert len(seen) > 6 and set(seen[:-2]) == {(2, True)} and seen[-1] == (2, None)


def test_a_killed_load_adds_all_the_scores_or_none(store, neo4j_server):
    def prepare():
        store.put(AS_RELEASED, replace=True)
        store.cypher("MATCH (d:PvrDataset) SET d.migrated = true", write=True)

    def look():
        assert_sound(store)
        return [details(AS_RELEASED), details(RUN)].index(details(store.get("run")))

    seen = kill_at_each_commit(neo4j_server, "add scores", prepare, look)
    assert seen.count(0) > 2 and seen == sorted(seen) and seen[-1] == 1


def test_killed_gene_trees_leave_the_whole_old_or_the_whole_new(store, neo4j_server):
    old, new = (pvrgraph.reconcile(RUN, tree) for tree in (SPECIES_TREE, OTHER_TREE))

    def look():
        assert_sound(store)
        return [h.species_tree.newick() for h in (old, new)].index(store.describe("run")["species_tree"])

    store.put(RUN)
    seen = kill_at_each_commit(neo4j_server, "reconcile", lambda: store.put_reconciliation("run", old), look)
    assert seen.count(0) > 2 and seen == sorted(seen) and seen[-1] == 1


@pytest.mark.parametrize("operation", ["reconcile", "open"])
def test_a_commit_whose_answer_is_lost_is_not_repeated(store, neo4j_server, operation, monkeypatch):
    faults.use_small_transactions(monkeypatch.setattr)
    store.put(RUN if operation == "reconcile" else AS_RELEASED)
    for at in count(1):
        if operation == "open":
            turn_into_format_1(store)
        with Relay(neo4j_server.uri, at, deliver=True) as relay:
            faults.perform(operation, "run", relay.uri, neo4j_server.password)
        assert_sound(store)
        if not relay.struck.is_set():
            break
    assert at > 4

"""Faults at exact points of a write: a relay between a client and the real Neo4j that watches for commits."""

import multiprocessing
import socket
import threading
from contextlib import suppress
from functools import cache

import pvrgraph
from pvrgraph.store import connection, stages
from pvrgraph.store.write import amending, batch_writer
from tests.references import random_map
from tests.store.runs import SPECIES_TREE, details, small_run, turn_into_format_1

_COMMIT = b"\x00\x02\xb0\x12\x00\x00"  # Bolt: one chunk that holds the message COMMIT

OLD, NEW = random_map(1, 14, 3, widest=9, complete=0), random_map(2, 14, 3, widest=9, complete=0)
RUN, OTHER_RUN = small_run(3, uncompared=[("s1", "s2"), ("s1", "s3"), ("s2", "s3")]), small_run(4)
AS_RELEASED = RUN.replace(scores=None, uncompared=(), origin=None)
OTHER_TREE = "(s0,(s1,(s2,s3)));"


class Relay:
    """Passes bytes to a server on loopback. At the commit with number `at` it calls `fault` and drops that connection.

    With `deliver`, the server gets the commit and answers, but the client never hears it.
    """

    def __init__(self, uri, at=0, deliver=False, fault=lambda: None):
        self._target = ("127.0.0.1", int(uri.rsplit(":", 1)[1]))
        self._at, self._deliver, self._fault = at, deliver, fault
        self._listener = socket.create_server(("127.0.0.1", 0))
        self._lock = threading.Lock()
        self.uri = f"bolt://127.0.0.1:{self._listener.getsockname()[1]}"
        self.commits, self.struck = 0, threading.Event()
        threading.Thread(target=self._accept, daemon=True).start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        _hang_up(self._listener)

    def _accept(self):
        with suppress(OSError):
            while True:
                client = self._listener.accept()[0]
                threading.Thread(target=self._serve, args=(client,), daemon=True).start()

    def _serve(self, client):
        muted, answered = threading.Event(), threading.Event()
        with suppress(OSError), socket.create_connection(self._target) as server:
            for end in (client, server):
                end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            threading.Thread(target=_answer, args=(server, client, muted, answered), daemon=True).start()
            while data := _receive(client):
                if data.endswith(_COMMIT) and self._count() == self._at:
                    muted.set()
                    if self._deliver:
                        server.sendall(data)
                        answered.wait(60)
                    self.struck.set()
                    self._fault()
                    break
                server.sendall(data)
            _hang_up(server)
        _hang_up(client)

    def _count(self):
        with self._lock:
            self.commits += 1
            return self.commits


def _receive(end):
    try:
        return end.recv(1 << 16)
    except OSError:  # as when its process is killed with an answer unread
        return b""


def _answer(server, client, muted, answered):
    with suppress(OSError):
        while (data := _receive(server)) and not muted.is_set():
            client.sendall(data)
    answered.set()
    if not muted.is_set():
        _hang_up(client)


def _hang_up(end):
    with suppress(OSError):
        end.shutdown(socket.SHUT_RDWR)
    end.close()


def use_small_transactions(patch=setattr):
    """Make these small maps span several transactions to write and to delete, and give up on a dead server soon."""
    patch(batch_writer, "PART_RECORDS", 150)
    patch(stages, "_DELETED_AT_ONCE", 300)
    patch(amending, "ROWS_AT_ONCE", 20)
    patch(connection, "RETRY_SECONDS", 2)


def prepare(store, operation, name):
    """Set the store up for `operation`, and return the states that `name` may have before it and after it."""
    if operation in ("load", "repair"):
        if name in store:
            store.delete(name)
    elif operation in ("add scores", "open"):
        store.put(AS_RELEASED.replace(name=name), replace=True)
    else:
        store.put(RUN.replace(name=name), replace=True)
        store.put_reconciliation(name, gene_trees(SPECIES_TREE))
    if operation == "add scores":
        store.cypher("MATCH (d:PvrDataset {name: $name}) SET d.migrated = true", {"name": name}, write=True)
    elif operation == "open":
        turn_into_format_1(store)
    reconciled, bare = _state(RUN, tree=SPECIES_TREE), _state(AS_RELEASED)
    return {
        "load": [None, _state(OTHER_RUN)],
        "replace": [reconciled, _state(OTHER_RUN)],
        "delete": [reconciled, None],
        "repair": [None, _state(repair().map, edits=len(repair().edits))],
        "reconcile": [reconciled, _state(RUN, tree=OTHER_TREE)],
        "add scores": [bare, _state(RUN)],
        "open": [bare, bare],
    }[operation]


def perform(operation, name, uri, password):
    with pvrgraph.connect(uri, "neo4j", password) as store:
        if operation == "delete":
            store.delete(name)
        elif operation == "repair":
            store.put_repair(repair(), name=name)
        elif operation == "reconcile":
            store.put_reconciliation(name, gene_trees(OTHER_TREE))
        elif operation != "open":
            m = RUN if operation == "add scores" else OTHER_RUN
            store.put(m.replace(name=name), replace=operation == "replace")


@cache
def repair():
    return pvrgraph.repair(RUN.replace(name="source"))


@cache
def gene_trees(tree):
    return pvrgraph.reconcile(RUN, tree)


def state(store, name):
    """Return all that `name` holds: its map with scores and species, its number of edits, and its species tree."""
    if name not in store:
        return None
    dataset = store.describe(name)
    return details(store.get(name)), dataset.get("edits"), dataset.get("species_tree")


def _state(m, edits=None, tree=None):
    return details(m), edits, tree and gene_trees(tree).species_tree.newick()


def _perform_in_small_transactions(*arguments):
    use_small_transactions()
    perform(*arguments)


def run_killed(server, operation, name, at, deliver=True):
    """Run `perform` in a process that is killed at the commit with number `at`. Return how many commits it sent."""
    methods = multiprocessing.get_all_start_methods()
    context = multiprocessing.get_context("forkserver" if "forkserver" in methods else "spawn")
    context.set_forkserver_preload(["tests.durability.warm"])
    with Relay(server.uri, at, deliver, fault=lambda: client.kill()) as relay:
        client = context.Process(
            target=_perform_in_small_transactions, args=(operation, name, relay.uri, server.password)
        )
        client.start()
        client.join()
    assert relay.struck.is_set() or client.exitcode == 0
    return relay.commits


def held(store, name):
    return store.get(name) if name in store else None


def assert_sound(store):
    """Every dataset verifies, and after a clean there is no node beside those of the datasets."""
    store.clean()
    assert [row for row in store.verify() if not row["ok"]] == []
    owners = [
        id_ for row in store.cypher("MATCH (d:PvrDataset) RETURN d.id, d.reconciliation_id") for id_ in row.values()
    ]
    strays = "MATCH (n:!PvrStore&!PvrDataset) WHERE NOT coalesce(n.dataset_id, n.reconciliation_id, 0) IN $ids RETURN n"
    assert store.cypher(strays, {"ids": [id_ for id_ in owners if id_]}) == []

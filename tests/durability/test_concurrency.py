"""Writers and readers at the same time."""

import threading
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from functools import partial
from itertools import combinations

import pytest

import pvrgraph
from tests.durability import faults
from tests.durability.faults import NEW, OLD, OTHER_TREE, RUN, assert_sound
from tests.store.runs import SPECIES_TREE, details


@pytest.fixture(autouse=True)
def _small_transactions(monkeypatch):
    faults.use_small_transactions(monkeypatch.setattr)


@pytest.mark.parametrize("replace", [False, True])
def test_two_loaders_on_one_name(store, neo4j_server, replace):
    def load(m, barrier):
        with pvrgraph.connect(neo4j_server.uri, "neo4j", neo4j_server.password) as own:
            barrier.wait()
            (outcome,) = own.load(m, replace)
            return outcome.status

    for name in "abcd":
        maps, barrier = [OLD.replace(name=name), NEW.replace(name=name)], threading.Barrier(2)
        with ThreadPoolExecutor(2) as pool:
            statuses = list(pool.map(load, maps, [barrier] * 2))
        assert sorted(statuses) == ["replaced" if replace else "failed", "stored"]
        assert store.get(name) == maps[statuses.index("replaced" if replace else "stored")]
    assert_sound(store)


def test_eight_readers_during_replaces_see_the_old_or_the_new(store):
    pairs = list(combinations(OLD.elements, 2))
    questions = [
        lambda: store.query("median_label", dataset="d", x="x0", y="x5"),
        lambda: store.query("median_by_definition", dataset="d", x="x3", y="x9"),
        lambda: store.query("median_labels", x="x1", y="x2"),
        lambda: store.query("pvr_root_path", dataset="d", x="x4"),
        lambda: store.query("prime_modules"),
        lambda: store.query("datasets"),
        lambda: store.median_labels("d", *zip(*pairs, strict=True)),
        lambda: store.get("d"),
    ]
    answers = []
    for m in (NEW, OLD):
        store.put(m.replace(name="d"), replace=True)
        answers.append([question() for question in questions])
    done = threading.Event()

    def read(number):
        seen = set()
        while not done.is_set():
            seen.add([answers[0][number], answers[1][number]].index(questions[number]()))
        return seen

    with ThreadPoolExecutor(8) as pool:
        readers = [pool.submit(read, number) for number in range(8)]
        try:
            for m in (NEW, OLD) * 4:
                store.put(m.replace(name="d"), replace=True)
        finally:
            done.set()
        assert set.union(*(reader.result() for reader in readers)) == {0, 1}
    assert_sound(store)


def test_two_writers_and_three_readers_of_gene_trees_and_edits(store):
    """One writer swaps the gene trees of a dataset, and the other swaps it for a repair and back."""
    store.put(RUN.replace(name="d"))
    questions = [
        lambda: store.query("events", dataset="d"),
        lambda: store.query("edits", dataset="d"),
        lambda: details(store.family("d", "G0.0").map),
    ]

    def asked(question):
        with suppress(pvrgraph.NotFoundError):  # it has no gene trees, or is no repair
            return question()

    def reconcile(tree):
        try:
            store.put_reconciliation("d", faults.gene_trees(tree))
        except pvrgraph.StoreError as error:
            assert "does not hold the map" in str(error) or "replaced or deleted" in str(error)

    steps = [partial(reconcile, SPECIES_TREE), partial(reconcile, OTHER_TREE)]
    steps += [partial(store.put_repair, faults.repair(), name="d", replace=True)]
    steps += [partial(store.put, RUN.replace(name="d"), replace=True)]
    known, done = [], threading.Event()
    for step in steps:
        step()
        known.append([asked(question) for question in questions])

    def read(number):
        while not done.is_set():
            assert asked(questions[number]) in [each[number] for each in known]

    with ThreadPoolExecutor(5) as pool:
        readers = [pool.submit(read, number) for number in range(3)]
        writers = [pool.submit(lambda own: [step() for step in own], own) for own in (steps[:2] * 3, steps[2:] * 2)]
        wait(writers)
        done.set()
        for future in readers + writers:
            future.result()
    assert_sound(store)

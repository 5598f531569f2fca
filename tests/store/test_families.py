"""Families, species, scores and uncompared species in the store, against plain counts over all pairs."""

from collections import Counter
from itertools import combinations

import networkx as nx
import pytest

import pvrgraph
from pvrgraph import SymmetricMap
from pvrgraph.core.mdt.conflicts import is_conflict
from pvrgraph.store.write import batch_writer, species_records
from tests.references import as_sparse, random_map
from tests.store.runs import details, small_run
from tests.store_fixtures import emptied, node_count

STAR = [("s1", "s2"), ("s1", "s3"), ("s2", "s3")]
RUNS = [small_run(seed, f"run{seed}", STAR[: seed % 4]) for seed in range(8)]
NO_SPECIES = [random_map(seed, 3 + seed, 3, name=f"dense{seed}") for seed in range(6)]
NO_SPECIES += [as_sparse(m).replace(name=f"sparse-{m.name}") for m in NO_SPECIES]
# Most of its pairs are calls, it has no default label, and one gene has no species.
GENE_TREE = SymmetricMap.from_pairs(
    [(x, y, "paralog" if x + y in ("ab", "bc", "cd") else "ortholog") for x, y in combinations("abcdefg", 2)],
    name="tree",
).replace(species=dict(zip("abcdef", "ppqqrs", strict=True)))
MAPS = [*RUNS, *NO_SPECIES, GENE_TREE]


@pytest.fixture(scope="module")
def stocked(shared_store):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(batch_writer, "PART_RECORDS", 400)
        patch.setattr("pvrgraph.core.codes._FEWEST_IN_A_RUN", 1)
        emptied(shared_store).put(MAPS, max_pairs=20)
    return shared_store


def nodes(store, label, m, key):
    statement = f"MATCH (d:PvrDataset {{name: $name}}), (n:{label} {{dataset_id: d.id}}) RETURN n ORDER BY n.{key}"
    return [row["n"] for row in store.cypher(statement, {"name": m.name})]


def calls_of(m, store):
    dataset = store.describe(m.name)
    if "ortholog" in m.labels:
        return [(x, y) for x, y, label in m.pairs() if label == "ortholog"]
    return [(x, y) for x, y, label in m.pairs() if label != dataset["default_label"]]


def test_all_that_a_map_knows_comes_back(stocked):
    assert any(m.uncompared for m in RUNS) and all(m.scores for m in RUNS)
    assert [details(stocked.get(m.name)) for m in MAPS] == [details(m) for m in MAPS]
    assert [row["problems"] for row in stocked.verify()] == [[]] * len(MAPS)


def test_families_and_their_members(stocked):
    for m in MAPS:
        found, calls = pvrgraph.families(m), calls_of(m, stocked)
        keys = ("id", "size", "is_conflict", "witness", "calls")
        rows = nodes(stocked, "PvrFamily", m, "id")
        assert [tuple(row.get(key) for key in keys) for row in rows] == [
            (f.id, len(f), f.is_conflict, f.witness and list(f.witness), sum(x in f.elements for x, _ in calls))
            for f in found
        ]
        copies = [Counter(m.species[x] for x in f.elements if x in m.species) for f in found]
        assert [dict(zip(row["species"], row["copies"], strict=True)) for row in rows] == copies
        assert all(e["family"] == found.holding(e["name"]).id for e in nodes(stocked, "Element", m, "name"))
        assert [(p["family"], p["is_conflict"]) for p in nodes(stocked, "Prime", m, "number")] == [
            (found.holding(p.elements[0]).id, is_conflict(p)) for p in found.tree.primes()
        ]
        summary = [stocked.describe(m.name)[key] for key in ("families", "conflicts", "calls")]
        assert summary == [len(found), sum(f.is_conflict for f in found), len(calls)]


def test_counts_by_pair_of_species(stocked):
    for m in [*RUNS, GENE_TREE]:
        found, rows = pvrgraph.families(m), nodes(stocked, "PvrSpecies", m, "number")

        def species(x, y, m=m):
            return tuple(sorted((m.species[x], m.species[y])))

        calls = [pair for pair in calls_of(m, stocked) if set(pair) <= m.species.keys()]
        clashing = [p for p in calls if (top := found.tree.smallest_module(*p)).is_prime and is_conflict(top)]
        witnessed = {(f.id, species(*pair)) for f in found for pair in combinations(f.witness or (), 2)}
        expected = {
            "calls": Counter(species(*pair) for pair in calls),
            "conflict_calls": Counter(species(*pair) for pair in clashing),
            "witnesses": Counter(pair for _, pair in witnessed),
        }
        for key, counts in expected.items():
            stored = {
                (row["name"], rows[partner]["name"]): count
                for row in rows
                for partner, count in zip(row["partners"], row[key], strict=True)
            }
            assert +Counter(stored) == counts
        assert {row["name"]: row["elements"] for row in rows} == Counter(m.species.values())


def test_the_documented_expressions_read_scores_and_uncompared_species(stocked):
    m = RUNS[3]
    assert not stocked.describe(m.name)["pairs_stored"]
    rows = stocked.cypher(
        "MATCH (d:PvrDataset {name: 'run3'}), (x:Element {dataset_id: d.id}), (y:Element {dataset_id: d.id}), "
        "(a:PvrSpecies {dataset_id: d.id, name: x.species}), (b:PvrSpecies {dataset_id: d.id, name: y.species}) "
        "WHERE x.first < y.first RETURN x.name AS x, y.name AS y, "
        "[i IN range(0, coalesce(size(x.scores), 0) - 1) WHERE x.score_offsets[i] = y.first - x.first "
        "| x.scores[i]][0] AS score, "
        "coalesce(b.number IN a.uncompared, NOT b.number IN a.compared) AS uncompared"
    )
    assert len(rows) == len(m) * (len(m) - 1) // 2
    for x, y, score, uncompared in map(dict.values, rows):
        assert (score, uncompared) == (m.score(x, y), (m.species[x], m.species[y]) in m.uncompared)


def test_one_family_is_read_as_the_whole_map_has_it(stocked):
    for m in [*RUNS[2:4], NO_SPECIES[-1], GENE_TREE]:
        for family in pvrgraph.families(m):
            stored = stocked.family(m.name, family.id if family.id % 2 else family.elements[-1])
            assert (stored.id, stored.elements, stored.witness) == (family.id, family.elements, family.witness)
            assert details(stored.map) == details(family.map)
            assert (stored.first, stored.depth) == (family.module.first, family.module.depth)
            assert stored.run_species == tuple(sorted(set(m.species.values())))
    for unknown, message in ((99, "1 to"), ("G0.00", "no element 'G0.00'")):
        with pytest.raises(pvrgraph.NotFoundError, match=message):
            stocked.family("run0", unknown)


@pytest.mark.parametrize("options", [{}, {"compact": True}, {"compact": True, "max_width": 5}], ids=str)
def test_the_graph_of_a_family_is_a_part_of_the_stored_graph(store, options):
    nested = nx.lexicographic_product(nx.path_graph(4), nx.cycle_graph(6))
    graph = nx.disjoint_union_all([nx.path_graph(2), nx.cycle_graph(7), nested, nx.path_graph(5)])
    store.put(SymmetricMap.from_networkx(graph, name="g"), **options)
    whole, arcs = store.graph("g"), []
    for family in (store.family("g", id_) for id_ in range(1, 5)):
        arcs += [(family.number_of(a), family.number_of(b)) for a, b in family.graph.arcs()]
        for vertex in family.graph.vertices():
            there = whole.vertex(family.number_of(vertex.number))
            assert (there.label, there.element, there.first) == (
                vertex.label,
                vertex.element,
                vertex.first + family.first,
            )
    assert sorted(arcs) == sorted(arc for arc in whole.arcs() if arc[0] != 0)


def test_a_digest_is_equal_exactly_for_equal_families(store):
    """All connected graphs on four named vertices, alone and beside another family."""
    pairs = list(combinations("abcd", 2))
    graphs = [nx.Graph(edges) for size in range(3, 7) for edges in combinations(pairs, size)]
    graphs = [graph for graph in graphs if len(graph) == 4 and nx.is_connected(graph)]
    for prefix, other in (("alone", []), ("beside", [("A", "B")])):
        store.put(
            SymmetricMap.from_networkx(nx.Graph([*graph.edges, *other]), name=f"{prefix}/{n}")
            for n, graph in enumerate(graphs)
        )
    rows = store.cypher(
        "MATCH (d:PvrDataset), (f:PvrFamily {dataset_id: d.id, id: 1}) "
        "RETURN f.digest AS digest, collect(split(d.name, '/')[1]) AS graphs"
    )
    assert sorted(row["graphs"] for row in rows) == sorted([str(n)] * 2 for n in range(38))


def test_other_scores_or_uncompared_species_need_replace(store):
    m = small_run(1, uncompared=STAR[:1])
    store.put(m)
    x, y = next(iter(m.scores))
    same = [m.restrict(m.elements[::-1]), m.replace(scores=None), m.replace(uncompared=())]
    assert [outcome.status for outcome in store.put(same)] == ["unchanged"] * 3
    for other, what in ((m.replace(scores={(x, y): 1}), "scores"), (m.replace(uncompared=STAR), "uncompared species")):
        with pytest.raises(pvrgraph.StoreError, match=f"stored as 'run' with other {what}; pass replace=True"):
            store.put(other)
    assert details(store.get("run")) == details(m)
    bare = m.replace(scores=None, species={}, origin=None)
    store.put(bare, replace=True)
    assert details(store.get("run")) == details(bare) and store.verify()[0]["ok"]
    store.delete("run")
    assert node_count(store) == 0


def test_past_the_limit_there_are_no_counts_by_pair_of_species(store, monkeypatch):
    monkeypatch.setattr(species_records, "MAX_SPECIES_PAIRS", 3)
    store.put(RUNS[0])
    assert [(row["elements"] > 0, "partners" in row) for row in nodes(store, "PvrSpecies", RUNS[0], "name")] == [
        (True, False)
    ] * 4


@pytest.mark.parametrize(
    "call",
    [
        lambda store: store.put(RUNS[0], "yes"),
        lambda store: store.put(RUNS[0], maxwidth=3),
        lambda store: store.put(RUNS[0], max_width="3"),
        lambda store: store.put(RUNS[0], max_pairs=float("nan")),
        lambda store: store.put(RUNS[0], jobs=0),
        lambda store: store.put(RUNS[0], executor="tcp://localhost"),
        lambda store: store.put(None),
        lambda store: store.get(RUNS[0]),
        lambda store: store.rename("run0", None),
        lambda store: store.delete(["run0"]),
        lambda store: store.family("run0", 1.5),
        lambda store: store.put_repair(RUNS[0]),
        lambda store: store.put_reconciliation("run0", RUNS[0]),
        lambda store: store.query(["datasets"]),
        lambda store: store.median_labels("run0", 1, 2),
        lambda store: store.cypher(None),
        lambda store: store.cypher("RETURN $x", [1]),
        lambda store: store.cypher("RETURN $x", {"x": object()}),
        lambda store: store.cypher("RETURN $x", {"x": 2**70}),
        lambda store: store.backup(None),
        lambda store: store.backup("file", on_error=True),
        lambda store: store.restore(3),
        lambda store: pvrgraph.connect(7687),
        lambda store: pvrgraph.connect(store.address.uri, password=1234),
        lambda store: pvrgraph.Store(store.address.uri),
    ],
)
def test_a_wrong_argument_is_refused(shared_store, call):
    before = node_count(shared_store)
    with pytest.raises(pvrgraph.PvrError):
        call(shared_store)
    assert node_count(shared_store) == before

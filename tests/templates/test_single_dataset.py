"""The templates on medians, primes and root paths, against the library and the input."""

import re
from itertools import combinations, permutations

import networkx as nx
import pytest

import pvrgraph
from pvrgraph.examples import five_point_map, four_point_map
from pvrgraph.store.query.templates import ParameterError, all_templates
from tests.references import as_sparse, is_witness, random_map
from tests.store_fixtures import emptied

RANDOM = random_map(3, 11, labels=3, widest=6, complete=0.3)
SOCIAL = pvrgraph.SymmetricMap.from_networkx(nx.florentine_families_graph())
MAPS = {
    "paper-4": (four_point_map(), {}),
    "paper-5": (five_point_map(), {}),
    "two": (pvrgraph.SymmetricMap.from_pairs([("a", "b", "only")]), {}),
    "runs/dense": (RANDOM, {}),
    "runs/sparse": (as_sparse(random_map(8, 10)), {}),
    "runs/bare": (RANDOM, {"max_width": 0, "max_pairs": 0}),
    "runs/compact": (RANDOM, {"compact": True}),
    "social": (SOCIAL, {}),
    "social-compact": (SOCIAL, {"compact": True}),
}


@pytest.fixture(scope="module")
def store(shared_store):
    store = emptied(shared_store)
    for name, (m, options) in MAPS.items():
        store.put(m.replace(name=name, collection="runs" if "/" in name else None), **options)
    return store


@pytest.mark.parametrize("name", MAPS)
def test_both_medians_and_the_input_agree_on_every_pair(store, name):
    m, graph = MAPS[name][0], store.graph(name)
    for number, pair in enumerate(combinations(m.elements, 2)):
        x, y = pair if number % 2 else pair[::-1]
        median = graph.vertex(graph.median(x, y))
        expected = [{"label": m.label(x, y), "first": median.first, "last": median.last}]
        assert store.query("median_label", dataset=name, x=x, y=y) == expected
        assert store.query("median_by_definition", dataset=name, x=x, y=y) == expected


@pytest.mark.parametrize("name", MAPS)
def test_batch_lookup_keeps_the_order(store, name):
    m = MAPS[name][0]
    pairs = list(permutations(m.elements, 2)) * 2
    assert store.median_labels(name, *zip(*pairs, strict=True)) == [m.label(x, y) for x, y in pairs]


@pytest.mark.parametrize("name", MAPS)
def test_root_paths(store, name):
    graph = store.graph(name)
    explicit = graph.to_networkx()
    for x in graph.map.elements:
        rows = store.query("root_path", dataset=name, x=x)
        expected = [(step, m.kind, m.label, m.size) for step, m in enumerate(graph.tree.root_path(x))]
        assert [(row["step"], row["kind"], row["label"], row["size"]) for row in rows] == expected

        rows = store.query("pvr_root_path", dataset=name, x=x)
        assert [row.pop("step") for row in rows] == list(range(len(graph.root_path(x))))
        reached = {0}  # the vertices that the rows so far can stand for
        for row in rows:
            matching = {v for v in reached if all(explicit.nodes[v].get(key) == row[key] for key in row)}
            reached = {w for v in matching for w in explicit[v]}
        assert graph.tree.leaf(x).vertex in matching


def test_smallest_module(store):
    tree = pvrgraph.decompose(RANDOM)
    for x, y in combinations(RANDOM.elements, 2):
        module = tree.smallest_module(x, y)
        (row,) = store.query("smallest_module", dataset="runs/dense", x=x, y=y)
        assert (row["kind"], row["label"], row["size"]) == (module.kind, module.label, module.size)
        assert row["members"] == list(module.elements)


def test_prime_modules(store):
    rows = store.query("prime_modules")
    expected = [
        (name, p.width, p.size, p.depth) for name, (m, _) in MAPS.items() for p in pvrgraph.decompose(m).primes()
    ]
    assert sorted((row["dataset"], row["width"], row["size"], row["depth"]) for row in rows) == sorted(expected)
    assert all(is_witness(MAPS[row["dataset"]][0], row["witness"]) for row in rows)
    assert store.query("prime_modules", dataset="paper-5") == [row for row in rows if row["dataset"] == "paper-5"]
    assert store.query("prime_modules", collection="runs") == [row for row in rows if "/" in row["dataset"]]
    assert store.query("prime_modules", min_width=5) == [row for row in rows if row["width"] >= 5]
    assert store.query("prime_modules", dataset="two") == []


def test_datasets(store):
    rows = {row["name"]: row for row in store.query("datasets")}
    assert rows.keys() == MAPS.keys()
    assert rows["paper-5"] == {
        **{"name": "paper-5", "collection": None, "elements": 5, "labels": 4, "complete_modules": 2},
        **{"prime_modules": 1, "widest_prime": 3, "tree_like": False, "pvr_vertices": 11},
        **{"families": 1, "conflicts": 1, "species": 0, "uncompared_pairs": 0, "repair_of": None},
        "source": five_point_map().source,
    }
    assert rows["social-compact"]["pvr_vertices"] < rows["social"]["pvr_vertices"] == 118 + 15
    assert len(store.query("datasets", collection="runs")) == 4


@pytest.mark.parametrize(
    ("parameters", "names"),
    [
        ({"text": "PAPER"}, ["paper-4", "paper-5"]),
        ({"conflicts": False}, ["runs/sparse", "two"]),
        ({"in_collection": False, "min_size": 4, "max_size": 5}, ["paper-4", "paper-5"]),
        ({"in_collection": True, "skip": 1, "limit": 2}, ["runs/dense", "runs/sparse"]),
        ({"descending": True, "limit": 2, "skip": 0}, ["two", "social-compact"]),
        ({"sort": "elements", "descending": True, "limit": 3, "skip": 0}, ["social", "social-compact", "runs/bare"]),
        ({"dataset": "two"}, ["two"]),
        ({"species": "fly"}, []),
    ],
)
def test_datasets_are_filtered_sorted_and_paged(store, caplog, parameters, names):
    assert [row["name"] for row in store.query("datasets", **parameters)] == names
    assert not caplog.records


def test_a_limit_that_was_reached_is_remarked(store, caplog):
    assert len(store.query("datasets", limit=2)) == 2
    assert "Stopped at limit=2" in caplog.text


def test_one_pair_and_one_element_across_datasets(store):
    assert store.query("median_labels", x="a", y="d") == [
        {"dataset": "paper-4", "label": "green"},
        {"dataset": "paper-5", "label": "purple"},
    ]
    rows = store.query("median_labels", x="x1", y="x4", collection="runs")
    assert {row["dataset"]: row["label"] for row in rows} == {
        n: m.label("x1", "x4") for n, (m, _) in MAPS.items() if "/" in n
    }
    assert store.query("median_labels", x="a", y="x1") == []
    assert [(row["dataset"], row["depth"], row["labels"]) for row in store.query("root_paths", x="c")] == [
        ("paper-4", 1, ["prime"]),
        ("paper-5", 3, ["prime", "green", "purple"]),
    ]


@pytest.mark.parametrize(
    ("template", "parameters", "message"),
    [
        ("median_label", {"dataset": "papr-5", "x": "a", "y": "b"}, "no dataset 'papr-5'. Closest names: 'paper-5'"),
        ("median_label", {"dataset": "social", "x": "medici", "y": "Pazzi"}, "no element 'medici'.*'Medici'"),
        ("median_label", {"dataset": "runs", "x": "a", "y": "b"}, "'runs' is a collection"),
        ("median_label", {"dataset": "two", "x": "a", "y": "a"}, "two different elements"),
        ("median_by_definition", {"dataset": "two", "x": "a", "y": "z"}, "no element 'z'"),
        ("root_paths", {"x": "Medicci"}, "no dataset has an element 'Medicci'.*'Medici'"),
        ("datasets", {"collection": "run"}, "no collection 'run'.*'runs'"),
        ("median", {}, "no template 'median'.*'median_label'"),
    ],
)
def test_unknown_names_get_the_closest_ones(store, template, parameters, message):
    with pytest.raises(pvrgraph.PvrError, match=message):
        store.query(template, **parameters)


def test_batch_lookup_names_an_unknown_element(store):
    with pytest.raises(pvrgraph.NotFoundError, match="no element 'z'"):
        store.median_labels("paper-5", "ab", "cz")


@pytest.mark.parametrize(
    ("parameters", "message"), [({"width": 3}, "no parameter 'width'"), ({"min_width": "wide"}, "whole number")]
)
def test_bad_parameters(store, parameters, message):
    with pytest.raises(ParameterError, match=message):
        store.query("prime_modules", **parameters)


@pytest.mark.parametrize("template", all_templates(), ids=lambda template: template.name)
def test_headers_are_complete(template):
    assert template.summary and all(template.columns.values()) and template.columns
    assert template.example.startswith(f"pvr query {template.name}")
    assert set(re.findall(r"\$(\w+)", template.body)) == set(template.parameters)
    assert all(need in ("family or x", "a repair", "gene trees") for need in template.needs)

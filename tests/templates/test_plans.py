"""What every template costs, as PROFILE counts it."""

import neo4j
import networkx as nx
import pytest

from pvrgraph import SymmetricMap
from pvrgraph.store.query.templates import template, template_names
from tests.references import random_map

VALUES = {
    "dataset": "plain/families",
    "collection": "plain",
    "a": "compact/families",
    "b": "bare/other-default",
    "x": "x1",
    "y": "x3",
    "pairs": [["x1", "x3"]],
    "label": "l1",
    "species_a": "s0",
    "species_b": "s1",
    "min_datasets": 1,
    "text": "x1",
}
# What a template needs beyond those, to have an answer.
OWN_VALUES = {
    "paralogs": {"dataset": "run", "x": "h1"},
    "orthologs": {"dataset": "run", "x": "h1", "label": None},
    "datasets": {"dataset": None, "text": None},
    "repairs": {"dataset": "sim"},
    **{name: {"dataset": "sim-repaired", "x": None} for name in ("edits", "repair_proofs", "events", "hogs")},
    "gene_tree": {"dataset": "sim-repaired", "x": None, "family": 1},
}


@pytest.fixture(scope="module")
def profile(neo4j_server):
    """Run a template, and return the operators of its plan."""

    def run(name, **given):
        source = template(name)
        values = source.bind({key: value for key, value in given.items() if key in source.parameters})
        summary = driver.execute_query(f"PROFILE {source.body}", values, database_=neo4j_server.database).summary
        operators = [summary.profile]
        for operator in operators:
            operators += operator.get("children", [])
        return operators

    login = (neo4j_server.username, neo4j_server.password)
    with neo4j.GraphDatabase.driver(neo4j_server.uri, auth=login, notifications_min_severity="OFF") as driver:
        yield run


def hits(operators):
    return sum(operator["dbHits"] for operator in operators)


def scans(operators):
    """Return the operators that read all nodes or relationships of a kind. Only our own datasets may be listed so."""
    found = [f"{one['operatorType']} {one['args']['Details']}" for one in operators if "Scan" in one["operatorType"]]
    return [scan for scan in found if ":PvrDataset" not in scan]


@pytest.fixture(scope="module")
def before_and_after(zoo, history, profile):
    """Each template's plan, before and after 200 datasets with other elements are added and the indexes sampled."""
    before = {name: profile(name, **VALUES | OWN_VALUES.get(name, {})) for name in template_names()}
    others = (SymmetricMap.from_matrix(random_map(seed, 8).codes.matrix(), name=f"other/{seed}") for seed in range(200))
    zoo.put(m.replace(collection="other") for m in others)
    zoo.cypher("CALL db.prepareForReplanning()", write=True)
    return {name: (before[name], profile(name, **VALUES | OWN_VALUES.get(name, {}))) for name in template_names()}


@pytest.mark.parametrize("name", template_names())
def test_no_template_scans_or_pays_for_other_datasets(before_and_after, name):
    before, after = before_and_after[name]
    assert scans(before) == scans(after) == []
    assert before[0]["rows"] == after[0]["rows"] > 0
    assert hits(after) <= hits(before) + 50


@pytest.mark.parametrize("name", template_names())
def test_the_header_lists_the_columns_that_come(before_and_after, name):
    returned = before_and_after[name][0][0]["args"]["Details"]
    assert returned.replace("`", "").split(", ") == list(template(name).columns)


def families(name, count, default, step):
    """Paths of four genes each; every `step`th is closed to a cycle."""
    pairs = [(4 * family + i, 4 * family + i + 1, "ortholog") for family in range(count) for i in range(3)]
    pairs += [(4 * family, 4 * family + 3, "ortholog") for family in range(0, count, step)]
    return SymmetricMap.from_pairs(pairs, default=default, name=name)


@pytest.mark.parametrize(("default", "label"), [("non-ortholog", None), ("paralog", "ortholog")])
def test_disagreements_of_sparse_maps_cost_their_pairs(zoo, profile, default, label):
    costs = []
    for count in (20, 200):
        maps = [families("run-a", count, "non-ortholog", step=2), families("run-b", count, default, step=4)]
        zoo.put(maps, replace=True, max_pairs=0)
        operators = profile("label_disagreements", a="run-a", b="run-b", label=label)
        assert operators[0]["rows"] == count // 4
        costs.append((hits(operators), sum(operator["rows"] for operator in operators)))
    assert all(large <= 11 * small for small, large in zip(*costs, strict=True))


@pytest.fixture(scope="module")
def small_and_large(zoo):
    zoo.put(families(f"families-{count}", count, "non-ortholog", step=2) for count in (30, 300))


@pytest.mark.parametrize(
    ("name", "given"),
    [
        *((name, {"family": 2}) for name in ("families", "copy_numbers", "family_members", "family_graph")),
        *((name, {"x": 5}) for name in ("orthologs", "paralogs", "family_members", "family_nodes")),
        *((name, {"limit": 5}) for name in ("families", "orthologs", "paralogs")),
        ("families", {"limit": 5, "conflicts": True}),
        ("median_paths", {"x": 5, "y": 7}),
    ],
)
def test_one_family_or_one_page_costs_the_same_in_a_larger_run(small_and_large, profile, name, given):
    small, large = (hits(profile(name, dataset=f"families-{count}", **given)) for count in (30, 300))
    assert 0 < large <= 1.2 * small


def test_a_search_stops_at_its_limit(small_and_large, profile):
    assert hits(profile("search_elements", text="1", limit=5)) < 200


@pytest.mark.parametrize("name", ["median_paths", "median_by_definition", "module_graph"])
def test_paths_through_a_half_grid_are_not_enumerated(zoo, profile, name):
    """More than 10**10 shortest paths lead to the middle of this prime, over 818 vertices."""
    zoo.put(SymmetricMap.from_networkx(nx.path_graph(40), name="wide"))
    operators = profile(name, dataset="wide", x=19, y=21, edges="pvr", limit=10_000)
    assert operators[0]["rows"] > 0
    assert hits(operators) < 100 * 818

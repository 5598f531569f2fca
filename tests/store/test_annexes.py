"""Repairs and gene trees: stored whole, kept apart from their source, checked, and backed up."""

from collections import Counter

import pytest

import pvrgraph
from pvrgraph.store.write import batch_writer
from tests.store.runs import SPECIES_TREE, details, small_run
from tests.store_fixtures import emptied, node_count

RUN = small_run(4, uncompared=[("s1", "s2")])


@pytest.fixture(scope="module")
def repair():
    return pvrgraph.repair(RUN)


@pytest.fixture(scope="module")
def gene_trees(repair):
    return pvrgraph.reconcile(repair.map, SPECIES_TREE)


@pytest.fixture
def mended(store, repair, gene_trees):
    """The run, and its repair with gene trees."""
    store.put(RUN)
    store.put_repair(repair, "run")
    store.put_reconciliation("run-repaired", gene_trees)
    return store


def stored_edits(store):
    rows = store.cypher(
        "MATCH (e:PvrEdit) RETURN e.x, e.y, e.old, e.new, e.family, e.certain, e.score ORDER BY e.number"
    )
    return [tuple(row.values()) for row in rows]


def stored_hogs(store):
    rows = store.cypher(
        "MATCH (e:PvrEvent {event: 'speciation'}), (c:PvrClade {number: e.clade}), (e)-[:LEADS_TO*]->(gene:Element) "
        "RETURN c.name AS level, e.hog AS id, collect(gene.name) AS genes"
    )
    return {(row["level"], row["id"], frozenset(row["genes"])) for row in rows}


def hogs_of(h):
    return {(level, hog.id, frozenset(hog)) for level in h.species_tree.ancestors for hog in h.hogs(level)}


def test_a_repair_is_a_dataset_with_its_edits_and_proofs(mended, repair):
    assert details(mended.get("run-repaired")) == details(repair.map)
    assert stored_edits(mended) == list(repair.edits) != []
    proofs = mended.cypher("MATCH (p:PvrProof) RETURN p.family, p.cost, p.lower_bound, p.proved ORDER BY p.family")
    assert [tuple(row.values()) for row in proofs] == [
        (f.id, f.cost, f.lower_bound, f.is_proved) for f in repair.families if f.was_conflict or f.filled
    ]
    (found,) = mended.repairs("run")
    assert [found[key] for key in ("repair_of", "add_cost", "cost", "conflicts")] == ["run", 0.5, repair.cost, 0]
    assert mended.put_repair(repair, "run").status == "unchanged"
    with pytest.raises(pvrgraph.StoreError, match="with other edits"):
        mended.put_repair(pvrgraph.repair(RUN, seed=1), "run")
    with pytest.raises(pvrgraph.StoreError, match="never takes the place of its source"):
        mended.put_repair(repair, "run", "run", replace=True)
    with pytest.raises(pvrgraph.StoreError, match="does not hold the map that was repaired"):
        mended.put_repair(repair, "run-repaired")


def test_a_repair_outlives_its_source(mended, repair, caplog):
    caplog.set_level("INFO", "pvrgraph")
    mended.rename("run", "old")
    assert mended.source_of("run-repaired")["name"] == "old" and "is now called 'old'" in caplog.text
    mended.put(small_run(5, "old"), replace=True)
    assert (mended.source_of("run-repaired"), mended.repairs("old")) == (None, []) and "is replaced" in caplog.text
    mended.put(RUN.replace(name="old"), replace=True)
    assert len(mended.repairs("old")) == 1
    mended.delete("old")
    assert mended.source_of("run-repaired") is None and "'old' is deleted" in caplog.text
    assert stored_edits(mended) == list(repair.edits) and mended.verify()[0]["ok"]


@pytest.mark.parametrize("records", [9, 25_000])
def test_gene_trees_can_be_walked_and_are_replaced_whole(mended, repair, gene_trees, monkeypatch, records):
    assert stored_hogs(mended) == hogs_of(gene_trees)
    monkeypatch.setattr(batch_writer, "PART_RECORDS", records)
    other = pvrgraph.reconcile(repair.map, "(s0,(s2,(s1,s3)));")
    assert mended.put_reconciliation("run-repaired", other)["losses"] == other.losses
    assert stored_hogs(mended) == hogs_of(other) != hogs_of(gene_trees)
    events = Counter(row["event"] for row in mended.cypher("MATCH (e:PvrEvent) RETURN e.event AS event"))
    assert (events["duplication"], events["loss"]) == (other.duplications, other.losses)
    reached = mended.cypher("MATCH (:PvrGeneTree)-[:LEADS_TO*]->(gene:Element) RETURN gene.name AS name")
    assert sorted(row["name"] for row in reached) == sorted(RUN.elements)
    assert mended.species_tree("run-repaired").newick() == other.species_tree.newick()
    assert all(row["ok"] for row in mended.verify())


def test_gene_trees_of_another_map_are_refused(mended, repair, gene_trees):
    with pytest.raises(pvrgraph.StoreError, match="does not hold the map that was reconciled"):
        mended.put_reconciliation("run", gene_trees)
    renamed = repair.map.replace(species={x: name.upper() for x, name in RUN.species.items()})
    with pytest.raises(pvrgraph.StoreError, match="other species"):
        mended.put_reconciliation("run-repaired", pvrgraph.reconcile(renamed, SPECIES_TREE.upper()))


@pytest.mark.parametrize("replace", [False, True])
def test_edits_and_gene_trees_go_with_their_dataset(mended, replace):
    if replace:
        mended.put(RUN.replace(name="run-repaired"), replace=True)
        assert mended.describe("run-repaired").keys() == mended.describe("run").keys()
        assert mended.cypher("MATCH (n:PvrEdit|PvrProof|PvrEvent|PvrGeneTree|PvrClade) RETURN n") == []
    mended.delete("run", "run-repaired")
    assert node_count(mended) == 0


def test_a_backup_holds_scores_repairs_and_gene_trees(mended, repair, gene_trees, tmp_path):
    def properties():
        return [mended.describe(name) | {"id": 0, "reconciliation_id": 0} for name in ("run", "run-repaired")]

    before = properties()
    mended.backup(tmp_path / "b")
    emptied(mended).put_repair(repair)
    assert [outcome.status for outcome in mended.restore(tmp_path / "b")] == ["stored", "unchanged"]
    assert stored_hogs(mended) == hogs_of(gene_trees)
    emptied(mended).restore(tmp_path / "b")
    assert (properties(), details(mended.get("run"))) == (before, details(RUN))
    assert (stored_edits(mended), stored_hogs(mended)) == (list(repair.edits), hogs_of(gene_trees))
    assert all(row["ok"] for row in mended.verify())


DAMAGE = {
    "MATCH (n:Element) WHERE size(n.scores) > 0 %s SET n.scores = [1.0] + n.scores[1..]": "its scores do not match",
    "MATCH (n:Element) WHERE size(n.scores) > 0 %s SET n.score_offsets = [999]": "cannot be read",
    "MATCH (n:Element) %s SET n.family = 99": "Element missing: 1",
    "MATCH (n:Element) %s SET n.folded = n.name": "folded",
    "MATCH (n:Prime) %s SET n.is_conflict = NOT n.is_conflict": "Prime missing: 1",
    "MATCH (n:PvrFamily {is_conflict: true}) %s SET n.witness = n.witness[1..]": "Family missing: 1",
    "MATCH (:PvrFamily)-[n:MODULE]->() %s DELETE n": "Family missing: 1",
    "MATCH (n:PvrSpecies {name: 's1'}) %s SET n.uncompared = []": "uncompared species do not match",
    "MATCH (n:PvrSpecies {name: 's0'}) %s SET n.calls = [0]": "Species missing: 1",
    "MATCH (n:PvrEdit) %s DELETE n": "its repair does not match",
    "MATCH (n:PvrEvent {event: 'loss'}) %s DETACH DELETE n": "its reconciliation does not match",
    "MATCH ()-[n:LEADS_TO]->(:Element) %s DELETE n": "its reconciliation does not match",
    "MATCH (:PvrGeneTree)-[n:LEADS_TO]->(:PvrEvent) %s DELETE n": "events that are not in one gene tree",
}


@pytest.mark.parametrize("statement", DAMAGE)
def test_damage_is_found(mended, statement):
    mended.cypher(statement % "WITH n LIMIT 1", write=True)
    assert DAMAGE[statement] in "\n".join(problem for row in mended.verify() for problem in row["problems"])

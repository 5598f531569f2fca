from random import Random

import pytest

from pvrgraph import export, read_map, reconcile
from tests.phylogeny_references import calls_of, evolved_run, run_of

TREE = ((("A", "B"), "C"), ("D", "E", "F"))
TEXT = "(((A,B)Mammalia,C),(D,E,(F,other)));"


@pytest.fixture
def run(tmp_path):
    """True families, then a conflict, and a family that contradicts the species tree."""
    true = evolved_run(Random(1), TREE, 25)
    calls = [*map(sorted, calls_of(true)), ("Ap", "Bp"), ("Bp", "Aq"), ("Aq", "Bq"), ("Ax", "Bx"), ("Bx", "Cx")]
    export(run_of(sorted({x for pair in calls for x in pair}), calls, TREE), tmp_path / "run.tsv")
    (tmp_path / "tree.nwk").write_text(TEXT)
    return read_map(tmp_path / "run.tsv")


def test_the_summary_and_the_files(run, pvr, tmp_path):
    h = reconcile(run, TEXT)
    outputs = ("-o", "hogs.tsv", "--level", "A+B", "-o", "trees.nhx")
    result = pvr("reconcile", "run.tsv", "--species-tree", "tree.nwk", *outputs, cwd=tmp_path)
    assert f"{h.duplications}, of which 1 dubious" in result.stdout and "pvr repair" in result.stderr
    assert f"contradict the species tree: {h.families.holding('Ax').id}." in result.stdout
    assert len((tmp_path / "hogs.tsv").read_text().splitlines()) == len(h.hogs("Mammalia")) + 1
    assert len((tmp_path / "trees.nhx").read_text().splitlines()) == len(h.families) - 1


@pytest.mark.parametrize("output", ["tree.nwk", "hogs.png"])
def test_a_bad_output_is_refused_first(run, pvr, tmp_path, output):
    pvr("reconcile", "run.tsv", "--species-tree", "tree.nwk", "-o", output, cwd=tmp_path, status=2)
    assert (tmp_path / "tree.nwk").read_text() == TEXT


def test_a_dataset_keeps_its_gene_trees(run, store, pvr, pvr_env, tmp_path):
    h = reconcile(run, TEXT)
    store.put(run)
    result = pvr("reconcile", "run", "--species-tree", "tree.nwk", "--json", env=pvr_env, cwd=tmp_path)
    assert result.rows == [{"name": "run", **h.summary()}]
    assert store.query("events", dataset="run") == h.events()
    for level in h.species_tree.ancestors:
        stored = store.query("hogs", dataset="run", ancestor=level)
        assert {row["hog"]: set(row["members"]) for row in stored} == {hog.id: hog for hog in h.hogs(level)}
    pvr("export", "run", "-o", "stored.orthoxml", env=pvr_env, cwd=tmp_path)
    export(h, tmp_path / "own.orthoxml")
    assert (tmp_path / "stored.orthoxml").read_text() == (tmp_path / "own.orthoxml").read_text()

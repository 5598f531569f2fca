"""`pvr repair` on a file and on a stored dataset."""

import csv

import pytest

from pvrgraph import read_map, repair
from pvrgraph.simulation import write_run


@pytest.fixture
def run(tmp_path):
    return write_run(tmp_path / "run.proteinortho-graph", families=30, species=6, missed=0.08, invented=0.1)


def test_a_file_gives_the_edits_and_the_repaired_map(pvr, run, tmp_path):
    before, r = run.path.read_bytes(), repair(read_map(run.path))
    printed = pvr("repair", run.path, "-o", "edits.csv", "-o", "repaired.tsv", cwd=tmp_path).stdout
    assert f"Edits         {len(r.edits)}: " in printed and "proved to be the least" in printed
    assert read_map(tmp_path / "repaired.tsv") == r.map
    rows = list(csv.DictReader((tmp_path / "edits.csv").read_text().splitlines()))
    assert [(row["x"], row["y"], row["new"], row["certain"] == "yes", row["proof"]) for row in rows] == [
        (edit.x, edit.y, edit.new, edit.certain, "proved") for edit in r.edits
    ]
    assert run.path.read_bytes() == before


def test_a_dataset_gives_a_new_one(pvr, run, store, pvr_env):
    m = read_map(run.path)
    store.put(m)
    r = repair(m, run.species_tree, add_cost=1)
    arguments = "--species-tree", run.species_tree, "--add-cost", 1, "--name", "mended", "--json"
    assert pvr("repair", "run", *arguments, env=pvr_env).rows == [{"name": "mended", "source": "run", **r.summary()}]
    assert (store.get("run"), store.get("mended")) == (m, r.map)
    assert [row["name"] for row in store.repairs("run")] == ["mended"]


@pytest.mark.parametrize(
    ("arguments", "cause"), [(("--add-cost", 0), "--add-cost takes a number"), (("-o", "run.tsv"), "replace the input")]
)
def test_bad_options_are_refused(pvr, tmp_path, arguments, cause):
    (tmp_path / "run.tsv").write_text("a\tb\n")
    assert cause in pvr("repair", "run.tsv", *arguments, status=2, cwd=tmp_path).stderr

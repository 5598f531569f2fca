"""`pvr draw` on a dataset reads one family, and draws what Python draws."""

import networkx as nx
import pytest

import pvrgraph
from pvrgraph.dashboards.dataset_picture import dataset_figures
from pvrgraph.drawing import Picture
from pvrgraph.views.figures.subjects import Choices
from tests.views.samples import graph_map, run_map, small_run, texts_of, words_of


def drawn(store, name, kind=None, **choices):
    return Picture(dataset_figures(store, store.describe(name), Choices(**choices), kind)).render("svg")


def split_by_its_repair():
    """Family 1 is two groups of orthologs with one call between them. The species C and F were never compared."""
    calls = ["ab", "ac", "bc", "de", "df", "ef", "ad", *(("w", x) for x in "xyz")]
    species = {x: x.upper() for x in "abcdef"} | {"w": "A", "x": "B", "y": "B", "z": "B"}
    return run_map(calls, species).replace(uncompared=[("C", "F")], scores={("a", "d"): 12.5})


def test_a_family_is_drawn_as_python_draws_it_without_reading_the_dataset(store, monkeypatch):
    store.put(m := small_run())
    for whole in ("get", "graph"):
        monkeypatch.setattr(store, whole, None)
    assert drawn(store, "run", family=1) == pvrgraph.draw(m, family=1).render("svg")
    assert drawn(store, "run", around=["d"]) == pvrgraph.draw(m, around=["d"]).render("svg")
    assert "Hypercube pvr graph" in words_of(drawn(store, "run", "pvr-hypercube", family="a"))
    with pytest.raises(pvrgraph.MapError, match="'x' is in family 2, not in family 1"):
        drawn(store, "run", family=1, pair=("a", "x"))


def test_what_reaches_beyond_a_family_is_drawn_from_the_whole_dataset(store):
    store.put([small_run(), graph_map(nx.Graph(["ab", "bc", "xy"]), "graph")])
    for name, choices in (("run", {"around": ["a", "x"]}), ("run", {"around": ["a"], "up": 2})):
        assert {"a", "y"} <= set(texts_of(drawn(store, name, **choices)))
    assert "y" not in texts_of(drawn(store, "graph", around=["a"], up=1))
    assert "y" in texts_of(drawn(store, "graph", around=["a"], up=2))


def test_each_part_of_a_split_family_shows_the_whole_repair_with_its_source_gone(store):
    repair = pvrgraph.repair(split_by_its_repair())
    store.put(repair.source)
    store.put_repair(repair, "run")
    store.delete("run")
    expected = pvrgraph.draw(repair, family=1).render("svg")
    assert "Removed: a with d, score 12.5" in words_of(expected) and b"never compared" in expected
    assert drawn(store, "run-repaired", family="a") == drawn(store, "run-repaired", family="f") == expected
    assert "Graph of calls" in texts_of(drawn(store, "run-repaired", family="w"))


def test_a_reconciled_dataset_is_drawn_as_its_trees(store):
    result = pvrgraph.reconcile(small_run(), "(((fly,worm),man),yeast);")
    store.put(result.map)
    store.put_reconciliation("run", result)
    assert drawn(store, "run") == pvrgraph.draw(result).render("svg")
    assert sorted(texts_of(drawn(store, "run", family=2))) == sorted(
        texts_of(pvrgraph.draw(result, family=2).render("svg"))
    )
    assert "Witness" in texts_of(drawn(store, "run", family=1))
    with pytest.raises(pvrgraph.NotFoundError, match="family 1 is a conflict"):
        drawn(store, "run", family=1, views=("gene-tree",))


def test_the_command_takes_a_family_of_a_file_and_says_how_a_repair_renumbers(pvr, pvr_env, store, tmp_path):
    pvrgraph.export(m := split_by_its_repair(), tmp_path / "run.tsv")
    pvr("draw", "run.tsv", "--family", "2", "-o", "file.svg", cwd=tmp_path)
    assert {"w", "x", "y", "z"} == set(texts_of((tmp_path / "file.svg").read_bytes())) & set(m.elements)
    store.put_repair(pvrgraph.repair(m), name="mended")
    result = pvr("draw", "mended", "--family", "1", "-o", "a.svg", env=pvr_env, cwd=tmp_path)
    assert "give --family 2" in result.stderr

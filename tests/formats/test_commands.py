import networkx as nx
import pytest

from pvrgraph import InputError, read_map
from pvrgraph.cli.inputs import map_from
from pvrgraph.examples import five_point_map
from pvrgraph.formats.registry import FORMATS
from tests.conftest import ROOT
from tests.formats.samples import PROTEINORTHO


def test_analyze_reports_a_bad_file_goes_on_and_sums_up_the_notes(pvr, write):
    loops = [write(f"loops{k}.csv", "a,a\na,b\n") for k in range(3)]
    path = "p tww 4 3\n1 2\n2 3\n3 4\n"
    result = pvr("analyze", "-", write("bad.gr", "p tww 2 1\n1 3\n"), *loops, "--json", input=path, status=1)
    assert [(row["name"], row["tree_like"]) for row in result.rows[:2]] == [("stdin", False), ("loops0", True)]
    assert (sorted(result.rows[0]["witness"]), result.rows[1]["witness"]) == (["1", "2", "3", "4"], None)
    assert "bad.gr, line 2" in result.stderr
    assert result.stderr.count("Loops") == 1 and "3 files" in result.stderr and ": 3 in 3 maps" in result.stderr


def test_a_bad_option_is_wrong_usage(pvr):
    assert "graphml" in pvr("analyze", "x", "--format", "grphml", status=2).stderr
    assert "graphml" in pvr("export", "x", "-o", "x.png", status=2).stderr


def test_formats_are_listed_and_documented(pvr):
    names = [row["format"] for row in pvr("formats", "--json").rows]
    assert names == [known.name for known in FORMATS]
    pages = "".join(page.read_text() for page in (ROOT / "docs").glob("formats*.md"))
    assert not [name for name in names if f"`{name}`" not in pages]


def test_export_from_a_file(pvr, write, tmp_path):
    path = write("p4.txt", "a b\nb c\nc d\n")
    pvr("export", path, "-o", tmp_path / "g.graphml", "--graph", "hypercube")
    assert len(nx.read_graphml(tmp_path / "g.graphml")) == 20
    assert (
        pvr("export", path, "-o", "-", "--default-label", "no", "--to", "csv").stdout.splitlines()[1] == "a,b,edge,no"
    )
    pvr("export", path, "-o", path, status=2)


def test_options_for_reading_do_not_go_with_a_dataset():
    with pytest.raises(InputError, match="--format says how to read a file"):
        map_from("karate", {"format": "graphml"})


def test_export_from_the_store(pvr, pvr_env, store, read, tmp_path):
    store.put([m := read(PROTEINORTHO, name="genes"), five_point_map()])
    pvr("export", "genes", "-o", tmp_path / "m.csv", env=pvr_env)
    back = read_map(tmp_path / "m.csv")
    assert (back, back.default, back.species) == (m, m.default, m.species)
    pvr("export", "paper-5", "-o", tmp_path / "g.graphml", env=pvr_env)
    assert len(nx.read_graphml(tmp_path / "g.graphml")) == 11


def test_names_reach_a_pipe_whole_whatever_its_encoding(pvr, tmp_path):
    (tmp_path / "g.csv").write_text("基因,b\nb,c\nc,d\n", encoding="utf-8")
    assert "基因" in pvr("analyze", tmp_path / "g.csv", env={"PYTHONIOENCODING": "cp1252"}, encoding="utf-8").stdout

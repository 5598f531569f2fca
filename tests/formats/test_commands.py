import gzip
import subprocess
import sys

import networkx as nx
import pytest

from pvrgraph import InputError, read_map
from pvrgraph.cli.inputs import map_from
from pvrgraph.examples import five_point_map
from pvrgraph.formats import peeking
from pvrgraph.formats.paths import find_inputs, raise_error
from pvrgraph.formats.read_options import ReadOptions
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


HALF_A_RUN = "Orthogroup\tSpecies\tA\tOrthologs\nOG1\tB\ta1\tb1\nOG1\tC\ta1, a2\tc1\n"
CLASH = "OG2\tB\ta3\tb2, b3\nOG2\tB\ta4\tb3\n"


def test_analyze_says_what_it_read_and_leads_with_real_conflicts(pvr, write):
    path = write("A.tsv", HALF_A_RUN + CLASH)
    result = pvr("analyze", path)
    assert (
        "as orthofinder (gene: 'A', 'Orthologs'; species: 'Species'): 8 genes, 3 species, 6 ortholog pairs."
        in result.stderr
    )
    assert "never compared: B with C" in result.stderr
    header, row = result.stdout.splitlines()
    assert (header.split()[:3], row.split()[:3]) == (["name", "families", "conflicts"], ["A", "2", "1"])
    assert row.endswith(("b2, a3, b3, a4", "a4, b3, a3, b2"))
    (row,) = pvr("analyze", path, "--json").rows
    assert (row["prime_modules"], row["tree_like"], sorted(row["witness"])) == (2, False, ["a1", "a2", "b1", "c1"])


def test_peek_shows_the_first_pairs_and_reports_a_bad_file(pvr, write):
    paths = write("run.txt", PROTEINORTHO), write("groups.txt", "#OG_name\tprotein_names\nOG_1\ta b\n")
    result = pvr("peek", *paths, "--json", "-n", "1", status=1)
    (row,) = result.rows
    assert (row["format"], row["whole"], row["elements"], row["species"], row["pairs"]) == (
        "proteinortho",
        True,
        5,
        3,
        3,
    )
    assert [(pair["x"], pair["species_y"]) for pair in row["first_pairs"]] == [("cat.faa:W1", "dog.faa")]
    assert "groups.txt: it lists groups" in result.stderr
    assert "5 genes, 3 species, 3 ortholog pairs" in pvr("peek", paths[0]).stdout


@pytest.mark.parametrize(
    ("text", "has_pairs"),
    [
        ("Gene name\tRat gene name\n" + "".join(f"A{k}\tb{k}\n" for k in range(20_000)) + "too\tmany\tcells\n", True),
        ("x,y,label\n" + "".join(f"a{u},a{v},{'pq'[v % 2]}\n" for u in range(200) for v in range(u + 1, 200)), True),
        ("graph [\n" + "".join(f"node [ id {k} ]\n" for k in range(20_000)) + "]\n", False),
    ],
    ids=["orthologs", "all pairs", "a graph"],
)
@pytest.mark.parametrize("save", [str.encode, lambda text: gzip.compress(text.encode("utf-16"))])
def test_peek_reads_only_the_start_of_a_big_file(write, monkeypatch, text, has_pairs, save):
    monkeypatch.setattr(peeking, "PEEKED_BYTES", 70_001)
    (found,) = find_inputs([write("big", save(text))], raise_error)
    seen = peeking.peek(found, ReadOptions())
    assert (seen.is_whole, seen.first is not None) == (False, has_pairs)


def test_peek_reads_the_start_of_each_file_of_a_big_run(write, tmp_path, monkeypatch):
    monkeypatch.setattr(peeking, "PEEKED_BYTES", 2_000)
    for other in "BC":
        write(
            f"A__v__{other}.tsv", f"Orthogroup\tA\t{other}\n" + "".join(f"OG\ta{k}\t{other}{k}\n" for k in range(999))
        )
    seen = peeking.peek(find_inputs([tmp_path], raise_error)[0], ReadOptions())
    assert (seen.is_whole, set(seen.first.species.values()), len(seen.first) < 999) == (False, set("ABC"), True)
    assert seen.first.origin.columns == (("gene", "2"), ("gene", "3"))


@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not enforce the cap")
def test_a_cap_on_memory_keeps_polars_out(write):
    path = write("big.tsv", "Gene name\tRat gene name\n" + f"{'A' * 99}\t{'b' * 99}\n" * 25_000)
    code = "import resource, sys, pvrgraph; resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30));"
    code += "print(len(pvrgraph.read_map(sys.argv[1])), 'polars' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code, path], text=True).split() == ["2", "False"]


def test_a_dataset_goes_before_a_folder_and_a_file_before_a_dataset(pvr, pvr_env, store, read, write, tmp_path):
    store.put([read("a,b\n", name=name) for name in ("folder", "file")])
    write("folder/g.csv", "c,d\n"), write("file", "c,d\n")
    for target, first, said in (("folder", "a", "the dataset"), ("./folder", "c", None), ("file", "c", "the file")):
        result = pvr("export", target, "-o", "-", "--to", "csv", env=pvr_env, cwd=tmp_path)
        assert result.stdout.splitlines()[1][0] == first
        assert result.stderr.count("Taking") == result.stderr.count(f"Taking {said} {target}") == bool(said)


def test_no_server_is_started_to_read_a_folder(write, tmp_path, monkeypatch):
    write("runs/g.csv", "a,b\n")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PVR_HOME", str(tmp_path / "home"))
    monkeypatch.delenv("NEO4J_URI", raising=False)
    assert map_from("runs", {}).elements == ("a", "b")
    assert not (tmp_path / "home").exists()

"""The commands that use the store, run in this process: arguments, output and exit status."""

import csv
import io
import json
import sys
from types import SimpleNamespace

import pytest

import pvrgraph
from pvrgraph.cli.main import main
from pvrgraph.cli.storage import show
from pvrgraph.examples import five_point_map, four_point_map
from tests.store.runs import small_run
from tests.store_fixtures import node_count


@pytest.fixture
def run(store, pvr_env, monkeypatch, capsys, tmp_path):
    for name, value in pvr_env.items():
        monkeypatch.setenv(name, value)
    monkeypatch.chdir(tmp_path)
    store.put([four_point_map(), five_point_map()])

    def run(*arguments, status=0, typed=""):
        monkeypatch.setattr(sys, "argv", ["pvr", *arguments])
        monkeypatch.setattr(sys, "stdin", io.StringIO(typed))
        with pytest.raises(SystemExit) as exit:
            main()
        out, err = capsys.readouterr()
        assert exit.value.code == status, out + err
        return SimpleNamespace(out=out, err=err, rows=json.loads(out) if "--json" in arguments and out else None)

    return run


def test_load_is_idempotent_and_says_where_it_writes(run, tmp_path, pvr_env):
    (tmp_path / "genes.tsv").write_text("a\tb\nb\tc\nc\td\n")
    first = run("load", "genes.tsv", "--json")
    assert (first.rows[0]["name"], first.rows[0]["status"], first.rows[0]["prime_modules"]) == ("genes", "stored", 1)
    assert pvr_env["NEO4J_URI"] in first.err and pvr_env["NEO4J_PASSWORD"] not in first.err
    assert run("load", "genes.tsv", "--json").rows[0]["status"] == "unchanged"
    (tmp_path / "genes.tsv").write_text("a\tb\nb\tc\nc\td\nd\te\n")
    assert "--replace" in run("load", "genes.tsv", status=1).err
    result = run("load", "genes.tsv", "--replace", "--max-width", "3", "--max-pairs", "1")
    assert "replaced" in result.out and "without the half-grids" in result.err and "without PAIR" in result.err


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("x,y,label\na,b,red\nb,a,blue\n", "line 3"),
        ("x,y,label\na,b,red\nb,c,blue\n", "--default-label"),
        (",a,b\na,0,1\nb,2,0\n", "symmetric"),
        ("", "empty"),
    ],
)
def test_bad_input_leaves_the_store_as_it_was(run, store, tmp_path, content, message):
    (tmp_path / "bad.csv").write_text(content)
    before = node_count(store)
    result = run("load", "bad.csv", status=1)
    assert "bad.csv" in result.err and message in result.err and result.err.count("Error") == 1
    assert node_count(store) == before


def test_a_bad_file_does_not_stop_the_others(run, store, tmp_path):
    for name, content in (("1.tsv", "a\tb\n"), ("2.tsv", ""), ("3.tsv", "a\tc\n")):
        (tmp_path / name).write_text(content)
    assert [row["name"] for row in run("load", "1.tsv", "2.tsv", "3.tsv", "--json", status=1).rows] == ["1", "3"]
    assert "3" in store


def test_a_big_collection_folds_in_tables_only(run, tmp_path):
    (tmp_path / "many.g6").write_text("Ch\n" * 20)
    assert "many/*" in run("load", "many.g6").out
    assert len(run("list").out.splitlines()) == 4
    assert len(run("list", "--json").rows) == 22
    assert len(run("list", "--collection", "many").out.splitlines()) == 21
    run("delete", "--collection", "many", "--yes")
    assert len(run("list", "--json").rows) == 2


def test_the_three_questions(run):
    assert run("median", "paper-5", "c", "e", "--json").rows == [{"label": "purple", "first": 2, "last": 3}]
    assert run("median", "paper-5", "c", "e", "--csv").out == "label,first,last\npurple,2,3\n"
    assert [row["width"] for row in run("primes", "--json").rows] == [4, 3]
    assert run("primes", "--min-width", "9", "--csv").out.startswith("dataset,width,")
    assert [row["kind"] for row in run("path", "paper-5", "d", "--json").rows] == ["prime", "complete", "element"]
    assert len(run("path", "paper-5", "b", "--pvr", "--json").rows) == 4
    assert "'paper-5'" in run("median", "paper5", "a", "b", status=1).err


def test_median_of_a_file_of_pairs(run, tmp_path):
    (tmp_path / "p.csv").write_text("My pairs\ngene 1;gene 2\na;b\n\ne;c\n", encoding="utf-16")
    assert run("median", "paper-5", "--pairs", "p.csv", "--csv").out == "x,y,label\na,b,blue\ne,c,purple\n"
    (tmp_path / "p.csv").write_text("a,b\na,z\n")
    result = run("median", "paper-5", "--pairs", "p.csv", "--json", status=1)
    assert [row["label"] for row in result.rows] == ["blue", None]
    assert "p.csv, line 2" in result.err and "no element 'z'" in result.err


def test_show_draws_the_tree(run):
    assert run("show", "paper-5").out.split("\n\n")[1].splitlines() == [
        "PRIME of width 3 (5 elements)",
        "├─ a, b",
        "└─ green (3 elements)",
        "   ├─ d",
        "   └─ purple (2 elements)",
        "      └─ c, e",
    ]
    assert run("show", "paper-5", "--json").rows[0]["widest_prime"] == 3


def test_show_folds_a_large_tree_but_not_its_primes(run, tmp_path):
    (tmp_path / "wide.tsv").write_text("".join(f"a{i}\tb{i}\n" for i in range(300)) + "w\tx\nx\ty\ny\tz\n")
    run("load", "wide.tsv")
    folded = run("show", "wide").out
    assert "PRIME of width 4" in folded and "folded: 293 more" in folded
    assert "a299, b299" in run("show", "wide", "--all").out


def test_a_run_is_told_by_its_families_and_conflicts(run, store, monkeypatch):
    store.delete("paper-4", "paper-5")
    m = small_run(3, uncompared=[("s1", "s2"), ("s1", "s3"), ("s2", "s3")])
    store.put([m, small_run(4, "other")])
    listed = run("list")
    assert listed.out.split()[:5] == ["name", "genes", "species", "families", "conflicts"]
    assert "In 'run', 3 pairs of species were never compared" in listed.err
    whole = run("show", "run").out
    assert "no conflict" in whole and "no conflict" not in run("show", "other").out
    monkeypatch.setattr(show, "_READ_WHOLE", 0)
    monkeypatch.setattr(show, "_FAMILIES_SHOWN", 2)
    monkeypatch.setattr(pvrgraph.Store, "get", None)
    root, first, *_, last = run("show", "run").out.split("\n\n")[1].splitlines()
    assert root == whole.split("\n\n")[1].splitlines()[0] and first.startswith("├─ family ")
    assert f"folded: {len(pvrgraph.families(m)) - 2} more" in last


def test_a_repair_says_what_became_of_its_source(run, store):
    store.put_repair(pvrgraph.repair(four_point_map()), "paper-4")
    assert "Its repairs: 'paper-4-repaired'" in run("show", "paper-4").err
    assert "'paper-4-repaired' stays whole" in run("delete", "paper-4", "--yes").err
    assert "is not in the store" in run("show", "paper-4-repaired").err


def test_rename_delete_verify_backup_restore(run, store):
    run("rename", "paper-4", "four")
    run("backup", "b.pvrbackup")
    run("delete", "four", status=1)
    run("delete", "four", typed="y\n")
    assert "four" not in store
    assert "1 stored, 1 unchanged" in run("restore", "b.pvrbackup").err
    assert [row["ok"] for row in run("verify", "--json").rows] == [True, True]
    store.cypher("MATCH (g:Grid {label: 'red'}) SET g.label = 'grey'", write=True)
    assert "checksum" in run("verify", "four", status=1).out
    assert "nothing to clear" in run("clean").err


def test_query_and_cypher(run, store):
    assert "median_label" in [row["name"] for row in run("query", "--json").rows]
    assert "Parameters:" in run("query", "root_path", "--show").out
    assert run("query", "smallest_module", "dataset=paper-5", "x=c", "y=d", "--json").rows[0]["size"] == 3
    assert run("cypher", "RETURN $n + 1 AS n, $t AS t", "n=1", "t=a=b", "--json").rows == [{"n": 2, "t": "a=b"}]
    assert "--write" in run("cypher", "CREATE (:Note)", status=1).err
    assert "Invalid input" in run("cypher", "RETRUN 1", status=1).err
    run("cypher", "CREATE (:Note)", "--write")
    assert store.cypher("MATCH (n:Note) RETURN count(n) AS n") == [{"n": 1}]


@pytest.mark.parametrize(
    "arguments",
    ["median paper-5 a", "list --json --csv", "delete", "query root_path dataset=paper-5", "query root_path x", "nope"],
)
def test_wrong_usage_has_status_2(run, arguments):
    assert run(*arguments.split(), status=2).out == ""


def test_names_stay_text_in_every_output(run, store):
    names = ["=1+1", "[red]x[/red]", "\x1b[2J", 'a"b,c']
    m = type(four_point_map()).from_pairs(
        zip(names, names[1:], ["@SUM(A1)"] * 3, strict=False), default="-1", name="[b]"
    )
    store.put(m)
    table = run("primes", "[b]").out + run("show", "[b]").out + run("median", "[b]", "\x1b[3J", "x", status=1).err
    assert "\x1b" not in table and "\\x1b[2J" in table and "[red]x[/red]" in table
    assert sorted(run("primes", "[b]", "--json").rows[0]["witness"]) == sorted(names)
    for pair, cell in ((names[:2], "'@SUM(A1)"), (names[::3], "-1")):
        assert next(csv.DictReader(io.StringIO(run("median", "[b]", *pair, "--csv").out)))["label"] == cell


def test_commands_import_only_what_they_need(run, pvr, pvr_env):
    def imported(*arguments):
        lines = pvr(*arguments, env=pvr_env | {"PYTHONPROFILEIMPORTTIME": "1"}).stderr.splitlines()
        return {line.rsplit("|", 1)[-1].strip() for line in lines}

    assert "typer" in (modules := imported("--help")) and not modules & {"numba", "neo4j", "matplotlib", "networkx"}
    assert "neo4j" in (modules := imported("median", "paper-5", "a", "b")) and not modules & {"numba", "networkx"}
    assert "numba" in (modules := imported("verify", "paper-5")) and "scipy.linalg.blas" not in modules

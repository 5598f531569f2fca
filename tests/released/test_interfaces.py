"""What programs rely on beyond names: the columns of `--json`, the variables, the examples, and pickled maps."""

import pickle

import networkx as nx
import pytest

import pvrgraph
from pvrgraph import examples
from pvrgraph.core.maps.checksum import checksum
from pvrgraph.server import downloading, jars, memory, releases
from pvrgraph.server.home import Home
from tests.released.freeze import HERE

SUMMARY = (
    "elements:int labels:int complete_modules:int prime_modules:int widest_prime:int tree_like:bool pvr_vertices:int"
)
PLACE = "first:int last:int"
JSON_COLUMNS = {  # in an order in which they can run; never take one out
    "analyze run.tsv": f"name:str {SUMMARY} witness:list",
    "load run.tsv": f"name:str status:str collection:str {SUMMARY}",
    "list": f"name:str collection:str {SUMMARY}",
    "show run": f"name:str collection:str source:str created:str checksum:str default_label:str {SUMMARY} "
    "pairs_stored:bool max_width:int",
    "primes run": f"dataset:str width:int size:int depth:int {PLACE} witness:list",
    "median run a b": f"label:str {PLACE}",
    "median run --pairs pairs.csv": "x:str y:str label:str",
    "path run a": f"step:int kind:str label:str size:int {PLACE}",
    "path run a --pvr": f"step:int kind:str label:str {PLACE}",
    "compare run run.tsv": "what:str in:str label_a:str label_b:str count:int elements:list",
    "query": "name:str parameters:str purpose:str",
    "formats": "format:str description:str suffixes:list",
    "verify": "dataset:str ok:bool problems:list",
    "doctor": "check:str status:str detail:str remedy:str",
}


def test_each_command_keeps_its_json_columns(store, pvr, pvr_env, tmp_path):
    (tmp_path / "run.tsv").write_text("a\tb\nb\tc\nc\td\n")
    (tmp_path / "pairs.csv").write_text("a,b\n")
    for command, columns in JSON_COLUMNS.items():
        rows = pvr(*command.split(), "--json", env=pvr_env, cwd=tmp_path).rows
        assert rows, command
        for name, kind in (column.split(":") for column in columns.split()):
            assert {type(row[name]).__name__ for row in rows} <= {kind, "NoneType"}, (command, name)


def test_the_status_of_the_server_keeps_its_json_columns(pvr):
    (row,) = pvr("server", "status", "--json").rows
    assert row.keys() >= {"running", "pid", "version", "uri", "browser_url", "home"}


def test_the_variables_keep_their_meaning(monkeypatch, tmp_path):
    values = {"HOME": tmp_path / "home", "CACHE": tmp_path / "cache", "SERVER_MEMORY": "2g", "NEO4J_SERIES": 2026}
    for name, value in values.items():
        monkeypatch.setenv(f"PVR_{name}", str(value))
    assert Home().path == (tmp_path / "home").resolve()
    assert jars.cache_folder().is_relative_to(tmp_path / "cache")
    assert releases.choose_release().version.startswith("2026.")
    assert downloading.MIRROR_VARIABLE == "PVR_MAVEN_MIRROR"  # which the tests of the jars set
    with_two = memory.server_memory()
    monkeypatch.setenv("PVR_SERVER_MEMORY", "4g")
    assert memory.server_memory() != with_two


def test_the_time_limit_of_queries_is_a_variable(monkeypatch, neo4j_server):
    monkeypatch.setenv("PVR_QUERY_TIMEOUT", "soon")
    with pytest.raises(pvrgraph.StoreError, match="PVR_QUERY_TIMEOUT is 'soon'"):
        pvrgraph.connect(neo4j_server.uri, neo4j_server.username, neo4j_server.password).cypher("RETURN 1")


def test_the_examples_stay_the_same_maps():
    assert {m.name: checksum(m)[:12] for m in examples.named_examples()} == {
        "paper-4": "e478dbc6f5e7",
        "paper-5": "1ceb79b5e394",
        "les-miserables": "393d65c4e604",
        "karate": "e94dd9eace93",
        "florentine": "3f33a9f37d24",
    }
    atlas = list(examples.atlas())
    assert (len(atlas), atlas[-2].name, checksum(atlas[-2])[:12]) == (1252, "atlas/1251", "11d70d1f0233")


def test_maps_that_release_0_1_pickled_open_and_work():
    dense, numbered = pickle.loads((HERE / "maps-0.1.pickle").read_bytes()).values()
    assert (dense, dense.name, dense.species) == (examples.five_point_map(), "paper-5", {"a": "cat", "b": "dog"})
    assert (dense.uncompared, dense.score("a", "b")) == (set(), None)
    assert dense.replace(uncompared=[("cat", "dog")]).restrict("abc").uncompared == {frozenset({"cat", "dog"})}
    assert numbered.restrict("1234") == pvrgraph.SymmetricMap.from_networkx(nx.path_graph("1234"))
    assert (len(numbered), pvrgraph.families(numbered)[0].witness) == (100, tuple("1234"))
    assert numbered.replace(name="again").notes == (
        "Loops (an element paired with itself) skipped: 1 (first at line 5)",
    )


def test_the_version_is_that_of_the_citation(pvr):
    assert pvr("--version").stdout == f"pvr {pvrgraph.__version__}\n"
    assert f"version: {pvrgraph.__version__}\n" in (HERE.parent.parent / "CITATION.cff").read_text(encoding="utf-8")

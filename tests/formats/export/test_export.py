import csv
import json
import os
import shutil
import subprocess
import sys
from itertools import combinations

import networkx as nx
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from networkx.algorithms.threshold import threshold_graph

from pvrgraph import InputError, MapError, SymmetricMap, decompose, export, pvr_graph, read_map
from pvrgraph.examples import five_point_map
from pvrgraph.formats.text.files import atomic_output
from tests.formats.samples import FILES, workbook

AWKWARD = [
    "=1+1",
    "'=x",
    "@a",
    "-b",
    " pad ",
    "#c",
    "a,b",
    'q"q',
    "it's",
    "(x);",
    "<&amp;>",
    "\\N",
    "l\r\nm",
    "\x1b[2J\0",
]
TEXT = st.sampled_from([*AWKWARD, "1", "1.0", "007", "NA", "x", "label", "\ufeffa"]) | st.text(max_size=3)
SPECIES = st.sampled_from(["a|b", "all but: a", "50%41", '{"species": "a"}'])


@st.composite
def maps(draw):
    elements = draw(st.lists(TEXT, min_size=1, max_size=5, unique=True))
    labels = draw(st.lists(TEXT.filter(bool), min_size=1, max_size=3))
    rows = [(x, y, draw(st.sampled_from(labels))) for place, x in enumerate(elements) for y in elements[:place]]
    m = SymmetricMap.from_pairs(rows, draw(st.sampled_from([None, labels[0], "unused"])), elements)
    m = m.replace(species=draw(st.dictionaries(st.sampled_from(elements), (TEXT | SPECIES).filter(bool))))
    scores = {(x, y): draw(st.none() | st.floats(allow_nan=False, allow_infinity=False)) for x, y, _ in rows}
    uncompared = [pair for pair in combinations(m.species_codes.names, 2) if draw(st.booleans())]
    return m.replace(scores=scores if draw(st.booleans()) else None, uncompared=uncompared)


def whole(m):
    return m, m.default, dict(m.species), set(m.uncompared), dict(m.scores or {})


def awkward_map():
    return SymmetricMap.from_pairs(zip(AWKWARD, AWKWARD[1:], AWKWARD, strict=False), "none", name='"n"')


@settings(derandomize=True, deadline=None, max_examples=150, suppress_health_check=list(HealthCheck))
@given(maps())
def test_any_exported_map_loads_back_equal(tmp_path, m):
    for name in ("m.csv", "m.tsv", "m.matrix.csv", "m.matrix.tsv"):
        export(m, tmp_path / name)
        assert whole(read_map(tmp_path / name)) == whole(m)


@pytest.mark.parametrize("output", ["m.csv.gz", "m.matrix.tsv.xz"])
def test_every_format_survives_an_export(read, tmp_path, output):
    for name, content in FILES.items():
        export(m := read(content, name), tmp_path / output)
        assert whole(read_map(tmp_path / output)) == whole(m)


@pytest.mark.parametrize(
    "resave",
    [
        lambda text: text.replace("\n", "\n,,,,,\n  \n"),
        lambda text: "My pairs\n\n" + text,
        lambda text: text.replace("x,y,label,default_label", "X,Y,Label,Default label").replace(",", "; "),
        lambda text: "".join('"' + line.replace(",", '","') + '"\n' for line in text.splitlines()),
    ],
)
def test_exported_pairs_survive_a_spreadsheet(read, tmp_path, resave):
    m = SymmetricMap.from_pairs([("=a", "b", "red")], "none", ["=a", "b", "c"]).replace(species={"b": "dog"})
    export(m, tmp_path / "m.csv")
    assert whole(read(resave((tmp_path / "m.csv").read_text()), "again.csv")) == whole(m)


@pytest.mark.parametrize(
    "resave",
    [
        lambda text: "Genes of 2024\n\n" + text,
        lambda text: text.replace("\n", ",,\r\n"),
        lambda text: "".join("," + line for line in text.splitlines(keepends=True)),
        lambda text: text.replace("pvrgraph matrix", "Pvrgraph Matrix"),
        lambda text: text.replace(",", " ; "),
        lambda text: workbook(Sheet1=csv.reader(text.splitlines())),
    ],
    ids=["title", "empty columns", "margin", "capitals", "padding", "workbook"],
)
def test_an_exported_matrix_survives_a_spreadsheet(read, tmp_path, resave):
    m = SymmetricMap.from_pairs([("=a", "b", "red")], "none", ["=a", "b", "c"]).replace(species={"b": "dog"})
    export(m, tmp_path / "m.csv", "matrix")
    assert whole(read(resave((tmp_path / "m.csv").read_text()), "again")) == whole(m)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda text: text[: text.rindex("\n", 0, -1)], "line 1: .*the column 'e' has no row"),
        (lambda text: text + "sum,1,2,3,4,5\n", "line 7: .*the row 'sum' has no column"),
    ],
)
def test_what_was_added_to_an_exported_matrix_is_named(read, tmp_path, change, message):
    export(five_point_map(), tmp_path / "m.csv", "matrix")
    with pytest.raises(InputError, match=message):
        read(change((tmp_path / "m.csv").read_text()), "again.csv")


def star_run(size):
    """One species' genes, each with an ortholog in a species of its own."""
    m = SymmetricMap.from_pairs([("q", f"g{k}", "ortholog") for k in range(size)], "non-ortholog")
    species = {"q": "Felis catus", **{f"g{k}": 9600 + k for k in range(size)}}
    uncompared = combinations(range(9600, 9600 + size), 2)
    return m.replace(species=species, uncompared=uncompared, scores={("q", f"g{k}"): k / 3 for k in range(size)})


@pytest.mark.parametrize("what", ["pairs", "matrix"])
@pytest.mark.parametrize(
    "resave",
    [
        lambda rows: rows,
        lambda rows: [row[::-1] for row in rows],
        lambda rows: [[*rows[0], "Remarks"], *([*row, "seen"] for row in rows[1:])],
        lambda rows: [["My run"], rows[0], *rows[:0:-1]],
    ],
    ids=["as it is", "columns reversed", "remarks", "title and rows reversed"],
)
def test_a_run_keeps_its_scores_and_uncompared_species(tmp_path, what, resave):
    export(m := star_run(6), path := tmp_path / "m.csv", what)
    rows = resave(list(csv.reader(path.read_text().splitlines())))
    with open(path, "w", newline="") as file:
        csv.writer(file).writerows(rows)
    assert whole(read_map(path)) == whole(m)
    assert (len(m.uncompared), m.species["g0"]) == (15, "9600")


def test_the_uncompared_species_of_a_wide_run_take_little_room(tmp_path):
    export(m := star_run(300), path := tmp_path / "m.tsv")
    assert path.read_text().count("all but: Felis catus") == 300
    assert read_map(path).uncompared == m.uncompared


def test_a_spreadsheet_may_write_decimal_commas(read):
    assert read("x;y;label;default_label\na;b;1,5;0\nb;c;2;0\n").label("a", "b") == "1.5"
    assert read("x,y,label,default_label\na,b,1.50,0\nb,c,1.5,0\n").labels == ("0", "1.5", "1.50")


@pytest.mark.parametrize("what", ["pairs", "matrix"])
def test_csv_is_rectangular_and_holds_no_formula(tmp_path, what):
    export(awkward_map(), tmp_path / "m.csv", what)
    with open(tmp_path / "m.csv", newline="", encoding="utf-8") as file:
        rows = list(csv.reader(file))
    assert len({len(row) for row in rows}) == 1
    assert not [cell for row in rows for cell in row if cell.startswith(("=", "@", "-", "+"))]


def test_newick(tmp_path):
    export(five_point_map(), tmp_path / "t.nwk")
    assert (tmp_path / "t.nwk").read_text() == "(a,b,((c,e)purple,d)green)prime;\n"
    export(five_point_map(), tmp_path / "t.nhx")
    with pytest.raises(InputError, match="prime nodes"):
        read_map(tmp_path / "t.nhx")


def test_nhx_of_a_tree_like_map_loads_back_equal(tmp_path):
    names = [name for name in AWKWARD if name.isprintable()]
    m = SymmetricMap.from_pairs(zip(names[::2], names[1::2], AWKWARD[::-1], strict=False), "a:b]", names)
    export(m := m.replace(species={"@a": "Felis catus [50%]"}), tmp_path / "t.nhx")
    assert whole(read_map(tmp_path / "t.nhx")) == whole(m)


def test_a_deep_tree_is_written(tmp_path):
    tree = decompose(SymmetricMap.from_networkx(threshold_graph("di" * 600)))
    export(tree, tmp_path / "t.nhx")
    export(tree, tmp_path / "t.json")
    assert read_map(tmp_path / "t.nhx").label_counts() == tree.map.label_counts()
    assert len(json.loads((tmp_path / "t.json").read_text())["vertices"]) == len(tree.parent)


def test_the_json_tree_holds_the_whole_map(tmp_path):
    export(m := five_point_map(), tmp_path / "t.json")
    vertices = json.loads((tmp_path / "t.json").read_text())["vertices"]
    leaves = [vertex["element"] for vertex in vertices if vertex["kind"] == "element"]
    below = [leaves[vertex["first"] : vertex["last"] + 1] for vertex in vertices]
    rows = []
    for vertex in vertices:
        quotient = vertex.get("quotient", {"default_label": vertex.get("label"), "pairs": []})
        labels = {(u, v): label for u, v, label in quotient["pairs"]}
        for u, v in ((u, v) for u in vertex.get("children", ()) for v in vertex["children"] if u < v):
            rows += [(x, y, labels.get((u, v), quotient["default_label"])) for x in below[u] for y in below[v]]
    assert SymmetricMap.from_pairs(rows) == m


def test_networkx_reads_the_graph_from_json_and_graphml(tmp_path):
    g = pvr_graph(awkward_map())
    export(g, tmp_path / "g.json")
    export(g, tmp_path / "g.graphml")
    expected = g.to_networkx()
    from_json = nx.node_link_graph(json.loads((tmp_path / "g.json").read_text()), edges="edges")
    from_xml = nx.read_graphml(tmp_path / "g.graphml", node_type=int)
    assert nx.utils.nodes_equal(from_json.nodes(data=True), expected.nodes(data=True))
    assert nx.utils.edges_equal(from_json.edges, expected.edges) and nx.utils.edges_equal(
        from_xml.edges, expected.edges
    )
    assert set(nx.get_node_attributes(from_xml, "element").values()) == {*AWKWARD[:-1], "\\x1b[2J\\x00"}


@pytest.mark.skipif(not shutil.which("dot"), reason="needs Graphviz")
def test_graphviz_shows_names_as_they_are(tmp_path):
    names = [name for name in AWKWARD if name.isprintable()]
    export(SymmetricMap.from_pairs([], "none", names), tmp_path / "g.dot")
    drawn = json.loads(subprocess.run(["dot", "-Tjson", tmp_path / "g.dot"], capture_output=True, check=True).stdout)
    assert {step["text"] for node in drawn["objects"] for step in node["_ldraw_"] if "text" in step} == {"none", *names}


def test_a_failed_export_leaves_the_old_file(write, tmp_path):
    path = write("m.csv", "old")
    with pytest.raises(MapError, match="would both become"):
        export(SymmetricMap.from_pairs([(1, "1", "red")]), path)
    with pytest.raises(InputError, match="not valid text"):
        export(SymmetricMap.from_pairs([("a", "\ud800", "red")]), path)
    assert (path.read_text(), os.listdir(tmp_path)) == ("old", ["m.csv"])


def test_a_place_or_form_that_cannot_be_written_is_named(tmp_path):
    with pytest.raises(InputError, match="cannot be written"):
        export(five_point_map(), tmp_path / "absent" / "m.csv")
    with pytest.raises(InputError, match="one of nhx, newick, json"):
        export(five_point_map(), tmp_path / "m.csv", "tree")


@pytest.mark.skipif(sys.platform == "win32", reason="needs links and permission bits")
def test_output_keeps_the_link_and_the_permissions_of_the_old_file(write, tmp_path):
    (target := write("target", "old")).chmod(0o600)
    (tmp_path / "link").symlink_to(target)
    with atomic_output(tmp_path / "link") as file:
        file.write(b"new")
        assert target.read_text() == "old"
    assert (target.read_text(), target.stat().st_mode & 0o777) == ("new", 0o600)

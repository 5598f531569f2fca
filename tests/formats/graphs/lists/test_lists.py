import networkx as nx
import numpy as np
import pytest

from pvrgraph import InputError, SymmetricMap, read_map, read_maps
from pvrgraph.formats.graphs.graph_formats import GRAPH_FORMATS
from pvrgraph.formats.read_options import ReadOptions
from pvrgraph.formats.text.source import Source
from tests.formats.samples import graph, listed


def test_sif_keeps_blanks_in_names_between_tabs(read):
    m = read("big ant \tbinds\tbee\tcat\nalone here\nbee\teats\tcat\n", "g.sif", label="interaction")
    assert listed(m) == {"bee big ant": "binds", "big ant cat": "binds", "bee cat": "eats"}
    assert "alone here" in m


def test_sif_with_a_header_has_one_target(read):
    rows = (
        "PARTICIPANT_A\tINTERACTION_TYPE\tPARTICIPANT_B\tSOURCE\na\tbinds\tb\tpaper\n\nPARTICIPANT\tPARTICIPANT_TYPE\n"
    )
    assert read(rows + "a\tProtein\n", "g.sif").elements == ("a", "b")


def test_a_table_with_the_suffix_of_sif_is_still_a_table(read):
    assert read("1 2\n2 3\n", "g.sif") == graph("12 23", 3)
    assert read("1 2 pp\n2 3 pp\n", "g.sif", columns="1,2", label="none") == graph("12 23", 3)


@pytest.mark.parametrize("delimiter", [" ", ",", "\t"])
def test_the_dictionaries_of_networkx(tmp_path, delimiter):
    g = nx.Graph()
    g.add_edge("a", "b", route=[1, {"tone": 2}], tone="it's {red}, 'tone': 3", weight=np.float64(0.5))
    g.add_edge("b", "c", weight=2, tone="blue")
    nx.write_edgelist(g, tmp_path / "g.txt", delimiter=delimiter)
    assert listed(read_map(tmp_path / "g.txt", label="tone")) == {"a b": "it's {red}, 'tone': 3", "b c": "blue"}
    assert listed(read_map(tmp_path / "g.txt", label="weight")) == {"a b": "0.5", "b c": "2"}


@pytest.mark.parametrize("save", [nx.write_edgelist, nx.write_multiline_adjlist, nx.write_adjlist])
def test_the_tuples_that_name_a_grid_s_nodes_stay_whole(tmp_path, save):
    save(g := nx.grid_2d_graph(2, 3), tmp_path / "g.txt")
    assert read_map(tmp_path / "g.txt") == SymmetricMap.from_networkx(nx.relabel_nodes(g, str))


@pytest.mark.parametrize(
    "text",
    [
        "1: 2 4\n2: 1 3\n3: 2 4\n4: 1 3\n",
        "1 -> [2, 4]\n2 -> [3]\n3 -> [4]\n4 -> []\n",
        "1 2 4\n2 1 3\n3 2 4\n4 1 3\n",
        "1;2;4\n2;3;\n3;4;\n4;;\n",
        "\nGraph 1, order 4.\n  1 : 2\n     4;\n  2 : 1 3;\n  3 : 2 4;\n  4 : 1 3;\n",
    ],
)
def test_a_cycle_as_an_adjacency_list(read, text):
    assert read(text) == graph("12 23 34 14", 4)


@pytest.mark.parametrize("form", ["```text\n{}```\n", "sep=,\n{}", "My first graph,,\n,,\n{}"])
@pytest.mark.parametrize(("name", "rows"), [("g.sif", "2,pp,1,3\n4,,,\n"), ("g.adjlist", '1,,\n"2",1,3\n3,,\n4,,\n')])
def test_what_people_put_above_a_list_is_no_vertex(read, form, name, rows):
    assert read(form.format(rows), name) == graph("12 23", 4)


def test_lgl_with_numbers_for_names_and_weights(read):
    assert read("".join(f"# {k}\n{k + 1} 7\n" for k in range(1, 6))) == graph("12 23 34 45 56", 6)


def test_many_adjacency_lists_in_a_file(write):
    maps = read_maps(write("many.lst", "1: 2\n2: 1\n\n3:\n\n1: 2 3\n2: 1\n3: 1\n"))
    assert list(maps) == [graph("12", 3), graph("12 13", 3)]


def test_long_files_are_known_beyond_their_start(read):
    g = nx.relabel_nodes(nx.gnm_random_graph(9_000, 18_000, seed=1), str)
    expected = SymmetricMap.from_networkx(g)
    assert read("\n".join(nx.generate_adjlist(g))) == expected
    assert (
        read("".join(f"{x} node{x}\n" for x in g) + "#\n" + "\n".join(map(" ".join, g.edges)), columns="id") == expected
    )


@pytest.mark.parametrize(
    "text",
    [
        "# edges\n1 2\n2 3\n",
        "# first\n1 2\n# second\n3 4\n",
        "# 1\n3 4\n# 3\n1 4\n2 4\n",
        "5 2 1\n1 5\n2 1\n",
        "{'a': 'b',\n 'b': 'a'}\n",
        "# a\na b\n# b\nb c\n",
        "#\n# a path\n#\n1 2\n2 3\n",
        "1 2\n3 4\n#\n5 6\n",
        "1 2 3\n2 3 1\n3 1 2\n",
        "1\n2 3\n3 1 2\n",
        "0 1 1\n1 0 1\n1 1 0\n",
        "a\nb 1\nc 2 3\n",
        "OG1: a b\nOG2: c d e\n",
        "1: 71 72\n2: 73 74 75\n",
        "1: ant 100.0 80.0\n2: bee 80.0 100.0\n",
        "a hub 1\nb hub 2\n",
        "ann pm 0.5\nbob pm 0.7\n",
    ],
)
def test_tables_are_not_taken_for_graph_formats(write, text):
    source = Source(write("input.txt", text), ReadOptions())
    assert [known.name for known in GRAPH_FORMATS if known.recognize(source)] == []


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("g.sif", "a pp b\nc pp\n", "line 2: expected a node, an interaction and other nodes"),
        ("g.tgf", "1 a\n2 b\n", "no line '#'"),
        ("g.tgf", "1 a\n#\n1 2\n", "line 3: an edge ends in '2'"),
        ("g.lgl", "# a\nb c\n", "line 2: expected '# NAME', or a name"),
        ("g.txt", "a b {}\nbig ant b {}\n", "line 2: expected two nodes and a dictionary, not 3 names"),
        ("g.txt", "a b {}\nb c {'weight': 1", "line 2: the dictionary is not closed"),
        ("g.txt", "#\n# GMT Mon Jan  1\n#\nbig ant bee\nbee\n", "2 lines name 3 nodes"),
        ("g.txt", "a 2\nb {}\n", "cut short"),
    ],
)
def test_a_bad_list_is_refused(read, name, text, message):
    with pytest.raises(InputError, match=message):
        read(text, name)

import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse

from pvrgraph import ConflictError, InputError, SymmetricMap, read_map, read_maps
from tests.formats.samples import TEXTS, graph, graphml, listed, noted

BANNER = "%%MatrixMarket matrix "


def as_text(g, label=None):
    return SymmetricMap.from_networkx(nx.relabel_nodes(g, str), label)


@pytest.mark.parametrize("encode", [nx.to_graph6_bytes, nx.to_sparse6_bytes])
def test_graph6_and_sparse6_agree_with_networkx(write, encode):
    sizes = [1, 2, 3, 4, 5, 8, 16, 17, 32, 62, 63, 64, 65, 130]
    graphs = [*nx.graph_atlas_g()[1:60], *(nx.gnp_random_graph(n, p, seed=n) for n in sizes for p in (0.05, 0.5))]
    content = b"".join(encode(g, header=not number) for number, g in enumerate(graphs))
    assert list(read_maps(write("many", content))) == list(map(as_text, graphs))


def test_graph6_keeps_the_numbers_of_its_lines(write):
    maps = list(read_maps(write("small.g6", "?\n@\nA_\n")))
    assert [(m.name, m.collection) for m in maps] == [("small/2", "small"), ("small/3", "small")]
    assert noted(maps[0], "no vertex")


@pytest.mark.parametrize(
    "text",
    [
        "p td 4 2\n1 2\nc between\n2 3\n",
        "p edge 4 4\nn 1 7\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n",
        "p sp 4 4\na 1 2 5\na 2 1 5\na 2 3 1\na 3 2 1\n",
        "p ocr 2 2 2\n1 2\n2 3\n",
        "4 2\n2\n1 3\n2\n\n",
        "4 2\n2\n% comment\n1 3\n2\n",
        BANNER + "coordinate pattern general\n4 4 4\n1 2\n2 1\n2 3\n3 2\n",
        BANNER + "coordinate complex hermitian\n4 4 4\n1 1 1 0\n2 1 0 1\n3 2 1 1\n4 1 0 0.0\n",
    ],
)
def test_a_path_with_an_isolated_vertex(read, text):
    assert read(text) == graph("12 23", 4)


def test_metis_skips_the_sizes_and_weights_of_vertices(read):
    m = read("3 2 111 2\n1 8 9 2 5\n1 8 9 1 5 3 7\n1 8 9 2 7\n", "g.graph", label="weight")
    assert listed(m) == {"1 2": "5", "2 3": "7"}


def test_weights_label_pairs_only_when_asked(read):
    assert noted(read(TEXTS["g.mtx"]), "label='weight'")
    assert listed(read(TEXTS["g.mtx"], label="weight")) == {"1 2": "1.5", "2 3": "2"}
    assert read(TEXTS["g.gr"], default_label="0").labels == ("0", "edge")


@pytest.mark.parametrize("symmetry", ["general", "symmetric"])
@pytest.mark.parametrize("dense", [True, False])
def test_matrix_market_agrees_with_scipy(tmp_path, symmetry, dense):
    cells = np.random.default_rng(3).integers(0, 3, (9, 9))
    cells += cells.T
    scipy.io.mmwrite(tmp_path / "m.mtx", cells if dense else scipy.sparse.coo_array(cells), symmetry=symmetry)
    expected = SymmetricMap.from_matrix(cells.astype(str), list("123456789"))
    assert read_map(tmp_path / "m.mtx", label="value", default_label="0") == expected


@pytest.mark.parametrize("save", [nx.write_gml, nx.write_graphml])
def test_gml_and_graphml_agree_with_networkx(tmp_path, save):
    g = nx.relabel_nodes(nx.les_miserables_graph(), {"Valjean": 'Zoë "&amp;" <b>'})
    g.add_node("alone", species="cat")
    nx.set_edge_attributes(g, {edge: str(weight) for edge, weight in nx.get_edge_attributes(g, "weight").items()}, "w")
    save(g, tmp_path / "g")
    assert read_map(tmp_path / "g") == as_text(g)
    m = read_map(tmp_path / "g", label="weight")
    assert (m, m.species) == (as_text(g, "w"), {"alone": "cat"})


def test_gml_names(read):
    text = 'graph [ edge [ source 2 target 1 ] node [ id 1 label "a\nb" graphics [ id 9 ] ] node [ id 2 label "%s" ] ]'
    assert set(read(text % "c").elements) == {"a\nb", "c"}
    assert set(read(text % "c", columns="id").elements) == set(read(text % "a\nb").elements) == {"1", "2"}


def test_graphml_defaults_generated_ids_and_nested_graphs(read):
    keys = '<key id="c" for="edge" attr.name="colour"><default>red</default></key><key id="n" attr.name="name"/>'
    a, b, c = (f'<node id="n{k}"><data key="n">{name}</data>' for k, name in enumerate("abc"))
    edges = '<edge source="n0" target="n1"/><edge source="n1" target="n2"><data key="c">blue</data></edge>'
    text = graphml(f"{a}</node>{b}<graph>{c}</node></graph></node>{edges}", keys=keys)
    assert listed(read(text, label="colour")) == {"a b": "red", "b c": "blue"}


NODES = '<node id="1"/><node id="2"/><node id="3"/>'


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("g.gr", "p sp 3 3\na 1 2\na 2 1\na 2 3\n"),
        ("g.mtx", BANNER + "coordinate pattern general\n3 3 3\n1 2\n2 1\n2 3\n"),
        ("g.graph", "3 1\n2\n1 3\n\n"),
        (
            "g.graphml",
            graphml(NODES + '<edge source="1" target="2" directed="false"/><edge source="2" target="3"/>', "directed"),
        ),
        (
            "g.gml",
            "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] directed 1\n"
            "edge [ source 1 target 2 ] edge [ source 2 target 1 ] edge [ source 2 target 3 ] ]",
        ),
    ],
)
def test_a_directed_graph_is_refused_or_settled(read, name, text):
    with pytest.raises(ConflictError, match=r"directed.*'2', '3' is 'edge' on line \d.*one way only: 1\)"):
        read(text, name)
    assert read(text, name, on_conflict="first") == graph("12 23", 3)
    assert read(text, name, on_conflict="drop") == graph("12", 3)


def test_digraph6(read):
    assert read("&DI?AO?\n", on_conflict="first") == graph("02 04 31 34", 5, start=0)  # the example of its definition


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("g.gr", "p tww 3 2\n1 2\n2 4\n", "line 3: .* not among the declared vertices"),
        ("g.gr", "p tww 3 3\n1 2\n2 3\n", "declares 3 edges but lists 2"),
        ("g.gr", "1 2\n", "line 1: expected a line such as 'p edge"),
        ("g.cnf", "p cnf 3 1\n1 2 0\n", "a formula"),
        ("g.g6", "DQc\nDQ\n", "line 2: 5 vertices need 2 more characters"),
        ("g.graph", "2 1\n2\n\n1\n", "line 4: more lines than the 2 declared"),
        ("g.graph", "3 2\n2\n1 3\n", "cut short"),
        ("g.mtx", BANNER + "coordinate real general\n2 3 0\n", "2 by 3"),
        ("g.mtx", BANNER + "array real general\n2 2\n1\n2\n", "needs 4 values"),
        ("g.gml", "graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]", "line 2: an edge ends in '2'"),
        ("g.gml", "graph [ node [ id 1 ]", "ends before"),
        ("g.graphml", graphml(NODES + NODES), "line 4: each node needs an id of its own"),
        ("g.graphml", graphml(NODES + "<hyperedge/>"), "hyperedge"),
        ("g.graphml", graphml(NODES)[:-12], "ends too early"),
    ],
)
def test_a_bad_graph_file_is_refused(write, name, text, message):
    with pytest.raises(InputError, match=message):
        list(read_maps(write(name, text)))

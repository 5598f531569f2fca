import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse

from pvrgraph import ConflictError, InputError, SymmetricMap, read_map, read_maps
from tests.formats.graphs.graph_samples import FILES, PATH
from tests.formats.samples import graph, graphml, listed, noted

BANNER = "%%MatrixMarket matrix coordinate "


@pytest.mark.parametrize("name", FILES)
def test_each_format_is_known_by_its_content_and_gives_the_same_map(read, name):
    assert listed(read(FILES[name], "input.txt")) == listed(read(FILES[name], name)) == PATH


@pytest.mark.parametrize("name", [name for name, text in FILES.items() if "6" in text])
def test_weights_label_the_edges_when_asked(read, name):
    m = read(FILES[name], name, label="label" if name.endswith("tgf") else "weight")
    assert listed(m) == {"ant bee": "5", "bee cat": "6", "cat dog": "5"}


@pytest.mark.parametrize(
    "save", [nx.write_pajek, nx.write_gexf, nx.write_edgelist, nx.write_adjlist, nx.write_multiline_adjlist]
)
def test_what_networkx_writes_is_read_back(tmp_path, save):
    dense = [nx.complete_graph(5), nx.petersen_graph(), nx.path_graph(2), nx.star_graph(3), nx.karate_club_graph()]
    for g in [*dense, *(nx.gnp_random_graph(9, 0.3, seed=seed) for seed in range(8))]:
        if save is nx.write_edgelist:
            g.remove_nodes_from(list(nx.isolates(g)))
        save(g, tmp_path / "g")
        assert read_map(tmp_path / "g") == SymmetricMap.from_networkx(nx.relabel_nodes(g, str))


@pytest.mark.parametrize(
    "sections",
    [
        "*Arcs\n*Edges\n1 2\n% a remark\n2 3\n",
        "*arcs 4\n1 2\n2 1\n2 3\n3 2\n",
        "*Edgeslist\n2 1 3\n",
        "*Arcslist\n2 1 3\n1 2\n*Edges\n3 2\n",
        "*Matrix\n0 1 0 0\n1 0 2.5 0\n0.00 2.5 0 0\n0 0 0 0\n",
    ],
)
def test_the_sections_of_pajek(read, sections):
    assert read("A title\n*Network path\n*Vertices 4\n" + sections) == graph("12 23", 4)


def test_pajek_with_two_modes_or_from_zero(read):
    assert read("*Vertices 5 2\n*Matrix\n1 0 0\n0 1 1\n") == graph("13 24 25", 5)
    assert listed(read('*Vertices 3\n0 "a b"\n1 c\n*Edges\n0 2\n')) == {"2 a b": "edge"}


def test_the_labels_of_pajek_name_its_vertices_only_if_they_differ(read):
    m = read('*Vertices 3\n1 "x"\n2 "x"\n3 "y"\n*Edges\n1 3\n')
    assert m == graph("13", 3) and noted(m, "do not tell all vertices apart")


def test_a_pajek_project_with_relations(write):
    text = (
        '*Network one\n*Vertices 3\n*Edges :1 "likes"\n1 2\n*Edges :2 "fears"\n2 3\n'
        "*Partition kinds\n*Vertices 3\n1\n1\n2\n*Network two\n*Vertices 2\n*Edges\n7: 1 2\n"
    )
    maps = read_maps(write("p.paj", text), label="relation")
    assert [(m.name, listed(m)) for m in maps] == [("p/one", {"1 2": "likes", "2 3": "fears"}), ("p/two", {"1 2": "7"})]


def test_gexf_attributes_defaults_and_nested_nodes(read):
    text = (
        '<gexf><graph defaultedgetype="directed"><attributes class="node"><attribute id="0" title="species"/>'
        '</attributes><attributes class="edge"><attribute id="0" title="tone"><default>red</default></attribute>'
        '</attributes><nodes><node id="a"><attvalues><attvalue for="0" value="cat"/></attvalues>'
        '<nodes><node id="b"/></nodes></node><node id="c"/></nodes><edges><edge source="a" target="b" type="mutual"/>'
        '<edge source="b" target="c" weight="2"><attvalues><attvalue for="0" value="blue"/></attvalues></edge>'
        "</edges></graph></gexf>"
    )
    with pytest.raises(ConflictError, match="one way only: 1"):
        read(text)
    m = read(text, label="tone", on_conflict="first")
    assert (listed(m), m.species) == ({"a b": "red", "b c": "blue"}, {"a": "cat"})
    assert listed(read(text, label="weight", on_conflict="first")) == {"a b": "1", "b c": "2"}


def test_yed_draws_the_names_and_the_directions(read):
    def drawn(kind, text, rest=""):
        return f'<data key="g"><y:Shape>{rest}<y:{kind}Label>{text}<y:Model/>\n</y:{kind}Label></y:Shape></data>'

    nodes = "".join(f'<node id="n{k}">{drawn("Node", name)}</node>' for k, name in enumerate(["big\nant", "bee"]))
    edge = '<edge source="n0" target="n1">' + drawn("Edge", "eats", '<y:Arrows source="none" target="%s"/>') + "</edge>"
    assert listed(read(graphml(nodes + edge % "none", "directed"), label="label")) == {"bee big ant": "eats"}
    with pytest.raises(ConflictError, match="directed"):
        read(graphml(nodes + edge % "standard", "directed"))


def test_cytoscape_s_numbers_give_way_to_its_names(read):
    node = '<node id="{0}"><data key="{2}">{0}</data><data key="name">{1}</data></node>'
    for key, names in (("SUID", ("p53", "mdm2")), ("size", ("61", "62"))):
        assert read(graphml(node.format(61, "p53", key) + node.format(62, "mdm2", key))).elements == names


def test_matrix_market_as_scipy_and_network_repository_write_it(read, tmp_path):
    scipy.io.mmwrite(tmp_path / "m.mtx", scipy.sparse.coo_array(np.array([[0, 2], [2, 0]], np.uint32)))
    assert read_map(tmp_path / "m.mtx") == graph("12", 2)
    assert read(BANNER + "pattern symmetric\n% 4 4 2\n2 1\n3 2\n") == graph("12 23", 4)
    assert read(BANNER + "integer symmetric\n%4 4 2\n1 1 5\n3 2 1\n") == graph("23", 4)
    assert read(BANNER + "pattern symmetric\n% 3 3 7\n4 4 1\n2 1\n") == graph("12", 4)


@pytest.mark.parametrize(
    ("text", "works"),
    [
        (BANNER + "real general\n2 2 3\n1 1 9\n1 2 5\n2 1 5\n", True),
        (BANNER + "real general\n2 2 2\n1 2 5\n2 1 6\n", False),
        (BANNER + "real skew-symmetric\n2 2 1\n2 1 6\n", False),
        ("p edge 3 2\ne 1 2 5\ne 2 3\n", False),
    ],
)
def test_weights_are_offered_as_labels_only_where_that_works(read, text, works):
    (note,) = (note for note in read(text).notes if "weights were not used" in note)
    assert [option.value for option in note.options] == ["weight"] * works


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("*Vertices 2\n*Edges\n1 3\n", "line 3: the edge 1 3 is not among the declared vertices 1 to 2"),
        ("*Vertices 2\n1 a\n2 b\n1 2\n", r"line 4: the vertex 1 is listed twice; is \*Edges missing"),
        ("*Vertices 2\n*Triangles\n", r"line 2: expected \*Edges"),
        ("*Vertices 2\n*Matrix\n0 1\n1\n", "line 2: the matrix has 3 cells"),
        ('<gexf><graph><node id="a"/>\n<edge source="a" target="b"/></graph></gexf>', "line 2: an edge ends in 'b'"),
    ],
)
def test_a_bad_graph_file_is_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)

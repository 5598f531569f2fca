"""`pvrgraph.draw`, notebooks and `pvr draw`."""

import io
import shlex
import shutil
import subprocess

import matplotlib
import networkx as nx
import pytest
from PIL import Image

import pvrgraph
from pvrgraph.drawing import Picture
from pvrgraph.examples import five_point_map
from pvrgraph.simulation import write_run
from pvrgraph.views.layout.lettering import shortened_apart
from pvrgraph.views.notebook import MAX_NOTEBOOK_MAP
from pvrgraph.views.picture_options import FORMATS
from pvrgraph.views.render import canvas
from tests.conftest import ROOT
from tests.views.samples import HOSTILE, HOSTILE_SHOWN, graph_map, hostile_map, texts_of

HEADINGS = ["Map", "Modular decomposition tree", "pvr graph, 11 vertices"]


def test_a_picture_has_three_views_a_legend_and_a_caption():
    texts = texts_of(pvrgraph.draw(five_point_map(), pair=("b", "e")).render("svg"))
    assert {"paper-5", *HEADINGS, "red", "green", "blue", "purple", "prime"} <= set(texts)
    assert texts[-1] == "The median of the root, b and e has the label red."


def test_median_graphs_that_ignore_the_modules_go_by_their_own_names():
    m = five_point_map()
    graphs = {
        "Extended half-grid, 18 vertices": pvrgraph.half_grid(m),
        "Extended hypercube, 37 vertices": pvrgraph.hypercube(m),
        "Least-resolved graph, 11 vertices": pvrgraph.least_resolved(pvrgraph.pvr_graph(m)),
        "Median graph, 11 vertices": pvrgraph.pvr_graph(m).to_networkx(),
    }
    for heading, graph in graphs.items():
        texts = texts_of(pvrgraph.draw(graph, views="graph").render("svg"))
        assert heading in texts and "prime" not in texts


def test_a_tree_like_map_is_not_drawn_twice_and_has_no_witness():
    m = graph_map(nx.star_graph(3))
    headings = {text for text in texts_of(pvrgraph.draw(m).render("svg")) if text.startswith(("Map", "Mod", "pvr"))}
    assert headings == set(HEADINGS[:2])
    assert "None: this is tree-like." in texts_of(pvrgraph.draw(m, views="witness").render("svg"))


@pytest.mark.parametrize("size", [1, 2])
def test_the_smallest_maps(size):
    picture = pvrgraph.draw(graph_map(nx.path_graph(size)), views=["matrix", "tree", "graph"], around=[0])
    assert texts_of(picture.render("svg")).count("0") == 4
    assert picture.render("png").startswith(b"\x89PNG")


@pytest.mark.parametrize("suffix", FORMATS)
def test_equal_maps_give_equal_files_whatever_the_settings(suffix, tmp_path):
    m = five_point_map()
    pvrgraph.draw(m, tmp_path / f"a.{suffix.upper()}", views="graph", pair="ad")
    same = pvrgraph.SymmetricMap.from_pairs(list(m.pairs())[::-1], name=m.name)
    with matplotlib.rc_context({"font.family": "serif", "text.usetex": True, "savefig.bbox": "tight"}):
        again = pvrgraph.draw(same, views="graph", pair="ad").render(suffix)
    assert (tmp_path / f"a.{suffix.upper()}").read_bytes() == again


def test_a_png_has_the_size_and_the_colours_of_the_svg(monkeypatch):
    picture = pvrgraph.draw(five_point_map(), views="matrix")
    image = Image.open(io.BytesIO(picture.render("png"))).convert("RGB")
    assert f'width="{image.width // 3}" height="{image.height // 3}"'.encode() in picture.render("svg")
    commonest = ["#{:02x}{:02x}{:02x}".format(*rgb) for _, rgb in sorted(image.getcolors(1 << 16))[-5:]]
    assert all(f'fill="{colour}"'.encode() in picture.render("svg") for colour in commonest)
    monkeypatch.setattr(canvas, "MAX_PNG_PIXELS", 10_000)
    assert Image.open(io.BytesIO(picture.render("png"))).width < 150


def test_hostile_names_stay_text_in_svg():
    svg = pvrgraph.draw(hostile_map(), views=["matrix", "tree", "graph", "witness"], pair=HOSTILE[:2]).render("svg")
    assert all(texts_of(svg).count(name) >= 5 for name in HOSTILE_SHOWN)
    assert b"<script" not in svg and b"\x1b" not in svg


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext from Poppler")
def test_hostile_names_stay_text_in_pdf(tmp_path):
    pvrgraph.draw(hostile_map(), tmp_path / "a.pdf", views="matrix")
    text = subprocess.run(["pdftotext", tmp_path / "a.pdf", "-"], capture_output=True, text=True, check=True).stdout
    assert all(name in text for name in HOSTILE_SHOWN)


def test_a_character_that_no_font_has_is_reported_once(caplog):
    pvrgraph.draw(graph_map(nx.path_graph(["a\U00030000", "b\U00030000"]))).render("png")
    assert caplog.text.count("No installed font has \U00030000") == 1


def test_long_names_are_cut_where_they_stay_apart():
    names = [f"{'x' * 25}{number}{'y' * 40}" for number in range(9)]
    cut = shortened_apart(names)
    assert len(set(cut)) == 9 and max(map(len, cut)) == 36


def test_results_show_themselves_in_jupyter():
    m = five_point_map()
    tree = pvrgraph.decompose(m)
    for result, heading in zip((m, tree, pvrgraph.pvr_graph(m)), HEADINGS, strict=True):
        assert set(texts_of(result._repr_svg_())) & set(HEADINGS) == {heading}
    assert "A module of 3 of 5 elements" in " ".join(texts_of(tree.smallest_module("c", "d")._repr_svg_()))
    assert set(HEADINGS) <= set(texts_of(pvrgraph.draw(m)._repr_svg_()))
    assert graph_map(nx.empty_graph(MAX_NOTEBOOK_MAP + 1))._repr_svg_() is None


@pytest.mark.parametrize(
    ("choices", "message"),
    [
        ({"pair": ("a", "z")}, "no element 'z'"),
        ({"pair": ("a", "a")}, "two different elements"),
        ({"pair": "abc"}, "two elements"),
        ({"around": "ab"}, "no element 'ab'"),
        ({"views": ["grid"]}, "no view 'grid'"),
        ({"max_leaves": 1}, "at least 4"),
        ({"max_leaves": 501}, "limit of 500"),
        ({"path": "a.jpg"}, r"must end in one of \.svg"),
        ({"path": "missing/a.svg"}, "cannot be written"),
        ({"subject": nx.path_graph(3)}, "not this Graph"),
        ({"subject": "run.tsv"}, "not this str"),
        ({"path": 5}, "the path of a file"),
        ({"views": 5}, "collection of views"),
        ({"views": [["tree"]]}, "no view"),
        ({"views": "gene-tree"}, "needs a reconciliation"),
        ({"pair": 5}, "two elements"),
        ({"pair": [["a"], "b"]}, "no element"),
        ({"around": (["a"], "b")}, "no element"),
        ({"up": "1"}, "up= takes a whole number"),
        ({"max_leaves": 9.5}, "max_leaves= takes a whole number"),
        ({"title": ["a"]}, "title= takes a string"),
        ({"family": 2}, "families are 1 to 1"),
        ({"family": True}, "family= takes"),
        ({"family": ["a"]}, "family= takes"),
    ],
)
def test_wrong_choices_are_refused_and_write_nothing(choices, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(pvrgraph.PvrError, match=message):
        pvrgraph.draw(**{"subject": five_point_map(), "path": "a.svg"} | choices)
    assert not list(tmp_path.iterdir())


def test_a_picture_checks_its_arguments():
    picture = pvrgraph.draw(five_point_map())
    for wrong in (lambda: picture.render(["svg"]), lambda: picture.save(None), lambda: Picture(five_point_map())):
        with pytest.raises(pvrgraph.PvrError):
            wrong()


def test_a_tuple_is_one_element_if_the_map_has_it():
    m = graph_map(nx.Graph([((0, 1), (0, 2)), (0, 1), (1, 2), (0, 2)]))
    assert "(0, 2)" in texts_of(svg := pvrgraph.draw(m, around=(0, 1)).render("svg")) and "2" not in texts_of(svg)
    assert "2" in texts_of(svg := pvrgraph.draw(m, around=(1, 2)).render("svg")) and "(0, 2)" not in texts_of(svg)
    assert svg == pvrgraph.draw(m, around=[1, 2]).render("svg")


def test_a_whole_orthology_run_folds_to_the_families_in_conflict(corpus):
    tree = pvrgraph.decompose(pvrgraph.read_map(corpus / "proteinortho/five-proteomes.proteinortho-graph"))
    genes = tree.root.children[5000].elements[0], tree.root.children[7000].elements[0]
    picture = pvrgraph.draw(tree, pair=genes)
    texts = texts_of(picture.render("svg"))
    assert {*genes, "no label"} <= set(texts)
    assert f"38,007 genes · 5 species · {tree.root.width:,} families · 101 conflicts" in texts
    assert picture.omissions in texts and len(texts) < 500


def test_the_command_draws_a_file_in_several_formats(pvr, tmp_path):
    (tmp_path / "path.gr").write_text("p tww 9 8\n" + "".join(f"{n} {n + 1}\n" for n in range(1, 9)))
    options = shlex.split("--pair 4 5 --view tree,graph --graph hypercube --max-leaves 6 --title P9")
    result = pvr("draw", "path.gr", "-o", "a.svg", "-o", "a.html", *options, cwd=tmp_path)
    texts = texts_of((tmp_path / "a.svg").read_bytes())
    assert {"P9", "Hypercube pvr graph, 521 vertices"} <= set(texts) and "Map" not in texts
    assert "4 and 5 has the label edge" in " ".join(texts)
    assert (tmp_path / "a.html").read_bytes().startswith(b"<!DOCTYPE html>")
    assert "Folded: 5 of 9 elements" in result.stderr and not result.stdout


@pytest.mark.parametrize("options", ["-o a.gif", "-o a.svg --view grid", "-o a.svg --up 1"])
def test_wrong_usage_is_refused_before_the_dataset_is_looked_up(pvr, tmp_path, options):
    result = pvr("draw", "unknown", *options.split(), status=2, cwd=tmp_path)
    assert "Neo4j" not in result.stderr and not list(tmp_path.iterdir())


def test_the_family_in_the_manual_is_what_is_drawn_of_the_simulated_run(tmp_path):
    m = pvrgraph.read_map(write_run(tmp_path / "simulated.proteinortho-graph").path)
    drawn = pvrgraph.draw(m, family=23, views=["calls", "matrix"]).render("svg")
    assert texts_of(drawn) == texts_of((ROOT / "docs/images/family.svg").read_bytes())


def test_the_picture_in_the_readme_is_what_the_command_draws_from_the_store(pvr, pvr_env, store, tmp_path):
    store.put(five_point_map())
    page = (ROOT / "docs/pictures.md").read_text()
    (command,) = (line for line in page.splitlines() if line.startswith("pvr draw") and "overview.svg" in line)
    pvr(*shlex.split(command)[1:], env=pvr_env, cwd=tmp_path)
    assert (tmp_path / "overview.svg").read_text() == (ROOT / "docs/images/overview.svg").read_text()

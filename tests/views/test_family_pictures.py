"""Pictures of families: species, uncompared pairs, the witness, and the graph of calls."""

import math
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import pvrgraph
from pvrgraph.core.mdt.conflict_words import conflict_in_words
from pvrgraph.views.embedding import family_figure, inline_svg
from pvrgraph.views.figures.map_figure import compose
from pvrgraph.views.layout.focus import Run
from pvrgraph.views.layout.network import lay_out_network
from pvrgraph.views.layout.scene import Line, Pen
from pvrgraph.views.layout.selection import select
from pvrgraph.views.layout.seriation import alike_order
from pvrgraph.views.panels.colours import ALERT, CALL
from tests.views.samples import boxes_of, graph_map, run_map, small_run, targets_of, texts_of, words_of


def lines_between_genes(figure, pen_test):
    """Read from the graph of calls which genes its lines join."""
    (panel,) = boxes_of(figure.scene, "calls")
    gene_at = {tuple(p): target.facts["gene"] for p, target in zip(panel.data["points"], panel.targets, strict=True)}
    lines = [item for item in panel.items if isinstance(item, Line) and not item.closed and pen_test(item.pen)]
    return {"".join(sorted(gene_at[tuple(line.points[end])] for end in (0, -1))) for line in lines}


def test_a_family_is_drawn_alone_with_its_species_and_its_conflict_in_words():
    svg = pvrgraph.draw(small_run(), family=1).render("svg")
    texts = set(texts_of(svg))
    assert {"run, family 1", "5 genes · 4 species · a conflict: the calls fit no gene tree"} <= texts
    assert {"Graph of calls", "Witness", "fly", "man", "worm", "yeast", "61"} <= texts and not {"x", "y"} & texts
    assert " ".join(conflict_in_words(small_run(), "abcd")) in words_of(svg)


def test_an_id_a_gene_and_a_family_give_one_picture():
    m = small_run()
    by_id = pvrgraph.draw(m, family=2).render("svg")
    assert pvrgraph.draw(m, family="y").render("svg") == by_id == pvrgraph.draw(pvrgraph.families(m)[1]).render("svg")
    assert pvrgraph.families(m)[1]._repr_svg_().encode() == by_id
    assert "2 genes · 2 species · no conflict" in texts_of(by_id)


def test_the_lines_are_the_calls_and_the_witness_shows_what_is_missing():
    figure = compose(select(small_run(), ["calls"], family=1))
    assert lines_between_genes(figure, lambda pen: pen.stroke == CALL) == {"ab", "bc", "cd", "ae", "be", "ce", "de"}
    assert lines_between_genes(figure, lambda pen: pen.stroke == ALERT) == {"ac", "ad"}  # b and d are of one species


def test_a_species_has_one_mark_in_all_families():
    first, second = (compose(select(small_run(), family=id)).style.species.numbers for id in (1, 2))
    assert second == {"man": first["man"], "yeast": first["yeast"]}


def test_each_of_200_species_is_named_and_numbered():
    species = {f"g{n}": f"species {n}" for n in range(200)}
    m = run_map([("g0", gene) for gene in list(species)[1:]], species)
    figure = compose(select(m, ["calls"], family=1, max_leaves=200))
    assert sorted(figure.style.species.numbers.values()) == list(range(1, 201))
    assert set(species.values()) <= set(texts_of(inline_svg(figure)))


def test_uncompared_cells_are_marked_and_their_prime_is_no_conflict():
    m = small_run().replace(uncompared=[("fly", "worm")])
    figure = compose(select(m, family=1))
    (matrix,) = boxes_of(figure.scene, "matrix")
    genes, cell = [target.facts["gene"] for target in matrix.targets], matrix.data["cell"]
    slashes = [i.points for i in matrix.items if isinstance(i, Line) and len(i.points) == 2 and min(i.points[0]) > 0]
    assert sorted(genes[int(x // cell)] + genes[int(y // cell)] for (x, y), _ in slashes) == ["ac", "ca"]
    words = words_of(inline_svg(figure))
    assert "prime that is no conflict" in words and "never compared: no evidence" in words
    assert "witness" not in words.lower()


def test_a_witness_of_five_genes_is_drawn_whole_in_a_folded_family():
    """The calls are the path b, a, c, d, e. Without any one gene, filling the uncompared pairs makes a tree."""
    species = {**{x: x.upper() for x in "abcde"}, **{f"twin {n}": "B" for n in range(30)}}
    m = run_map(["ab", "ac", "cd", "de", *((f"twin {n}", "a") for n in range(30))], species)
    m = m.replace(uncompared=[("A", "D"), ("B", "E")])
    figure = compose(select(m, ["witness"], family=1, max_leaves=6))
    assert {target["gene"] for target in targets_of(inline_svg(figure))} == set(pvrgraph.families(m)[0].witness)
    assert len(figure.style.witness) == 5 and len(lines_between_genes(figure, lambda pen: pen.dotted)) == 2


def test_around_a_gene_is_its_conflict_and_around_two_their_module():
    m = run_map(["ab", "bc", "cd", "cz"], {"a": "fly", "b": "man", "c": "worm", "d": "man", "z": "man"})
    assert select(m, around=["d"]).top.is_prime
    assert select(m, around=["d", "z"]).top.elements == ("d", "z")
    assert select(m.replace(uncompared=[("fly", "worm")]), around=["d"]).top.elements == ("d", "z")


def test_a_gene_without_calls_is_drawn_alone():
    m = pvrgraph.SymmetricMap.from_pairs([("a", "b", "ortholog")], "non-ortholog", "abc").replace(species={"c": "fly"})
    assert select(m, around=["c"]).top.elements == ("c",)
    assert "1 gene · 1 species · no conflict" in texts_of(pvrgraph.draw(m, family="c").render("svg"))


def test_around_every_witness_gene_of_a_real_run_shows_its_conflict(corpus):
    tree = pvrgraph.decompose(pvrgraph.read_map(corpus / "proteinortho/erwinia.proteinortho-graph"))
    conflicts = [family for family in pvrgraph.families(tree) if family.is_conflict]
    assert len(conflicts) == 48
    for family in conflicts:
        for gene in family.witness:
            selection = select(tree, ["calls"], around=[gene])
            assert selection.top.is_prime and selection.run.family == family.id
            assert tuple(tree.map.element_table[index] for index in selection.witness) == family.witness


def test_a_family_too_big_to_draw_folds_and_keeps_its_witness():
    species = {"a": "fly", "b": "man", "c": "fly", **{f"copy {n}": "man" for n in range(3000)}}
    m = run_map(["ab", "bc", *(("c", f"copy {n}") for n in range(3000))], species)
    figure = compose(select(m, family=1))
    assert figure.omissions.startswith("Folded:") and "of 3,003 genes" in figure.omissions
    genes = {target["gene"] for target in targets_of(inline_svg(figure)) if "gene" in target}
    assert set(pvrgraph.families(m)[0].witness) <= genes and len(genes) <= 48


def test_a_gene_of_another_family_is_refused():
    with pytest.raises(pvrgraph.MapError, match="'x' is in family 2, not in family 1"):
        pvrgraph.draw(small_run(), family=1, pair="ax")


def test_a_plain_graph_keeps_the_words_of_graphs():
    words = words_of(pvrgraph.draw(graph_map(nx.path_graph(4)), family=1).render("svg"))
    assert "4 elements · 1 prime" in words and not any(word in words for word in ("gene", "call ", "species"))


def test_an_embedded_picture_needs_no_style_and_names_its_parts():
    family = pvrgraph.families(small_run())[0]
    svg = inline_svg(family_figure(family.map, Run("run", 1), ["graph"], pair="bc"))
    assert "style" not in svg and "<script" not in svg
    targets = targets_of(svg)
    assert {t["gene"]: t["species"] for t in targets if "gene" in t} == dict(family.map.species)
    assert sum("vertex" in target for target in targets) == pvrgraph.pvr_graph(family.map).inner_vertex_count


@pytest.mark.parametrize(
    "graph",
    [
        nx.path_graph(9),
        nx.star_graph(30),
        nx.barbell_graph(4, 1),
        nx.complete_graph(7),
        nx.complete_bipartite_graph(2, 6),
        nx.empty_graph(5),
        nx.karate_club_graph(),
    ],
)
def test_no_line_runs_through_a_disc_and_no_name_lies_on_another(graph):
    network = lay_out_network(nx.to_numpy_array(graph, sorted(graph)) > 0, [90] * len(graph), 15, 10)
    for a, b in graph.edges:
        along = np.array([network.line(a, b, Pen()).at(share) for share in np.linspace(0, 1, 60)])
        assert all(np.hypot(*(along - network.points[c]).T).min() > 7 for c in graph if c not in (a, b))
    assert min(math.dist(a, b) for a, b in combinations(network.points, 2)) > 20
    for a, b in combinations([name.bounds(90, 15) for name in network.names], 2):
        assert any(min(a[n + 2], b[n + 2]) <= max(a[n], b[n]) for n in (0, 1))


def test_two_clusters_stand_apart_in_the_graph_and_together_in_the_matrix():
    order = np.random.default_rng(0).permutation(10)
    linked = nx.to_numpy_array(nx.barbell_graph(5, 0), order.tolist()) > 0
    heights = [y for _, y in lay_out_network(linked, [30] * 10, 15, 10).points]
    for places in (np.argsort(heights), alike_order(linked)):
        assert np.count_nonzero(np.diff(order[places] < 5)) == 1

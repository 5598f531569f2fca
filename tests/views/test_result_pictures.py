"""Pictures of repairs, gene trees, species trees and pairs of species."""

from collections import Counter

import networkx as nx
import pytest

import pvrgraph
from pvrgraph.views.embedding import inline_svg
from pvrgraph.views.figures.gene_tree_figure import gene_tree_figure
from pvrgraph.views.figures.heat_map_figure import MOST_SPECIES, heat_map_figure
from pvrgraph.views.figures.repair_figure import repair_figure
from pvrgraph.views.figures.species_tree_figure import species_tree_figure
from pvrgraph.views.layout.focus import Run
from pvrgraph.views.layout.scene import Disc
from pvrgraph.views.panels.colours import ALERT, GAIN
from tests.views.samples import (
    HOSTILE,
    HOSTILE_SHOWN,
    boxes_of,
    graph_map,
    run_map,
    small_run,
    targets_of,
    texts_of,
    words_of,
)

SPECIES_TREE = "(((man,mouse)mammals,fly)animals,yeast)root;"


def edit(pair, new, certain, score=None):
    old = "ortholog" if new == "non-ortholog" else "non-ortholog"
    return {"x": pair[0], "y": pair[1], "old": old, "new": new, "certain": certain, "score": score}


def calls_in(matrix):
    genes, codes = [target.facts["gene"] for target in matrix.targets], matrix.data["codes"]
    call = codes[genes.index("a")][genes.index("b")]
    return {x + y for a, x in enumerate(genes) for b, y in enumerate(genes) if x < y and codes[a][b] == call}


def test_before_is_after_with_the_edits_and_the_fillings_taken_back():
    after = run_map(["ab", "ac", "bc", "de"], {"a": "fly", "b": "man", "c": "worm", "d": "fly", "e": "man"})
    edits = [edit("cd", "non-ortholog", True, 40.5), edit("ac", "ortholog", False)]
    figure = repair_figure(after.replace(uncompared=[("man", "worm")]), edits, Run("run", 7))
    old, new = boxes_of(figure.scene, "matrix")
    assert (calls_in(old), calls_in(new)) == ({"ab", "cd", "de"}, {"ab", "ac", "bc", "de"})
    signs = Counter((item.pen.stroke, item.pen.fill) for item in new.items if isinstance(item, Disc))
    assert signs["#ffffff", ALERT] == signs[GAIN, "#ffffff"] == 2
    texts = texts_of(inline_svg(figure))
    assert {"Removed: c with d, score 40.5 (certain).", "Added: a with c (not certain)."} <= set(texts)
    assert "5 genes · 3 species · 2 edits, 1 certain · the repair splits it into 2 families" in texts


def test_a_repair_draws_the_family_of_its_edits_and_shows_itself():
    repair = pvrgraph.repair(small_run())
    (only,) = repair.edits
    svg = pvrgraph.draw(repair, family=only.family).render("svg")
    assert f"Added: {only.x} with {only.y}" in words_of(svg) and repair._repr_svg_().encode() == svg
    assert "no edit was needed" in words_of(pvrgraph.draw(repair, family="x").render("svg"))
    assert "5 genes · 4 species · no conflict" in texts_of(pvrgraph.draw(repair, family=1, views="tree").render("svg"))


def test_a_big_repair_folds_to_the_ends_of_its_edits():
    after = graph_map(nx.star_graph(300))
    edits = [{"x": n, "y": n + 1, "old": "edge", "new": "non-edge", "certain": n > 250} for n in range(1, 300, 2)]
    figure = repair_figure(after, edits, Run(None, 1))
    assert figure.omissions == "Folded: 48 of 301 elements are drawn, with 18 of the 150 edits."
    assert "edge removed, certain" in texts_of(inline_svg(figure)) and "not certain" not in inline_svg(figure)


@pytest.fixture(scope="module")
def reconciliation():
    """One duplication before the mammals, of which the mouse lost a copy; and a conflict."""
    calls = [("f", "h1"), ("f", "h2"), ("f", "m1"), ("h1", "m1"), ("f", "y"), *((x, "y") for x in ("h1", "h2", "m1"))]
    species = {
        "f": "fly",
        "h1": "man",
        "h2": "man",
        "m1": "mouse",
        "y": "yeast",
        "a": "fly",
        "b": "man",
        "c": "fly",
        "d": "man",
    }
    return pvrgraph.reconcile(run_map([*calls, "ab", "bc", "cd"], species), SPECIES_TREE)


def test_a_gene_tree_has_its_events_losses_and_species(reconciliation):
    svg = inline_svg(gene_tree_figure(reconciliation.gene_tree(1), Run("run", 1), reconciliation.events()))
    events = sorted((target["event"], target["ancestor"]) for target in targets_of(svg) if "event" in target)
    speciations = [("speciation", name) for name in ("animals", "mammals", "root")]
    assert events == [("duplication", "mammals"), ("loss", "mouse"), *speciations]
    assert {"5 genes · 4 species · 1 duplication · 1 loss", "lost in mouse", "h2", "man"} <= set(texts_of(svg))
    assert "mammals of man and mouse" in words_of(svg)
    with pytest.raises(pvrgraph.NotFoundError, match="family 2 is a conflict"):
        pvrgraph.draw(reconciliation, family=2)


def test_the_species_tree_counts_the_events_of_each_branch(reconciliation):
    tooltips = [target["title"] for target in targets_of(inline_svg(species_tree_figure(reconciliation.events(), "r")))]
    assert "mammals: new families 0, duplications 1, losses 0, genes 2" in tooltips
    assert "mouse: new families 0, duplications 0, losses 1, genes 1" in tooltips and len(tooltips) == 7
    assert "4 species · 1 family · 1 duplication · 1 loss · 1 conflict left out" in words_of(
        reconciliation._repr_svg_()
    )


def test_views_of_several_kinds_stand_one_below_the_other(reconciliation):
    picture = pvrgraph.draw(reconciliation, family=1, views=["species-tree", "calls", "gene-tree"])
    assert {"Graph of calls", "Gene tree", "Events on the species tree"} <= set(texts_of(picture.render("svg")))
    with pytest.raises(pvrgraph.MapError, match="choose it with family="):
        pvrgraph.draw(reconciliation, views="gene-tree")
    with pytest.raises(pvrgraph.MapError, match="'repair' needs a repair"):
        pvrgraph.draw(reconciliation, views="repair")


@pytest.mark.parametrize("parent_of", [lambda n: n - 1, lambda n: 0], ids=["ladder", "star"])
def test_deep_and_wide_trees_fold_and_lose_no_count(parent_of):
    inner = range(1 + parent_of(3000))
    pairs = [*((n, n - 1 if n else None) for n in inner), *((f"g{n}", parent_of(n)) for n in range(1, 3001))]
    rows = [
        {"vertex": key, "parent": parent, "event": "duplication" if key in inner else "gene", "ancestor": "man"}
        | {"gene": key, "branch": key, "new_families": 0, "duplications": 1, "losses": 0, "genes": 1}
        for key, parent in pairs
    ]
    tips = targets_of(inline_svg(gene_tree_figure(rows, Run(None, 1), max_leaves=20)))
    named, folded = ([t for t in tips if t.get("event") == kind] for kind in (None, "folded"))
    assert len(named) + len(folded) <= 20
    assert len(named) + sum(1 + int(t["title"].split()[2].replace(",", "")) for t in folded) == 3000
    lines = targets_of(inline_svg(species_tree_figure(rows, None, max_leaves=20)))
    counts = [line["title"].split("duplications ")[1].split(", l")[0].replace(",", "") for line in lines]
    assert len(lines) < 40 and sum(map(int, counts)) == len(rows)


def pair(a, b, calls=0, conflicts=0, uncompared=False):
    return {"species_a": a, "species_b": b, "calls": calls, "conflicts": conflicts, "uncompared": uncompared}


def test_the_heat_map_gives_conflicts_relative_to_calls_and_marks_uncompared_pairs():
    rows = [pair("a", "b", 4000, 10), pair("a", "c", 200, 7), pair("b", "c", uncompared=True)]
    svg = inline_svg(heat_map_figure(rows))
    texts = Counter(texts_of(svg))
    assert texts["2.5"] == texts["200"] == 2 and texts["35"] == 3 and texts["never compared: no evidence"]
    assert "c and b: never compared" in [target["title"] for target in targets_of(svg)]
    assert "Conflicts" not in inline_svg(heat_map_figure([pair("a", "b", 4000)]))


def test_the_heat_map_of_many_species_keeps_those_in_conflict():
    rows = [pair(f"s{a}", f"s{b}", 100, int(b == 89)) for a in range(90) for b in range(a + 1, 90)]
    figure = heat_map_figure(rows)
    species = {target["species-a"] for target in targets_of(inline_svg(figure))}
    assert "s89" in species and len(species) == MOST_SPECIES and "Of 90 species" in figure.omissions


def test_hostile_names_stay_text():
    root, *names = HOSTILE
    counts = {"new_families": 1, "duplications": 1, "losses": 1, "genes": 1}
    branches = [{"branch": name, "parent": None if name == root else root, **counts} for name in HOSTILE]
    genes = [{"vertex": None, "parent": 0, "event": "gene", "ancestor": name, "gene": name} for name in names]
    after = run_map([(root, name) for name in names], {name: name for name in HOSTILE})
    for figure in (
        gene_tree_figure(
            [{"vertex": 0, "parent": None, "event": "speciation", "ancestor": root}, *genes], Run(root, 1)
        ),
        species_tree_figure(branches, root),
        heat_map_figure([pair(root, name, 1, 1) for name in names], root),
        repair_figure(after, [edit(HOSTILE[-2:], "non-ortholog", None)], Run(root, 1)),
    ):
        svg = inline_svg(figure)
        assert set(HOSTILE_SHOWN[1:]) <= set(texts_of(svg)) and "<script" not in svg and "\x1b" not in svg

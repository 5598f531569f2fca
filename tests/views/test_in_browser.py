"""Pictures in a real Chromium."""

import json
import random
from itertools import combinations

import networkx as nx
import pytest

import pvrgraph
from pvrgraph.examples import five_point_map
from tests.references import random_map
from tests.views.samples import HOSTILE, HOSTILE_SHOWN, graph_map, hostile_map, many_labels, small_run, threshold_map

ALL_VIEWS = ["matrix", "tree", "graph", "witness", "calls"]
RINGS = "circles => circles.map(c => [c.cx.baseVal.value, c.cy.baseVal.value, c.r.baseVal.value]).sort()"
BOXES = """() => [document.querySelector("svg"), ...document.querySelectorAll("text")].map(element => {
    const box = element.getBoundingClientRect();
    return [box.left, box.top, box.right, box.bottom, element.textContent.slice(0, 50)];
})"""


@pytest.fixture
def show(page, tmp_path):
    def show(subject, suffix="html", **choices):
        pvrgraph.draw(subject, path := tmp_path / f"picture.{suffix}", **choices)
        page.goto(path.as_uri())

    yield show
    assert not page.blocked and not page.errors


def click(page, *names):
    for name in names:
        page.locator(f".leaf[aria-label={json.dumps(str(name))}]").last.click()


def sentence(x, y, label):
    return f"The median of the root, {x} and {y} has the label {label}."


@pytest.mark.parametrize(
    "graph",
    [
        lambda: pvrgraph.pvr_graph(five_point_map()),
        lambda: pvrgraph.hypercube(five_point_map()),
        lambda: pvrgraph.pvr_graph(random_map(2, 14, 4, widest=7), compact=True),
        lambda: pvrgraph.pvr_graph(graph_map(nx.karate_club_graph())),
    ],
)
def test_clicking_two_leaves_highlights_their_median(page, show, graph):
    """The graph is drawn alone, so the script has no matrix to read a label from."""
    graph, seen = graph(), {}
    show(graph, views="graph")
    for x, y in random.Random(0).sample(list(combinations(graph.map.elements, 2)), 3):
        click(page, x, y)
        assert page.inner_text("#status") == sentence(x, y, graph.map.label(x, y))
        assert page.locator(".pair polyline").count() == 2 * sum(len(p) - 1 for p in graph.median_paths(x, y))
        seen[x, y] = page.eval_on_selector_all(".pair circle", RINGS)
    for pair, rings in seen.items():
        show(graph, "svg", views="graph", pair=pair)
        assert page.eval_on_selector_all(".pair circle", RINGS) == rings


def test_a_given_pair_the_keyboard_and_the_matrix(page, show):
    show(five_point_map(), pair=("c", "e"))
    assert page.inner_text("#status") == sentence("c", "e", "purple")
    assert page.locator(".median").count() == 2
    page.keyboard.press("Escape")
    assert page.locator(".pair *").count() == 0
    for name in "ba":
        page.get_by_role("button", name=name, exact=True).first.press("Enter")
    assert page.inner_text("#status") == sentence("b", "a", "blue")
    side = page.locator(".cells").bounding_box()["width"]
    page.locator(".cells").click(position={"x": 0.9 * side, "y": 0.3 * side})
    assert page.inner_text("#status") == sentence("b", "d", "red")


def test_genes_are_chosen_in_the_graph_of_calls_and_an_uncompared_pair_is_said_to_be(page, show):
    show(small_run().replace(uncompared=[("fly", "worm")]), family=1, views="calls")
    click(page, "a", "b")
    assert page.inner_text("#status") == sentence("a", "b", "ortholog")
    click(page, "a", "c")
    assert page.inner_text("#status") == sentence("a", "c", "non-ortholog, but their species were never compared")


def test_a_repair_has_tooltips_and_no_medians(page, show):
    show(pvrgraph.repair(small_run()))
    assert "b (man)" in page.locator("[data-gene] title").all_text_contents() and not page.locator("#clear").count()


def test_the_tree_alone_does_not_make_up_a_label_inside_a_prime(page, show):
    show(five_point_map(), views="tree", pair=("a", "b"))
    assert "meet in a prime" in page.inner_text("#status")


def test_hostile_names_stay_text(page, show):
    show(hostile_map(), views=ALL_VIEWS)
    assert page.title() == HOSTILE[0] and page.locator("script").count() == 2
    assert set(HOSTILE_SHOWN) <= set(page.locator("text").all_text_contents())
    click(page, HOSTILE_SHOWN[0], HOSTILE_SHOWN[1])
    assert page.inner_text("#status") == sentence(HOSTILE[0], HOSTILE[1], HOSTILE[0])
    assert f"{HOSTILE[0]} ({HOSTILE_SHOWN[-1]})" in page.locator(".leaf title").all_text_contents()


@pytest.mark.parametrize(
    ("m", "choices"),
    [
        (five_point_map(), {"pair": "ae"}),
        (hostile_map("W" * 300), {"pair": HOSTILE[:2]}),
        (graph_map(nx.les_miserables_graph()), {"max_leaves": 40, "pair": ("Myriel", "Javert")}),
        (graph_map(nx.karate_club_graph()), {"pair": (22, 30)}),
        (graph_map(nx.path_graph(["WW", "MM", "mm", "OO"])), {"around": ["WW", "MM"]}),
        (threshold_map(300), {"pair": (3, 150)}),
        (many_labels(15, 200), {}),
        (small_run(), {"family": 1}),
        (many_labels(9, 30, "-{}".format), {}),
    ],
)
def test_no_text_overlaps_or_is_cut_off(page, show, m, choices):
    show(m, "svg", views=ALL_VIEWS, **choices)
    (left, top, right, bottom, _), *texts = page.evaluate(BOXES)
    assert len(texts) > 20
    assert not [box for box in texts if box[0] < left or box[1] < top or box[2] > right or box[3] > bottom]
    pairs = combinations(texts, 2)
    assert not [(a, b) for a, b in pairs if all(min(a[n + 2], b[n + 2]) > max(a[n], b[n]) for n in (0, 1))]

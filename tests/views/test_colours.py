from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from matplotlib.colors import to_rgb

import pvrgraph
from pvrgraph.examples import five_point_map
from pvrgraph.views.figures.map_figure import compose
from pvrgraph.views.layout.selection import select
from pvrgraph.views.panels.colours import ABSENT, OTHER
from tests.views.samples import graph_map, many_labels, texts_of

# Machado, Oliveira and Fernandes (2009), at full severity, on linear RGB.
VISIONS = {
    "typical": np.eye(3),
    "protanopia": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deuteranopia": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "tritanopia": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}


def colours_of(m, **choices):
    style = compose(select(m, **choices)).style
    return {m.label_table[code]: colour for code, colour in style.palette.colours.items()}


def cielab(colour, vision):
    rgb = np.array(to_rgb(colour))
    seen = np.clip(vision @ np.where(rgb > 0.04045, ((rgb + 0.055) / 1.055) ** 2.4, rgb / 12.92), 0, 1)
    xyz = np.array([[0.434, 0.376, 0.190], [0.213, 0.715, 0.072], [0.018, 0.109, 0.873]]) @ seen
    x, y, z = np.where(xyz > 0.008856, np.cbrt(xyz), 7.787 * xyz + 16 / 116)
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


@pytest.mark.parametrize("vision", VISIONS)
@pytest.mark.parametrize("m", [five_point_map(), many_labels(12, 9)])
def test_colours_stay_apart_for_the_colour_blind(m, vision):
    seen = [cielab(colour, VISIONS[vision]) for colour in [*colours_of(m).values(), ABSENT]]
    assert min(np.linalg.norm(a - b) for a, b in combinations(seen, 2)) > 15


def test_a_label_that_names_a_colour_has_it():
    rows = [("a", "b", "Red"), ("a", "c", "green"), ("a", "d", "blue"), ("b", "c", "teal"), ("b", "d", "red")]
    colours = colours_of(pvrgraph.SymmetricMap.from_pairs([*rows, ("c", "d", "ortholog")]))
    assert [np.argmax(to_rgb(colours[name])) for name in ("Red", "green", "blue")] == [0, 1, 2]
    assert colours["teal"] == "#008080"
    assert len(set(colours.values())) == 6


def test_no_relation_is_pale():
    assert colours_of(graph_map(nx.path_graph(4)))["non-edge"] == ABSENT
    assert colours_of(pvrgraph.SymmetricMap.from_pairs([(1, 2, "x"), (2, 3, "y")], default="none"))["none"] == ABSENT


def test_a_label_has_one_colour_in_all_views_and_all_parts_of_its_map():
    m = pvrgraph.SymmetricMap.from_pairs((x, y, f"not {label}") for x, y, label in five_point_map().pairs())
    whole = colours_of(m)
    assert colours_of(m, around=["d"]).items() < whole.items()
    for view in ("matrix", "graph"):
        assert all(colour.encode() in pvrgraph.draw(m, views=view).render("svg") for colour in whole.values())
        assert colours_of(m, views=[view]) == whole


def test_of_200_labels_the_commonest_and_those_pointed_out_get_colours():
    m = many_labels(50, 200)
    counts, colours = m.label_counts(), colours_of(m)
    own = [label for label, colour in colours.items() if colour != OTHER]
    assert sorted(counts[label] for label in own) == sorted(counts.values())[-9:]
    rare = next((x, y) for x, y, label in m.pairs() if label not in own)
    assert colours_of(m, pair=rare)[m.label(*rare)] != OTHER
    texts = texts_of(pvrgraph.draw(m, views="matrix").render("svg"))
    assert {*own, f"{len(counts) - 9} other labels"} <= set(texts)


def test_ranges_are_listed_in_their_order():
    ranges = ["<-1", "[-1, 2)", "[2, 10)", ">=10"]
    m = many_labels(8, 4, ranges.__getitem__)
    assert [text for text in texts_of(pvrgraph.draw(m).render("svg")) if text in ranges] == ranges


def test_numbers_get_a_scale_from_dark_to_light():
    m = many_labels(20, 40, lambda number: str(number - 10))
    colours = colours_of(m)
    lightness = [cielab(colours[label], np.eye(3))[0] for label in sorted(colours, key=int)]
    assert lightness == sorted(set(lightness))
    assert f"({len(colours)} values, by rank)" in texts_of(pvrgraph.draw(m).render("svg"))

"""Maps that are hard to draw, and a way to read a picture."""

from xml.etree import ElementTree

import networkx as nx
import numpy as np

from pvrgraph import SymmetricMap
from pvrgraph.views.layout.scene import Box

HOSTILE = ["</script><script>alert(1)</script>", "=1+1", '"it\'s"', "`x`", "$x^2$", "&amp;<!--", "\x1b[2Jb"]
HOSTILE_SHOWN = [*HOSTILE[:-1], "\\x1b[2Jb"]


def hostile_map(name=HOSTILE[0]):
    """A prime whose elements, labels and species all have hostile names."""
    rows = [(HOSTILE[i], HOSTILE[i + 1], HOSTILE[i]) for i in range(len(HOSTILE) - 1)]
    m = SymmetricMap.from_pairs(rows, default=HOSTILE[-1], name=name)
    return m.replace(species=dict(zip(HOSTILE, reversed(HOSTILE), strict=True)))


def graph_map(graph, name=None):
    return SymmetricMap.from_networkx(graph, name=name)


def threshold_map(size):
    numbers = np.arange(size, dtype=np.int16)
    return SymmetricMap.from_matrix(np.maximum.outer(numbers, numbers) % 2)


def many_labels(size, labels, spell="label {}".format):
    rng = np.random.default_rng(0)
    pairs = nx.complete_graph(size).edges
    return SymmetricMap.from_pairs((x, y, spell(rng.integers(labels))) for x, y in pairs)


def texts_of(svg):
    return [text.text for text in ElementTree.fromstring(svg).iterfind(".//{*}text")]


def words_of(svg):
    """Return all text, with lines that were wrapped joined again."""
    return " ".join(texts_of(svg))


def targets_of(svg):
    """Return the data attributes and the tooltip of each area that a script can find."""
    areas = (area for area in ElementTree.fromstring(svg).iterfind(".//{*}rect") if area.get("pointer-events"))
    return [
        {"title": area.findtext("{*}title")}
        | {name.removeprefix("data-"): value for name, value in area.items() if name.startswith("data-")}
        for area in areas
    ]


def boxes_of(scene, role):
    inner = [box for item in scene.items if isinstance(item, Box) for box in boxes_of(item, role)]
    return [scene, *inner] if scene.role == role else inner


def run_map(calls, species, name="run"):
    m = SymmetricMap.from_pairs([(x, y, "ortholog") for x, y in calls], default="non-ortholog", name=name)
    return m.replace(species=species)


def small_run():
    """Family 1 is the conflict a, b, c, d, with e an ortholog of all four. Family 2 is x and y."""
    species = {"a": "fly", "b": "man", "c": "worm", "d": "man", "e": "yeast", "x": "man", "y": "yeast"}
    m = run_map(["ab", "bc", "cd", "ae", "be", "ce", "de", "xy"], species)
    return m.replace(scores={("a", "b"): 90, ("b", "c"): 61, ("c", "d"): 75})

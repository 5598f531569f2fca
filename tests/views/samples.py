"""Maps that are hard to draw, and a way to read a picture."""

from xml.etree import ElementTree

import networkx as nx
import numpy as np

from pvrgraph import SymmetricMap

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

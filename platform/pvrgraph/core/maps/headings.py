"""The words that head the columns of a list of pairs, in a file, a data frame or a row that is a dict."""

from __future__ import annotations

import re
from collections.abc import Sequence

_ELEMENT_NOUNS = (
    "node|vertex|element|gene|protein|actor|item|id|name|taxon|species|seq|sequence|ortholog|orthologue|person|"
    "member|object|sample|entity|partner|interactor|character|user|col|column|var|v"
)
ELEMENT_HEADING = re.compile(
    rf"(?:{_ELEMENT_NOUNS})(?:id|name)?[12abijxy]?|[xyuvij]|"
    rf"(?:source|target|from|to|src|dst|head|tail|left|right|first|second|query|subject|hit|ego|alter|start|end)"
    rf"(?:{_ELEMENT_NOUNS})?(?:id)?"
)
LABEL_HEADINGS = (  # in order of preference
    *("label", "relation", "relationship", "colour", "color", "sign", "event", "class", "category", "kind"),
    *("interaction", "weight", "value", "distance", "dist", "score", "type"),
)


def folded(heading: object) -> str:
    """Return a heading without its letter case, blanks and punctuation."""
    return re.sub(r"[\W_]+", "", str(heading).casefold())


def places_by_heading(headings: Sequence[object]) -> tuple[int, int, int] | None:
    """Return the places of x, y and the label among three headings, or None if the headings do not tell.

    >>> places_by_heading(["Weight", "p", "q"]), places_by_heading(["gene_1", "call", "gene_2"])
    ((1, 2, 0), (0, 2, 1))
    """
    names = [folded(heading) for heading in headings]
    labels = [place for place, name in enumerate(names) if name in LABEL_HEADINGS]
    no_elements = [place for place, name in enumerate(names) if not ELEMENT_HEADING.fullmatch(name)]
    unpaired = [place for place in range(3) if _are_twins(names[place - 1], names[place - 2])]
    for label in (labels, no_elements, unpaired):
        if len(label) == 1:
            x, y = (place for place in range(3) if place not in label)
            return x, y, label[0]
    return None


def _are_twins(a: str, b: str) -> bool:
    """Return whether two headings are like `drug1` and `drug2`."""
    return a[:-1] == b[:-1] and {a[-1:], b[-1:]} in ({"1", "2"}, {"0", "1"}, {"a", "b"})

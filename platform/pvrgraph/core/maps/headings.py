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
CATEGORY_HEADINGS = (
    *("label", "relation", "relationship", "colour", "color", "sign", "event", "class", "category", "kind"),
    "interaction",
)
LABEL_HEADINGS = (*CATEGORY_HEADINGS, "weight", "value", "distance", "dist", "kinship", "score", "type")  # best first

_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[^\W\d_A-Z]+|\d+")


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
    unpaired = [place for place in range(3) if are_twins(str(headings[place - 1]), str(headings[place - 2]))]
    for label in (labels, no_elements, unpaired):
        if len(label) == 1:
            x, y = (place for place in range(3) if place not in label)
            return x, y, label[0]
    return None


def words_of(text: str) -> list[str]:
    """Cut at anything but letters, at digits, and where a capital follows a small letter.

    >>> words_of("Gene1SpeciesTaxonID")
    ['gene', '1', 'species', 'taxon', 'id']
    """
    return [word.casefold() for word in _WORD.findall(text)]


def are_twins(first: str, second: str) -> bool:
    """Tell whether two headings differ only as drug1 and drug2, or A and B, do."""
    a, b = words_of(first), words_of(second)
    if len(a) == len(b) == 1 and len(a[0]) > 1 and a[0][:-1] == b[0][:-1]:
        return {a[0][-1], b[0][-1]} == {"a", "b"}
    differing = [{one, other} for one, other in zip(a, b, strict=False) if one != other]
    return len(a) == len(b) and differing in ([set(pair)] for pair in ("12", "01", "ab", "xy", "ij"))

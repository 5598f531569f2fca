"""The labels of orthology, and which label of a map says that two genes are orthologs."""

from __future__ import annotations

from .input_encoding import EDGE
from .names import text_of
from .symmetric_map import SymmetricMap

ORTHOLOG, NON_ORTHOLOG, PARALOG = "ortholog", "non-ortholog", "paralog"

_MEANS_ORTHOLOG = (ORTHOLOG, "orthologue", "orthologs", "orthologous", "speciation", EDGE)


def ortholog_code(m: SymmetricMap) -> int:
    """Return the code of the label that means "ortholog", or -1 if none does.

    That is a word for it, or "edge", or in a map of zeros and ones the one.
    """
    texts = [text_of(label).casefold() for label in m.label_table]
    is_binary = any(set(texts) <= pair for pair in ({"0", "1"}, {"0.0", "1.0"}, {"false", "true"}))
    words = ("1", "1.0", "true") if is_binary else _MEANS_ORTHOLOG
    return next((texts.index(word) for word in words if word in texts), -1)

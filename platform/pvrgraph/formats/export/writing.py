"""Choose what to write and how from a file's name, and write it whole or not at all."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Any

from ...core.errors import InputError
from ...core.maps.symmetric_map import SymmetricMap
from ...core.mdt.tree import DecompositionTree
from ...core.median.pvr_graph import PvrGraph
from ..text.files import COMPRESSIONS, atomic_output, unpacked_name
from .graph_files import dot_lines, graph_json_lines, graphml_lines
from .map_tables import matrix_lines, pair_lines
from .tree_files import newick_lines, tree_json_lines

WRITERS: dict[tuple[str, str], Callable[[Any], Iterable[str]]] = {  # (what, form); the first of a form is its default
    ("pairs", "csv"): partial(pair_lines, separator=","),
    ("pairs", "tsv"): partial(pair_lines, separator="\t"),
    ("matrix", "csv"): partial(matrix_lines, separator=","),
    ("matrix", "tsv"): partial(matrix_lines, separator="\t"),
    ("tree", "nhx"): partial(newick_lines, tags=True),
    ("tree", "newick"): partial(newick_lines, tags=False),
    ("tree", "json"): tree_json_lines,
    ("graph", "graphml"): graphml_lines,
    ("graph", "dot"): dot_lines,
    ("graph", "json"): graph_json_lines,
}
_SUFFIX_FORMS = {
    "txt": "tsv",
    "tab": "tsv",
    "nwk": "newick",
    "nw": "newick",
    "tre": "newick",
    "tree": "newick",
    "gv": "dot",
}


def choose(path: str | os.PathLike[str], what: str | None, to: str | None) -> tuple[str, str]:
    """Return what to write and in which form, filling in from the suffix whatever is not given."""
    name = unpacked_name(Path(path))
    form = (to or name.suffix).lower().lstrip(".")
    form = _SUFFIX_FORMS.get(form, form)
    if what is None and form in ("csv", "tsv") and name.stem.lower().endswith(".matrix"):
        what = "matrix"
    fitting = [key for key in WRITERS if what in (None, key[0])]
    for key in fitting:
        if key[1] == form or (what and not form):
            return key
    forms = ", ".join(dict.fromkeys(form for _, form in fitting))
    if not forms:
        raise InputError(f"pairs, matrix, tree or graph can be exported, not {what!r}")
    raise InputError(
        f"to write {f'the {what}' if what else 'it'}, the suffix or --to must be one of {forms}", str(path)
    )


def export(
    result: SymmetricMap | DecompositionTree | PvrGraph,
    path: str | os.PathLike[str],
    what: str | None = None,
    to: str | None = None,
) -> None:
    """Write a map, its tree or its pvr graph to `path`; "-" is standard output.

    `what` is "pairs", "matrix", "tree" or "graph", and `to` is "csv", "tsv", "nhx", "newick", "json", "graphml" or
    "dot". Both follow from the suffix if not given. A further suffix .gz, .bz2 or .xz packs the file.
    """
    if what is None and isinstance(result, PvrGraph) and choose(path, None, to)[1] == "json":
        what = "graph"
    what, form = choose(path, what, to)
    pieces = WRITERS[what, form](_converted(result, what))
    with ExitStack() as stack:
        file = sys.stdout.buffer if str(path) == "-" else stack.enter_context(atomic_output(path))
        if compression := COMPRESSIONS.get(Path(path).suffix.lower()):
            file = stack.enter_context(compression.open(file, "wb"))
        text = io.TextIOWrapper(file, "utf-8", newline="")
        stack.callback(text.detach)
        try:
            text.writelines(pieces)
        except UnicodeEncodeError as error:
            raise InputError(f"{error.object[:60]!r} is not valid text", str(path)) from None


def _converted(result: SymmetricMap | DecompositionTree | PvrGraph, what: str) -> object:
    m = result if isinstance(result, SymmetricMap) else result.map
    if what in ("pairs", "matrix"):
        return m
    from ...core.mdt.decomposition import decompose
    from ...core.median.constructions import pvr_graph

    if what == "tree":
        return result if isinstance(result, DecompositionTree) else decompose(m)
    return result if isinstance(result, PvrGraph) else pvr_graph(result)

"""What the rows of a pair list mean: orthologs, edges or labelled pairs, and what the pairs are that it leaves out."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np

from ....core.maps.calls import NON_ORTHOLOG, ORTHOLOG, PARALOG
from ....core.maps.headings import CATEGORY_HEADINGS, folded
from ....core.maps.input_encoding import EDGE, NON_EDGE
from ....core.messages import Message, Option
from ...assembly.label_spelling import NO_VALUE, is_number, is_value
from ...text.columnar import CutColumns
from ...text.source import Source, quoted
from ...text.table import Table
from .column_roles import Columns
from .column_species import species_of_columns
from .vocabulary import GENE_ID, GROUP_ID, PLACEHOLDERS, RELATION_WORD, ROW_NUMBER, SCORE_HEADING, Heading, call_of

NO_TIE = "no tie"

_SIGNS = re.compile(r"[+-]|[+\u2212-]?1([.,]0*)?")
_OF_ORTHOLOGY = re.compile(r"ortholog|homolog|(?<![a-z])(rbh|bbh|rbbh)(?![a-z])|reciprocal")
_TAXON_AND_GENE = re.compile(r"[A-Za-z]\w+\|[^|]+$")  # as OrthoMCL and its kin name a gene


class Meaning(NamedTuple):
    kind: str  # "orthologs", "edges" or "pairs"
    default: str | None
    label: int | None = None  # the column
    calls: dict[str, str] | None = None  # the label for each of its words, if those are a tool's own
    score: int | None = None

    @property
    def listed(self) -> str:
        """The label of a row, if no column gives one."""
        return ORTHOLOG if self.kind == "orthologs" else EDGE


def score_column(table: Table, columns: Columns) -> int | None:
    """Return the column that would be the score if the rows are orthologs."""
    for place in columns.others if columns.header else columns.others[:1]:
        values = set(table.column(place)) - PLACEHOLDERS - {""}
        if values and all(map(is_number, values)):
            if columns.header and SCORE_HEADING.fullmatch(folded(columns.heading(place))):
                return place
            if not columns.header and not any("e-" in value.lower() for value in values):  # low e-values are better
                return place
    return None


def find_meaning(table: Table, columns: Columns, kind: str | None, labels: list[str], may_be_graph: bool) -> Meaning:
    """`kind` is what the user or the file's name said, and `labels` are the distinct cells of the label column.

    A list `may_be_graph` if it leaves pairs out, and its two columns hold elements of one kind.
    """
    options, place = table.source.options, columns.label
    if place is None:
        return _unlabelled(table, columns, kind)
    if options.label is None:
        if calls := _calls(labels, kind == "orthologs"):
            if set(calls.values()) == {ORTHOLOG}:
                return _unlabelled(table, columns, "orthologs", place)
            return Meaning("orthologs", NON_ORTHOLOG, place, calls, score_column(table, columns))
        if kind == "orthologs":
            return _unlabelled(table, columns, kind, place)
    default = _stated_default(table, columns, place, labels, kind)
    is_open = default is None and may_be_graph and options.default_label in (None, NON_ORTHOLOG)
    if is_open and options.label is None and (meaning := _of_partial_list(table, columns, place, labels)):
        return meaning
    return _labelled(table, kind or "pairs", default, place)


def _labelled(table: Table, kind: str, default: str | None, place: int) -> Meaning:
    if default and table.source.options.default_label is None:
        table.source.notes.remark(
            f"Pairs that are not listed have the label {default!r}; ", Option("default_label"), " names another."
        )
    return Meaning(kind, default, place)


def _unlabelled(table: Table, columns: Columns, kind: str | None, passed_over: int | None = None) -> Meaning:
    notes = table.source.notes
    if kind is None and (_speaks_of_orthology(table, columns) or _speaks_of_genes(table, columns)):
        notes.remark("The rows were read as pairs of orthologs; ", Option("format", "edges"), " reads them as edges.")
        kind = "orthologs"
    if passed_over is not None:
        each = "two orthologs" if kind == "orthologs" else "an edge"
        notes.remark(f"Each row was read as {each}; ", Option("label", passed_over + 1), " takes that column instead.")
    if kind == "orthologs":
        return Meaning(kind, NON_ORTHOLOG, score=score_column(table, columns))
    return Meaning("edges", NON_EDGE)


def _calls(labels: list[str], is_wanted: bool) -> dict[str, str] | None:
    """Return the label for each word, if all are calls and some are subtypes, such as one2many."""
    calls = {word: call_of(word) for word in labels[:100] if word and word not in PLACEHOLDERS}
    if is_wanted and PARALOG in calls.values():
        return {word: call_of(word) or word for word in labels}
    if not calls or len(labels) > 100 or None in calls.values():
        return None
    has_subtypes = not all(re.fullmatch(r"(?i)(ortho|para)log[a-z]*", word) for word in calls)
    is_one_each = len(set(calls.values())) == len(calls) == 2
    return {word: call or word for word, call in calls.items()} if has_subtypes and not is_one_each else None


def _stated_default(table: Table, columns: Columns, place: int, labels: list[str], kind: str | None) -> str | None:
    """A list of signs or weights is a graph, which leaves pairs out."""
    heading = folded(columns.heading(place))
    signed = any("signed" in " ".join(cells) for _, cells in table.comments) or heading == "sign"
    if all(map(_SIGNS.fullmatch, table.column(place))) and (
        signed or not table.is_whole or any(label.startswith(("-", "\u2212")) for label in labels)
    ):
        return NO_TIE
    return NON_EDGE if heading == "weight" or kind == "edges" else NON_ORTHOLOG if kind else None


def _of_partial_list(table: Table, columns: Columns, place: int, labels: list[str]) -> Meaning | None:
    """A list that leaves pairs out is a graph if its third column is the same throughout, a group, or a strength."""
    options, heading = table.source.options, columns.heading(place)
    values = [label for label in labels if label and label not in PLACEHOLDERS]
    numbers_rows = place == 0 and len(values) >= len(table.sample) and all(map(ROW_NUMBER.fullmatch, values))
    if not values or numbers_rows:
        return _unlabelled(table, columns, None)
    if all(map(is_number, values)) and not Heading.of(heading).is_group:
        if folded(heading) in (*CATEGORY_HEADINGS, "distance", "dist"):
            return None
        is_score = options.bins is None and (not heading or SCORE_HEADING.fullmatch(folded(heading)))
        is_run = options.default_label or _speaks_of_orthology(table, columns)
        if options.bins is None and (is_run or (is_score and _has_gene_ids(table, columns))):
            return _unlabelled(table, columns, "orthologs", place)
        if len(values) < len(labels):  # an edge with no strength is an edge still
            return _unlabelled(table, columns, "edges", place)
        return _labelled(table, "edges", NON_EDGE, place)
    if len(labels) == 1 and call_of(labels[0]) == ORTHOLOG:
        return _unlabelled(table, columns, "orthologs")
    if Heading.of(heading).is_group or all(map(GROUP_ID.fullmatch, values)):
        return _unlabelled(table, columns, None, place)
    is_constant = len(labels) == 1 and not options.default_label and not call_of(labels[0])
    is_label = folded(heading) in CATEGORY_HEADINGS and not RELATION_WORD.fullmatch(labels[0])
    if is_constant and not is_label and not re.match(r"(?i)no[nt]?\b|false", labels[0]):
        return _unlabelled(table, columns, None, place)
    return None


def labels_of_rows(source: Source, cut: CutColumns, meaning: Meaning) -> tuple[np.ndarray, list[str]]:
    """Return each row's place among the labels, and those."""
    if meaning.label is None:
        return np.zeros(len(cut), np.int32), [meaning.listed]
    used = cut.used(meaning.label)
    place_of = np.zeros(len(cut.texts), np.int32)
    place_of[used] = np.arange(len(used))
    codes, labels = place_of[cut.cells[meaning.label]], [cut.texts[code] for code in used]
    if meaning.calls:
        labels = [meaning.calls.get(word, word) for word in labels]
    gaps = [place for place, label in enumerate(labels) if label in NO_VALUE]
    is_numeric = gaps and len(labels) - len(gaps) > 1 and all(map(_is_quantity, labels))
    if is_numeric or (gaps and meaning.calls):
        default = source.options.default_label or (meaning.default if meaning.calls else None)
        if default is None:
            row = np.argmax(np.isin(codes, gaps))
            cause = f"{quoted(labels[codes[row]])} is no value; "
            raise source.error(
                Message(cause, Option("default_label"), " gives such pairs a label"), int(cut.lines[row])
            )
        labels = [str(default) if label in NO_VALUE else label for label in labels]
    return codes, labels


def _is_quantity(label: str) -> bool:
    """007 is a code, among which NA may be one too."""
    return is_value(label) and not (label[:1] == "0" and label[1:2].isdigit())


def _speaks_of_orthology(table: Table, columns: Columns) -> bool:
    words = " ".join([table.source.name, *map(columns.heading, (columns.x, columns.y, *columns.others[:1]))]).lower()
    is_named = "ortholog" in " ".join(columns.header or ()).lower() or _OF_ORTHOLOGY.search(words)
    return bool(is_named or columns.species or species_of_columns(columns))


def _speaks_of_genes(table: Table, columns: Columns) -> bool:
    headings = f"{columns.heading(columns.x)} {columns.heading(columns.y)}"
    return ("gene" in headings.lower() and "interactor" not in headings.lower()) or _has_gene_ids(
        table, columns, GENE_ID
    )


def _has_gene_ids(table: Table, columns: Columns, pattern: re.Pattern[str] | None = None) -> bool:
    ids = table.column(columns.x)
    patterns = [pattern] if pattern else [GENE_ID, _TAXON_AND_GENE]
    return any(sum(map(bool, map(some.match, ids))) > len(ids) / 2 for some in patterns)

"""Pair lists: `x, y, label`, or two columns of edges or orthologs. A table is one only if every row fits that."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ....core.errors import PvrError
from ....core.maps.calls import NON_ORTHOLOG
from ....core.maps.input_encoding import UnlabelledPairError
from ....core.maps.scores import Scores
from ....core.maps.symmetric_map import Origin, SymmetricMap
from ....core.messages import Message, Option, Part
from ...assembly.genes import named, numbered_genes
from ...assembly.listing import Listing
from ...text.columnar import EMPTY
from ...text.source import quoted
from ...text.table import COMMENTS_SKIPPED, Table
from .column_checks import check_columns
from .column_roles import Columns, find_columns
from .column_species import Sides, sides_by_headings, sides_in_columns, with_uncompared
from .declared import Declared, without_counts
from .doubts import NotPairsError, Way
from .element_names import (
    accents_united,
    check_names,
    codes_in,
    lookalikes,
    placeholders_among,
    whole_numbers_united,
    without_quotes,
)
from .header_row import take_header
from .meaning import Meaning, find_meaning, labels_of_rows, score_column
from .row_widths import check_widths
from .vocabulary import PLACEHOLDERS, RELATION_WORD, call_of

EDGE_LIST_SUFFIXES = (".edges", ".edgelist", ".el", ".ncol")


def read_pairs(table: Table, kind: str | None = None) -> SymmetricMap:
    """Read a pair list. `kind` is "edges" or "orthologs" if the user said so."""
    try:
        return _PairList(table, kind).to_map()
    except NotPairsError as doubt:
        advice = _advice(table, kind, doubt.ways) or [doubt.otherwise]
        raise table.source.error(Message(doubt.cause, *advice), doubt.line) from None


def _advice(table: Table, kind: str | None, ways: Sequence[Way]) -> list[Part]:
    """Return the sentences for those ways by which the first rows give a map."""

    def works(option: Option) -> bool:
        try:
            return len(read_pairs(table.trial(**{option.name: option.value}), kind)) > 1
        except PvrError:
            return False

    good = [way for way in ways if not table.is_trial and (not way.is_tried or works(way.option))]
    return [part for way in good for part in (f". {way.lead} ", way.option)]


class _PairList:
    """The columns of all rows, from which those that hold no pair are taken out step by step."""

    def __init__(self, table: Table, kind: str | None) -> None:
        self.table, self.source, self.notes = table, table.source, table.source.notes
        self.declared = Declared.in_comments(table)
        self.kind = kind
        self.alike: list[tuple[str, str]] = []
        self.columns = columns = find_columns(table, take_header(table))
        self.third = columns.label if columns.label is not None else next(iter(columns.others), None)
        places = (columns.x, columns.y, self.third, *(columns.species or ()))
        score = score_column(table, columns)
        self.cut = table.cut([at for at in places if at is not None], [] if score is None else [score])

    @property
    def ends(self) -> tuple[np.ndarray, np.ndarray]:
        return self.cut.cells[self.columns.x], self.cut.cells[self.columns.y]

    def to_map(self) -> SymmetricMap:
        table, columns, options = self.table, self.columns, self.source.options
        self._drop_headers()
        self._drop_caption()
        self._unite(accents_united(self.cut.texts, self.notes), list(self.cut.cells))
        if not len(self.cut):
            raise self.source.error("holds no pairs and no elements")
        is_complete, is_literal = self._is_complete(), options.format == "pairs"
        is_vouched_for = bool(options.column_names or self.declared.konect)
        if not is_vouched_for:
            check_widths(table, columns, self.cut)
        absent = [] if is_literal else self._check_names(is_complete)
        are_alike = is_vouched_for or is_literal or check_columns(table, columns, self.cut, self.third, is_complete)
        if (
            not (
                are_alike
                or columns.header
                or (is_complete and len(self.cut) > 1)
                or options.label
                or options.default_label
            )
            and columns.width > 5
        ):
            raise _unlike(columns)
        paired = self.cut.where(~np.logical_or(*np.isin(self.ends, absent))) if absent else self.cut
        labels = [] if columns.label is None else [self.cut.texts[code] for code in paired.used(columns.label)]
        is_graph = self.declared.konect or self.source.suffix in EDGE_LIST_SUFFIXES
        meaning = find_meaning(
            table, columns, self.kind or ("edges" if is_graph else None), labels, are_alike and not is_complete
        )
        self._note_columns(meaning)
        self._drop_rows_without_pair(meaning, absent)
        try:
            return self._assembled(meaning, absent).replace(origin=self._origin(meaning))
        except UnlabelledPairError as error:
            if not are_alike:
                raise _unlike(columns) from None
            typos = [f". Are {quoted(first)} and {quoted(second)} one element?" for first, second in self.alike]
            more = typos if len(typos) == 1 else _advice(table, self.kind, _ways_to_label(labels))
            raise UnlabelledPairError(Message(error.text, *more)) from None

    def _check_names(self, is_complete: bool) -> list[int]:
        """Refuse cells that are no names, give each name its plain spelling, and return the placeholders."""
        texts, places = self.cut.texts, [self.columns.x, self.columns.y]
        codes = [code for code in codes_in(self.cut, places) if code != EMPTY]
        check_names(self.cut, self.columns.x, self.columns.y, codes)
        absent = placeholders_among(texts, codes, is_complete and self.third is not None)
        codes = [code for code in codes if code not in absent]
        self._unite(without_quotes(texts, codes) or whole_numbers_united(texts, codes, self.notes), places)
        return absent

    def _drop_caption(self) -> None:
        """MEGA, for one, writes sentences below its pairs."""
        cut = self.cut
        end = len(cut)
        while end > 1 and cut.widths[end - 1] == 1 and cut.texts[cut.cells[self.columns.x][end - 1]].count(" ") > 2:
            end -= 1
        self._drop(np.arange(len(cut)) >= end, "Lines of prose below the pairs skipped")

    def _drop_headers(self) -> None:
        columns = self.columns
        if not columns.header:
            if self.source.options.header is None and not self.declared.konect and (columns.x, columns.y) == (0, 1):
                self.cut, self.declared = without_counts(self.table, self.cut, self.declared)
        elif all(columns.header[at] in self.cut.texts for at in (columns.x, columns.y)):
            places = [at for at in self.cut.cells if columns.header[at] in self.cut.texts]
            same = [self.cut.cells[at] == self.cut.texts.index(columns.header[at]) for at in places]
            if len(places) == len(self.cut.cells):
                self._drop(np.logical_and.reduce(same), "Repeated headers skipped")

    def _is_complete(self) -> bool:
        """Tell whether every pair of the names has a row."""
        x, y = self.ends
        is_used = np.zeros(len(self.cut.texts), bool)
        is_used[x] = is_used[y] = True
        size = int(np.count_nonzero(is_used[EMPTY + 1 :]))
        if len(x) < size * (size - 1) // 2:
            return False
        keep = (x != y) & (x != EMPTY) & (y != EMPTY)
        keys = np.minimum(x, y)[keep].astype(np.int64) * len(is_used) + np.maximum(x, y)[keep]
        return len(np.unique(keys)) == size * (size - 1) // 2

    def _note_columns(self, meaning: Meaning) -> None:
        columns = self.columns
        unused = [columns.shown(at) for at in columns.others if at not in (columns.label, meaning.score)]
        if unused and self.source.options.label is None:
            listed = ", ".join(unused[:8])
            self.notes.remark(f"Columns not used: {listed}. ", Option("label"), " picks the one that labels pairs.")

    def _drop(self, rows: np.ndarray, what: str) -> None:
        if rows.any():
            self.notes.count(what, int(rows.sum()), int(self.cut.lines[np.argmax(rows)]))
            self.cut = self.cut.where(~rows)

    def _drop_rows_without_pair(self, meaning: Meaning, absent: list[int]) -> None:
        """Drop the rows that lack an element. A row with a placeholder stays, for the sake of its other element."""
        x, y = self.ends
        lacks_element = (x == EMPTY) | (y == EMPTY)
        if meaning.label is not None:
            lacks_label = (self.cut.cells[meaning.label] == EMPTY) & ~np.isin(x, absent) & ~np.isin(y, absent)
            is_unpaired = lacks_element & lacks_label & (meaning.kind == "orthologs")
            if (faulty := (lacks_element | lacks_label) & ~is_unpaired).any():
                row = np.argmax(faulty)
                cells = [self.cut.texts[self.cut.cells[at][row]] for at in sorted(self.cut.cells)]
                lacking = "element" if lacks_element[row] else "label"
                raise self.source.error(
                    f"the row {quoted(', '.join(cells).strip(', '))} has no {lacking}; expected x, y and a label",
                    int(self.cut.lines[row]),
                )
        self._drop(lacks_element, "Rows without two elements skipped")

    def _unite(self, spellings: dict[int, str], places: list[int]) -> None:
        if spellings:
            texts = self.cut.texts
            code_of = {text: code for code, text in enumerate(texts)}
            new = np.arange(len(texts), dtype=np.int32)
            new[list(spellings)] = [code_of.setdefault(text, len(code_of)) for text in spellings.values()]
            texts[:] = code_of
            for place in places:
                self.cut.cells[place] = new[self.cut.cells[place]]

    def _assembled(self, meaning: Meaning, absent: list[int]) -> SymmetricMap:
        (x, y), cut = self.ends, self.cut
        lacks_x, lacks_y = np.isin(x, absent), np.isin(y, absent)
        is_pair = ~(lacks_x | lacks_y)
        if self.columns.species:
            sides = sides_in_columns(cut, self.columns.species)
        elif meaning.kind == "orthologs" and self.source.options.format != "pairs":
            sides = sides_by_headings(self.columns, cut.where(is_pair))
        else:
            sides = Sides(("left", "right"), 0, 1) if self.declared.konect == "bip" else Sides()
        first, second = (sides.x, x), (sides.y, y)
        if (
            not is_pair.all()
        ):  # the element beside a placeholder takes its place too, so that it is numbered and nothing else is
            self._note_placeholders(x, y, lacks_x, is_pair)
            keep = ~(lacks_x & lacks_y)
            first, second = (
                (np.where(lacks, other[0], one[0])[keep], np.where(lacks, other[1], one[1])[keep])
                for lacks, one, other in ((lacks_x, first, second), (lacks_y, second, first))
            )
            cut, is_pair = cut.where(keep), is_pair[keep]
        genes, u, v = numbered_genes(cut.texts, sides.names, first, second)
        cut, u, v = cut.where(is_pair), u[is_pair], v[is_pair]
        self._note_names([name for _, name in genes], meaning)
        if self.declared.konect == "bip" or self.declared.sizes:
            elements, places = self.declared.elements([side for side, _ in genes], [name for _, name in genes])
            u, v, species = places[u], places[v], dict[str, str]()
        else:
            elements, species = named(genes, self.notes)
        listing = Listing(self.source, meaning.default, self.declared.directed)
        listing.has_values = meaning.label is not None and not meaning.calls
        codes, labels = labels_of_rows(self.source, cut, meaning)
        listing.add_many((u, v, codes), labels, cut.lines)
        m = with_uncompared(listing.finish(elements, species), u, v)
        if meaning.score is None:
            return m
        return m.replace(
            scores=Scores.of_pairs(m.element_table, u[u != v], v[u != v], cut.numbers[meaning.score][u != v])
        )

    def _note_placeholders(self, x: np.ndarray, y: np.ndarray, lacks_x: np.ndarray, is_pair: np.ndarray) -> None:
        row = np.argmin(is_pair)
        word = quoted(self.cut.texts[x[row] if lacks_x[row] else y[row]])
        what = f"Rows in which a placeholder such as {word} was read as no partner"
        self.notes.count(what, int((~is_pair).sum()), int(self.cut.lines[row]))

    def _note_names(self, names: list[str], meaning: Meaning) -> None:
        known = set(names)
        for word in sorted(known & PLACEHOLDERS):
            self.notes.remark(f"{word!r} was read as the name of an element, not as a missing one.")
        if meaning.kind != "orthologs" and not self.columns.species:
            self.alike = lookalikes(names)
            for first, second in self.alike[:1]:
                self.notes.count(
                    f"Names kept apart that differ only as {quoted(first)} and {quoted(second)} do", len(self.alike)
                )
        for line, cells in self.table.comments:
            if len(cells) == self.columns.width > 1 and not self.declared.konect and cells[1] in known:
                self.notes.count(COMMENTS_SKIPPED, line=line)  # it may have been a pair

    def _origin(self, meaning: Meaning) -> Origin:
        columns, noun = self.columns, "gene" if meaning.kind == "orthologs" else "element"
        roles: list[tuple[str, int | None]] = [(noun, columns.x), (noun, columns.y)]
        roles += [("species", at) for at in columns.species or ()]
        roles += [("relation" if meaning.calls else "label", meaning.label), ("score", meaning.score)]
        return Origin(meaning.kind, tuple((role, columns.name(at)) for role, at in roles if at is not None))


def _unlike(columns: Columns) -> NotPairsError:
    both = f"{columns.shown(columns.x)} and {columns.shown(columns.y)}"
    return NotPairsError(
        Message(f"nothing shows that the columns {both} hold elements. Name the two that do with ", Option("columns"))
    )


def _ways_to_label(labels: list[str]) -> list[Way]:
    """Words that say whether two elements are related at all must not be dropped."""
    if any(map(call_of, labels)):
        return [Way("For the calls of a run, give", Option("default_label", NON_ORTHOLOG))]
    if any(RELATION_WORD.fullmatch(label) or label in ("0", "non-edge") for label in labels):
        return []
    return [Way("If the rows are just edges, add", Option("label", "none"))]

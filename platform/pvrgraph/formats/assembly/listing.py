"""What most readers fill: pairs as they come, which are then checked and turned into a map."""

from __future__ import annotations

import unicodedata
from array import array
from collections.abc import Iterable, Mapping, Sequence
from itertools import filterfalse
from typing import Any

import numpy as np

from ...core import limits
from ...core.codes import Pairs
from ...core.encoding import Numerals
from ...core.errors import LimitError
from ...core.maps.input_encoding import UnlabelledPairError, of_distinct_pairs
from ...core.maps.symmetric_map import SymmetricMap
from ...core.messages import Message, Option
from ..text.columnar import Index as Index
from ..text.source import Source, quoted
from .clashes import Rows, Settlement
from .label_spelling import binned, is_number, respelled


class Listing:
    """Pairs of element indices. `default` is the format's label for all other pairs; the user's overrides it."""

    def __init__(self, source: Source, default: str | None, directed: bool = False) -> None:
        given = source.options.default_label
        self.source, self.directed = source, directed
        self.default = default if given is None else str(given)
        self.has_values = False  # whether the labels come from the input, and so may be numbers in any spelling
        self.repeats_expected = directed
        self.codes: Index[str] = Index() if self.default is None else Index({self.default: 0})
        self._flat = array("i")
        self._blocks: list[Rows] = []

    def __len__(self) -> int:
        return len(self._flat) // 4 + sum(len(block.u) for block in self._blocks)

    def add(self, u: int, v: int, label: str, line: int) -> None:
        self._flat.extend((u, v, self.codes[label], line))
        if len(self._flat) > 4 * limits.MAX_LISTED_PAIRS:
            limits.require_within(len(self), limits.MAX_LISTED_PAIRS, "or more pairs")

    def add_many(self, pairs: Pairs, labels: Iterable[Any], lines: np.ndarray | int = 0) -> None:
        """Add columns of pairs whose codes are places in `labels`."""
        codes = np.array([self.codes[label] for label in labels], np.int32)[pairs[2]]
        self._blocks.append(Rows(pairs[0], pairs[1], codes, np.broadcast_to(np.asarray(lines, np.int32), len(codes))))

    def finish(self, elements: Sequence[str], species: Mapping[Any, str] | None = None) -> SymmetricMap:
        """Return the map on `elements`, with numbers, classes and conflicts dealt with as the options say."""
        check_elements(self.source, elements)
        rows, labels = self._without_loops(), list(self.codes)
        default = None if self.default is None else 0
        if self.has_values:
            rows, labels = self._relabelled(rows, labels, respell=True, settled=False)
        if self.directed or not len(rows.u) or rows.codes.min() != rows.codes.max():
            pairs = Settlement(self.source, elements, labels, default).settle(rows, self.directed)
        else:
            pairs = _distinct(rows, len(elements))
        if not self.repeats_expected:
            self.source.notes.count("Rows that repeat a pair", len(rows.u) - len(pairs[0]))
        if self.has_values and self.source.options.bins_last:
            rows, labels = self._relabelled(Rows(*pairs, pairs[0]), labels, respell=False, settled=True)
            pairs = rows[:3]
        check_names(labels)
        if self.has_values:
            hint_at_bins(self.source, labels, len(elements), len(pairs[0]))
        try:
            encoded = of_distinct_pairs(elements, tuple(labels), pairs, default)
        except UnlabelledPairError as error:
            raise UnlabelledPairError(Message(error.text, " with ", Option("default_label"))) from None
        return SymmetricMap(*encoded, default=self.default, species=species or {})

    def _without_loops(self) -> Rows:
        rows = Rows(*np.frombuffer(self._flat, np.int32).reshape(-1, 4).T)
        if len(self._blocks) == 1 and not self._flat:
            rows = self._blocks[0]
        elif self._blocks:
            rows = Rows(*map(np.concatenate, zip(rows, *self._blocks, strict=True)))
        loops = rows.u == rows.v
        if not loops.any():
            return rows
        self.source.notes.count("Loops (an element paired with itself) skipped", int(loops.sum()), rows.lines[loops][0])
        return Rows(*(column[~loops] for column in rows))

    def _relabelled(self, rows: Rows, labels: list[str], respell: bool, settled: bool) -> tuple[Rows, list[str]]:
        used = np.bincount(rows.codes, minlength=len(labels)) > 0
        codes, labels = relabel(self.source, labels, used, self.default, respell, settled)
        return rows._replace(codes=codes[rows.codes]), labels


def _distinct(rows: Rows, size: int) -> Pairs:
    """Return each pair u < v once, of rows that all have one label and so cannot clash."""
    keys = np.minimum(rows.u, rows.v).astype(np.int64) * size + np.maximum(rows.u, rows.v)
    keys.sort()
    keys = keys[np.append(True, keys[1:] != keys[:-1])]
    u = keys // size
    return u.astype(np.int32), (keys - u * size).astype(np.int32), np.full(len(keys), rows.codes[0], np.int32)


def relabel(
    source: Source, labels: Sequence[str], used: np.ndarray, default: str | None, respell: bool, settled: bool
) -> tuple[np.ndarray, list[str]]:
    """Unite equal numbers, or the values of one class. Return each old code's new code, and the new labels.

    Labels that are not `used` are left out. The default, if any, gets the code 0 and stays as it is. Classes
    are made before conflicts are `settled`, or after, as the options need.
    """
    texts = [labels[code] for code in np.flatnonzero(used).tolist()]
    if respell:
        texts = respelled(texts if default is None else [*texts, default], source, default)[: len(texts)]
    if settled == source.options.bins_last and source.options.cuts is not None:
        classes = iter(binned([text for text in texts if text != default], source.options.cuts))
        texts = [text if text == default else next(classes) for text in texts]
    index: Index[str] = Index() if default is None else Index({default: 0})
    codes = np.zeros(len(labels), np.int32)
    codes[used] = [index[text] for text in texts]
    return codes, list(index)


def hint_at_bins(source: Source, labels: Sequence[str], elements: int, pairs: int) -> None:
    many = len(labels) >= 10 and len(labels) > min(pairs / 2, 4 * elements)
    if many and source.options.bins is None and is_number(labels[-1]):
        source.notes.remark(
            "The values are nearly all different, and each is a label of its own, which leaves few modules. ",
            *(Option("bins", 4), ", or cut points as in ", Option("bins", "0.1,0.5"), ", turns them into classes."),
        )


def check_elements(source: Source, elements: Sequence[str]) -> None:
    if not elements:
        raise source.error("holds no pairs and no elements")
    limits.require_within(len(elements), limits.MAX_ELEMENTS, "elements")
    if not isinstance(elements, Numerals):
        check_names(elements)
        accented = set(filterfalse(str.isascii, elements))
        alike = len(accented) - len({unicodedata.normalize("NFC", name) for name in accented})
        source.notes.count("Names kept apart that differ only in how their accents are encoded", alike)


def check_names(names: Sequence[str]) -> None:
    for name in names if max(map(len, names), default=0) > limits.MAX_NAME_BYTES // 4 else ():
        if len(name.encode(errors="replace")) > limits.MAX_NAME_BYTES:
            raise LimitError(f"the name {quoted(name)} is past the limit of {limits.MAX_NAME_BYTES:,} bytes")

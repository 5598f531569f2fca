"""What reading a file would give, from no more than its start."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from ..core.errors import InputError, PvrError
from ..core.maps.symmetric_map import SymmetricMap
from ..core.messages import Message
from .format_record import Format
from .orthology.orthology_formats import ORTHOLOGY_FORMATS
from .paths import Input
from .read_options import ReadOptions
from .reading import format_of, maps_in
from .registry import FORMATS
from .run_notes import with_run_notes
from .text.source import Source, placed

PEEKED_BYTES = 2_000_000

_MAPS_COUNTED = 200
_FILES_OF_A_RUN = 50


class Peek(NamedTuple):
    source: str
    format: Format
    is_whole: bool  # whether all of the input was read
    maps: int  # in what was read
    first: SymmetricMap | None  # None if the start alone is no map
    notes: tuple[str, ...]


def peek(found: Input, options: ReadOptions) -> Peek:
    with placed(found.shown), found.opened(options) as source:
        files = source.members or [source.path]
        source.members = source.members[:_FILES_OF_A_RUN]
        source.first_bytes = PEEKED_BYTES // max(len(source.members), 1)
        is_whole = len(files) <= _FILES_OF_A_RUN and all(file.is_read_whole for file in source.files())
        if not is_whole and not source.members and source.is_binary:
            source.first_bytes = None
            known = format_of(found, source)
            return Peek(source.shown, known, False, 0, None, ("It is too big to show its first pairs.",))
        known = format_of(found, source)
        maps: list[SymmetricMap] = []
        try:
            maps.extend(islice(_maps(found, source, known, is_whole), _MAPS_COUNTED + 1))
        except PvrError as error:
            is_of_a_row = isinstance(error, InputError) and error.line and known in ORTHOLOGY_FORMATS
            if is_whole or is_of_a_row:
                raise
            if not maps:
                note = Message("Its start alone is no map, so only reading all of it tells more (", error.text, ").")
                return Peek(source.shown, known, False, 0, None, (note,))
    is_whole, first = is_whole and len(maps) <= _MAPS_COUNTED, maps[0]
    first = with_run_notes(first) if is_whole else first
    known = next((other for other in FORMATS if first.origin and other.name == first.origin.format), known)
    return Peek(source.shown, known, is_whole, min(len(maps), _MAPS_COUNTED), first, first.notes)


def _maps(found: Input, source: Source, known: Format, is_whole: bool) -> Iterator[SymmetricMap]:
    if not is_whole and source.options.default_label is None and known.name in ("table", "pairs"):
        try:
            return iter(list(maps_in(found, source, known, found.stem, None)))
        except PvrError:  # the pairs that the start lacks may come further on
            source.options = replace(source.options, default_label="(not yet read)")
            source.notes.take()
    return maps_in(found, source, known, source.options.name or found.stem, None)

"""Read files as maps: find the inputs and their formats, name the maps, and merge or split them."""

from __future__ import annotations

import logging
import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from dataclasses import fields
from itertools import islice
from pathlib import Path
from typing import Any

from ..core.checks import described, require_path
from ..core.errors import InputError, NotFoundError, PvrError
from ..core.maps.symmetric_map import Origin, SymmetricMap
from ..core.messages import Message, Option, Part, Phrase
from ..core.notes import Note
from .assembly.combining import components, merged
from .assembly.listing import check_names
from .format_record import Format
from .paths import Input, find_inputs, raise_error, remove_copies
from .read_options import ReadOptions
from .registry import OPTIONAL, detect, format_named
from .run_notes import with_run_notes
from .text.source import Progress, SideFileError, Source, placed

PathLike = str | os.PathLike[str]
Report = Callable[[PvrError], None]

_log = logging.getLogger("pvrgraph")


def read_map(path: PathLike | Iterable[PathLike], **options: Any) -> SymmetricMap:
    """Return the one map in a file. The options are those of `read_maps`.

    >>> _ = Path("genes.tsv").write_text("Gene stable ID\\tMouse gene stable ID\\nENSG01\\tENSMUSG07\\n")
    >>> m = read_map("genes.tsv")
    >>> m.origin.format, m.species, m.label("ENSG01", "ENSMUSG07")
    ('biomart', {'ENSG01': 'Human', 'ENSMUSG07': 'Mouse'}, 'ortholog')
    """
    maps = list(islice(read_maps(path, **options), 2))
    if not maps:
        raise InputError("holds no map", str(path))
    if len(maps) > 1:
        several = f"holds several maps ({maps[0].name}, {maps[1].name}, ...), and one is needed here. "
        one: list[Part]
        one = [] if options.get("split") else ["Make one map of them with ", Option("merge", True), ", or take"]
        each = Phrase(python="read_maps", cli="`pvr load`")
        raise InputError(Message(several, *(one or ["Take"]), " them one by one with ", each), str(path))
    return maps[0]


def read_maps(
    paths: PathLike | Iterable[PathLike],
    *,
    on_error: Report | None = None,
    on_progress: Progress | None = None,
    **options: Any,
) -> Iterator[SymmetricMap]:
    """Yield each map in the given files, folders or globs, one at a time. "-" is standard input.

    The options are the command line's: name, format, default_label, label, columns, bins, on_conflict, merge, split,
    unmarked, species_overlap, header, separator, encoding and sheet. With `on_error`, a file that cannot be read is
    handed to it as an error, and reading goes on with the next. `on_progress` is told now and then the name of a big
    input, the bytes read of it and its size. What was skipped or assumed is in each map's `notes`.

    >>> _ = Path("edges.csv").write_text("a,b\\nb,c\\nd,e\\n")
    >>> [(m.name, m.elements) for m in read_maps("edges.csv", split=True)]
    [('edges/1', ('a', 'b', 'c')), ('edges/2', ('d', 'e'))]
    """
    checked = check_options(options)
    for name, function in (("on_error", on_error), ("on_progress", on_progress)):
        if function is not None and not callable(function):
            raise InputError(Message(Option(name), f" takes a function, not {described(function)}"))
    report = on_error or raise_error
    inputs = find_inputs(_checked_paths(paths), report)
    return _finished(inputs, checked, report, on_progress)


def _finished(
    inputs: list[Input], options: ReadOptions, report: Report, progress: Progress | None
) -> Iterator[SymmetricMap]:
    try:
        for m in map(with_run_notes, (_merged if options.merge else _each)(inputs, options, report, progress)):
            yield from _split(m) if options.split else [m]
    finally:
        remove_copies(inputs)


def _checked_paths(paths: Any) -> list[str]:
    if hasattr(paths, "read"):
        raise InputError("expected the path of a file, not an open file")
    if hasattr(paths, "columns") or hasattr(paths, "nodes") or getattr(paths, "ndim", 1) != 1:
        raise InputError(
            f"expected the path of a file, not {described(paths)}. For data in memory, use SymmetricMap.from_pairs, "
            "from_matrix or from_networkx"
        )
    several = list(paths) if isinstance(paths, Iterable) and not isinstance(paths, str | bytes) else [paths]
    for path in several:
        require_path(os.fsdecode(path) if isinstance(path, bytes) else path)
    return list(map(os.fsdecode, several))


def check_options(options: dict[str, Any]) -> ReadOptions:
    known = [field.name for field in fields(ReadOptions)]
    for name in options.keys() - known:
        raise InputError(NotFoundError.among(f"there is no option {name!r}", name, known).text)
    checked = ReadOptions(**options)
    if checked.format:
        format_named(checked.format)
    return checked


def _each(
    inputs: list[Input], options: ReadOptions, report: Report, progress: Progress | None
) -> Iterator[SymmetricMap]:
    """Yield the maps of each input. A side file within a folder is an error only if nothing else is there."""
    passed_over, any_read = [], False
    for found in inputs:
        stem, collection = found.stem, None
        if options.name:
            stem, collection = (options.name, None) if len(inputs) == 1 else (f"{options.name}/{stem}", options.name)
        try:
            with placed(found.shown), found.opened(options) as source:
                if found.renamed and not options.merge:
                    source.notes.count("Files named by more of their path, as they share a stem")
                source.progress = progress
                yield from maps_in(found, source, format_of(found, source), stem, collection)
                any_read = True
        except SideFileError as error:
            if not found.in_folder:
                report(error)
            else:
                passed_over.append(error)
        except PvrError as error:
            report(error)
    if passed_over and not any_read:
        report(passed_over[0])
    elif passed_over:
        count = f"Files passed over, as they hold no map: {len(passed_over)}. The first is "
        _log.warning(Message(count, passed_over[0].text))


def format_of(found: Input, source: Source) -> Format:
    return format_named(found.format) if found.format else detect(source)


def maps_in(found: Input, source: Source, known: Format, stem: str, collection: str | None) -> Iterator[SymmetricMap]:
    """Yield the maps of one input, each with its name, notes and origin."""
    for option in OPTIONAL:
        if getattr(source.options, option) is not None and option not in known.options.split():
            source.notes.remark(Option(option), f" has no effect on the format {known.name}.")
    if found.members:
        source.notes.count(f"Files of the folder that were read as one {known.name} run", len(source.members))
    return _named(known.read(source), source, Origin(known.name), stem, collection)


def _named(
    maps: Iterator[SymmetricMap], source: Source, origin: Origin, stem: str, collection: str | None
) -> Iterator[SymmetricMap]:
    """Name the only map `stem`, and each of many `stem/ID`. That takes reading one map ahead."""

    def finished(m: SymmetricMap, key: str | None, notes: tuple[str, ...]) -> SymmetricMap:
        name, group = (stem, collection) if key is None else (f"{stem}/{key}", collection or stem)
        check_names([name])
        return m.replace(name=name, collection=group, source=source.shown, notes=notes, origin=m.origin or origin)

    held, number = None, 0
    ids = Counter[str]()
    try:
        for number, m in enumerate(maps, 1):
            key = m.name or str(number)
            if key != str(number) or ids:  # maps that are just numbered need no memory
                key = _distinct_id(key, ids, number, source)
            ready, held = held, (m, key, source.notes.take())
            if ready:
                yield finished(*ready)
    except PvrError:
        if held:
            yield finished(*held)
        raise
    if not held:
        raise source.error("holds no map")
    yield finished(held[0], held[1] if number > 1 else None, held[2] + source.notes.take())


def _distinct_id(key: str, ids: Counter[str], number: int, source: Source) -> str:
    """Count `key` among the ids so far, and add #2, #3... to one that repeats."""
    if not ids:
        ids.update(map(str, range(1, number)))
    distinct = key
    while ids[distinct]:
        ids[key] += 1
        distinct = f"{key}#{ids[key]}"
    source.notes.count("Maps given a suffix such as #2 because their id repeats", distinct != key)
    ids[distinct] = 1
    return distinct


def _merged(
    inputs: list[Input], options: ReadOptions, report: Report, progress: Progress | None
) -> Iterator[SymmetricMap]:
    if not inputs:
        return
    shown = ", ".join(found.shown for found in inputs[:3]) + (", ..." if len(inputs) > 3 else "")
    name = options.name or (inputs[0].stem if len(inputs) == 1 else "merged")
    source = Source(Path(name), options, shown)
    unread: list[PvrError] = []
    try:
        with placed(shown), ExitStack() as files:
            if options.format and (known := format_named(options.format)).reads_together:
                source.parts = [files.enter_context(found.opened(options)) for found in inputs]
                whole: SymmetricMap | None = next(known.read(source))
            else:
                whole = merged(_each(inputs, options, unread.append, progress), source)
        if unread and whole is not None:
            source.notes.count("Files left out of the merged map, as they could not be read", len(unread))
    except PvrError as error:
        whole, unread = None, [*unread, error]
    for failure in unread:
        report(failure)
    if whole is not None:
        yield whole.replace(name=name, source=shown, notes=source.notes.take())


def _split(m: SymmetricMap) -> Iterator[SymmetricMap]:
    if m.default is None:
        whole = Note(Message("Maps that ", Option("split"), " left whole, as they have no default label"), 1)
        yield m.replace(notes=(*m.notes, whole))
        return
    for number, part in enumerate(components(m), 1):
        notes = m.notes if number == 1 else ()
        yield part.replace(name=f"{m.name}/{number}", collection=m.collection or m.name, notes=notes)

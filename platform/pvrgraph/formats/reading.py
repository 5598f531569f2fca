"""Read files as maps: find the inputs and their formats, name the maps, and merge or split them."""

from __future__ import annotations

import logging
import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import fields
from itertools import islice
from pathlib import Path
from typing import Any

from ..core.errors import InputError, NotFoundError, PvrError
from ..core.maps.symmetric_map import SymmetricMap
from .assembly.combining import components, merged
from .assembly.listing import check_names
from .paths import Input, find_inputs, raise_error
from .read_options import ReadOptions
from .registry import OPTIONAL, detect, format_named
from .text.source import SideFileError, Source, placed

PathLike = str | os.PathLike[str]
Report = Callable[[PvrError], None]

_log = logging.getLogger("pvrgraph")


def read_map(path: PathLike | Iterable[PathLike], **options: Any) -> SymmetricMap:
    """Return the one map in a file. The options are those of `read_maps`."""
    maps = list(islice(read_maps(path, **options), 2))
    if not maps:
        raise InputError("holds no map", str(path))
    if len(maps) > 1:
        raise InputError(
            f"holds several maps ({maps[0].name}, {maps[1].name}, ...), and one is needed here. Make one map of them "
            "with --merge (merge=True), or take them one by one with `pvr load` (read_maps)",
            str(path),
        )
    return maps[0]


def read_maps(
    paths: PathLike | Iterable[PathLike], *, on_error: Report | None = None, **options: Any
) -> Iterator[SymmetricMap]:
    """Yield each map in the given files, folders or globs, one at a time. "-" is standard input.

    The options are the command line's: name, format, default_label, label, columns, bins, on_conflict, merge, split,
    unmarked, header, separator, encoding and sheet. With `on_error`, a file that cannot be read is handed to it as an
    error, and reading goes on with the next. What was skipped or assumed is in each map's `notes`.
    """
    checked = check_options(options)
    report = on_error or raise_error
    inputs = find_inputs([paths] if isinstance(paths, str | os.PathLike) else paths, report)
    maps = _merged(inputs, checked, report) if checked.merge else _each(inputs, checked, report)
    return (part for m in maps for part in _split(m)) if checked.split else maps


def check_options(options: dict[str, Any]) -> ReadOptions:
    known = [field.name for field in fields(ReadOptions)]
    for name in options.keys() - known:
        raise InputError(str(NotFoundError.among(f"there is no option {name!r}", name, known)))
    checked = ReadOptions(**options)
    if checked.format:
        format_named(checked.format)
    return checked


def _each(inputs: list[Input], options: ReadOptions, report: Report) -> Iterator[SymmetricMap]:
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
                yield from _named(_read(found, source), source, stem, collection)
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
        _log.warning("Files passed over, as they hold no map: %s. The first is %s", len(passed_over), passed_over[0])


def _read(found: Input, source: Source) -> Iterator[SymmetricMap]:
    known = format_named(found.format) if found.format else detect(source)
    for option in OPTIONAL:
        if getattr(source.options, option) is not None and option not in known.options.split():
            source.notes.remark(f"--{option} has no effect on the format {known.name}.")
    if found.members:
        source.notes.count(f"Files of the folder that were read as one {known.name} run", len(found.members))
    return known.read(source)


def _named(maps: Iterator[SymmetricMap], source: Source, stem: str, collection: str | None) -> Iterator[SymmetricMap]:
    """Name the only map `stem`, and each of many `stem/ID`. That takes reading one map ahead."""

    def finished(m: SymmetricMap, key: str | None, notes: tuple[str, ...]) -> SymmetricMap:
        name, group = (stem, collection) if key is None else (f"{stem}/{key}", collection or stem)
        check_names([name])
        return m.replace(name=name, collection=group, source=source.shown, notes=notes)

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


def _merged(inputs: list[Input], options: ReadOptions, report: Report) -> Iterator[SymmetricMap]:
    if not inputs:
        return
    shown = ", ".join(found.shown for found in inputs[:3]) + (", ..." if len(inputs) > 3 else "")
    name = options.name or (inputs[0].stem if len(inputs) == 1 else "merged")
    source = Source(Path(name), options, shown)
    unread: list[PvrError] = []
    try:
        with placed(shown):
            whole = merged(_each(inputs, options, unread.append), source)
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
        yield m.replace(notes=(*m.notes, "Maps that --split left whole, as they have no default label: 1"))
        return
    for number, part in enumerate(components(m), 1):
        notes = m.notes if number == 1 else ()
        yield part.replace(name=f"{m.name}/{number}", collection=m.collection or m.name, notes=notes)

"""From what the user typed (files, folders, archives, globs, "-") to the inputs to read, each with its own name."""

from __future__ import annotations

import glob
import logging
import os
import shutil
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import dataclass, replace
from pathlib import Path

from ..core.errors import InputError, PvrError
from .read_options import ReadOptions
from .registry import FORMATS
from .text.archives import TemporaryFolder, archive_stem, is_archive, unpack
from .text.files import unpacked_name
from .text.source import Source

STANDARD_INPUT = "-"

Report = Callable[[PvrError], None]

_log = logging.getLogger("pvrgraph")


@dataclass(frozen=True)
class Input:
    path: Path  # on the disk
    stem: str
    members: Sequence[Path] = ()  # of a folder that is one map
    format: str | None = None  # of such a folder
    in_folder: bool = False  # found in a folder or an archive, not named by the user
    renamed: bool = False
    stands_for: Path | None = None  # where `path` is a copy: the stream, or the archive and the path within it
    copies: TemporaryFolder | None = None  # which holds that copy, and goes with the last of its inputs

    @property
    def place(self) -> Path:
        """The path as the user knows it."""
        return self.stands_for or self.path

    @property
    def shown(self) -> str:
        first, *rest = self.place.parts or (".",)
        return _text(str(Path("standard input", *rest) if first == STANDARD_INPUT else self.place))

    @contextmanager
    def opened(self, options: ReadOptions) -> Iterator[Source]:
        source = Source(self.path, options, self.shown)
        source.members = self.members
        yield source


def raise_error(error: PvrError) -> None:
    """The `report` of a caller who wants to stop at the first error."""
    raise error


def find_inputs(paths: Iterable[str | os.PathLike[str]], report: Report) -> list[Input]:
    """Return each input once, in the order given. A path that names nothing is reported, as is a bad archive."""
    named: dict[str, Input] = {}
    for typed in map(os.fsdecode, paths):
        with _reported(typed, report):
            for found in _expand(typed):
                named.setdefault(os.path.abspath(found.place), found)
    inputs: dict[str, Input] = {}
    for each in named.values():
        with _reported(each.shown, report):
            for found in _opened_up(each):
                inputs.setdefault(os.path.abspath(found.place), found)
    return _named_apart(list(inputs.values()))


def remove_copies(inputs: Iterable[Input]) -> None:
    """Remove the temporary files of these inputs now, and not only when the inputs are collected."""
    for found in inputs:
        if found.copies:
            found.copies.remove()


def stem_of(path: Path) -> str:
    """Return the name for a file's map.

    >>> [stem_of(Path(name)) for name in ("runs/a.tsv.gz", "NUC.4.4", "out.ucidata-gama")]
    ['a', 'NUC.4.4', 'ucidata-gama']
    """
    name = unpacked_name(path)
    if name.stem == "out" and len(name.suffix) > 5 and not name.suffix.endswith(("-graph", "xml", "ml", "list")):
        return name.suffix[1:]  # as KONECT names its files
    return _text(name.name if name.suffix[1:].isdecimal() else name.stem)


def _text(name: str) -> str:
    """File names need not be valid text, but names of datasets must be."""
    return os.fsencode(name).decode(errors="replace")


@contextmanager
def _reported(shown: str, report: Report) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        report(InputError(f"cannot be read: {error.strerror or error}", error.filename or shown))
    except PvrError as error:
        report(error)


def _expand(typed: str) -> list[Input]:
    if typed == STANDARD_INPUT:
        return [Input(Path(typed), "stdin")]
    typed = typed if os.path.exists(typed) else os.path.expanduser(typed)
    if matches := _matches(typed):
        return _at(matches, typed)
    archive = next((path for path in Path(typed).parents if os.path.isfile(path)), None)
    if archive and is_archive(archive):
        return _in_archive(Input(archive, stem_of(archive)), within=Path(typed).relative_to(archive))
    raise _no_match(typed)


def _matches(typed: str, within: Path = Path()) -> list[Path]:
    if os.path.exists(within / typed) and typed:
        return [within / typed]
    return [within / match for match in sorted(glob.glob(typed, root_dir=within, recursive=True))]


def _no_match(typed: str) -> InputError:
    return InputError("no file matches" if glob.escape(typed) != typed else "no such file or folder", typed)


def _at(paths: list[Path], typed: str) -> list[Input]:
    """Return the inputs at files and folders that the user named."""
    found: list[Input] = []
    for path in paths:
        inside = list(_in_folder(path)) if path.is_dir() else [Input(path, stem_of(path))]
        # Among other files, an archive is most often a copy of them, and so it is opened only where there are none.
        only_archives = all(each.in_folder and is_archive(each.path) for each in inside)
        found += [replace(each, in_folder=False) for each in inside] if only_archives else inside
    if not found:
        raise InputError("the folder holds no files", typed)
    return found


def _opened_up(named: Input) -> list[Input]:
    """Return the inputs in an archive, or else the input itself, as a file."""
    if named.members or named.in_folder or named.copies:
        return [named]
    if str(named.path) == STANDARD_INPUT or not os.path.isfile(named.path):
        named = _copied(named)
    return _in_archive(named) if is_archive(named.path) else [named]


def _copied(stream: Input) -> Input:
    """Copy a stream to a temporary file, since formats are found by reading ahead."""
    is_stdin = str(stream.path) == STANDARD_INPUT
    if not is_stdin and not stream.path.is_fifo() and not stream.path.is_socket():
        raise InputError("is not a file, a folder or a pipe", stream.shown)
    copies = TemporaryFolder()
    copy = copies.path / stream.path.name
    with nullcontext(sys.stdin.buffer) if is_stdin else open(stream.path, "rb") as data, open(copy, "wb") as file:
        shutil.copyfileobj(data, file)
    return replace(stream, path=copy, stands_for=stream.path, copies=copies)


def _in_archive(archive: Input, within: Path | None = None) -> list[Input]:
    """Return the inputs of an archive as those of a folder; with `within`, those at that path in it."""
    copies = TemporaryFolder()
    top = copies.path / archive_stem(archive.path.name)  # its name may tell the format, as with Orthologues.zip
    try:
        if links := unpack(archive.path, top, archive.shown):
            _log.warning("Links and special files in %s passed over: %s", archive.shown, links)
        if within is None:
            found = list(_in_folder(top)) if top.is_dir() else [Input(top, top.name)]
        elif ".." not in within.parts and (matches := _matches(str(within), top)):
            found = _at(matches, str(archive.place / within))
        else:
            raise _no_match(str(archive.place / within))
        if not found:
            raise InputError("the archive holds no files", archive.shown)
    except BaseException:
        copies.remove()  # at once, as the error may be kept for long
        raise
    found = [replace(each, stem=archive_stem(each.stem)) if each.members else each for each in found]
    if len(found) == 1 and within is None:  # named after the archive, as a compressed file is
        packs_one_file = top.name == found[0].path.name or not top.is_dir()
        stem = archive.stem if archive.copies else stem_of(top) if packs_one_file else _text(top.name)
        found = [replace(found[0], stem=stem, in_folder=False)]
    return [replace(each, stands_for=archive.place / each.path.relative_to(top), copies=copies) for each in found]


def _in_folder(top: Path) -> Iterator[Input]:
    waiting = [top]
    while waiting:
        folder = waiting.pop()
        entries = sorted(entry for entry in folder.iterdir() if not entry.name.startswith((".", "~$", "__MACOSX")))
        if run := _as_run(folder):
            yield run
            is_loose = all(member.parent == folder for member in run.members)  # and not a run's own tree of folders
            entries = sorted(set(entries).difference(run.members)) if is_loose else []
        yield from (Input(entry, stem_of(entry), in_folder=True) for entry in entries if entry.is_file())
        waiting += [entry for entry in reversed(entries) if entry.is_dir() and not entry.is_symlink()]


def _as_run(folder: Path) -> Input | None:
    """Return the folder as one input if it is the output of a tool that spreads one map over many files."""
    for known in FORMATS:
        with suppress(PvrError):  # a bad file is reported when it is read
            if members := known.members(folder):
                return Input(folder, _text(Path(os.path.abspath(folder)).name), members, known.name)
    return None


def _named_apart(inputs: list[Input]) -> list[Input]:
    """Where stems are the same, use the whole file names, or else the paths from the folder that they share."""
    groups: dict[str, list[Input]] = {}
    for found in inputs:
        groups.setdefault(found.stem, []).append(found)
    names = {}
    for group in (group for group in groups.values() if len(group) > 1):
        places = [Path(os.path.abspath(found.place)) for found in group]
        shared = os.path.commonpath([place.parent for place in places])
        places = [place.relative_to(shared) for place in places]
        folders = Counter(place.parent for place in places)
        for found, place in zip(group, places, strict=True):
            names[found.path] = _text((place if folders[place.parent] > 1 else place.parent / found.stem).as_posix())
    return [replace(found, stem=names[found.path], renamed=True) if found.path in names else found for found in inputs]

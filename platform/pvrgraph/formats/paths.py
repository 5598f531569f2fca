"""From what the user typed (files, folders, globs, "-") to the inputs to read, each with a name of its own."""

from __future__ import annotations

import glob
import os
import shutil
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import dataclass, replace
from pathlib import Path

from ..core.errors import InputError, PvrError
from .read_options import ReadOptions
from .registry import FORMATS
from .text.files import unpacked_name
from .text.source import Source

STANDARD_INPUT = "-"


@dataclass(frozen=True)
class Input:
    path: Path
    stem: str
    members: Sequence[Path] = ()  # of a folder that is one map
    format: str | None = None  # of such a folder
    in_folder: bool = False  # found in a folder, not named by the user
    renamed: bool = False

    @property
    def shown(self) -> str:
        return "standard input" if str(self.path) == STANDARD_INPUT else _text(str(self.path))

    @contextmanager
    def opened(self, options: ReadOptions) -> Iterator[Source]:
        """Give the source. A stream is first copied to a temporary file, since formats are found by reading ahead."""
        is_stdin = str(self.path) == STANDARD_INPUT
        if not is_stdin and (self.members or os.path.isfile(self.path)):
            source = Source(self.path, options, self.shown)
            source.members = self.members
            yield source
            return
        shown = self.shown
        with tempfile.TemporaryDirectory(prefix="pvr-") as folder:
            copy = Path(folder, self.path.name)
            try:
                if not is_stdin and not self.path.is_fifo() and not self.path.is_socket():
                    raise InputError("is not a file, a folder or a pipe", shown)
                with (
                    nullcontext(sys.stdin.buffer) if is_stdin else open(self.path, "rb") as stream,
                    open(copy, "wb") as file,
                ):
                    shutil.copyfileobj(stream, file)
            except OSError as error:
                raise InputError(f"cannot be read: {error.strerror or error}", shown) from None
            yield Source(copy, options, shown)


def raise_error(error: PvrError) -> None:
    """The `report` of a caller who wants to stop at the first error."""
    raise error


def find_inputs(paths: Iterable[str | os.PathLike[str]], report: Callable[[PvrError], None]) -> list[Input]:
    """Return each input once, in the order given. A path that names nothing is reported."""
    inputs: dict[str, Input] = {}
    for typed in map(os.fsdecode, paths):
        try:
            for found in _expand(typed):
                inputs.setdefault(os.path.abspath(found.path), found)
        except OSError as error:
            report(InputError(f"cannot be read: {error.strerror or error}", error.filename or typed))
        except InputError as error:
            report(error)
    return _named_apart(list(inputs.values()))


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


def _expand(typed: str) -> list[Input]:
    if typed == STANDARD_INPUT:
        return [Input(Path(typed), "stdin")]
    typed = typed if os.path.exists(typed) else os.path.expanduser(typed)
    matches = [typed] if os.path.exists(typed) else sorted(glob.glob(typed, recursive=True))
    if not matches:
        raise InputError("no file matches" if glob.escape(typed) != typed else "no such file or folder", typed)
    found: list[Input] = []
    for path in map(Path, matches):
        found += _in_folder(path) if path.is_dir() else [Input(path, stem_of(path))]
    if not found:
        raise InputError("the folder holds no files", typed)
    return found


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
        places = [Path(os.path.abspath(found.path)) for found in group]
        shared = os.path.commonpath([place.parent for place in places])
        places = [place.relative_to(shared) for place in places]
        folders = Counter(place.parent for place in places)
        for found, place in zip(group, places, strict=True):
            names[found.path] = _text((place if folders[place.parent] > 1 else place.parent / found.stem).as_posix())
    return [replace(found, stem=names[found.path], renamed=True) if found.path in names else found for found in inputs]

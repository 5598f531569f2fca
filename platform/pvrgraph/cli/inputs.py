"""What the commands that read files share: their options, the summing up of notes, and "a dataset or a file"."""

from __future__ import annotations

import functools
import glob
import inspect
import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import PurePath
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from ..core.errors import InputError, PvrError
from ..core.messages import Message
from ..core.notes import Note
from .output import complain, progress_bar, say
from .read_summary import ReadSummary
from .wording import flag_of, worded

if TYPE_CHECKING:
    from rich.progress import Progress

    from ..core.maps.symmetric_map import Origin, SymmetricMap
    from ..core.median.pvr_graph import PvrGraph

Paths = Annotated[list[str], typer.Argument(metavar="PATH...", help="Files, folders or globs; - is standard input.")]
Target = Annotated[str, typer.Argument(metavar="DATASET_OR_FILE", help="A stored dataset, or a file with one map.")]
GraphKind = Annotated[
    Literal["pvr", "compact", "pvr-hypercube", "half-grid", "hypercube"] | None,
    typer.Option("--graph", help="Which median graph. By default the stored one, or for a file the pvr graph."),
]

_LINES_SAID = 30

_READ_OPTIONS: dict[str, tuple[Any, str, str]] = {  # name -> type, placeholder, help
    "name": (str, "NAME", "Name for the map, in place of the file's stem."),
    "format": (str, "FORMAT", "The format, if it is not found by itself. See: pvr formats"),
    "default_label": (str, "LABEL", "Label of the pairs that the file does not list."),
    "label": (str, "COLUMN", "Column (name or number) or edge attribute that labels a pair, or 'none'."),
    "columns": (str, "X,Y", "The two element columns (names or numbers), or the node attribute with the names."),
    "bins": (str, "N|CUTS", "Turn values into N classes of equal width, or cut them at values: 0.1,0.5"),
    "on_conflict": (
        str,
        "WAY",
        "For a pair with two labels or one direction: first, last, min, max, mean, join, drop.",
    ),
    "merge": (bool, "", "Make one map of all files or families."),
    "split": (bool, "", "Make one map per connected component (gene family)."),
    "unmarked": (str, "LABEL", "Label for the nodes of a gene tree that have no event."),
    "species_overlap": (
        str,
        "HOW",
        "Find the events of gene trees by species overlap. HOW gives the species of a leaf: tags, a pattern such as "
        "species_gene, or a file of species.",
    ),
    "header": (bool, "", "Whether the first row names the columns, if that is not found by itself."),
    "separator": (str, "CHAR", "What separates cells: a character, 'tab' or 'space'."),
    "encoding": (str, "NAME", "Encoding of the text, if not Unicode or Windows-1252."),
    "sheet": (str, "NAME", "The one sheet of a workbook to read."),
}


def with_read_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add the options of `read_maps` to a command, which gets those that were given as its argument `reading`.

    An option of the command's own, such as another kind of name, goes before one for reading.
    """
    own = inspect.signature(command, eval_str=True).parameters
    added = {name: details for name, details in _READ_OPTIONS.items() if name not in own}

    @functools.wraps(command)
    def run(**arguments: Any) -> None:
        from ..formats.reading import check_options

        reading = {name: value for name in added if (value := arguments.pop(name)) is not None}
        try:
            check_options(reading)
        except InputError as error:
            raise typer.BadParameter(worded(error)) from None
        command(**arguments, reading=reading)

    parameters = [own[name].replace(kind=inspect.Parameter.KEYWORD_ONLY) for name in own if name != "reading"]
    parameters += [_parameter(name, *details) for name, details in added.items()]
    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return run


def _parameter(name: str, kind: Any, placeholder: str, description: str) -> inspect.Parameter:
    flag = "--header/--no-header" if name == "header" else flag_of(name)
    option = typer.Option(flag, metavar=placeholder or None, help=description, rich_help_panel="Reading files")
    annotation = Annotated[kind | None, option]
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation)


@dataclass
class _Tally:
    """One kind of note, over all maps that have it."""

    first: str
    source: str | None = None  # the latest
    files: int = 0
    maps: int = 0
    total: int = 0


class ReadReport:
    """Reports bad files as they come, and at the end sums up what was read, and what was skipped or assumed."""

    def __init__(self) -> None:
        self.failures = 0
        self._tallies: dict[str, _Tally] = {}
        self._summaries: dict[Origin | None, ReadSummary] = {}

    def read(
        self, paths: Iterable[str], reading: dict[str, Any], bar: Progress | None = None
    ) -> Iterator[SymmetricMap]:
        """Yield the maps of all files that can be read. The `bar` gets a line for each big file while that is read."""
        from ..formats.reading import read_maps

        with _showing(bar) as show:
            yield from map(self.add, read_maps(paths, on_error=self.fail, on_progress=show, **reading))

    def add(self, m: SymmetricMap) -> SymmetricMap:
        self._summaries.setdefault(m.origin, ReadSummary(m.origin)).add(m)
        for note in map(Note.of, m.notes):
            tally = self._tallies.setdefault(note.kind, _Tally(note))
            tally.files += m.source != tally.source
            tally.source = m.source
            tally.maps += 1
            tally.total += note.cases or 0
        return m

    def fail(self, error: PvrError) -> None:
        self.failures += 1
        complain(error)

    def say_what_was_read(self) -> None:
        """Print one line for each way in which files were read, unless that has been done."""
        _say_some([summary.sentence() for summary in self._summaries.values()], "ways of reading")
        self._summaries = {}

    def finish(self) -> None:
        """Print what was read, and one line for each kind of note. Exit with status 1 if any file failed."""
        self.say_what_was_read()
        notes = []
        for subject, tally in self._tallies.items():
            place = f"{tally.files:,} files" if tally.files > 1 else tally.source
            is_summed = tally.total and tally.maps > 1
            note = Message(subject, f": {tally.total:,} in {tally.maps:,} maps") if is_summed else tally.first
            notes.append(f"Note on {place}: {worded(note)}")
        _say_some(notes, "notes", style="yellow")
        if self.failures:
            raise typer.Exit(1)


def _say_some(lines: list[str], what: str, style: str = "") -> None:
    more = [f"... and {len(lines) - _LINES_SAID:,} more {what}."] if len(lines) > _LINES_SAID + 1 else []
    for line in lines[:_LINES_SAID] + more if more else lines:
        say(line, style=style)


@contextmanager
def _showing(bar: Progress | None) -> Iterator[Callable[[str, int, int], None] | None]:
    """Give the `on_progress` of `read_maps` that draws on `bar`."""
    if bar is None or bar.disable:
        yield None
        return
    task = bar.add_task("", visible=False)

    def show(name: str, done: int, total: int) -> None:
        description = f"Reading {os.path.basename(name)}"
        bar.update(
            task, description=description, completed=done / 1e6, total=total / 1e6, visible=done < total, unit="MB"
        )

    try:
        yield show
    finally:
        bar.remove_task(task)


def map_from(target: str, reading: dict[str, Any]) -> SymmetricMap:
    """Return the map in the file `target`, or the stored dataset of that name, as `is_file` decides."""
    if not is_file(target, reading):
        from .store_access import open_store

        with open_store() as store:
            return store.get(target)
    from ..formats.reading import read_map

    if not (target == "-" or glob.glob(target) or os.path.exists(target) or _is_in_archive(target)):
        flag = flag_of(next(iter(reading)))
        raise InputError(
            f"no such file. {flag} says how to read a file, and does not apply to a stored dataset", target
        )
    report = ReadReport()
    with progress_bar("MB") as bar, _showing(bar) as show:
        m = report.add(read_map(target, on_progress=show, **reading))
    report.finish()
    return m


def graph_from(target: str, kind: str | None, reading: dict[str, Any]) -> PvrGraph:
    """Return the median graph of this kind for a file or dataset; with no kind, a dataset's as it is stored."""
    if kind is None and not is_file(target, reading):
        from .store_access import open_store

        with open_store() as store:
            return store.graph(target)
    from ..core.median.constructions import CONSTRUCTIONS

    return CONSTRUCTIONS[kind or "pvr"](map_from(target, reading))


def is_file(target: str, reading: dict[str, Any]) -> bool:
    """Tell whether `target` means a path, and no stored dataset. Where it could mean both, say once which was taken.

    A file goes before a dataset of its name, and a dataset before a folder. What is written as a path (`./name`,
    `name/`) or comes with options for reading is never a dataset.
    """
    if target == "-" or reading or _is_in_archive(target):
        return True
    if not os.path.exists(target):
        return False
    is_spelled_as_path = os.path.isabs(target) or target.startswith(".") or target.endswith(("/", os.sep))
    return is_spelled_as_path or not _dataset_goes_first(target, os.getcwd())


def _is_in_archive(target: str) -> bool:
    return any(parent.suffix and os.path.isfile(parent) for parent in PurePath(target).parents)


@functools.cache
def _dataset_goes_first(name: str, folder: str) -> bool:
    is_folder = os.path.isdir(os.path.join(folder, name))
    if not _is_stored(name, may_start=is_folder):
        return False
    if is_folder:
        say(f"Taking the dataset {name}, not the folder of that name. For the folder, write ./{name}")
    else:
        say(f"Taking the file {name}, not the dataset of that name. For the dataset, run this in another folder.")
    return is_folder


def _is_stored(name: str, may_start: bool) -> bool:
    """No server is started for a file, or in a home that has never had one. A store's faults hold up no path."""
    if os.path.splitext(name)[1] and not may_start:  # a dataset is named by its file's stem
        return False
    from ..server.home import Home
    from ..server.managed import ManagedServer
    from .store_access import open_store

    try:
        if not os.environ.get("NEO4J_URI") and not (Home().data.is_dir() if may_start else ManagedServer().running()):
            return False
        with open_store() as store:
            return name in store
    except PvrError as error:
        if may_start:
            say(f"Taking the folder {name}, as the store cannot say whether it has such a dataset: {worded(error)}")
        return False

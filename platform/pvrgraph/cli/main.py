"""The `pvr` program: gathers the commands, and turns errors into a message and an exit status."""

from __future__ import annotations

import gc
import io
import logging
import sys
from typing import Annotated

import typer

from .. import __version__
from ..core.errors import PvrError
from ..core.messages import Message
from .analysis import analyze, compare, export, formats, peek, reconcile, repair, simulate
from .output import complain, say
from .pictures import dashboard, draw, report, web
from .queries import questions
from .storage import datasets, demo, doctor, load, maintenance, server

app = typer.Typer(
    name="pvr",
    help="Decompose symmetric maps, store their trees and median graphs in Neo4j, and query them. Try: pvr demo",
    no_args_is_help=True,
    pretty_exceptions_enable=False,
)
# In the order of the help page.
for _module in (
    demo,
    simulate,
    peek,
    analyze,
    load,
    web,
    datasets,
    questions,
    repair,
    reconcile,
    compare,
    draw,
    report,
    dashboard,
    export,
    formats,
    server,
    doctor,
    maintenance,
):
    app.add_typer(_module.app)


def _print_version(is_asked: bool) -> None:
    if is_asked:
        print(f"pvr {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", help="Print the version and exit.", callback=_print_version, is_eager=True)
    ] = False,
) -> None:
    pass


class _Messages(logging.Handler):
    """The library tells what it does through the logger "pvrgraph"; here that goes to standard error."""

    def emit(self, record: logging.LogRecord) -> None:
        message = record.msg if isinstance(record.msg, Message) else record.getMessage()
        say(message, style="yellow" if record.levelno >= logging.WARNING else "")


def main() -> None:
    gc.set_threshold(100_000)  # the libraries bring many lasting objects, which each full collection would visit
    if isinstance(sys.stdout, io.TextIOWrapper):  # a file gets every name whole, and a terminal what it can show
        sys.stdout.reconfigure(encoding=None if sys.stdout.isatty() else "utf-8", errors="backslashreplace")
    logger = logging.getLogger("pvrgraph")
    logger.handlers = [_Messages()]
    logger.setLevel(logging.INFO)
    logging.getLogger("neo4j").addHandler(logging.NullHandler())  # its retries end in our own message
    try:
        app(prog_name="pvr")
    except PvrError as error:
        complain(error)
        sys.exit(1)
    except MemoryError:
        complain("there is not enough memory for this")
        sys.exit(1)
    finally:
        gc.freeze()  # as would the last one, at exit

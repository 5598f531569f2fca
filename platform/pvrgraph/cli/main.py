"""The `pvr` program: gathers the commands, and turns errors into a message and an exit status."""

from __future__ import annotations

import importlib
import logging
import pkgutil
import sys

import typer

from ..core.errors import PvrError
from . import commands
from .output import complain, say

app = typer.Typer(
    name="pvr",
    help="Decompose symmetric maps, store their trees and median graphs in Neo4j, and query them. Try: pvr demo",
    no_args_is_help=True,
    pretty_exceptions_enable=False,
)
for _module in pkgutil.iter_modules(commands.__path__):
    app.add_typer(importlib.import_module(f"{commands.__name__}.{_module.name}").app)


class _Messages(logging.Handler):
    """The library tells what it does through the logger "pvrgraph"; here that goes to standard error."""

    def emit(self, record: logging.LogRecord) -> None:
        say(record.getMessage(), style="yellow" if record.levelno >= logging.WARNING else "")


def main() -> None:
    logger = logging.getLogger("pvrgraph")
    logger.handlers = [_Messages()]
    logger.setLevel(logging.INFO)
    logging.getLogger("neo4j").addHandler(logging.NullHandler())  # its retries end in our own message
    try:
        app(prog_name="pvr")
    except PvrError as error:
        complain(error)
        sys.exit(1)

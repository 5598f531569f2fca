"""Every error that a user can cause. A message names the cause and, where there is one, the remedy."""

from __future__ import annotations

import difflib
from collections.abc import Iterable

from .messages import Message, Option


class PvrError(Exception):
    """Base of all errors that pvrgraph raises on purpose."""

    @property
    def text(self) -> Message:
        """The whole message, with the options in it as records."""
        return Message(self.args[0]) if len(self.args) == 1 and isinstance(self.args[0], str) else Message(str(self))

    @property
    def options(self) -> tuple[Option, ...]:
        """The options that the message names."""
        return self.text.options


class MapError(PvrError, ValueError):
    """The data or arguments do not describe a symmetric map, or the graph that was asked for."""


class ConflictError(MapError):
    """A pair has two labels, as in an asymmetric matrix or a directed graph."""


class InputError(PvrError):
    """A file cannot be read or written. The message starts with the file and, if known, the line."""

    def __init__(self, message: str, source: str | None = None, line: int | None = None) -> None:
        super().__init__(message, source, line)
        self.message, self.source, self.line = message, source, line

    @property
    def text(self) -> Message:
        place = [self.source, None if self.line is None else f"line {self.line}"]
        where = ", ".join(part for part in place if part)
        return Message(f"{where}: " if where else "", self.message)

    def __str__(self) -> str:
        return str(self.text)


class LimitError(PvrError):
    """The input is past a stated limit."""


class NotFoundError(PvrError, LookupError):
    """No element, dataset or template has that name."""

    @classmethod
    def among(cls, message: str, name: object, known: Iterable[object]) -> NotFoundError:
        """Return an error that says `message` and adds the names in `known` that are closest to `name`.

        >>> print(NotFoundError.among("there is no species 'mose'", "mose", ["fly", "mouse"]))
        there is no species 'mose'. Closest names: 'mouse'.
        """
        by_folded = {str(candidate).casefold(): str(candidate) for candidate in known}
        wanted = str(name).casefold()
        prefixed = [key for key in by_folded if key.endswith(f":{wanted}")]  # a gene's id without its species
        closest = prefixed[:5] or difflib.get_close_matches(wanted, by_folded, cutoff=0.4) or list(by_folded)[:3]
        hint = f" Closest names: {', '.join(repr(by_folded[key]) for key in closest)}." if closest else ""
        return cls(Message(message, f".{hint}"))


class StoreError(PvrError):
    """Neo4j cannot be reached, or refuses a request."""


class ServerError(PvrError):
    """The managed Neo4j cannot be fetched, started or stopped."""

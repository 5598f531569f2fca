"""Messages as data, so that each face of the product can word the options in them in its own way.

A message is a string in Python's words. It also keeps its parts, from which the command line makes its own sentence.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, Self


@dataclass(frozen=True)
class Option:
    """An option that a message names, by its keyword. With a `value`, it is advice that can be followed as it stands.

    >>> print(Option("merge", True), Option("columns", "a,b"), Option("default_label"))
    merge=True columns='a,b' default_label=
    """

    name: str
    value: Any = None

    def __str__(self) -> str:
        return f"{self.name}={'' if self.value is None else repr(self.value)}"


@dataclass(frozen=True)
class Phrase:
    """Words that differ between Python and the command line, and are no option: a function or a command, say."""

    python: str
    cli: str

    def __str__(self) -> str:
        return self.python


Part = str | Option | Phrase


class Message(str):
    """Text that may name options. Pass it on as a part of another `Message`: an f-string would lose its parts.

    >>> message = Message("Give ", Option("merge", True), " to make one map.")
    >>> message, message.options
    ('Give merge=True to make one map.', (Option(name='merge', value=True),))
    """

    parts: tuple[Part, ...]

    def __new__(cls, *parts: Part) -> Self:
        flat = tuple(_flattened(parts))
        message = super().__new__(cls, "".join(map(str, flat)))
        message.parts = flat
        return message

    @property
    def options(self) -> tuple[Option, ...]:
        return tuple(part for part in self.parts if isinstance(part, Option))

    def worded(self, word: Callable[[Option | Phrase], str]) -> str:
        """Return the text, with each option and phrase as `word` gives it."""
        return "".join(part if isinstance(part, str) else word(part) for part in self.parts)


def _flattened(parts: tuple[Part, ...]) -> Iterator[Part]:
    for part in parts:
        yield from part.parts if isinstance(part, Message) else [part]

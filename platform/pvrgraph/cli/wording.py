"""The library's messages in the words of the command line."""

from __future__ import annotations

import shlex

from ..core.errors import PvrError
from ..core.messages import Message, Option, Phrase


def worded(message: object) -> str:
    """Return the text of a message or an error, with flags in the place of keyword arguments.

    >>> worded(Message("Give ", Option("default_label", "no call"), " or ", Option("header", False), "."))
    "Give --default-label 'no call' or --no-header."
    """
    if isinstance(message, PvrError):
        message = message.text
    return message.worded(_word) if isinstance(message, Message) else str(message)


def flag_of(keyword: str) -> str:
    return "--" + keyword.replace("_", "-")


def _word(part: Option | Phrase) -> str:
    if isinstance(part, Phrase):
        return part.cli
    if part.value is False:
        return flag_of(f"no_{part.name}")
    if part.value is None or part.value is True:
        return flag_of(part.name)
    return f"{flag_of(part.name)} {shlex.quote(str(part.value))}"

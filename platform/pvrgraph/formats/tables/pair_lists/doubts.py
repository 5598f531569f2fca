"""The refusal of a table that is no list of pairs, with ways through that have yet to be tried."""

from __future__ import annotations

from typing import NamedTuple

from ....core.messages import Option


class Way(NamedTuple):
    """Advice, as the words before an option."""

    lead: str
    option: Option
    is_tried: bool = True  # if not, it stands on the evidence in the rows, as the reader that it names is another


class NotPairsError(Exception):
    """It stays within this folder: `read_pairs` tries the ways, and offers those that give a map."""

    def __init__(self, cause: str, line: int | None = None, *ways: Way, otherwise: str = "") -> None:
        super().__init__(cause)
        self.cause, self.line, self.ways = cause, line, ways
        self.otherwise = otherwise  # what to add if no way works

"""What a reader skipped or assumed, as sentences whose counts can be summed over many maps."""

from __future__ import annotations

import re

_COUNTED = re.compile(r"(.*): (\d{1,3}(?:,\d{3})*)(?: \(first at line \d+\))?", re.DOTALL)


class Notes:
    """Collects remarks, and counts such as "Loops skipped: 3 (first at line 7)"."""

    def __init__(self) -> None:
        self._counts: dict[str, int | None] = {}
        self._first_lines: dict[str, int | None] = {}

    def remark(self, sentence: str) -> None:
        self._counts[sentence] = None

    def count(self, what: str, count: int = 1, line: int | None = None) -> None:
        if count:
            self._counts[what] = (self._counts.get(what) or 0) + count
            self._first_lines.setdefault(what, line)

    def add(self, note: str) -> None:
        """Take in a note that `take` gave, adding its count to those of its kind."""
        what, count = parse_note(note)
        if count is None:
            self.remark(what)
        else:
            self.count(what, count)

    def take(self) -> tuple[str, ...]:
        """Return the notes so far, and start afresh."""
        notes = tuple(self._sentence(what, count) for what, count in self._counts.items())
        self._counts, self._first_lines = {}, {}
        return notes

    def _sentence(self, what: str, count: int | None) -> str:
        if count is None:
            return what
        line = self._first_lines[what]
        return f"{what}: {count:,}" + (f" (first at line {line})" if line else "")


def parse_note(note: str) -> tuple[str, int | None]:
    """Return what a note is about, and its count if it has one."""
    counted = _COUNTED.fullmatch(note)
    return (counted[1], int(counted[2].replace(",", ""))) if counted else (note, None)

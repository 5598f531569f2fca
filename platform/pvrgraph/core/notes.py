"""What a reader skipped or assumed, as records that are also sentences, and whose counts can be summed."""

from __future__ import annotations

from typing import Any, Self

from .messages import Message, Part


class Note(Message):
    """One remark, or a count of like cases. Notes of one `kind` can be summed, and `options` are what settles them.

    >>> note = Note("Loops skipped", 1200, 7)
    >>> note, note.kind, note.cases, note.line
    ('Loops skipped: 1,200 (first at line 7)', 'Loops skipped', 1200, 7)
    """

    kind: Message  # the sentence without its count and line
    cases: int | None
    line: int | None  # of the first case

    def __new__(cls, kind: str, cases: int | None = None, line: int | None = None) -> Self:
        counted = "" if cases is None else f": {cases:,}" + (f" (first at line {line})" if line else "")
        note = super().__new__(cls, kind, counted)
        note.kind, note.cases, note.line = Message(kind), cases, line
        return note

    def __getnewargs__(self) -> tuple[Any, ...]:
        return self.kind, self.cases, self.line

    @classmethod
    def of(cls, text: str) -> Note:
        """Return a note as it is, and any other text as a remark."""
        return text if isinstance(text, Note) else cls(text)


class Notes:
    """Collects notes, one of each kind."""

    def __init__(self) -> None:
        self._cases: dict[str, int | None] = {}  # a key that is a `Message` keeps its parts
        self._first_lines: dict[str, int | None] = {}

    def remark(self, *parts: Part) -> None:
        self._cases[Message(*parts)] = None

    def count(self, what: str, cases: int = 1, line: int | None = None) -> None:
        if cases:
            self._cases[what] = (self._cases.get(what) or 0) + int(cases)
            self._first_lines.setdefault(what, line)

    def add(self, text: str) -> None:
        """Take in a note from elsewhere, adding its count to those of its kind. Its line was one of another file."""
        note = Note.of(text)
        if note.cases is None:
            self.remark(note.kind)
        else:
            self.count(note.kind, note.cases)

    def take(self) -> tuple[Note, ...]:
        """Return the notes so far, and start afresh."""
        notes = tuple(Note(kind, cases, self._first_lines.get(kind)) for kind, cases in self._cases.items())
        self._cases, self._first_lines = {}, {}
        return notes

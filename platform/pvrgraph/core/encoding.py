"""Element names that are just numbers. Pickled maps name this module, so it cannot move."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Numerals(Sequence[str]):
    """The names "1", "2", ... of a file's numbered elements, without a string in memory for each."""

    numbers: range

    def __len__(self) -> int:
        return len(self.numbers)

    def __iter__(self) -> Iterator[str]:
        return map(str, self.numbers)

    def __getitem__(self, index: Any) -> Any:
        return Numerals(self.numbers[index]) if isinstance(index, slice) else str(self.numbers[index])

"""The mark of a species: a coloured disc with a number, so that no reader has to rely on the colour."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ...core.maps.names import sort_key
from ..layout.lettering import line_of, shortened_apart, spelled
from ..layout.scene import INK, MUTED, PAPER, Box, Disc, Pen, Shape, Text, row
from .colours import ink_on

# From Paul Tol's muted and light schemes, less the shades that are close to the blue of a call.
COLOURS = ("#ddcc77", "#117733", "#88ccee", "#aa4499", "#ffaabb", "#332288", "#44aa99", "#882255", "#bbcc33", "#ee8866")


@dataclass(frozen=True)
class SpeciesMarks:
    """The number and the shortened name of each species in a picture, in the order of the legend."""

    numbers: dict[str, int]
    names: dict[str, str]

    @classmethod
    def of(cls, drawn: Iterable[str], of_run: Sequence[str] = ()) -> SpeciesMarks:
        """While two digits do for all species of the run, each has one mark in all pictures of that run."""
        shown = sorted(set(drawn), key=sort_key)
        ranked = sorted({*shown, *of_run}, key=sort_key) if len(of_run) < 100 else shown
        numbers = {name: number for number, name in enumerate(ranked, 1)}
        names = shortened_apart([spelled(name) for name in shown])
        return cls({name: numbers[name] for name in shown}, dict(zip(shown, names, strict=True)))

    def __bool__(self) -> bool:
        return bool(self.numbers)

    def mark(self, species: str | None, x: float, y: float, radius: float) -> list[Shape]:
        """Return the mark of a species. Genes of no species or of several get an empty one."""
        if species is None:
            return [Disc(x, y, 0.6 * radius, Pen(MUTED, 1, PAPER))]
        number = str(self.numbers[species])
        colour = COLOURS[(self.numbers[species] - 1) % len(COLOURS)]
        size = radius * (1.3, 1.12, 0.85)[len(number) - 1]
        return [Disc(x, y, radius, Pen(INK, 0.5, colour)), Text(x, y, number, size, ink_on(colour), "middle")]

    def entries(self, font_size: float) -> list[Box]:
        """Return the legend's entry for each species."""
        return [
            row([Box(self.mark(species, 8, 0.65 * font_size, 7.5), 16), line_of(name, font_size)], 4)
            for species, name in self.names.items()
        ]

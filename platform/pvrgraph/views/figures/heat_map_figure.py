"""Heat maps of the pairs of species: how many calls a run has between each two, and how often those clash."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from ...core.maps.names import sort_key
from ..layout.lettering import counted, line_of, shortened_apart, spelled, width_of
from ..layout.scene import INK, MUTED, PAPER, SHADE, Box, Pen, Shape, Target, Text, rectangle, row, stack
from ..panels.colours import ALERT, CALL, ink_on, tint
from ..panels.legend import key_entries
from ..panels.matrix_panel import uncompared_key, uncompared_mark
from .framing import Figure, arranged, framed, headed, heading_for

MOST_SPECIES = 40  # in a heat map

_Row = Mapping[str, Any]
_SIZE, _STEPS = 11.0, 24


class _Measure(NamedTuple):
    heading: str
    note: str
    colour: str
    value: Callable[[_Row], float | None]


_CALLS = _Measure(
    "Calls", "The pairs of genes that are called orthologs between two species.", CALL, lambda pair: pair["calls"]
)
_CONFLICTS = _Measure(
    "Conflicts per 1,000 calls",
    "A row that is darker than the rest can mean a poor proteome.",
    ALERT,
    lambda pair: 1000 * pair["conflicts"] / pair["calls"] if pair["calls"] else None,
)


def heat_map_figure(
    pairs: Iterable[_Row], run: str | None = None, *, species_count: int = 0, title: str | None = None
) -> Figure:
    """Draw rows with `species_a`, `species_b`, `uncompared`, `calls` and `conflicts`.

    `species_count` is that of the run, if the rows are of some of its species only.
    """
    cells = {
        (pair[a], pair[b]): pair for pair in pairs for a, b in (("species_a", "species_b"), ("species_b", "species_a"))
    }
    calls, conflicts = Counter[str](), Counter[str]()
    for (a, _), pair in cells.items():
        calls[a] += pair["calls"] or 0
        conflicts[a] += pair["conflicts"] or 0
    ranked = sorted(calls, key=lambda name: (-conflicts[name], -calls[name], sort_key(name)))
    species, total = sorted(ranked[:MOST_SPECIES], key=sort_key), max(species_count, len(ranked))
    measures = [_CALLS, _CONFLICTS] if conflicts.total() else [_CALLS]
    panels = [_panel(species, cells, measure) for measure in measures]
    omissions = ""
    if len(species) < total:
        chosen_by = "conflicts" if conflicts.total() else "calls"
        omissions = f"Of {total:,} species, the {len(species)} with the most {chosen_by} are drawn."
    body = arranged(
        [headed(measure.heading, panel, measure.note) for measure, panel in zip(measures, panels, strict=True)]
    )
    summary = counted(total, "species", "species")
    scene = framed(body, heading_for(title, run or ""), summary, key_entries(panels), small_print=omissions)
    return Figure(scene, spelled(title or f"{run or 'The run'}: calls and conflicts by pair of species"), (), omissions)


def _panel(species: Sequence[str], cells: Mapping[tuple[str, str], _Row], measure: _Measure) -> Box:
    """Rows have the species' numbers and names, and columns their numbers."""
    size, names = len(species), shortened_apart([spelled(name) for name in species])
    cell = max(14.0, min(48.0, 400 / max(1, size)))
    left = max((width_of(f"{name}  {size}", _SIZE) for name in names), default=0) + 6
    drawn = {(y, x): cells[a, b] for y, a in enumerate(species) for x, b in enumerate(species) if (a, b) in cells}
    values = {
        at: value for at, pair in drawn.items() if not pair["uncompared"] and (value := measure.value(pair)) is not None
    }
    most, font_size = max(values.values(), default=0) or 1, min(_SIZE, 0.4 * cell)
    fitting = (
        spell for spell in (_number, _rough) if all(width_of(spell(v), font_size) < cell - 3 for v in values.values())
    )
    spell = next(fitting, None) if cell >= 22 else None
    squares, marks, targets = [], list[Shape](), []
    for (y, x), pair in drawn.items():
        value, corner = values.get((y, x)), (x * cell, y * cell)
        colour = PAPER if pair["uncompared"] else SHADE if not value else _shade(measure.colour, value / most)
        squares.append(rectangle(*corner, cell, cell, Pen(PAPER, 1, colour)))
        if pair["uncompared"]:
            marks += uncompared_mark(*corner, cell)
        elif spell:
            text = "\N{EN DASH}" if value is None else spell(value)
            marks.append(Text((x + 0.5) * cell, (y + 0.5) * cell, text, font_size, ink_on(colour), "middle"))
        facts = {"species_a": species[y], "species_b": species[x]}
        targets.append(Target(*corner, cell, cell, facts, f"{names[y]} and {names[x]}: {_described(pair)}"))
    for place, name in enumerate(names):
        middle, number = (place + 0.5) * cell, str(place + 1)
        marks.append(Text(-6 - width_of(f"  {size}", _SIZE), middle, name, _SIZE, INK, "end"))
        marks.append(Text(-5, middle, number, min(_SIZE, 0.65 * cell), MUTED, "end"))
        marks.append(Text(middle, -8, number, min(_SIZE, 0.65 * cell), MUTED, "middle"))
    grid = Box([*sorted(squares, key=lambda square: square.pen), *marks], x=left, y=16, targets=targets)
    scale = _scale(measure.colour, most)
    whole = stack([Box([grid], left + size * cell, 16 + size * cell), row([Box([], left), scale], 0)], 8)
    keys = [uncompared_key()] if any(pair["uncompared"] for pair in drawn.values()) else []
    return Box([whole], whole.width, whole.height, data={"keys": keys})


def _shade(colour: str, share: float) -> str:
    return tint(colour, 0.1 + 0.9 * round(share * _STEPS) / _STEPS)


def _scale(colour: str, most: float) -> Box:
    shades = [SHADE, *(_shade(colour, step / _STEPS) for step in range(1, _STEPS + 1))]
    steps = [rectangle(4 * step, 2, 4, 10, Pen(shade, 0.4, shade)) for step, shade in enumerate(shades)]
    return row([line_of("0", _SIZE, MUTED), Box(steps, 4 * len(steps)), line_of(_number(most), _SIZE, MUTED)], 5)


def _number(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.1f}".removesuffix(".0") if value >= 1 else f"{value:.2g}"


def _rough(value: float) -> str:
    """Return a number in about four characters.

    >>> [_rough(value) for value in (0, 0.04, 2.46, 31.7, 3162, 48_200, 3_100_000)]
    ['0', '0.04', '2.5', '32', '3.2k', '48k', '3.1M']
    """
    unit, letter = (1e6, "M") if value >= 999_500 else (1e3, "k") if value >= 999.5 else (1, "")
    return (f"{value / unit:.0f}" if value / unit >= 10 else f"{value / unit:.2g}") + letter


def _described(pair: _Row) -> str:
    if pair["uncompared"] or pair["calls"] is None:
        return "never compared" if pair["uncompared"] else "not counted"
    return f"{counted(pair['calls'], 'call')}, {counted(pair['conflicts'], 'conflict')}"

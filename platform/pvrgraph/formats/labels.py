"""Labels that are numbers: one spelling for each, and classes of values."""

from __future__ import annotations

import re
from collections.abc import Sequence
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal

import numpy as np

from ..core.errors import MapError
from .source import Source, quoted

_NUMBER = re.compile(r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d{1,6})?", re.ASCII)
_SHORTEST = re.compile(r"0|-?[1-9]\d{0,19}|-?(?:[1-9]\d{0,19}\.|0\.0{0,5}(?=[1-9]))\d*[1-9]", re.ASCII)
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_EXACT = Context(prec=1_000, Emax=MAX_EMAX, Emin=MIN_EMIN)


def is_number(text: str) -> bool:
    """Tell whether `text` is a number, with a decimal point or a decimal comma."""
    return bool(_NUMBER.fullmatch(_plain(text)))


def spell_number(text: str) -> str:
    """Return the one spelling of a number, without rounding it.

    >>> [spell_number(text) for text in ("1.50", "+15e-1", "1,5", "-0.0", "1E3", "1e-30")]
    ['1.5', '1.5', '1.5', '0', '1000', '1e-30']
    """
    if _SHORTEST.fullmatch(text):
        return text
    value = Decimal(_plain(text)).normalize(_EXACT)
    return format(value, "f" if -7 < value.adjusted() < 20 else "e") if value else "0"


def respelled(labels: Sequence[str], source: Source, default: str | None) -> list[str]:
    """Give equal numbers one spelling: that of `spell_number`, or among words the shortest that was typed."""
    numbers = [label for label in labels if is_number(label)]
    only_numbers = len(set(labels).difference(numbers, [default])) == 0
    if commas := [label for label in numbers if "," in label]:
        if only_numbers and _commas_are_decimal(commas, numbers, source):
            source.notes.remark("Commas in numbers were read as decimal commas.")
        else:
            numbers, only_numbers = [label for label in numbers if "," not in label], False
    spelling = {label: spell_number(label) for label in numbers}
    typed = {} if only_numbers else {spelling[label]: label for label in sorted(numbers, key=len, reverse=True)}
    if default in spelling:
        typed[spelling[default]] = default
    return [typed.get(spelling[label], spelling[label]) if label in spelling else label for label in labels]


def value_of(label: str, option: str) -> float:
    if not is_number(label) and label.lower().lstrip("+-") not in ("inf", "infinity"):
        raise MapError(f"{option} needs numbers, but one label is {quoted(label)}")
    return float(_plain(label))


def binned(labels: Sequence[str], cuts: int | list[float]) -> list[str]:
    """Return the class of each value. A number of classes divides the range of the values evenly.

    >>> binned(["0", "0.5", "3"], [0.5, 1]), binned(["0", "1", "3"], 2)
    (['<0.5', '[0.5, 1)', '>=1'], ['<1.5', '<1.5', '>=1.5'])
    """
    values = np.array([value_of(label, "--bins") for label in labels])
    if isinstance(cuts, int):
        finite = values[np.isfinite(values)]
        low, high = (float(finite.min()), float(finite.max())) if len(finite) else (0.0, 0.0)
        cuts = sorted({float(f"{low * (1 - k / cuts) + high * (k / cuts):.10g}") for k in range(1, cuts)})
    texts = [spell_number(repr(cut)) for cut in cuts]
    classes = [f"<{texts[0]}", *map("[{}, {})".format, texts, texts[1:]), f">={texts[-1]}"]
    return [classes[place] for place in np.searchsorted(cuts, values, side="right").tolist()]


def _plain(text: str) -> str:
    return text.replace(",", ".").replace("\u2212", "-")


def _commas_are_decimal(commas: list[str], numbers: list[str], source: Source) -> bool:
    """A comma may group thousands, unless some number rules that out or semicolons separate the cells."""
    if not all(map(_THOUSANDS.fullmatch, commas)) or (";" in source.head and not any("." in n for n in numbers)):
        return True
    if source.options.bins is not None:
        raise source.error(f"{quoted(commas[0])} may have a decimal comma or a thousands mark; write it with neither")
    source.notes.remark("Commas in numbers may be decimal or group thousands, so those labels were kept as typed.")
    return False

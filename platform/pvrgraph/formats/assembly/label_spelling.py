"""One spelling for each label, and classes of values."""

from __future__ import annotations

import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Sequence
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal

import numpy as np

from ...core.errors import MapError
from ...core.messages import Message, Option, Part
from ..text.source import Source, quoted
from ..text.table import EXCEL_ERRORS

NO_VALUE = frozenset(  # what stands for no value among numbers; among words only "" does
    (
        *("", "-", "--", "\u2013", "\u2014", "?", ".", "NA", "N/A", "n/a", "n/c", "<NA>", "NULL", "null"),
        *("NaN", "nan", "NAN", "-nan", *EXCEL_ERRORS),
    )
)

_NUMBER = re.compile(r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d{1,6})?", re.ASCII)
_INFINITE = re.compile(r"[+-]?inf(?:inity)?", re.ASCII | re.IGNORECASE)
_SHORTEST = re.compile(r"0|-?[1-9]\d{0,19}|-?(?:[1-9]\d{0,19}\.|0\.0{0,5}(?=[1-9]))\d*[1-9]", re.ASCII)
_UNCLEAR = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([., '])\d{3}(?:(?:\1\d{3})+|(?:\1\d{3})*(?!\1)[.,]\d+)")
_RELATION = re.compile(r"(non-?)?((ortho|para|xeno|homo)log(ue|ous)?|edge)|speciation|duplication|true|false|yes|no")
_TYPOGRAPHY = {
    0x2212: "-",
    0xA0: None,
    0x202F: None,
    0xFF0E: ".",
    **{0xFF10 + digit: str(digit) for digit in range(10)},
}
_EXACT = Context(prec=1_000, Emax=MAX_EMAX, Emin=MIN_EMIN)


def is_number(text: str) -> bool:
    """Tell whether `text` is a number, with a decimal point or a decimal comma."""
    return bool(_NUMBER.fullmatch(_plain(text)))


def is_measure(text: str) -> bool:
    """Tell whether `text` is a number, a percentage or infinite."""
    return (
        bool(_NUMBER.fullmatch(text)) or is_number(text.removesuffix("%").rstrip()) or bool(_INFINITE.fullmatch(text))
    )


def is_value(text: str) -> bool:
    """Tell whether `text` may stand in a matrix of numbers."""
    return bool(_NUMBER.fullmatch(text)) or text in NO_VALUE or is_measure(text)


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
    numbers = {label: label for label in labels if is_number(label)}
    only_numbers = all(label in numbers or label == default for label in labels)
    if any("," in label for label in numbers):
        numbers = _with_marks_settled(numbers, source) if only_numbers else {n: n for n in numbers if "," not in n}
    spelling = {label: spell_number(number) for label, number in numbers.items()}
    typed = {} if only_numbers else {spelling[label]: label for label in sorted(numbers, key=len, reverse=True)}
    if default in spelling:
        typed[spelling[default]] = default
    spelling = {label: typed.get(number, number) for label, number in spelling.items()}
    spelling |= _one_case([label for label in labels if label not in spelling], source, default)
    return [spelling.get(label, label) for label in labels]


def _one_case(words: Sequence[str], source: Source, default: str | None) -> dict[str, str]:
    """Unite the spellings of a relation's name. In other labels, such as genotypes, letter case may mean something."""
    groups = defaultdict(set)
    for word in words:
        plain = unicodedata.normalize("NFKC", word).casefold().removesuffix(".")
        groups[plain if _RELATION.fullmatch(plain) else unicodedata.normalize("NFC", word).casefold()].add(word)
    spelling: dict[str, str] = {}
    for folded, group in groups.items():
        if len(group) > 1 and _RELATION.fullmatch(folded):
            spelling |= dict.fromkeys(group, default if default and default in group else folded)
            source.notes.remark(f"The label {folded!r} comes in several letter cases or spellings, read as one.")
        elif len(group) > 1 and len(composed := {unicodedata.normalize("NFC", word) for word in group}) == 1:
            spelling |= dict.fromkeys(group, default if default and default in group else composed.pop())
        elif len(group) > 1:
            first, second, *_ = map(quoted, sorted(group))
            source.notes.remark(f"The labels {first} and {second} differ only in letter case, and were kept apart.")
    return spelling


def value_of(label: str, needed_by: Part = "it") -> float:
    """Return the number in a label. 90% is 90."""
    if not is_measure(label):
        raise MapError(Message(needed_by, f" needs numbers, but one label is {quoted(label)}"))
    return float(_plain(label.removesuffix("%").rstrip()))


def binned(labels: Sequence[str], cuts: int | list[float]) -> list[str]:
    """Return the class of each value. A number of classes divides the range of the values evenly.

    >>> binned(["0", "0.5", "3"], [0.5, 1]), binned(["0", "1", "3"], 2)
    (['<0.5', '[0.5, 1)', '>=1'], ['<1.5', '<1.5', '>=1.5'])
    """
    values = np.array([value_of(label, Option("bins")) for label in labels])
    if isinstance(cuts, int):
        finite = values[np.isfinite(values)]
        low, high = (float(finite.min()), float(finite.max())) if len(finite) else (0.0, 0.0)
        cuts = sorted({float(f"{low * (1 - k / cuts) + high * (k / cuts):.10g}") for k in range(1, cuts)})
    texts = [spell_number(repr(cut)) for cut in cuts]
    classes = [f"<{texts[0]}", *map("[{}, {})".format, texts, texts[1:]), f">={texts[-1]}"]
    return [classes[place] for place in np.searchsorted(cuts, values, side="right").tolist()]


def _plain(text: str) -> str:
    """Return a number with ASCII digits, a decimal point and no groups. A lone comma counts as decimal."""
    if not text.isascii():
        text = text.translate(_TYPOGRAPHY)
    if "," not in text:
        return text
    if grouped := _GROUPED.fullmatch(text):
        text = text.replace(grouped[1], "")
    return text.replace(",", ".")


def _with_marks_settled(numbers: Collection[str], source: Source) -> dict[str, str]:
    """Decide from the other numbers whether the mark in 1,234 or 1.234 is decimal. Leave out what stays unclear."""
    unclear = {number for number in numbers if _UNCLEAR.fullmatch(number)}
    clear = (number for number in numbers if number not in unclear and "." in _plain(number))
    decimal = {"," if number.rfind(",") > number.rfind(".") else "." for number in clear}
    decimal = decimal or ({","} if ";" in source.head else set())
    if "," in decimal:
        source.notes.remark("Commas in numbers were read as decimal commas.")
    settled = {number: number for number in numbers}
    for number in unclear:
        if decimal and number[-4] not in decimal:
            source.notes.count(f"Numbers in which {number[-4]!r} was read as grouping thousands")
            settled[number] = number.replace(number[-4], "")
        elif not decimal and number[-4] == ",":
            if source.options.bins is not None:
                raise source.error(f"the comma in {min(unclear)!r} may be decimal or group thousands; write it without")
            source.notes.count("Numbers kept as typed, since their comma may be decimal or group thousands")
            del settled[number]
    return settled

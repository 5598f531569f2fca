"""Whether each cell of the two element columns is one name: no markup, no literal, no list and no placeholder."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable

import numpy as np

from ....core import limits
from ....core.notes import Notes
from ...text.columnar import CutColumns
from ...text.source import quoted
from .doubts import NotPairsError
from .vocabulary import PLACEHOLDERS, is_id

_MARKS = re.compile(r"""[<>*'"()\[\]{}:,;=\t\x1b]""")
_FAULTS = (
    (
        re.compile(r"""</\w|^<[\w?!][^>]*$|^[^<]*["'/]>$|\w=["']|^\*(?i:vertices|edges|arcs)|^\*\*.+\*\*$|\x1b\["""),
        "markup",
    ),
    (
        re.compile(
            r"""^[(\[{][^)\]}]*$|^[^(\[{]+[)\]}][,;]?$|^[\[{].*['",].*[\]}]$|^['"].*['"][,:]$|^c\(".*\)$|^\{\}$"""
        ),
        "a piece of program text",
    ),
    (re.compile(r"\t|[^&\W][,;]$"), "cut at the wrong separator"),
)
_SHARE = re.compile(r"[01]\.\d+|\(?\d+%\)?")
_LIST_MARKS = (re.compile(r"\s*[,;]\s*"), re.compile(" +"), re.compile(r"\|"))
_WHOLE_AS_FLOAT = re.compile(r"(0|[1-9]\d{0,14})\.0+|[1-9](?:\.\d{1,6})?e\+(0[5-9]|1[0-4])")  # by pandas, and by R


def codes_in(cut: CutColumns, places: Iterable[int]) -> list[int]:
    return sorted({code for place in places for code in cut.used(place)})


def check_names(cut: CutColumns, x: int, y: int, codes: list[int]) -> None:
    """Raise `NotPairsError` at the first row in which a cell is no single name."""
    names = list(map(cut.texts.__getitem__, codes))
    faults: dict[int, str] = {}
    if _MARKS.search("".join(names)):
        for code, name in zip(codes, names, strict=True):
            found = (fault for pattern, fault in _FAULTS if pattern.search(name[: limits.MAX_NAME_BYTES]))
            if _MARKS.search(name) and name not in PLACEHOLDERS and (fault := next(found, None)):
                faults[code] = f"is {fault}, not the name of an element"
        firsts = cut.used(x)
        if sum(cut.texts[code].endswith(":") for code in firsts) > len(firsts) / 2:
            keys = (code for code in firsts if cut.texts[code].endswith(":"))
            faults = dict.fromkeys(keys, "heads a list or a setting, so the rows are not pairs") | faults
    for place in (x, y):
        faults |= dict.fromkeys(_lists(cut, place, names), "is a list of names. Put each pair in a row of its own")
    if faults:
        is_faulty = np.zeros(len(cut.texts), bool)
        is_faulty[list(faults)] = True
        row = np.argmax(is_faulty[cut.cells[x]] | is_faulty[cut.cells[y]])
        code = next(int(cut.cells[place][row]) for place in (x, y) if is_faulty[cut.cells[place][row]])
        raise NotPairsError(f"the cell {quoted(cut.texts[code])} {faults[code]}", int(cut.lines[row]))


def _lists(cut: CutColumns, place: int, names: list[str]) -> list[int]:
    """Return the cells that fall into names which stand alone elsewhere, or into varying numbers of ids."""
    codes = cut.used(place)
    joined = "\n".join(map(cut.texts.__getitem__, codes))
    for marks, pattern in zip((",;", " ", "|"), _LIST_MARKS, strict=True):
        if not any(mark in joined for mark in marks):
            continue
        parts = {code: pattern.split(cut.texts[code]) for code in codes if cut.texts[code] not in ("", *PLACEHOLDERS)}
        varies, known = len(set(map(len, parts.values()))) > 1, set(names)

        def is_list(items: list[str], marks: str = marks, varies: bool = varies, known: set[str] = known) -> bool:
            if marks == " " and len(items) > 3 and all(map(_SHARE.fullmatch, items[1::2])):  # each id with its score
                return True
            if marks != ",;":
                stems = {re.sub(r"\d+", "", item) for item in items}
                return all(map(is_id, items)) and varies and (len(stems) < len(set(items)) or known.issuperset(items))
            are_ids = all(map(is_id, items)) or all(map(str.isdecimal, items)) or all(map(str.isupper, items))
            return known.issuperset(items) or (varies and are_ids and not any(" " in item for item in items))

        if found := [code for code, items in parts.items() if len(items) > 1 and is_list(items)]:
            return found
    return []


def placeholders_among(texts: list[str], codes: list[int], is_complete: bool) -> list[int]:
    """Return the cells that say "no partner". In a list of all pairs there is none, nor is NA one among US and FR."""
    found = [code for code in codes if texts[code] in PLACEHOLDERS]
    if not found or is_complete:
        return []
    are_codes = sum(len(texts[code]) == 2 and texts[code].isalpha() and texts[code].isupper() for code in codes)
    return [code for code in found if texts[code] != "NA" or are_codes <= max(2, 0.8 * len(codes))]


def whole_numbers_united(texts: list[str], codes: list[int], notes: Notes) -> dict[int, str]:
    """Return the plain spelling of ids such as 2.0 and 1e+05, if all others are whole numbers."""
    floats = [code for code in codes if not texts[code].isdecimal()] if any(texts[c].isdecimal() for c in codes) else []
    if not all(_WHOLE_AS_FLOAT.fullmatch(texts[code]) for code in floats):
        return {}
    notes.count("Ids such as 2.0 or 1e+05 among whole numbers, read as whole numbers", len(floats))
    return {code: str(round(float(texts[code]))) for code in floats}


def without_quotes(texts: list[str], codes: list[int]) -> dict[int, str]:
    """Return the names within 'quotes', if all stand in them, as Python prints text."""
    are_quoted = all(len(texts[code]) > 2 and texts[code][0] == texts[code][-1] == "'" for code in codes)
    return {code: texts[code][1:-1] for code in codes if are_quoted}


def accents_united(texts: list[str], notes: Notes) -> dict[int, str]:
    """Return the composed spelling of each text that also comes in it. macOS writes accents as characters apart."""
    accented = {text: code for code, text in enumerate(texts) if not text.isascii()}
    composed = {code: unicodedata.normalize("NFC", text) for text, code in accented.items()}
    found = {code: text for code, text in composed.items() if accented.get(text, code) != code}
    notes.count("Names read as one that differ only in how their accents are encoded", len(found))
    return found


def lookalikes(names: Iterable[str]) -> list[tuple[str, str]]:
    """Return names that differ from an earlier one only in letter case, width, leading zeros or a full stop."""
    first: dict[str, str] = {}
    found = []
    for name in names:
        plain = name if name.isascii() else unicodedata.normalize("NFKC", name)
        plain = plain.lstrip("0") if plain.isdecimal() else plain.casefold().removesuffix(".")
        if first.setdefault(plain, name) != name:
            found.append((first[plain], name))
    return found

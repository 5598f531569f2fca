"""Files as people, Windows and spreadsheets save them give what the clean file gives."""

import bz2
import codecs
import gzip
import lzma
import re

import pytest

from pvrgraph import InputError
from tests.formats.samples import FILES, TEXTS, listed, noted

SAVINGS = {
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16, big end first": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf-16 with no mark": lambda text: text.encode("utf-16-le"),
    "utf-32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: re.sub(r"\r?\n", "\r\n", text),
    "cr": lambda text: re.sub(r"\r?\n", "\r", text),
    "no last line end": str.rstrip,
    "blank lines around": lambda text: f"\n\n{text}\n\n",
}
PAIRS = [["gene1", "gene2", "score"], ["007", "NA", "0.5"], ["007", "1e5", "12.25"], ["NA", "1e5", "0.5"]]
MATRIX = [
    ["", "007", "NA", "1e5"],
    ["007", "0", "0.5", "12.25"],
    ["NA", "0.5", "0", "0.5"],
    ["1e5", "12.25", "0.5", "0"],
]


def joined(rows, separator=",", end="\n"):
    return "".join(separator.join(row) + end for row in rows)


TYPINGS = {
    "clean": joined,
    "tabs": lambda rows: joined(rows, "\t"),
    "blanks": lambda rows: joined(rows, "   "),
    "semicolons and decimal commas": lambda rows: joined(rows, ";").replace(".", ","),
    "tabs and decimal commas": lambda rows: joined(rows, "\t").replace(".", ","),
    "excel's separator line": lambda rows: "sep=|\n" + joined(rows, "|"),
    "blank rows": lambda rows: joined(rows, end="\n\n,,\n  \n"),
    "padded cells": lambda rows: joined(rows, " ,\u00a0 ", " \n"),
    "all quoted": lambda rows: joined([f'"{cell}"' for cell in row] for row in rows),
    "separators at the end": lambda rows: joined(rows, end=",,\n"),
    "empty first column": lambda rows: joined(["", *row] for row in rows),
    "title": lambda rows: "Scores of 2024\n\n" + joined(rows),
    "title with empty cells": lambda rows: "Scores,,\nby me,,\n,,\n" + joined(rows),
    "title with a comma": lambda rows: "Scores, second try\n" + joined(rows),
    "title over blanks": lambda rows: "These are the scores of last year\n" + joined(rows, " "),
    "comments": lambda rows: "# made by hand, twice\n" + joined(rows) + "# end\n",
    "header in capitals": lambda rows: joined([[cell.upper() for cell in rows[0]], *rows[1:]]),
    "no header": lambda rows: joined(rows[1:]),
    "numbers spelled otherwise": lambda rows: joined(rows).replace("0.5", "5.0E-1", 1).replace("12.25", "+12.250"),
}


@pytest.mark.parametrize("saving", SAVINGS)
def test_encodings_and_line_ends_change_nothing(read, saving):
    for name, text in TEXTS.items():
        clean, saved = read(text, name), read(SAVINGS[saving](text), name)
        assert (saved, saved.species) == (clean, clean.species), name


@pytest.mark.parametrize("typing", TYPINGS)
@pytest.mark.parametrize("rows", [PAIRS, MATRIX], ids=["pairs", "matrix"])
def test_ways_of_typing_a_table_change_nothing(read, rows, typing):
    assert listed(read(TYPINGS[typing](rows))) == {"007 NA": "0.5", "007 1e5": "12.25", "1e5 NA": "0.5"}


@pytest.mark.parametrize(("suffix", "pack"), [(".gz", gzip.compress), (".bz2", bz2.compress), (".xz", lzma.compress)])
def test_packed_files_are_found_by_content_and_lose_their_suffix(read, suffix, pack):
    for name, content in FILES.items():
        plain, packed = read(content, name), read(pack(content), name + suffix)
        assert (packed, packed.name) == (plain, plain.name)
        assert read(pack(content), name) == plain


@pytest.mark.parametrize("name", FILES)
def test_each_format_is_found_from_content_alone(read, name):
    assert read(FILES[name], "A-B") == read(FILES[name], name)


def test_windows_1252_is_read_and_noted(read):
    m = read("Zoë,João €\n".encode("cp1252"))
    assert m.elements == ("Zoë", "João €")
    assert noted(m, "Windows-1252")


def test_another_code_page_must_be_named(read):
    content = "a,b\n1,Юлия\n".encode("cp1251")
    with pytest.raises(InputError, match=r"line 2: .*encoding="):
        read(content)
    assert "Юлия" in read(content, encoding="cp1251")
    with pytest.raises(InputError, match="is not ascii text"):
        read(content, encoding="ascii")


def test_xml_is_read_in_the_encoding_that_it_declares(read):
    text = TEXTS["g.graphml"].replace('"1.0"', '"1.0" encoding="KOI8-R"').replace('"c"', '"Иван"')
    assert "Иван" in read(text.encode("koi8-r"))


def test_names_that_only_look_alike_are_noted(read):
    assert noted(read("caf\u00e9,b\ncafe\u0301,b\n"), "accents")


@pytest.mark.parametrize(
    ("values", "labels"),
    [
        (["1.250,5", "0,5", "1.250"], ["1250.5", "0.5", "1250"]),
        (["1,250.5", "0.5", "1,250"], ["1250.5", "0.5", "1250"]),
        (["1,250", "1", "2"], ["1,250", "1", "2"]),
        (["\u22121", "-1.0", "1e0"], ["-1", "-1", "1"]),
        (["9007199254740993", "9007199254740992", "0"], ["9007199254740993", "9007199254740992", "0"]),
        (["007", "NA", "1e5"], ["007", "NA", "1e5"]),
    ],
)
def test_numbers_in_labels(read, values, labels):
    m = read(f"a\tb\t{values[0]}\na\tc\t{values[1]}\nb\tc\t{values[2]}\n")
    assert [m.label(*pair) for pair in ("ab", "ac", "bc")] == labels


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (b"\xef\xbb\xbf \r\n", "is empty"),
        (b"# nothing\n", "no rows"),
        (b"x,y,label\n", "no pairs"),
        (bytes(range(256)), "not text"),
        (gzip.compress(b"a,b\n" * 999, mtime=0)[:-9], "cut short"),
        (b'a,b\nc,"d\ne,f\n', "line 2: .* never closed"),
        (b"PK\x03\x04 and so on", "zip archive"),
    ],
)
def test_what_is_not_a_table_is_named(read, content, message):
    with pytest.raises(InputError, match=rf"input\.txt.*{message}"):
        read(content)

import datetime
import random

import numpy as np
import pytest

from pvrgraph import ConflictError, InputError, MapError, SymmetricMap, read_maps
from tests.formats.samples import listed, noted, npy, workbook

VALUES = {"a b": "1", "a c": "2", "b c": "3"}
NUMBERED = {"0 1": "1", "0 2": "2", "1 2": "3"}


@pytest.mark.parametrize(
    "text",
    [
        ",a,b,c\na,0,1,2\nb,1.0,0,3\nc,2e0,3.00,0\n",
        "taxon,a,b,c\na,7,1,2\nb,1,8,3\nc,2,3,9\n",
        '"a" "b" "c"\n"a" 0 1 2\n"b" 1 0 3\n"c" 2 3 0\n',
        '"","a","b","c"\n"1",0,1,2\n"2",1,0,3\n"3",2,3,0\n',
        "#query\ta\tb\tc\na\t0\t1\t2\nb\t1\t0\t3\nc\t2\t3\t0\n",
        "a,b,c\n0,1,2\n1,0,3\n2,3,0\n",
        "a,0,1,2\nb,1,0,3\nc,2,3,0\n",
        ",c,a,b\na,2,0,1\nb,3,1,0\nc,0,2,3\n",
        ",a,b,c\na,,1,2\nb,1,,3\nc,2,3,\n",
        ",a,b,c\na,,,\nb,1,,\nc,2,3,\n",
        ",a,b,c\na,0,1,2\nb,NA,0,3\nc,NA,NA,0\n",
        "a b c\na 0\nb 1 0\nc 2 3 0\n",
        "3\na 0 1 2\nb 1 0 3\nc 2 3 0\n",
        "3\na\nb 1\nc 2 3\n",
        "3\na 0\nb 1 0\nc 2 3 0\n",
        "3\na 1 2\nb 3\nc\n",
        "3\na 0 1 2\nb 0 3\nc 0\n",
        "3\na\t0\t1\n2\nb\t1\t0\n3\nc\t2\t3\n0\n",
    ],
)
def test_layouts(read, text):
    assert listed(read(text)) == VALUES


def test_random_matrices_are_found_with_any_names(read):
    rng = random.Random(2)
    for _ in range(500):
        size, labels = rng.randint(3, 7), rng.choice(["01", "123456789", ["red", "blue", "green"]])
        diagonal = "0" if labels[0].isdigit() else "-"
        cells = np.full((size, size), diagonal, object)
        for u, v in zip(*np.triu_indices(size, 1), strict=True):
            cells[u, v] = cells[v, u] = rng.choice(labels)
        above, left = rng.random() < 0.5, rng.random() < 0.5
        names = [f"t{k}" if above or left else str(k) for k in range(size)]
        rows = [[""] * left + names] * above + [
            [name] * left + list(row) for name, row in zip(names, cells, strict=True)
        ]
        text = "".join(",".join(row) + "\n" for row in rows)
        assert read(text) == SymmetricMap.from_matrix(cells, names), text


def test_a_matrix_larger_than_the_sample_is_found(read):
    cells = np.add.outer(np.arange(600), np.arange(600)) % 7
    expected = SymmetricMap.from_matrix(cells.astype(str), list(map(str, range(600))))
    rows = [",".join(map(str, row)) for row in cells]
    assert read("\n".join(rows)) == expected
    assert read("\n".join([",".join(["", *expected.elements]), *map("{},{}".format, range(600), rows)])) == expected


def test_format_overrides_what_is_found(read):
    text = "0,1,2\n1,0,3\n2,3,0\n"
    assert listed(read(text)) == NUMBERED
    assert len(read(text, format="pairs", on_conflict="first", default_label="-")) == 4
    assert listed(read("5,1,2\n1,6,3\n2,3,7\n", format="matrix")) == NUMBERED


def test_an_asymmetric_matrix_is_refused_or_settled(read):
    text = ",a,b,c\na,0,1,2\nb,4,0,3\nc,2,3,0\n"
    with pytest.raises(ConflictError, match=r"'a', 'b' is '1' on line 2, but 'b', 'a' is '4' on line 3 .*: 1\)"):
        read(text)
    assert listed(read(text, on_conflict="min")) == VALUES
    assert read(text, on_conflict="mean").label("a", "b") == "2.5"
    assert read(text, on_conflict="max", bins=[3.5]).label_counts() == {"<3.5": 2, ">=3.5": 1}


def test_an_empty_cell_needs_a_default(read):
    text = ",a,b,c\na,0,NA,2\nb,NA,0,3\nc,2,3,0\n"
    with pytest.raises(InputError, match=r"line 2: the cell 'a', 'b' has no value.*default_label="):
        read(text)
    assert read(text, default_label="far").label("a", "b") == "far"
    assert read(",a,b,c\na,,NA,x\nb,NA,,x\nc,x,x,\n").label("a", "b") == "NA"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (",a,b,c\na,0,1,2\nb,1,0,3\n", "not square: 3 columns, but 2 rows"),
        (",a,b,c\na,0,1,2\nb,1,0,3,4\nc,2,3,0\n", "line 3: .*not square"),
        (",a,b,b\na,0,1,2\nb,1,0,3\nb,2,3,0\n", "'b' is used twice"),
        ("3\na 0 1 2\nb 1 0 3\n", "ends too early"),
        ("3\na 0 1 2\nb 1 0 3\nc 2 x 0\n", "line 4: 'x' in the row 'c' is not a number"),
    ],
)
def test_a_bad_matrix_is_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_phylip_names_may_fill_ten_columns_or_more(read):
    assert read("2\nStrain 12  0 1\nSalmonella1 0\n").elements == ("Strain 12", "Salmonella")
    assert read("2\nHomo sapiens sapiens 0 1\nPan_troglodytes_verus 1 0\n").elements[0] == "Homo sapiens sapiens"


def test_a_matrix_of_one_taxon_and_a_count_alone(read):
    assert read("1\nant 0\n", bins=3, on_conflict="mean").elements == ("ant",)
    with pytest.raises(InputError, match="expected two elements"):
        read(" 5 \n ")


def test_a_phylip_file_may_hold_many_matrices(write):
    maps = list(read_maps(write("boot.dist", "2\na 0 1\nb 1 0\n2\na\nb 5\n")))
    assert [(m.name, m.label("a", "b")) for m in maps] == [("boot/1", "1"), ("boot/2", "5")]


def test_bins_and_the_hint_at_them(read):
    points = np.random.default_rng(0).random(8)
    content = npy(np.abs(points[:, None] - points))
    assert noted(read(content), "bins")
    m = read(content, bins=3)
    assert (len(m.labels), m.notes) == (3, ())
    assert listed(read("3\na\nb 1\nc 2 3\n", bins="2,3")) == {"a b": "<2", "a c": "[2, 3)", "b c": ">=3"}
    with pytest.raises(MapError, match="bins= needs numbers, but one label is 'red'"):
        read("a,b,red\n", bins=2)


@pytest.mark.parametrize("dtype", ["u1", ">i4", "f4", "f8", "U3", ">U1", "S2"])
def test_npy(read, dtype):
    assert listed(read(npy(np.array([[9, 1, 2], [1, 9, 3], [2, 3, 9]]).astype(dtype)))) == NUMBERED


def test_npy_keeps_rows_and_columns_apart_in_either_order(read):
    assert read(npy(np.asfortranarray([[0, 1], [2, 0]])), on_conflict="first").label("0", "1") == "1"


@pytest.mark.parametrize(
    ("content", "message"),
    [(npy(np.eye(2, dtype=object)), "could run code"), (npy(np.ones((2, 3))), "square"), (npy(np.eye(3))[:-1], "cut")],
    ids=["pickle", "oblong", "short"],
)
def test_a_bad_npy_is_refused(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_each_sheet_with_a_table_is_a_map(write, read):
    content = workbook(
        About=[["Made by hand"]],
        Pairs=[
            ["Title"],
            [],
            [None, "X", "Y", "Label"],
            *([None, *pair.split(), int(v)] for pair, v in VALUES.items()),
        ],
        Matrix=[[None, "a", "b", "c"], ["a", 0, 1.0, 2], ["b", 1, 0, 0.1 + 0.2 + 2.7], ["c", "2", 3, 0]],
    )
    maps = list(read_maps(write("book.xlsx", content)))
    assert [(m.name, listed(m)) for m in maps] == [("book/Pairs", VALUES), ("book/Matrix", VALUES)]
    assert noted(maps[0], "Sheets with no table skipped: 1")
    assert read(content, "book.xlsx", sheet="Matrix").name == "book"
    with pytest.raises(InputError, match=r"no sheet 'matrx'.*'Matrix'"):
        read(content, sheet="matrx")


def test_a_name_that_excel_made_a_date_is_noted(read):
    m = read(workbook(Genes=[["007", "SEPT2"], ["007", datetime.datetime(2024, 3, 1)]]))
    assert m.elements == ("007", "SEPT2", "2024-03-01")
    assert noted(m, "dates")

"""Distances as phylogenetic programs, R and spreadsheets write them."""

import random
from itertools import product

import numpy as np
import pytest

from pvrgraph import ConflictError, InputError, SymmetricMap, read_maps
from tests.formats.samples import graph, listed, noted, npy, workbook

FOUR = {"a b": "5", "a c": "2", "b c": "3", "a d": "4", "b d": "6", "c d": "1"}
NUMBERED = {pair.translate(str.maketrans("abcd", "0123")): value for pair, value in FOUR.items()}
ROWS = "a,0,5,2,4\nb,5,0,3,6\nc,2,3,0,1\nd,4,6,1,0\n"


def distances(size, seed):
    cells = np.zeros((size, size), object)
    rng = random.Random(seed)
    for u, v in zip(*np.triu_indices(size, 1), strict=True):
        cells[u, v] = cells[v, u] = f"{rng.randint(1, 99)}.{rng.randint(1, 9)}"
    return cells.astype(str)


def row_of(cells, u, side, diagonal):
    keep = {"lower": lambda v: v < u, "upper": lambda v: v > u, "both": lambda v: v != u}[side]
    return [cell for v, cell in enumerate(cells[u]) if keep(v) or (diagonal and v == u)]


@pytest.mark.parametrize(
    "text",
    [
        "  a b c\nb 5\nc 2 3\nd 4 6 1\n",
        ",a,b,c\nb,5,,\nc,2,3,\nd,4,6,1\n",
        ",b,c,d\na,5,2,4\nb,,3,6\nc,,,1\n",
        "b c d\na 5 2 4\nb 3 6\nc 1\n",
        "c,b,a,\n,,5,b\n,3,2,c\n1,6,4,d\n",
        "a,b,c,d\n5\n2,3\n4,6,1\n",
        ",1,2,3\na\nb,5\nc,2,3\nd,4,6,1\n",
        "a,,,\nb,5,,\nc,2,3,\nd,4,6,1\n\nTable. Estimates of divergence\n",
        "# Percent Identity Matrix\n 1: a 0 5 2 4\n 2: b 5 0 3 6\n 3: c 2 3 0 1\n 4: d 4 6 1 0\n",
        ",index,a,b,c,d\n0,a,0,5,2,4\n1,b,5,0,3,6\n2,c,2,3,0,1\n3,d,4,6,1,0\n",
        "# a,b,c,d\n0,5,2,4\n5,0,3,6\n2,3,0,1\n4,6,1,0\n",
        ",D,C,B,A\na,4,2,5,0\nb,6,3,0,5\nc,1,0,3,2\nd,0,1,6,4\n",
        "d,c,b,a,\n4,2,5,0,a\n6,3,0,5,b\n1,0,3,2,c\n0,1,6,4,d\n",
        ",a,b,c,d,Remarks\n" + ROWS.replace("\n", ",seen\n"),
        "a,b,c,d,Remarks\n0,5,2,4,seen\n5,0,3,6\n2,3,0,1,seen\n4,6,1,0\n",
        ",a,b,c,d,Total\n" + ROWS.replace("\n", ",9\n") + "Total,9,9,9,9,36\n",
        ",a,b,c,d\n,-,-,-,-\n" + ROWS,
        ",a,b,c,d\na,0,0,0,0\nb,5,0,0,0\nc,2,3,0,0\nd,4,6,1,0\n",
        ",a,b,c,d\n" + ROWS.replace("b,5", "b,4.999999999999999"),
        "4\na\nb\t5\nc\t2\t3\nd\t4\t6\t1\n",
    ],
)
def test_layouts_of_named_distances(read, text):
    assert listed(read(text)) == FOUR


@pytest.mark.parametrize("text", ["5.0\n2 3\n4 6 1\n", "5 2 4\n3 6\n1\n", ",V1,V2,V3\n1,5,NA,NA\n2,2,3,NA\n3,4,6,1\n"])
def test_a_triangle_with_no_diagonal_has_one_more_element(read, text):
    m = read(text, format="matrix" if "NA" in text else None)
    assert listed(m) == NUMBERED
    assert noted(m, "no diagonal")


def test_a_diagonal_is_constant_or_stands_out(read):
    assert len(read("0\n5 0\n2 3 0\n")) == len(read("1.01\n0.1 0.98\n0.02 0.5 1.1\n")) == 3
    with pytest.raises(InputError, match="4 elements, but only 3 are named"):
        read("b 5\nc 2 3\nd 4 6 1\n")


@pytest.mark.parametrize(("is_dist", "band"), list(product([True, False], [2, 3, 7])))
def test_r_prints_names_with_blanks_and_wide_matrices_in_bands(read, is_dist, band):
    names = ["Mazda RX4", "Mazda RX4 Wag", "Fiat 128", "Valiant", "Merc 230", "Duster 360", "Lotus"]
    cells, lines = distances(7, band), []
    for start in range(0, 7 - is_dist, band):
        columns = range(start, min(start + band, 7 - is_dist))
        lines.append("    " + " ".join(names[v] for v in columns))
        for u in range(is_dist, 7):
            lines.append(" ".join([names[u], *(cells[u, v] for v in columns if v < u or not is_dist)]))
    assert read("\n".join(lines)) == SymmetricMap.from_matrix(cells, names)


def test_tabs_end_the_names_of_phylip(read):
    m = read("3\nStrain 1\nStrain 2\t98.1\nsp 3 x.fa\t79.4\t80.1\n")
    assert (m.elements, m.label("Strain 1", "Strain 2")) == (("Strain 1", "Strain 2", "sp 3 x.fa"), "98.1")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (",fair,gala,hunt,jig\na,1,1,0,0\nb,1,0,1,0\nc,0,1,1,0\nd,0,0,0,1\n", "two kinds of things"),
        (",fair,gala\na,1,1\nb,1,0\nc,0,1\nd,0,0\n", "not square: 2 columns, but 4 rows"),
        (",a,b,c,d,e\n" + ROWS.replace("\n", ",7\n"), "the column 'e' has no row"),
        (",a,b,c\na,0,1,#DIV/0!\nb,1,0,2\nc,#DIV/0!,2,0\n", "'a', 'c' has no value"),
    ],
)
def test_what_is_no_matrix_of_pairs_is_named(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_rounding_is_no_conflict_but_a_difference_is(read):
    points = np.random.default_rng(0).random((30, 9))
    cells = np.corrcoef(points)
    assert (cells != cells.T).any()
    assert float(read(npy(cells)).label("0", "1")) == pytest.approx(cells[0, 1])
    with pytest.raises(ConflictError):
        read(",a,b\na,0,10000001\nb,10000002,0\n")


def test_percentages_fall_into_classes(read):
    assert read(",a,b,c\na,100%,90%,8%\nb,90%,100%,80%\nc,8%,80%,100%\n", bins=[85]).label_counts() == {
        "<85": 2,
        ">=85": 1,
    }


@pytest.mark.parametrize("between", ["", "\n", "\nGraph 2, order 4.\n"])
@pytest.mark.parametrize("separator", ["", " ", ","])
def test_several_matrices_in_one_file(write, between, separator):
    path, star = (["0100", "1010", "0101", "0010"], ["0111", "1000", "1000", "1000"])
    text = between.replace(",", "," * (separator != ",")).join(
        "".join(separator.join(row) + "\n" for row in rows) for rows in (path, star, path)
    )
    edges = [{pair for pair, label in listed(m).items() if label == "1"} for m in read_maps(write("all.mat", text))]
    assert edges == [set(listed(graph(some, 4, 0))) for some in ("01 12 23", "01 02 03", "01 12 23")]


def test_a_sheet_that_fails_does_not_hide_the_next(write):
    content = workbook(Key=[["gene", "species"], ["a", "cat"]], Pairs=[["x", "y"], ["a", "b"]])
    errors = []
    assert [m.elements for m in read_maps(write("book.xlsx", content), on_error=errors.append)] == [("a", "b")]
    assert "sheet 'Key'" in str(errors[0])


SHAPES = list(product(["lower", "upper", "both"], [True, False]))


@pytest.mark.parametrize(("side", "diagonal"), SHAPES)
@pytest.mark.parametrize("style", ["labels", "nolabels", "labels=no", "interleave"])
def test_nexus(read, side, diagonal, style):
    cells, names = distances(5, side), ["a_1", "it's", "[x] y", "7", "e;"]
    written = ["a_1", "'it''s'", "'[x] y'", "7", "'e;'"]
    rows = [row_of(cells, u, side, diagonal) for u in range(5)]
    parts = [slice(2), slice(2, None)] if style == "interleave" else [slice(None)]
    lines = [" ".join([f"[{u}]", written[u] * ("no" not in style), *rows[u][part]]) for part in parts for u in range(5)]
    text = (
        f"#NEXUS\n[by [a] program's\nhand]\nBEGIN Taxa;\nDIMENSIONS ntax = 5;\nTAXLABELS {' '.join(written)};\nEND;\n"
        "begin characters; format interleave; matrix a_1 ACGT; end;\n"
        f"Begin DISTANCES;\nFORMAT triangle={side.upper()} {'no' * (not diagonal)}diagonal {style};\nMATRIX\n"
    )
    assert read(text + "\n".join(lines) + ";\nEND;") == SymmetricMap.from_matrix(cells, names)


def test_nexus_with_several_blocks_missing_values_and_a_wrong_format(write):
    block = "begin distances; dimensions newtaxa ntax=3; format missing=X; matrix {}; end;\n"
    text = "#nexus\n" + block.format("a 0 b X 0 c 2 3 0") + block.format("a b 1 c 2 3")
    first, second = read_maps(write("two.nex", text), default_label="far")
    assert (first.label("a", "b"), second.label("a", "b")) == ("far", "1")
    assert noted(second, "FORMAT does not fit")


@pytest.mark.parametrize("side", ["lower", "upper"])
@pytest.mark.parametrize("form", ["!Format DataType=Distance DataFormat={};", "!Description two\n#1 of them\n;", ""])
def test_mega(read, side, form):
    cells, names = distances(5, side), ["ant", "bee_2", "cat", "dog", "eel"]
    rows = (" ".join([f"[{u + 1}]", *map("{} [0.01]".format, row_of(cells, u, side, False))]) for u in range(5))
    top = ["#MEGA", "!Title: Five;", form.format({"lower": "LowerLeft", "upper": "UpperRight"}[side])]
    text = "\n".join([*top, *(f"[{u}] #{name}_{{group}}" for u, name in enumerate(names)), "[ 1 2 3 4 5 ]", *rows])
    assert read(text) == SymmetricMap.from_matrix(cells, names)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("#mega\n!Title x;\n#a\nACGT\n#b\nACGA\n", "sequences, not distances"),
        ("#mega\n!Title x;\n#a ACGT\n#b ACGA\n", "sequences, not distances"),
        ("#mega\n#a\n#b\n#c\n1\n2\n", "line 6: it has 2 distances, where 3 taxa have 3"),
        ("#mega\n#a\n#b\n#c\n1\n2 x\n", "line 6: 'x' is not a number"),
        ("#nexus\nbegin distances;\ndimensions ntax=3;\nmatrix a 0 b 1 0;", "line 4: .*5 names and values"),
        ("#nexus\nbegin distances;\nmatrix a 0 b x 0;", "'x' in the row 'b' is not a number"),
        ("#nexus\nbegin distances;\nmatrix a 0\n", "line 3: .*cut short"),
        ("#nexus\nbegin distances;\n[matrix a 0;", "line 3: .*never closed"),
    ],
)
def test_bad_distances_are_refused(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)

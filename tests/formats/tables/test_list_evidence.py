"""A table is a pair list only if every row fits that, and its header is told by the rows below it."""

import random

import pytest

from pvrgraph import InputError, MapError, read_map
from pvrgraph.core.maps.checksum import checksum
from pvrgraph.formats.text import columnar
from tests.formats.samples import graph, listed, noted, workbook

PATH = "Elm,Fir\nFir,Oak\nOak,Yew\n"
LONG = "".join(f"n{k}\tn{k + 1}\n" for k in range(1500))  # longer than the sample


@pytest.fixture
def table(read):
    """Read past the readers of graphs and of orthology tools, as a file that they do not know is read."""
    return lambda text, file="input.txt", **options: read(text, file, **{"format": "table", **options})


NO_PAIR_LISTS = {
    "markup": ("<td>a</td>\t<td>b</td>\n<td>b</td>\t<td>c</td>\n", "line 1: .* is markup"),
    "a keyword": ("*Vertices 2\n1 2\n", "line 1: .* is markup"),
    "a printed dict": ("{'a':\t'b',\n'b':\t'c'}\n", "piece of program text"),
    "printed lists": ("a\t['b', 'c']\nb\t['c']\n", "piece of program text"),
    "settings": ("name: x\nsize: 3\nkind: big\n", "heads a list or a setting"),
    "a rule that is none": ("-" * 90 + "x\n", "expected two elements"),
    "prose": ("Read this first\nIt was made in May\nAsk me\nThanks again\n", "no list of pairs"),
    "a list of names": ("ant\nbee\ncat\ndog eel\nfox\ngnu\nhen\n", "one word|expected two"),
    "groups in rows": ("p1\tq1\tr1\np2\tq2\tr2\np3\tq3\n", "line 3: .*lists of elements"),
    "groups of three": ("p1\tq1\tr1\np2\tq2\tr2\np3\tq3\tr3\n", "column 3 holds elements too"),
    "lists in cells": ("p1\tq1\np2\tq2;q3\np3\tq4\n", "line 2: .*'q2;q3' is a list"),
    "ids with scores": ("p1 1.000 p2 0.4\tq1 1.000\np3 1.000\tq2 1.000\n", "is a list"),
    "groups by name": ("fam1,p1\nfam1,q1\nfam2,p2\n", "lists groups"),
    "groups by heading": ("Cluster,Member\nx,p\nx,q\ny,r\n", "lists groups"),
    "groups by member": ("p1\tp1\np1\tq1\np2\tp2\np2\tq2\n", "stands for a cluster"),
    "records of groups": ("7\t90\tcat\n7\t90\tdog\n8\t50\tcat\n8\t50\tdog\n", "one value for several rows"),
    "a letter before each": ("e 1 2\ne 2 3\ne 3 4\n", "column 1 repeats words such as 'e'"),
    "a verb between": ("ann likes bob\nbob likes cy\ncy likes di\n", "column 2 repeats words such as 'likes'"),
    "a call beside a gene": ("p1\tortholog\np2\tparalog\np3\tortholog\n", "column 2 holds words"),
    "a species beside a gene": ("TP53\thuman\nMYC\thuman\nEGFR\thuman\n", "column 2 holds species"),
    "headed so": ("gene,organism\np1,cat\np2,dog\n", "an element and its species"),
    "two names of a gene": ("gene_id,gene_name\np1,ABC\np2,DEF\n", "two names of one thing"),
    "numbered rows": ("pair_1 p1 q1\npair_2 p2 q2\npair_3 p3 q3\n", "numbers the rows"),
    "measurements": ("p1\t0.5\np2\t1.7\np3\t2.25\n", "holds values such as '0.5'"),
    "counts": ("gene,s1,s2,s3\np1,5,3,1\np2,0,7,2\np3,1,1,9\np4,2,2,2\np5,3,1,0\n", "not square"),
    "an oblong of bits": ("0 1 0 0 1\n1 0 1 0 0\n0 1 0 1 1\n", "not square"),
    "one symbol in two species": ("ENSG000001\tENSG000001\nENSG000002\tENSG000002\n", "one name twice"),
    "a fault after the sample": (LONG + "n1\tn2,n3\n", "line 1501: .* is a list"),
}


@pytest.mark.parametrize("options", [{}, {"label": "none"}, {"default_label": "x"}], ids=["", "label", "default"])
@pytest.mark.parametrize("kind", NO_PAIR_LISTS)
def test_what_is_no_pair_list_is_refused_with_its_cause(table, kind, options):
    text, cause = NO_PAIR_LISTS[kind]
    with pytest.raises(InputError, match=None if options else cause):
        table(text, **options)


@pytest.mark.parametrize(
    "names",
    [
        ("Smith, John", "Doe, Jane", "Madonna"),
        ("1,2-dichloroethane", "water", "(+)-limonene"),
        ("(0, 0)", "(0, 1)", "(1, 1)"),
        ("Paris (France)", "<unk>", "O'Fallon"),
        ("sp|P1|A_CAT", "tr|Q2|B_DOG", "Strain 12"),
        ("US", "NA", "FR"),
        ("1", "1.1", "1.1.1"),
    ],
)
def test_odd_names_are_still_names(table, names):
    assert table("{}\t{}\n{}\t{}\n".format(*names[:2], *names[1:])).elements == names


def test_the_user_may_vouch_for_the_cells(read):
    assert read("p1\tq1\np2\tq2;q3\np3\tNA\n", format="pairs").elements == ("p1", "q1", "p2", "q2;q3", "p3", "NA")
    assert len(read("fam1,p1\nfam1,q1\nfam2,p2\n", format="table", columns="1,2")) == 5


@pytest.mark.parametrize("word", ["NA", "None", ".", "-", "*", "NULL", "#N/A"])
@pytest.mark.parametrize("rows", ["", LONG], ids=["short", "long"])
def test_a_placeholder_joins_nothing(table, word, rows):
    m = table(f"{rows}p1\tq1\np2\t{word}\n{word}\tq3\n{word}\t{word}\n")
    assert m.elements[-4:] == ("p1", "q1", "p2", "q3")
    assert len(listed(m)) == rows.count("\n") + 1
    assert noted(m, "read as no partner: 3")


@pytest.mark.parametrize(
    "header", ["tree1,tree2", "A,B", "X1,X2", "TF,Target", "0,1", "first_node_id,other_node_id", "author_1,author_2"]
)
def test_a_header_of_unknown_words_is_told_by_the_rows(table, header):
    assert table(f"{header}\n{PATH}") == table(PATH)


@pytest.mark.parametrize(
    "text", [",0,1\n0,Elm,Fir\n1,Fir,Oak\n2,Oak,Yew\n", '"p" "q"\n"1" Elm Fir\n"2" Fir Oak\n"3" Oak Yew\n']
)
def test_row_numbers_of_pandas_and_r_are_no_elements(table, text):
    assert table(text) == table(PATH)


def test_a_first_row_that_may_be_either_is_noted(table):
    assert noted(table(f"Ash,Box\n{PATH}"), "read as a pair; if it is a header")
    assert table(f"Ash,Elm\n{PATH}").notes == table("n7,n8\nn1,n2\n").notes == ()


def test_a_header_in_a_comment_names_the_columns(table):
    m = table("#IID1\tIID2\tNSNP\tKINSHIP\na\tb\t51\t0.25\na\tc\t52\t0.01\nb\tc\t53\t0.01\n")
    assert m.label_counts() == {"0.01": 2, "0.25": 1}
    assert m.origin.columns == (("element", "IID1"), ("element", "IID2"), ("label", "KINSHIP"))


def test_a_first_row_of_counts(table):
    assert table("5 6\n1 2\n1 3\n1 4\n2 3\n2 4\n3 4\n") == graph("12 13 14 23 24 34", 5)
    assert noted(table("4 3\n1 2\n2 3\n1 4\n"), "if it counts the vertices and edges")


@pytest.mark.parametrize(
    "text",
    [
        "(1, 2)\n(2, 3)\n",
        "[(1, 2), (2, 3)]\n",
        "[(2, 1), (2, 3)]\n",
        "[['1', '2'],\n ['2', '3']]\n",
        "'1','2'\n'2','3'\n",
        "1,2.0\n2,3.0\n",
        "| source | target |\n|---|---|\n| 1 | 2 |\n| 2 | 3 |\n",
        "```csv\n1,2\n2,3\n```\n",
        "Source,Target,Type\n1,2,Undirected\n2,3,Undirected\n",
        "from,to,Remarks\n1,2,seen\n2,3,\n",
    ],
)
def test_edges_as_programs_print_them(table, text):
    assert table(text) == graph("12 23", 3)


def test_names_that_differ_by_a_slip_are_named(table):
    assert noted(table("Elm,Fir\nFIR,Oak\n"), "'Fir' and 'FIR'")
    with pytest.raises(MapError, match=r"Are 'b' and 'b\.' one element"):
        table("a,b,red\na,c,blue\nb.,c,red\n")


def test_strengths_label_the_edges_of_a_graph(table):
    m = table("node1 node2 combined_score\na b 490\nb c 200\n")
    assert (m.label("a", "b"), m.label("a", "c")) == ("490", "non-edge")
    with pytest.raises(MapError, match="has no label"):
        table("node1 node2 distance\na b 4\nb c 2\n")


def test_no_value_among_numbers_needs_a_default(table):
    text = "a,b,1.5\na,c,#DIV/0!\nb,c,7\n"
    with pytest.raises(InputError, match=r"line 2: '#DIV/0!' is no value; default_label="):
        table(text)
    assert table(text, default_label="far", bins=[2]).label_counts() == {"<2": 1, ">=2": 1, "far": 1}


def test_only_the_headings_of_the_elements_make_them_genes(table):
    assert table("node1\tnode2\tgene_fusion\tyear\na\tb\t0\t1\nb\tc\t0\t2\n").labels == ("edge", "non-edge")


def test_an_unknown_tools_calls(table):
    rows = [
        ["target_species", "query_gene", "query_name", "target_gene", "bits", "call", "query_species"],
        ["dog", "c1", "A", "d1", "80.5", "ortholog_one2many", "cat"],
        ["cat", "c1", "A", "c2", "60", "within_species_paralog", "cat"],
        ["eel", "c2", "B", "e1", "NA", "ortholog_one2one", "cat"],
        ["NA", "c3", "C", "NA", "NA", "one2zero", "cat"],
    ]
    for seed in range(20):
        order = random.Random(seed).sample(range(7), 7)
        m = table("".join("\t".join(row[at] for at in order) + "\n" for row in rows))
        assert listed(m) == {"c1 d1": "ortholog", "c1 c2": "paralog", "c2 e1": "ortholog"}
        assert m.species == {"c1": "cat", "c2": "cat", "c3": "cat", "d1": "dog", "e1": "eel"}
        assert (m.score("c1", "d1"), m.score("c2", "e1")) == (80.5, None)
        assert m.uncompared == {frozenset({"dog", "eel"})}


def test_two_species_head_their_columns(table):
    m = table("Felis_catus\tCanis_lupus\nabc\tabc\ndef\tghi\n")
    assert listed(m) == {"Canis_lupus:abc Felis_catus:abc": "ortholog", "def ghi": "ortholog"}
    assert m.species["ghi"] == "Canis_lupus"


def test_declared_vertices_cost_no_names(read):
    m = read("% sym unweighted\n% 1 9000000 9000000\n7 2\n")
    assert not isinstance(m.element_table, list | tuple)
    assert (len(m), list(m.pairs(m.default))) == (9_000_000, [("2", "7", "edge")])


def test_a_merged_cell_stands_in_each_of_its_rows(write):
    import openpyxl

    path = write("book.xlsx", workbook(Sheet=[["source", "target"], [1, 2], [None, 3], [None, 4], [3, 4]]))
    book = openpyxl.load_workbook(path)
    book.active.merge_cells("A2:A4")
    book.save(path)
    assert read_map(path) == graph("12 13 14 34", 4)


def test_polars_gives_the_same_map_notes_and_lines(table, monkeypatch):
    rng = random.Random(3)
    rows = [f"c{rng.randrange(900)}\td{rng.randrange(900)}\tcat\tdog\t{k % 97}.5\n" for k in range(3000)]
    text = "".join(["A run\n", "gene1\tgene2\tspecies1\tspecies2\tscore\n", *rows, "# end\n", "c1\t-\tcat\n"])
    small = table(text)
    monkeypatch.setattr(columnar, "POLARS_FROM_BYTES", 0)
    big = table(text)
    assert (checksum(big), big.notes, big.species) == (checksum(small), small.notes, small.species)
    assert dict(big.scores) == dict(small.scores) != {}
    with pytest.raises(InputError, match="line 3005: 6 cells"):
        table(text + "c1\td1\tcat\tdog\t1\tmore\n")

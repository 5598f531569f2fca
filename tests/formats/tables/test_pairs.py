import random
from itertools import combinations

import pytest

from pvrgraph import ConflictError, InputError, MapError, SymmetricMap
from tests.formats.samples import graph, listed, noted

TRIANGLE = {"a b": "red", "a c": "blue", "b c": "red"}


@pytest.mark.parametrize(
    "text",
    [
        "a,b,red\na,c,blue\nb,c,red\n",
        "Label,X,Y\nred,a,b\nblue,a,c\nred,b,c\n",
        "who,whom,how\na,b,red\na,c,blue\nb,c,red\n",
        "#from\tto\tcolour\na\tb\tred\na\tc\tblue\nb\tc\tred\n",
        ",x,y,label\n0,a,b,red\n1,a,c,blue\n2,b,c,red\n",
        '"x" "y" "label"\n"1" "a" "b" "red"\n"2" "a" "c" "blue"\n"3" "b" "c" "red"\n',
        "Source,Target,Type,Id,Label\na,b,Undirected,1,red\na,c,Undirected,2,blue\nb,c,Undirected,3,red\n",
        "x,y,label\na,b,red\n\ufeffx,y,label\na,c,blue\nb,c,red\n",
    ],
)
def test_headers_are_found(read, text):
    assert listed(read(text)) == TRIANGLE


@pytest.mark.parametrize("text", ["x,y\ny,z\n", "gene1,gene2\ngene3,gene4\n", "a,b\nc,d\n", "0,1\n1,2\n", "u,v\nw,u\n"])
def test_a_first_pair_is_not_taken_for_a_header(read, text):
    assert len(listed(read(text))) == 2


def test_the_user_has_the_last_word_on_the_header(read):
    text = "cats,dogs\ntom,rex\n"
    assert noted(read(text), "header=True")
    assert read(text, header=True).elements == ("tom", "rex")
    assert len(read("source,target\ntom,rex\n", header=False)) == 4


def test_a_doubtful_first_line_is_noted(read):
    assert noted(read("5 4\n1 2\n2 3\n3 4\n1 5\n"), "header=True")
    assert noted(read("#1,b\nb,c\n"), "skipped as comments")
    assert noted(read("My best graph\n1 2\n2 3\n"), "Title lines skipped")


def test_random_lists_are_never_taken_for_anything_else(read):
    rng = random.Random(1)
    for _ in range(600):
        names = rng.choice(["abcdef", "012345", "123456", "xyzuvw", [f"gene{k}" for k in range(1, 7)]])
        labels = rng.choice([["red", "blue", "green"], "123", "01", ["edge"]])
        pairs = list(combinations(names[: rng.randint(2, 6)], 2))
        rows = [(*pair, rng.choice(labels)) for pair in rng.sample(pairs, rng.randint(1, len(pairs)))]
        header = rng.choice(["", "source,target,label\n"])
        if header or set(rows[0][:2]) & {name for row in rows[1:] for name in row} or labels[0].isdigit():
            text = header + "".join(",".join(row) + "\n" for row in rows)
            assert read(text, default_label="none") == SymmetricMap.from_pairs(rows, "none"), text


def test_columns_and_label_are_picked_by_name_or_number(read):
    text = "year,left hand,right hand,mood\n1,a,b,red\n2,a,c,blue\n3,b,c,red\n"
    with pytest.raises(InputError, match="columns="):
        read(text)
    assert listed(read(text, columns="Left Hand,right hand", label="mood")) == TRIANGLE
    assert listed(read(text, columns=[2, 3], label=4)) == TRIANGLE
    assert read(text, columns="2,3", label="none").labels == ("edge",)
    with pytest.raises(InputError, match=r"none is 'mod'.*'mood'"):
        read(text, columns="2,3", label="mod")


def test_two_columns_are_edges_or_orthologs(read):
    genes = "NP_001\tXP_002\nNP_003\tXP_004\n"
    assert read("1 2\n2 3\n") == graph("12 23", 3)
    assert read(genes).labels == read("a,b\nc,d\n", format="orthologs").labels == ("non-ortholog", "ortholog")
    assert read(genes, format="edges").labels == ("edge", "non-edge")
    assert read("a\tb\t1:1\t7\nc\td\t1:n\t8\n").labels == ("non-ortholog", "ortholog")


def test_species_columns_keep_equal_ids_apart(read):
    m = read("species1,gene1,species2,gene2\ncat,A,dog,A\ncat,B,dog,C\n")
    assert m.species == {"cat:A": "cat", "dog:A": "dog", "B": "cat", "C": "dog"}


def test_konect(read):
    assert read("% sym unweighted\n% 1 3 3\n1 2\n") == graph("12", 3)
    assert listed(read("% bip unweighted\n1 1\n1 2\n")) == {"left:1 right:1": "edge", "left:1 right:2": "edge"}
    assert read("% sym signed\n1 2 +1 1999\n2 3 -1 2000\n").label_counts() == {"1": 1, "-1": 1, "no tie": 1}
    for directed in ("% asym unweighted\n1 2\n", "# Directed graph (each pair is saved once)\n1\t2\n"):
        with pytest.raises(ConflictError, match="directed"):
            read(directed)


def test_a_missing_pair_needs_a_default(read):
    with pytest.raises(MapError, match=r"input\.txt: the pair 'b', 'c' has no label.*default.label"):
        read("a,b,red\na,c,blue\n")
    assert read("a,b,red\na,c,blue\n", default_label="none").label("b", "c") == "none"


def test_nothing_is_dropped_silently(read):
    assert set(read("a,b\nb,b\nc,c\nb,a\nalone\n#x,y\nb,c\n").notes) == {
        "Loops (an element paired with itself) skipped: 2 (first at line 2)",
        "Rows that repeat a pair: 1",
        "Rows without two elements skipped: 1 (first at line 5)",
        "Rows skipped as comments, since they start with # or %: 1 (first at line 6)",
    }


@pytest.mark.parametrize(
    ("row", "message"), [("a,c", "has no label"), ("a,,red", "no element"), ("a,c,d,red", "4 cells")]
)
def test_a_bad_row_is_named_by_its_line(read, row, message):
    with pytest.raises(InputError, match=f"line 3: .*{message}"):
        read(f"x,y,label\na,b,red\n{row}\nb,c,red\n")


CLASH = "a,b,9\na,c,1\nb,a,10\nb,c,1\na,b,2\n"


def test_two_labels_are_refused_with_place_and_count(read):
    with pytest.raises(ConflictError, match=r"'9' on line 1, .*'10' on line 3 \(pairs in conflict: 1\).*on_conflict="):
        read(CLASH)


@pytest.mark.parametrize(
    ("policy", "label"),
    [("first", "9"), ("last", "2"), ("min", "2"), ("max", "10"), ("mean", "7"), ("join", "2+9+10"), ("drop", "none")],
)
def test_conflicts_are_settled_as_asked(read, policy, label):
    m = read(CLASH, on_conflict=policy, default_label="none")
    assert (m.label("a", "b"), m.label("a", "c")) == (label, "1")
    assert f"Pairs with two labels, settled by on_conflict={policy!r}: 1" in m.notes


def test_a_way_through_that_cannot_work_says_why(read):
    with pytest.raises(MapError, match="default_label="):
        read(CLASH, on_conflict="drop")
    with pytest.raises(MapError, match="needs numbers"):
        read("a,b,red\na,b,blue\n", on_conflict="mean")


def test_values_of_one_class_do_not_conflict_and_means_come_before_classes(read):
    assert read(CLASH, bins="1.5,").label("a", "b") == ">=1.5"
    assert read(CLASH, bins=[5, 8], on_conflict="mean").label("a", "b") == "[5, 8)"


def test_letter_case_of_labels(read):
    m = read("a,b,Ortholog\na,c,ortholog\nb,c,PARALOG\n", "pairs.csv")
    assert m.labels == ("PARALOG", "ortholog") and noted(m, "several letter cases")
    m = read("x,y,label\na,b,Aa\na,c,AA\nb,c,AA\n", "pairs.csv")
    assert m.labels == ("AA", "Aa") and noted(m, "'AA' and 'Aa' differ only in letter case")

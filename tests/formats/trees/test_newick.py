import random
from itertools import combinations

import pytest

from pvrgraph import InputError, is_symbolic_ultrametric, read_maps
from tests.formats.samples import group, listed, orthoxml


@pytest.mark.parametrize(
    ("node", "label"),
    [
        ("[&&NHX:D=Y]", "paralog"),
        ("[&&NHX:D=T]", "paralog"),
        (":0.1 [&&NHX:D=N]", "ortholog"),
        ("[&&NHX:DD=Y]", "dubious-paralog"),
        ("[&&NHX:D=Y:DD=Y]", "dubious-paralog"),
        ("[&&NHX:D=N:H=Y@x@y]", "xenolog"),
        ("[&&NHX:Ev=duplication]", "paralog"),
        ("[&&NHX:Ev=S]", "ortholog"),
        ("[&&NHX:Ev=1>0>0>duplication]", "paralog"),
        ("[&&NHX:D=?]", "unknown"),
        ("[&&PRIME ID=2 VERTEXTYPE=Duplication DISCPT=(1,0)]", "paralog"),
        ('[&event="duplication",height=2]', "paralog"),
        ("D", "paralog"),
        ("[a comment\non two lines]", "unknown"),
    ],
)
def test_events(read, node, label):
    assert listed(read(f"((a,b){node},c)[&&NHX:D=N];")) == {"a b": label, "a c": "ortholog", "b c": "ortholog"}


def test_a_node_with_no_event_is_noted(read):
    text = "((a,b)[&&NHX:D=Y],c);"
    assert read(text).label("a", "c") == "ortholog"
    assert read(text).notes == ("Inner nodes with no event, whose pairs are 'ortholog' (see unmarked=): 1",)
    assert read(text, unmarked="open").label("a", "c") == "open"


def test_a_tree_with_no_events_is_refused_unless_others_in_the_file_have_some(read, write):
    with pytest.raises(InputError, match="marks no speciations or duplications"):
        read("((a,b)n1,c)n0;")
    maps = read_maps(write("forest", "OG1: (a,b);\n//\nOG2: (a,b)[&&NHX:D=Y];\n"))
    assert [(m.name, m.labels) for m in maps] == [("forest/OG1", ("ortholog",)), ("forest/OG2", ("paralog",))]


def test_notung_marks_the_transferred_child_and_lost_genes(read):
    m = read("(((a,b[&&NHX:H=Y@x@y]),X*LOST),(c,d)[&&NHX:D=Y]);\n[&&NOTUNG-SPECIES-TREE(x,y)]\n")
    assert m.label_counts() == {"xenolog": 1, "paralog": 1, "ortholog": 4}
    assert m.label("a", "b") == "xenolog"


def test_names_of_leaves(read):
    m = read("('it''s (a);b':1,\n two words,\"x,y\",A[&&NHX:S=cat],A[&&NHX:S=dog],007,007)[&&NHX:D=Y]")
    assert m.elements == ("it's (a);b", "two words", "x,y", "cat:A", "dog:A", "007", "007#2")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("((a,b)D,c;", "brackets are closed"),
        ("(a,b)D),c);", "closes nothing"),
        ("(a,b)D\n(c,d)S;", "line 2: unexpected '\\('"),
        ("(a,)D;", "leaf has no name"),
        ("(a:x,b)D;", "not a branch length"),
        ("(a,'b)D;", "never closed"),
    ],
)
def test_a_bad_tree_is_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text, "t.nwk")


def test_random_trees_give_the_label_of_the_last_common_ancestor_in_both_formats(read):
    rng = random.Random(4)
    for size in range(2, 40):
        forest, expected = [(f"g{k}", k, [f"g{k}"]) for k in range(1, size + 1)], {}
        while len(forest) > 1:
            kind = rng.choice(["ortho", "para"])
            parts = [forest.pop(rng.randrange(len(forest))) for _ in range(rng.randint(1, min(3, len(forest))))]
            texts, groups, leaves = zip(*parts, strict=True)
            for left, right in combinations(leaves, 2):
                expected |= {" ".join(sorted((x, y))): f"{kind}log" for x in left for y in right}
            text = f"({','.join(texts)})[&&NHX:D={'Y' if kind == 'para' else 'N'}]"
            forest.append((text, group(kind, *groups), [leaf for some in leaves for leaf in some]))
        m = read(forest[0][0] + ";")
        assert listed(m) == expected
        assert read(orthoxml(forest[0][1], cat=" ".join(f"g{k}" for k in range(1, size + 1)))) == m
        assert is_symbolic_ultrametric(m)


def test_the_lost_lineages_of_ete_are_no_genes(read):
    ete4 = pytest.importorskip("ete4")
    genes = ete4.PhyloTree("(((cat_1,dog_1),(cat_2,eel_2)),fly_1);", sp_naming_function=lambda name: name[:3])
    reconciled, _ = genes.reconcile(ete4.PhyloTree("(((cat,dog),eel),fly);", sp_naming_function=str))
    text = reconciled.write(props=["evoltype"], format_root_node=True)
    assert "evoltype=L" in text
    m = read(text)
    assert sorted(m.elements) == ["cat_1", "cat_2", "dog_1", "eel_2", "fly_1"]
    assert {pair for pair, label in listed(m).items() if label != "ortholog"} == {
        "cat_1 cat_2",
        "cat_1 eel_2",
        "cat_2 dog_1",
        "dog_1 eel_2",
    }


def test_a_node_that_ete_filled_in_is_a_speciation(read):
    lost = "[&&NHX:evoltype=L]"
    m = read(f"(((a,b){lost},eel{lost}){lost},c)[&&NHX:evoltype=S];")
    assert (m.elements, m.labels) == (("a", "b", "c"), ("ortholog",))

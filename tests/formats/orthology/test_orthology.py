import random
from itertools import combinations

import pytest

from pvrgraph import ConflictError, InputError, is_symbolic_ultrametric, read_map, read_maps
from tests.formats.samples import OMA, PROTEINORTHO, TEXTS, group, listed, noted, orthoxml


def test_proteinortho_keys_a_gene_by_species_and_id(read):
    m = read(PROTEINORTHO)
    assert listed(m) == dict.fromkeys(["cat.faa:W1 dog.faa:W1", "c2 d2", "c2 e2"], "ortholog")
    assert (m.default, m.species["e2"], m.species["dog.faa:W1"]) == ("non-ortholog", "eel.faa", "dog.faa")


def test_poff_graphs_have_more_columns_and_comments(read):
    m = read("# file_a\tfile_b\n# cat\tdog\n# Scores: 1\t2\t3\t4\nc\td\t0\t9\t0\t9\t-1\t0.5\n")
    assert m.species == {"c": "cat", "d": "dog"}


def test_orthofinder_rows_are_not_merged(read):
    expected = dict.fromkeys(["a1 b1", "a2 b1", "a3 b2", "a3 b3"], "ortholog")
    assert listed(read(TEXTS["A__v__B.tsv"])) == expected
    assert listed(read('Orthogroup,A,B\nOG1,"a1, a2",b1\nOG1,a3,"b2, b3"\n', "A__v__B.csv")) == expected


@pytest.mark.parametrize(
    "files",
    [
        {
            "Orthologues_A/A__v__B.tsv": "Orthogroup\tA\tB\nOG1\tg\tg\n",
            "Orthologues_B/B__v__A.tsv": "Orthogroup\tB\tA\nOG1\tg\tg\n",
            "Orthologues_B/B__v__C.tsv": "Orthogroup\tB\tC\nOG1\tg\tc\n",
            "Orthologues_C/C__v__A.tsv": "Orthogroup\tC\tA\n",
        },
        {"B.tsv": "Orthogroup\tSpecies\tB\tOrthologs\nOG1\tA\tg\tg\nOG1\tC\tg\tc\n"},
    ],
    ids=["a file per pair", "a file per species"],
)
def test_an_orthofinder_folder_is_one_map(write, tmp_path, files):
    for name, text in files.items():
        write(f"Results/Orthologues/{name}", text)
    write("Results/Orthogroups/Orthogroups.tsv", "Orthogroup\tA\tB\nOG1\tg, h\tg\n")
    for folder in ("Results", "Results/Orthologues"):
        m = read_map(tmp_path / folder)
        assert (sorted(listed(m)), m.species) == (["A:g B:g", "B:g c"], {"A:g": "A", "B:g": "B", "c": "C"})
    with pytest.raises(InputError, match="Orthologues instead"):
        read_map(tmp_path / "Results/Orthogroups/Orthogroups.tsv")


def test_other_files_beside_loose_orthofinder_files_are_read_too(write, tmp_path):
    write("mixed/A__v__B.tsv", TEXTS["A__v__B.tsv"])
    write("mixed/g.gr", TEXTS["g.gr"])
    assert [m.name for m in read_maps(tmp_path / "mixed")] == ["mixed", "g"]


def test_oma_takes_species_from_file_names_even_with_dashes(write, tmp_path):
    path = write("Output/PairwiseOrthologs/E-coli-K12-yeast.txt", OMA)
    write("Output/PairwiseOrthologs/E-coli-K12-fly.txt", OMA.replace("\tb", "\tf"))
    write("Output/PairwiseOrthologs/fly-yeast.txt", OMA.splitlines()[0])
    assert read_map(path).species == {"a 1|x": "E-coli-K12", "b1": "yeast", "b2": "yeast"}
    assert read_map(tmp_path / "Output").label_counts() == {"ortholog": 4, "non-ortholog": 6}


def test_orthoxml_gives_a_map_per_family(write):
    first = group("ortho", '<score id="s" value="1"/>', group("ortho", 1), group("para", 3, group("para", 4)), id="H:1")
    groups = first + group("para", 2, 5) + group("ortho") + group("ortho", 6, id="H:1")
    maps = list(read_maps(write("f.xml", orthoxml(groups, cat="A B", dog="A D E F G", eel=""))))
    assert [(m.name, m.collection) for m in maps] == [("f/H:1", "f"), ("f/2", "f"), ("f/H:1#2", "f")]
    assert listed(maps[0]) == {"cat:A dog:A": "ortholog", "D cat:A": "ortholog", "D dog:A": "paralog"}
    assert (listed(maps[1]), maps[1].species) == ({"B E": "paralog"}, {"B": "cat", "E": "dog"})
    assert noted(maps[2], "Genes in no group, left out: 1")


def test_a_gene_that_orthoxml_mentions_twice_is_one_element(read):
    assert len(read(orthoxml(group("ortho", 1, 2, 1), cat="a b"))) == 2
    with pytest.raises(ConflictError, match="two labels"):
        read(orthoxml(group("ortho", 1, group("para", 2, 1)), cat="a b"))
    with pytest.raises(InputError, match="line 7: the gene with the id '3' is not declared"):
        read(orthoxml(group("ortho", 1, 3), cat="a b"))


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
        ("D", "paralog"),
        ("[a comment\non two lines]", "unknown"),
    ],
)
def test_events(read, node, label):
    assert listed(read(f"((a,b){node},c)[&&NHX:D=N];")) == {"a b": label, "a c": "ortholog", "b c": "ortholog"}


def test_a_node_with_no_event_is_noted(read):
    text = "((a,b)[&&NHX:D=Y],c);"
    assert read(text).label("a", "c") == "ortholog"
    assert read(text).notes == ("Inner nodes with no event, whose pairs are 'ortholog' (see --unmarked): 1",)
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

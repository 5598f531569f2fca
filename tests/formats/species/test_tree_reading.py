import gzip
import json
from itertools import combinations
from random import Random

import pytest

from pvrgraph import InputError, NotFoundError, SymmetricMap
from pvrgraph.cli.wording import worded
from pvrgraph.formats.species.tree_reading import read_species_tree
from pvrgraph.phylogeny.species_tree import SpeciesTree
from tests.phylogeny_references import newick, random_species_tree

THREE = ("Danio_rerio", "Homo_sapiens", "Mus_musculus")
NEXUS = """#nexus
begin taxa; dimensions ntax=3; taxlabels Danio_rerio 'Homo sapiens' Mus_musculus; end;
begin trees;
  translate 1 Danio_rerio, 2 'Homo sapiens', 3 Mus_musculus;
  tree con_50 = [&R] ((2[&rate=1.0]:0.1,3:0.1)[&prob=1.0,height_95%_HPD={0.1,0.2}]:0.3,
    1:0.4);
end;
"""


def run(*species):
    m = SymmetricMap.from_pairs([], default="non-ortholog", elements=range(len(species)))
    return m.replace(species=dict(enumerate(species)))


@pytest.mark.parametrize(
    "text",
    [
        "((Homo_sapiens,Mus_musculus),Danio_rerio)",
        "(Danio_rerio:0.28,(Mus_musculus:2e-2,Homo_sapiens:0.1)0.98:0.2);",
        "((Homo sapiens, Mus musculus)95/100, Danio rerio)1;",
        "(('Homo sapiens':87.2,'Mus musculus':87.2)'14':341.8,'Danio rerio':429);",
        "((HOMO_SAPIENS:1,mus-musculus:1):1[100],Danio.rerio:2):0;",
        "[a comment]\n(\n (Homo_sapiens.pep.all.fa,\n  proteomes/Mus_musculus.faa.gz),\n Danio_rerio.fasta\n);\n",
        "((((Homo_sapiens),Pan_troglodytes),(Mus_musculus,Rattus)),(Danio_rerio,Salmo_salar));",
        "((Homo_sapiens_ott770315,Mus_musculus.GRCm39.pep.all.fa),'Danio rerio - 7955');",
        "((hsapiens,M._musculus),drerio);",
        NEXUS,
    ],
)
def test_trees_as_people_have_them(text, tmp_path):
    path = tmp_path / "tree (final).txt.gz"
    path.write_bytes(gzip.compress(text.replace("\n", "\r\n").encode("utf-16")))
    for given in (text, path, str(path)):
        assert read_species_tree(given, run(*THREE)).newick() == "(Danio_rerio,(Homo_sapiens,Mus_musculus)N1)N0;"


def test_a_match_on_part_of_a_name_is_told():
    tree = read_species_tree("(Canis_lupus,Felis_catus);", run("Canis_lupus_familiaris.fa", "Felis catus.fa"))
    assert [note for note in tree.notes if "Canis_lupus" in note] == list(tree.notes) != []


@pytest.mark.parametrize(
    ("species", "text"),
    [
        (("E_coli", "x"), "((E_coli_K12,E_coli_O157),x);"),
        (("E_coli_K12", "E_coli_O157"), "(E_coli,x);"),
        (("E_coli_K12", "E_coli"), "(E_coli,x);"),
        (("sp1", "x"), "(sp10,x);"),
        (("Mus_spretus", "x"), "(Mus_musculus,x);"),
    ],
)
def test_a_doubtful_match_is_not_made(species, text):
    with pytest.raises(InputError, match=f"lacks .*'{species[0]}'"):
        read_species_tree(text, run(*species))


def test_a_missing_species_gets_the_closest_names():
    with pytest.raises(InputError, match=r"'Mus_musculus' \(closest names: 'Mus_muscullus'") as caught:
        read_species_tree("((Homo_sapiens,Mus_muscullus),(Danio_rerio,Salmo));", run(*THREE))
    assert "--species-names" in worded(caught.value)


@pytest.mark.parametrize(
    "content",
    [
        "man.fa\tHomo sapiens\nfish.fa\tDanio rerio\n",
        "My species\n\ntree;run\nHomo_sapiens;man\nDanio_rerio;FISH\nSalmo;salmon\n",
        "man.fa,Homo_sapiens,9606\nfish.fa,Danio_rerio,7955\n",
        "man.fa Homo_sapiens\nfish.fa   Danio_rerio\n",
        "man.fa Homo sapiens\nfish.fa Danio rerio\n",
    ],
)
def test_a_file_of_two_columns_names_the_rest(content, tmp_path):
    (path := tmp_path / "names.txt").write_text(content)
    m = run("man.fa", "fish.fa", "Mus_musculus.fa")
    tree = read_species_tree("((Homo_sapiens,Mus_musculus),Danio_rerio);", m, species_names=path)
    assert tree.species_below(tree.vertex("N1")) == ("Mus_musculus.fa", "man.fa")


@pytest.mark.parametrize(
    ("content", "cause"),
    [("a,P\na,Q\n", "line 2: 'a' is both"), ("a,P\nb,P\n", "both 'P'"), ("x,y\n", "no row"), ("", "no row")],
)
def test_a_bad_file_of_names(content, cause, tmp_path):
    (path := tmp_path / "names.csv").write_text(content)
    with pytest.raises(InputError, match=cause):
        read_species_tree("(P,Q);", run("a", "b"), species_names=path)


def test_ancestors_keep_their_names():
    text = "((((human)Primates,mouse)Euarchontoglires,dog)Mammalia,((fly,bee)x,(ant,moth)x)N1)Bilateria;"
    tree = read_species_tree(text, run("human", "mouse", "fly", "bee", "ant", "moth"))
    assert tree.ancestors == ("Bilateria", "N1", "N2", "N3", "Euarchontoglires")
    found = [tree.names[tree.vertex(name)] for name in ("mammalia", "Primates", "N0", "fly+moth")]
    assert found == ["Euarchontoglires", "human", "Bilateria", "N1"]
    again = SpeciesTree(**json.loads(json.dumps(tree.record())))
    assert again == tree == read_species_tree(tree.newick(), run(*tree.species)) and again.aliases == tree.aliases
    with pytest.raises(NotFoundError):
        tree.vertex("x")


def test_a_species_with_strains_below_it():
    tree = read_species_tree("((K12,O157)E_coli,Yersinia);", run("E coli", "K12", "Yersinia"))
    assert tree.species_below(1) == ("E coli", "K12")


def test_a_tree_that_looks_unrooted_gets_a_note():
    m = run(*"ABCD")
    for text in ("(A,B,(C,D));", "[&U] ((A,B),(C,D));"):
        assert "--outgroup" in worded(read_species_tree(text, m).notes[0])
    assert read_species_tree("(A,B,(C,D));", m, outgroup="D").notes == ()
    assert read_species_tree("((A,B,C),D);", m).notes == ()


def clades(tree):
    return {frozenset(tree.species_below(vertex)) for vertex in range(1, len(tree))}


def test_rooting_keeps_every_split():
    rng, everyone = Random(1), frozenset("ABCDEF")
    m = run(*sorted(everyone))
    for _ in range(15):
        text = newick(random_species_tree(rng, 6, 3))
        before = clades(read_species_tree(text, m))
        splits = before | {everyone - clade for clade in before}
        for outgroup in (frozenset(names) for size in range(1, 6) for names in combinations(everyone, size)):
            if any(all(a & b for a in (outgroup, everyone - outgroup) for b in (c, everyone - c)) for c in before):
                with pytest.raises(InputError, match="no root"):
                    read_species_tree(text, m, outgroup)
                continue
            after = clades(read_species_tree(text, m, outgroup))
            assert {outgroup, everyone - outgroup} <= after
            assert after | {everyone - clade for clade in after} == splits | {outgroup, everyone - outgroup}


def test_an_outgroup_need_not_be_in_the_run():
    tree = read_species_tree("(a,b,(c,(Out_group,d)x)y);", run(*"abcd"), outgroup="out group")
    assert tree.newick() == "(((a,b)N2,c)N1,d)N0;"
    assert read_species_tree("((a,b)x,c)top;", run(*"abc"), outgroup="c").ancestors == ("top", "x")
    with pytest.raises(InputError, match="Closest names: 'Out_group'"):
        read_species_tree("(a,b,Out_group);", run(*"ab"), outgroup="Outgruop")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "no tree"),
        (b"A\tB\n", "no tree"),
        (b"((A,B);", "line 1"),
        (b"(A,B);\n(B,A);\n", "line 2: a second tree"),
        (b"((A,B),A);", "'A' is more than one leaf"),
        (b"<phyloxml>\n<clade/></phyloxml>", "no tree"),
        (bytes(range(256)), "tree.nwk"),
    ],
)
def test_bad_trees_are_refused_with_the_file(content, cause, tmp_path):
    (path := tmp_path / "tree.nwk").write_bytes(content)
    with pytest.raises(InputError, match=cause) as caught:
        read_species_tree(path, run("A", "B"))
    assert str(caught.value).startswith(str(path))


def test_a_path_that_is_no_file(tmp_path):
    for path in (tmp_path / "absent.nwk", tmp_path):
        with pytest.raises(InputError, match="cannot be read"):
            read_species_tree(str(path), run("A", "B"))

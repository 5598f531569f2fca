import random

import pytest

from pvrgraph import InputError, is_symbolic_ultrametric, read_map, read_maps
from tests.formats.samples import listed, noted

TREE = "(({},{}),{});"  # two genes of one species, and one of another


def paralogs(m):
    return {pair for pair, label in listed(m).items() if label == "paralog"}


def test_random_trees_agree_with_ete(read):
    ete4, rng = pytest.importorskip("ete4"), random.Random(2)
    for size in range(2, 30):
        forest = [f"{rng.choice('ABCDEFG')}_{k}" for k in range(size)]
        while len(forest) > 1:
            forest.append("({},{})".format(*(forest.pop(rng.randrange(len(forest))) for _ in "lr")))
        events = ete4.PhyloTree(forest[0] + ";", sp_naming_function=lambda name: name[0]).get_descendant_evol_events()
        expected = {
            " ".join(sorted((x, y))): "paralog" if event.etype == "D" else "ortholog"
            for event in events
            for x in event.in_seqs
            for y in event.out_seqs
        }
        assert listed(read(forest[0] + ";", "t.nwk", species_overlap="species_gene")) == expected


def test_at_a_polytomy_only_the_subtrees_linked_by_a_species_are_paralogs(read):
    m = read("((A_1,B_1),D_1,C_2,(B_2,C_1),E_1);", species_overlap="species_gene")
    crossing = {f"{x} {y}" for x in ("A_1", "B_1") for y in ("B_2", "C_1", "C_2")}
    assert paralogs(m) == crossing | {"B_2 C_2", "C_1 C_2"}
    assert is_symbolic_ultrametric(m) and m.origin.from_trees


@pytest.mark.parametrize(
    ("leaves", "way", "species"),
    [
        ("cat_1 cat_X_2 dog_1", "species_gene", "cat"),
        ("Felis_catus_XP_1.1 Felis_catus_XP_2.1 Felis_chaus_XP_3.1", "species_species_gene", "Felis_catus"),
        ("P1_Felis_catus P2_Felis_catus P3_Canis_lupus", "gene_species_species", "Felis_catus"),
        ("ADH1_HUMAN ADH2_HUMAN ADH1_9MURI", "gene_species", "HUMAN"),
        ("cat|g_1 cat|g_2 dog|g_3", "species|gene", "cat"),
        ("a[&&NHX:S=cat] b[&&NHX:S=cat] c[&&NHX:S=dog]", "tags", "cat"),
    ],
)
def test_the_refusal_offers_a_way_that_works(read, leaves, way, species):
    text = TREE.format(*leaves.split())
    with pytest.raises(InputError, match="marks no speciations") as refusal:
        read(text)
    assert [(option.name, option.value) for option in refusal.value.options] == [("species_overlap", way)]
    m = read(text, species_overlap=way)
    first, second, _ = m.elements
    assert paralogs(m) == {f"{first} {second}"} and m.species[first] == species


@pytest.mark.parametrize("leaves", ["a b c", "Felis_catus Canis_lupus Mus_musculus", "x_cat y_cat z_dog", "A_1 A_2 b"])
def test_no_way_is_offered_where_none_is_plain(read, leaves):
    with pytest.raises(InputError, match="species overlap") as refusal:
        read(TREE.format(*leaves.split()))
    assert [option.value for option in refusal.value.options] == [None]


@pytest.mark.parametrize(
    "listing",
    [
        "(E_coli,E_coli_K12);",
        "# proteomes\nE.coli.faa\nE.coli.K12.faa\n",
        "0: E_coli.fa\n1: E_coli_K12.fa\n",
        "gene,species\nE_coli_1,x\n2_E_coli,x\nE_coli_K12_1,y\n",
    ],
)
def test_a_file_gives_the_species(read, write, listing):
    m = read(TREE.format("E_coli_1", "2_E_coli", "E_coli_K12_1"), species_overlap=write("species.txt", listing))
    assert paralogs(m) == {"2_E_coli E_coli_1"}


def test_orthofinder_s_trees_find_their_species_in_the_results(write):
    write("Results/Species_Tree/SpeciesTree_rooted.txt", "(cat.v2:1,wild_dog:1);")
    path = write("Results/Resolved_Gene_Trees/OG1_tree.txt", "((cat_v2_XP_1,cat_v2_XP_2)n1,wild_dog_XP_3)n0;")
    with pytest.raises(InputError, match="species_overlap='orthofinder'"):
        read_map(path.parent)
    m = read_map(path.parent, species_overlap="orthofinder")
    assert (m.species, paralogs(m)) == ({"XP_1": "cat.v2", "XP_2": "cat.v2", "XP_3": "wild_dog"}, {"XP_1 XP_2"})


@pytest.mark.parametrize(
    ("way", "message"),
    [
        ("gene|species", "line 1: the leaf 'A_1' does not fit the pattern"),
        ("tags", "the leaf 'A_1' has no tag"),
        ("orthofinder", "not within OrthoFinder's results"),
        ("prefix", "there is no file 'prefix'"),
    ],
)
def test_a_way_that_finds_no_species_is_refused(read, way, message):
    with pytest.raises(InputError, match=message):
        read("((A_1,A_2),B_1);", species_overlap=way)


def test_what_may_mislead_is_noted(read):
    assert noted(read("(A_1,B_1,(A_2,C_1));", species_overlap="species_gene"), "look unrooted")
    assert noted(read("((A_1,A_2),A_3);", species_overlap="species_gene"), "all of one species")
    assert noted(read("((A_1,B_1)D,C_1)S;", species_overlap="species_gene"), "own events were set aside")
    assert len(read("((A_1,A_2),B_1);", species_overlap="species_gene").notes) == 1


def test_overlap_finds_the_orthologs_that_orthofinder_lists(corpus):
    run = corpus / "orthofinder/colletotrichum"
    table = read_map(run / "Orthologues/*/*acutatum__v__*fructicola.tsv")
    ours, theirs = set(), set()
    for m in read_maps(run / "Resolved_Gene_Trees", species_overlap="species_species_gene"):
        ids = {name: name.split("_", 2)[2] for name in m.elements}
        for x, y, label in m.pairs():
            if {m.species[x], m.species[y]} == {"Colletotrichum_acutatum", "Colletotrichum_fructicola"}:
                if label == "ortholog":
                    ours.add((x, y))
                if ids[x] in table and ids[y] in table and table.label(ids[x], ids[y]) == "ortholog":
                    theirs.add((x, y))
    assert ours == theirs != set()

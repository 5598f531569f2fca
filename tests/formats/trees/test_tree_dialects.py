import json

import pytest

from pvrgraph import InputError, read_maps
from tests.formats.samples import listed, noted
from tests.formats.trees.tree_samples import (
    CALLS,
    EMF_TREE,
    FILES,
    SEQ_LINES,
    SPECIES,
    ale,
    clade,
    events,
    gene,
    happened,
    json_tree,
    phyloxml,
    reconciled_gene,
    recphyloxml,
)


@pytest.mark.parametrize("name", FILES)
def test_each_format_is_known_by_its_content_and_gives_the_same_map(read, name):
    m = read(FILES[name], "input.txt")
    assert (listed(m), m.species, m.notes) == (CALLS, SPECIES, ())
    assert m.origin.from_trees
    assert read(FILES[name], name, format=m.origin.format) == m


@pytest.mark.parametrize(
    ("marks", "label"),
    [
        (events(type="speciation_or_duplication", duplications=1), "paralog"),
        (events(duplications=0, speciations=1, losses=2), "ortholog"),
        (events(type="transfer"), "xenolog"),
        (events(type="speciation_or_duplication"), "unknown"),
        (events(duplications=1, speciations=1), "unknown"),
        (events(duplications=1) + '<property ref="Compara:dubious_duplication">yes</property>', "dubious-paralog"),
        (happened("duplication") + '<property ref="pvrgraph:pair_label">red</property>', "red"),
        ("", "unknown"),
    ],
)
def test_the_events_of_phyloxml(read, marks, label):
    m = read(phyloxml(clade(events(speciations=1), clade(marks, gene("a"), gene("b")), gene("c"))))
    assert listed(m) == {"a b": label, "a c": "ortholog", "b c": "ortholog"}


def test_ensembl_leaves_its_speciations_unmarked_in_phyloxml(read):
    def member(name):
        rest = (
            f'<sequence><accession>p{name}</accession><name>X</name></sequence><property ref="Compara:genome_db_name"/>'
        )
        return clade(rest, name=name)

    text = phyloxml(clade(member("a"), member("b")))
    with pytest.raises(InputError, match="homologies, a pair at a time, not gene trees"):
        read(text.replace("<phylogeny", '<phylogeny type="homology"'))
    assert (listed(read(text)), read(text).notes) == ({"a b": "ortholog"}, ())
    assert read(text, columns="accession").elements == ("pa", "pb")


def test_phyloxml_gives_a_map_per_tree_under_its_name(write):
    tree = clade(events(duplications=1), gene("a"), gene("b"), name="inner")
    maps = read_maps(write("f.xml", phyloxml("<name>Hox</name>" + tree, tree)))
    assert [m.name for m in maps] == ["f/Hox", "f/2"]


def test_the_last_event_of_a_reconciled_clade_is_its_own(read):
    lost = clade(happened("speciation"), clade(happened("loss"), name="loss"), reconciled_gene("cat_1"))
    moved = clade(happened("transferBack", "duplication"), reconciled_gene("dog_1"), reconciled_gene("dog_2"))
    sent = clade(happened("speciationLoss", "branchingOut"), lost, moved)
    m = read(recphyloxml(clade(happened("speciation"), sent, reconciled_gene("eel_1", "speciationLoss"))))
    assert m.label_counts() == {"ortholog": 3, "paralog": 1, "xenolog": 2}
    assert (m.label("dog_1", "dog_2"), m.label("cat_1", "dog_2")) == ("paralog", "xenolog")
    assert noted(m, "lost genes, left out: 1")


@pytest.mark.parametrize("padding", [0, 65_000, 65_300])  # the second document may start at the end of a block
def test_xml_documents_that_follow_one_another_are_all_read(write, padding):
    one = '<?xml version="1.0"?>\n' + FILES["family.recphyloxml"]
    text = f"{one}<!-- {'x' * padding} -->\n{one}{one}"
    assert [listed(m) for m in read_maps(write("many.xml", text))] == [CALLS] * 3
    with pytest.raises(InputError, match=f"line {text.count(chr(10)) + 1}: not well-formed"):
        list(read_maps(write("many.xml", text + "rest")))


@pytest.mark.parametrize(
    "pack",
    [
        json.dumps,
        lambda trees: "\n".join(map(json.dumps, trees)),
        lambda trees: json.dumps({tree["id"]: tree for tree in trees}),
    ],
)
def test_several_trees_in_json(write, pack):
    text = pack([json_tree("dubious", "A"), json_tree("gene_split", "B")])
    maps = read_maps(write("f.json", text), columns="protein")
    assert [(m.name, m.label("p_cat_1", "p_cat_2")) for m in maps] == [("f/A", "dubious-paralog"), ("f/B", "paralog")]


def test_the_emf_dump_of_alignments_has_each_tree_twice(write):
    plain = "((cat_1,cat_2),dog_1);"
    record = f"{SEQ_LINES}TREE newick {plain}\nTREE nhx {EMF_TREE}\nDATA\nMMM\nK-K\n//\n\n"
    assert [listed(m) for m in read_maps(write("aln.emf", "##FORMAT (compara)\n" + record * 2))] == [CALLS] * 2


def test_the_emf_dump_with_no_events_still_names_the_species(read):
    assert listed(read(f"{SEQ_LINES}DATA\n((cat_1,\ncat_2),dog_1);\n//\n", species_overlap="tags")) == CALLS


@pytest.mark.parametrize(
    ("tree", "label"),
    [
        ("((cat_1,dog_1).3.T@eel->3,eel_1).4;", "ortholog"),  # undated: the first event is the node's own
        ("((cat_1.3,dog_1.3).D@3.4,eel_1).4;", "paralog"),
        ("((cat_1,dog_1.T@eel->dog).T@cat->eel.3,eel_1).4;", "xenolog"),
        ("((cat_1,dog_1).T@2|eel@1|3.3,eel_1).4;", "ortholog"),  # dated: the last is
        ("((cat_1.3,dog_1.3).4D@1|3,eel_1).4;", "paralog"),
        ("((cat_1,dog_1@0|dog).3T@0|cat,eel_1).4;", "xenolog"),
        ("((cat_1.Leaf@cat...,dog_1).S@4.D@3,eel_1).S@4;", "paralog"),  # AleRax
    ],
)
def test_the_events_of_ale(read, tree, label):
    expected = {"cat_1 dog_1": label, "cat_1 eel_1": "ortholog", "dog_1 eel_1": "ortholog"}
    assert listed(read(ale(tree))) == listed(read(tree)) == expected


def test_the_version_in_a_gene_s_name_is_no_event_of_ale(write):
    tree = "((cat_XP1.1.3,cat_XP2.2.3).D@3,eel_XP3.3).4;"
    maps = list(read_maps(write("f.uml_rec", ale(tree, tree))))
    assert [m.species for m in maps] == [{"cat_XP1.1": "cat", "cat_XP2.2": "cat", "eel_XP3.3": "eel"}] * 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (phyloxml(clade(events(duplications=1), gene("a"), "\n<clade/>")), "line 4: a leaf has no name"),
        (phyloxml(clade(gene("a"), gene("b"))), "marks no speciations or duplications"),
        ("<recPhylo><spTree><phylogeny><clade/></phylogeny></spTree></recPhylo>", "a species tree, but no gene tree"),
        (FILES["family.json"][:-9], r"line \d+: not well-formed JSON"),
        ('{"tree": {"branch_length": 1, "children": [{}]}}', "a leaf has no id"),
        ('{"tree": ' + '{"branch_length": 1, "children": [' * 20_000, "too deep for JSON"),
        (SEQ_LINES + "DATA\n", "cut short"),
        ("#constructor_string\n((a,b),c);\n", "ALE's input"),
    ],
    ids=lambda value: value[:24],
)
def test_a_bad_file_of_trees_is_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)

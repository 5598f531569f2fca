import pytest

from pvrgraph import ConflictError, InputError, read_maps
from tests.formats.samples import group, listed, noted, orthoxml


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


def test_a_flat_group_makes_no_orthologs_within_a_species(write):
    text = orthoxml(group("ortho", 1, 5, 2) + group("ortho", 3, 4), cat="c1 c2 c3 c4", dog="d1")
    mixed, cats = read_maps(write("flat.xml", text))
    assert listed(mixed) == {"c1 c2": "paralog", "c1 d1": "ortholog", "c2 d1": "ortholog"}
    assert listed(cats) == {"c3 c4": "paralog"}
    assert noted(mixed, "taken as paralogs") and not mixed.origin.from_trees


def test_a_nested_group_is_taken_at_its_word_with_a_note(read):
    m = read(orthoxml(group("ortho", 1, group("ortho", 2, 3)), cat="c1 c2", dog="d1"))
    assert m.labels == ("ortholog",) and m.origin.from_trees
    assert noted(m, "orthologs within one species")


def test_groups_that_are_pairs_and_share_genes_are_one_map(read):
    pairs = group("ortho", 1, 4) + group("ortho", 2, 4) + group("para", 1, 2) + group("ortho", 3, 5)
    m = read(orthoxml(pairs, cat="c1 c2 c3", dog="d1 d2"))
    assert listed(m) == {"c1 d1": "ortholog", "c2 d1": "ortholog", "c1 c2": "paralog", "c3 d2": "ortholog"}
    assert (m.default, m.species["d2"]) == ("unrelated", "dog")


def test_only_the_families_that_share_a_gene_are_joined(write):
    groups = group("ortho", group("para", 1, 2), 4, id="A") + group("ortho", 3, 6, id="B") + group("ortho", 2, 5)
    joined, apart = read_maps(write("f.xml", orthoxml(groups, cat="c1 c2 c3", dog="d1 d2 d3")))
    assert listed(joined) == {"c1 c2": "paralog", "c1 d1": "ortholog", "c2 d1": "ortholog", "c2 d2": "ortholog"}
    assert (joined.name, apart.name, listed(apart)) == ("f/A", "f/B", {"c3 d3": "ortholog"})


def test_the_families_before_a_fault_are_kept(write):
    errors = []
    text = orthoxml(group("ortho", 1, 2) + group("ortho", 9), cat="a", dog="b")
    assert [m.elements for m in read_maps(write("f.xml", text), on_error=errors.append)] == [("a", "b")]
    assert len(errors) == 1 and "'9' is not declared" in str(errors[0])

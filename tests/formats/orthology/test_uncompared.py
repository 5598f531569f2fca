import random
from itertools import combinations

import pytest

from pvrgraph import decompose, families, read_map, read_maps
from tests.formats.orthology.orthology_samples import SPECIES, WRITERS, proteinortho
from tests.formats.samples import listed, noted

HEAD = "# file_a\tfile_b\n"


def block(species, *pairs):
    return "# {}\t{}\n".format(*species) + "".join(f"{x}\t{y}\t0\t{score}\t0\t{score}\n" for x, y, score in pairs)


def mart(target, *pairs):
    return f"Gene stable ID\t{target} gene stable ID\n" + "".join(f"{x}\t{y}\n" for x, y in map(str.split, pairs))


def test_an_empty_block_was_compared_and_a_missing_one_was_not(read):
    text = HEAD + block("AB", ("a", "b", 1)) + block("AC", ("a", "c", 1))
    assert read(text + block("BC")).uncompared == set()
    assert read(text).uncompared == {frozenset("BC")}
    assert noted(read(text), "never compared: B with C.")


@pytest.mark.parametrize("layout", ["OrthoFinder, one species", "BioMart", "NCBI", "HCOP", "eggNOG-mapper"])
def test_one_species_against_others_leaves_those_uncompared(read, layout):
    sample = WRITERS[layout](random.Random(3))
    m = read(sample.text, sample.file)
    others = {m.species[gene] for gene, species in sample.species.items() if species != SPECIES[0]}
    assert m.uncompared == set(map(frozenset, combinations(others, 2)))


def test_a_mere_lack_of_pairs_leaves_nothing_uncompared(read):
    assert read("a|1\tb|1\t1\nb|1\tc|1\t1\nc|1\td|1\t1\n").uncompared == set()
    assert read("a|1\tb|1\t1\nc|1\ta|1\t1\nc|1\tc|2\t1\n").uncompared == {frozenset("bc")}


def test_a_prime_of_uncompared_species_is_no_conflict(read):
    m = read("Orthogroup\tSpecies\tA\tOrthologs\nOG1\tB\ta1\tb1\nOG1\tC\ta1, a2\tc1\n")
    assert (len(list(decompose(m).primes())), families(m).conflicts) == (1, {})


def test_taking_out_a_block_puts_no_gene_into_a_conflict(read):
    def in_conflicts(m):
        return {gene for family in families(m) if family.is_conflict for gene in family.elements}

    smaller = 0
    for seed in range(8):
        head, *blocks = proteinortho(random.Random(seed)).text.replace("\n# 1e", "\n#1e").split("\n# ")[1:]
        whole, *parts = (
            in_conflicts(read("\n# ".join(["", head, *blocks[:place], *blocks[place + 1 :]])))
            for place in reversed(range(len(blocks) + 1))
        )
        assert all(part <= whole for part in parts)
        smaller += sum(part < whole for part in parts)
    assert smaller


def test_merging_keeps_scores_and_what_any_input_compared(write):
    one = write("one", HEAD + block("AB", ("a", "b", 5)) + block("AC", ("a", "c", 6)))
    other = write("other", HEAD + block("BC", ("b", "c", 7)) + block("BA", ("b", "a", 9)) + block("CD", ("c2", "d", 8)))
    m = read_map([one, other], merge=True)
    assert m.uncompared == {frozenset("AD"), frozenset("BD")}
    assert [m.score(*pair) for pair in ("ab", "ac", "bc")] == [9, 6, 7]
    assert (m.origin.format, sum("never compared" in note for note in m.notes)) == ("proteinortho", 1)


def test_splitting_keeps_them_too(write):
    path = write("run", HEAD + block("AB", ("a", "b", 5), ("a2", "b2", 4)) + block("AC", ("a", "c", 6)))
    first, second = read_maps(path, split=True)
    assert (first.uncompared, first.score("a", "c")) == ({frozenset("BC")}, 6)
    assert (second.uncompared, second.score("a2", "b2"), second.origin.format) == (set(), 4, "proteinortho")


def test_merging_finds_the_species_that_a_table_leaves_unnamed(write):
    texts = [mart("Dog", "c1 d1"), mart("Eel", "c1 e1"), mart("Eel", "d1 e1"), mart("Eel", "f1 e2")]
    m = read_map([write(f"{place}.tsv", text) for place, text in enumerate(texts)], merge=True)
    assert sorted(listed(m)) == ["c1 d1", "c1 e1", "d1 e1", "e2 f1"]
    assert m.species == {"c1": "query", "d1": "Dog", "e1": "Eel", "e2": "Eel", "f1": "query 2"}
    assert m.uncompared == {frozenset(("query", "query 2")), frozenset(("Dog", "query 2"))}


def test_toga_numbers_the_genes_of_each_query_anew(write, tmp_path):
    for query in ("cat", "dog"):
        write(f"{query}/orthology_classification.tsv", "t_gene\tq_gene\torthology_class\nh1\treg_1\tone2one\n")
    assert sorted(listed(read_map(tmp_path, merge=True))) == ["cat:reg_1 h1", "dog:reg_1 h1"]


def test_orthologs_within_a_species_are_noted(read):
    m = read(HEAD + block("AA", ("a1", "a2", 1)) + block("AB", ("a1", "b", 1)))
    assert m.notes == ("Pairs of orthologs within one species, which should be paralogs: 1",)

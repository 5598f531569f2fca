import pytest

from pvrgraph import InputError, read_map, read_maps
from tests.formats.samples import listed


def hits(*rows):
    return "".join(
        f"{query}\t{subject}\t80.5\t99\t9\t0\t1\t99\t1\t99\t1e-20\t{bits}\n" for query, subject, bits in rows
    )


@pytest.mark.parametrize(
    ("name", "text", "instead"),
    [
        ("g.txt", "#OG_name\tprotein_names\nOG_1\ta1 a2 b1\n", "orthologous_pairs.txt"),
        ("g.txt", "set1: cat|a dog|b\nset2: cat|c dog|d eel|e\n", "pairs/orthologs.txt"),
        ("g.txt", "cat|a\tdog|b\teel|c\ncat|d\tdog|e\n", "pairs/orthologs.txt"),
        ("g.tsv", "group_id\tgroup_size\tcat.fa\tdog.fa\n1\t2\ta\tb\n", "species_to_species_orthologs"),
        ("g.tsv", "Group\tProtein\nOG_1\ta\nOG_1\tb\n", "orthologs.tsv"),
        ("g.csv", "gene,species,family\na1,cat,F1\nb1,dog,F1\n", "file of ortholog pairs"),
        ("g.tsv", "OG0001\ta1,a2\nOG0002\tb1\n", "file of ortholog pairs"),
        ("g.tsv", "Orthogroup\tcat\tdog\teel\nOG1\ta\tb\tc\n", "folder Orthologues"),
        ("pets_Orthogroups.tsv", "Orthogroup\tcat\tdog\nOG1\ta\tb\n", "folder Orthologues"),
        ("mart_export.txt", "Gene stable ID\tGene name\nENSG01\tABC\n", "Homologues"),
        ("x.annotations", "#query\tseed_ortholog\tevalue\nq1\t9.a\t1e-9\n", "emapper.orthologs"),
    ],
)
@pytest.mark.parametrize("options", [{}, {"label": "none"}, {"default_label": "non-ortholog"}])
def test_a_table_without_calls_is_told_what_to_load(read, name, text, instead, options):
    with pytest.raises(InputError, match=instead):
        read(text, name, **options)


def test_hits_are_refused_and_reciprocal_ones_offered_only_if_there_are_any(read):
    with pytest.raises(InputError, match="not orthology calls") as both_ways:
        read(hits(("a", "b", 50), ("b", "a", 50)))
    with pytest.raises(InputError, match="both directions") as one_way:
        read(hits(("a", "b", 50), ("c", "b", 50)))
    assert [[option.value for option in error.value.options] for error in (both_ways, one_way)] == [["rbh"], [None]]


def test_reciprocal_best_hits_are_per_species_and_keep_ties(read):
    rows = [("x|1", "x|2", 999), ("x|2", "x|1", 999), ("x|1", "y|1", 90), ("x|1", "y|2", 90), ("x|1", "y|3", 80)]
    rows += [(f"y|{k}", "x|1", 100) for k in (1, 2, 3)] + [("x|1", "z|1", 20), ("z|1", "x|1", 30), ("z|1", "x|1", 9)]
    m = read(hits(*rows), format="rbh")
    assert {pair: m.score(*pair.split()) for pair in listed(m)} == {"x|1 y|1": 95, "x|1 y|2": 95, "x|1 z|1": 25}
    assert m.uncompared == {frozenset("yz")}
    assert m == read(hits(*reversed(rows)), format="rbh")


def test_the_directions_may_be_in_files_of_their_own(write):
    searches = {"ab": [("a", "b", 9), ("a", "b2", 5)], "ba": [("b", "a", 9), ("b2", "a", 5)], "ac": [("a", "c", 3)]}
    paths = [write(name, hits(*rows)) for name, rows in searches.items()]
    paths.append(write("ca", "# Fields: bit score, query id, subject id\n3\tc\ta\n"))
    assert sorted(listed(read_map(paths, format="rbh", merge=True))) == ["a b", "a c"]
    with pytest.raises(InputError, match="both directions"):
        list(read_maps(paths, format="rbh"))

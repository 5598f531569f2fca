import csv
import gzip
from collections import Counter
from random import Random

import dendropy
import ete4
import pyham
import pytest
from defusedxml import ElementTree

from pvrgraph import InputError, MapError, NotFoundError, SymmetricMap, export, read_maps, reconcile
from tests.phylogeny_references import calls_of, evolved_run, newick, random_family, random_species_tree, run_of

TREE = ((("A", "B"), ("C", "D")), ("E", ("F", "G")))


@pytest.fixture(scope="module")
def true_run():
    return reconcile(evolved_run(Random(1), TREE, 40), "(((A,B)my_clade,(C,D)),(E,(F,G)));")


def contradicting_runs(widest):
    rng = Random(widest)
    for _ in range(12):
        tree = random_species_tree(rng, rng.randint(3, 7), widest)
        yield reconcile(random_family(rng, tree, 10)[1], newick(tree))


def written(h, path, **options):
    export(h, path, **options)
    return path


def assert_pyham_agrees(h, ham):
    for level in h.species_tree.ancestors:
        node = ham.taxonomy.tree.common_ancestor(h.species_tree.species_below(h.species_tree.vertex(level)))
        theirs = ham.taxonomy.get_genome_from_taxnode(node).genes
        genes = [frozenset(gene.prot_id for gene in hog.get_all_descendant_genes()) for hog in theirs]
        assert Counter(genes) == Counter(h.hogs(level))


def test_pyham_finds_the_same_hogs_at_every_ancestor(true_run, tmp_path):
    for h in (true_run, *contradicting_runs(2), *contradicting_runs(4)):
        assert_pyham_agrees(h, pyham.Ham(hog_file=str(written(h, tmp_path / "hogs.orthoxml"))))


@pytest.mark.filterwarnings("ignore:Taxonomy should be")
def test_pyham_needs_no_names_of_ancestors(true_run, tmp_path):
    path = str(written(true_run, tmp_path / "hogs.orthoxml"))
    ham = pyham.Ham(newick(TREE), path, tree_format="newick_string", use_internal_name=False)
    assert_pyham_agrees(true_run, ham)
    assert len(ham.get_list_top_level_hogs()) == (true_run.hog_table.parent < 0).sum()


def own_events(h):
    events = Counter()
    for family in h.gene_trees.family[h.roots].tolist():
        rows, below = h.gene_tree(family), {}
        for row in reversed(rows):
            genes = below.get(row["vertex"], {row["gene"]})
            below.setdefault(row["parent"], set()).update(genes)
            events[frozenset(genes), row["event"], row["ancestor"], len(row["losses"])] += 1
    return events


def event_of(genes, tags):
    event = "dubious" if "DD" in tags else {"Y": "duplication", "N": "speciation", None: "gene"}[tags.get("D")]
    return frozenset(genes), event, tags["S"], int(tags.get("losses", 0))


def test_ete_and_dendropy_read_the_same_events(true_run, tmp_path):
    for h in (true_run, *contradicting_runs(3)):
        text = written(h, tmp_path / "trees.nhx").read_text()
        nodes = [node for line in text.splitlines() for node in ete4.Tree(line).traverse()]
        assert Counter(event_of(node.leaf_names(), node.props) for node in nodes) == own_events(h)
        found = [
            event_of(
                [leaf.taxon.label for leaf in node.leaf_iter()], (node.annotations or tree.annotations).values_as_dict()
            )
            for tree in dendropy.TreeList.get(data=text, schema="newick")  # it gives a lone gene's tags to its tree
            for node in tree
        ]
        assert Counter(found) == own_events(h)


def calls_in(path):
    return set().union(*map(calls_of, read_maps(path)))


@pytest.mark.parametrize("name", ["trees.nhx", "trees.nwk", "trees.recphyloxml", "hogs.orthoxml", "trees.nhx.gz"])
def test_the_calls_load_back(true_run, tmp_path, name):
    assert calls_in(written(true_run, tmp_path / name)) == calls_of(true_run.map)


@pytest.mark.parametrize("name", ["trees.nhx", "trees.recphyloxml"])
def test_dubious_duplications_keep_their_calls(tmp_path, name):
    for h in contradicting_runs(3):
        maps = list(read_maps(written(h, tmp_path / name)))
        assert [(m, m.species) for m in maps] == [(own.map, own.map.species) for own in h.families]


def test_recphyloxml_has_every_event_on_its_branch(true_run, tmp_path):
    root = ElementTree.parse(written(true_run, tmp_path / "run.recphylo.xml")).getroot()
    assert [name.text for name in root.findall("{*}spTree//{*}name")] == list(true_run.species_tree.names)
    found = Counter(
        (event.tag.split("}")[1], event.get("speciesLocation")) for event in root.findall(".//{*}eventsRec/*")
    )
    for row in true_run.events():
        place = row["branch"]
        assert found["speciation", place] + found["leaf", place] == row["genes"]
        assert (found["duplication", place], found["loss", place]) == (row["duplications"], row["losses"])
    assert {len(clade.findall("{*}clade")) for clade in root.findall("{*}recGeneTree//{*}clade")} == {0, 2}


@pytest.mark.parametrize(
    ("name", "level", "expected"),
    [("N0.tsv", None, "N0"), ("N2.tsv", None, "N2"), ("x.tsv", "A+B", "my_clade"), ("x.csv", "C", "C")],
)
def test_the_table_of_hogs(true_run, tmp_path, name, level, expected):
    with open(written(true_run, tmp_path / name, level=level), newline="") as file:
        header, *rows = csv.reader(file, delimiter="\t" if name.endswith("tsv") else ",")
    assert header == ["HOG", "OG", "Gene Tree Parent Clade", *"ABCDEFG"]
    for row, hog in zip(rows, true_run.hogs(expected), strict=True):
        assert row[:2] == [hog.id, f"OG{hog.family:07d}"]
        assert row[3:] == [", ".join(x for x in hog.elements if x[0] == species) for species in "ABCDEFG"]


def test_events_and_the_species_tree(true_run, tmp_path):
    with open(written(true_run, tmp_path / "run.events.csv"), newline="") as file:
        assert [int(row["losses"]) for row in csv.DictReader(file)] == [row["losses"] for row in true_run.events()]
    with gzip.open(written(true_run, tmp_path / "species.nwk.gz"), "rt") as file:
        assert file.read() == "(((A,B)my_clade,(C,D)N3)N1,(E,(F,G)N4)N2)N0;\n"


def test_awkward_names_stay_text(tmp_path):
    species = {"=1+1": "it's <a>", "x(y);'z'": "b:c", '&amp;"': "b:c"}
    m = SymmetricMap.from_pairs([("=1+1", x, "ortholog") for x in list(species)[1:]], default="paralog")
    h = reconcile(m.replace(species=species), "('it''s <a>','b:c')'<&>';")
    for name in ("t.nhx", "t.orthoxml", "t.recphyloxml"):
        [back] = read_maps(written(h, tmp_path / name))
        assert (back, back.species) == (m, species)
    assert "\t'=1+1" in written(h, tmp_path / "t.tsv").read_text()


def test_what_is_refused(true_run, tmp_path):
    with pytest.raises(NotFoundError, match="N99"):
        export(true_run, tmp_path / "N99.tsv")
    with pytest.raises(InputError, match="level="):
        export(true_run, tmp_path / "x.nhx", level="N0")
    with pytest.raises(InputError, match="orthoxml"):
        export(true_run, tmp_path / "x.graphml")
    with pytest.raises(InputError, match="reconcile"):
        export(true_run.map, tmp_path / "x.orthoxml")
    conflict = run_of(["A1", "A2", "B1", "B2"], [("A1", "B1"), ("B1", "A2"), ("A2", "B2")], ("A", "B"))
    with pytest.raises(MapError, match="repair"):
        export(reconcile(conflict.restrict(["A1", "A2", "B1", "B2"]), "(A,B);"), tmp_path / "x.nhx")
    assert not list(tmp_path.iterdir())

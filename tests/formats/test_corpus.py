"""Real files, against the counts that their sources give."""

import networkx as nx
import pytest

import pvrgraph
from pvrgraph import ConflictError, InputError, decompose, is_symbolic_ultrametric, read_map, read_maps
from tests.formats.samples import listed, noted

# path -> elements, listed pairs, components with more than one element (where known)
ONE_MAP = {
    "proteinortho/five-proteomes.proteinortho-graph": (38_007, 68_046, 8_480),
    "proteinortho/erwinia.proteinortho-graph": (16_920, 27_652, 4_337),
    "proteinortho/five-refseq-bacteria.proteinortho-graph": (18_843, 33_779, 4_329),
    "orthofinder/colletotrichum": (57_751, 77_948, 16_057),
    "orthofinder/mycoplasma/*.csv": (776, 422, None),
    "oma/phaeophyceae/PairwiseOrthologs": (312, 1_231, None),
    "pairs/fastoma-orthologs.tsv": (28, 20, 12),
    "pairs/Homo_sapiens_Mus_musculus.tsv": (33_918, 16_959, 16_959),
    "pairs/Homo_sapiens_Gallus_gallus.tsv": (26_884, 13_442, 13_442),
    "labelled-pairs/out.ucidata-gama": (16, 58, 1),
    "labelled-pairs/sampson-cloister.txt": (18, 125, 1),
    "matrix/BLOSUM62": (24, 276, None),
    "matrix/NUC.4.4": (15, 105, None),
    "matrix/pythonidae.mle.unweighted.pdm.csv": (33, 528, None),
    "matrix/saitou_and_nei_1987_table1.csv": (8, 28, None),
    "matrix/laurasiatherian.distances.ml.csv": (47, 1_081, None),
    "matrix/phylip-lower.dist": (14, 91, None),
    "matrix/phylip-square.dist": (7, 21, None),
    "orthomcl/NC_017248.ort.tsv": (2_937, 2_227, None),
    "eggnog/v2.0.emapper.orthologs": (411, 409, 2),
    "eggnog/v3.emapper.orthologs": (4_076, 11_737, None),
    "dimacs/myciel3.col": (11, 20, 1),
    "dimacs/myciel4.col": (23, 71, 1),
    "metis/lesmis.graph": (77, 254, 1),
    "metis/hep-th.graph": (8_361, 15_751, None),
    "matrix-market/chesapeake.mtx": (39, 170, 1),
    "matrix-market/LFAT5.mtx": (14, 16, None),
    "gml/karate.gml": (34, 78, 1),
    "gml/lesmiserables.gml": (77, 254, 1),
    "graphml/quakers-network.graphml": (96, 162, None),
}
# path -> format, genes, species, ortholog pairs, conflicts
ORTHOLOGY = {
    "biomart/human_mouse_orthologs.tsv": ("biomart", 29_066, 2, 18_092, 4),
    "biomart/human_fly_orthologs.tsv": ("biomart", 15_966, 2, 20_357, 150),
    "ensembl/compara-ortho.test.tsv": ("compara", 67, 2, 50, 0),
    "possvm/fa_synthases.pairs_all.csv": ("possvm", 16, 3, 17, 0),
    "panther/RefGenomeOrthologs.txt": ("panther", 6, 5, 4, 0),
    "mcscanx/Scerevisiae.collinearity": ("mcscanx", 683, 0, 342, 0),
    "pairs/entrez/mouse_rat_orthologs.tsv": ("species-columns", 40_094, 2, 35_760, 6),
    "orthobench/tl_project.orthologs.tsv": ("revolutionhtl", 906, 12, 2_000, 0),
    "proteinortho/erwinia.proteinortho-graph": ("proteinortho", 16_920, 5, 27_652, 48),
    "orthofinder/colletotrichum/Orthologues/*abscissum": ("orthofinder", 51_677, 4, 38_938, 0),
}
# path -> families, genes in them
TREES = {
    "orthoxml/tom.orthoxml": (1, 1_727),
    "orthoxml/p53_augmented.orthoxml": (1, 134),
    "orthoxml/birds.orthoxml": (2, 87),
    "orthoxml/euk-HOG0001687.orthoxml": (1, 5),
    "orthoxml/simpleEx.orthoxml": (3, 17),
    "orthoxml/paralogs_only_toplevel_og.orthoxml": (1, 5),
    "orthoxml/FastOMA_HOGs.orthoxml": (12, 28),
    "oma/phaeophyceae/HierarchicalGroups.orthoxml": (35, 311),
    "nhx/scorpios-forest.nhx": (29, None),
    "nhx/compra.nhx": (1, None),
    "nhx/notung.nhx": (1, 24),
    "nhx/ADH.nhx": (1, 8),
    "nhx/hog_0027790.nhx": (1, 1_727),
    "nhx/FAM001109_reconciliated.nhx": (1, 71),
}
REFUSED = {
    "labelled-pairs/StysRebels.csv": (ConflictError, "two labels"),
    "graphml/epl-2013-2014.graphml": (ConflictError, "directed"),
    "oma/phaeophyceae/Map-SeqNum-ID.txt": (InputError, "PairwiseOrthologs.* instead"),
    "oma/phaeophyceae/OrthologousPairs.orthoxml": (InputError, "315 genes but no groups.* instead"),
    "orthofinder/colletotrichum/Gene_Duplication_Events/Duplications.tsv": (InputError, "Orthologues instead"),
    "orthofinder/colletotrichum/Resolved_Gene_Trees/*": (InputError, "no speciations.*Orthologues, instead"),
    "orthomcl/all.ort.group": (InputError, "groups.*orthologs.txt instead"),
    "blast/NC_003080.tab": (InputError, "not orthology calls"),
    "pace/md-tree-stats.csv": (InputError, "statistics.* instead"),
}


@pytest.mark.parametrize("path", ONE_MAP)
def test_counts(corpus, path):
    m, (elements, pairs, components) = read_map(corpus / path), ONE_MAP[path]
    edges = [pair[:2] for pair in m.pairs(m.default)]
    assert (len(m), len(edges)) == (elements, pairs)
    assert components is None or nx.number_connected_components(nx.Graph(edges)) == components
    if path.startswith(("proteinortho", "orthofinder", "oma", "pairs")):
        assert m.labels == ("non-ortholog", "ortholog")
        assert len(m.species) == (0 if path.startswith("pairs") else elements)


@pytest.mark.parametrize("path", ORTHOLOGY)
def test_orthology_tables(corpus, path):
    m = read_map(corpus / path)
    counts = len(m), len(set(m.species.values())), m.label_counts()["ortholog"], len(pvrgraph.families(m).conflicts)
    assert (m.origin.format, *counts) == ORTHOLOGY[path]


@pytest.mark.parametrize("path", TREES)
def test_every_map_from_a_tree_is_tree_like(corpus, path):
    maps, (families, genes) = list(read_maps(corpus / path)), TREES[path]
    if genes is None:  # a Newick tree has one leaf more than commas
        genes = (corpus / path).read_text().count(",") + families
    assert (len(maps), sum(map(len, maps)), sum(len(m.species) for m in maps)) == (families, genes, genes)
    assert all(map(is_symbolic_ultrametric, maps))


@pytest.mark.parametrize("path", REFUSED)
def test_refusals(corpus, path):
    kind, reason = REFUSED[path]
    files = list(corpus.glob(path))
    assert files
    for file in files:
        with pytest.raises(kind, match=reason):
            read_map(file)


def test_the_ways_through_conflicts(corpus):
    rebels = read_map(corpus / "labelled-pairs/StysRebels.csv", on_conflict="join", default_label="none")
    assert rebels.label("APCLS", "FDC").startswith("1+2")
    assert len(listed(read_map(corpus / "graphml/epl-2013-2014.graphml", on_conflict="first"))) >= 40


def test_graph_collections(corpus):
    for m in read_maps(corpus / "pace"):
        *_, vertices, edges = (corpus / f"pace/{m.name}.gr").read_text().partition("\n")[0].split()
        assert (len(m), m.label_counts()["edge"]) == (int(vertices), int(edges))
    assert sum(len(m) == 8 for m in read_maps(corpus / "graph6")) == 11_117


def test_split_gives_the_gene_families(corpus):
    families = list(read_maps(corpus / "proteinortho/erwinia.proteinortho-graph", split=True))
    assert (len(families), sum(not is_symbolic_ultrametric(m) for m in families)) == (4_337, 48)
    assert len({x.partition(":")[2] for m in families for x in m.elements if ":" in x}) == 85


def orthologs(path):
    return {pair for m in read_maps(path) for pair, label in listed(m).items() if label == "ortholog"}


def test_fastoma_groups_imply_its_pairs(corpus):
    assert orthologs(corpus / "orthoxml/FastOMA_HOGs.orthoxml") == orthologs(corpus / "pairs/fastoma-orthologs.tsv")


def test_oma_pairs_and_groups_nearly_agree(corpus):
    run = corpus / "oma/phaeophyceae"
    pairs, groups = orthologs(run / "PairwiseOrthologs"), orthologs(run / "HierarchicalGroups.orthoxml")
    assert (len(pairs), len(groups), len(pairs & groups)) == (1_231, 1_228, 1_226)
    assert read_map(run / "PairwiseOrthologs/*.txt", merge=True) == read_map(run / "PairwiseOrthologs")


def test_one_family_as_orthoxml_and_as_nhx(corpus):
    tree = read_map(corpus / "nhx/hog_0027790.nhx")
    assert tree == read_map(corpus / "orthoxml/tom.orthoxml")
    assert noted(tree, "no event, whose pairs are 'ortholog'")


@pytest.mark.parametrize("labels", [(None, None), ("weight", "value")])
def test_les_miserables_has_one_tree_shape_in_metis_and_gml(corpus, labels):
    def shape(module):
        return module.kind, module.label or "", sorted(map(shape, module.children))

    metis, gml = corpus / "metis/lesmis.graph", corpus / "gml/lesmiserables.gml"
    assert shape(decompose(read_map(metis, label=labels[0])).root) == shape(
        decompose(read_map(gml, label=labels[1])).root
    )

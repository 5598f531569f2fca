import pytest

from pvrgraph import InputError, read_map, read_maps
from tests.formats.samples import OMA, PROTEINORTHO, TEXTS, listed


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

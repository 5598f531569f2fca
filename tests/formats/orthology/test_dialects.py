import csv
import io
import random

import openpyxl
import pytest

from pvrgraph import InputError, read_map, read_maps
from pvrgraph.formats.orthology.dialect_table import DIALECTS
from pvrgraph.formats.text import columnar
from tests.formats.orthology.orthology_samples import WRITERS, tabbed
from tests.formats.samples import listed, noted

COMPARA = "gene_stable_id\tspecies\thomology_type\thomology_gene_stable_id\thomology_species\n"


def assert_as_written(m, sample):
    assert {frozenset((x, y)): m.score(x, y) for x, y, _ in m.pairs(m.default)} == sample.pairs
    assert (m.origin.format, set(m.labels) | {m.default}) == (sample.format, {"ortholog", "non-ortholog"})
    if sample.species is None:
        assert not m.species
    else:  # the same genes share a species
        matched = {(m.species[gene], species) for gene, species in sample.species.items()}
        assert len(matched) == len(set(m.species.values())) == len(set(sample.species.values()))


@pytest.mark.parametrize("layout", WRITERS)
def test_random_runs_come_back_as_written(read, monkeypatch, layout):
    for seed in range(6):
        sample = WRITERS[layout](random.Random(seed))
        monkeypatch.setattr(columnar, "POLARS_FROM_BYTES", 0 if seed == 0 else 10**9)
        assert_as_written(read(sample.text, sample.file, format=sample.format if seed == 1 else None), sample)


def test_every_format_has_a_writer():
    assert {write(random.Random(0)).format for write in WRITERS.values()} == {dialect.name for dialect in DIALECTS}


def as_csv(rows, **how):
    text = io.StringIO()
    csv.writer(text, **how).writerows(rows)
    return text.getvalue()


def as_workbook(*sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


SAVED = {
    "semicolons": lambda rows: as_csv(rows, delimiter=";"),
    "quoted": lambda rows: as_csv(rows, quoting=csv.QUOTE_ALL).encode("utf-16"),
    "titled": lambda rows: tabbed(["Table S1"], [], *rows, []),
    "margin": lambda rows: tabbed(*(["", *row] for row in rows)),
    "pasted": lambda rows: f"```\n{tabbed(*rows)}```\n",
    "workbook": as_workbook,
}


@pytest.mark.parametrize("layout", [layout for layout in WRITERS if layout != "numbered"])
def test_a_table_may_be_saved_in_other_ways(read, layout):
    sample = WRITERS[layout](random.Random(1))
    for save in SAVED.values():
        assert_as_written(read(save([line.split("\t") for line in sample.text.splitlines()]), sample.file), sample)


@pytest.mark.parametrize(
    "layout", ["Proteinortho", "OrthoFinder, two species", "OrthoFinder, one species", "BioMart", "Compara", "NCBI"]
)
def test_headed_columns_may_come_in_any_order_and_with_others(read, layout):
    sample = WRITERS[layout](random.Random(2))
    rows = [line.split("\t") for line in sample.text.splitlines()]
    width = max(map(len, rows))
    rows = [(row + [""] * width)[:width] for row in rows]
    header = 1 if layout == "Proteinortho" else 0
    more = [[*row, "Remarks" if place == header else "seen twice" * (place > header)] for place, row in enumerate(rows)]
    for changed in (more, [row[::-1] for row in rows], [row[2:] + row[:2] for row in rows]):
        assert_as_written(read(tabbed(*changed), sample.file), sample)


def test_a_paralog_is_never_an_ortholog(read):
    rows = "a1\tA\tortholog_one2many\tb1\tB\nb1\tB\twithin_species_paralog\tb2\tB\nb1\tB\tgene_split\tb3\tB\n"
    m = read(COMPARA + rows)
    assert listed(m) == {"a1 b1": "ortholog", "b1 b2": "paralog", "b1 b3": "paralog"}
    assert noted(m, "default_label='paralog' gives them one")
    assert listed(read(COMPARA + rows, default_label="paralog")) == {"a1 b1": "ortholog"}
    assert listed(read("x|1\ty|1\t0.5\nx|1\tx|2\t1.5\n")) == {"x|1 y|1": "ortholog", "x|1 x|2": "paralog"}
    m = read("Gene stable ID,Mouse gene stable ID,Cat paralogue gene stable ID\nc1,m1,c2\n")
    assert (listed(m), m.species["c1"]) == ({"c1 m1": "ortholog", "c1 c2": "paralog"}, "Cat")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (COMPARA + "a1\tA\tortholog\tb1\tB\n\na2\tA\tcousin\tb2\tB\n", "line 4: the relation 'cousin'"),
        (COMPARA + "a1\tA\tortholog\tb1\tB\tmore\n", "line 2: 6 cells where the header has 5"),
        ("# file_a\tfile_b\n# A\tB\na\tb\t0\t9\t0\t9\na\tc\t0\t9\n", "line 4: expected two genes and four scores"),
        ("Orthogroup\tA\tB\nOG1\ta\tb\nOG2\ta2\n", "line 3: expected genes of both species"),
        ("x|1\ty|1\t0.5\nx|2\ty|2\t0.5\nx3\ty|3\t0.5\n", "line 3: 'x3' is no gene of the format orthomcl"),
        ("Gene name\tRat gene name\nA\tB\nGene name\tChromosome\nA\t1\n", "line 3: a second header"),
    ],
)
@pytest.mark.parametrize("from_bytes", [0, 10**9], ids=["by Polars", "by rows"])
def test_a_bad_row_is_named_by_its_line(read, monkeypatch, text, message, from_bytes):
    monkeypatch.setattr(columnar, "POLARS_FROM_BYTES", from_bytes)
    with pytest.raises(InputError, match=message):
        read(text)


def test_placeholders_and_lists_never_become_genes(read):
    m = read("Gene name\tRat gene name\nA\tNA\n-\tb\nC\tc1, c2\nD\td1|d2\nADE5,7\te\nna\tf\nG\t11.0\n")
    assert sorted(listed(m)) == ["11 G", "ADE5,7 e", "C c1", "C c2", "D d1", "D d2", "f na"]
    assert noted(m, "Rows with no pair of genes: 2 (first at line 2)")


def test_one_symbol_in_two_species_is_two_genes(read):
    assert listed(read("Gene name\tChicken gene name\nABC\tABC\n")) == {"Chicken:ABC query:ABC": "ortholog"}
    assert len(read("one\tother\ttype\nABC1\tABC1\tortholog_one2one\nDEF1\tDEF2\tortholog_one2one\n")) == 4


def test_ids_go_before_symbols_unless_columns_are_asked_for(read):
    text = "gene_id,gene_name,mouse_gene_id,mouse_gene_name,rat_gene_id\nh1,ABC,m1,Abc,r1\n"
    assert sorted(listed(read(text))) == ["h1 m1", "h1 r1"]
    m = read(text, columns="mouse_gene_name,2")
    assert (m.species, m.origin.columns) == (
        {"ABC": "query", "Abc": "mouse"},
        (("gene", "gene_name"), ("gene", "mouse_gene_name")),
    )
    with pytest.raises(InputError, match=r"none is 'mouse_name'\. Closest names: 'mouse_gene_name'"):
        read(text, columns="1,mouse_name")


def test_an_unknown_species_counts_beside_known_ones(read):
    m = read("pair_id,human_id,mouse_id,P_vitticeps_id,chr_id\nP1,h1,m1,v1,chr1\nP2,h2,m2,,chr2\n")
    assert (sorted(listed(m)), m.species["v1"]) == (["h1 m1", "h1 v1", "h2 m2", "m1 v1"], "P_vitticeps")


def test_a_column_of_labels_makes_it_a_plain_table(read):
    m = read("x|1\ty|1\t0.5\n", label=3, default_label="0")
    assert listed(m) == {"x|1 y|1": "0.5"}


def test_a_species_in_another_spelling_is_the_same(read):
    m = read(COMPARA + "a\tcat\tortholog\tb\tdog\na\tCat\tOrtholog\tc\tdog\nd\tcat\tortholog\tc\tdog\n")
    assert (set(m.species.values()), m.notes) == ({"cat", "dog"}, ("The species 'Cat' was read as 'cat'.",))


def test_joined_files_keep_their_species(read):
    m = read("Orthogroup\tA\tB\nOG1\tg\tb\nOrthogroup\tC\tB\nOG1\tg\tb\n")
    assert (m.species, m.uncompared) == ({"A:g": "A", "b": "B", "C:g": "C"}, {frozenset("AC")})


def test_r_gives_its_row_numbers_no_heading(read):
    assert listed(read('"ensembl_gene_id" "rat_homolog_ensembl_gene"\n"1" "h1" "r1"\n"2" "h2" NA\n')) == {
        "h1 r1": "ortholog"
    }


def test_a_query_from_eggnog_itself_is_the_gene_that_other_queries_list(read):
    m = read("#query\torth_type\tspecies\torthologs\n7.a\tone2one\tDog(8)\tb\n8.b\tone2one\tCat(7)\t*a\n")
    assert m.species == {"a": "Cat(7)", "b": "Dog(8)"}


def test_each_sheet_of_a_workbook_is_a_map(write):
    rat, fly = ([["Gene name", f"{species} gene name"], ["A", "b"]] for species in ("Rat", "Fly"))
    path = write("book.xlsx", as_workbook(rat, [["colour", "count"], ["red", 3]], fly))
    maps = list(read_maps(path))
    assert [(m.name, m.species["b"]) for m in maps] == [("book/Sheet", "Rat"), ("book/Sheet2", "Fly")]
    assert noted(maps[1], "Sheets with another kind of table skipped")


@pytest.mark.parametrize(
    ("folder", "files"),
    [
        ("run/species_to_species_orthologs", ["A/A-B", "A/A-C", "B/B-C"]),
        ("run", ["table.A-B", "table.A-C", "table.B-C"]),
    ],
)
def test_a_folder_of_inparanoid_tables_is_one_run(write, tmp_path, folder, files):
    for name in files:
        write(
            f"{folder}/{name}", f"OrtoID\tScore\tOrtoA\tOrtoB\n1\t50\t{name[-3].lower()} 1.0\t{name[-1].lower()} 1.0\n"
        )
    m = read_map(tmp_path / "run")
    assert (sorted(listed(m)), m.species, m.uncompared) == (
        ["a b", "a c", "b c"],
        {"a": "A", "b": "B", "c": "C"},
        set(),
    )


@pytest.mark.parametrize(
    "text",
    [
        "cat,dog\ndog,fly\nfly,worm\n",
        ",human,mouse,rat\nhuman,0,4,5\nmouse,4,0,2\nrat,5,2,0\n",
        "name,Homo sapiens,Mus musculus,rat\nHomo sapiens,-,L2,L1\nMus musculus,L2,-,L3\nrat,L1,L3,-\n",
        "rat\tchicken\tcat\n-\tL1\tL2\nL1\t-\tL3\nL2\tL3\t-\n",
        "one,other,tie\np1,p2,r1\np2,p3,r2\np1,p3,r3\n",
        "gene_name,target_gene_name\nA1,B1\nB1,C1\n",
    ],
)
def test_what_only_resembles_a_dialect_stays_a_plain_table(read, text):
    assert read(text).origin.format not in {dialect.name for dialect in DIALECTS}

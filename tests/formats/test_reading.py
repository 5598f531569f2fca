"""Names, many files, merging and splitting."""

import io
import os
import sys
import threading

import networkx as nx
import numpy as np
import pytest

from pvrgraph import ConflictError, InputError, SymmetricMap, read_map, read_maps
from pvrgraph.formats.text import source
from tests.formats.samples import PROTEINORTHO, graph, listed, noted


def names(paths, **options):
    return [(m.name, m.collection) for m in read_maps(paths, **options)]


def test_names(write):
    one, many = write("one.v2.csv", "a,b\n"), write("many.g6", "A_\nBw\n")
    assert names([one, many, one]) == [("one.v2", None), ("many/1", "many"), ("many/2", "many")]
    assert names(one, name="N") == [("N", None)]
    assert names(many, name="N") == [("N/1", "N"), ("N/2", "N")]
    assert names([one, many], name="N") == [("N/one.v2", "N"), ("N/many/1", "N"), ("N/many/2", "N")]
    assert read_map(one).source == str(one)


def test_files_with_one_stem_get_different_names(write, tmp_path):
    for name in ("run1/out.tsv", "run2/out.tsv", "run2/g.csv", "run2/g.txt"):
        write(name, "a,b\n")
    assert [name for name, _ in names(tmp_path)] == ["run1/out", "g.csv", "g.txt", "run2/out"]
    assert noted(next(read_maps(tmp_path)), "share a stem")


def test_globs_and_folders(write, tmp_path, caplog):
    for name in ("b.csv", "a.csv", "deep/c.csv", ".hidden", "README.md", "[odd].tsv"):
        write(name, "a,b\n")
    assert names(tmp_path / "*.csv") == [("a", None), ("b", None)]
    assert len(names(tmp_path / "**/*.csv")) == 3
    assert names(tmp_path / "[odd].tsv") == [("[odd]", None)]
    assert len(names(tmp_path)) == 4
    assert "README.md" in caplog.text
    for missing, message in (("*.gr", "no file matches"), ("d.csv", "no such file")):
        with pytest.raises(InputError, match=message):
            read_map(tmp_path / missing)


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"p tww 3 1\n1 2\n")))
    m = read_map("-")
    assert (m, m.name, m.source) == (graph("12", 3), "stdin", "standard input")


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_pipe(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    threading.Thread(target=pipe.write_text, args=("1 2\n",), daemon=True).start()
    assert read_map(pipe) == graph("12", 2)


def test_read_map_says_what_to_do_with_many(read):
    with pytest.raises(InputError, match=r"several maps.*merge=True.*read_maps"):
        read("A_\nBw\n")


def test_reading_is_lazy(write):
    maps = read_maps(write("g.g6", "A_\nBw\nbroken\n"))
    assert [len(next(maps)), len(next(maps))] == [2, 3]
    with pytest.raises(InputError, match="line 3"):
        next(maps)


def test_a_bad_file_is_reported_and_the_others_are_read(write, tmp_path):
    paths = [write("bad.csv", "a,b,1\na,b,2\n"), tmp_path / "gone.csv", write("good.csv", "a,b\n")]
    errors = []
    assert names(paths, on_error=errors.append) == [("good", None)]
    assert [type(error) for error in errors] == [InputError, ConflictError]
    assert noted(next(read_maps(paths, merge=True, on_error=errors.append)), "left out of the merged map")


def test_merged_files_share_genes_by_species_and_id(write):
    more = write("more", "Orthogroup\tcat.faa\tfly\nOG1\tW1\td2\n")
    m = read_map([write("run", PROTEINORTHO), more, write("list", "e2\tXP_1\n")], merge=True, default_label="no")
    assert (m.name, len(m)) == ("merged", 7)
    assert listed(m).keys() >= {"cat.faa:W1 fly:d2", "c2 dog.faa:d2", "XP_1 e2"}


def test_merged_families_are_unrelated(read):
    m = read("(a,b)D;\n(c,d)S;\n", "forest.nwk", merge=True)
    assert (m.name, m.default, listed(m)) == ("forest", "unrelated", {"a b": "paralog", "c d": "ortholog"})
    with pytest.raises(ConflictError, match="two labels"):
        read("(a,b)D;\n(a,b)S;\n", "forest.nwk", merge=True)


def test_split_gives_the_components_largest_first_and_merge_undoes_it(write):
    g = nx.relabel_nodes(nx.gnm_random_graph(300, 170, seed=5), lambda vertex: str(vertex + 1))
    path = write("g.gr", "p tww 300 170\n" + "".join(f"{u} {v}\n" for u, v in g.edges))
    parts = sorted(nx.connected_components(g), key=lambda part: (-len(part), min(map(int, part))))
    maps = list(read_maps(path, split=True))
    assert maps == [SymmetricMap.from_networkx(g.subgraph(part)) for part in parts]
    assert (maps[1].name, maps[1].collection) == ("g/2", "g")
    assert list(read_maps(path, merge=True, split=True)) == maps


def test_split_keeps_species_and_leaves_a_map_with_no_default_whole(write, read):
    assert next(read_maps(write("run", PROTEINORTHO), split=True)).species.keys() == {"c2", "d2", "e2"}
    assert noted(read("a,b,red\n", split=True), "left whole")


@pytest.mark.parametrize(
    "option",
    [{"format": "grphml"}, {"bins": "1"}, {"bins": "a,b"}, {"on_conflict": "x"}, {"encoding": "hex"}, {"name": " "}],
)
def test_a_bad_option_is_refused_before_any_file_is_opened(option):
    with pytest.raises(InputError, match=next(iter(option))):
        read_maps("absent", **option)


def test_an_option_with_no_effect_is_noted(read):
    assert noted(read("A_\n", label="weight"), "label= has no effect on the format graph6")


def test_a_mistyped_option_is_explained(read):
    with pytest.raises(InputError, match=r"no option 'colums'\. Closest names: 'columns'"):
        read("a,b\n", "pairs.csv", colums="1,2")


def test_numbers_stand_for_their_digits(read):
    m = read("a,b,1\nb,c,2\n", name=5, default_label=0, label=3, columns=(1, 2))
    assert (m.name, m.label("a", "c")) == ("5", "0")


@pytest.mark.parametrize(
    "option",
    [
        *({"format": 5}, {"separator": 9}, {"encoding": b"utf-8"}, {"name": ["a"]}, {"default_label": {}}),
        *({"merge": "no"}, {"header": [0]}, {"columns": 1.5}, {"bins": object()}, {"on_error": 1}, {"on_progress": ""}),
    ],
)
def test_an_option_of_the_wrong_type_is_named(option):
    with pytest.raises(InputError) as error:
        read_maps("absent", **option)
    assert [named.name for named in error.value.options] == list(option)


@pytest.mark.parametrize("path", [None, 5, ["a.csv", None], io.StringIO("a,b"), nx.path_graph(2), np.eye(2), "a\0"])
def test_what_is_no_path_is_refused(path):
    with pytest.raises(InputError, match="expected the path of a file"):
        read_map(path)


def test_progress_is_told_up_to_the_end_of_a_big_file(write, monkeypatch):
    monkeypatch.setattr(source, "_PROGRESS_FROM_BYTES", 20)
    big, told = write("big.txt", PROTEINORTHO), []
    list(read_maps([write("small.csv", "a,b\n"), big], on_progress=lambda *state: told.append(state)))
    assert set(told) == {(str(big), len(PROTEINORTHO), len(PROTEINORTHO))}


def test_every_map_knows_its_origin(read):
    assert read("p tww 2 1\n1 2\n").origin.format == "dimacs"
    assert read("(a,b)D;\n(c,d)S;\n", "forest.nwk", merge=True).origin.from_trees

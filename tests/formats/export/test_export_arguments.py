import networkx as nx
import pytest

from pvrgraph import InputError, MapError, SymmetricMap, decompose, export, read_map, repair
from pvrgraph.examples import five_point_map


def test_wrong_arguments_are_refused(tmp_path):
    m, path = five_point_map(), tmp_path / "never.csv"
    with pytest.raises(MapError, match="from_"):
        export(nx.path_graph(3), path)
    with pytest.raises(MapError, match="restrict"):
        export(decompose(m).root, path)
    with pytest.raises(MapError, match="then the path"):
        export(str(path), m)
    for arguments in ((None,), (5,), (path, ["pairs"]), (path, None, {}), (path, "pair"), ("a\0.csv",), ("",)):
        with pytest.raises((InputError, MapError)):
            export(m, *arguments)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", ["m.csv", "m.matrix.tsv", "m.nhx"])
def test_numeric_species_are_written_as_text(tmp_path, name):
    m = SymmetricMap.from_pairs([("a", "b", "ortholog")]).replace(species={"a": 9606, "b": 10090})
    export(m, tmp_path / name)
    assert read_map(tmp_path / name).species == {"a": "9606", "b": "10090"}


def test_a_repair_gives_its_edits_or_its_map(tmp_path):
    r = repair(SymmetricMap.from_networkx(nx.path_graph("abcd")))
    export(r, tmp_path / "r.csv")
    header, edit = (tmp_path / "r.csv").read_text().splitlines()
    assert header.startswith("x,y,old,new") and edit.startswith(f"{r.edits[0].x},{r.edits[0].y},")
    export(r, tmp_path / "r.csv", what="pairs")
    assert read_map(tmp_path / "r.csv") == r.map

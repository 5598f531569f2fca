"""The simulated run."""

import pytest

import pvrgraph
from pvrgraph.simulation import write_run


def calls(path):
    return {frozenset(pair[:2]) for pair in pvrgraph.read_map(path).pairs("non-ortholog")}


def test_the_true_calls_are_tree_like_and_the_errors_are_those_counted(tmp_path):
    true = write_run(tmp_path / "true.proteinortho-graph", missed=0, invented=0, seed=3)
    noisy = write_run(tmp_path / "noisy.proteinortho-graph", missed=0.1, invented=0.1, seed=3)
    assert pvrgraph.is_symbolic_ultrametric(pvrgraph.read_map(true.path))
    assert len(calls(true.path) - calls(noisy.path)) == noisy.missed_calls > 0
    assert len(calls(noisy.path) - calls(true.path)) == noisy.invented_calls > 0


def test_the_command_says_that_it_simulates_and_gives_the_same_run_again(pvr, tmp_path):
    assert "simulated run" in pvr("simulate", "--families", 5, cwd=tmp_path).stderr
    again = write_run(tmp_path / "again.proteinortho-graph", families=5)
    assert (tmp_path / "simulated.proteinortho-graph").read_bytes() == again.path.read_bytes()
    assert (tmp_path / "simulated.nwk").read_bytes() == again.species_tree.read_bytes()
    assert "--species takes a whole number from 2" in pvr("simulate", "--species", 1, status=1, cwd=tmp_path).stderr


def test_the_run_cannot_take_the_name_of_its_species_tree(tmp_path):
    with pytest.raises(pvrgraph.InputError, match="its species tree"):
        write_run(tmp_path / "run.nwk")

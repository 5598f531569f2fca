from types import SimpleNamespace

import pytest

import pvrgraph
from tests.store_fixtures import emptied
from tests.templates.zoo import columns, names_in, stock


@pytest.fixture(scope="module")
def zoo(shared_store):
    """A store with the maps of `zoo.MAPS`, among nodes that no template may show. It is refilled only if need be."""
    if columns(shared_store.query("datasets"), "name") != [(name,) for name in names_in()]:
        stock(emptied(shared_store))
    return shared_store


@pytest.fixture(scope="module")
def history(zoo, tmp_path_factory):
    """Adds a simulated run "sim", and "sim-repaired" with its gene trees. Gives the `repair` and the `trees`."""
    from pvrgraph.simulation import write_run

    run = write_run(tmp_path_factory.mktemp("sim") / "sim.proteinortho-graph", families=40, species=5, missed=0.15)
    m = pvrgraph.read_map(run.path)
    repair = pvrgraph.repair(m)
    trees = pvrgraph.reconcile(repair.map, run.species_tree)
    zoo.put(m)
    zoo.put_repair(repair, "sim")
    zoo.put_reconciliation("sim-repaired", trees)
    yield SimpleNamespace(repair=repair, trees=trees)
    zoo.delete("sim", "sim-repaired")

"""The run in the recorded stores and backups since format 2, with its repair and the gene trees of that."""

import pvrgraph
from pvrgraph.core.maps.symmetric_map import Origin

NAMES = ("run", "run-repaired")

_SCORES = {
    ("man:1", "mouse:1"): 910.5,
    ("mouse:1", "man:2"): 41.25,
    ("man:2", "mouse:2"): 870.0,
    ("Fly:3", "man:3"): 300.0,
    ("Fly:3", "mouse:3"): 310.0,
    ("man:3", "mouse:3"): 700.0,
    ("man:3", "worm:3"): 0.1,
}
RUN = pvrgraph.SymmetricMap.from_pairs([(*pair, "ortholog") for pair in _SCORES], "non-ortholog", name="run")
RUN = RUN.replace(
    species={gene: gene.split(":")[0] for gene in RUN.elements},
    uncompared=[("worm", "Fly"), ("worm", "mouse")],
    scores=_SCORES,
    origin=Origin("pairs", (("score", "bits"),), from_trees=True),
)


def store_the_run(store):
    store.put(RUN, max_pairs=3)
    repair = pvrgraph.repair(RUN)
    store.put_repair(repair, "run")
    store.put_reconciliation("run-repaired", pvrgraph.reconcile(repair.map, "(((man,mouse)Mammal,Fly),worm);"))


def assert_holds_the_run(store):
    back = store.get("run")
    assert (back, back.uncompared, back.scores, back.origin) == (RUN, RUN.uncompared, RUN.scores, RUN.origin)
    assert [(row["genes"], row["is_conflict"]) for row in store.query("families", dataset="run")] == [
        (4, False),
        (4, True),
    ]
    assert store.source_of("run-repaired")["name"] == "run"
    assert [(row["x"], row["y"]) for row in store.query("edits", dataset="run-repaired")] == [("man:1", "mouse:2")]
    assert len(store.query("hogs", dataset="run-repaired", ancestor="Mammal")) == 2
    assert "Mammal" in store.species_tree("run-repaired").ancestors
    assert store.put(RUN)[0].status == "unchanged"

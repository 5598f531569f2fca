"""Small seeded runs for the tests of the store, and a store as format 1 would have written it."""

import random
from itertools import combinations

from pvrgraph import SymmetricMap
from pvrgraph.core.maps.symmetric_map import Origin

SPECIES_TREE = "((s0,s1),(s2,s3));"


def small_run(seed, name="run", uncompared=(), scored=True):
    """Six groups of up to eight genes from four species, with calls at random. The genes are in no order."""
    rng, species, calls = random.Random(seed), {}, []
    for group in range(6):
        genes = {f"G{group}.{n}": f"s{(group + n) % 4}" for n in range(rng.choice((1, 2, 5, 8)) if group else 8)}
        species |= genes
        for x, y in combinations(genes, 2):
            if genes[x] != genes[y] and {genes[x], genes[y]} not in map(set, uncompared) and rng.random() < 0.7:
                calls.append((x, y, "ortholog"))
    m = SymmetricMap.from_pairs(calls, "non-ortholog", rng.sample(sorted(species), len(species)), name)
    scores = [(x, y, rng.randrange(50, 900) / 7) for x, y, _ in calls if scored and rng.random() < 0.9]
    origin = Origin("pairs", (("gene", "query"), ("score", "bits")), from_trees=True)
    return m.replace(species=species, uncompared=uncompared, scores=scores, origin=origin)


def details(m):
    return m, m.default, m.species, m.uncompared, dict(m.scores or {}), m.origin


_NEW_IN_DATASETS = (
    *("families", "conflicts", "species_count", "calls", "uncompared_pairs", "scored_pairs", "has_default"),
    *("ortholog_label", "origin_format", "origin_roles", "origin_columns", "from_trees", "migrated"),
    *("scores_checksum", "uncompared_checksum"),
)
NEW_IN_VERTICES = ("family", "is_conflict", "folded", "folded_id", "scores", "score_offsets")


def turn_into_format_1(store):
    store.cypher(
        "CALL () { MATCH (n:PvrFamily|PvrSpecies) DETACH DELETE n } "
        "CALL () { MATCH (d:PvrDataset) SET d += $dataset } CALL () { MATCH (v:Vertex) SET v += $vertex } "
        "MATCH (s:PvrStore) SET s.format = 1",
        {"dataset": dict.fromkeys(_NEW_IN_DATASETS), "vertex": dict.fromkeys(NEW_IN_VERTICES)},
        write=True,
    )

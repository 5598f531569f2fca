"""Small maps on the same element names, each stored in every way that a dataset can be."""

from functools import cache
from itertools import pairwise

from pvrgraph import SymmetricMap, decompose
from tests.references import as_sparse, random_map

WAYS = {"plain": {}, "compact": {"compact": True}, "bare": {"max_width": 3, "max_pairs": 0}}
ODD_NAMES = ["</script>", "=1+1", "it's", 'a "b"', "`c`", "\x1b[2J", "$x", "é"]


def _with_species(m):
    return m.replace(species={x: f"s{index % 3}" for index, x in enumerate(m.elements[1:])})


def _odd_map():
    pairs = [(x, y, "} RETURN 1 //") for x, y in pairwise(ODD_NAMES[:5])]
    return SymmetricMap.from_pairs(pairs, default="", elements=ODD_NAMES)


def _families():
    """A conflict, a one-to-many family, a clean family and a lone gene."""
    pairs = [(f"x{pair[0]}", f"x{pair[1]}", "l1") for pair in ("12", "23", "34", "56", "59", "78", "70", "80")]
    return SymmetricMap.from_pairs(pairs, default="l0", elements=[f"x{index}" for index in range(11)])


BASES = {
    "two-labels": _with_species(random_map(93, 13, labels=2, widest=7, complete=0.2)),
    "three-labels": _with_species(random_map(8, 12, labels=3, complete=0.3)),
    "other-default": _with_species(as_sparse(random_map(39, 14, labels=3, widest=6), default=2)),
    "tree-like": _with_species(random_map(1, 9, labels=3, complete=1)),
    "families": _with_species(_families()),
    "one": random_map(0, 1),
    "odd": _odd_map(),
}
MAPS = {f"{way}/{base}": m.replace(name=f"{way}/{base}", collection=way) for way in WAYS for base, m in BASES.items()}
MAPS["alone"] = random_map(2, 10, labels=3, name="alone")

# Pairs of the parameters `dataset` and `collection`.
SCOPES = [(None, None), (None, "bare"), ("compact/families", None), ("alone", "plain"), ("plain/odd", "plain")]


@cache
def tree_of(name):
    return decompose(MAPS[name])


def names_in(dataset=None, collection=None):
    """Return the datasets within both bounds, in the order in which templates list them."""
    names = [name for name, m in MAPS.items() if dataset in (None, name) and collection in (None, m.collection)]
    return sorted(names, key=lambda name: (MAPS[name].collection or name, len(name), name))


def columns(rows, *names):
    return [tuple(row[name] for name in names) for row in rows]


def stock(store):
    """Store `MAPS`, vertices that no dataset owns (as in a load or delete under way), and other people's nodes."""
    for way, options in WAYS.items():
        store.put([m for m in MAPS.values() if m.collection == way], **options)
    store.put([MAPS["alone"], *(m.replace(name=f"ghost/{base}", collection="ghost") for base, m in BASES.items())])
    store.cypher("MATCH (d:PvrDataset {collection: 'ghost'}) DETACH DELETE d", write=True)
    store.cypher(
        """CREATE (:Dataset {name: 'alone', collection: 'plain', id: 'theirs', elements: 2})
                  -[:ROOT]->(p:Module:Prime {dataset_id: 'theirs', size: 2, width: 2, shape: 's', fingerprint: 'f'}),
                  (p)-[:CHILD]->(:Element {name: 'x0', dataset_id: 'theirs', species: 's0'}),
                  (p)-[:CHILD]->(:Element {name: 'x3', dataset_id: 'theirs'}), (:Element {name: 'x4'})""",
        write=True,
    )
    return store

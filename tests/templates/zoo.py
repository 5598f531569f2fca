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


def _run():
    """Genes such as m2, of the species mouse. Each word is a call, and the last gene has no species."""
    calls = [
        "f1-h1 f1-h2 f1-m1 f1-m2 h1-m1 h1-m2 h2-m1 h2-m2 f1-w1 h1-w1 h2-w1 m1-w1 m2-w1",  # many to many
        "f2-h3 h3-m3 m3-h4 f2-w2 h3-w2 h4-w2 m3-w2",  # a conflict
        "f3-h5 f3-h6 f3-m4 f3-m5 h5-m4 h6-m5",  # a duplication before human and mouse parted
        "f4-h7 f4-m6 f4-w3 h7-m6 h7-w3 m6-w3",  # single copy
        "f5-h8 h8-m7 m7-w4",  # a conflict, unless fly and worm were not compared
        "h9-m8 3-h9",
        "h10-m9",
    ]
    pairs = [tuple(word.split("-")) for family in calls for word in family.split()]
    m = SymmetricMap.from_pairs(
        [(x, y, "ortholog") for x, y in pairs], "non-ortholog", elements=sorted({"w5"}.union(*pairs)), name="run"
    )
    names = {name[0]: name for name in ("fly", "human", "mouse", "worm")}
    scores = {pair: 500 - 7.5 * place for place, pair in enumerate(pairs) if place % 5 != 4}
    return m.replace(species={x: names[x[0]] for x in m.elements if x != "3"}, scores=scores)


def _partial_run():
    """The same without the calls between fly and worm, which it did not compare, and without one gene."""
    m = _run()
    kept = [row for row in m.pairs(skip=m.default) if {row[0][0], row[1][0]} != {"f", "w"} and "m2" not in row]
    part = SymmetricMap.from_pairs(kept, m.default, elements=[x for x in m.elements if x != "m2"], name="partial-run")
    return part.replace(species=m.species, uncompared=[("fly", "worm")])


def _gene_tree(default):
    """Three labels. That of the root is the default, so it also joins genes of different families."""
    m = random_map(12, 9, labels=3, complete=0.7)
    words = {"l0": "xenolog", "l1": default, "l2": "paralog" if default == "ortholog" else "ortholog"}
    pairs = [(x, y, words[label]) for x, y, label in m.pairs() if words[label] != default]
    return _with_species(SymmetricMap.from_pairs(pairs, default, elements=m.elements, name=f"default-{default}"))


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
RUNS = {m.name: m for m in (_run(), _partial_run(), _gene_tree("ortholog"), _gene_tree("paralog"))}
MAPS |= RUNS

# Pairs of the parameters `dataset` and `collection`.
SCOPES = [(None, None), (None, "bare"), ("compact/families", None), ("alone", "plain"), ("plain/odd", "plain")]


@cache
def tree_of(name):
    return decompose(MAPS[name])


def names_in(dataset=None, collection=None):
    """Return the datasets within both bounds, in the order in which templates list them."""
    names = [name for name, m in MAPS.items() if dataset in (None, name) and collection in (None, m.collection)]
    return sorted(names, key=lambda name: (MAPS[name].collection or name, len(name), name))


def calls_of(m):
    """Return the pairs of orthologs, or if they are not listed, those without the default label."""
    if "ortholog" in m.labels and m.default != "ortholog":
        return [(x, y) for x, y, label in m.pairs() if label == "ortholog"]
    return (
        [(x, y) for x, y, _ in m.pairs(skip=m.label_table[m.commonest_code] if m.default is None else m.default)]
        if m.labels
        else []
    )


def columns(rows, *names):
    return [tuple(row[name] for name in names) for row in rows]


def stock(store):
    """Store `MAPS`, vertices that no dataset owns (as in a load or delete under way), and other people's nodes."""
    for way, options in WAYS.items():
        store.put([m for m in MAPS.values() if m.collection == way], **options)
    store.put(RUNS.values(), max_pairs=0)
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

"""The templates that ask across datasets, against the maps themselves."""

from collections import Counter, defaultdict
from itertools import combinations, combinations_with_replacement, product

import pytest

from pvrgraph.core.mdt.shapes import shape_of
from pvrgraph.core.summary import summarize
from tests.references import is_witness
from tests.templates.zoo import BASES, MAPS, SCOPES, columns, names_in, tree_of

each_scope = pytest.mark.parametrize(("dataset", "collection"), SCOPES)


def primes_in(dataset, collection):
    return [(name, prime) for name in names_in(dataset, collection) for prime in tree_of(name).primes()]


@pytest.mark.parametrize(("base_a", "base_b"), list(combinations_with_replacement(BASES, 2)))
def test_label_disagreements(zoo, base_a, base_b):
    a, b = MAPS[f"compact/{base_a}"], MAPS[f"bare/{base_b}"]
    shared = sorted(set(a.elements) & set(b.elements))
    pairs = [(x, y, a.label(x, y), b.label(x, y)) for x, y in combinations(shared, 2)]
    for label in (None, *sorted({*a.labels, *b.labels})):
        expected = [row for row in pairs if row[2] != row[3] and label in (None, row[2], row[3])]
        rows = zoo.query("label_disagreements", a=a.name, b=b.name, label=label)
        assert columns(rows, "x", "y", "label_a", "label_b") == expected


def test_disagreements_stop_at_their_limit(zoo):
    datasets = {"a": "plain/families", "b": "plain/other-default"}
    assert zoo.query("label_disagreements", **datasets, limit=5) == zoo.query("label_disagreements", **datasets)[:5]


@pytest.mark.parametrize(("collection", "label"), list(product([None, "bare"], [None, "l1"])))
def test_label_consensus(zoo, collection, label):
    for x, y in [*combinations(["x0", "x3", "x4", "x9", "x12"], 2), ("=1+1", "</script>")]:
        camps = defaultdict(list)
        for name in names_in(collection=collection):
            if x in MAPS[name] and y in MAPS[name]:
                given = MAPS[name].label(x, y)
                camps[given if label in (None, given) else f"not {label}"].append(name)
        total = sum(map(len, camps.values()))
        expected = [(given, len(names), len(names) / total, names) for given, names in camps.items()]
        expected.sort(key=lambda row: (-row[1], row[0]))
        rows = zoo.query("label_consensus", x=x, y=y, collection=collection, label=label)
        assert columns(rows, "label", "votes", "share", "datasets") == expected


@each_scope
@pytest.mark.parametrize(("min_size", "min_datasets"), [(2, 2), (4, 1)])
def test_shared_modules(zoo, dataset, collection, min_size, min_datasets):
    holders, labels = defaultdict(list), defaultdict(set)
    for name in names_in():
        if name == dataset or name in names_in(collection=collection):
            for module in tree_of(name).modules():
                holders[frozenset(module.elements)].append(name)
                labels[frozenset(module.elements)].add("prime" if module.is_prime else module.label)
    expected = [
        (sorted(members), len(members), names, len(names), sorted(labels[members]))
        for members, names in holders.items()
        if len(members) >= min_size and len(names) >= min_datasets and dataset in (None, *names)
    ]
    bounds = {"min_size": min_size, "min_datasets": min_datasets}
    rows = zoo.query("shared_modules", dataset=dataset, collection=collection, **bounds)
    found = [(row["members"], row["size"], row["datasets"], row["count"], sorted(row["labels"])) for row in rows]
    assert sorted(found) == sorted(expected)
    assert columns(rows, "count", "size") == sorted(columns(rows, "count", "size"), reverse=True)


@each_scope
def test_conflict_hotspots(zoo, dataset, collection):
    places = {"species": defaultdict(list), "element": defaultdict(list)}
    for name, prime in primes_in(dataset, collection):
        for x in prime.elements:
            places["element"][x].append(((name, prime), name, x))
            if x in MAPS[name].species:
                places["species"][MAPS[name].species[x]].append(((name, prime), name, x))
    expected = []
    for kind, by_name in places.items():
        counted = [
            (
                kind,
                name,
                *(len(set(column)) for column in zip(*found, strict=True)),
                max(p.width for (_, p), _, _ in found),
            )
            for name, found in by_name.items()
        ]
        expected += sorted(counted, key=lambda row: (-row[2], -row[5], row[1]))[:7]
    rows = zoo.query("conflict_hotspots", dataset=dataset, collection=collection, top=7)
    assert columns(rows, "kind", "name", "primes", "datasets", "elements", "widest") == expected


def test_hotspots_of_a_list_of_datasets(zoo):
    listed = zoo.query("conflict_hotspots", datasets=names_in(collection="bare"))
    assert listed == zoo.query("conflict_hotspots", collection="bare") != zoo.query("conflict_hotspots")


def test_datasets_with_a_species(zoo):
    assert columns(zoo.query("datasets", species="fly"), "name", "species") == [("partial-run", 4), ("run", 4)]


@each_scope
def test_prime_shapes(zoo, dataset, collection):
    primes = [(shape_of(prime.quotient), prime.width, name) for name, prime in primes_in(dataset, collection)]
    counts, datasets = Counter(row[:2] for row in primes), Counter(row[:2] for row in set(primes))
    expected = sorted(((*key, count, datasets[key]) for key, count in counts.items()), key=lambda r: (-r[2], r[1], r))
    rows = zoo.query("prime_shapes", dataset=dataset, collection=collection)
    assert columns(rows, "shape", "width", "count", "datasets") == expected
    for row in rows:
        assert is_witness(MAPS[row["example"]], row["witness"])
        assert shape_of(tree_of(row["example"]).smallest_module(*row["witness"]).quotient) == row["shape"]


def test_collection_summary(zoo):
    expected = []
    for collection in ("bare", "compact", "plain", None):
        summaries = [summarize(tree_of(name)) for name, m in MAPS.items() if m.collection == collection]
        sums = {key: sum(one[key] for one in summaries) for key in summaries[0]}
        expected.append(
            {
                "collection": collection,
                "datasets": len(summaries),
                "tree_like_share": sums["tree_like"] / len(summaries),
                "widest_prime": max(one["widest_prime"] for one in summaries),
                **{key: sums[key] for key in ("tree_like", "elements", "complete_modules", "prime_modules")},
                **{key: sums[key] for key in ("families", "conflicts")},
            }
        )
    assert zoo.query("collection_summary") == expected
    assert zoo.query("collection_summary", collection="compact") == expected[1:2]

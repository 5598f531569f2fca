"""Each option that a refusal offers with a value is followed, and must give the map that the file means."""

import re

import pytest

from pvrgraph import PvrError, read_map
from tests.formats.samples import graphml, listed

PATH = {"a b", "b c"}
NUMBERED = {"1 2", "2 3"}


def hits(*pairs):
    return "".join(f"{pair}\t80\t90\t9\t0\t1\t90\t1\t90\t1e-9\t{bits}\n".replace(" ", "\t") for pair, bits in pairs)


def arcs(*pairs):
    nodes = "".join(f'<node id="{name}"/>' for name in "abc")
    return graphml(nodes + "".join(f'<edge source="{x}" target="{y}"/>' for x, y in pairs), "directed")


# name: (text, {what is offered: the pairs that then have no default label, or those pairs with their labels})
OFFERS = {
    "colours.csv": ("a,b,red\nb,c,blue\n", {"label=none": PATH}),
    "calls.csv": (
        "a,b,ortholog\nb,c,paralog\n",
        {"default_label=non-ortholog": {"a b": "ortholog", "b c": "paralog"}},
    ),
    "marked.txt": ("e 1 2\ne 2 3\n", {"columns=2,3": NUMBERED}),
    "verbs.txt": ("a likes b\nb likes c\n", {"columns=1,3": PATH}),
    "headed-verbs.csv": ("who,does,whom\na,likes,b\nb,likes,c\nc,likes,a\n", {"columns=who,whom": {*PATH, "a c"}}),
    "numbered.csv": ("pair1,a,b\npair2,b,c\npair3,c,d\n", {"columns=2,3": {*PATH, "c d"}}),
    "neighbours.csv": ("a;b;c\nb;d\nc;d;e;f\n", {"format=adjacency": {"a b", "a c", "b d", "c d", "c e", "c f"}}),
    "zeros.txt": ("0 1 0\n0 0 2\n0 0 0\n", {"on_conflict=max": {"0 1": "1", "0 2": "0", "1 2": "2"}}),
    "out.one-way": ("% asym unweighted\n1 2\n2 3\n", {"on_conflict=first": NUMBERED}),
    "out.two-way": ("% asym unweighted\n1 2\n2 1\n2 3\n", {"on_conflict=first": NUMBERED, "on_conflict=drop": {"1 2"}}),
    "arcs.graphml": (arcs("ab", "ba", "bc"), {"on_conflict=first": PATH, "on_conflict=drop": {"a b"}}),
    "arcs.net": ("*Vertices 3\n*Arcs\n1 2\n2 3\n", {"on_conflict=first": NUMBERED}),
    "arcs.mtx": (
        "%%MatrixMarket matrix coordinate pattern general\n3 3 3\n1 2\n2 1\n2 3\n",
        {"on_conflict=first": NUMBERED, "on_conflict=drop": {"1 2"}},
    ),
    "half.graph": ("3 2\n2\n1 3\n\n", {"on_conflict=first": NUMBERED}),
    "two.g6": ("A_\nA_\n", {"merge=True": {"0 1"}}),
    "hits.tsv": (
        hits(("a1 b1", 300), ("a1 b2", 90), ("b1 a1", 300), ("b2 a1", 90), ("a2 b2", 200), ("b2 a2", 200)),
        {"format=rbh": {"a1 b1", "a2 b2"}},
    ),
    "plain.nhx": (
        "((a1[&&NHX:S=cat],a2[&&NHX:S=cat]),b1[&&NHX:S=dog]);",
        {"species_overlap=*": {"a1 a2": "paralog", "a1 b1": "ortholog", "a2 b1": "ortholog"}},
    ),
    "named.nwk": (
        "((cat_1,cat_2),dog_1);",
        {"species_overlap=*": {"cat_1 cat_2": "paralog", "cat_1 dog_1": "ortholog", "cat_2 dog_1": "ortholog"}},
    ),
    # No option gives these a plausible map.
    "denied.csv": ("a,b,yes\nb,c,no\n", {}),
    "groups.txt": ("g1: a1 b1 c1\ng2: a2 b2\ng3: a3 b3 c3 d3\n", {}),
    "clusters.txt": ("a1 b1 c1\na2 b2\na3 b3 c3 d3\n", {}),
    "triples.tsv": ("p1\tq1\tr1\np2\tq2\tr2\np3\tq3\tr3\n", {}),
    "species-first.tsv": ("human\tp1\tmouse\tq1\nhuman\tp2\tmouse\tq2\nhuman\tp3\trat\tr1\n", {}),
    "regions.bed": ("chr1\t100\t200\nchr1\t300\t450\nchr2\t50\t90\n", {}),
    "dump.txt": ("1\t2\t0\tword\tmore words\t\\N\n2\t7\t1\tword\tothers\t\\N\n3\t9\t0\tword\tlast\t\\N\n", {}),
    "one-way-hits.tsv": (hits(("a1 b1", 300), ("a1 b2", 90), ("a2 b2", 200)), {}),
    "species.nwk": ("((cat,dog),eel);", {}),
}


@pytest.mark.parametrize("name", OFFERS)
def test_advice_gives_the_map_that_the_file_means(write, name):
    text, expected = OFFERS[name]
    with pytest.raises(PvrError) as refusal:
        read_map(path := write(name, text))
    results = {}
    for option in refusal.value.options:
        if option.value is not None:
            key = f"{option.name}={option.value}" if f"{option.name}=*" not in expected else f"{option.name}=*"
            pairs = listed(read_map(path, **{option.name: option.value}))
            results[key] = set(pairs) if isinstance(expected.get(key), set) else pairs
    assert results == expected


@pytest.mark.parametrize(
    ("text", "options", "ways"),
    [
        ("a,b,red\nb,a,blue\n", {}, "first last min max join"),
        ("a,b,1\nb,a,2\n", {}, "first last min max mean join"),
        (",a,b\na,0,1\nb,2,0\n", {"default_label": "0"}, "first last min max mean join drop"),
    ],
)
def test_each_way_that_a_conflict_names_settles_it(read, text, options, ways):
    with pytest.raises(PvrError) as refusal:
        read(text, **options)
    named = re.findall(r"\b(first|last|min|max|mean|join|drop)\b", str(refusal.value).partition("settles it")[2])
    assert named == ways.split()
    assert {read(text, on_conflict=way, **options).elements for way in named} == {("a", "b")}

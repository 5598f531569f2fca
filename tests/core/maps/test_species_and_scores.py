"""What a map knows beyond its labels."""

import pickle

import numpy as np
import pandas as pd
import pytest

from pvrgraph import MapError, NotFoundError, SymmetricMap
from pvrgraph.core.maps.checksum import checksum

PLAIN = SymmetricMap.from_pairs([(*pair, "ortholog") for pair in ("ab", "bc", "cd")], default="non-ortholog")
SPECIES = {"a": "fly", "b": "man", "c": "worm", "d": "yeast"}
RUN = PLAIN.replace(
    species=SPECIES, uncompared=[("fly", "worm"), {"yeast", "fly"}], scores={("b", "a"): 80, frozenset("cd"): 0.1}
)


def test_they_are_no_part_of_the_map_itself():
    assert PLAIN.uncompared == set() and PLAIN.score("a", "b") is None
    assert RUN.uncompared == {frozenset({"fly", "worm"}), frozenset({"fly", "yeast"})}
    assert [RUN.score(*pair) for pair in ("ab", "ba", "bc", "dc")] == [80.0, 80.0, None, 0.1]
    assert (RUN, checksum(RUN)) == (PLAIN, checksum(PLAIN))


def test_they_survive_restricting_reordering_renaming_and_pickling():
    part = pickle.loads(pickle.dumps(RUN.restrict("cba")))
    assert (part.uncompared, dict(part.scores)) == ({frozenset({"fly", "worm"})}, {frozenset("ab"): 80})
    assert PLAIN.restrict("dcba").replace(scores=RUN.scores).score("c", "d") == 0.1
    renamed = RUN.replace(element_table="ABCD")
    assert (renamed.species["A"], renamed.score("A", "B"), renamed.uncompared) == ("fly", 80, RUN.uncompared)
    assert RUN.replace(species={}).uncompared == set()


@pytest.mark.parametrize(
    "scores", [[("a", "b", 3), ("b", "c", None)], pd.DataFrame([("a", "b", 3), ("b", "c", np.nan)])], ids=type
)
def test_scores_may_be_rows(scores):
    assert dict(PLAIN.replace(scores=scores).scores) == {frozenset("ab"): 3}


def test_species_become_text_and_may_come_from_a_larger_table():
    given = pd.Series({"a": 9606, "b": 10090, "c": pd.NA, "elsewhere": 7227}, dtype="Int64")
    m = PLAIN.replace(species=given, uncompared=[(9606, 10090)])
    assert (m.species, m.uncompared) == ({"a": "9606", "b": "10090"}, {frozenset({"9606", "10090"})})


@pytest.mark.parametrize(
    ("changes", "kind", "message"),
    [
        ({"uncompared": [("fly", "mann")]}, NotFoundError, "Closest names: 'man'"),
        ({"uncompared": ("fly", "man")}, MapError, "two different species"),
        ({"uncompared": [("fly", "fly")]}, MapError, "two different species"),
        ({"species": ["fly"] * 4}, MapError, "takes a dict"),
        ({"species": {"fly": ["a"]}}, MapError, "names no element"),
        ({"scores": {("a", "z"): 1}}, NotFoundError, "no element 'z'"),
        ({"scores": {("a", "b"): "high"}}, MapError, "finite number"),
        ({"scores": {("a", "b"): 1, ("b", "a"): 2}}, MapError, "two different scores"),
        ({"specie": {}}, NotFoundError, "Closest names: 'species'"),
    ],
)
def test_mistakes_are_named(changes, kind, message):
    with pytest.raises(kind, match=message):
        RUN.replace(**changes)

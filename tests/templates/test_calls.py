"""The templates that list orthologs and paralogs, against the maps themselves."""

from itertools import permutations

import pytest

from pvrgraph import NotFoundError, StoreError, families
from pvrgraph.core.mdt.conflicts import is_conflict
from pvrgraph.store.query import paging
from pvrgraph.store.query.templates import ParameterError
from tests.templates.zoo import MAPS, RUNS, calls_of, tree_of

CASES = [*((name, "ortholog") for name in RUNS), ("bare/three-labels", "l1"), ("alone", "l0")]


def about(name, x, y):
    m, module = MAPS[name], tree_of(name).smallest_module(x, y)
    return {
        **{"family": families(m).holding(x).id, "x": x, "x_species": m.species.get(x)},
        **{"y": y, "y_species": m.species.get(y), "in_conflict": module.is_prime and is_conflict(module)},
    }


def orthologs(name, label):
    """Return a row for each pair in both directions."""
    m, rows = MAPS[name], []

    def copies(x, y):
        return sum(z != y and m.label(z, y) == label and m.species.get(z) == m.species[x] for z in m.elements)

    for x, y in permutations(m.elements, 2):
        if m.label(x, y) == label:
            counts = (copies(x, y), copies(y, x)) if x in m.species and y in m.species else (None, None)
            kind = counts[0] and ":".join(sorted("1" if count == 1 else "many" for count in counts))
            details = {
                "label": label,
                "score": m.score(x, y),
                "type": kind,
                "x_copies": counts[0],
                "y_copies": counts[1],
            }
            rows.append(about(name, x, y) | details)
    return rows


def paralogs(name):
    m, found = MAPS[name], families(MAPS[name])
    return [
        about(name, x, y) | {"duplicated_in": None, "type": None}
        for x, y in permutations(m.elements, 2)
        if m.label(x, y) == "paralog" or (m.label(x, y) == "non-ortholog" and found.holding(x) == found.holding(y))
        if (m.species.get(x), m.species.get(y)) not in m.uncompared
    ]


def place(row, end):
    return row[f"{end}_species"] or "~", row[end]


def assert_lists(zoo, template, rows, **fixed):
    """Check the template against all rows: for the whole run, for a species, a family, and each gene."""
    m, rows = MAPS[fixed["dataset"]], sorted(rows, key=lambda row: (row["family"], place(row, "x"), place(row, "y")))
    once = [row for row in rows if place(row, "x") < place(row, "y")]
    assert once and zoo.query(template, **fixed) == list(zoo.stream(template, **fixed)) == once
    assert zoo.query(template, **fixed, family=1) == [row for row in once if row["family"] == 1]
    for x in m.elements:
        assert zoo.query(template, **fixed, x=x) == [row for row in rows if row["x"] == x]
    for species in sorted(set(m.species.values()))[1:2]:
        with_it = [row for row in once if species in (row["x_species"], row["y_species"])]
        assert zoo.query(template, **fixed, species=species) == with_it
        assert list(zoo.stream(template, **fixed, species=species)) == with_it
        in_it = [row for row in rows if row["x"] == once[0]["x"] and row["y_species"] == species]
        assert zoo.query(template, **fixed, x=once[0]["x"], species=species) == in_it


@pytest.mark.parametrize(("name", "label"), CASES)
def test_orthologs(zoo, name, label):
    assert_lists(zoo, "orthologs", orthologs(name, label), dataset=name, label=None if name.endswith("run") else label)


@pytest.mark.parametrize("name", ["alone", "bare/odd", "bare/one", "bare/other-default"])
def test_without_a_word_for_ortholog_the_pairs_off_the_default_are_listed(zoo, name):
    rows = zoo.query("orthologs", dataset=name)
    assert sorted(sorted([row["x"], row["y"]]) for row in rows) == sorted(map(sorted, calls_of(MAPS[name])))
    assert list(zoo.stream("orthologs", dataset=name)) == rows


def test_the_run_has_every_type_of_call(zoo):
    types = {(row["x"], row["y"]): row["type"] for row in zoo.query("orthologs", dataset="run")}
    assert (types["h5", "m4"], types["f3", "h5"], types["h1", "m2"]) == ("1:1", "1:many", "many:many")


@pytest.mark.parametrize("name", RUNS)
def test_paralogs(zoo, name):
    assert_lists(zoo, "paralogs", paralogs(name), dataset=name)


@pytest.mark.parametrize("template", ["orthologs", "paralogs"])
@pytest.mark.parametrize("parameters", [{}, {"family": 2}, {"family": 2, "last_family": 99}, {"x": "h1"}])
def test_a_stream_gives_the_same_rows_in_pages(zoo, monkeypatch, template, parameters):
    monkeypatch.setattr(paging, "_PAIRS_AT_ONCE", 14)
    assert list(zoo.stream(template, dataset="run", **parameters)) == zoo.query(template, dataset="run", **parameters)


def test_a_stream_checks_its_arguments_at_once(zoo):
    with pytest.raises(NotFoundError, match="no species 'rat'"):
        zoo.stream("orthologs", dataset="run", species="rat")
    with pytest.raises(ParameterError, match="only orthologs and paralogs"):
        zoo.stream("labels", dataset="run")


def test_a_stream_does_not_go_on_in_a_replaced_dataset(zoo, monkeypatch):
    monkeypatch.setattr(paging, "_PAIRS_AT_ONCE", 1)
    zoo.put(MAPS["run"].replace(name="passing"))
    try:
        rows = zoo.stream("orthologs", dataset="passing", family=1, last_family=8)
        assert next(rows)["family"] == 1
        zoo.put(MAPS["partial-run"].replace(name="passing"), replace=True)
        with pytest.raises(StoreError, match="was replaced while"):
            list(rows)
    finally:
        zoo.delete("passing")

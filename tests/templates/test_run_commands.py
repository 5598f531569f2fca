"""`pvr families`, `family`, `orthologs`, `species` and `primes`, as a person sees them."""

import csv
import io
import json
import sys
from types import SimpleNamespace

import pytest

from pvrgraph import PvrError
from pvrgraph.cli.main import app
from tests.templates.zoo import MAPS


@pytest.fixture
def run(zoo, pvr_env, monkeypatch, capsys):
    """Run a command in this process. `.table` is its output, cut into words."""
    for name, value in pvr_env.items():
        monkeypatch.setenv(name, value)

    def command(line):
        app(line.split(), standalone_mode=False)
        sys.stdout.flush()
        out, err = capsys.readouterr()
        return SimpleNamespace(out=out, err=err, table=[row.split() for row in out.splitlines()])

    return command


def test_families(run, zoo):
    shown = run("families run --conflicts")
    assert shown.table[0] == ["id", "genes", "species", "calls", "is_conflict", "witness"]
    assert [row[0] for row in shown.table[1:]] == ["2", "5"] and "2 of 8 families, with 2 conflicts" in shown.err
    assert json.loads(run("families run --json").out) == zoo.query("families", dataset="run")
    assert "never compared: 1 of 6" in run("families partial-run").err
    assert "species" not in run("families alone").table[0]


def test_copy_numbers(run):
    rows = list(csv.reader(io.StringIO(run("families run --copies --csv").out)))
    assert rows[0] == ["family", "fly", "human", "mouse", "worm"]
    assert (rows[1], rows[8]) == (["1", "1", "2", "2", "1"], ["8", "0", "0", "0", "1"])
    assert [row[0] for row in run("families run --copies --single-copy").table[1:]] == ["4", "5"]


def test_a_conflict_is_put_in_words(run):
    shown = run("family run h8").out
    assert shown == run("family run 5").out
    assert "Family 5 of run: 4 genes in 4 species, with 3 calls. It is a conflict." in shown
    assert "Not called orthologs: f5 with m7, f5 with w4 and h8 with w4." in shown
    assert "The weakest call is h8 with m7 (score 252.5)." in shown
    assert "It is no conflict." in run("family partial-run h8").out


def test_a_number_is_an_id_before_it_is_a_gene(run):
    by_id = run("family run 3")
    assert "Family 3 of" in by_id.out and "The gene named 3 is in family 6; --gene" in by_id.err
    assert "Family 6 of" in run("family run 3 --gene").out


def test_a_number_that_is_no_id_may_be_a_gene(run, zoo):
    zoo.put(MAPS["run"].restrict(["3", "h9"]).replace(name="numbers"))
    try:
        assert "Family 1 of numbers" in run("family numbers 3").out
    finally:
        zoo.delete("numbers")


def test_orthologs_and_paralogs(run, zoo):
    assert run("orthologs run h10").table == [
        ["family", "x", "x_species", "y", "y_species", "score", "type", "in_conflict"],
        ["7", "h10", "human", "m9", "mouse", "222.5", "1:1", "no"],
    ]
    assert json.loads(run("orthologs run --json").out) == zoo.query("orthologs", dataset="run")
    assert [row[3] for row in run("orthologs run h5 --paralogs").table[1:]] == ["h6", "m5"]
    assert run("orthologs run w5").err == "No orthologs.\n"
    assert run("orthologs bare/families x0 --label l1").table[0] == [
        "family",
        "x",
        "x_species",
        "y",
        "y_species",
        "type",
        "in_conflict",
    ]


def test_species(run):
    assert [row[0] for row in run("species run").table] == ["species", "fly", "human", "mouse", "worm"]
    assert run("species partial-run --pairs").table[-1] == ["fly", "worm", "yes", "0", "0"]


def test_primes_that_are_no_conflict_are_marked(run):
    shown = run("primes partial-run")
    assert "first" not in shown.table[0] and {row[-1] for row in shown.table[1:]} == {"yes", "no"}
    assert "only because some species were never compared" in shown.err
    assert {row[-1] for row in run("primes partial-run --conflicts").table[1:]} == {"yes"}
    assert "first,last" in run("primes partial-run --csv").out


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("family run 9", "no family 9 and no element of that name; its families are 1 to 8"),
        ("family run H8", "no element 'H8'. Closest names: 'h8'"),
        ("families alone --copies", "has no species"),
        ("species alone", "has no species"),
        ("orthologs alone", "no label that means ortholog; give --label with one of its labels: 'l"),
        ("orthologs run --label orthologue", "no label 'orthologue'"),
        ("orthologs run --family 0", "are 1 to 8, not 0"),
    ],
)
def test_refusals_name_the_cause(run, line, message):
    with pytest.raises(PvrError, match=message):
        run(line)

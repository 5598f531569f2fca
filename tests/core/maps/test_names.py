import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pvrgraph import MapError
from pvrgraph.core.maps.names import (
    distinct_texts,
    printable,
    ranks_of,
    sort_key,
    spreadsheet_safe,
    undo_spreadsheet_safe,
)


@pytest.mark.parametrize("text", ["=A1", "+A1", "-A1", "-1+1", "@SUM(A1)", "\tx", "\rx", "'=A1", "-1\n"])
def test_a_formula_gets_an_apostrophe(text):
    assert spreadsheet_safe(text) == "'" + text


@pytest.mark.parametrize("text", ["", "-", "+", "-1", "+1.5e-3", "-.5", "a=b", "'quoted'", "007"])
def test_numbers_signs_and_plain_text_stay(text):
    assert spreadsheet_safe(text) == text


@settings(derandomize=True, deadline=None)
@given(st.text("'=+-@\t1e.a", max_size=5))
def test_the_apostrophe_can_always_be_undone(text):
    assert undo_spreadsheet_safe(spreadsheet_safe(text)) == text


@settings(derandomize=True, deadline=None)
@given(st.text())
def test_printable_leaves_nothing_that_steers_a_terminal(text):
    assert printable(text).isprintable()


def test_printable_spells_out_only_control_characters():
    assert printable("Zoë 基因\x1b\n\u202e\x9b") == r"Zoë 基因\x1b\n\u202e\x9b"


def test_two_values_may_not_become_one_text():
    assert distinct_texts([1, "a", frozenset("cb")], "elements") == ["1", "a", "{b, c}"]
    with pytest.raises(MapError, match="1 and '1' would both become"):
        distinct_texts([1, "1"], "elements")


def test_values_rank_as_their_texts_do():
    assert ranks_of([10, "b", 9]).tolist() == ranks_of(["10", "b", "9"]).tolist() == [1, 2, 0]


@settings(derandomize=True, deadline=None)
@given(st.lists(st.integers(-2, 120), unique=True) | st.lists(st.text("01a-²", max_size=3), unique=True))
def test_the_quick_ways_to_rank_agree_with_the_key(values):
    assert ranks_of(values).tolist() == list(map(sorted(values, key=sort_key).index, values))

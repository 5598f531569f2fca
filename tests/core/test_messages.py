"""Notes and errors are records, which Python and the command line each word in their own way."""

import ast
import pickle
import re

from pvrgraph import InputError, MapError
from pvrgraph.cli.wording import worded
from pvrgraph.core.messages import Message, Option, Phrase
from pvrgraph.core.notes import Notes
from tests.conftest import ROOT

ADVICE = Message("give ", Option("default_label", "no call"), " to ", Phrase("read_maps", "pvr load"))


def test_an_error_keeps_its_parts_through_a_pickle():
    error = pickle.loads(pickle.dumps(InputError(ADVICE, "run.tsv", 3)))
    assert str(error) == "run.tsv, line 3: give default_label='no call' to read_maps"
    assert worded(error) == "run.tsv, line 3: give --default-label 'no call' to pvr load"
    assert error.options == MapError(ADVICE).options == (Option("default_label", "no call"),)


def test_notes_are_summed_by_kind_and_never_parsed():
    first, second = Notes(), Notes()
    first.count(Message("Rows without ", Option("label")), 1500, line=4)
    first.remark("A name such as: 12")
    for note in 2 * pickle.loads(pickle.dumps(first.take())):
        second.add(note)
    counted, remark = second.take()
    assert (counted, worded(counted), counted.cases) == (
        "Rows without label=: 3,000",
        "Rows without --label: 3,000",
        3000,
    )
    assert (remark, remark.cases) == ("A name such as: 12", None)


def test_no_text_of_the_library_names_a_flag():
    """A whole command to type, such as `pvr server logs --debug`, is the same in every face. So is another tool's."""
    package, found = ROOT / "platform" / "pvrgraph", []
    for path in sorted(set(package.rglob("*.py")) - set((package / "cli").rglob("*.py"))):
        tree = ast.parse(path.read_text(encoding="utf-8"))
        docstrings = [node.value for node in ast.walk(tree) if isinstance(node, ast.Expr)]
        phrases = [node for node in ast.walk(tree) if getattr(getattr(node, "func", None), "id", "") == "Phrase"]
        allowed = {id(inner) for node in docstrings + phrases for inner in ast.walk(node)}
        texts = (node.value for node in ast.walk(tree) if isinstance(node, ast.Constant) and id(node) not in allowed)
        found += [(path.name, text) for text in map(str, texts) if re.search(r"\s--[a-z]{2}|^--[a-z-]+ ", text)]
    assert [(name, text) for name, text in found if not re.search("pvr |pip |eggNOG", text)] == []

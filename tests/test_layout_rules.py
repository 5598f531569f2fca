"""The rules of docs/architecture.md that the linter of imports cannot see."""

import ast
import re
from collections import Counter

from tests.conftest import ROOT

PACKAGE = ROOT / "platform" / "pvrgraph"
FILES = sorted(PACKAGE.rglob("*.py"))


def test_each_folder_is_small_and_states_its_concern():
    for folder, count in Counter(path.parent for path in FILES).items():
        assert count <= 16, folder
        assert ast.get_docstring(ast.parse((folder / "__init__.py").read_text(encoding="utf-8"))), folder


def test_no_file_name_is_there_twice():
    assert [name for name, count in Counter(path.name for path in FILES).items() if count > 1] == ["__init__.py"]


def test_nothing_is_imported_behind_the_linters_back():
    hidden = re.compile(r"\bimport_module\b|\b__import__\b|\bsys\.modules\b")
    assert [path.name for path in FILES if hidden.search(path.read_text(encoding="utf-8"))] == []


def test_the_picture_of_the_packages_has_every_folder():
    page = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    assert [folder for folder in {path.parent for path in FILES} - {PACKAGE} if f"{folder.name}/" not in page] == []

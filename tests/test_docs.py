"""The README and the docs say what the product does: their examples run, and their links lead somewhere."""

import doctest
import inspect
import re
import shutil

import pytest

from pvrgraph.core import limits
from pvrgraph.formats import read_options
from pvrgraph.formats.text import archives
from pvrgraph.phylogeny import reconciler
from pvrgraph.repairs import pieces, prices
from pvrgraph.store import connection
from pvrgraph.store.contents import budgets
from scripts import write_reference
from tests.conftest import ROOT
from tests.store_fixtures import emptied

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```(python|sh)\n(.*?)^```", re.MULTILINE | re.DOTALL)
WITH_OWN_TEST = {"tutorial.md", "dashboards.md"}


def examples_of(page):
    return (
        []
        if page.name in WITH_OWN_TEST or page.parent == write_reference.FOLDER
        else BLOCK.findall(page.read_text(encoding="utf-8"))
    )


@pytest.fixture(scope="module")
def demo_store(shared_store, pvr, pvr_env):
    emptied(shared_store)
    result = pvr("demo", env=pvr_env)
    assert "purple" in result.stdout and "les-miserables" in result.stdout
    return shared_store


@pytest.fixture
def store_of_one_page(demo_store):
    """The demo's store, from which what a page adds is deleted afterwards."""
    before = {row["name"] for row in demo_store.query("datasets")}
    yield
    if added := {row["name"] for row in demo_store.query("datasets")} - before:
        demo_store.delete(*added)


def test_the_demo_stores_the_atlas(demo_store):
    rows = demo_store.query("datasets", collection="atlas")
    assert [row["name"] for row in rows] == [f"atlas/{number}" for number in range(1, 1253)]
    assert sum(row["tree_like"] for row in rows) == 1 + 2 + 4 + 10 + 24 + 66 + 180
    assert sum(row["widest_prime"] == row["elements"] for row in rows) == 1 + 4 + 26 + 260


@pytest.mark.skipif(not shutil.which("bash"), reason="the examples are for bash")
@pytest.mark.parametrize("page", [page for page in PAGES if examples_of(page)], ids=lambda page: page.name)
def test_examples_run(page, store_of_one_page, shell, pvr_env, tmp_path, monkeypatch):
    for name, value in pvr_env.items():
        monkeypatch.setenv(name, value)
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, code in examples_of(page):
        if language == "sh":
            shell(code)
        elif ">>>" in code:
            example = doctest.DocTestParser().get_doctest(code, names, page.name, str(page), 0)
            assert not doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(example, clear_globs=False).failed
            names = example.globs
        else:
            exec(code, names)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    def anchors(path):
        headings = re.findall(r"^#+ (.+)", path.read_text(encoding="utf-8"), re.MULTILINE)
        return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}

    prose = re.sub(r"```.*?```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / file if file else page
        assert target.exists() and (not anchor or anchor in anchors(target)), f"{file}#{anchor}"


@pytest.mark.parametrize("name", ["commands.md", "python.md", "templates.md"])
def test_the_reference_is_current(name):
    written = (write_reference.FOLDER / name).read_text(encoding="utf-8")
    assert written == write_reference.pages()[name], "run python scripts/write_reference.py"


def test_each_public_function_has_an_example():
    """The examples themselves run as doctests."""
    names = write_reference.public_names()
    classes = {name: cls for name, cls in names.items() if inspect.isclass(cls) and not issubclass(cls, Exception)}
    names |= {f"{name}.{k}": v for name, cls in classes.items() for k, v in write_reference.public_members(cls).items()}
    assert [name for name, f in names.items() if inspect.isfunction(f) and ">>>" not in (f.__doc__ or "")] == []


def test_each_argument_of_each_command_has_help():
    commands = write_reference.commands()
    assert [f"{words} {p.name}" for words, command in commands for p in command.params if not p.help] == []


def test_the_limits_in_the_docs_are_those_in_the_code():
    rows = {
        "| Elements |": [limits.MAX_ELEMENTS],
        "| Elements in a full": [limits.MAX_DENSE_ELEMENTS],
        "| Listed pairs": [limits.MAX_LISTED_PAIRS],
        "| Species, if": [limits.MAX_PARTLY_COMPARED_SPECIES],
        "| A name of": [limits.MAX_NAME_BYTES],
        "| Nesting": [limits.MAX_NESTING],
        "| One line": [limits.MAX_LINE_CHARACTERS],
        "| Unpacked size": [limits.MAX_UNPACKED_BYTES // 10**9, limits.MAX_UNPACK_RATIO],
        "| Files in an archive": [archives.MAX_MEMBERS, archives.MAX_FOLDER_LEVELS, archives.MAX_LAYERS],
        "| Genes declared": [limits.MAX_DECLARED_GENES],
        "| `--bins`": [read_options.MAX_BINS],
        "| Query time": [connection.QUERY_SECONDS],
        "| Vertices in the stored": [budgets.MAX_STORED_VERTICES],
        "| `effort` of a repair": [prices.MAX_EFFORT],
        "| Genes, speciations": [reconciler.MAX_EVENTS],
        "genes in one piece": [pieces.MAX_SEARCHED_ELEMENTS],
        "pairs of species with calls": [budgets.MAX_SPECIES_PAIRS],
    }
    lines = (ROOT / "docs" / "limits.md").read_text(encoding="utf-8").splitlines()
    for start, values in rows.items():
        (line,) = [line for line in lines if start in line]
        assert {f"{value:,}" for value in values} <= set(re.findall(r"\d(?:[\d,]*\d)?", line)), line

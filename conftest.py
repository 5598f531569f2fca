"""Where tests and the examples in docstrings run. None ever uses the user's NEO4J_* server or PVR_HOME."""

import os
from pathlib import Path

import pytest

from pvrgraph.server.managed import ManagedServer

ROOT = Path(__file__).parent

pytest_plugins = [f"tests.{path.stem}" for path in sorted((ROOT / "tests").glob("*_fixtures.py"))]


@pytest.fixture(scope="session", autouse=True)
def _isolated_environment(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("NEO4J_")]:
            patch.delenv(name)
        home = tmp_path_factory.mktemp("unused-home")
        patch.setenv("PVR_HOME", str(home))
        patch.setenv("PVR_SERVER_MEMORY", "1536m")
        patch.setenv("PYTHONPATH", os.pathsep.join([str(ROOT / "platform"), str(ROOT)]))
        patch.delenv("PYTHONDONTWRITEBYTECODE", raising=False)  # or each of hundreds of commands compiles the package
        yield
        assert not ManagedServer(home).stop(), "a test started a server outside the fixtures"


@pytest.fixture(autouse=True)
def _surroundings_of_an_example(request):
    """An example in a docstring gets an empty folder, and if it connects, an empty store."""
    if isinstance(request.node, pytest.DoctestItem):
        monkeypatch = request.getfixturevalue("monkeypatch")
        monkeypatch.chdir(request.getfixturevalue("tmp_path"))
        if any("connect(" in example.source for example in request.node.dtest.examples):
            request.getfixturevalue("store")
            for name, value in request.getfixturevalue("pvr_env").items():
                monkeypatch.setenv(name, value)

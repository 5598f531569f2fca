"""Fixtures that all tests share. No test ever uses the user's NEO4J_* server or PVR_HOME."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from pvrgraph.server.managed import ManagedServer

ROOT = Path(__file__).parent.parent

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


@pytest.fixture(scope="session")
def corpus():
    if not os.environ.get("PVR_CORPUS"):
        pytest.skip("set PVR_CORPUS to the folder of real files")
    return Path(os.environ["PVR_CORPUS"]).resolve()


@pytest.fixture(scope="session")
def pvr():
    """Run the real command: `pvr("list", "--json").rows`. Fails unless it exits with `status` and no traceback."""

    def run(*arguments, status=0, env=None, **options):
        command = [sys.executable, "-m", "pvrgraph", *map(str, arguments)]
        result = subprocess.run(command, capture_output=True, text=True, env={**os.environ, **(env or {})}, **options)
        assert "Traceback" not in result.stderr, result.stderr
        assert result.returncode == status, result.stdout + result.stderr
        result.rows = json.loads(result.stdout) if "--json" in arguments and result.stdout else None
        return result

    return run

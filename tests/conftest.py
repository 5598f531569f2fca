"""Fixtures that all tests share."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent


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

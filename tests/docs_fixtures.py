"""Run the shell examples of the docs."""

import os
import subprocess
import sys

import pytest


@pytest.fixture
def shell(pvr_env, tmp_path):
    """Run a script in bash, with `pvr` on the test server, and return its output. No command may fail."""

    def run(script, **variables):
        command = ["bash", "-euo", "pipefail", "-c", 'pvr() { "$PYTHON" -m pvrgraph "$@"; }\n' + script]
        env = {**os.environ, **pvr_env, "PYTHON": sys.executable, "NO_PROXY": "127.0.0.1", **variables}
        result = subprocess.run(
            command, cwd=tmp_path, env=env, stdin=subprocess.DEVNULL, capture_output=True, text=True
        )
        assert result.returncode == 0 and "Traceback" not in result.stderr, script + result.stdout + result.stderr
        return result.stdout

    return run

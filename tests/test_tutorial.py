"""Run the commands of the tutorial and of the dashboards page, and hold what the pages say against the output."""

import json
import os
import re
import subprocess
import sys
from itertools import combinations
from pathlib import Path

import pytest

from pvrgraph.examples import five_point_map

DOCS = Path(__file__).parent.parent / "docs"


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (DOCS / page).read_text(), re.MULTILINE | re.DOTALL)


@pytest.fixture
def shell(pvr_env, tmp_path):
    def run(script, **variables):
        prelude = 'set -eo pipefail; pvr() { "$PYTHON" -m pvrgraph "$@"; }\n'
        env = {**os.environ, **pvr_env, "PYTHON": sys.executable, "NO_PROXY": "127.0.0.1", **variables}
        result = subprocess.run(["bash", "-c", prelude + script], cwd=tmp_path, env=env, capture_output=True, text=True)
        assert result.returncode == 0, result.stdout + result.stderr
        return result.stdout

    return run


def test_the_tutorial(store, corpus, shell, tmp_path):
    printed = shell("".join(blocks("tutorial.md", "sh")), PVR_CORPUS=str(corpus)).splitlines()
    shown = [line for block in blocks("tutorial.md", "text") for line in block.splitlines() if line != "..."]
    (path,) = [line for line in shown if line not in printed]
    assert "WP_137268601.1" in (tmp_path / "family.svg").read_text()

    genes = path.split(" -- ")
    text = (corpus / "proteinortho" / "erwinia.proteinortho-graph").read_text()
    listed = {frozenset(line.split("\t")[:2]) for line in text.splitlines()}
    assert [frozenset(pair) in listed for pair in combinations(genes, 2)] == [True, False, False, True, False, True]
    assert genes in [row["witness"] for row in store.query("prime_modules", dataset="erwinia")]


def test_the_dashboards_page_and_its_curl_example(store, neo4j_server, shell):
    store.put(five_point_map())
    answer = shell(
        "".join(blocks("dashboards.md", "sh")), NEO4J_HTTP=neo4j_server.browser_url.removesuffix("/browser/")
    )
    assert json.loads(answer)["data"] == json.loads(blocks("dashboards.md", "text")[-1])["data"]

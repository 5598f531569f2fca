"""Run the commands of the tutorial and of the dashboards page, and hold what the pages say against the output."""

import json
import re
from itertools import combinations

from pvrgraph.examples import five_point_map
from tests.conftest import ROOT

DOCS = ROOT / "docs"


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (DOCS / page).read_text(), re.MULTILINE | re.DOTALL)


def test_the_tutorial(store, shell, tmp_path):
    printed = shell("".join(blocks("tutorial.md", "sh"))).splitlines()
    shown = [line for block in blocks("tutorial.md", "text") for line in block.splitlines() if line != "..."]
    assert [line for line in shown if line not in printed] == []

    genes = ["D0047", "E0042", "D0046", "E0043"]
    text = (tmp_path / "simulated.proteinortho-graph").read_text()
    listed = {frozenset(line.split("\t")[:2]) for line in text.splitlines()}
    assert [frozenset(pair) in listed for pair in combinations(genes, 2)] == [True, False, False, True, False, True]
    assert store.get("simulated-repaired").label("D0047", "E0043") == "ortholog"
    assert "D0047" in (tmp_path / "family.svg").read_text() and "A0022" in (tmp_path / "hogs.tsv").read_text()


def test_the_dashboards_page_and_its_curl_example(store, neo4j_server, shell):
    store.put(five_point_map())
    answer = shell(
        "".join(blocks("dashboards.md", "sh")), NEO4J_HTTP=neo4j_server.browser_url.removesuffix("/browser/")
    )
    assert json.loads(answer)["data"] == json.loads(blocks("dashboards.md", "text")[-1])["data"]

"""`pvr report`, read in a real Chromium."""

import networkx as nx
import pytest

from pvrgraph.dashboards.report_page import report_text
from pvrgraph.dashboards.report_primes import worst_primes
from pvrgraph.examples import five_point_map
from tests.views.samples import HOSTILE, HOSTILE_SHOWN, graph_map, hostile_map


def column(page, section, number=1):
    return page.locator(f"#{section} tbody td:nth-child({number})").all_inner_texts()


def figures(page):
    return page.locator(".figures strong").all_inner_texts()


def nested_primes():
    """A path on four parts, the first of which is such a path too, and one element apart."""
    graph = nx.path_graph("abcd")
    graph.add_edges_from([*((x, "e") for x in "abcd"), "ef", "fg"])
    graph.add_node("h")
    return graph


def test_the_report_of_a_store_a_collection_and_a_dataset(pvr, pvr_env, store, page, tmp_path):
    graphs = {"star": nx.star_graph(4), "cycle": nx.cycle_graph(12), "nested": nested_primes()}
    maps = [graph_map(graph, f"graphs/{name}").replace(collection="graphs") for name, graph in graphs.items()]
    store.put([*maps[:2], maps[2].replace(species={"a": "in two primes"})])
    store.put([five_point_map(), hostile_map().replace(collection=HOSTILE[5])])

    pvr("report", "-o", tmp_path / "all.html", "--title", HOSTILE[0], env=pvr_env)
    page.goto((tmp_path / "all.html").as_uri())
    assert figures(page) == ["5", "20%", "5", f"{(12 + 7 + 5 + 7) / 37:.1%}"]
    widths = dict(zip(column(page, "widths"), column(page, "widths", 2), strict=True))
    assert {width: count for width, count in widths.items() if count != "0"} == {
        "3": "1",
        "4": "2",
        "7": "1",
        "11 to 20": "1",
    }
    assert set(column(page, "collections")) == {"graphs", HOSTILE[5], "(no collection)"}
    assert set(column(page, "hot-species")) == {"in two primes", *HOSTILE_SHOWN}
    assert column(page, "hot-elements")[:4] == list("abcd")
    assert page.locator("article svg").count() == 5
    witnesses = page.locator(".witness").all_inner_texts()
    assert witnesses[0].endswith("form a path of edge pairs, and their other pairs are non-edge.")
    assert witnesses[-1] == "a, b and c form a triangle with three labels: blue, purple and red."
    assert page.inner_text("h1") == HOSTILE[0] and page.locator("script").count() == 2
    page.fill("#search", "</SCRIPT>")
    assert column(page, "datasets") == [HOSTILE[0]]

    pvr("report", "-o", tmp_path / "one.html", "--collection", "graphs", "--primes", "1", env=pvr_env)
    page.goto((tmp_path / "one.html").as_uri())
    assert figures(page)[:3] == ["3", "33.3%", "3"]
    assert page.locator("h3").all_inner_texts() == ["graphs/cycle width 12, 12 elements"]

    pvr("report", "-o", tmp_path / "one.html", "--dataset", "graphs/star", env=pvr_env)
    page.goto((tmp_path / "one.html").as_uri())
    assert figures(page) == ["1", "100%", "0", "0%"] and column(page, "datasets") == ["graphs/star"]
    assert not page.blocked and not page.errors


def test_an_empty_store_and_a_wrong_name_write_nothing(pvr, pvr_env, store, tmp_path):
    assert "no datasets" in pvr("report", "-o", tmp_path / "a.html", env=pvr_env, status=1).stderr
    assert "HTML" in pvr("report", "-o", tmp_path / "a.pdf", env=pvr_env, status=2).stderr
    assert not list(tmp_path.iterdir())


def test_one_dataset_does_not_crowd_out_the_others(store):
    crowded = nx.disjoint_union_all(nx.path_graph(size) for size in (9, 8, 7, 6))
    store.put([graph_map(crowded, "crowded"), graph_map(nx.path_graph(4), "small")])
    worst = worst_primes(store, store.query("prime_modules"), 4)
    assert [prime.width for prime in worst] == [9, 8, 7, 4]


@pytest.fixture
def big_report(page, tmp_path):
    template = {"collection": "run", "labels": 2, "complete_modules": 1, "widest_prime": 0, "pvr_vertices": 9}
    datasets = [
        template | {"name": f"run/{n}", "elements": n * 7 % 12_001, "prime_modules": n % 3, "tree_like": n % 3 == 0}
        for n in range(1, 12_001)
    ]
    path = tmp_path / "report.html"
    path.write_text(report_text("run", datasets=datasets, collections=[], primes=[], hotspots=[], worst=[]), "utf-8")
    page.goto(path.as_uri())
    return page


def test_the_table_of_12000_datasets_sorts_searches_and_pages(big_report):
    page = big_report
    assert page.inner_text("#count") == "1 to 20 of 12,000" and page.locator("*").count() < 1000
    page.get_by_role("button", name="Elements").click()
    assert column(page, "datasets", 3)[:2] == ["12,000", "11,999"]
    page.get_by_role("button", name="Elements").click()
    page.click("#next")
    assert column(page, "datasets", 3)[:2] == ["21", "22"]
    page.get_by_role("button", name="Dataset").click()
    assert column(page, "datasets")[8:11] == ["run/9", "run/10", "run/11"]
    page.fill("#search", "RUN/1199")
    assert column(page, "datasets") == ["run/1199", *(f"run/1199{digit}" for digit in range(10))]
    assert page.is_disabled("#next") and page.is_disabled("#previous")
    page.select_option("#kind", "true")
    assert column(page, "datasets") == ["run/11991", "run/11994", "run/11997"]
    page.fill("#search", "(.*")
    assert page.inner_text("#count") == "No dataset matches"
    assert not page.blocked and not page.errors

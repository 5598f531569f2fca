"""`pvr report`, read in a real Chromium."""

import re
from itertools import islice

import networkx as nx
import pytest

import pvrgraph
from pvrgraph.core.mdt.conflict_words import conflict_in_words
from pvrgraph.dashboards.report_page import report_of, report_text
from pvrgraph.dashboards.report_primes import worst_primes
from pvrgraph.examples import atlas, five_point_map, named_examples
from tests.views.samples import HOSTILE, HOSTILE_SHOWN, graph_map, hostile_map, small_run


def column(page, section, number=1):
    return page.locator(f".{section} tbody td:nth-child({number})").all_inner_texts()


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
    store.put(maps)
    store.put([five_point_map(), hostile_map().replace(collection=HOSTILE[5], species=None)])

    pvr("report", "-o", tmp_path / "all.html", "--title", HOSTILE[0], "--examples", env=pvr_env)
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
    assert page.locator("h4").all_inner_texts() == ["graphs/cycle width 12, 12 elements"]

    (tmp_path / "star.html").write_text(report_of(store, dataset="graphs/star"), "utf-8")
    page.goto((tmp_path / "star.html").as_uri())
    assert not re.search("gene|famil|species", page.inner_text("main"))
    assert figures(page) == ["1", "100%", "0", "0%"] and column(page, "datasets") == ["graphs/star"]
    assert not page.blocked and not page.errors


def test_an_empty_store_and_a_wrong_name_write_nothing(pvr, pvr_env, store, tmp_path):
    assert "no datasets" in pvr("report", "-o", tmp_path / "a.html", env=pvr_env, status=1).stderr
    assert "HTML" in pvr("report", "-o", tmp_path / "a.pdf", env=pvr_env, status=2).stderr
    assert not list(tmp_path.iterdir())


def test_one_dataset_does_not_crowd_out_the_others(store):
    crowded = nx.disjoint_union_all(nx.path_graph(size) for size in (9, 8, 7, 6))
    store.put([graph_map(crowded, "crowded"), graph_map(nx.path_graph(4), "small")])
    primes = store.query("prime_modules")
    assert [row["width"] for row in worst_primes(primes, 4)] == [9, 8, 7, 4]
    assert [row["width"] for row in worst_primes(primes, 1, runs={"small"})] == [4]


def test_a_run_is_reported_by_its_families_and_the_examples_stay_out(store, page, monkeypatch):
    store.put([*named_examples(), *islice(atlas(), 20), small_run()])
    monkeypatch.setattr(store, "get", None)  # no card may read a whole dataset
    page.set_content(report_of(store))
    assert page.inner_text("h1") == "run" and figures(page) == ["7", "4", "2", "1"]
    assert column(page, "datasets") == ["run"] and "Left out: 25 examples" in page.inner_text("header")
    assert column(page, "conflicts") == ["Family 1"] and len(column(page, "species")) == 4
    assert (
        page.locator("[data-species-a=man][data-species-b=worm] title")
        .last.text_content()
        .endswith("2 calls, 1 conflict")
    )
    assert page.locator(".witness").all_inner_texts() == conflict_in_words(small_run(), "abcd")
    assert "Tree-like" not in page.inner_text("main") and not page.errors


def test_uncompared_species_make_no_conflict_and_a_repair_has_its_species_tree(store, page):
    repair = pvrgraph.repair(small_run())
    store.put([small_run(), small_run().replace(name="partial", uncompared=[("fly", "worm")])])
    store.put_repair(repair, "run")
    store.put_reconciliation("run-repaired", pvrgraph.reconcile(repair.map, "(((fly,worm),man),yeast);"))
    page.set_content(report_of(store))
    assert page.locator("h2").all_inner_texts() == ["partial", "run", "run-repaired"]
    assert figures(page)[3::4] == ["0", "1", "0"] and page.locator("article").count() == 1
    assert "fly and worm: never compared" in page.locator("#part-1 title").all_text_contents()
    assert page.inner_text("#part-3 .remark").startswith("This is a repair of run, with 1 edit.")
    assert page.locator("#part-3 [data-branch]").count() == page.locator("[data-branch]").count() == 7


def test_a_split_run_is_summed_up_and_hostile_species_stay_text(store, page):
    store.put([hostile_map(f"split/{n}").replace(collection="split") for n in range(3)])
    page.set_content(report_of(store, primes=1))
    assert figures(page) == ["21", "7", "3", "3"] and set(column(page, "species")) == set(HOSTILE_SHOWN)
    assert page.locator("script").count() == 2 and not page.errors


def test_a_compact_graph_is_drawn_as_it_is_stored(store):
    store.put(graph_map(nx.path_graph(6), "path"), compact=True)
    assert f"Compact pvr graph, {store.describe('path')['pvr_vertices']} vertices" in report_of(store)


@pytest.fixture
def big_report(page, tmp_path):
    template = {
        "collection": "run",
        "labels": 2,
        "complete_modules": 1,
        "widest_prime": 0,
        "species": 0,
        "conflicts": 0,
    }
    datasets = [
        template | {"name": f"run/{n}", "elements": n * 7 % 12_001, "prime_modules": n % 3, "tree_like": n % 3 == 0}
        for n in range(1, 12_001)
    ]
    path = tmp_path / "report.html"
    path.write_text(report_text("run", [], [], datasets), "utf-8")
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

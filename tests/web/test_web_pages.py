"""The pages, as a client without scripts gets them."""

import csv
import html
import io
import re
from xml.etree import ElementTree

import pytest

import pvrgraph
from pvrgraph.store.query.templates import all_templates
from pvrgraph.web.links import dataset_link, family_link
from tests.web_fixtures import HOSTILE, ODD_NAMES

pytestmark = pytest.mark.usefixtures("simulated")


def text_of(markup):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", "", markup.replace("</td>", " "))).split())


def section(answer, id):
    return re.search(rf'<section id="{id}".*?</section>', answer.text, re.DOTALL)[0]


def rows_of(answer, id):
    rows = re.findall(r"<tr>(<td.*?)</tr>", section(answer, id), re.DOTALL)
    return [[text_of(cell) for cell in re.findall(r"<td.*?</td>", row, re.DOTALL)] for row in rows]


def link_of(markup, words):
    return html.unescape(re.search(rf'href="([^"]*)"[^>]*>{words}</a>', markup)[1])


def a_conflict(m):
    return next(family for family in pvrgraph.families(m) if family.is_conflict)


def test_the_store_folds_collections_and_filters_sorts_and_pages(web_app):
    start = web_app.get("/")
    assert {"sim", "sim-repaired", "karate"} <= {row[0] for row in rows_of(start, "datasets")}
    assert [row[:2] for row in rows_of(start, "collections")] == [["set", "60"]]
    first = web_app.get(link_of(start.text, "set"))
    second = web_app.get(link_of(first.text, "Next"))
    assert [row[0] for row in rows_of(first, "datasets") + rows_of(second, "datasets")] == [
        f"set/{number}" for number in range(1, 61)
    ]
    assert [row[0] for row in rows_of(web_app.get("/", text="SIM", conflicts="false"), "datasets")] == ["sim-repaired"]
    largest_first = rows_of(web_app.get(link_of(start.text, "Genes or vertices")), "datasets")
    assert [row[0] for row in largest_first[2:4]] == ["karate", largest_first[3][0]] and largest_first[3][1] == "4"


def test_a_run_lists_its_families_by_conflict_size_and_species(web_app, simulated):
    page = web_app.get("/datasets/sim", conflicts="true", min_size=6, species="sim_A")
    expected = [
        str(family.id)
        for family in pvrgraph.families(simulated)
        if family.is_conflict and len(family) >= 6 and "sim_A" in family.map.species.values()
    ]
    assert expected and [row[0] for row in rows_of(page, "families")] == expected[:20]
    whole = csv.DictReader(io.StringIO(web_app.get(link_of(section(page, "families"), "CSV")).text))
    assert [row["id"] for row in whole] == expected
    assert "data-species-a" in page.text and len(rows_of(page, "species")) == 6
    assert "Events on the species tree" in web_app.get("/datasets/sim-repaired").text


def test_a_family_shows_its_conflict_each_picture_and_its_repair(web_app, simulated):
    family = a_conflict(simulated)
    for view in ("calls", "matrix", "tree", "graph", "repair"):
        page = web_app.get(family_link("sim", family.id, view=view))
        assert all(gene in section(page, "picture") and gene in section(page, "conflict") for gene in family.witness)
        file = web_app.get(link_of(page.text, "SVG"))
        assert ElementTree.fromstring(file.text).tag.endswith("svg") and ".svg" in file.headers["Content-Disposition"]
    edits = [edit for edit in pvrgraph.repair(simulated).edits if edit.family == family.id]
    assert {frozenset(row[:2]) for row in rows_of(page, "edits")} == {frozenset((e.x, e.y)) for e in edits}
    repaired = web_app.get(link_of(page.text, "see the family there"))
    assert "data-event" in web_app.get(link_of(repaired.text, "Gene tree")).text


def test_each_pair_of_a_witness_gets_its_own_label(web_app, simulated):
    family = a_conflict(simulated)
    for x, y, label in family.map.restrict(family.witness).pairs():
        assert f"{x} and {y}: {label}" in text_of(web_app.get(family_link("sim", family.id, x=x, y=y)).text)


def test_a_gene_is_found_in_any_letter_case_with_its_orthologs_in_each_dataset(web_app, simulated):
    gene = a_conflict(simulated).witness[0]
    found = web_app.get("/search", q=f" {gene[:-1].lower()}")
    assert {row[0] for row in rows_of(found, "found")} == {x for x in simulated.elements if x.startswith(gene[:-1])}
    page = web_app.get(link_of(found.text, gene))
    assert [row[0] for row in rows_of(page, "datasets")] == ["sim", "sim-repaired"]
    orthologs = {y for y in simulated.elements if y != gene and simulated.label(gene, y) == "ortholog"}
    assert {row[0] for row in rows_of(page, "partners1")} == orthologs
    assert "No gene or vertex" in web_app.get("/search", q="no such").text


def test_a_run_differs_from_its_repair_in_its_conflicts(web_app, simulated):
    page = web_app.get("/compare", a="sim", b="sim-repaired")
    conflicts = {str(family.id) for family in pvrgraph.families(simulated) if family.is_conflict}
    assert {row[0] for row in rows_of(page, "differences")} == conflicts
    assert f"Genes {len(simulated)} {len(simulated)} {len(simulated)} 0 0 100.0%" in text_of(page.text)


def test_a_graph_gets_the_words_of_graphs(web_app):
    for path in ("/datasets/karate", "/datasets/karate/families/1", "/compare?a=karate&b=karate"):
        words = text_of(re.search(r"<main.*</main>", web_app.get(path).text, re.DOTALL)[0]).lower()
        assert "vertices" in words and not re.search(r"ortholog|species|\bcalls|famil", words), words


def test_each_template_is_a_form_and_the_api_answers_as_the_command_does(web_app, pvr, pvr_env):
    for template in all_templates():
        page = web_app.get(f"/queries/{template.name}").text
        assert all(f'name="{name}"' in page for name in template.parameters) and template.body in html.unescape(page)
    form = web_app.get("/queries/median_label", dataset="set/1", x="c", y="e")
    assert rows_of(form, "rows")[0][0] == "purple" and '`x`: "c"' in html.unescape(form.text)
    assert 'value="nobody"' in web_app.get("/queries/median_label", 404, dataset="set/1", x="c", y="nobody").text
    for suffix, flag in (("", "--json"), (".csv", "--csv")):
        printed = pvr("query", "families", "dataset=sim", "conflicts=true", flag, env=pvr_env).stdout
        assert web_app.get(f"/api/query/families{suffix}", dataset="sim", conflicts="true").text == printed


@pytest.mark.parametrize("name", ODD_NAMES)
def test_names_stay_text_in_addresses_pages_and_csv(web_app, name):
    assert html.escape(dataset_link(name)) in web_app.get("/").text
    run, family = web_app.get(dataset_link(name)), web_app.get(family_link(name, 1))
    assert text_of(re.search("<h1>.*?</h1>", run.text, re.DOTALL)[0]) == " ".join(name.split())
    assert HOSTILE in [row[0] for row in rows_of(family, "members")]
    assert not any("<img src=x" in page.text for page in (run, family, web_app.get("/gene", name=HOSTILE)))
    assert ",'=1+1," in web_app.get(link_of(section(family, "members"), "CSV")).text


def test_a_slash_in_a_name_need_not_be_escaped(web_app):
    assert "<svg" in web_app.get("/datasets/set/7/families/1").text


@pytest.mark.parametrize(
    ("path", "status", "cause"),
    [
        ("/datasets/simm", 404, "Closest names: 'sim'"),
        ("/datasets/sim/families/9999", 404, "9999"),
        ("/datasets/sim/families/one", 404, "not 'one'"),
        ("/datasets/sim/families/1?x=nobody&y=else", 404, "no element 'nobody'"),
        ("/datasets/sim/families/1?view=side", 400, "must be one of calls, matrix"),
        ("/datasets/sim?min_size=big", 400, "must be a whole number"),
        ("/datasets/sim?families_page=0", 400, "must be a whole number from 1"),
        ("/datasets/karate?svg=heat-map", 404, "has no picture"),
        ("/?collection=sets", 404, "'set'"),
        ("/gene?name=nobody", 404, "'nobody'"),
        ("/compare?a=sim&b=other", 404, "'other'"),
        ("/queries/nothing", 404, "no template"),
        ("/api/query/nothing", 404, "no template"),
        ("/api/query/families", 400, "needs dataset"),
        ("/api/query/families?dataset=sim&colour=red", 400, "no parameter 'colour'"),
        ("/api/cypher?query=RETURN+1", 404, "no page"),
        ("/static/%2e%2e/guard.py", 404, "no page"),
    ],
)
def test_a_fault_names_its_cause(web_app, path, status, cause):
    assert cause in html.unescape(web_app.get(path, status).text)

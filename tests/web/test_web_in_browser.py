"""The app in a real Chromium, with the mouse and with the keyboard alone."""

import csv
from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import pvrgraph
from pvrgraph.web.links import dataset_link, family_link
from tests.web_fixtures import HOSTILE

expect.set_options(timeout=30_000)


@pytest.fixture
def conflict(simulated):
    return next(family for family in pvrgraph.families(simulated) if family.is_conflict)


@pytest.fixture
def opened(page, web_app, simulated):
    page.set_default_timeout(120_000)  # Neo4j plans each query at its first use
    page.goto(web_app.address)
    yield page
    assert (page.errors, page.blocked) == ([], [])


def click(page, target):
    target.click()


def by_keyboard(page, target):
    target.wait_for(state="attached")
    page.wait_for_load_state()
    for _ in range(300):
        if target.evaluate("element => element === document.activeElement"):
            return page.keyboard.press("Enter")
        page.keyboard.press("Tab")
    pytest.fail(f"Tab does not reach {target}")


@pytest.mark.parametrize("use", [click, by_keyboard])
def test_from_the_search_box_to_a_median_a_repair_and_its_csv(opened, simulated, conflict, use):
    page, (a, b, c, *_) = opened, conflict.witness
    assert "token" not in page.url
    while not page.get_by_role("searchbox").evaluate("element => element === document.activeElement"):
        page.keyboard.press("Tab")
    page.keyboard.type(a.lower())
    use(page, page.get_by_role("button", name="Search"))
    use(
        page, page.get_by_role("row").filter(has_text="conflict").get_by_role("link", name=str(conflict.id), exact=True)
    )
    expect(page.get_by_role("heading", level=1)).to_contain_text(f"Family {conflict.id}")
    for x, y in ((a, b), (a, c)):
        use(page, page.get_by_role("button", name=x, exact=True).first)
        use(page, page.get_by_role("button", name=y, exact=True).first)
        expect(page.locator("#answer .answer")).to_contain_text(f"{x} and {y}: {simulated.label(x, y)}")
    assert {simulated.label(a, b), simulated.label(a, c)} == {"ortholog", "non-ortholog"}
    use(page, page.get_by_role("link", name="Show the repair"))
    with page.expect_download() as download:
        use(page, page.get_by_role("link", name="Edits as CSV"))
    rows = csv.DictReader(Path(download.value.path()).read_text().splitlines())
    edits = [edit for edit in pvrgraph.repair(simulated).edits if edit.family == conflict.id]
    assert {(row["x"], row["y"], row["new"]) for row in rows} == {(edit.x, edit.y, edit.new) for edit in edits} != set()


def test_a_picture_zooms_and_pans_and_a_drag_chooses_no_gene(opened, web_app, conflict):
    page = opened
    page.goto(web_app.root + family_link("sim", conflict.id))
    canvas, svg = page.locator(".canvas"), page.locator(".canvas > svg")
    fitted = svg.bounding_box()["width"]
    for _ in range(5):
        page.get_by_role("button", name="Zoom in").click()
    assert svg.bounding_box()["width"] > 3 * fitted
    gene = page.locator("[data-gene]").first
    gene.hover()
    box, before = gene.bounding_box(), canvas.evaluate("canvas => [canvas.scrollLeft, canvas.scrollTop]")
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] / 2 - 40, box["y"] + box["height"] / 2 + 40, steps=4)
    page.mouse.up()
    assert canvas.evaluate("canvas => [canvas.scrollLeft, canvas.scrollTop]") != before
    assert page.locator("[aria-pressed=true]").count() == 0
    page.get_by_role("button", name="Fit").click()
    assert svg.bounding_box()["width"] == fitted


def test_each_page_is_accessible_and_holds_on_a_phone_and_on_a_wide_screen(opened, web_app, conflict):
    x, y, *_ = conflict.witness
    paths = [
        *("/", "/datasets/sim", "/datasets/sim-repaired", "/datasets/karate", dataset_link(HOSTILE), "/search?q=a00"),
        *(family_link("sim", conflict.id, view=view, x=x, y=y) for view in ("calls", "graph", "repair")),
        *(family_link("sim-repaired", 1, view="gene-tree"), family_link(HOSTILE, 1), f"/gene?name={x}"),
        *("/compare?a=sim&b=sim-repaired", "/queries", "/queries/families?dataset=sim"),
    ]
    for path in paths:
        opened.goto(web_app.root + path)
        for width in (1600, 400):
            opened.set_viewport_size({"width": width, "height": 900})
            assert opened.evaluate("document.documentElement.scrollWidth") <= width, path
        violations = Axe().run(opened).response["violations"]
        assert [(v["id"], v["nodes"][0]["html"]) for v in violations if v["impact"] in ("serious", "critical")] == []

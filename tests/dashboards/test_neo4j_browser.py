"""Neo4j Browser in a real Chromium, set up as `pvr dashboard` tells its user to."""

from collections import Counter

from pvrgraph.dashboards import installation

DROP = """(target, [name, bytes]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
    target.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
}"""
# One click towards running a saved query, and whether it was the last. Browser redraws its drawer as it starts up.
RUN = """title => {
    const all = (id, within = document) => [...within.querySelectorAll(`[data-testid="${id}"]`)];
    const item = all("savedScriptListItem").find(item => item.textContent.includes(title));
    const opener = all("expandFolder-pvrgraph")[0] ?? all("navigationFavorites")[0];
    (item ? all("savedScriptsButton-Run", item)[0] : opener).click();
    return Boolean(item);
}"""
CIRCLES = (
    """nodes => nodes.map(node => [node.querySelector("circle.b-outline").getAttribute("fill"), node.textContent])"""
)
ELEMENT, GRID, COMPLETE, PRIME = "#009E73", "#FBE3B5", "#0072B2", "#D55E00"


def log_in(page, server):
    page.set_default_timeout(60_000)
    page.goto(f"{server.browser_url}?dbms={server.uri}")
    page.get_by_test_id("username").fill(server.username)
    page.get_by_test_id("password").fill(server.password)
    page.get_by_test_id("connect").click()
    page.get_by_test_id("frame").filter(has_text="Cypher basics").wait_for()  # the last thing that a login brings up


def run_saved_query(page, title, shown):
    for _ in range(60):
        if page.evaluate(RUN, title):
            break
        page.wait_for_timeout(300)
    frame = page.get_by_test_id("frame").filter(has_text=shown).first
    frame.wait_for()
    return frame


def test_browser_draws_a_saved_template_in_the_style_sheet(zoo, neo4j_server, page):
    pair = {"dataset": "plain/families", "x": "x2", "y": "x3"}
    files = installation.dashboard_files(pair)
    log_in(page, neo4j_server)
    for name in (installation.STYLE_FILE, installation.QUERIES_FILE):
        page.locator(".filedrop").evaluate(DROP, [name, list(files[name])])
    run_saved_query(page, "1. Edit and run", "Successfully set your parameters")
    run_saved_query(page, "2. Run once", "autoComplete")
    frame = run_saved_query(page, "median_paths", "Node labels")

    paths = [row["path"] for row in zoo.query("median_paths", **pair)]
    frame.locator("g.node").first.wait_for()
    circles = frame.locator("g.node").evaluate_all(CIRCLES)
    nodes = {node["number"]: node for path in paths for node in path[::2]}.values()
    assert frame.locator("g.relationship").count() == sum(len(path) // 2 for path in paths)
    colours = [PRIME if "shape" in v else COMPLETE if "width" in v else ELEMENT if "name" in v else GRID for v in nodes]
    assert Counter(colour for colour, _ in circles) == Counter(colours)
    captions = {(colour, text.strip()) for colour, text in circles}
    assert {(ELEMENT, "x2"), (ELEMENT, "x3"), (GRID, "l1"), (COMPLETE, "l0"), (PRIME, "prime")} <= captions

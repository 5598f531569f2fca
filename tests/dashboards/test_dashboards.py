"""The NeoDash dashboard, Browser's saved queries, and `pvr dashboard`."""

import io
import json
import re
import zipfile

import pytest

from pvrgraph import StoreError, families
from pvrgraph.dashboards import installation
from pvrgraph.dashboards.neodash import neodash_dashboard
from pvrgraph.store.query.templates import all_templates
from tests.templates.zoo import BASES, MAPS

START = {"dataset": "run", "x": "h3", "y": "m3", "label": "ortholog"}
DASHBOARD = neodash_dashboard(START)
CARDS = {f"{page['title']}: {card['title']}": card for page in DASHBOARD["pages"] for card in page["reports"]}
SAVED = "MATCH (n:_Neodash_Dashboard) RETURN n.uuid AS uuid, n.title AS title, n.content AS content ORDER BY uuid"


def run(store, card, **variables):
    """Run a card as NeoDash does, with only the dashboard's variables and a selector's input."""
    return store.cypher(card["query"], {**DASHBOARD["settings"]["parameters"], "input": "", **variables})


@pytest.mark.parametrize("title", CARDS)
def test_every_card_has_rows_with_the_columns_that_it_uses(zoo, title):
    card = CARDS[title]
    rows = run(zoo, card)
    rules = [rule for rule in card["settings"].get("actionsRules", []) if rule["customization"] == "set variable"]
    used = {rule["value"] for rule in rules}
    assert rows and set(rows[0]) >= used | ({"category", "value"} if card["type"] == "bar" else set())
    set_here = [f"neodash_{rule['customizationValue']}" for rule in rules]
    assert set(set_here + re.findall(r"neodash_\w+", json.dumps(card))) <= set(DASHBOARD["settings"]["parameters"])


def test_cards_follow_the_selection(zoo):
    def values(title, **variables):
        return [value for row in run(zoo, CARDS[title], **variables) for value in row.values()]

    assert values("Overview: Datasets") == [len(MAPS)]
    assert values("Overview: Datasets", neodash_collection="bare") == [7]
    found = [families(m) for m in BASES.values()]
    assert values("Overview: Families", neodash_collection="bare") == [sum(map(len, found))]
    conflicts = values("Overview: Conflicts: families that fit no tree", neodash_collection="bare")
    assert conflicts == [sum(len(one.conflicts) for one in found)]
    assert values("Modules: Element", neodash_dataset="bare/odd", input="</") == ["</script>"]


def test_the_family_card_draws_the_calls_and_no_card_draws_a_quotient(zoo):
    (card,) = (card for title, card in CARDS.items() if "The calls in the family" in title)
    rows, family = run(zoo, card), families(MAPS["run"]).holding("h3")
    drawn = [(*sorted(gene["properties"]["name"] for gene in row["genes"]), row["call"]["type"]) for row in rows]
    assert sorted(drawn) == sorted(family.map.pairs(skip="non-ortholog"))
    assert sum("color" in row["call"]["properties"] for row in rows) == 3
    for card in CARDS.values():
        if card["type"] == "graph":
            assert "QUOTIENT" not in json.dumps(run(zoo, card))


def test_saved_queries_are_the_templates_and_all_their_parameters_are_set():
    archive = zipfile.ZipFile(io.BytesIO(installation.dashboard_files()[installation.QUERIES_FILE]))
    parameters = archive.read("pvrgraph/1-parameters.cypher").decode()
    for source in all_templates():
        assert archive.read(f"pvrgraph/{source.name}.cypher").decode().endswith(source.text)
        assert set(re.findall(r"\$(\w+)", source.body)) <= set(re.findall(r"^  (\w+):", parameters, re.MULTILINE))


def test_the_dashboard_opens_on_a_conflict_if_there_is_one(zoo):
    start = installation.starting_point(zoo)
    assert (start["dataset"], start["x"], start["y"]) == ("run", *families(MAPS["run"]).numbered(2).witness[:2])
    assert installation.starting_point(zoo, "bare/tree-like").keys() == START.keys()
    assert installation.starting_point(zoo, "bare/one") == {"dataset": "bare/one", "x": "x0"}


@pytest.fixture
def theirs(zoo):
    zoo.cypher("CREATE (:_Neodash_Dashboard {uuid: '0', title: 'pvrgraph', user: 'ann', content: '{}'})", write=True)
    yield {"uuid": "0", "title": "pvrgraph", "content": "{}"}
    zoo.cypher("MATCH (n:_Neodash_Dashboard) DELETE n", write=True)


def test_the_command_installs_and_removes_only_its_own_dashboard(zoo, theirs, pvr, pvr_env, tmp_path):
    installation.install_dashboard(zoo, START)
    said = pvr("dashboard", "--dataset", "alone", env={**pvr_env, "PVR_HOME": str(tmp_path)}).stderr
    kept, ours = zoo.cypher(SAVED)
    assert kept == theirs and "Another dashboard" in said
    assert ours["content"] == (tmp_path / "dashboards" / "neodash.json").read_text()
    assert json.loads(ours["content"])["settings"]["parameters"]["neodash_dataset"] == "alone"
    assert str(tmp_path / "dashboards" / "style.grass") in said and pvr_env["NEO4J_PASSWORD"] not in said
    assert "pvr web" in said and "no longer maintained" in said and "5005" not in said
    pvr("dashboard", "--remove", env=pvr_env)
    assert zoo.cypher(SAVED) == [theirs]


def test_changes_saved_in_neodash_are_given_up_only_by_force(zoo, theirs):
    installation.install_dashboard(zoo, START)
    zoo.cypher("MATCH (n:_Neodash_Dashboard {user: 'pvrgraph'}) SET n.user = 'bob', n.content = 'edited'", write=True)
    with pytest.raises(StoreError, match="'bob' has saved changes"):
        installation.install_dashboard(zoo, START)
    with pytest.raises(StoreError, match="'bob' has saved changes"):
        installation.remove_dashboard(zoo)
    assert zoo.cypher(SAVED)[1]["content"] == "edited"
    installation.install_dashboard(zoo, START, force=True)
    assert json.loads(zoo.cypher(SAVED)[1]["content"]) == DASHBOARD


def test_writing_the_files_needs_no_database(pvr, tmp_path):
    pvr("dashboard", "-o", tmp_path / "new", env={"PVR_HOME": str(tmp_path / "home")})
    assert {path.name: path.read_bytes() for path in tmp_path.glob("*/*")} == installation.dashboard_files()
    assert "cannot be made a folder" in pvr("dashboard", "-o", tmp_path / "new" / "style.grass", status=1).stderr

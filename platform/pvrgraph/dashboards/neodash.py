"""Make the NeoDash 2.4 dashboard from its layout in `cypher/dashboards` and the text of the templates."""

from __future__ import annotations

import json
import re
import textwrap
import tomllib
from collections.abc import Mapping
from typing import Any

from ..store.cypher_files import CYPHER
from ..store.query.templates import template

TITLE = "pvrgraph"
UUID = "6f0c7a52-3d1e-4b89-9c47-70767267726e"
VERSION = "2.4"
QUERY_SECONDS = 120
VARIABLES = ("collection", "dataset", "x", "y", "label")

Json = dict[str, Any]

# NeoDash captions a node by the last of its labels, and their order differs from database to database.
_CAPTIONS = dict.fromkeys(["Element", "Vertex"], "name") | dict.fromkeys(
    ["Module", "Complete", "Prime", "Grid"], "label"
)


def neodash_dashboard(start: Mapping[str, str]) -> Json:
    """Return the dashboard as NeoDash saves it. `start` has the values that its `VARIABLES` open with."""
    layout = tomllib.loads((CYPHER / "dashboards" / "neodash.toml").read_text(encoding="utf-8"))
    pages = [
        {"title": page["title"], "reports": [_report(layout, card, f"{i}-{j}") for j, card in enumerate(page["card"])]}
        for i, page in enumerate(layout["page"])
    ]
    parameters = {f"neodash_{name}": start.get(name, "") for name in VARIABLES}
    return {
        "uuid": UUID,
        "title": TITLE,
        "version": VERSION,
        "settings": {"pagenumber": 0, "editable": True, "queryTimeLimit": QUERY_SECONDS, "parameters": parameters},
        "pages": pages,
        "parameters": {},
        "extensions": {"active": True, "activeReducers": [], "styling": {"active": True}, "actions": {"active": True}},
    }


def _report(layout: Json, card: Json, key: str) -> Json:
    kind = card.get("type", "table")
    report = {"id": f"pvrgraph-{key}", "title": card["title"], "type": kind, "query": _query(card), "selection": {}}
    settings = {**layout["settings"][kind], "description": template(card["template"]).summary}
    if kind == "select":
        settings |= {"parameterName": f"neodash_{card['sets']}", "entityType": card["sets"]}
    elif kind == "bar":
        report["selection"] = {"index": "category", "value": "value", "key": "(none)"}
    elif kind == "graph":
        report["selection"] = _CAPTIONS
        settings["styleRules"] = _style_rules(layout["colours"])
    if "clicks" in card:
        settings["actionsRules"] = _action_rules(card["clicks"], [page["title"] for page in layout["page"]])
    place = dict(zip(("x", "y", "width", "height"), card["at"], strict=True))
    return {**report, **place, "settings": settings | card.get("settings", {})}


def _query(card: Json) -> str:
    """Return the card's template with each parameter replaced by a variable or a constant."""
    source = template(card["template"])
    constants = {name: p.default for name, p in source.parameters.items() if not p.required} | card.get("fixed", {})
    values = {name: json.dumps(value) for name, value in constants.items()}
    for name, variable in card.get("follows", {}).items():
        values[name] = "$input" if variable == "input" else f"$neodash_{variable}"
        if not source.parameters[name].required:  # a selector that is cleared gives the empty string
            values[name] = f"nullIf({values[name]}, '')"
    body = re.sub(r"\$(\w+)", lambda match: values[match[1]], source.body)
    if "then" in card:
        body = f"CALL () {{\n{textwrap.indent(body, '  ')}\n}}\n{card['then']}"
    return f"// From the template {source.name}\n{body}\n"


def _style_rules(colours: Json) -> list[Json]:
    """A rule must test a property. These always hold on stored vertices: no dataset's id is a NUL.

    A prime gets no caption. Its label is that of one pair of its children, and would read as that of all.
    """
    looks = [(name, "node color", colour) for name, colour in colours.items()]
    looks.append(("Prime", "node label color", "transparent"))
    return [_rule(f"{name}.dataset_id", "!=", "\0", what, colour) for name, what, colour in looks]


def _action_rules(clicks: Json, titles: list[str]) -> list[Json]:
    """With no field, a rule holds for the whole row. One for a column would show its names as upper-case buttons."""
    rules = [_rule("", "Click", column, "set variable", variable) for variable, column in clicks["sets"].items()]
    if page := clicks.get("page"):
        rules.append(_rule("", "Click", f"{titles.index(page)}/{page}", "set page", "page"))
    return rules


def _rule(*parts: str) -> Json:
    return dict(zip(("field", "condition", "value", "customization", "customizationValue"), parts, strict=True))

"""Dashboards on the live database: the files for Neo4j Browser and NeoDash, and NeoDash's own node."""

from __future__ import annotations

import io
import json
import logging
import zipfile
from collections.abc import Mapping
from typing import TYPE_CHECKING

from ..core.errors import StoreError
from ..core.messages import Message, Option
from ..store.cypher_files import CYPHER
from ..store.query.templates import all_templates
from . import neodash

if TYPE_CHECKING:
    from ..store.api import Store

STYLE_FILE, QUERIES_FILE, NEODASH_FILE = "style.grass", "saved-queries.zip", "neodash.json"

# What is selected at first, when there is no store to look into: the data of `pvr demo`.
DEMO_START = {"dataset": "paper-5", "x": "b", "y": "e", "label": "red"}

_AUTHOR = "pvrgraph"  # NeoDash puts its user's name here when they save changes


def dashboard_files(start: Mapping[str, str] = DEMO_START) -> dict[str, bytes]:
    """Return the content of each file by its name."""
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as queries:
        for name, text in saved_queries(start).items():
            queries.writestr(zipfile.ZipInfo(f"pvrgraph/{name}.cypher"), text)
    return {
        STYLE_FILE: (CYPHER / "dashboards" / STYLE_FILE).read_bytes(),
        QUERIES_FILE: archive.getvalue(),
        NEODASH_FILE: json.dumps(neodash.neodash_dashboard(start), indent=2).encode(),
    }


def saved_queries(start: Mapping[str, str]) -> dict[str, str]:
    """Return Browser's saved queries: two to set it up, then the templates as they are. Line 1 is the title."""
    templates = all_templates()
    values = {**start, "a": start.get("dataset"), "b": start.get("dataset")}
    names = dict.fromkeys([*values, *sorted(name for one in templates for name in one.parameters)])
    parameters = ",\n".join(f"  {name}: {json.dumps(values.get(name))}" for name in names)
    return {
        "1-parameters": f"// 1. Edit and run: what to ask about\n:param {{\n{parameters}\n}}\n",
        "2-edges": "// 2. Run once: draw only returned edges\n:config autoComplete: false\n",
        **{one.name: f"// {one.name}\n{one.text}" for one in templates},
    }


def starting_point(store: Store, dataset: str | None = None) -> dict[str, str]:
    """Choose what is selected at first: the largest conflict of `dataset`, or of the one with the most conflicts."""
    first = {"skip": 0, "limit": 1}
    if dataset is None:
        datasets = store.query("datasets")
        if not datasets:
            return {}
        dataset = str(max(datasets, key=lambda row: (row["conflicts"], row["elements"]))["name"])
    if conflicts := store.query("families", dataset=dataset, conflicts=True, **first):
        elements = conflicts[0]["witness"]
    else:
        elements = [row["element"] for row in store.query("family_members", dataset=dataset, family=1)]
    start = dict(zip(("dataset", "x", "y"), [dataset, *elements], strict=False))
    labels = sorted(store.query("labels", dataset=dataset), key=lambda row: row["is_default"])
    return {**start, "label": labels[0]["label"]} if labels else start


def install_dashboard(store: Store, start: Mapping[str, str], force: bool = False) -> None:
    """Save the dashboard where NeoDash looks for it. Changes that were saved there are lost only with `force`."""
    if not force:
        _refuse_if_changed(store)
    content = json.dumps(neodash.neodash_dashboard(start), indent=2)
    fields = {"title": neodash.TITLE, "version": neodash.VERSION, "user": _AUTHOR, "content": content}
    statement = "MERGE (n:_Neodash_Dashboard {uuid: $uuid}) SET n += $fields, n.date = datetime()"
    store.cypher(statement, {"uuid": neodash.UUID, "fields": fields}, write=True)
    namesakes = "MATCH (n:_Neodash_Dashboard {title: $title}) WHERE n.uuid <> $uuid RETURN 1 LIMIT 1"
    if store.cypher(namesakes, {"title": neodash.TITLE, "uuid": neodash.UUID}):
        message = f"Another dashboard is also called {neodash.TITLE}. It is kept; NeoDash opens the one saved last."
        logging.getLogger("pvrgraph").warning(message)


def remove_dashboard(store: Store, force: bool = False) -> bool:
    """Delete the dashboard, and return whether there was one. Saved changes are lost only with `force`."""
    if not force:
        _refuse_if_changed(store)
    statement = "MATCH (n:_Neodash_Dashboard {uuid: $uuid}) DETACH DELETE n RETURN 1"
    return bool(store.cypher(statement, {"uuid": neodash.UUID}, write=True))


def _refuse_if_changed(store: Store) -> None:
    statement = "MATCH (n:_Neodash_Dashboard {uuid: $uuid}) WHERE n.user <> $author RETURN n.user AS user"
    for row in store.cypher(statement, {"uuid": neodash.UUID, "author": _AUTHOR}):
        saved = f"{row['user']!r} has saved changes to the dashboard in NeoDash; "
        raise StoreError(Message(saved, Option("force", True), " gives them up"))

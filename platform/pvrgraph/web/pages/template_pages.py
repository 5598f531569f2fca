"""`/queries`: every template as a form, made from its header."""

from __future__ import annotations

import json
import shlex
from collections.abc import Callable, Mapping
from typing import Any
from urllib.parse import unquote

from starlette.responses import Response

from ...core.errors import MapError, NotFoundError
from ...store.connection import Row
from ...store.query.templates import ParameterError, Template, all_templates, template
from ..links import dataset_link, family_link, gene_link
from ..responses import html_response
from ..row_tables import Column, row_table
from ..visit import Visit

_OF_ANOTHERS_FAMILIES = ("edits", "repair_proofs")  # their ids are those of the repair's source


def template_list_page(visit: Visit) -> Response:
    return html_response("templates.html", templates=all_templates())


def template_page(visit: Visit) -> Response:
    """A fault in the parameters is shown beside the form, so that what was typed stays."""
    query = template(unquote(visit.request.path_params["template"]))
    typed = visit.texts(*query.parameters)
    given = {name: value for name, value in typed.items() if value is not None}
    rows, fault, status = None, None, 200
    values = {name: parameter.default for name, parameter in query.parameters.items()}
    if given or visit.text("run"):
        try:
            values = query.bind(given)
            keys = [key for key in query.columns if key not in query.details]
            columns = [Column(key, key, _link_for(query, key, values)) for key in keys]
            rows = row_table(visit, "rows", "Rows", query.name, given, columns)
        except (ParameterError, MapError, NotFoundError) as error:
            fault, status = str(error), 404 if isinstance(error, NotFoundError) else 400
    command = shlex.join(["pvr", "query", query.name, *(f"{name}={value}" for name, value in given.items())])
    shown = {"template": query, "typed": typed, "rows": rows, "fault": fault, "command": command}
    return html_response("template.html", status, settings=_settings(query, values), **shown)


def _settings(query: Template, values: Mapping[str, Any]) -> str:
    """Return the command that sets the parameters in Neo4j Browser. Cypher reads JSON's values as its own."""
    pairs = (f"`{name}`: {json.dumps(values[name], ensure_ascii=False)}" for name in query.parameters)
    return f":param {{{', '.join(pairs)}}}" if query.parameters else ""


def _link_for(query: Template, key: str, values: Mapping[str, Any]) -> Callable[[Row], str | None] | None:
    if key == "dataset":
        return lambda row: dataset_link(row[key])
    if key in ("element", "x", "y"):
        return lambda row: gene_link(row[key]) if isinstance(row[key], str) else None
    is_family = key == ("id" if query.name == "families" else "family") and query.name not in _OF_ANOTHERS_FAMILIES
    if is_family and (dataset := values.get("dataset")):
        return lambda row: family_link(dataset, row[key])
    return None

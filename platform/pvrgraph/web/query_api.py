"""`/api/query/TEMPLATE`: the rows of a template as JSON, or with the suffix .csv as CSV."""

from __future__ import annotations

import io
from urllib.parse import unquote

from starlette.requests import Request
from starlette.responses import Response

from ..core.row_text import write_csv, write_json
from ..store.api import Store
from ..store.query.templates import template
from .links import own_parameters
from .responses import attachment


def rows_response(request: Request, store: Store) -> Response:
    name = unquote(request.path_params["template"])
    query, parameters = template(name.removesuffix(".csv").removesuffix(".json")), own_parameters(request)
    rows, text = store.query(query.name, **parameters), io.StringIO()
    if not name.endswith(".csv"):
        write_json(rows, text)
        return Response(text.getvalue(), media_type="application/json")
    write_csv(list(query.columns), rows, text)
    file_name = "-".join(filter(None, [parameters.get("dataset"), query.name, parameters.get("family")]))
    return Response(text.getvalue(), media_type="text/csv", headers=attachment(f"{file_name}.csv"))

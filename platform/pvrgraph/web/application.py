"""The routes."""

from __future__ import annotations

from collections.abc import Callable

from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles
from starlette.types import ASGIApp

from ..core.errors import PvrError
from .faults import fault_response, refusal_response
from .guard import Guard
from .pages.compare_page import compare_page
from .pages.family_page import family_page
from .pages.gene_pages import gene_page, search_page
from .pages.run_page import run_page
from .pages.store_page import store_page
from .pages.template_pages import template_list_page, template_page
from .query_api import rows_response
from .store_reader import StoreReader
from .visit import Memo, Visit

# In the order in which they are tried. A dataset's name may hold slashes, escaped or not.
_PAGES: dict[str, Callable[[Visit], Response]] = {
    "/": store_page,
    "/datasets/{name:path}/families/{family}": family_page,
    "/datasets/{name:path}": run_page,
    "/search": search_page,
    "/gene": gene_page,
    "/compare": compare_page,
    "/queries": template_list_page,
    "/queries/{template}": template_page,
}


def create_app(reader: StoreReader, token: str, port: int) -> ASGIApp:
    memo = Memo()

    def endpoint(page: Callable[[Visit], Response]) -> Callable[[Request], Response]:
        return lambda request: reader.read(lambda store: Visit(request, store, memo).whole(page))

    routes = [
        *(Route(path, endpoint(page)) for path, page in _PAGES.items()),
        Route("/api/query/{template}", lambda request: reader.read(lambda store: rows_response(request, store))),
        Mount("/static", StaticFiles(packages=[("pvrgraph.web", "static")])),
    ]
    app = Starlette(routes=routes, exception_handlers=dict.fromkeys((PvrError, HTTPException, 500), fault_response))
    return Guard(app, token, port, refusal_response)

"""A page for each thing that can go wrong, which names the cause. Programs get the same as JSON."""

from __future__ import annotations

from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import JSONResponse, Response

from ..core.errors import LimitError, NotFoundError, PvrError, ServerError, StoreError
from ..store.driver_errors import QueryTimeError, UnreachableError
from .responses import html_response
from .visit import ChangingError

_KINDS: list[tuple[type[PvrError], int, str]] = [  # the first that fits counts
    (NotFoundError, 404, "Not found"),
    (QueryTimeError, 504, "The query took too long"),
    (ChangingError, 503, "The store is changing"),
    (UnreachableError, 503, "Neo4j cannot be reached"),
    (ServerError, 503, "Neo4j cannot be reached"),
    (StoreError, 502, "Neo4j could not answer"),
    (LimitError, 413, "Too big"),
    (PvrError, 400, "A parameter is wrong"),
]


def fault_response(request: Request, error: Exception) -> Response:
    if isinstance(error, PvrError):
        status, heading = next((status, heading) for kind, status, heading in _KINDS if isinstance(error, kind))
        return _response(request, status, heading, error.text.worded(lambda part: getattr(part, "cli", str(part))))
    if isinstance(error, HTTPException):
        cause = "There is no page at this address" if error.status_code == 404 else "This app only reads"
        return _response(request, error.status_code, error.detail.capitalize(), cause)
    cause = "This is a fault of pvrgraph. The terminal in which `pvr web` runs has the details"
    return _response(request, 500, "Something went wrong", cause)


def refusal_response(request: Request, status: int, cause: str) -> Response:
    """Return a page that needs no style sheet, since that would be refused too."""
    return _response(request, status, "No entry", cause, "refusal.html")


def _response(request: Request, status: int, heading: str, cause: str, file: str = "fault.html") -> Response:
    if request.scope["path"].startswith("/api/"):
        return JSONResponse({"error": cause}, status)
    sentence = cause[:1].upper() + cause[1:] + ("" if cause.endswith(".") else ".")
    return html_response(file, status, heading=heading, cause=sentence, is_passing=status >= 500)

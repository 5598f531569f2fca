"""The addresses of the pages. Any name survives the way into one and back."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any
from urllib.parse import quote, unquote, urlencode

from starlette.requests import Request

_STAND_IN = "_"  # in the path, for the names "." and "..", which a browser would resolve however they are escaped


def link(path: str, /, **parameters: Any) -> str:
    """Return `path` with the parameters that have a value."""
    given = {name: _text(value) for name, value in parameters.items() if value is not None and value != ""}
    return f"{path}?{urlencode(given, quote_via=quote)}" if given else path


def dataset_link(name: str, below: str = "", /, **parameters: Any) -> str:
    """Return the page of a dataset, or one `below` it.

    >>> dataset_link("set/a?b#1%", "/families/2", view="matrix"), dataset_link("..")
    ('/datasets/set%2Fa%3Fb%231%25/families/2?view=matrix', '/datasets/_?name=..')
    """
    if name in (".", ".."):
        return link(f"/datasets/{_STAND_IN}{below}", name=name, **parameters)
    return link(f"/datasets/{quote(name, safe='')}{below}", **parameters)


def family_link(dataset: str, family: int, /, **parameters: Any) -> str:
    return dataset_link(dataset, f"/families/{family}", **parameters)


def version_of(facts: Mapping[str, Any]) -> str:
    """Return what a link to a family carries, so that its page can tell if the dataset has been replaced since."""
    return facts["checksum"][:6]


def gene_link(name: str) -> str:
    return link("/gene", name=name)


def dataset_named_in(request: Request) -> str:
    name = unquote(request.path_params["name"])
    return request.query_params.get("name", name) if name == _STAND_IN else name


def own_parameters(request: Request) -> dict[str, str]:
    return {name: value for name, value in request.query_params.items() if name != "token"}


def changed_link(request: Request, changes: Mapping[str, Any]) -> str:
    """Return the address of this page with other parameters. None takes one away."""
    return link(request.scope["path"], **{**own_parameters(request), **changes})


def _text(value: Any) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)

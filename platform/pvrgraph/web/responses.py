"""What goes back to the browser: a page, or a file to save."""

from __future__ import annotations

import re
import shlex
from functools import cache
from typing import Any
from urllib.parse import quote

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup
from starlette.responses import HTMLResponse, Response

from .. import __version__
from ..core.maps.names import printable
from ..views.embedding import inline_svg
from ..views.figures.framing import Figure
from . import links
from .row_tables import shown_value


def html_response(file: str, /, status: int = 200, **values: Any) -> Response:
    """Fill a file of `html/`. All text is escaped, but for what `drawn` returns."""
    return HTMLResponse(_environment().get_template(file).render(values), status)


def drawn(figure: Figure) -> Markup:
    """Return a figure for a page. Its writer has escaped the text in it."""
    return Markup(inline_svg(figure))


def svg_response(figure: Figure) -> Response:
    return Response(inline_svg(figure), media_type="image/svg+xml", headers=attachment(f"{figure.title}.svg"))


def attachment(file_name: str) -> dict[str, str]:
    """Return the header that makes a browser save an answer.

    >>> attachment('run "é"/1: calls.svg')
    {'Content-Disposition': "attachment; filename*=UTF-8''run-%C3%A9-1-calls.svg"}
    """
    plain = re.sub(r"[^\w.]+", "-", file_name).lstrip(".-")[-120:]
    return {"Content-Disposition": f"attachment; filename*=UTF-8''{quote(plain)}"}


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("pvrgraph.web", "html"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.globals |= {"version": __version__, "links": links}
    environment.filters |= {"shown": shown_value, "code_spans": _code_spans, "argument": _argument}
    return environment


def _code_spans(text: str) -> Markup:
    """Set what stands between backticks as code."""
    pieces = text.split("`") if text.count("`") % 2 == 0 else [text]
    return Markup().join(Markup("<code>{}</code>").format(piece) if n % 2 else piece for n, piece in enumerate(pieces))


def _argument(name: str) -> str:
    """Return a name as it must be typed in a shell."""
    return ("-- " if name.startswith("-") else "") + shlex.quote(printable(name))

"""Builds SVG and HTML as element trees, so that users' text is escaped by construction."""

from __future__ import annotations

import base64
import hashlib
import json
from collections.abc import Iterable
from importlib.resources import files
from typing import Any
from xml.etree.ElementTree import Element, tostring


def tag(name: str, /, *content: str | Element | Iterable[Element], **attributes: object) -> Element:
    """Return an element. In an attribute's name `_` stands for `-`, and one at the end is dropped; None omits it.

    >>> tostring(tag("p", "1 < 2", tag("br"), "3", class_="sum"), "unicode")
    '<p class="sum">1 &lt; 2<br />3</p>'
    """
    given = {key.rstrip("_").replace("_", "-"): str(value) for key, value in attributes.items() if value is not None}
    element = Element(name, given)
    for item in content:
        if not isinstance(item, str):
            element.extend([item] if isinstance(item, Element) else list(item))
        elif len(element):
            element[-1].tail = (element[-1].tail or "") + item
        else:
            element.text = (element.text or "") + item
    return element


def html_page(title: str, kind: str, body: Iterable[Element], data: Any) -> str:
    """Return one self-contained page with the styles and the script of `static/KIND.*`, which reads `data`.

    Its policy lets a browser run that script alone, and fetch nothing.
    """
    script, styles = _static(f"{kind}.js"), _static("page.css") + _static(f"{kind}.css")
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = f"default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src 'sha256-{digest}'"
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", http_equiv="Content-Security-Policy", content=policy),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("title", title),
        tag("link", rel="icon", href="data:,"),
        tag("style", styles),
    )
    inert = json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")
    scripts = [tag("script", inert, type="application/json", id="data"), tag("script", script)]
    page = tag("html", head, tag("body", body, scripts), lang="en")
    return f"<!DOCTYPE html>\n{tostring(page, 'unicode', method='html')}\n"


def _static(name: str) -> str:
    return files(__package__).joinpath("static", name).read_text("utf-8")

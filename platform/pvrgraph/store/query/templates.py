"""The query templates in `cypher/queries`, with what their comment headers say. Needs no server."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from ...core.errors import NotFoundError, PvrError
from ...core.maps.names import text_of
from ..cypher_files import CYPHER

# These are all strings. All but the last say what the string names, so that an empty answer can be explained.
TEXT_TYPES = ("dataset", "collection", "element", "species", "clade", "string")
# Each other type, with what Python calls it and what a user does.
_JSON_TYPES: dict[str, tuple[tuple[type, ...], str]] = {
    "integer": ((int,), "a whole number"),
    "family": ((int,), "the id of a family, a whole number"),
    "float": ((int, float), "a number"),
    "boolean": ((bool,), "true or false"),
    "list": ((), "a JSON list"),
}
MAX_ROWS = 1_000_000_000  # stands for no limit; Neo4j refuses to sort with one past 2**31
_ROW_COUNTS = ("skip", "limit")
_PARAMETER = re.compile(r"(\w+) \(([\w|]+)(?: = (.+?))?\): (.+)")
_DETAIL = " (detail)"


class ParameterError(PvrError, ValueError):
    """A template was given a parameter it does not have, a value of the wrong type, or too little."""


@dataclass(frozen=True)
class Parameter:
    name: str
    type: str  # one of TEXT_TYPES, "integer", "family", "float", "boolean" or "list" (of strings, or of lists of them)
    required: bool
    default: Any
    description: str
    choices: tuple[str, ...] = ()  # the only values that a string may have, if there are such

    def convert(self, value: Any) -> Any:
        """Return `value` as Neo4j needs it. Text, as from a command line, is parsed where the type is not text."""
        if self.choices and stored_text(value) not in self.choices:
            raise ParameterError(f"{self.name} must be one of {', '.join(self.choices)}, not {value!r}")
        if self.type in TEXT_TYPES:
            return stored_text(value)
        given = value
        if isinstance(value, str):
            try:
                value = json.loads(value.lower() if self.type == "boolean" else value)
            except ValueError:
                value = None
        value = value.tolist() if hasattr(value, "tolist") else value
        if self.type == "list" and isinstance(value, list | tuple):
            return [
                list(map(stored_text, item)) if isinstance(item, list | tuple) else stored_text(item) for item in value
            ]
        types, expected = _JSON_TYPES[self.type]
        if type(value) not in types or not abs(value) < 2**63:
            raise ParameterError(f"{self.name} must be {expected}, not {given!r}")
        if self.name not in _ROW_COUNTS:
            return value
        if value < 0:
            raise ParameterError(f"{self.name} must be 0 or more, not {given!r}")
        return min(value, MAX_ROWS)


@dataclass(frozen=True)
class Template:
    name: str
    purpose: str  # its first line is a summary that stands alone
    parameters: dict[str, Parameter]
    columns: dict[str, str]
    example: str
    text: str  # the whole file, which runs as it is
    body: str  # the file without its header
    needs: tuple[str, ...] = ()  # "a or b" for one of two parameters; "a repair" or "gene trees" of its dataset
    details: frozenset[str] = frozenset()  # the columns that are for programs, which a table for people leaves out

    @property
    def summary(self) -> str:
        return self.purpose.split("\n")[0]

    @property
    def usage(self) -> str:
        return " ".join(f"{p.name}=" if p.required else f"[{p.name}=]" for p in self.parameters.values())

    def bind(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """Return a value for every parameter: the given one, converted, or the default."""
        unknown = [name for name in given if name not in self.parameters]
        missing = [p.name for p in self.parameters.values() if p.required and given.get(p.name) is None]
        choices = (need for need in self.needs if " or " in need)
        missing += [need for need in choices if all(given.get(name) is None for name in need.split(" or "))]
        if unknown or missing:
            fault = f"has no parameter {unknown[0]!r}" if unknown else f"needs {', '.join(missing)}"
            raise ParameterError(f"{self.name} {fault}. It takes: {self.usage or 'no parameters'}")
        return {
            name: parameter.default if given.get(name) is None else parameter.convert(given[name])
            for name, parameter in self.parameters.items()
        }


@cache
def template_names() -> tuple[str, ...]:
    return tuple(sorted(path.stem for path in (CYPHER / "queries").glob("*.cypher")))


def all_templates() -> list[Template]:
    return [template(name) for name in template_names()]


@cache
def template(name: str) -> Template:
    if name not in template_names():
        raise NotFoundError.among(f"there is no template {name!r}", name, template_names())
    return _parse(name, (CYPHER / "queries" / f"{name}.cypher").read_text(encoding="utf-8"))


def stored_text(value: Any) -> str:
    """Return the text of a name. Bytes of a command line that are not UTF-8 become a name that nothing has."""
    return text_of(value).encode(errors="replace").decode()


def _parse(name: str, text: str) -> Template:
    """A header is the purpose, then "Parameters:", "Needs:", "Columns:" and "Example:", with a line for each item.

    A parameter is `name (type = default): meaning`, where the type may be choices such as `a|b`. A column is
    `name: meaning`, or `name (detail): meaning`.
    """
    lines = text.splitlines()
    header_length = next(number for number, line in enumerate(lines) if not line.startswith("//"))
    sections: dict[str, list[str]] = {title: [] for title in ("", "Parameters:", "Needs:", "Columns:", "Example:")}
    items = sections[""]
    for line in (line[3:] for line in lines[:header_length]):
        if line.strip() in sections:
            items = sections[line.strip()]
        elif line.startswith("   ") and items:
            items[-1] += " " + line.strip()
        else:
            items.append(line.strip())
    parameters = {}
    for item in sections["Parameters:"]:
        match = _PARAMETER.fullmatch(item)
        if match is None:
            raise ValueError(f"{name}.cypher: {item!r} is not 'name (type = default): meaning'")
        key, kind, default, description = match.groups()
        kind, choices = ("string", tuple(kind.split("|"))) if "|" in kind else (kind, ())
        parameters[key] = Parameter(key, kind, default is None, json.loads(default or "null"), description, choices)
    headed = dict(item.split(": ", 1) for item in sections["Columns:"])
    columns = {key.removesuffix(_DETAIL): meaning for key, meaning in headed.items()}
    purpose, example = "\n".join(sections[""]), "\n".join(sections["Example:"])
    needs = tuple(sections["Needs:"])
    body = "\n".join(lines[header_length:])
    return Template(name, purpose, parameters, columns, example, text, body, needs, frozenset(columns) - set(headed))

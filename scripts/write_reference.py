"""Write `docs/reference/` from the code: `python scripts/write_reference.py`. A test fails while it is stale."""

import inspect
import json
import re
from collections.abc import Iterator
from dataclasses import fields, is_dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

import typer.main

import pvrgraph
from pvrgraph import examples, simulation
from pvrgraph.cli.main import app
from pvrgraph.store.query.templates import all_templates

FOLDER = Path(__file__).parent.parent / "docs" / "reference"
MARK = "<!-- scripts/write_reference.py writes this page from the code. -->"
READING = "Reading files"  # the help panel of the options that many commands share


def pages() -> dict[str, str]:
    blocks = {"commands.md": command_blocks(), "python.md": python_blocks(), "templates.md": template_blocks()}
    return {name: "\n\n".join([MARK, *filter(None, page)]) + "\n" for name, page in blocks.items()}


def commands() -> Iterator[tuple[str, Any]]:
    """Yield `pvr` and each command below it, with the words that run it."""
    waiting: list[tuple[str, Any]] = [("pvr", typer.main.get_command(app))]
    while waiting:
        words, command = waiting.pop()
        yield words, command
        below = sorted(getattr(command, "commands", {}).items(), reverse=True)
        waiting += [(f"{words} {name}", each) for name, each in below]


def public_names() -> dict[str, Any]:
    """Return every public function and class under the name by which a program reaches it."""
    names = {
        f"pvrgraph.{name}": getattr(pvrgraph, name) for name in sorted(vars(pvrgraph)["__all__"], key=str.casefold)
    }
    for module in (examples, simulation):
        own = (value for name, value in vars(module).items() if not name.startswith("_") and inspect.isfunction(value))
        names |= {f"{module.__name__}.{f.__name__}": f for f in own if f.__module__ == module.__name__}
    return names


def public_members(cls: type) -> dict[str, Any]:
    """Return the methods and properties that pvrgraph gives a class."""
    own = (base for base in reversed(cls.__mro__) if base.__module__.startswith("pvrgraph."))
    members = {name: member for base in own for name, member in vars(base).items() if not name.startswith("_")}
    return {name: getattr(member, "__func__", member) for name, member in members.items()}


def command_blocks() -> Iterator[str]:
    yield "# Commands"
    yield "`pvr COMMAND --help` prints the same. The exit status is 0 for done, 1 for failed and 2 for wrong usage."
    yield _table(["Command", "Does"], [[_link(words), _first_sentence(each.help)] for words, each in commands()][1:])
    shared: dict[str, Any] = {}
    for words, command in commands():
        arguments = [p for p in command.params if p.param_type_name == "argument"]
        reading = [p for p in command.params if getattr(p, "rich_help_panel", None) == READING]
        shared |= {p.name: p for p in reading}
        text, *shown = re.split(r"\n+Examples?:\s*", inspect.cleandoc(command.help or ""))
        usage = [_placeholder(p) if p.required else f"[{_placeholder(p)}]" for p in arguments]
        usage += ["COMMAND"] if getattr(command, "commands", None) else []
        yield from (f"## `{words}`", f"```text\n{' '.join([words, '[OPTIONS]', *usage])}\n```", _escaped(text))
        yield _parameter_table([p for p in command.params if p not in reading])
        if reading:
            flags = ", ".join(f"`{flag}`" for p in reading for flag in p.opts + p.secondary_opts)
            yield f"It also takes the [options for reading](#options-for-reading): {flags}."
        yield from ("Example:\n\n```text\n" + "\n".join(map(str.strip, each.splitlines())) + "\n```" for each in shown)
    yield from ("## Options for reading", _parameter_table(list(shared.values())))


def python_blocks() -> Iterator[str]:
    yield "# Python"
    yield "Every public function and class. `pvrgraph.__version__` is the release."
    names = public_names()
    yield _table(["Name", "Is"], [[_link(name), _first_sentence(value.__doc__)] for name, value in names.items()])
    for name, value in names.items():
        yield f"## `{name}`"
        yield from _class_blocks(value) if inspect.isclass(value) else _function_blocks(value)


def template_blocks() -> Iterator[str]:
    yield "# Templates"
    yield "[Queries](../queries.md) says how to run them."
    yield _table(["Template", "Gives"], [[_link(t.name), _first_sentence(t.purpose)] for t in all_templates()])
    for template in all_templates():
        rows = []
        for p in template.parameters.values():
            shown = "" if p.required else ", optional" if p.default is None else f", default `{json.dumps(p.default)}`"
            rows.append(["parameter", f"`{p.name}`", f"{p.description} ({p.type}{shown})"])
        rows += [["column", f"`{name}`", meaning] for name, meaning in template.columns.items()]
        yield from (f"## `{template.name}`", template.purpose, _table(["", "Name", "Meaning"], rows))
        yield f"Example: `{template.example}`"


def _class_blocks(cls: type) -> Iterator[str]:
    if issubclass(cls, BaseException):
        yield f"A kind of {' and of '.join(f'`{base.__name__}`' for base in cls.__bases__)}."
    yield _docstring(cls)
    members = public_members(cls)
    values = {f.name: f"`{f.type}`" for f in fields(cls) if not f.name.startswith("_")} if is_dataclass(cls) else {}
    values |= dict.fromkeys(getattr(cls, "_fields", ()), "")
    values |= {name: _one_line(m.__doc__) for name, m in members.items() if isinstance(m, property | cached_property)}
    yield _table(["Attribute", "Is"], [[f"`{name}`", meaning] for name, meaning in values.items()])
    for name, member in members.items():
        if inspect.isfunction(member):
            yield from (f"### `{cls.__name__}.{name}`", *_function_blocks(member))


def _function_blocks(function: Any) -> Iterator[str]:
    signature = inspect.signature(function)
    own = [p for p in signature.parameters.values() if p.name not in ("self", "cls")]
    parameters = [p.replace(annotation=_Plain.of(p.annotation), default=_Plain.named(p.default)) for p in own]
    shown = signature.replace(parameters=parameters, return_annotation=_Plain.of(signature.return_annotation))
    yield from (f"```python\n{function.__name__}{shown}\n```", _docstring(function))


class _Plain(str):
    """Text that a signature shows without quotes."""

    __repr__ = str.__str__

    @classmethod
    def of(cls, annotation: Any) -> Any:
        return cls(annotation) if isinstance(annotation, str) else annotation

    @classmethod
    def named(cls, default: Any) -> Any:
        return cls(default.__name__) if inspect.isfunction(default) else default


def _docstring(value: Any) -> str:
    paragraphs = (inspect.getdoc(value) or "").split("\n\n")
    return "\n\n".join(f"```python\n{text}\n```" if text.startswith(">>>") else text for text in paragraphs)


def _parameter_table(parameters: list[Any]) -> str:
    rows = []
    for p in parameters:
        is_option = p.param_type_name == "option"
        words = [", ".join(p.opts + p.secondary_opts)] if is_option else []
        words += [] if is_option and p.is_flag else [_placeholder(p)]
        default = p.show_default if isinstance(p.show_default, str) else p.default
        shown = "" if default is None or default is False or default in ("", (), []) else f" Default: `{default}`."
        rows.append([f"`{' '.join(words)}`", _escaped(_one_line(p.help)) + shown])
    return _table(["Argument", "Meaning"], rows)


def _placeholder(p: Any) -> str:
    kind = getattr(getattr(p, "type_descriptor", None), "annotation", None)  # older Typers have `type` in its place
    choices = get_args(kind) if get_origin(kind) is Literal else getattr(getattr(p, "type", None), "choices", ())
    return ("|".join(choices) or p.metavar or p.name.upper()).strip("[]")


def _table(header: list[str], rows: list[list[str]]) -> str:
    lines = [header, ["---"] * len(header), *([cell.replace("|", "\\|") for cell in row] for row in rows)]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines) if rows else ""


def _link(heading: str) -> str:
    return f"[`{heading}`](#{heading.lower().replace('.', '').replace(' ', '-')})"


def _first_sentence(text: str | None) -> str:
    return re.split(r"(?<=\.) (?=[A-Z`])", _one_line((text or "").split("\n\n")[0]))[0]


def _one_line(text: str | None) -> str:
    return " ".join((text or "").split("\n\n")[0].split())


def _escaped(text: str) -> str:
    """Keep the plain text of a help page from being taken for Markdown."""
    return re.sub(r"([*<])", r"\\\1", text)


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    for file_name, page in pages().items():
        (FOLDER / file_name).write_text(page, encoding="utf-8")

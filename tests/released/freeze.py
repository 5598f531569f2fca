"""Record what later releases must keep: `python -m tests.released.freeze`.

It adds today's public names to `surface.txt`, and writes a store and a backup in today's formats unless there are
files for those formats already. Nothing that is recorded is ever taken out or written again.
"""

import inspect
import json
import tempfile
from dataclasses import fields
from pathlib import Path

import networkx as nx
import typer.main

import pvrgraph
from pvrgraph import examples
from pvrgraph.cli.main import app
from pvrgraph.examples import five_point_map, four_point_map
from pvrgraph.formats.read_options import ReadOptions
from pvrgraph.formats.registry import FORMATS
from pvrgraph.store import schema
from pvrgraph.store.admin import backup_file
from pvrgraph.store.query.templates import all_templates
from tests.released.sample_run import store_the_run
from tests.server_fixtures import throwaway_server

HERE = Path(__file__).parent
SURFACE = HERE / "surface.txt"
EXAMPLES = ("four_point_map", "five_point_map", "named_examples", "atlas")


def samples():
    """Return the maps of the recorded stores and backups by name, each with the options it was stored with."""
    path = pvrgraph.SymmetricMap.from_networkx(nx.path_graph("abcdef"))
    maps = [
        (five_point_map().replace(species={"a": "Mus musculus", "b": "Émeu"}), {}),
        (four_point_map().replace(name="set/over-budget", collection="set"), {"max_width": 3, "max_pairs": 1}),
        (path.replace(name="set/compact", collection="set"), {"compact": True}),
        (pvrgraph.SymmetricMap.from_pairs([], elements=["alone"], name="one"), {}),
    ]
    return {m.name: (m, options) for m, options in maps}


def surface():
    """Return one line for each public name, argument, command, option, format, template parameter and column."""
    lines = {f"python {line}" for name in pvrgraph.__all__ for line in _python(name, getattr(pvrgraph, name))}
    lines |= {f"python {line}" for name in EXAMPLES for line in _python(f"examples.{name}", getattr(examples, name))}
    lines |= {f"python read_maps option {option.name}" for option in fields(ReadOptions)}
    lines |= {
        f"format {name}" for known in FORMATS for name in f"{known.name} {known.aliases} {known.suffixes}".split()
    }
    lines |= set(_commands("pvr", typer.main.get_command(app)))
    for template in all_templates():
        lines |= {f"template {template.name} column {name}" for name in template.columns}
        for p in template.parameters.values():
            lines.add(f"template {template.name} parameter {p.name} {p.type}{'' if p.required else ' optional'}")
    return lines


def _python(name, value):
    yield name
    if inspect.isfunction(value) or inspect.ismethod(value):
        for place, p in enumerate(p for p in inspect.signature(value).parameters.values() if p.name != "self"):
            keyword = p.kind in (p.KEYWORD_ONLY, p.VAR_KEYWORD)
            yield f"{name}({'' if keyword else f'{place}: '}{p.name}{'' if p.default is p.empty else '='})"
    elif inspect.isclass(value) and not issubclass(value, BaseException):
        for member in {*dir(value), *getattr(value, "__dataclass_fields__", ())}:
            if not member.startswith("_"):
                yield from _python(f"{name}.{member}", getattr(value, member, None))


def _commands(words, command):
    yield words
    arguments = [p for p in command.params if p.param_type_name == "argument"]
    yield from (f"{words} argument {place}" for place in range(len(arguments)))
    yield from (f"{words} {flag}" for p in command.params if p not in arguments for flag in p.opts + p.secondary_opts)
    for name, below in getattr(command, "commands", {}).items():
        yield from _commands(f"{words} {name}", below)


def _dump(store):
    """Return every node and relationship as a line of JSON. Only `created` is not a JSON value."""
    nodes = store.cypher(
        "MATCH (n) RETURN elementId(n) AS key, labels(n) AS labels, n {.*, created: toString(n.created)} AS properties"
    )
    number = {node.pop("key"): place for place, node in enumerate(nodes)}
    links = store.cypher(
        "MATCH (a)-[r]->(b) RETURN elementId(a) AS tail, type(r) AS type, elementId(b) AS head, r {.*} AS properties"
    )
    links = [link | {"tail": number[link["tail"]], "head": number[link["head"]]} for link in links]
    return "".join(json.dumps(row, sort_keys=True) + "\n" for row in nodes + links)


def main():
    recorded = set(SURFACE.read_text().splitlines()) if SURFACE.exists() else set()
    SURFACE.write_text("".join(f"{line}\n" for line in sorted(recorded | surface())))
    dump, backup = HERE / f"store-{schema.FORMAT}.jsonl", HERE / f"backup-{backup_file.FORMAT}.pvrbackup"
    if dump.exists() and backup.exists():
        return
    with tempfile.TemporaryDirectory() as home, throwaway_server(home) as server:
        running = server.start()
        with pvrgraph.connect(running.uri, running.username, running.password, running.database) as store:
            for m, options in samples().values():
                store.put(m, **options)
            store_the_run(store)
            if not dump.exists():
                dump.write_text(_dump(store))
            if not backup.exists():
                store.backup(backup)


if __name__ == "__main__":
    main()

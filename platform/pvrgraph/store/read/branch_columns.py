"""Read a big dataset as columns, with one record for each child of its root. For a run, that is family by family.

A record for each vertex would take several times as long, and far more memory. What only `verify` needs is not kept
at all, but summed into a digest for each kind of node and relationship.
"""

from __future__ import annotations

from array import array
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from itertools import chain, compress
from typing import Any

import numpy as np

from ..connection import Row, Transaction
from ..contents.graph_columns import NODES, RELATIONSHIPS
from ..tasks import Advance
from .tree_blocks import Outline, ScoreColumns, blocks_of_tree

# What holds the map.
_NEEDED = {
    "Element": ("number", "name", "species"),
    "Complete": ("number", "label"),
    "Prime": ("number", "default_label", "replacement"),
}
_SCORES = ("scores", "score_offsets")
_LISTS = (*_SCORES, "witness")
_LINK = ("type", "tail", "head", "label")
_COUNT = "MATCH (v:Vertex {dataset_id: $id}) USING INDEX SEEK v:Vertex(dataset_id) RETURN count(v)"


def digest_of(columns: Mapping[str, Sequence[Any]]) -> int:
    """Return a hash of the rows of a table, which adds up over its parts. It holds within one process only."""
    cells = ([cell and tuple(cell) for cell in column] if key in _LISTS else column for key, column in columns.items())
    return sum(map(hash, zip(*cells, strict=True)))


@cache
def _statement(whole: bool, scores: bool) -> str:
    keys = {kind: keys for kind, (_, keys) in NODES.items()} if whole else dict(_NEEDED)
    if scores and not whole:
        keys["Element"] += _SCORES
    kinds = (f"[v IN vertices WHERE v:{NODES[kind][0]} AND v.dataset_id = $id] AS {kind}" for kind in keys)
    tables = (f"{kind}: {{{', '.join(f'{key}: [v IN {kind} | v.{key}]' for key in keys[kind])}}}" for kind in keys)
    types = "|".join(RELATIONSHIPS) if whole else "CHILD|QUOTIENT"
    return f"""
        MATCH (:PvrDataset {{id: $id}})-[:ROOT]->(root:Complete)
        CALL (root) {{
          RETURN [root] AS vertices
          UNION ALL
          MATCH (root)-[:CHILD]->(top)
          CALL (top) {{
            MATCH (top)-[:{"CHILD|ARC" if whole else "CHILD"}*0..]->(v) WITH DISTINCT v RETURN collect(v) AS vertices
          }}
          RETURN vertices
        }}
        CALL (vertices) {{
          UNWIND vertices AS v
          WITH v, v.number AS tail
          MATCH (v)-[r:{types}]->(w)
          RETURN [collect(type(r)), collect(tail), collect(w.number), collect(coalesce(r.label, 0))] AS links
        }}
        WITH links, {f"reduce(n = 0, v IN vertices | n + COUNT {{ (v)<-[:{types}]-() }})" if whole else 0} AS incoming,
             {", ".join(kinds)}
        RETURN {{{", ".join(tables)}}} AS tables, links, incoming
        """


class Branches:
    """The columns that hold the map of one dataset, and with `whole` the digests of all its vertices."""

    def __init__(self, dataset: Row, whole: bool, scores: bool) -> None:
        self._id, self._whole, self._has_scores = dataset["id"], whole, scores and "scores_checksum" in dataset
        self._codes = {dataset["default_label"]: 0}
        self._numbers: dict[str, array[int]] = defaultdict(lambda: array("i"))
        self._scores, self._names, self._species = array("d"), list[str](), list[str | None]()
        self._known_species: dict[str | None, str | None] = {}
        self.digests, self.counts = Counter[str](), Counter[str]()

    def read(self, tx: Transaction, advance: Advance) -> bool:
        """Return whether the dataset can be read so: its root is complete, and it has nothing odd or compact."""
        try:
            for tables, links, incoming in tx.run(_statement(self._whole, self._has_scores), id=self._id):
                if set(tables["Prime"]["replacement"]) - {"half-grid"}:
                    return False
                self._add_vertices(tables)
                self._add_links(dict(zip(_LINK, links, strict=True)))
                self.counts["incoming"] += incoming
                advance(len(tables["Element"]["number"]))
        except (LookupError, TypeError, ValueError, OverflowError):
            return False
        if self._whole:
            self.counts["vertices"] = tx.run(_COUNT, id=self._id).value()[0]
        return bool(self._names)

    def outline(self) -> Outline:
        column = defaultdict(lambda: np.empty(0, np.int32), {k: np.asarray(v) for k, v in self._numbers.items()})
        size = sum(len(column[kind]) for kind in _NEEDED)
        is_leaf, code = np.zeros(size, bool), np.full(size, -1)
        is_leaf[column["Element"]], code[column["Complete"]] = True, column["Complete label"]
        defaults = dict(zip(column["Prime"].tolist(), column["Prime label"].tolist(), strict=True))
        quotients = column["QUOTIENT tail"], column["QUOTIENT head"], column["QUOTIENT label"]
        blocks = blocks_of_tree(column["CHILD tail"], column["CHILD head"], is_leaf, code, quotients, defaults)
        order = np.argsort(column["Element"])
        names, species = ([values[place] for place in order.tolist()] for values in (self._names, self._species))
        outline = Outline(names, species, list(self._codes), blocks)
        if self._has_scores:
            outline.scores = ScoreColumns(column["counts"], column["offsets"], np.asarray(self._scores)).taken(order)
        return outline

    def _add_vertices(self, tables: dict[str, dict[str, list[Any]]]) -> None:
        for kind, table in tables.items():
            if kind in _NEEDED:
                self._numbers[kind].extend(table["number"])
            if self._whole:
                self.digests[kind] += digest_of({key: table[key] for key in NODES[kind][1]})
                self.counts[kind] += len(table["number"])
        self._numbers["Complete label"].extend(self._codes_of(tables["Complete"]["label"]))
        self._numbers["Prime label"].extend(self._codes_of(tables["Prime"]["default_label"]))
        elements = tables["Element"]
        self._names += elements["name"]
        self._species += map(self._known_species.setdefault, elements["species"], elements["species"])
        if self._has_scores:
            scores, offsets = ([cell or () for cell in elements[key]] for key in _SCORES)
            self._numbers["counts"].extend(map(len, scores))
            self._numbers["offsets"].fromlist(list(chain.from_iterable(offsets)))
            self._scores.fromlist(list(chain.from_iterable(scores)))

    def _add_links(self, links: dict[str, list[Any]]) -> None:
        types = links.pop("type")
        if set(map(len, links.values())) != {len(types)}:
            raise ValueError("a vertex has no number")
        for kind in set(types):
            chosen = list(map(kind.__eq__, types))
            table = {key: list(compress(links[key], chosen)) for key in ("tail", "head", *RELATIONSHIPS[kind])}
            if self._whole:
                self.digests[kind] += digest_of(table)
                self.counts[kind] += len(table["tail"])
            if kind in ("CHILD", "QUOTIENT"):
                for key, values in table.items():
                    self._numbers[f"{kind} {key}"].fromlist(self._codes_of(values) if key == "label" else values)

    def _codes_of(self, labels: Iterable[str]) -> list[int]:
        codes = self._codes
        return [codes[label] if label in codes else codes.setdefault(label + "", len(codes)) for label in labels]

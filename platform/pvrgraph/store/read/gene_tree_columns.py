"""Read the gene trees of a dataset as columns, with one record for each tree, damage included."""

from __future__ import annotations

from collections.abc import Mapping

from ..connection import Row, Transaction
from ..contents.annexes import RECONCILIATION
from ..contents.packed_columns import GrowingTable
from ..stages import owned_by_id
from ..tasks import Advance


def _columns(kind: str, nodes: str) -> str:
    """A parent is -1 where a node has several, a foreign one or, unless it is a clade, none. A tree has no number."""
    numbers = (
        f"[v IN {nodes} | [(v)<-[:SUBCLADE|LEADS_TO]-(w) | "
        "CASE WHEN w.reconciliation_id = $id AND coalesce(w.family = v.family, true) THEN w.number ELSE -1 END]]"
    )
    orphan = "null" if kind == "Clade" else -1
    parents = f"[above IN {numbers} | CASE size(above) WHEN 1 THEN above[0] WHEN 0 THEN {orphan} ELSE -1 END]"
    columns = (f"{key}: {parents if key == 'parent' else f'[v IN {nodes} | v.{key}]'}" for key in _KEYS[kind])
    return f"{kind}: {{{', '.join(columns)}}}"


_KEYS = RECONCILIATION.tables
_CLADES = f"""
CALL () {{ WITH $id AS id {owned_by_id("PvrEvent")} RETURN count(v) AS events }}
CALL () {{ WITH $id AS id {owned_by_id("PvrClade")} RETURN collect(v) AS clades }}
RETURN {{{_columns("Clade", "clades")}}} AS tables, events
"""
_TREES = f"""
WITH $id AS id {owned_by_id("PvrGeneTree")}
WITH v AS tree
CALL (tree) {{
  MATCH (tree)-[:LEADS_TO*]->(v) WITH DISTINCT v
  WHERE v:PvrEvent AND v.reconciliation_id = $id
  RETURN collect(v) AS events
}}
CALL (tree, events) {{
  UNWIND events + tree AS v
  MATCH (v)-[:LEADS_TO]->(w) WHERE NOT w:PvrEvent
  RETURN collect([CASE WHEN w.dataset_id = $dataset_id THEN w.name END, v.number, v.family]) AS genes
}}
RETURN {{{_columns("GeneTree", "[tree]")}, {_columns("Event", "events")},
         Gene: {{name: [g IN genes | g[0]], parent: [g IN genes | g[1]], family: [g IN genes | g[2]]}}}} AS tables
"""


def read_gene_trees(tx: Transaction, dataset: Row, tables: Mapping[str, GrowingTable], advance: Advance) -> int:
    """Add the rows of a reconciled dataset to `tables`, and return how many of its events no tree leads to."""
    ids = {"id": dataset["reconciliation_id"], "dataset_id": dataset.get("id")}
    clades, events = tx.run(_CLADES, ids).single(strict=True)
    tables["Clade"].add(clades["Clade"])
    for (tree,) in tx.run(_TREES, ids):
        for kind, columns in tree.items():
            tables[kind].add(columns)
        advance(1)
    return int(events) - tables["Event"].row_count

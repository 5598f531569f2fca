"""One family of a stored dataset, rebuilt from its own nodes alone."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ...core.checks import require_whole
from ...core.maps.symmetric_map import SymmetricMap
from ...core.median.explicit import ExplicitReplacement
from ..connection import Row
from ..contents.graph_columns import NODES
from .fetching import Stored, add_vertex
from .rebuilding import DamagedError, Rebuilder

if TYPE_CHECKING:
    from ...core.median.pvr_graph import PvrGraph

__all__ = ["StoredFamily"]


@dataclass(frozen=True, eq=False, repr=False)
class StoredFamily:
    """One family of a dataset, as `Store.family` returns it.

    Its own tree and graph are those of the dataset below the family's module. Add `first` to a position in them, and
    `depth` to a depth, to get those of the dataset; `number_of` does the same for a vertex.

    >>> import pvrgraph
    >>> calls = [(*pair, "ortholog") for pair in ("ab", "xy", "yz")]
    >>> with pvrgraph.connect() as store:
    ...     _ = store.put(pvrgraph.SymmetricMap.from_pairs(calls, default="non-ortholog", name="run"))
    ...     family = store.family("run", "z")
    >>> family.id, family.elements, family.first
    (1, ('x', 'y', 'z'), 2)
    """

    id: int
    map: SymmetricMap  # with its species, scores and uncompared species
    witness: tuple[str, ...] | None  # None unless it is a conflict
    first: int
    depth: int
    dataset: Mapping[str, Any]  # as `Store.describe` gives it
    run_species: tuple[str, ...]  # of the whole dataset, sorted
    _numbers: tuple[int, int | None]  # in the dataset: of its module, and of the first vertex that its primes add
    _compact_graphs: Mapping[int, ExplicitReplacement]

    @property
    def elements(self) -> tuple[Any, ...]:
        """The genes, sorted."""
        return self.map.elements

    @property
    def is_conflict(self) -> bool:
        """Whether no labelling of its uncompared pairs makes it tree-like."""
        return self.witness is not None

    @cached_property
    def graph(self) -> PvrGraph:
        """Its pvr graph, with the compact graphs that are stored. `graph.tree` is its MDT."""
        return graph_as_stored(self.map, self._compact_graphs)

    def number_of(self, vertex: int) -> int:
        """Return the number that a vertex of `graph` has in the dataset.

        >>> import pvrgraph
        >>> calls = [(*pair, "ortholog") for pair in ("ab", "xy")]
        >>> with pvrgraph.connect() as store:
        ...     _ = store.put(pvrgraph.SymmetricMap.from_pairs(calls, default="non-ortholog", name="run"))
        ...     family = store.family("run", "y")
        ...     family.number_of(family.graph.leaf("y")) == store.graph("run").leaf("y")
        True
        """
        added = require_whole(vertex, "vertex", 0, self.graph.vertex_count - 1) - len(self.graph.tree.parent)
        module, grid = self._numbers
        return module + int(vertex) if added < 0 or grid is None else grid + added

    def __len__(self) -> int:
        return len(self.map)

    def __repr__(self) -> str:
        conflict = ", conflict" if self.is_conflict else ""
        return f"<StoredFamily {self.id} of {self.dataset['name']!r}: {len(self):,} elements{conflict}>"


def graph_as_stored(m: SymmetricMap, compact_graphs: Mapping[int, ExplicitReplacement]) -> PvrGraph:
    from ...core.mdt.decomposition import decompose
    from ...core.median.pvr_graph import PvrGraph
    from ...core.median.replacement import HalfGrid

    return PvrGraph(decompose(m), lambda prime: compact_graphs.get(prime.vertex) or HalfGrid(prime.quotient))


def family_of_rows(rows: list[Row]) -> StoredFamily:
    """Make sense of what the template `family_nodes` answers."""
    dataset, family = (next(row["properties"] for row in rows if row["kind"] == kind) for kind in ("Dataset", "Family"))
    run_species, stored = tuple(dataset.pop("species")), Stored(dataset)
    try:
        _add_nodes(stored, rows, family["number"])
        rebuilder = Rebuilder(stored)
        m = rebuilder.from_tree().to_map(dataset).replace(name=f"{dataset['name']}/{family['id']}")
        depth = min(vertex["depth"] for kind, vertex in stored.vertices if kind != "Grid")
        if len(m) != family["size"]:
            raise ValueError("elements are missing")
    except (LookupError, TypeError, ValueError) as error:
        raise DamagedError(dataset["name"], f"its family {family['id']} cannot be read") from error
    witness = tuple(family["witness"]) if "witness" in family else None
    numbers, graphs = (family["number"], family.get("grid_number")), rebuilder.compact_graphs()
    return StoredFamily(family["id"], m, witness, family["first"], depth, dataset, run_species, numbers, graphs)


def _add_nodes(stored: Stored, rows: Iterable[Row], root: int) -> None:
    """Number the vertices from the family's root, as if it were a dataset."""
    for row in rows:
        if row["kind"] in NODES:
            children, arcs = ([number - root for number in row[key]] for key in ("children", "arcs"))
            quotient = [(number - root, label) for number, label in row["quotient"]]
            vertex = row["properties"] | {"number": row["properties"]["number"] - root}
            add_vertex(stored, row["kind"], vertex, [children, arcs, [], quotient])
        elif row["kind"] == "Species":
            stored.others["Species"].append(row["properties"])

"""Whatever is passed to a public function, it works or raises a `PvrError`."""

import inspect
import io
from collections.abc import Iterator
from dataclasses import fields
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd

import pvrgraph
from pvrgraph import SymmetricMap, examples
from pvrgraph.formats.read_options import ReadOptions
from pvrgraph.simulation import write_run

M = examples.five_point_map()
PATH = nx.path_graph("abcd")
MISTAKES = [
    *(None, 5, -1, 1.5, True, "", "nonsense", b"a", float("nan"), pd.NA, object(), len, SymmetricMap),
    *([], [None], [["a"]], [1, 2], ("a", "b"), {}, {"a": 1}, {"a"}, np.arange(3), np.eye(2), np.array(1)),
    *(pd.DataFrame({"a": [1, 2]}), pd.Series([1, 2]), io.StringIO("a,b"), PATH, nx.Graph(), M),
]


def calls():
    """Return each public function with good values for all its arguments."""
    tree, graph, found = pvrgraph.decompose(M), pvrgraph.pvr_graph(M), pvrgraph.families(M)
    cograph = SymmetricMap.from_networkx(nx.path_graph("abc"))
    genes = M.replace(species=dict.fromkeys("ab", "cat") | dict.fromkeys("cde", "dog"))
    of_one_map = "decompose families find_witness hypercube is_symbolic_ultrametric maximal_strong_partition"
    changes = "name collection source notes species uncompared scores origin default element_table label_table codes"
    return [
        *((getattr(pvrgraph, name), {"m": M}) for name in of_one_map.split()),
        *((f, {"m": M, "elements": "ce"}) for f in (pvrgraph.is_module, pvrgraph.is_strong_module)),
        *((f, {"graph": graph}) for f in (pvrgraph.explained_map, pvrgraph.is_median_graph)),
        *((f, {"graph": graph, "m": M}) for f in (pvrgraph.explains, pvrgraph.least_resolved)),
        *((f, {"x": "a"}) for f in (M.index, tree.leaf, tree.root_path, tree.smallest_module, graph.leaf)),
        *((f, {"x": "a", "y": "b"}) for f in (M.label, M.score, M.pair_indices, graph.median, graph.median_paths)),
        *((genes.replace, {name: getattr(genes, name)}) for name in changes.split()),
        (SymmetricMap.from_pairs, {"pairs": [("a", "b", 1)], "default": 0, "elements": "abc", "name": "m"}),
        (SymmetricMap.from_matrix, {"array": np.eye(2), "elements": "ab", "name": "m"}),
        (SymmetricMap.from_networkx, {"graph": PATH, "label": None, "name": "m"}),
        (M.pairs, {"skip": "red"}),
        (M.restrict, {"elements": "ab"}),
        (M.take, {"indices": [0, 1]}),
        (M.code_of, {"label": "red"}),
        (genes.is_uncompared, {"u": [0], "v": [1]}),
        (tree.children_of, {"vertex": 0}),
        (tree.root.child_holding, {"position": 0}),
        (found.holding, {"x": "a"}),
        (found.numbered, {"id": 1}),
        (graph.vertex, {"number": 0}),
        (graph.patch, {"prime": 0}),
        (graph.median_label, {"x": "a", "y": "b"}),
        (graph.median_labels, {"xs": "ab", "ys": "cd"}),
        (graph.root_path, {"x": "a", "through": 0}),
        (pvrgraph.pvr_graph, {"m": M, "compact": False, "replace": None, "effort": 1, "seed": 0}),
        (pvrgraph.half_grid, {"m": M, "order": "edcba"}),
        (pvrgraph.quotient_map, {"m": M, "partition": ["a", "b", "cde"]}),
        (pvrgraph.discriminating_tree, {"m": cograph}),
        (pvrgraph.map_of_tree, {"tree": pvrgraph.discriminating_tree(cograph)}),
        (pvrgraph.minimal_explanation, {"m": cograph, "by": "edges", "max_steps": 1000}),
        (pvrgraph.is_least_resolved, {"graph": graph, "m": M}),
        (pvrgraph.find_offending_triple, {"graph": PATH}),
        (pvrgraph.interval, {"graph": PATH, "x": "a", "y": "c"}),
        (pvrgraph.median, {"graph": PATH, "x": "a", "y": "b", "z": "c"}),
    ]


def escapes(function, good):
    """Put each mistake in the place of each argument, and return what is raised that is no `PvrError`."""

    def call(**changes):
        result = function(**good | changes)
        result = list(result) if isinstance(result, Iterator) else result
        if isinstance(result, SymmetricMap):  # a mistake that is let in must not break what follows
            repr(pvrgraph.families(result)), list(result.pairs()), result.restrict(result.elements)

    call()
    found = []
    for name in good:
        for mistake in MISTAKES:
            try:
                call(**{name: mistake})
            except pvrgraph.PvrError:
                pass
            except Exception as error:
                found.append(f"{function.__qualname__}({name}={mistake!r:.30}): {error!r:.100}")
    return found


def test_what_reads_writes_draws_and_repairs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run = write_run("run.proteinortho-graph", families=3, species=3)
    genes, newick = pvrgraph.read_map(run.path), run.species_tree.read_text()
    Path("pairs.csv").write_text("x,y,label\na,b,1\nb,c,2\na,c,3\n")
    options = {option.name: option.default for option in fields(ReadOptions)}
    h, picture = pvrgraph.reconcile(genes, newick), pvrgraph.draw(M)
    functions = [
        (pvrgraph.read_map, {"path": "pairs.csv", **options}),
        (pvrgraph.read_maps, {"paths": "pairs.csv", "on_error": None}),
        (pvrgraph.read_species_tree, with_defaults(pvrgraph.read_species_tree, newick, genes)),
        (pvrgraph.export, with_defaults(pvrgraph.export, M, "out.csv")),
        (pvrgraph.to_subgraph, with_defaults(pvrgraph.to_subgraph, M)),
        (pvrgraph.draw, with_defaults(pvrgraph.draw, pvrgraph.SymmetricMap.from_networkx(PATH))),
        (pvrgraph.repair, with_defaults(pvrgraph.repair, genes)),
        (pvrgraph.reconcile, with_defaults(pvrgraph.reconcile, genes, newick)),
        (h.hogs, with_defaults(h.hogs, "sim_A")),
        (picture.render, {"format": "svg"}),
        (picture.save, {"path": "out.svg"}),
        (write_run, with_defaults(write_run, "other.txt") | {"families": 2}),
    ]
    assert [line for function, good in functions for line in escapes(function, good)] == []


def with_defaults(function, *arguments):
    bound = inspect.signature(function).bind(*arguments)
    bound.apply_defaults()
    return bound.arguments


def test_what_computes():
    assert [line for function, good in calls() for line in escapes(function, good)] == []

"""`repair`: the nearest tree-like map, with a proof of how near."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from .core.checks import described, require_number, require_whole
from .core.errors import MapError
from .core.mdt.families import families
from .core.mdt.map_arguments import AnyMap, map_of
from .core.messages import Message, Option
from .formats.species.tree_reading import AnySpeciesTree, Outgroup, SpeciesNames, read_species_tree
from .repairs.prices import MAX_COST, MAX_EFFORT, MIN_COST, Prices
from .repairs.result import Repair, RepairSettings

__all__ = ["repair"]

_MAX_JOBS = 4_096
_NO_DEFAULT = Message("The map has no default label, so ", Option("add_cost"), " does not apply: every change costs 1.")
_FROM_TREES = Message(
    "These calls come from gene trees, which saw the sequences. A repair with the species tree sees only the calls, "
    "and can make them worse. Leave out ",
    Option("species_tree"),
    " to change only the families that are conflicts.",
)


def repair(
    m: AnyMap,
    species_tree: AnySpeciesTree | None = None,
    add_cost: float | None = None,
    event_cost: float = 1,
    effort: float = 1,
    seed: int = 0,
    *,
    outgroup: Outgroup = None,
    species_names: SpeciesNames = None,
    jobs: int | None = None,
    executor: Any = None,
    progress: Callable[[int, int], object] | None = None,
) -> Repair:
    """Return the cheapest changes of labels that were found to make `m` tree-like, and a bound on the optimum.

    Taking a pair off the default label costs `add_cost`, which is 0.5 for a map with species and else 1. Any other
    change costs 1. Genes of one species never become orthologs, and uncompared pairs are filled at no cost.

    With a `species_tree`, as Newick text or a path, each duplication and loss in a family's gene tree adds
    `event_cost`, and the result does not contradict that tree. `outgroup` and `species_names` are as for `reconcile`.

    `effort` multiplies the steps spent on the pieces that are too large to solve exactly. The same map, settings and
    `seed` give the same repair, on any number of `jobs` and on any `executor`, which is a Dask client or a
    `concurrent.futures.Executor`. `progress` is called with the number of pieces that are done, and of all.

    >>> from pvrgraph import SymmetricMap
    >>> calls = [(*pair, "ortholog") for pair in ("ab", "bc", "cd")]
    >>> r = repair(SymmetricMap.from_pairs(calls, default="non-ortholog"), add_cost=2)
    >>> r.cost, r.lower_bound, [(edit.new, edit.certain) for edit in r.edits]
    (1.0, 1.0, [('non-ortholog', False)])
    """
    from .repairs.accounts import repair_of
    from .repairs.fewest_edits import fewest_edits
    from .repairs.workers import Workers

    check_settings(add_cost, event_cost, effort, seed)
    _check_workers(jobs, progress)
    source, workers = map_of(m), Workers(jobs and int(jobs), executor, progress)
    notes: list[str] = [_NO_DEFAULT] if source.default is None and add_cost not in (None, 1) else []
    if source.default is None or add_cost is None:
        add_cost = 0.5 if source.species and source.default is not None else 1
    if species_tree is None:
        if outgroup is not None or species_names is not None:
            raise MapError(Message(Option("outgroup"), " and ", Option("species_names"), " need a species tree"))
        found, prices = families(m), Prices.of(float(add_cost), 0)
        settings = RepairSettings(prices.add / prices.change, None, float(effort), int(seed), None)
        plan = fewest_edits(found, prices, settings.effort, settings.seed, workers)
    else:
        from .repairs.fewest_events import fewest_events, with_both_events

        tree = read_species_tree(species_tree, source, outgroup, species_names)
        found, prices = families(with_both_events(m)), Prices.of(float(add_cost), float(event_cost))
        costs = prices.add / prices.change, prices.event / prices.change
        settings = RepairSettings(*costs, float(effort), int(seed), tree.newick())
        notes += [] if tree is species_tree else tree.notes
        notes += [_FROM_TREES] if source.origin and source.origin.from_trees else []
        plan = fewest_events(found, tree, prices, settings.effort, settings.seed, workers)
    return repair_of(found, plan, prices, settings, notes)


def check_settings(add_cost: Any, event_cost: Any, effort: Any, seed: Any) -> None:
    """Raise `MapError` for the first setting that is no number, or an absurd one."""
    if add_cost is not None:
        require_number(add_cost, "add_cost", MIN_COST, MAX_COST)
    if require_number(event_cost, "event_cost", 0, MAX_COST):
        require_number(event_cost, "event_cost", MIN_COST, MAX_COST)
    require_number(effort, "effort", 0, MAX_EFFORT)
    require_whole(seed, "seed", 0, 2**63 - 1)


def _check_workers(jobs: Any, progress: Any) -> None:
    if jobs is not None:
        require_whole(jobs, "jobs", 1, _MAX_JOBS)
    if progress is not None and not callable(progress):
        raise MapError(Message(Option("progress"), f" takes a function, not {described(progress)}"))

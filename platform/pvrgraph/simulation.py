"""A simulated orthology run, for the tutorial, the tests and the benchmarks.

Each family starts as one gene at the root of a random species tree. On each branch a gene may be lost or duplicated.
Two genes that parted at a speciation are orthologs. The run then misses some of those pairs, and invents a few others.
"""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations
from pathlib import Path
from random import Random
from typing import NamedTuple

from .core.checks import require_number, require_path, require_whole
from .core.errors import InputError
from .formats.text.files import atomic_output

LOSS, DUPLICATION = 0.05, 0.04  # chances for one gene on one branch
MAX_SPECIES, MAX_GENES = 200, 5_000_000  # the second is families times species

_Gene = tuple[int, str]  # species and name


class SimulatedRun(NamedTuple):
    """What `write_run` wrote."""

    path: Path
    species_tree: Path
    true_calls: int  # of those in the file
    missed_calls: int
    invented_calls: int


def write_run(
    path: str | os.PathLike[str],
    *,
    families: int = 300,
    species: int = 6,
    missed: float = 0.02,
    invented: float = 0.01,
    seed: int = 0,
) -> SimulatedRun:
    """Write a simulated run in Proteinortho's layout, and its species tree beside it with the suffix `.nwk`.

    `missed` is the chance that a pair of orthologs is not called, and `invented` the chance that a pair of paralogs
    from two species is. The genes and their true pairs depend on neither.

    >>> run = write_run("simulated.proteinortho-graph", families=20, species=3, missed=0, invented=0)
    >>> run.species_tree.read_text(), run.missed_calls
    ('(sim_A,(sim_B,sim_C));\\n', 0)
    """
    path = require_path(path)
    require_whole(species, "species", 2, MAX_SPECIES)
    require_whole(families, "families", 1, MAX_GENES // species)
    require_whole(seed, "seed", 0)
    require_number(missed, "missed", 0, 1)
    require_number(invented, "invented", 0, 1)
    if not path.name or path.suffix == ".nwk":
        raise InputError("needs a name like run.proteinortho-graph, as its species tree ends in .nwk", str(path))
    world, errors = _World(species, Random(seed)), Random(f"errors {seed}")
    blocks: dict[tuple[int, int], list[str]] = defaultdict(list)
    counts = {(True, True): 0, (True, False): 0, (False, True): 0, (False, False): 0}  # by truth and call
    for _ in range(families):
        for (a, x), (b, y), score in world.family():
            is_called = errors.random() >= missed if score else errors.random() < invented
            counts[bool(score), is_called] += 1
            if is_called:
                bits = score or 50 + 40 * errors.random()
                blocks[a, b].append(f"{x}\t{y}\t1e-{bits / 4:.0f}\t{bits:.1f}\t1e-{bits / 4:.0f}\t{bits:.1f}\n")
    with atomic_output(path) as file, atomic_output(path.with_suffix(".nwk")) as tree_file:
        file.write(b"# file_a\tfile_b\n# a\tb\tevalue_ab\tbitscore_ab\tevalue_ba\tbitscore_ba\n")
        for a, b in combinations(range(species), 2):
            file.write(f"# {world.names[a]}\t{world.names[b]}\n{''.join(blocks[a, b])}".encode())
        tree_file.write(f"{world.newick};\n".encode())
    return SimulatedRun(path, path.with_suffix(".nwk"), counts[True, True], counts[True, False], counts[False, True])


class _World:
    """A species tree, along which families evolve. It draws with `random()` alone, which no Python release changes."""

    def __init__(self, species: int, rng: Random) -> None:
        self.rng, self.gene_counts = rng, [0] * species
        self.letters = [chr(65 + n) if species <= 26 else chr(65 + n // 26) + chr(65 + n % 26) for n in range(species)]
        self.names = [f"sim_{letters}" for letters in self.letters]
        self.children: dict[int, tuple[int, int]] = {}
        tops, texts = list(range(species)), list(self.names)
        for ancestor in range(species, 2 * species - 1):
            at = int(rng.random() * (len(tops) - 1))
            self.children[ancestor] = tops[at], tops[at + 1]
            tops[at : at + 2], texts[at : at + 2] = [ancestor], [f"({texts[at]},{texts[at + 1]})"]
        self.root, self.newick = tops[0], texts[0]

    def family(self) -> Iterator[tuple[_Gene, _Gene, float]]:
        """Yield each pair of genes from two species in a new family, with a bit score if they are orthologs, or 0."""
        best = 200 + 700 * self.rng.random()
        for (x, path_x), (y, path_y) in combinations(sorted(self._genes()), 2):
            if x[0] != y[0]:
                shared = next(step for step, turn in enumerate(path_x) if turn != path_y[step])
                likeness = 0.9 ** (len(path_x) + len(path_y) - 2 * shared + self.rng.random())
                yield x, y, 100 + best * likeness if path_x[shared] in "lr" else 0

    def _genes(self) -> Iterator[tuple[_Gene, str]]:
        """Yield the genes that survive, each with its way down: l or r at a speciation, 1 or 2 at a duplication."""
        lineages = [(self.root, "")]
        while lineages:
            node, path = lineages.pop()
            chance = self.rng.random()
            if chance < DUPLICATION:
                lineages += [(node, path + "1"), (node, path + "2")]
            elif chance < DUPLICATION + LOSS and node != self.root:
                continue
            elif node in self.children:
                lineages += zip(self.children[node], (path + "l", path + "r"), strict=True)
            else:
                self.gene_counts[node] += 1
                yield (node, f"{self.letters[node]}{self.gene_counts[node]:04d}"), path

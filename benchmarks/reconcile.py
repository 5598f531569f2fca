"""`pvr reconcile` on a repaired run, against `pvr analyze`: `python -m benchmarks.reconcile [RUN]`.

The species tree of RUN lies beside it, with the suffix .nwk. Without RUN, one of 15,000 families is simulated.
"""

from __future__ import annotations

import sys
import tempfile
from pathlib import Path

from pvrgraph.simulation import write_run

from .commands import pvr
from .timing import HEADER, Row, duration

GIGABYTE = 1e9


def main(folder: Path) -> None:
    small = write_run(folder / "small.proteinortho-graph", families=20)
    pvr("reconcile", small.path, "--species-tree", small.species_tree)  # so that the kernels are compiled
    if len(sys.argv) > 1:
        run = Path(sys.argv[1])
    else:
        run = write_run(folder / "big.proteinortho-graph", families=15_000, species=25).path
    repaired = folder / "repaired.tsv"
    pvr("repair", run, "-o", repaired)
    analyze, _ = min(pvr("analyze", path) for path in (run, repaired))
    against = f"`pvr analyze`, {duration(analyze)}"
    reconcile = ("reconcile", repaired, "--species-tree", run.with_suffix(".nwk"))
    seconds, memory = pvr(*reconcile)
    print(HEADER)
    print(Row("`pvr reconcile`", duration(seconds), against, seconds / analyze, 2))
    print(Row("its memory", f"{memory / GIGABYTE:.2f} GB", "2 GB", memory / (2 * GIGABYTE), 1))
    for name in ("hogs.orthoxml", "N0.tsv", "trees.nhx", "trees.recphyloxml"):
        seconds, memory = pvr(*reconcile, "-o", folder / name)
        print(Row(f"with `-o {name}`", f"{duration(seconds)}, {memory / GIGABYTE:.2f} GB", against, seconds / analyze))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))

"""A run and one ten times as large, from the file to a backup: `python -m benchmarks.tenfold [RUN LARGER]`.

Each run needs its species tree beside it, with the suffix .nwk, and gets a fresh server.
"""

from __future__ import annotations

import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import pvrgraph
from benchmarks.commands import Cost, fresh_server, pvr
from benchmarks.timing import HEADER, Row, in_new_process
from benchmarks.web import Site
from pvrgraph.simulation import write_run

FAMILIES, SPECIES = 15_000, 25
PAGES = ("/", "/datasets/run", "/datasets/run/families/1000", "/search?q=x")


def costs(run: Path) -> Iterator[tuple[str, Cost]]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        yield "`pvr analyze`", pvr("analyze", run)
        yield "`pvr repair`", pvr("repair", run, "-o", folder / "repaired.tsv")
        tree = ["--species-tree", run.with_suffix(".nwk")]
        yield "`pvr reconcile`", pvr("reconcile", folder / "repaired.tsv", *tree, "-o", folder / "hogs.tsv")
        with fresh_server(folder):
            yield "`pvr load`", pvr("load", run, "--name", "run")
            yield "`pvr repair`, stored", pvr("repair", "run")
            yield "`pvr reconcile`, stored", pvr("reconcile", "run-repaired", *tree)
            yield "`pvr backup` of the run, its repair and its trees", pvr("backup", folder / "run.pvrbackup")
            with pvrgraph.connect() as store:
                site, start = Site(store), time.perf_counter()
                for path in PAGES:
                    site.seconds(path)
                yield "Four pages of the web app, first visit", Cost(time.perf_counter() - start)


def write(path: Path, families: int) -> Path:
    return write_run(path, families=families, species=SPECIES).path


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        run, larger = [Path(path) for path in sys.argv[1:]] or [
            in_new_process(write, Path(folder, f"run{count}.proteinortho-graph"), count)
            for count in (FAMILIES, 10 * FAMILIES)
        ]
        before = dict(costs(run))
        print(HEADER)
        for work, cost in costs(larger):
            print(Row(work, str(cost), f"a tenth: {before[work]}", cost.seconds / before[work].seconds, 13), flush=True)


if __name__ == "__main__":
    main()

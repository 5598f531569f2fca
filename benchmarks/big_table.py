"""`pvr analyze` on a big run, against Polars alone: `python -m benchmarks.big_table [RUN.proteinortho-graph]`.

Each figure is the best of three new processes. Polars alone reads the two gene columns and a score, and numbers the
genes. Without a path, a run of 25 species is simulated.
"""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from benchmarks.timing import HEADER, Row, duration, in_new_process
from pvrgraph.simulation import write_run

FAMILIES, SPECIES = 15_000, 25
ROUNDS = 3
TIMES_POLARS = 3
MEMORY = 1e9

POLARS_ALONE = """
import sys, polars as pl
rows = pl.read_csv(sys.argv[1], separator="\\t", has_header=False, comment_prefix="#", columns=[0, 1, 3])
genes = pl.concat([rows[:, 0], rows[:, 1]]).cast(pl.Categorical).to_physical().to_numpy()
"""


class Cost(NamedTuple):
    wall: float
    cpu: float
    peak_bytes: int


def cost(*arguments: str | Path) -> Cost:
    start = time.perf_counter()
    with subprocess.Popen(
        [sys.executable, *arguments], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    ) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"{arguments} failed")
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Cost(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, peak)


def simulate(path: Path) -> None:
    write_run(path, families=FAMILIES, species=SPECIES)


def measure(run: Path) -> None:
    commands = (("-c", POLARS_ALONE, run), ("-m", "pvrgraph", "analyze", run), ("-m", "pvrgraph", "peek", run))
    rounds = [[cost(*command) for command in commands] for _ in range(ROUNDS)]
    alone, analyze, peek = (Cost(*map(min, zip(*costs, strict=True))) for costs in zip(*rounds, strict=True))
    print(HEADER)
    for kind, ours, theirs in (("wall", analyze.wall, alone.wall), ("CPU", analyze.cpu, alone.cpu)):
        work = f"`pvr analyze` on {run.stat().st_size / 1e6:,.0f} MB, {kind} time"
        print(Row(work, duration(ours), f"Polars alone: {duration(theirs)}", ours / theirs, TIMES_POLARS))
    print(Row("its peak memory", f"{analyze.peak_bytes / 1e6:,.0f} MB", "1 GB", analyze.peak_bytes / MEMORY, 1))
    print(Row("`pvr peek`, wall time", duration(peek.wall), ""))


def main() -> None:
    if sys.argv[1:]:
        return measure(Path(sys.argv[1]))
    with tempfile.TemporaryDirectory() as folder:
        in_new_process(simulate, run := Path(folder, "run.proteinortho-graph"))  # a child starts at its parent's peak
        return measure(run)


if __name__ == "__main__":
    main()

"""`pvr analyze` on a big run, against Polars alone: `python -m benchmarks.big_table [RUN.proteinortho-graph]`.

Each figure is the best of three new processes. Polars alone reads the two gene columns and a score, and numbers the
genes. Without a path, a run of 25 species is simulated.
"""

from __future__ import annotations

import sys
import tempfile
from pathlib import Path

from benchmarks.commands import pvr, python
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


def simulate(path: Path) -> None:
    write_run(path, families=FAMILIES, species=SPECIES)


def measure(run: Path) -> None:
    rounds = [(python("-c", POLARS_ALONE, run), pvr("analyze", run), pvr("peek", run)) for _ in range(ROUNDS)]
    alone, analyze, peek = map(min, zip(*rounds, strict=True))
    print(HEADER)
    work, against = f"`pvr analyze` on {run.stat().st_size / 1e6:,.0f} MB", f"Polars alone: {duration(alone.seconds)}"
    print(Row(work, duration(analyze.seconds), against, analyze.seconds / alone.seconds, TIMES_POLARS))
    print(Row("its peak memory", f"{analyze.peak_bytes / 1e6:,.0f} MB", "1 GB", analyze.peak_bytes / MEMORY, 1))
    print(Row("`pvr peek`, wall time", duration(peek.seconds), ""))


def main() -> None:
    if sys.argv[1:]:
        return measure(Path(sys.argv[1]))
    with tempfile.TemporaryDirectory() as folder:
        in_new_process(simulate, run := Path(folder, "run.proteinortho-graph"))  # a child starts at its parent's peak
        return measure(run)


if __name__ == "__main__":
    main()

"""The commands on a whole run: `python -m benchmarks.whole_run [BIG [SMALL]]`.

Each is timed as a process of its own against a fresh server. Without files it simulates a run, and one a tenth as big.
"""

from __future__ import annotations

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import pvrgraph
from benchmarks.timing import HEADER, Row
from pvrgraph.server.managed import ManagedServer
from pvrgraph.simulation import write_run

FAMILIES, SPECIES = 6_000, 25
REPEATS = 3  # of the commands that take a moment


class Cost(NamedTuple):
    seconds: float
    peak_bytes: int

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.peak_bytes / 1e6:,.0f} MB"


def pvr(*arguments: object, **variables: str) -> Cost:
    command, start = [sys.executable, "-m", "pvrgraph", *map(str, arguments)], time.perf_counter()
    with tempfile.TemporaryFile("w+") as errors:
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=errors, env=os.environ | variables)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            errors.seek(0)
            raise SystemExit(f"pvr {' '.join(command[3:])} failed: {errors.read()}")
    return Cost(time.perf_counter() - start, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024))


def one_family_rows(folder: Path) -> Iterator[Row]:
    with pvrgraph.connect() as store:
        conflicts = {
            name: store.query("families", dataset=name, conflicts=True, skip=0, limit=1)[0] for name in ("big", "small")
        }

    def commands(name: str) -> dict[str, list[object]]:
        around = ["--around", conflicts[name]["witness"][0], "-o", folder / "family.svg"]
        return {
            "show": ["show", name],
            "family": ["family", name, conflicts[name]["id"]],
            "draw --around": ["draw", name, *around],
        }

    for what in commands("big"):
        big, small = (min(pvr(*commands(name)[what]) for _ in range(REPEATS)) for name in ("big", "small"))
        yield Row(f"`pvr {what}`", str(big), f"the small run: {small}", big.seconds / small.seconds, 1.5)


def rows(folder: Path, big: Path, small: Path, released: str | None) -> Iterator[Row]:
    earlier = None
    if released:  # first, since it cannot open the store once that is migrated
        pvr("load", small, "--name", "warm-up", PYTHONPATH=released)
        earlier = pvr("load", big, "--name", "earlier", PYTHONPATH=released)
        pvr("delete", "earlier", "--yes", PYTHONPATH=released)
    pvr("load", small, "--name", "small")
    load = pvr("load", big, "--name", "big")
    if earlier:
        yield Row("`pvr load`", str(load), f"the earlier release: {earlier}", load.seconds / earlier.seconds, 1.25)
    else:
        yield Row("`pvr load`", str(load), "")
    yield from one_family_rows(folder)
    pvr("delete", "small", *(["warm-up"] if released else []), "--yes")
    for limit, *arguments in (
        (0.25, "report", "big", "-o", folder / "report.html"),
        (0.4, "backup", folder / "run.pvrbackup"),
        (0.4, "compare", "big", "big"),
        (1, "verify", "big"),
        (None, "delete", "big", "--yes"),
    ):
        cost = pvr(*arguments)
        yield Row(f"`pvr {arguments[0]}`", str(cost), "the load", cost.seconds / load.seconds, limit)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("runs", nargs="*", type=Path, help="a big run, and a small one")
    parser.add_argument(
        "--released", metavar="FOLDER", help="the folder `platform` of a release to compare a load with"
    )
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder, runs = Path(name), arguments.runs
        for families in (FAMILIES, FAMILIES // 10)[len(runs) :]:
            runs.append(folder / f"run{families}.proteinortho-graph")
            write_run(runs[-1], families=families, species=SPECIES)
        server = ManagedServer(folder / "home", ports=(0, 0))
        try:
            running = server.start()
            os.environ |= {"NEO4J_URI": running.uri, "NEO4J_DATABASE": running.database}
            os.environ |= {"NEO4J_USERNAME": running.username, "NEO4J_PASSWORD": running.password}
            print(HEADER)
            for row in rows(folder, runs[0], runs[1], arguments.released):
                print(row, flush=True)
        finally:
            server.stop()


if __name__ == "__main__":
    main()

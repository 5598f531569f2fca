"""The commands on a whole run: `python -m benchmarks.whole_run [BIG [SMALL]]`.

Each is timed as a process of its own against a fresh server. Without files it simulates a run, and one a tenth as big.
"""

from __future__ import annotations

import argparse
import tempfile
from collections.abc import Iterator
from pathlib import Path

import pvrgraph
from benchmarks.commands import fresh_server, pvr
from benchmarks.timing import HEADER, Row
from pvrgraph.simulation import write_run

FAMILIES, SPECIES = 15_000, 25
FAMILY_SIZE = 30  # the family that is asked for is the same size in both runs
REPEATS = 3  # of the commands that take a moment


def one_family_rows(folder: Path) -> Iterator[Row]:
    with pvrgraph.connect() as store:
        conflicts = {
            name: store.query("families", dataset=name, conflicts=True, max_size=FAMILY_SIZE, skip=0, limit=1)[0]
            for name in ("big", "small")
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
    yield Row("`pvr repair`, stored", str(pvr("repair", "big")), "")
    for limit, *arguments in (
        (0.4, "compare", "big", "big-repaired"),
        (None, "delete", "big-repaired", "--yes"),
        (0.25, "report", "--dataset", "big", "-o", folder / "report.html"),
        (0.4, "backup", folder / "run.pvrbackup"),
        (1, "verify", "big"),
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
        with fresh_server(folder):
            print(HEADER)
            for row in rows(folder, runs[0], runs[1], arguments.released):
                print(row, flush=True)


if __name__ == "__main__":
    main()

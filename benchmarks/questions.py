"""What a question about one family costs in a run ten times as large: `python -m benchmarks.questions [SMALL LARGE]`.

It also times the listing of a whole run's orthologs, and `pvr compare` against the load.
"""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.timing import HEADER, Row, duration
from pvrgraph.server.managed import ManagedServer
from pvrgraph.simulation import write_run


def seconds(home: str, *arguments: object, repeats: int = 1) -> float:
    """Return the least wall time of a command, of which the server's work is a part."""
    env = {key: value for key, value in os.environ.items() if not key.startswith("NEO4J_")} | {"PVR_HOME": home}
    command, times = [sys.executable, "-m", "pvrgraph", *map(str, arguments)], []
    for _ in range(repeats):
        start = time.perf_counter()
        subprocess.run(command, env=env, check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        times.append(time.perf_counter() - start)
    return min(times)


def measure(home: str, small: Path, large: Path) -> None:
    seconds(home, "load", small, "--name", "small")
    load = seconds(home, "load", large, "--name", "large")
    print(HEADER)
    for command, *rest in (("family", 1), ("families", "--conflicts", "--limit", 50), ("orthologs", "--family", 100)):
        few, many = (seconds(home, command, name, *rest, repeats=3) for name in ("small", "large"))
        work = " ".join(map(str, ("pvr", command, "large", *rest)))
        print(Row(f"`{work}`", duration(many), f"small: {duration(few)}", many / few, 1.5))
    compare = seconds(home, "compare", "large", "large", "--json")
    print(Row("`pvr compare large large`", duration(compare), f"its load: {duration(load)}", compare / load, 0.4))
    print(Row("`pvr orthologs small --csv`", duration(seconds(home, "orthologs", "small", "--csv")), ""))


def main() -> None:
    with tempfile.TemporaryDirectory() as home:
        paths = [Path(path) for path in sys.argv[1:]] or [
            write_run(Path(home, f"run{count}.proteinortho-graph"), families=count, species=25).path
            for count in (500, 5_000)
        ]
        server = ManagedServer(home, ports=(0, 0))
        try:
            server.start()
            measure(home, *paths)
        finally:
            server.stop()


if __name__ == "__main__":
    main()

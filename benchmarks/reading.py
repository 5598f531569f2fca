"""How the time to read a file grows with its size: `python -m benchmarks.reading`.

Each format is written at two sizes, ten times apart, and read with `read_maps`. A time is CPU time, the best of three
rounds. A round reads the small file ten times and the large one once, so that both meet the same noise.
"""

from __future__ import annotations

import random
import tempfile
import time
from collections import deque
from collections.abc import Callable, Iterator
from math import isqrt
from pathlib import Path

from pvrgraph import read_maps

ROWS = 20_000
GROWTH = 10
TARGET = 12
ROUNDS = 3


def edges(rows: int) -> Iterator[tuple[int, int]]:
    """Yield distinct edges on the vertices 1..rows/2+9. Neighbours are near each other, as in gene families."""
    rng = random.Random(0)
    for row in range(rows):
        yield row // 2 + 1, row // 2 + 2 + 4 * (row % 2) + rng.randrange(4)


def pair_list(rows: int) -> Iterator[str]:
    yield "source,target,weight"
    yield from (f"g{u},g{v},{v % 5}" for u, v in edges(rows))


def matrix(cells: int) -> Iterator[str]:
    names = range(isqrt(cells))
    yield "".join(f",t{v}" for v in names)
    yield from (f"t{u}" + "".join(f",{(u + v) % 9}" for v in names) for u in names)


def proteinortho(rows: int) -> Iterator[str]:
    yield "# file_a\tfile_b\n# cat.faa\tdog.faa"
    yield from (f"c{u}\td{v}\t1e-30\t120\t1e-30\t120" for u, v in edges(rows))


def orthofinder(rows: int) -> Iterator[str]:
    yield "Orthogroup\tcat\tdog"
    yield from (f"OG{row}\tc{row}\td{row}, e{row}" for row in range(rows))


def orthoxml(genes: int) -> Iterator[str]:
    yield '<orthoXML><species name="cat"><database><genes>'
    yield from (f'<gene id="{gene}" protId="c{gene}"/>' for gene in range(genes))
    yield "</genes></database></species><groups>"
    for first in range(0, genes, 50):
        yield "<paralogGroup>" + "".join(f'<geneRef id="{first + k}"/>' for k in range(50)) + "</paralogGroup>"
    yield "</groups></orthoXML>"


def nhx(genes: int) -> Iterator[str]:
    for first in range(0, genes, 50):
        cherries = (f"(c{first + k}:0.1,d{first + k}:0.1)[&&NHX:D=N]" for k in range(25))
        yield f"({','.join(cherries)})[&&NHX:D=Y];"


def pace(rows: int) -> Iterator[str]:
    yield f"p tww {rows // 2 + 9} {rows}"
    yield from (f"{u} {v}" for u, v in edges(rows))


def graph6(graphs: int) -> Iterator[str]:
    return ("G?" + chr(63 + number % 64) + "CF{" for number in range(graphs))


def gml(rows: int) -> Iterator[str]:
    yield "graph ["
    yield from (f"node [ id {u} ]" for u in range(1, rows // 2 + 10))
    yield from (f"edge [ source {u} target {v} ]" for u, v in edges(rows))
    yield "]"


def graphml(rows: int) -> Iterator[str]:
    yield '<graphml><graph edgedefault="undirected">'
    yield from (f'<node id="{u}"/>' for u in range(1, rows // 2 + 10))
    yield from (f'<edge source="{u}" target="{v}"/>' for u, v in edges(rows))
    yield "</graph></graphml>"


CASES: dict[str, tuple[Callable[[int], Iterator[str]], int, str]] = {
    "CSV pairs": (pair_list, ROWS, "rows"),
    "CSV matrix": (matrix, 10 * ROWS, "cells"),
    "Proteinortho": (proteinortho, ROWS, "rows"),
    "OrthoFinder": (orthofinder, ROWS // 2, "rows"),
    "OrthoXML": (orthoxml, ROWS // 2, "genes"),
    "NHX": (nhx, ROWS // 4, "genes"),
    "PACE": (pace, ROWS, "edges"),
    "graph6": (graph6, ROWS // 10, "graphs"),
    "GML": (gml, ROWS // 4, "edges"),
    "GraphML": (graphml, ROWS // 4, "edges"),
}


def seconds_per_read(path: Path, times: int) -> float:
    start = time.process_time()
    for _ in range(times):
        deque(read_maps(path), maxlen=0)
    return (time.process_time() - start) / times


def main() -> None:
    print(f"| Format | Small file | Seconds | Seconds for {GROWTH} times as much | Ratio (target {TARGET}) |")
    print("|---|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        small, large = Path(folder, "small"), Path(folder, "large")
        for name, (lines, size, unit) in CASES.items():
            small.write_text("\n".join(lines(size)))
            large.write_text("\n".join(lines(GROWTH * size)))
            rounds = [(seconds_per_read(small, GROWTH), seconds_per_read(large, 1)) for _ in range(ROUNDS)]
            short, long = map(min, zip(*rounds, strict=True))
            verdict = " (missed)" if long > TARGET * short else ""
            print(f"| {name} | {size:,} {unit} | {short:.3f} | {long:.2f} | {long / short:.1f}{verdict} |", flush=True)


if __name__ == "__main__":
    main()

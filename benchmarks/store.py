"""Loading and looking up, against the bare driver: `python -m benchmarks.store`. Needs PVR_CORPUS.

The method is in docs/performance.md.
"""

from __future__ import annotations

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import count
from pathlib import Path

import neo4j
import numpy as np
import psutil

import pvrgraph
from pvrgraph.core.maps.checksum import checksum
from pvrgraph.server.managed import ManagedServer
from pvrgraph.store.contents.graph_columns import row_count
from pvrgraph.store.contents.load_items import Entry
from pvrgraph.store.write.graph_records import Records
from pvrgraph.store.write.preparation import Draft
from pvrgraph.store.write.transactions import WRITE_PART, Cutting

WAYS = ((25_000, 1), (10_000, 2), (25_000, 2), (100_000, 2))  # records in a transaction, transactions at a time
DATASETS = (
    "UNWIND $rows AS row MATCH (root) WHERE elementId(root) = row.root "
    "CREATE (d:Dataset:PvrDataset)-[:ROOT]->(root) SET d = row.dataset, d.created = datetime()"
)
_runs = count()


def seconds_of(action) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def bare_write(driver: neo4j.Driver, records: Records, size: int, threads: int) -> float:
    run = next(_runs)
    records.take_new_ids()
    for number, dataset in enumerate(records.datasets):
        dataset |= {"name": f"bare-{run}/{number}", "collection": f"bare-{run}"}
    cutting = Cutting(records, size)
    node_parts = list(cutting.node_parts())
    places = {place: place for part in node_parts for place in part.wanted.tolist()}
    crossing_parts, loose_parts = list(cutting.crossing_parts(places)), list(cutting.loose_parts())
    keys: dict[int, str] = {}

    def write(part) -> None:
        part.parameters["ids"]["known"] = [keys[place] for place in part.parameters["ids"]["known"]]
        found = driver.execute_query(WRITE_PART, part.parameters, database_="neo4j").records[0]["keys"]
        keys.update(zip(part.wanted.tolist(), found, strict=True))

    def write_all() -> None:
        with ThreadPoolExecutor(threads) as pool:
            list(pool.map(write, node_parts))
            list(pool.map(write, crossing_parts))
        for part in loose_parts:
            driver.execute_query(part.statement, part.parameters, database_="neo4j")
        rows = [{"dataset": d, "root": keys[root]} for d, root in zip(records.datasets, cutting.roots, strict=True)]
        driver.execute_query(DATASETS, rows=rows, database_="neo4j")

    return seconds_of(write_all)


def pvr_load(path: Path, peaks: list[int]) -> float:
    start, peak = time.perf_counter(), 0
    command = [sys.executable, "-m", "pvrgraph", "load", str(path), "--name", f"load-{next(_runs)}"]
    process = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while process.poll() is None:
        peak = max(peak, process.memory_info().rss)
        time.sleep(0.02)
    if process.returncode:
        raise SystemExit(f"pvr load {path} failed")
    peaks.append(peak)
    return time.perf_counter() - start


def put(store: pvrgraph.Store, path: Path) -> float:
    return seconds_of(lambda: store.put(pvrgraph.read_maps(path, name=f"put-{next(_runs)}")))


def wide_prime(folder: Path) -> Path:
    """A random graph on 500 vertices with half of all pairs as edges, which is prime."""
    u, v = np.nonzero(np.triu(np.random.default_rng(0).random((500, 500)) < 0.5, 1))
    path = folder / "prime-of-width-500.gr"
    path.write_text(f"p tww 500 {len(u)}\n" + "".join(f"{a + 1} {b + 1}\n" for a, b in zip(u, v, strict=True)))
    return path


def verdict(ratio: float, target: float) -> str:
    return f"{ratio:.2f} ({'met' if ratio <= target else '**missed**'})"


def load_row(store: pvrgraph.Store, driver: neo4j.Driver, path: Path, repeat: int) -> str:
    records = Records([Draft(Entry(m), checksum(m)) for m in pvrgraph.read_maps(path)])
    record_count = sum(map(row_count, records.tables.values()))
    peaks, times = [], defaultdict(list)
    for _ in range(2):
        put(store, path)
    way = min(WAYS, key=lambda way: bare_write(driver, records, *way))
    contenders = {"bare": partial(bare_write, driver, records, *way)}
    contenders |= {"load": partial(pvr_load, path, peaks), "put": partial(put, store, path)}
    for _ in range(repeat):
        for name, contender in contenders.items():
            times[name].append(contender())
    bare, load, in_process = (statistics.median(times[name]) for name in contenders)
    return (
        f"| `{path.name}` | {record_count:,} | {bare:.1f} s ({way[1]} x {way[0]:,}) | {load:.1f} s "
        f"| {verdict(load / bare, 1.3)} | {in_process:.1f} s | {in_process / bare:.2f} "
        f"| {max(peaks) / 1e6:.0f} MB |"
    )


def stored_bytes(server: ManagedServer) -> int:
    """Stop the server, which flushes it, and return the size of the database with its indexes and without its logs."""
    server.stop()
    return sum(path.stat().st_size for path in (server.home.data / "databases" / "neo4j").rglob("*") if path.is_file())


def lookup_rows(store: pvrgraph.Store, driver: neo4j.Driver, collection: str) -> list[str]:
    random = np.random.default_rng(0)
    names = [row["name"] for row in store.query("datasets", collection=collection)]

    def round_trip() -> None:
        with driver.session(database="neo4j") as session:
            session.run("RETURN 1").data()

    def lookup() -> float:
        name, (x, y) = names[random.integers(len(names))], random.choice(8, 2, replace=False).tolist()
        return seconds_of(lambda: store.query("median_label", dataset=name, x=x, y=y))

    samples = [(seconds_of(round_trip), lookup()) for _ in range(6000)][3000:]
    floor, median = (statistics.median(column) for column in zip(*samples, strict=True))
    xs = random.integers(4, size=(2, 50_000)) + np.array([[0], [4]])
    batch = min(seconds_of(lambda: store.median_labels(names[-1], *xs.tolist())) for _ in range(2))
    return [
        "| Look-up | `RETURN 1` | pvrgraph | Ratio (target 2) |\n|---|---|---|---|",
        f"| `median_label`, {len(store.query('datasets')):,} datasets stored | {floor * 1e3:.2f} ms "
        f"| {median * 1e3:.2f} ms | {verdict(median / floor, 2)} |",
        f"| one of 50,000 pairs in a batch | | {batch / 50:.3f} ms | |",
    ]


def size_line(server: ManagedServer, path: Path) -> str:
    """Store five copies of a real run in the empty database."""
    m = pvrgraph.read_map(path)
    with pvrgraph.connect() as store:
        store.put(m.replace(name=f"copy-{number}") for number in range(5))
        records = sum(
            store.cypher(f"MATCH {pattern} RETURN count(x) AS n")[0]["n"] for pattern in ("(x)", "()-[x]->()")
        )
    size = stored_bytes(server)
    server.start()
    return (
        f"`{path.name}` takes {records / 5 / len(m):.1f} records per gene and {size / records:.0f} bytes per record.\n"
    )


def run_all(server: ManagedServer, corpus: Path, repeat: int) -> None:
    running = server.start()
    os.environ |= {"NEO4J_URI": running.uri, "NEO4J_DATABASE": running.database}
    os.environ |= {"NEO4J_USERNAME": running.username, "NEO4J_PASSWORD": running.password}
    graphs, genes = corpus / "graph6" / "graph8c.g6", corpus / "proteinortho" / "five-proteomes.proteinortho-graph"
    print(size_line(server, genes))
    auth = (running.username, running.password)
    with pvrgraph.connect() as store, neo4j.GraphDatabase.driver(running.uri, auth=auth) as driver:
        store.put(pvrgraph.read_maps(graphs))
        print(*lookup_rows(store, driver, graphs.stem), "", sep="\n")
        print("| Input | Records | Bare driver (way) | `pvr load` | Ratio (target 1.3) | `put` | Ratio | Memory |")
        print("|---|--:|--:|--:|---|--:|--:|--:|")
        for path in (genes, wide_prime(server.home.path), graphs):
            print(load_row(store, driver, path, repeat), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeat", type=int, default=5)
    repeat = parser.parse_args().repeat
    if "PVR_CORPUS" not in os.environ:
        print("The store benchmarks are skipped: set PVR_CORPUS to the folder of real files.")
        return
    with tempfile.TemporaryDirectory() as home:
        server = ManagedServer(home, ports=(0, 0))
        try:
            run_all(server, Path(os.environ["PVR_CORPUS"]), repeat)
        finally:
            server.stop()


if __name__ == "__main__":
    main()

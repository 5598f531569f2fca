"""The pages of `pvr web` with a genome and a big collection stored, and with a tenth of each.

    python -m benchmarks.web

Each page is timed beside its own queries, sent through the bare driver. Then twenty clients browse during a replace.
"""

from __future__ import annotations

import os
import statistics
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import islice
from pathlib import Path
from urllib.request import ProxyHandler, Request, build_opener

import neo4j
import uvicorn

import pvrgraph
from benchmarks.commands import fresh_server
from benchmarks.timing import HEADER, Row, duration
from pvrgraph.simulation import write_run
from pvrgraph.store.connection import Connection
from pvrgraph.web.application import create_app
from pvrgraph.web.serving import listening_socket
from pvrgraph.web.store_reader import StoreReader

FAMILIES, SPECIES, GRAPHS, REPEATS, CLIENTS = 15_000, 25, 11_117, 30, 20
WARM_UP = 200  # visits that do not count, or the smaller store, which comes first, would meet a slower Java
FAMILY_SIZE = 30  # the family that is shown has so many genes in both runs


class Site:
    """The app, in this process, so that its queries can be recorded."""

    def __init__(self, store: pvrgraph.Store) -> None:
        listening = listening_socket(0)
        self.port, self.store = listening.getsockname()[1], store
        app = create_app(StoreReader(store.address), "token", self.port)
        self.server = uvicorn.Server(uvicorn.Config(app, log_config=None, lifespan="off"))
        threading.Thread(target=self.server.run, args=[[listening]], daemon=True).start()

    def seconds(self, path: str) -> float:
        request = Request(f"http://127.0.0.1:{self.port}{path}", headers={"Authorization": "Bearer token"})
        start = time.perf_counter()
        assert build_opener(ProxyHandler({})).open(request).read().rstrip().endswith(b"</html>")
        return time.perf_counter() - start

    def measure(self, path: str) -> tuple[float, float, float]:
        """Return the time of the first visit, the median of later ones, and that of their queries alone."""
        first, queries, read = self.seconds(path), [], Connection.read
        Connection.read = lambda self, text, /, **values: queries.append((text, values)) or read(self, text, **values)
        self.seconds(path)
        Connection.read = read
        address, pages, bare = self.store.address, [], []
        login = (address.username, address.password)
        with neo4j.GraphDatabase.driver(address.uri, auth=login, notifications_min_severity="OFF") as driver:
            for _ in range(WARM_UP + REPEATS):
                pages.append(self.seconds(path))
                start = time.perf_counter()
                with driver.session(database=address.database) as session:
                    for text, values in queries:
                        session.run(text, values).data()
                bare.append(time.perf_counter() - start)
        return first, statistics.median(pages[WARM_UP:]), statistics.median(bare[WARM_UP:])


def fill(store: pvrgraph.Store, folder: Path, share: int) -> pvrgraph.SymmetricMap:
    corpus = os.environ.get("PVR_CORPUS")
    if corpus:
        store.put(islice(pvrgraph.read_maps(Path(corpus, "graph6", "graph8c.g6")), GRAPHS // share))
    run = write_run(folder / "run.proteinortho-graph", families=FAMILIES // share, species=SPECIES)
    store.put(m := pvrgraph.read_map(run.path), replace=True)
    return m


def pages_of(store: pvrgraph.Store) -> dict[str, str]:
    sized = {"min_size": FAMILY_SIZE, "max_size": FAMILY_SIZE, "skip": 0, "limit": 1}
    (family,) = store.query("families", dataset="run", conflicts=True, **sized)
    paths = ["/", "/datasets/run", f"/datasets/run/families/{family['id']}", "/search?q=a0"]
    return dict(zip(["store", "run", "family", "search"], paths, strict=True))


def during_a_replace(site: Site, m: pvrgraph.SymmetricMap) -> str:
    paths, is_over = list(pages_of(site.store).values()), threading.Event()

    def browse(client: int) -> int:
        count = 0
        while not is_over.wait(0.5):
            site.seconds(paths[(client + count) % len(paths)])  # which raises for a fault, or a page cut short
            count += 1
        return count

    with ThreadPoolExecutor(CLIENTS) as pool:
        counts = pool.map(browse, range(CLIENTS))
        try:
            assert site.store.put(m, replace=True)[0].status == "replaced"
        finally:
            is_over.set()
        return f"{CLIENTS} clients got {sum(counts):,} whole pages and no error while the run was replaced."


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, fresh_server(Path(folder)), pvrgraph.connect() as store:
        site, times = Site(store), {}
        for share in (10, 1):
            m = fill(store, Path(folder), share)
            times[share] = {name: site.measure(path) for name, path in pages_of(store).items()}
        print(HEADER)
        for name, (first, page, bare) in times[1].items():
            small = times[10][name][1]
            print(Row(f"The {name} page", duration(page), f"a tenth: {duration(small)}", page / small, 1.5))
            print(Row("... less its queries", duration(page - bare), "50 ms", (page - bare) / 0.05, 1))
            print(Row("... first visit", duration(first), f"a tenth: {duration(times[10][name][0])}"), flush=True)
        print(f"\n{during_a_replace(site, m)}")


if __name__ == "__main__":
    main()

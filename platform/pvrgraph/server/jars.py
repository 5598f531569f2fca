"""Neo4j's jars: fetched from Maven Central once, checked against shipped sums, and shared by all homes."""

from __future__ import annotations

import hashlib
import logging
import os
import shutil
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from typing import NamedTuple

import platformdirs
from filelock import FileLock

from ..core.errors import ServerError

log = logging.getLogger("pvrgraph")

Progress = Callable[[int, int], None]
"""Is told the bytes fetched so far, and the bytes to fetch in all."""

_BROWSER = "neo4j-browser"
_THREADS = 8
_ATTEMPTS = 3


class Jar(NamedTuple):
    sha256: str
    size: int
    group: str
    artifact: str
    version: str
    classifier: str = ""

    @property
    def path(self) -> Path:
        """Its place in the cache, which is laid out as a Maven repository."""
        name = "-".join(filter(None, [self.artifact, self.version, self.classifier]))
        return cache_folder().joinpath(*self.group.split("."), self.artifact, self.version, f"{name}.jar")

    def is_intact(self) -> bool:
        try:
            with self.path.open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest() == self.sha256
        except OSError:
            return False


def cache_folder() -> Path:
    cache = os.environ.get("PVR_CACHE") or platformdirs.user_cache_dir("pvrgraph", appauthor=False)
    return Path(cache).expanduser().absolute() / "jars"


def jars_of(version: str) -> list[Jar]:
    """Return the jars of a Neo4j release, in the order of the class path."""
    lines = (Path(__file__).parent / "jar_lists" / f"{version}.txt").read_text().splitlines()
    return [Jar(sha256, int(size), *coordinates.split(":")) for sha256, size, coordinates in map(str.split, lines)]


def class_path(version: str, progress: Progress | None = None) -> list[Path]:
    """Return the class path of a Neo4j release, after fetching what it lacks."""
    jars = jars_of(version)
    fetch(jars, progress)
    # Neo4j's web server answers 404 for the pages of a jar that has an accent in its path. A folder works.
    return [_unpacked(jar) if jar.artifact == _BROWSER and not str(jar.path).isascii() else jar.path for jar in jars]


def _unpacked(jar: Jar) -> Path:
    folder, draft = jar.path.with_name("unpacked"), jar.path.with_name("unpacking")
    if not folder.is_dir():
        with _cache_lock():
            if not folder.is_dir():
                shutil.unpack_archive(jar.path, draft, "zip")
                draft.rename(folder)
    return folder


def _cache_lock() -> FileLock:
    cache_folder().mkdir(parents=True, exist_ok=True)
    return FileLock(cache_folder() / "cache.lock")


def fetch(jars: Sequence[Jar], progress: Progress | None = None) -> None:
    """Fetch each jar that is missing or damaged. With all intact, this needs no network and writes nothing."""
    wanted = [jar for jar in jars if not jar.is_intact()]
    if not wanted:
        return
    total = sum(jar.size for jar in wanted)
    log.info(f"Fetching {len(wanted)} of Neo4j's jars ({total / 1e6:.0f} MB) into {cache_folder()}, once.")
    with _cache_lock():
        pool = ThreadPoolExecutor(_THREADS)
        try:
            done = 0
            for future in as_completed([pool.submit(_fetch_one, jar) for jar in wanted]):
                done += future.result().size
                if progress:
                    progress(done, total)
        finally:
            pool.shutdown(cancel_futures=True)


def _fetch_one(jar: Jar) -> Jar:
    from .downloading import Failure, download

    if jar.is_intact():  # another process fetched it while this one waited for the lock
        return jar
    for attempts_left in reversed(range(_ATTEMPTS)):
        refusal = download(jar.path.relative_to(cache_folder()).as_posix(), jar.path, jar.size)
        if jar.is_intact():
            return jar
        jar.path.unlink(missing_ok=True)
        failure = refusal or Failure("it arrives with the wrong checksum", "check the mirror or proxy, if any", 0)
        if failure.retry_after is None or not attempts_left:
            break
        time.sleep(failure.retry_after)
    raise ServerError(
        f"Cannot fetch {jar.path.name}: {failure.cause}. The first start needs Maven Central or a mirror of it: "
        f"{failure.remedy}, and try again. What has arrived is kept. To use a Neo4j of your own instead, set NEO4J_URI."
    )

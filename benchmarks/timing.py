"""How the benchmarks measure time and memory, and the table in which they report."""

from __future__ import annotations

import gc
import multiprocessing
import re
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

Result = TypeVar("Result")

BUDGET = 0.5  # seconds to spend on the repeats of one measurement

HEADER = "| Work | pvrgraph | Against | Ratio | Target | Result |\n|---|---:|---|---:|---|---|"


def least_time(
    work: Callable[[], Result], repeats: int = 1, prepare: Callable[[], None] = lambda: None
) -> tuple[float, Result]:
    """Return the least CPU time of `work` and its result. It runs `repeats` times, and on until BUDGET is spent.

    `prepare` runs before each repeat, off the clock.
    """
    times: list[float] = []
    gc.disable()
    try:
        while len(times) < repeats or sum(times) < BUDGET:
            result = None  # free the last one first, and off the clock
            prepare()
            start = time.process_time()
            result = work()
            times.append(time.process_time() - start)
    finally:
        gc.enable()
    return min(times), result


def in_new_process(work: Callable[..., Result], *arguments: Any) -> Result:
    """Run `work` in an interpreter that has compiled, imported and allocated nothing yet."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(work, *arguments).result()


def resident_bytes(work: Callable[[], Any]) -> tuple[int, int] | None:
    """Return the memory of this process before `work`, and its peak during it. None anywhere but on Linux."""

    def status(field: str) -> int:
        return 1024 * int(re.search(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[1])

    try:
        Path("/proc/self/clear_refs").write_text("5")  # forget the peak so far
    except OSError:
        return None
    before = status("VmRSS")
    work()
    return before, status("VmHWM")


def duration(seconds: float) -> str:
    return f"{seconds * 1000:,.0f} ms" if seconds >= 0.1 else f"{seconds * 1000:.3g} ms"


@dataclass(frozen=True)
class Row:
    """A line of the table. It meets its target if `ratio` is at most `limit`."""

    work: str
    ours: str
    against: str
    ratio: float | None = None
    limit: float | None = None

    def __str__(self) -> str:
        ratio = "" if self.ratio is None else f"{self.ratio:.3g}"
        target = "" if self.limit is None else f"at most {self.limit:g}"
        if self.limit is None:
            result = ""
        elif self.ratio is None:
            result = "not measured"
        else:
            result = "met" if self.ratio <= self.limit else "**missed**"
        return f"| {self.work} | {self.ours} | {self.against} | {ratio} | {target} | {result} |"

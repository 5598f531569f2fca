"""How much memory the server may take: a share of the machine or container, unless the user says otherwise."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from typing import NamedTuple

import psutil

from ..core.errors import ServerError

MEMORY_VARIABLE = "PVR_SERVER_MEMORY"
LEAST_MB = 384
MOST_MB_BY_DEFAULT = 24 * 1024
_SHARE_OF_MACHINE = 3 / 8


class Memory(NamedTuple):
    """Upper bounds. The server takes memory only as it needs it."""

    heap_mb: int
    page_cache_mb: int


def server_memory() -> Memory:
    """Return two thirds of the budget as heap, which holds transactions, and one third as cache of the files."""
    asked = os.environ.get(MEMORY_VARIABLE)
    budget = _megabytes(asked) if asked else default_budget_mb(machine_bytes())
    return Memory(heap_mb=budget - budget // 3, page_cache_mb=budget // 3)


def default_budget_mb(machine: int) -> int:
    return max(LEAST_MB, min(MOST_MB_BY_DEFAULT, int(machine * _SHARE_OF_MACHINE) >> 20))


def machine_bytes(root: Path = Path("/")) -> int:
    """Return the physical memory, or the tightest limit of a container or a cluster job."""
    return min([psutil.virtual_memory().total, *_cgroup_limits(root)])


def _cgroup_limits(root: Path) -> Iterator[int]:
    """Yield the limits of this process's control groups and their ancestors. Only Linux has any."""
    for line in _text(root / "proc/self/cgroup").splitlines():
        _, controllers, group = line.split(":", 2)
        if controllers and "memory" not in controllers.split(","):
            continue
        mount, name = ("memory", "memory.limit_in_bytes") if controllers else ("", "memory.max")  # version 1, or 2
        own = PurePosixPath(group.lstrip("/"))
        for folder in [own, *own.parents]:
            limit = _text(root / "sys/fs/cgroup" / mount / folder / name).strip()
            if limit.isdigit():
                yield int(limit)


def _text(path: Path) -> str:
    try:
        return path.read_text(errors="replace")
    except OSError:
        return ""


def _megabytes(size: str) -> int:
    match = re.fullmatch(r"(\d+(?:\.\d+)?) *([mg])(?:i?b)?", size.strip().lower())
    megabytes = int(float(match[1]) * (1024 if match[2] == "g" else 1)) if match else 0
    if megabytes < LEAST_MB:
        raise ServerError(f"{MEMORY_VARIABLE} is {size!r}. Give a size of at least {LEAST_MB}m, such as 800m or 4g.")
    return megabytes

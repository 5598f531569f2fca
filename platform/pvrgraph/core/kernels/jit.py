"""The decorators for all Numba code: `kernel` for what Python calls, `step` for what only kernels call."""

from __future__ import annotations

import contextlib
import logging
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numba
from numba.core import event

Function = TypeVar("Function", bound=Callable[..., Any])

# Numba notices a change in a kernel's own file only, so the name of its cache file carries a sum of all the others.
_SOURCE_SUM = zlib.crc32(b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.rglob("*.py"))))


def kernel(function: Function) -> Function:
    """Compile `function` on first use and keep the result on disk. It runs without the GIL."""
    function.__qualname__ += f"_{_SOURCE_SUM:08x}"
    dispatcher = numba.njit(nogil=True, no_cfunc_wrapper=True, error_model="numpy")(function)
    # Numba tries the package's folder, then the user's cache folder. If neither is writable, each process compiles.
    with contextlib.suppress(RuntimeError):
        dispatcher.enable_caching()
    return dispatcher


def step(function: Function) -> Function:
    """Compile `function` into the kernels that call it. Python cannot call it."""
    return numba.njit(no_cpython_wrapper=True, no_cfunc_wrapper=True, forceinline=True, error_model="numpy")(function)


class _CompileNotice(event.Listener):
    """Tells the user, once in a process, why a call is slow. Loading from the cache raises no such event."""

    told = False

    def on_start(self, started: Any) -> None:
        if not self.told and str(started.data["dispatcher"].py_func.__module__).startswith("pvrgraph."):
            self.told = True
            logging.getLogger("pvrgraph").info("Compiling for this machine: a few seconds, on first use only.")

    def on_end(self, ended: Any) -> None:
        pass


event.register("numba:compile", _CompileNotice())

"""The decorators for all Numba code: `kernel` for what Python calls, `step` for what only kernels call."""

from __future__ import annotations

import contextlib
import logging
import pickle
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeVar

import numba
from numba.core import event
from numba.core.caching import FunctionCache
from numba.core.compiler_lock import global_compiler_lock
from numba.core.runtime import rtsys

Function = TypeVar("Function", bound=Callable[..., Any])

# Numba notices a change in a kernel's own file only, so the name of its cache file carries a sum of all the others.
_SOURCE_SUM = zlib.crc32(b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.rglob("*.py"))))


def kernel(function: Function) -> Function:
    """Compile `function` on first use and keep the result on disk. It runs without the GIL."""
    function.__qualname__ += f"_{_SOURCE_SUM:08x}"
    dispatcher = _compiled(function, nogil=True)
    # Numba tries the package's folder, then the user's cache folder. If neither is writable, each process compiles.
    with contextlib.suppress(RuntimeError):
        dispatcher._cache = _Cache(function)
    return dispatcher


def step(function: Function) -> Function:
    """Compile `function` into the kernels that call it. Python cannot call it."""
    return _compiled(function, no_cpython_wrapper=True, forceinline=True)


def _compiled(function: Callable[..., Any], **options: bool) -> Any:
    """Kernels use pointers and machine instructions, which Python cannot run, so they ignore NUMBA_DISABLE_JIT."""
    decorate = numba.njit(no_cfunc_wrapper=True, error_model="numpy", **options)
    if not numba.config.DISABLE_JIT:
        return decorate(function)
    with _jit_enabled():
        dispatcher = decorate(function)
    dispatcher.compile = _jit_enabled()(dispatcher.compile)
    return dispatcher


@contextlib.contextmanager
def _jit_enabled() -> Iterator[None]:
    with global_compiler_lock:
        was, numba.config.DISABLE_JIT = numba.config.DISABLE_JIT, 0
        try:
            yield
        finally:
            numba.config.DISABLE_JIT = was


class _Cache(FunctionCache):
    """Numba's cache on disk, made quick to load and harmless when it fails."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        # Numba would first import all that it can compile, SciPy's BLAS too. Compiled code needs only the runtime.
        with contextlib.suppress(OSError, EOFError, pickle.UnpicklingError):
            rtsys.initialize(context)
            return self._load_overload(signature, context)

    def save_overload(self, signature: Any, result: Any) -> None:
        with contextlib.suppress(OSError, EOFError, pickle.UnpicklingError):  # a full disk, or an index cut short
            super().save_overload(signature, result)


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

"""Compressed files, and output that appears whole or not at all."""

from __future__ import annotations

import bz2
import gzip
import lzma
import os
import secrets
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

from ...core.errors import InputError


class Compression(NamedTuple):
    magic: tuple[bytes, ...]
    open: Callable[..., Any]


COMPRESSIONS = {
    ".gz": Compression((b"\x1f\x8b",), gzip.open),
    ".bz2": Compression(tuple(b"BZh%d%s" % (n, mark) for n in range(1, 10) for mark in (b"1AY", b"\x17rE")), bz2.open),
    ".xz": Compression((b"\xfd7zXZ\x00",), lzma.open),
}


def unpacked_name(path: Path) -> Path:
    """Return the file's name without a compression suffix."""
    return Path(path.stem if path.suffix.lower() in COMPRESSIONS else path.name)


@contextmanager
def atomic_output(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """Give a binary file that takes the place of `path` only if the block ends without an error."""
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # a pipe or a device must not be replaced
            with open(path, "wb") as file:
                yield file
        else:
            with _replacing(Path(os.path.realpath(path))) as file:
                yield file
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror or error}", str(path)) from None


@contextmanager
def _replacing(target: Path) -> Iterator[BinaryIO]:
    draft = target.with_name(f".pvr-{secrets.token_hex(6)}.part")
    try:
        with open(draft, "xb") as file:
            with suppress(FileNotFoundError):
                shutil.copymode(target, draft)
            yield file
        with open(draft, "ab") as written:  # opened again, as the caller may have closed it
            os.fsync(written.fileno())
        os.replace(draft, target)
    finally:
        with suppress(OSError):
            draft.unlink()

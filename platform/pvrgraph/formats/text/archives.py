"""Zip and tar archives, and files that are packed more than once, unpacked into a temporary folder.

Only the bytes of plain files are written, under names that are made here. So no link, device, owner or mode of an
archive ever reaches the disk, and no path leads out of the folder.
"""

from __future__ import annotations

import lzma
import os
import re
import shutil
import stat
import tarfile
import tempfile
import weakref
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import IO

from ...core import limits
from ...core.errors import InputError
from .files import COMPRESSIONS, Compression
from .source import placed, quoted

MAX_MEMBERS = 500_000
MAX_FOLDER_LEVELS = 100
MAX_LAYERS = 8  # of archives and compression around one file

_BLOCK = 1 << 20
_SUFFIX = re.compile(r"(?<=.)(\.(zip|npz|tar|tgz|tbz2?|txz|gz|bz2|xz))+$", re.I)
_LITTER = re.compile(r"__MACOSX|Thumbs\.db|desktop\.ini|PaxHeaders?(\.\d+)?")
_OF_DOCUMENTS = re.compile(r"\[Content_Types\]\.xml|mimetype|xl/.*\.xml")  # a workbook is a zip, but no archive
_DAMAGE = (EOFError, ValueError, OverflowError, zlib.error, lzma.LZMAError, tarfile.TarError, zipfile.BadZipFile)


class TemporaryFolder:
    """A folder that is removed when nothing refers to this object any more, and at the latest when Python ends."""

    def __init__(self) -> None:
        self.path = Path(tempfile.mkdtemp(prefix="pvr-"))
        self.remove = weakref.finalize(self, shutil.rmtree, self.path, ignore_errors=True)


def is_archive(path: Path) -> bool:
    """Tell whether a file needs `unpack`. One that is merely compressed does not, as it is read as a stream."""
    try:
        if compression := _compression(_start(path)):
            with compression.open(path, "rb") as file:
                start = file.read(tarfile.BLOCKSIZE)
            return bool(_compression(start)) or start.startswith(b"PK\x03\x04") or _is_tar(start)
        return _is_tar(_start(path)) or _is_zip(path)
    except (OSError, *_DAMAGE):
        return False  # the fault is reported when the file is read


def archive_stem(name: str) -> str:
    """Return a name without the suffixes of archives and compression.

    >>> archive_stem("run.v2.tar.gz"), archive_stem("pairs.tsv.zip")
    ('run.v2', 'pairs.tsv')
    """
    return _SUFFIX.sub("", name)


def unpack(archive: Path, target: Path, shown: str) -> int:
    """Make `target` a folder of the archive's files, or the file within its layers. Return how many links it left out.

    An archive within the archive becomes a folder of its name. All of them share one limit on the unpacked size.
    """
    unpacker = _Unpacker(archive.stat().st_size)
    waiting = [(archive, target, 1)]
    while waiting:
        packed, place, layer = waiting.pop()
        inner = Path(shown, place.relative_to(target)).as_posix() if place != target else shown
        with placed(inner):
            limits.require_within(layer, MAX_LAYERS, "or more layers of packing")
            kind = "zip archive" if _start(packed).startswith(b"PK") else "archive"
            try:
                files = unpacker.peel(packed, place)
                waiting += [(file, file, layer + 1) for file in files if unpacker.is_packed(file)]
            except (OSError, *_DAMAGE) as error:
                reason = getattr(error, "strerror", None) or f"the {kind} is damaged or cut short ({error})"
                raise InputError(f"cannot be unpacked: {reason}", inner) from None
            except _Refusal as error:
                raise InputError(f"cannot be unpacked: {error}", inner) from None
    return unpacker.links


class _Refusal(Exception):
    """Why an archive that is not damaged cannot be unpacked."""


class _Unpacker:
    def __init__(self, packed_size: int) -> None:
        self._packed_size = packed_size
        self._bytes = self._members = self.links = 0

    def peel(self, packed: Path, place: Path) -> list[Path]:
        """Take off one layer, and return the files that it held. If `packed` is at `place`, they replace it."""
        is_ours = packed == place
        if is_ours:
            packed = place.rename(place.with_name(".packed"))  # no member gets a name with a dot in front
            self._bytes -= packed.stat().st_size
        try:
            if compression := _compression(_start(packed)):
                with compression.open(packed, "rb") as stream:
                    return [self._write(stream, place)]
            place.mkdir()
            members = self._of_tar(packed) if _is_tar(_start(packed)) else self._of_zip(packed)
            return [self._write(stream, path) for name, stream in members if (path := _place_of(name, place))]
        finally:
            if is_ours:
                packed.unlink()

    def is_packed(self, file: Path) -> bool:
        """Tell whether a file has another layer to take off. A member that is just compressed stays so, but counts."""
        if is_archive(file):
            return True
        if compression := _compression(_start(file)):
            with suppress(OSError, *_DAMAGE), compression.open(file, "rb") as stream:  # reported when it is read
                while block := stream.read(_BLOCK):
                    self._count(len(block))
        return False

    def _of_zip(self, path: Path) -> Iterator[tuple[str, IO[bytes]]]:
        try:
            with zipfile.ZipFile(path) as archive:
                for member in archive.infolist():
                    self._count_member(is_link := stat.S_ISLNK(member.external_attr >> 16))
                    if member.flag_bits & 1:
                        raise _Refusal("it is locked with a password. Unpack it, and load the folder")
                    if not is_link and not member.filename.endswith(("/", "\\")):
                        with archive.open(member) as stream:
                            yield _zip_name(member), stream
        except NotImplementedError as error:
            raise _Refusal(f"{str(error).lower()}. Unpack it, and load the folder") from None

    def _of_tar(self, path: Path) -> Iterator[tuple[str, IO[bytes]]]:
        with open(path, "rb") as file, tarfile.open(fileobj=file, mode="r:", errors="replace") as archive:
            for member in archive:
                self._count_member(is_link=not (member.isfile() or member.isdir()))
                if member.isfile() and (stream := archive.extractfile(member)):
                    yield member.name, stream
            file.seek(archive.offset)
            if file.read(tarfile.BLOCKSIZE) != bytes(tarfile.BLOCKSIZE):  # tarfile just stops at a bad header
                raise EOFError("its end mark is missing")

    def _write(self, stream: IO[bytes], path: Path) -> Path:
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists():
            raise _Refusal(f"it holds {quoted(path.name)} twice. Unpack it, and load the folder")
        with open(path, "xb") as file:
            while block := stream.read(_BLOCK):
                self._count(len(block))
                file.write(block)
        return path

    def _count(self, size: int) -> None:
        self._bytes += size
        limits.require_unpacked_within(self._bytes, self._packed_size)

    def _count_member(self, is_link: bool) -> None:
        self._members += 1
        self.links += is_link
        limits.require_within(self._members, MAX_MEMBERS, "or more files in an archive")


def _place_of(name: str, folder: Path) -> Path | None:
    """Return where a member goes, or None for litter and hidden files. Roots, drives and `..` are dropped."""
    parts = [part for part in re.split(r"[/\\]", re.sub(r"^[A-Za-z]:", "", name)) if part.strip(". ")]
    if not parts or any(part.startswith(".") or _LITTER.fullmatch(part) for part in parts):
        return None
    limits.require_within(len(parts), MAX_FOLDER_LEVELS, "levels of folders")
    unsafe = r'[\x00-\x1f\x7f<>:"|?*]' if os.name == "nt" else r"[\x00-\x1f\x7f]"
    return folder.joinpath(*(re.sub(unsafe, "_", part) for part in parts))


def _zip_name(member: zipfile.ZipInfo) -> str:
    """macOS and Info-ZIP write UTF-8 without the flag that says so."""
    if not member.flag_bits & 0x800:
        with suppress(UnicodeError):
            return member.filename.encode("cp437").decode()
    return member.filename


def _start(path: Path) -> bytes:
    with open(path, "rb") as file:
        return file.read(tarfile.BLOCKSIZE)


def _compression(start: bytes) -> Compression | None:
    return next((kind for kind in COMPRESSIONS.values() if start.startswith(kind.magic)), None)


def _is_tar(start: bytes) -> bool:
    """The oldest kind has no signature, but each has a checksum."""
    if b"\0" not in start:
        return False
    try:
        tarfile.TarInfo.frombuf(start, "utf-8", "replace")
    except (tarfile.HeaderError, ValueError):
        return False
    return True


def _is_zip(path: Path) -> bool:
    start = _start(path)
    if not start.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return False
    try:
        with zipfile.ZipFile(path) as archive:
            return not any(map(_OF_DOCUMENTS.fullmatch, archive.namelist()))
    except (NotImplementedError, *_DAMAGE):  # the list of members is at the end, so go by the first
        return path.suffix.lower() not in (".xlsx", ".xlsm") and not re.search(rb"\[Content_Types|docProps/|xl/", start)

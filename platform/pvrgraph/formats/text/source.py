"""One input, and the only place where bytes become text: compression, encodings and line ends."""

from __future__ import annotations

import codecs
import io
import itertools
import lzma
import re
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property, partial
from pathlib import Path
from typing import Any, BinaryIO, TextIO

import numpy as np

from ...core import limits
from ...core.errors import InputError, LimitError, MapError
from ...core.messages import Message, Option
from ...core.notes import Notes
from ..read_options import ReadOptions
from .files import COMPRESSIONS, Compression, unpacked_name

_HEAD_BYTES = 1 << 16
_BLOCK = 1 << 20
_LINES_BLOCK = 1 << 22
_PROGRESS_FROM_BYTES = 5_000_000
_PACKING = 5  # about how much smaller compression makes a table
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]*\sencoding\s*=\s*["'](?!utf|ucs|(?:us-)?ascii)([\w.-]+)""", re.IGNORECASE)
_STRAY_BYTES = re.compile("[\udc80-\udcff]")  # how "surrogateescape" hands over bytes that are not UTF-8
_NOT_WESTERN = re.compile("[\udc81\udc8d\udc8f\udc90\udc9d]|[^\x00-\x7f\udca0]{4}")
_WINDOWS_1252 = {0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") for byte in range(128, 256)}

Progress = Callable[[str, int, int], None]  # takes the input as it is shown, the bytes read of it, and its size


class SideFileError(InputError):
    """The file is known to hold no map. The message says what to load instead."""


class Source:
    """A file that can be read more than once, or a folder whose `members` make up one map."""

    def __init__(self, path: Path, options: ReadOptions, shown: str | None = None, notes: Notes | None = None) -> None:
        self.path, self.options = path, options
        self.shown = shown or str(path)  # in messages
        self.name = unpacked_name(path).name
        self.suffix = unpacked_name(path).suffix.lower()
        self.notes = notes or Notes()
        self.members: Sequence[Path] = ()
        self.parts: Sequence[Source] = ()  # of an input that is several files from anywhere
        self.run_bytes = 0  # of the folder whose member it is
        self.progress: Progress | None = None
        self.first_bytes: int | None = None  # to take the lines within so many bytes for the whole text

    def files(self) -> Iterator[Source]:
        """Yield the members of a folder, or else the file itself."""
        if not self.members:
            yield from self.parts or [self]
        sizes = [member.stat().st_size for member in self.members]
        done, total = 0, sum(sizes)
        for member, size in zip(self.members, sizes, strict=True):
            shown = f"{self.shown.rstrip('/')}/{member.relative_to(self.path).as_posix()}"
            file = Source(member, self.options, shown, self.notes)
            file.first_bytes, file.run_bytes = self.first_bytes, 0 if self.first_bytes else total
            if self.progress and total > _PROGRESS_FROM_BYTES:
                self.progress(self.shown, done, total)
            yield file
            done += size

    def error(self, message: str, line: int | None = None) -> InputError:
        return InputError(message, self.shown, line)

    @contextmanager
    def open(self) -> Iterator[BinaryIO]:
        """Give the unpacked bytes."""
        try:
            with self._packed() as raw, self._compression.open(raw, "rb") if self._compression else raw as file:
                if self.first_bytes is None:
                    yield file
                else:
                    yield io.BytesIO(_whole_lines(file, self.first_bytes))
        except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
            reason = getattr(error, "strerror", None) or f"the compressed data is damaged or cut short ({error})"
            raise self.error(f"cannot be read: {reason}") from None

    def _packed(self) -> BinaryIO:
        if self.progress and (size := self.path.stat().st_size) > _PROGRESS_FROM_BYTES:
            progress = self.progress
            return io.BufferedReader(_Watched(self.path, lambda done: progress(self.shown, done, size)), _BLOCK)
        return open(self.path, "rb")

    @property
    def is_read_whole(self) -> bool:
        """Whether `first_bytes` leaves nothing out."""
        if self.first_bytes is None:
            return True
        with self.open() as file:
            return len(file.read()) < self.first_bytes

    @property
    def is_binary(self) -> bool:
        return "\0" in self.head

    @cached_property
    def magic(self) -> bytes:
        """The first unpacked bytes."""
        with self.open() as file:
            return file.read(_HEAD_BYTES)

    @cached_property
    def head(self) -> str:
        """The start of the text, with plain line ends and no blank space before it: enough to tell formats apart."""
        try:
            text = self.magic.decode(self._encoding, "replace")
        except UnicodeError:
            raise self.error(f"cannot be read as {self._encoding}") from None
        return re.sub(r"\r\n?", "\n", text).lstrip("\ufeff").lstrip()

    @cached_property
    def bulk(self) -> int:
        """About how many bytes of text there are to read."""
        size = self.path.stat().st_size * (_PACKING if self._compression else 1)
        return min(size, self.first_bytes or size)

    @property
    def head_is_whole(self) -> bool:
        return len(self.magic) < _HEAD_BYTES

    def lines(self) -> Iterator[tuple[int, str]]:
        """Yield each line with its number and its line end, whichever that is."""
        with self._text() as text:
            for number, line in enumerate(iter(partial(text.readline, limits.MAX_LINE_CHARACTERS + 1), ""), 1):
                if len(line) > limits.MAX_LINE_CHARACTERS:
                    limits.require_within(len(line), limits.MAX_LINE_CHARACTERS, f"or more characters in line {number}")
                yield number, line if line.isascii() else self._mended(line, number)

    def line_blocks(self, first_line: int = 1) -> Iterator[bytes]:
        """Yield the lines from `first_line` on as UTF-8, many at once, each ending in a plain line end."""
        number = 1
        for block in self._unchecked_blocks():
            if b"\r" in block:
                block = block.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
            block += b"" if block.endswith(b"\n") else b"\n"
            count = int(np.count_nonzero(np.frombuffer(block, np.uint8) == ord("\n")))
            longest = len(block) - block.rfind(b"\n", 0, -1) - 1  # only the last line can be longer than a block
            limits.require_within(
                longest, limits.MAX_LINE_CHARACTERS, f"or more characters in line {number + count - 1}"
            )
            if not block.isascii():
                block = self._mended_block(block, number)
            if number + count > first_line:
                yield block.split(b"\n", first_line - number)[-1] if number < first_line else block
            number += count

    def _unchecked_blocks(self) -> Iterator[bytes]:
        if self._encoding == "utf-8" and not self.options.encoding and b"\n" in self.magic:
            with self.open() as file:
                while data := file.read(_LINES_BLOCK):
                    yield data + file.readline(limits.MAX_LINE_CHARACTERS + 1)
        else:
            with self._text() as text:
                while block := text.read(_LINES_BLOCK):
                    yield (block + text.readline(limits.MAX_LINE_CHARACTERS + 1)).encode(errors="surrogateescape")

    def _mended_block(self, block: bytes, line: int) -> bytes:
        text = block.decode(errors="surrogateescape")
        if "\ufeff" not in text and not _STRAY_BYTES.search(text):
            return block
        return "\n".join(map(self._mended, text.split("\n"), itertools.count(line))).encode()

    def words(self, comments: str) -> Iterator[tuple[int, list[str]]]:
        """Yield the words of each line that is not blank and does not start with one of the `comments` characters."""
        for number, line in self.lines():
            if (words := line.split()) and words[0][0] not in comments:
                yield number, words

    def blocks(self) -> Iterator[str]:
        """Yield the text in pieces, whatever its lines."""
        with self._text() as text:
            for block in iter(partial(text.read, _HEAD_BYTES), ""):
                yield block if block.isascii() else self._mended(block)

    @contextmanager
    def _text(self) -> Iterator[TextIO]:
        errors = "surrogateescape" if self._encoding == "utf-8" and not self.options.encoding else "strict"
        with self.open() as file, io.TextIOWrapper(file, self._encoding, errors, newline="") as text:
            try:
                yield text
            except UnicodeError as error:
                reason = f"is not {self._encoding} text ({error}); name its encoding with "
                raise self.error(Message(reason, Option("encoding"))) from None

    def _mended(self, text: str, line: int | None = None) -> str:
        if _STRAY_BYTES.search(text):
            if _NOT_WESTERN.search(text):
                reason = "the text is neither UTF-8 nor Windows-1252; name its encoding, such as cp1251, with "
                raise self.error(Message(reason, Option("encoding")), line)
            self.notes.remark(
                "The text is not UTF-8 and was read as Windows-1252; ", Option("encoding"), " names another."
            )
            text = text.translate(_WINDOWS_1252)
        return text.lstrip("\ufeff")  # on any line, since files that were joined keep their marks

    @cached_property
    def _encoding(self) -> str:
        if self.options.encoding:
            return self.options.encoding
        for mark, encoding in _MARKS:
            if self.magic.startswith(mark):
                return encoding
        even, odd = self.magic[0:400:2], self.magic[1:400:2]
        for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
            if high.count(0) > len(high) / 2 and low.count(0) <= len(low) / 10:
                return encoding
        if declared := _XML_ENCODING.match(self.magic):
            try:
                "".encode(encoding := declared[1].decode())
            except (LookupError, ValueError):
                reason = f"it declares the unknown encoding {encoding!r}; name one with "
                raise self.error(Message(reason, Option("encoding"))) from None
            return encoding
        return "utf-8"

    @cached_property
    def _compression(self) -> Compression | None:
        """How the file is packed. It is unpacked once on trial, so that damage shows before any map is given out."""
        with open(self.path, "rb") as file:
            start = file.read(16)
        compression = next((kind for kind in COMPRESSIONS.values() if start.startswith(kind.magic)), None)
        if compression and self.first_bytes is None:
            packed, unpacked = self.path.stat().st_size, 0
            with compression.open(self.path, "rb") as file:
                while block := file.read(_BLOCK):
                    unpacked += len(block)
                    limits.require_unpacked_within(unpacked, packed)
        return compression


class _Watched(io.FileIO):
    """A file that tells how far it has been read."""

    def __init__(self, path: Path, tell: Callable[[int], None]) -> None:
        super().__init__(path)
        self._tell = tell

    def readinto(self, buffer: Any) -> int | None:
        count = super().readinto(buffer)
        self._tell(self.tell())
        return count


def _whole_lines(file: BinaryIO, size: int) -> bytes:
    """Return the first `size` bytes or a few more, so as to end with a line."""
    start = file.read(size) + file.readline(_BLOCK)
    is_within_a_character = start.endswith(b"\n") and start[3:4] == b"\0" and len(start) % 2  # of UTF-16
    return start + file.read(1) if is_within_a_character else start


@contextmanager
def placed(shown: str) -> Iterator[None]:
    """Put the file before the message of an error that does not have it."""
    try:
        yield
    except (MapError, LimitError) as error:
        if str(error).startswith(f"{shown}, "):
            raise
        raise type(error)(Message(f"{shown}: ", error.text)) from None
    except MemoryError:
        raise LimitError(f"{shown}: there is not enough memory to read it") from None


def quoted(text: str) -> str:
    """Quote a piece of the input for a message, cut short if it is long."""
    return repr(text if len(text) <= 60 else text[:57] + "...")

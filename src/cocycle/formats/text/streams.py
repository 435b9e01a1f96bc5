"""Opening a source, and undoing gzip, bzip2 or xz."""

import bz2
import gzip
import io
import lzma
import os
import re
import stat
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from functools import partial
from itertools import chain
from typing import IO, Any

from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import FormatError, InputError, SizeLimitError
from cocycle.runtime.files import PathLike
from cocycle.runtime.limits import MAX_FILE_BYTES

Source = PathLike | IO[bytes] | IO[str]

START_BYTES = 4096  # enough for every signature, and little to wait for from a slow pipe
_PIECE = 1 << 16
_XZ_MEMORY = 1 << 30  # xz's highest preset needs 65 MiB


def source_name(source: Source) -> str:
    if isinstance(source, str | os.PathLike):
        return str(os.fspath(source))
    if not hasattr(source, "read"):
        raise InputError(f"expected a path or an open file, not {brief(source)}")
    return str(getattr(source, "name", "") or "the input")


def check_file_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise SizeLimitError(f"it is larger than {MAX_FILE_BYTES >> 20} MiB, which is the limit")


def refuse_oversized(source: Source) -> None:
    if isinstance(source, str | os.PathLike) and stat.S_ISREG((status := os.stat(source)).st_mode):
        check_file_size(status.st_size)


def _within_limit(stream: Any, piece_size: int) -> Iterator[Any]:
    size = 0
    while piece := stream.read(piece_size):
        check_file_size(size := size + len(piece))
        yield piece


def read_whole(stream: Any) -> Any:
    """Refuses an oversized input before it has been read whole."""
    empty = stream.read(0)  # bytes or text
    return empty.join(_within_limit(stream, 16 * _PIECE))


class _Pieces(io.RawIOBase):
    def __init__(self, pieces: Iterator[bytes]) -> None:
        self._pieces, self._current = pieces, io.BytesIO()

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        while not (count := self._current.readinto(buffer)):
            if (piece := next(self._pieces, None)) is None:
                break
            self._current = io.BytesIO(piece)
        return count


def limited(stream: Any) -> Any:
    return io.BufferedReader(_Pieces(_within_limit(stream, _PIECE)))


@contextmanager
def opened(source: Source) -> Iterator[tuple[bytes | None, Any]]:
    """The first bytes and a stream of all, both unpacked. For a file open as text, None and it."""
    file: Any
    with (
        open(source, "rb") if isinstance(source, str | os.PathLike) else nullcontext(source) as file
    ):
        if isinstance(file.read(0), str):
            yield None, file
            return
        start, stream = _peeked(file)
        for name, (signature, unpack) in _PACKINGS.items():
            if re.match(signature, start):
                start, stream = _peeked(io.BufferedReader(_Pieces(_checked(name, unpack(stream)))))
                break
        yield start, stream


def _peeked(stream: Any) -> tuple[bytes, Any]:
    start = b""
    while len(start) < START_BYTES and (piece := stream.read(START_BYTES - len(start))):
        start += piece
    rest = iter(partial(getattr(stream, "read1", stream.read), _PIECE), b"")
    return start, io.BufferedReader(_Pieces(chain([start], rest)))


def _checked(name: str, pieces: Iterator[bytes]) -> Iterator[bytes]:
    try:
        yield from pieces
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        if getattr(error, "errno", None):
            raise
        raise FormatError(f"this {name} file is damaged or cut short: {error}") from None


def _gunzipped(stream: Any) -> Iterator[bytes]:
    return iter(partial(gzip.GzipFile(fileobj=stream).read, _PIECE), b"")


def _unpacked(decompressor: Callable[[], Any], stream: Any) -> Iterator[bytes]:
    """bz2.open and lzma.open would drop a damaged second stream without a word."""
    data = stream.read(_PIECE)
    while data:
        unpacker = decompressor()
        while not unpacker.eof:
            if unpacker.needs_input and not (data := data or stream.read(_PIECE)):
                raise EOFError("its end is missing")
            yield unpacker.decompress(data, _PIECE)
            data = b""
        data = unpacker.unused_data or stream.read(_PIECE)


_PACKINGS: dict[str, tuple[bytes, Callable[[Any], Iterator[bytes]]]] = {
    "gzip": (rb"\x1f\x8b", _gunzipped),
    "bzip2": (rb"BZh[1-9](?:1AY&SY|\x17rE8P\x90)", partial(_unpacked, bz2.BZ2Decompressor)),
    "xz": (rb"\xfd7zXZ\0", partial(_unpacked, partial(lzma.LZMADecompressor, memlimit=_XZ_MEMORY))),
}

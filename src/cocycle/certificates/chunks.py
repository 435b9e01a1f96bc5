"""The long part of a proof: packed chunks, which are kept on disk and read one at a time."""

import base64
import re
import tempfile
import threading
import weakref
import zlib
from collections.abc import Iterable, Iterator

from cocycle.core.codec import Json, parse_json
from cocycle.runtime.clock import tick
from cocycle.runtime.errors import CertificateError, FormatError, SizeLimitError
from cocycle.runtime.limits import MAX_FILE_BYTES

STEPS_LINE = ' "steps": ['
BASE64 = re.compile(r"[A-Za-z0-9+/=]*+")
_KEPT_IN_MEMORY = 1 << 24  # bytes
_UNPACKED_AT_ONCE = 1 << 16


class Chunks:
    """A list of base64 strings, which threads can append to."""

    def __init__(self) -> None:
        self._file = tempfile.SpooledTemporaryFile(_KEPT_IN_MEMORY)  # noqa: SIM115
        weakref.finalize(self, self._file.close)
        self._lock, self._ends = threading.Lock(), [0]

    def append(self, packed: bytes) -> None:
        self.append_text(base64.b64encode(packed).decode())

    def append_text(self, text: str) -> None:
        with self._lock:
            self._file.seek(self._ends[-1])
            self._ends.append(self._ends[-1] + self._file.write(text.encode()))

    def __len__(self) -> int:
        return len(self._ends) - 1

    def __iter__(self) -> Iterator[str]:
        for place in range(len(self)):
            with self._lock:
                self._file.seek(self._ends[place])
                text = self._file.read(self._ends[place + 1] - self._ends[place]).decode()
            yield text


def read_document(lines: Iterable[str]) -> Json:
    """JSON in which the field "steps", if it has a line for each entry, is read into `Chunks`."""
    kept, chunks, size, is_inside = [], None, 0, False
    for line in lines:
        entry = line.strip().removesuffix(",")
        is_quoted = entry[:1] == entry[-1:] == '"'
        is_inside = is_inside and is_quoted and bool(BASE64.fullmatch(entry[1:-1]))
        if is_inside and chunks is not None:
            chunks.append_text(entry[1:-1])
            tick()
            continue
        if chunks is None and line.rstrip() == STEPS_LINE:
            chunks, is_inside = Chunks(), True
        kept.append(line)
        if (size := size + len(line)) > MAX_FILE_BYTES:
            raise SizeLimitError(
                f"it is larger than {MAX_FILE_BYTES >> 20} MiB, which is the limit"
            )
    document = parse_json("".join(kept))
    if chunks is not None:
        if not isinstance(document, dict) or document.get("steps") != []:
            raise FormatError("the steps of this certificate are damaged")
        document["steps"] = chunks
    return document


def unpacked_numbers(chunk: Json) -> Iterator[int]:
    """Base64 of zlib of numbers with seven bits a byte, the low ones first."""
    try:
        data = base64.b64decode(chunk, validate=True)
        unpacker, number, shift = zlib.decompressobj(), 0, 0
        while block := unpacker.decompress(data, _UNPACKED_AT_ONCE):
            data = unpacker.unconsumed_tail
            for byte in block:
                if byte < 128:
                    yield number | byte << shift
                    number = shift = 0
                elif shift < 63:
                    number, shift = number | (byte - 128) << shift, shift + 7
                else:
                    raise CertificateError("a number in the steps is too long")
    except (TypeError, ValueError, zlib.error):
        raise CertificateError("a chunk of the steps is damaged") from None
    if shift or not unpacker.eof or unpacker.unused_data:
        raise CertificateError("a chunk of the steps is cut short, or has a tail")

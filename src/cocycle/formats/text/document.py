"""A text that can be looked at from its start, and then read whole or as a stream."""

import io
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import chain, count, islice
from typing import Any

from cocycle.formats.text import decoding
from cocycle.formats.text.lines import Line, content, without_remarks
from cocycle.formats.text.rows import Rows, split_rows
from cocycle.formats.text.streams import check_file_size, read_whole
from cocycle.runtime.errors import FormatError, SizeLimitError

_HEAD_LINES = 100  # titles and a fair sample of the data
_BLOCK = 1 << 14  # characters
_LONGEST_LINE = 1 << 24  # in a stream, which has no other limit


class Document:
    def __init__(self, blocks: Iterable[str], notices: Iterable[str] = ()) -> None:
        """Each block is some whole lines."""
        self._seen: list[str] = []
        self._unseen = iter(blocks)
        self._size = 0
        self.notices = list(notices)

    @staticmethod
    def whole(start: bytes | None, stream: Any, encoding: str | None) -> "Document":
        """From what `opened` gives."""
        notices = []
        if start is None:
            try:
                text = read_whole(stream)
            except UnicodeError as error:
                problem = "it is not text in the encoding it was opened in"
                raise FormatError(f"{problem}: {error}") from None
        else:
            named = encoding or decoding.sniff_encoding(start)
            data = read_whole(stream)
            encoding = named or decoding.likely_encoding(data)
            text = decoding.decode(data, encoding)
            if not named and encoding == decoding.GUESSED:
                notices.append("it is not UTF-8, so it is read as Windows-1252; see --encoding")
        if "\0" in text:
            raise FormatError("this is not a text file")
        document = Document(_cut(text := decoding.tidy(text)), notices)
        vars(document)["text"] = text
        return document

    @staticmethod
    def streamed(
        start: bytes | None, stream: Any, encoding: str | None, longest: int = _LONGEST_LINE
    ) -> "Document":
        """A byte that cannot be decoded spoils its own line only."""
        if start is not None:
            encoding = encoding or decoding.sniff_encoding(start) or "utf-8"
            # Escapes keep different bytes, and so different labels, apart.
            errors = "replace" if "16" in encoding or "32" in encoding else "surrogateescape"
            try:
                stream = io.TextIOWrapper(stream, encoding, errors)
            except LookupError:
                raise decoding.unknown_encoding(encoding) from None
        return Document(_streamed(stream, longest))

    def _kept_blocks(self) -> Iterator[str]:
        for place in count():
            if place == len(self._seen):
                if (block := next(self._unseen, None)) is None:
                    return
                self._size += len(block)
                check_file_size(self._size)
                self._seen.append(block)
            yield self._seen[place]

    def peek(self) -> Iterator[Line]:
        """All lines. What is read is kept, to be read again."""
        return _numbered(self._kept_blocks())

    def peek_content(self) -> Iterator[Line]:
        """Those of `peek` that are neither blank nor comments, stripped."""
        return content(self.peek())

    def blocks(self) -> Iterator[str]:
        """All the text, for the last time: nothing is kept."""
        return chain(self._seen, self._unseen)

    def lines(self) -> Iterator[Line]:
        """All lines, for the last time."""
        return _numbered(self.blocks())

    def body(self) -> Iterator[Line]:
        """Those of `lines` that are neither blank nor comments, nor remarks of nauty's."""
        return without_remarks(content(self.lines()))

    @cached_property
    def head(self) -> list[Line]:
        """The first lines that are neither blank nor comments, stripped."""
        return list(islice(self.peek_content(), _HEAD_LINES))

    @cached_property
    def opening(self) -> str:
        """The first blocks as they are, comments included."""
        return "".join(islice(self._kept_blocks(), 2))

    @cached_property
    def text(self) -> str:
        return "".join(self._kept_blocks())

    @cached_property
    def rows(self) -> Rows:
        return split_rows(self.text)

    @cached_property
    def first_rows(self) -> Rows:
        """The rows of `head`, which tell the width of a table without splitting all of it."""
        last = self.head[-1][0] if self.head else 0
        return split_rows("\n".join(line for _, line in islice(self.peek(), last)))


def _numbered(blocks: Iterable[str]) -> Iterator[Line]:
    lines = (block.removesuffix("\n").split("\n") for block in blocks)
    return enumerate(chain.from_iterable(lines), 1)


def _cut(text: str) -> Iterator[str]:
    start = 0
    while start < len(text):
        end = text.find("\n", start + _BLOCK) + 1 or len(text)
        yield text[start:end]
        start = end


def _streamed(stream: Any, longest: int) -> Iterator[str]:
    try:
        while start := stream.read(_BLOCK):
            if len(end := stream.readline(longest)) >= longest:
                raise SizeLimitError(
                    f"a line is longer than {longest:,} characters, which is the limit"
                )
            yield decoding.tidy(start + end)
    except UnicodeError as error:
        raise FormatError(f"it is not text in this encoding: {error}") from None

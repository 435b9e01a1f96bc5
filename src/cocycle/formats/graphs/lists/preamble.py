"""The lines of an edge list above its first edge: titles, and then a header or the sizes.

A line that could be an edge of the graph below it is never a title.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from cocycle.core.foreign import columns
from cocycle.core.foreign.columns import WEIGHTS, WORDY_ENDS, column_key, end_columns
from cocycle.formats.options import Reading, ambiguous
from cocycle.formats.text.lines import MOST_TITLES, require_count
from cocycle.formats.text.rows import Quoted, Row, Rows
from cocycle.formats.text.words import is_count, is_number, loose_words
from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import FormatError

_SAMPLE_ROWS = 50  # tell the width of the data, and whether its vertices are numbers
_INDEX_NAMES = ("", "index", "unnamed:0")


@dataclass(frozen=True)
class Preamble:
    count: int  # of rows
    names: Row = ()
    ends: tuple[int, int] = (0, 1)
    sizes: Sequence[tuple[int, int]] = ()  # numbers, each with its line


def has_header(row: Iterable[object]) -> bool:
    names = list(row)
    is_named = not columns.MEANINGS.keys().isdisjoint(map(column_key, names))
    return end_columns(names, WORDY_ENDS + columns.LETTER_ENDS * is_named) is not None


def counts_rows(column: Iterable[str]) -> bool:
    """Whether the column is 0, 1, 2, ... or 1, 2, 3, ..., as an index is."""
    words = list(column)
    return any(words == [*map(str, range(first, first + len(words)))] for first in (0, 1))


def read(rows: Rows, reading: Reading) -> Preamble:
    top = _Top(rows, reading).read()
    return _past_index(top, rows, reading) if top.names and len(rows) > top.count else top


class _Top:
    def __init__(self, rows: Rows, reading: Reading) -> None:
        self.cells, self.lines, self.reading = rows.cells, rows.lines, reading
        self.answer = reading.options.header
        self.width = Counter(map(len, rows.cells[::-1][:_SAMPLE_ROWS])).most_common(1)[0][0]

    @cached_property
    def _bulk(self) -> set[str]:
        return {cell for row in self.cells[MOST_TITLES:] for cell in row}

    def _recurs(self, place: int, *words: str) -> bool:
        """Whether another row may have one of the words as a vertex."""
        others = self.cells[:place] + self.cells[place + 1 : MOST_TITLES]
        near = {cell for row in others if 1 < len(row) <= max(self.width, 3) for cell in row}
        return any(word in self._bulk or word in near for word in words)

    def _is_numbered_below(self, place: int) -> bool:
        below = self.cells[place + 1 : place + _SAMPLE_ROWS]
        numbered = [all(map(is_number, row[:2])) for row in below]
        return any(numbered) and all(numbered[numbered.index(True) :])

    def _has_edge_shape(self, row: Row) -> bool:
        return len(row) == 2 or (len(row) == 3 and (self.width == 3 or is_number(row[2])))

    def _text(self, place: int) -> str:
        return " ".join(self.cells[place])

    def _skip(self, count: int) -> None:
        for place in range(count):
            self.reading.skip_title(self.lines[place], self._text(place))

    def _note_header(self, place: int) -> None:
        if self.answer != "yes":
            self.reading.note(f"{brief(self._text(place))} is read as a header", self.lines[place])

    def _doubt(self, place: int, what: str) -> FormatError:
        doubt = f"line {self.lines[place]}: {brief(self._text(place))} may be {what} or an edge"
        return ambiguous(doubt, "header", "yes", "no")

    def read(self) -> Preamble:
        if self.answer != "no" and (found := self._known_header()):
            return found
        place = 0
        while place < min(MOST_TITLES, len(self.cells) - 1):
            verdict = self._judge(place)
            if verdict is None and self.answer == "yes":
                return self._header(place)
            if verdict is None:
                raise self._doubt(place, "a header")
            if not verdict:
                break
            place += 1
        last = self.cells[place - 1]
        if place and len(last) == self.width > 1 and not any(map(is_number, last)):
            self._note_header(place - 1)
            return self._header(place - 1)
        if self.answer == "yes" and not place:
            return self._header(0)
        self._skip(place)
        return self._sizes(place)

    def _header(self, place: int, ends: tuple[int, int] = (0, 1)) -> Preamble:
        self._skip(place)
        row = self.cells[place]
        if len(row) > 1 and all(map(is_count, row)):  # sizes, or pandas' numbers for columns
            is_sizes = row[0] != "0" and int(row[-1]) == len(self.cells) - place - 1
            sizes = [(int(row[c]), self.lines[place]) for c in (0, -1)] * is_sizes
            return Preamble(place + 1, row[:2], sizes=sizes)
        return Preamble(place + 1, row if len(row) > 1 else (*row, "?"), ends)

    def _known_header(self) -> Preamble | None:
        for place, row in enumerate(self.cells[:MOST_TITLES]):
            if len(row) > 2 and not row[0] and not place:  # the blank corner above an index
                if self.cells[1:] and self.cells[1][0] == row[1] and not row[1].isdigit():
                    raise FormatError(f"line {self.lines[0]}: the matrix below it is not square")
                return self._header(0, end_columns(row) or (0, 1))
            is_named = len(row) > 2 and not WEIGHTS.isdisjoint(map(column_key, row))
            is_sure = is_named or end_columns(row, WORDY_ENDS) is not None
            ends = end_columns(row) or ((0, 1) if is_named and len(row) == self.width else None)
            if ends is None or (any(map(is_number, row)) and self.answer != "yes"):
                continue
            recurs = self._recurs(place, row[ends[0]], row[ends[1]])
            if self.answer != "yes" and not (is_named and end_columns(row)):
                if recurs and is_sure and not place and not is_named:
                    raise self._doubt(place, "a header")
                is_ab = {column_key(row[c]) for c in ends} == {"a", "b"}
                if recurs or (not is_sure and (is_ab or len(self.cells) == 1)):
                    continue
            if not all(self._is_title_above(k, is_sure) for k in range(place)):
                if not is_sure:
                    return None
                raise FormatError(f"line {self.lines[place]}: there are edges above this header")
            if not is_sure:
                self._note_header(place)
            return self._header(place, ends)
        return None

    def _is_title_above(self, place: int, is_sure: bool) -> bool:
        """Above a header that is sure, words with the shape of an edge may be a title too."""
        row = self.cells[place]
        if is_sure and self._has_edge_shape(row) and not all(map(is_number, row[:2])):
            return self.answer == "yes" or not self._recurs(place, *row[:2])
        return bool(self._judge(place))

    def _judge(self, place: int) -> bool | None:
        """Whether the row is a title; None if it may as well be an edge."""
        row = self.cells[place]
        named = [word for word in row[:2] if not is_number(word)]
        if self._has_edge_shape(row):
            if not named or self.answer == "no":
                return False
            if self._recurs(place, *named) or not self._is_numbered_below(place):
                return False
            if len(named) == 2:
                return None if len(row) == self.width and is_number(row[-1]) else True
            is_weighted = len(row) == 3 and is_number(row[2])
            return False if is_weighted and self._recurs(place, *row[:2]) else None
        words = loose_words(self._text(place))
        is_pair = all(is_number(word) or self._recurs(place, word) for word in words[:2])
        is_numeric = 2 * sum(map(is_number, words)) > len(words)
        return not (is_numeric or is_pair or self._recurs(place, *named))

    def _sizes(self, place: int) -> Preamble:
        """Numbers that cannot be an edge. Those that can are left to `lookalikes`."""
        sizes = []
        for line, row in zip(self.lines[place : place + 2], self.cells[place:-1], strict=False):
            if len(row) != 1 or not is_count(row[0]) or self.width < 2:
                break
            sizes.append((int(row[0]), line))
        if sizes:
            return Preamble(place + len(sizes), sizes=sizes)
        row, below = self.cells[place], self.cells[place + 1 :]
        if not all(map(is_count, row)) or not below or self.answer == "no":
            return Preamble(place)
        counts, line = list(map(int, row)), self.lines[place]
        if len(row) == 3 and counts[0] == counts[1] > 1 and counts[2] == len(below):
            raise self._doubt(place, "the size of a sparse matrix")
        is_named = not any(is_number(word) for other in below[:_SAMPLE_ROWS] for word in other[:2])
        if len(row) == 2 and is_named:
            return Preamble(place + 1, sizes=[(count, line) for count in counts])
        if len(row) == 2 and counts[1] == len(below) and all(len(other) == 3 for other in below):
            raise self._doubt(place, "the numbers of vertices and edges")
        return Preamble(place)


def _past_index(top: Preamble, rows: Rows, reading: Reading) -> Preamble:
    """Finds the ends where a first column numbers the rows, with a name or without."""
    names, line, body = top.names, rows.lines[top.count - 1], rows.cells[top.count :]
    keys, has_choice = list(map(column_key, names)), len(names) > 2 and end_columns(names) is None
    if has_choice and keys[0] in _INDEX_NAMES:
        reading.note("the first column is skipped as an index", line)
        return replace(top, ends=(1, 2))
    may_be_index = has_choice and keys[2] not in WEIGHTS
    if may_be_index and (keys[0] in columns.IDENTIFIERS or counts_rows(row[0] for row in body)):
        if reading.options.weights in (None, "ignore") and not reading.options.says_edges:
            raise FormatError(
                f"line {line}: the column {brief(names[0])} may be an index or an end of the "
                "edges; name the two ends source and target"
            )
        reading.note(f"the column {brief(names[0])} is read as an end, not as an index", line)
    # As R writes a table, and pandas prints one.
    lacks_name = all(len(row) == len(names) + 1 for row in body) and not all(map(is_number, names))
    if lacks_name and counts_rows(row[0] for row in body):
        is_weighted = len(names) == 2 and all(is_number(row[2]) for row in body)
        if not is_weighted or isinstance(body[0][0], Quoted):
            reading.note("the first column, which has no name, is skipped as an index", line)
            return replace(top, names=("", *names), ends=(top.ends[0] + 1, top.ends[1] + 1))
        if reading.options.weights in (None, "ignore"):
            raise FormatError(
                f"line {line}: the header lacks a name, perhaps that of an index in the first "
                "column; name every column"
            )
        reading.note("the first column is read as an end, not as an index", line)
    return top


def check_sizes(top: Preamble, n: int, m: int, reading: Reading) -> None:
    for (size, line), found, noun in zip(top.sizes, (n, m), ("vertices", "edges"), strict=False):
        require_count(line, size, found, noun)
        reading.note(f"{size} is read as the number of {noun}", line)

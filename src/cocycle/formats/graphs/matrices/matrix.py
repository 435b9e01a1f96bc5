"""Multiplicity matrices and Laplacians, bare or with labels along the top, the side or both.

    [titles] [labels] rows        a row: [label] numbers

The evidence is a square of numbers that ends at the last row, or rows too wide for edges. Bare
matrices may follow one another with a blank line between, as the House of Graphs writes them.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby, islice

from cocycle.core.arguments.rationals import fraction_text
from cocycle.core.graph import Graph
from cocycle.core.labels import Vertex, label_text
from cocycle.formats.graphs.attributes import ENTRIES
from cocycle.formats.graphs.draft import AnyGraph, Draft
from cocycle.formats.graphs.flat import ONE_LINE, Flat
from cocycle.formats.graphs.lists.preamble import has_header
from cocycle.formats.options import Options, Reading, ambiguous
from cocycle.formats.text.document import Document
from cocycle.formats.text.lines import COMMENT, MOST_TITLES, Line, located
from cocycle.formats.text.rows import Row, Rows, join_rows
from cocycle.formats.text.words import is_number, label_of, loose_words, number_of
from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import FormatError, SizeLimitError
from cocycle.runtime.limits import MAX_FILE_BYTES

Entries = dict[tuple[int, int], tuple[str, int]]
"""The text of entries, and their lines."""

_WIDEST_EDGE = 3  # two ends and a weight


@dataclass
class Block:
    """A square of numbers. Its columns go by `top`, and its rows by `side`."""

    rows: Rows
    top: list[Vertex]
    side: list[Vertex]
    has_side: bool = False
    has_top: bool = False
    assumed: str | None = None


def matches(document: Document, options: Options) -> bool:
    first = document.first_rows
    if len(first) > MOST_TITLES + _WIDEST_EDGE and max(map(len, first.cells)) <= _WIDEST_EDGE:
        return False
    return is_meant(document.rows, options)


def read(document: Document, reading: Reading) -> AnyGraph:
    return read_rows(document.rows, reading)


def is_meant(rows: Rows, options: Options) -> bool:
    """Whether the rows are a matrix, right or wrong. If narrow or headed, they may be edges."""
    if options.format == "matrix" or options.says_edges:
        return not options.says_edges
    block = _find_block(rows)
    if block is None:
        return _is_wide(rows) and options.header != "yes"
    n = len(block.rows)
    above = rows.cells[: len(rows) - n] if n <= _WIDEST_EDGE else []
    is_headed = any(map(has_header, [block.top, *above]))
    is_julias = any(f"{n}×{n}" in row for row in above)
    if block.has_side or is_julias or (n > _WIDEST_EDGE and not is_headed):
        return True
    entries = [[number_of(cell or "0", "an entry") for cell in row] for row in block.rows.cells]
    symmetric = entries == [list(column) for column in zip(*entries, strict=True)]
    hollow = not any(entries[i][i] for i in range(n))
    balanced = symmetric and not any(map(sum, entries))
    if n == 1 or n > _WIDEST_EDGE or (n == 3 and balanced):
        return (symmetric and (hollow or options.loops != "refuse")) or balanced
    if is_headed or (n == 2 and options.both_directions and not balanced):
        return False
    # Without this question, the one about weights would lead a matrix's owner astray.
    unweighted = n == 3 and options.weights is None and (symmetric or hollow)
    if balanced or unweighted or (symmetric and (hollow or options.loops != "refuse")):
        doubt = f"these {n}x{n} numbers may be a matrix or a list of edges"
        raise ambiguous(doubt, "format", "matrix", "edges")
    return False


def _numeric(cells: list[Row], start: int = 0) -> bool:
    return all(is_number(cell) for cell in {cell for row in cells for cell in row[start:]} - {""})


def _find_block(rows: Rows) -> Block | None:
    """A square that ends at the last row, below nothing but labels and titles."""
    widest = max(map(len, rows.cells[:MOST_TITLES] + rows.cells[-1:]), default=0)
    for place in range(max(0, len(rows) - widest), min(MOST_TITLES, len(rows))):
        block = _block(rows.after(place), rows.cells[place - 1] if place else ())
        titles = rows.cells[: place - block.has_top] if block else []
        if block and all(2 * sum(map(is_number, row)) <= len(row) for row in titles):
            return block
    return None


def _block(body: Rows, head: Row) -> Block | None:
    n, widths = len(body), set(map(len, body.cells))
    side = [label_of(row[0]) for row in body.cells]
    cornered = len(head) == n + 1 and not is_number(head[0]) and (n > 1 or not head[0])
    top, assumed = list(map(label_of, head[cornered:])), None
    spelling = {label_text(label).lower(): label for label in side}
    is_unnamed = top in ([f"{letter}{k + 1}" for k in range(n)] for letter in "VX")
    if is_unnamed and side == [*range(1, n + 1)]:
        top = side  # R's names for columns that have none
    elif cornered and len(spelling) == n and set(top) != set(side):
        top = [spelling.get(label_text(label).lower(), label) for label in top]
        assumed = "the labels along the top are matched to those of the rows, whatever their case"
    has_top = len(top) == n == len(set(top))
    trimmed = Rows(body.lines, [row[1:] for row in body.cells], body.separator)
    fits = widths == {n + 1} or (cornered and max(widths) <= n + 1)  # blank cells are zeros
    if has_top and set(top) == set(side) and fits and _numeric(body.cells, 1):
        may_be_edges = n == 2 and cornered and head[0] and not _is_hollow(trimmed, top, side)
        return None if may_be_edges else Block(trimmed, top, side, True, True, assumed)
    if widths == {n} and body.cells[0][0] and _numeric(body.cells):  # a blank corner means labels
        # Between spaces, n words are more likely a title than labels, unless they are short.
        wordy = body.separator is None and max(map(len, head), default=0) > 3
        is_counting = top in ([*range(n)], [*range(1, n + 1)])
        numbered = is_counting and n > 1 + (body.separator is None) and _is_hollow(body, top, top)
        if has_top and not cornered and not wordy:
            if not any(map(is_number, head)):
                unsure = body.separator is None
                assumed = "the words above the matrix are read as labels" if unsure else None
                return Block(body, top, top, has_top=True, assumed=assumed)
            if numbered or (n > _WIDEST_EDGE and _numeric([head])):
                assumed = "the first row is one too many for a square, so it is read as labels"
                return Block(body, top, top, has_top=True, assumed=assumed)
        return Block(body, [*range(n)], [*range(n)])
    is_named = len(head) != n + 1 and not any(is_number(row[0]) for row in body.cells)
    if n > 2 and is_named and widths == {n + 1} and len(set(side)) == n and _numeric(body.cells, 1):
        return Block(trimmed, side, side, has_side=True)
    return None


def _is_hollow(rows: Rows, top: list[Vertex], side: list[Vertex]) -> bool:
    diagonal = (row[top.index(v) :][:1] for v, row in zip(side, rows.cells, strict=True))
    return all(label_of("".join(cell) or "0") == 0 for cell in diagonal)


def _is_wide(rows: Rows) -> bool:
    """Whether the rows hold too many numbers for an edge list, and no header says otherwise."""
    middle = rows.cells[len(rows) // 2] if rows.cells else ()
    is_headed = any(map(has_header, rows.cells[:MOST_TITLES]))
    numbers = sum(map(is_number, middle))
    return len(middle) > _WIDEST_EDGE and numbers >= len(middle) - 2 and not is_headed


def _not_square(rows: Rows) -> FormatError:
    skipped = next((i for i, row in enumerate(rows.cells) if any(map(is_number, row))), 0)
    body = rows.after(skipped)
    if not body.cells:
        return FormatError("it has no rows")
    middle = body.cells[len(body) // 2]
    width, labelled = len(middle), not is_number(middle[0])
    count = width - labelled
    for line, row in zip(body.lines, body.cells, strict=True):
        if word := next((cell for cell in row[labelled:] if cell and not is_number(cell)), None):
            return FormatError(f"line {line}: {brief(word)} in the matrix is not a number")
        if len(row) != width:
            return FormatError(f"line {line}: a row of the matrix must have {count} numbers")
    if skipped and labelled and len(body) == width - 1:
        top = set(rows.cells[skipped - 1])
        for line, row in zip(body.lines, body.cells, strict=True):
            if row[0] not in top:
                return FormatError(f"line {line}: {brief(row[0])} labels a row, but no column")
    return FormatError(
        f"a matrix must be square, with the same labels along its top and its left side, if any; "
        f"this one has {len(body)} rows of {count}"
    )


def read_rows(rows: Rows, reading: Reading) -> AnyGraph:
    block = _find_block(rows)
    if block is None:
        raise _not_square(rows)
    for line, row in zip(rows.lines, rows.cells[: -len(block.rows) - block.has_top], strict=False):
        if not any(f"{len(block.rows)}×{len(block.rows)}" == cell for cell in row):  # from Julia
            reading.skip_title(line, " ".join(row))
    cells = {cell for row in block.rows.cells for cell in row}
    if "0" in cells and ("" in cells or min(map(len, block.rows.cells)) < len(block.rows)):
        reading.note("blank entries are read as zeros")
    if block.assumed:
        reading.note(block.assumed)
    if reading.options.header == "yes" and len(rows) == len(block.rows):
        raise reading.options.no_effect("header", "the matrix has no header")
    column_of = {label: column for column, label in enumerate(block.top)}
    entries: Entries = {}
    for label, line, row in zip(block.side, block.rows.lines, block.rows.cells, strict=True):
        entries |= row_entries(column_of[label], line, row)
    return build(entries, block.top, reading)


def row_entries(i: int, line: int, cells: Sequence[str], start: int = 0) -> Entries:
    """Of row i, whose cells begin in the column `start`. If that is not 0, also of column i."""
    row = {(i, j): (cell, line) for j, cell in enumerate(cells, start) if cell not in ("", "0")}
    return row | {(j, i): entry for (_, j), entry in row.items() if start}


def build(entries: Entries, labels: Sequence[Vertex], reading: Reading) -> AnyGraph:
    """From entries by position. Those that are missing are zero."""
    numbers = {"0": Fraction(0)}
    for cell, line in entries.values():
        if cell not in numbers:
            with located(line):
                numbers[cell] = number_of(cell, "an entry")
    entries = {place: entry for place, entry in entries.items() if numbers[entry[0]]}
    options = reading.options
    has_arcs = options.direction == "keep"
    for (i, j), (cell, line) in () if has_arcs else entries.items():
        mirror = entries.get((j, i), ("0",))[0]
        if numbers[mirror] != numbers[cell] and (mirror == "0" or options.weights != "ignore"):
            if has_arcs := options.direction == "ignore":
                break
            how = "keep reads arcs" if options.for_sandpile else "ignore makes each arc an edge"
            raise FormatError(
                f"line {line}: the matrix is not symmetric, as for a directed graph: from "
                f"{brief(labels[i])} to {brief(labels[j])} it has {brief(cell)}, "
                f"but back {brief(mirror)}; --direction {how}"
            )
    has_negatives = min(numbers.values()) < 0
    if has_negatives and (options.weights != "ignore" or any(i == j for i, j in entries)):
        entries = _from_laplacian(entries, numbers, reading)
    upper = sorted(place for place in entries if has_arcs or place[0] <= place[1])
    if reading.options.loops == "subdivide" and any(i == j for i, j in upper):
        reading.note("an entry k on the diagonal is read as k loops, not as their k ends")
    edges = [(labels[i], labels[j]) for i, j in upper]
    cells, lines = [entries[place][0] for place in upper], [entries[place][1] for place in upper]
    return Draft(edges, labels, {ENTRIES: cells}, lines, is_merged=not has_arcs).build(reading)


def _from_laplacian(entries: Entries, numbers: dict[str, Fraction], reading: Reading) -> Entries:
    """Either sign will do, as authors differ."""
    signs = set()
    sums: dict[int, tuple[Fraction, int]] = {}
    for (i, j), (cell, line) in entries.items():
        signs.add((numbers[cell] > 0) == (i == j))
        if len(signs) > 1:
            raise FormatError(
                f"line {line}: the matrix has negative entries, but not the signs of a Laplacian"
            )
        sums[i] = sums.get(i, (0,))[0] + numbers[cell], line
    for total, line in sums.values():
        if total:
            raise FormatError(
                f"line {line}: the matrix has negative entries, but this row does not sum to zero "
                "as a Laplacian's does; a reduced Laplacian needs its sink's row and column"
            )
    if reading.options.weights == "length":
        raise reading.options.no_effect("weights", "the entries of a Laplacian are no lengths")
    reading.note("the matrix is read as a Laplacian")
    sizes = {cell: fraction_text(abs(number)) for cell, number in numbers.items()}
    return {(i, j): (sizes[cell], line) for (i, j), (cell, line) in entries.items() if i != j}


def paragraphs(lines: Iterable[Line]) -> Iterator[Rows]:
    uncommented = (line for line in lines if not line[1].lstrip().startswith(COMMENT))
    for is_filled, group in groupby(uncommented, lambda line: bool(line[1].strip(",; \t\f"))):
        if is_filled:
            numbers, texts = zip(*group, strict=True)
            yield Rows(list(numbers), [tuple(loose_words(text)) for text in texts], ",")


def matches_many(document: Document, options: Options) -> bool:
    """Squares between blank lines; and not all so small that they may be groups of edges."""
    if not document.head or not _numeric([tuple(loose_words(document.head[0][1]))]):
        return False
    order = len(loose_words(document.head[0][1]))
    if any(len(loose_words(line)) != order for _, line in document.head[:order]):
        return False
    squares = 0
    for rows in islice(paragraphs(_until_not_square(document.peek())), MOST_TITLES):
        n = len(rows)
        if set(map(len, rows.cells)) != {n} or not _numeric(rows.cells):
            return squares > 0 and order > _WIDEST_EDGE
        hollow = all(label_of(row[i]) == 0 for i, row in enumerate(rows.cells))
        if n <= _WIDEST_EDGE and not (hollow and rows.cells == [*zip(*rows.cells, strict=True)]):
            return False
        squares, order = squares + 1, max(order, n)
        if squares > 1 and order >= _WIDEST_EDGE:
            return True
    return False


def _until_not_square(lines: Iterable[Line]) -> Iterator[Line]:
    """Spares a long edge list from being split as one paragraph."""
    run = 0
    for number, line in lines:
        yield number, line
        if not line.lstrip().startswith(COMMENT):
            width = len(loose_words(line))
            run = run + 1 if width else 0
            if run > width:
                return


def records(document: Document) -> Iterator[Rows]:
    return paragraphs(document.lines())


def write(graph: object, format: str) -> str:
    flat = Flat.of(graph, format, (Graph,))
    flat.require_names(ONE_LINE, format)
    assert isinstance(graph, Graph)
    if 2 * len(flat.names) ** 2 > MAX_FILE_BYTES:
        raise SizeLimitError(f"a matrix with {len(flat.names):,} rows is too large to read back")
    counts = graph._skeleton.multiplicity_matrix().tolist()
    rows = ([name, *map(str, row)] for name, row in zip(flat.names, counts, strict=True))
    return join_rows([["", *flat.names], *rows], ",")

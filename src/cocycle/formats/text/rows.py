"""Text as rows of cells, whatever separates them."""

import csv
import re
from collections.abc import Iterable
from dataclasses import dataclass

from cocycle.formats.text.lines import content_lines
from cocycle.formats.text.words import TUPLE
from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import FormatError

Row = tuple[str, ...]

_FORMULA = re.compile(r"'*[=+\-@\t\r\n]")
_SPREADSHEET_ERROR = re.compile(r"#(?:N/A|DIV/0!|VALUE!|REF!|NAME\?|NUM!|NULL!)")
_MARKED_PAIR = re.compile(r"^([#%][^\s,;#%]+)[ \t,;]+([^\s,;]+)(?:[ \t,;]+[0-9.,/]*)?$", re.M)
_REMARK = re.compile(r'("[^"]*")|\s(?:#|//)(?:\s.*|$)')
_SPACED_WITH_DECIMAL_COMMA = re.compile(r"[^\s,]+\s+[^\s,]+\s+[0-9]+,[0-9]+")
_WORD = re.compile(r'"((?:[^"]|"")*)"(?!\S)|(\S+)')
_MARKDOWN_RULE = re.compile(r"\s*+\|(?:\s*+:?-{3,}+:?\s*+\|)++\s*+")
_SAMPLE_LINES = 40


class Quoted(str):
    """A cell that stood in quotation marks, so that all its punctuation is meant."""


@dataclass
class Rows:
    lines: list[int]
    cells: list[Row]
    separator: str | None = None  # None for spaces

    def __len__(self) -> int:
        return len(self.cells)

    def after(self, count: int) -> "Rows":
        return Rows(self.lines[count:], self.cells[count:], self.separator)


def split_rows(text: str) -> Rows:
    numbers, lines = content_lines(text)
    if "#" in text or "//" in text:
        lines = [_REMARK.sub(lambda found: found[1] or "", line) for line in lines]
    if "“" in text and '"' not in text:  # as a word processor curls them
        lines, text = [re.sub("“([^“”]*)”", r'"\1"', line) for line in lines], text + '"'
    if "|" in text:
        kept = [i for i, line in enumerate(lines) if not _MARKDOWN_RULE.fullmatch(line)]
        numbers, lines = [numbers[i] for i in kept], [lines[i] for i in kept]
    if lines and (declared := re.fullmatch(r'"?sep=(.)"?[,;\s]*', lines[0], re.I)):  # from Excel
        separator, numbers, lines = declared[1], numbers[1:], lines[1:]
    else:
        separator = _separator(lines)
    if "(" in text and '"' not in text:  # labels such as (0, 1)
        lines, text = _with_tuples_quoted(lines, separator), text + '"'
    if '"' in text:
        numbered = zip(numbers, lines, strict=True)
        cells = [_quoted_cells(line, separator, number) for number, line in numbered]
    elif separator is None:
        cells = [tuple(line.rstrip(",; \t").split()) for line in lines]
    else:
        trailing = separator + "; \t"
        cells = [tuple(map(str.strip, line.rstrip(trailing).split(separator))) for line in lines]
    kept = [i for i, row in enumerate(cells) if any(row)]
    if len(kept) < len(cells):
        numbers, cells = [numbers[i] for i in kept], [cells[i] for i in kept]
    cells = _without_blank_columns(cells)
    if separator is None and len(cells) > 1 and lines[0][:1] == " " and _is_indexed(cells):
        cells[0] = ("", *cells[0])
    _refuse_lost_rows(text, cells)
    if "'" in text:
        cells = [tuple(Quoted(c[1:]) if _is_guarded(c) else c for c in row) for row in cells]
    return Rows(numbers, cells, separator)


def _with_tuples_quoted(lines: list[str], separator: str | None) -> list[str]:
    """Only those that fill a cell; Paris (FR) stays as it is."""
    gap, blanks = (r"\s", "") if separator is None else (re.escape(separator), " *+")
    cell = re.compile(rf"(?<![^{gap}]){blanks}({TUPLE}){blanks}(?![^{gap}])")
    return [cell.sub(r'"\1"', line) for line in lines]


def _is_indexed(cells: list[Row]) -> bool:
    """Whether the rows below the first have a cell more, which counts them, as pandas prints."""
    width = len(cells[0]) + 1
    return all(len(row) == width and row[0] == str(k) for k, row in enumerate(cells[1:]))


def _is_guarded(cell: str) -> bool:
    """Whether `cell_text` put the apostrophe there."""
    return cell[:1] == "'" and _FORMULA.match(cell) is not None


def _without_blank_columns(cells: list[Row]) -> list[Row]:
    candidates = {c for c, cell in enumerate(cells[-1] if len(cells) > 1 else ()) if not cell}
    blank = {c for c in candidates if not any(row[c : c + 1] not in ((), ("",)) for row in cells)}
    if not blank:
        return cells
    return [tuple(cell for c, cell in enumerate(row) if c not in blank) for row in cells]


def _separator(lines: list[str]) -> str | None:
    """Judged by the last lines, since a title may hold anything."""
    last = (line[:10_000] for line in lines[-_SAMPLE_LINES:])
    sample = [re.sub(rf'"[^"]*"|{TUPLE}', "q", line).strip().rstrip(",;") for line in last]
    sample = [line for line in sample if re.search(r"[\s,;|]", line)]
    if len(sample) > 1 and len(lines) <= _SAMPLE_LINES:
        sample = sample[len(sample) // 2 :]
    for separator in "\t;,|":
        having = [line for line in sample if separator in line]
        if separator == "," and all(map(_SPACED_WITH_DECIMAL_COMMA.fullmatch, having)):
            continue
        is_everywhere = len(having) == len(sample)
        if separator == "\t" and (not is_everywhere or all(re.search("[,;]\t", x) for x in having)):
            continue
        if having and 2 * len(having) >= len(sample):
            return separator
    return None


def _quoted_cells(line: str, separator: str | None, number: int) -> Row:
    if line.count('"') % 2:
        raise FormatError(f"line {number}: a quotation mark is not closed")
    if separator is None:
        words = _WORD.findall(line.rstrip(",; \t"))
        return tuple(bare or Quoted(quoted.replace('""', '"')) for quoted, bare in words)
    try:
        (fields,) = csv.reader([line], delimiter=separator, skipinitialspace=True)
        cells = list(map(str.strip, fields))
    except (csv.Error, ValueError) as error:
        raise FormatError(f"line {number}: {error}") from None
    while cells and not cells[-1]:
        cells.pop()
    quoted = {text.replace('""', '"').strip() for text in re.findall(r'"((?:[^"]|"")*+)"', line)}
    return tuple(Quoted(cell) if cell in quoted else cell for cell in cells)


def _refuse_lost_rows(text: str, cells: list[Row]) -> None:
    """A line that begins with a label such as #1 must not pass for a comment."""
    if found := "#" in text and _SPREADSHEET_ERROR.search(text):
        number = text.count("\n", 0, found.start()) + 1
        raise FormatError(f"line {number}: {found[0]} is a spreadsheet's error, not a value")
    if "#" in text or "%" in text:
        labels = {cell for row in cells for cell in row[:2]}
        for match in _MARKED_PAIR.finditer(text):
            word, other = match.groups()
            # An edge that is commented out joins two vertices of the graph.
            if word in labels or (other in labels and word[1:] not in labels):
                number = text.count("\n", 0, match.start()) + 1
                raise FormatError(
                    f"line {number}: {brief(word)} may be a label or begin a comment; "
                    f"quote it, or put a space after the {word[0]}"
                )


def cell_text(text: str) -> str:
    """Text that a spreadsheet will not take for a formula. `split_rows` undoes this."""
    is_formula = _FORMULA.match(text) and not re.fullmatch(r"-[0-9]+", text)
    return "'" + text if is_formula else text


def join_rows(rows: Iterable[Iterable[str]], separator: str) -> str:
    def quoted(cell: str) -> str:
        plain = not re.search(r"""[\s",;|#%:{}()\[\]<>=“\\]|//|--|^'.*'$|\.$""", cell)
        return cell if plain else '"' + cell.replace('"', '""') + '"'

    return "".join(separator.join(quoted(cell_text(cell)) for cell in row) + "\n" for row in rows)

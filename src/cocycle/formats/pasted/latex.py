r"""LaTeX's matrices, tables and sets of edges.

    [name "="] \begin{pmatrix | bmatrix | array | tabular | ...} rows \end{...}
    [name "="] \{\{u, v\}, ...\}        a row: cells between "&", ended by "\\"

The evidence is such an environment, or "\{". Delimiters and rules around and inside are passed
over; any other command is refused.
"""

import re

from cocycle.formats.graphs.draft import AnyGraph
from cocycle.formats.graphs.lists import edge_list
from cocycle.formats.graphs.matrices import matrix
from cocycle.formats.options import Options, Reading
from cocycle.formats.pasted import statement
from cocycle.formats.text.document import Document
from cocycle.formats.text.rows import Rows
from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import FormatError

_BEGIN = re.compile(
    r"\\begin\{([pbBvV]?(?:small)?matrix)\*?\}|\\begin\{(array|tabular)\}\s*+\{(?:[^{}]|\{[^{}]*+\})*+\}"
)
_WRAPPING = re.compile(
    r"\$|\\[\[\](),;! ]|\\(?:left|right|bigl|bigr)(?:[()\[\].|]|(?=\\))"
    r"|\\(?:displaystyle|quad|centering)"
    r"|\\(?:begin|end)\{(?:equation|displaymath|align|center)\*?\}"
)
_NAME = re.compile(r"\s*+(?:[\w\\{}()^]++\s*+=)?\s*+")
_RULE = re.compile(r"\\(?:hline|toprule|midrule|bottomrule)\b|\$|\\phantom\{-\}")
_CELL = re.compile(r"[^\\{}]*+")


def matches(document: Document, options: Options) -> bool:
    start = "\n".join(line[:200] for _, line in document.head[:10])
    return bool(_BEGIN.search(start) or re.search(r"\\\{\s*(?:\\left)?(?:\\\{|\()|=\s*\\\{", start))


def read(document: Document, reading: Reading) -> AnyGraph:
    text = re.sub(r"(?<!\\)%.*|(?m:^[ \t]*#.*)", "", document.text)
    begin = _BEGIN.search(text)
    if begin is None:
        text = _WRAPPING.sub("", text).replace(r"\{", "{").replace(r"\}", "}")
        start = _NAME.match(text)
        at = start.end() if start else 0
        body = re.sub(r"_\{(\w+)\}", r"_\1", text[at:]).rstrip().removesuffix(".")
        return statement.read_text(body, text.count("\n", 0, at) + 1, reading)
    end = re.compile(rf"\\end\{{{begin[1] or begin[2]}\*?\}}").search(text, begin.end())
    if end is None:
        raise FormatError(f"the environment {begin[1] or begin[2]} is never ended")
    before, after = (_WRAPPING.sub("", part) for part in (text[: begin.start()], text[end.end() :]))
    before, after = _NAME.sub("", before, count=1), after.strip(".,; \n")
    for rest, place in ((before, "before"), (after, "after")):
        if rest.strip():
            raise FormatError(f"{brief(rest.strip())} stands {place} the matrix, and is not read")
    rows = _rows(text[begin.end() : end.start()], text.count("\n", 0, begin.end()) + 1)
    may_be_edges = begin[2] == "tabular" or reading.options.says_edges
    if may_be_edges and not matrix.is_meant(rows, reading.options):
        return edge_list.read_rows(rows, reading)
    return matrix.read_rows(rows, reading)


def _rows(text: str, line: int) -> Rows:
    rows = Rows([], [], ",")
    for row in re.split(r"\\\\(?:\[[^\]\n]*+\])?|\\cr\b", text):
        start = line + row.count("\n", 0, len(row) - len(row.lstrip()))
        line += row.count("\n")
        plain = re.sub(r"_\{(\w+)\}", r"_\1", _RULE.sub("", row))
        cells = tuple(cell.strip() for cell in plain.split("&"))
        for cell in cells:
            if not _CELL.fullmatch(cell) or "\n" in cell:
                raise FormatError(f"line {start}: {brief(cell)} is neither a number nor a label")
        if any(cells):
            rows.lines.append(start)
            rows.cells.append(cells)
    return rows

"""Tables in JSON, as pandas' `to_json` writes them: by column, by index, split or with a schema.

The evidence is columns that name the ends of an edge, or pandas' own keys. A table becomes rows,
which are a list of edges or a labelled matrix. Lists of records are read as pasted text is.
"""

from cocycle.core.codec import Json
from cocycle.core.foreign.columns import WORDY_ENDS, end_columns
from cocycle.core.labels import label_text
from cocycle.formats.graphs.draft import AnyGraph
from cocycle.formats.graphs.lists import edge_list
from cocycle.formats.graphs.matrices import matrix
from cocycle.formats.options import Reading
from cocycle.formats.text.rows import Quoted, Row, Rows
from cocycle.runtime.errors import FormatError

Table = tuple[list[Json], list[Json], list[list[Json]]]
"""The names of the columns and of the rows, and the cells."""


def find(document: dict[str, Json]) -> Table | None:
    data, values = document.get("data"), list(document.values())
    if isinstance(data, list) and document.keys() - {"index"} == {"columns", "data"}:
        table = document["columns"], document.get("index", [*range(len(data))]), data
        if all(isinstance(part, list) for part in (*table, *data)):
            return table
    if isinstance(data, list) and document.keys() == {"schema", "data"}:
        return _of_records(dict(enumerate(data)))
    is_by_column = values and all(isinstance(x, list) and len(x) == len(values[0]) for x in values)
    has_ends = is_by_column and end_columns(document, WORDY_ENDS)
    if has_ends and not any(key in x for key in document for x in values):
        return [*document], [*range(len(values[0]))], [*map(list, zip(*values, strict=True))]
    if values and all(isinstance(x, dict) and x.keys() == values[0].keys() for x in values):
        inner = values[0].keys()
        if inner and inner.isdisjoint(document) and (end_columns(inner) or _counts(document)):
            return _of_records(document)
        is_narrow = len(document) in (2, 3) and _counts(inner) and inner != document.keys()
        if inner and (is_narrow or (end_columns(document) and inner.isdisjoint(document))):
            return [*document], [*inner], [[x[row] for x in values] for row in inner]
    return None


def _counts(keys: Json) -> bool:
    return list(keys) == list(map(str, range(len(keys))))


def _of_records(records: dict[Json, Json]) -> Table | None:
    rows = list(records.values())
    if not rows or not all(isinstance(row, dict) and row.keys() == rows[0].keys() for row in rows):
        return None
    return [*rows[0]], [*records], [[row[name] for name in rows[0]] for row in rows]


def read(table: Table, reading: Reading) -> AnyGraph:
    columns, index, data = table
    if len(index) != len(data) or any(len(row) != len(columns) for row in data):
        raise FormatError("the rows of this table differ in length")
    cells = [["", *columns], *([name, *row] for name, row in zip(index, data, strict=True))]
    if any(isinstance(cell, list | dict) for row in cells for cell in row):
        raise FormatError("a cell of this table holds a list or an object")
    texts: list[Row]
    texts = [tuple(Quoted("" if x is None else label_text(x)) for x in row) for row in cells]
    if texts[0][1:2] == ("index",):  # a schema's table has it as a column
        texts = [("", *texts[0][2:]), *(row[1:] for row in texts[1:])]
    rows = Rows([1] * len(texts), [*texts], ",")
    if matrix.is_meant(rows, reading.options):
        return matrix.read_rows(rows, reading)
    return edge_list.read_rows(rows, reading)

"""Reading a result file, and exporting it."""

import csv
import io
import json
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from cocycle.core.codec import Json
from cocycle.formats.text.lines import located
from cocycle.formats.text.rows import cell_text
from cocycle.runtime.arguments import integer_text
from cocycle.runtime.errors import InputError
from cocycle.runtime.files import PathLike, mention_suffix, write_atomically
from cocycle.sweeps.stored.lines import whole_lines


def read_sweep(path: PathLike, *, counts: bool = False) -> Iterator[dict[str, Json]]:
    """The graphs' lines of a result file, lazily, in the order finished and not that of "index".

    With `counts`, the lines that count a batch or a shard come instead.

    Args:
        path: The file of results.
        counts: Whether to give the lines of counts.

    Cost: Linear in the size of the file.
    Source: The manual, under "Sweeps over families of graphs".

    >>> _ = cc.sweep("gonality", [cc.families.complete(4)], "results.jsonl")
    >>> [line["gonality"] for line in cc.read_sweep("results.jsonl")]
    [3]
    """
    with located(str(path)), open(path, "rb") as file:
        yield from (line for line, _ in whole_lines(file) if ("graph" not in line) == bool(counts))


def export_sweep(path: PathLike, csv_path: PathLike) -> None:
    """Write a result file as CSV. Text that a spreadsheet would run gets an apostrophe in front.

    Args:
        path: The file of results.
        csv_path: The file to write.

    Cost: Linear in the size of the file.
    Source: The manual, under "Sweeps over families of graphs".

    >>> _ = cc.sweep("gonality", [cc.families.complete(4)], "results.jsonl")
    >>> cc.export_sweep("results.jsonl", "results.csv")
    """
    if Path(csv_path).exists() and Path(csv_path).samefile(path):
        raise InputError(f"{csv_path} is the result file itself")
    mention_suffix(csv_path, "CSV", ".csv")
    keys = dict.fromkeys(key for line in read_sweep(path) for key in line)
    columns = list(keys) or ["index", "graph"]

    def cell(value: Json) -> str:
        if type(value) is int:
            value = integer_text(value)
        elif not isinstance(value, str):
            value = "" if value is None else json.dumps(value)
        return cell_text(value)

    def row(values: list[Json]) -> bytes:
        buffer = io.StringIO()
        csv.writer(buffer, quoting=csv.QUOTE_ALL).writerow(map(cell, values))
        return buffer.getvalue().encode(errors="replace")

    rows = ([line.get(column) for column in columns] for line in read_sweep(path))
    write_atomically(csv_path, map(row, chain[list[Json]]([columns], rows)))

"""A rectangle of numbers that is a matrix or a list of edges, and NumPy's .npy files of one.

The evidence for .npy is its signature. NumPy reads the header; arrays of objects are pickles,
and are refused.
"""

import io
import warnings
from typing import Any

import numpy as np

from cocycle.formats.graphs.attributes import UNNAMED, Columns
from cocycle.formats.graphs.draft import AnyGraph, Draft, labelled_edges
from cocycle.formats.graphs.matrices import matrix
from cocycle.formats.options import Reading
from cocycle.formats.text.rows import Rows
from cocycle.formats.text.streams import read_whole
from cocycle.runtime.errors import FormatError
from cocycle.runtime.limits import check_size


def matches(start: bytes) -> bool:
    return start.startswith(b"\x93NUMPY")


def load_array(stream: Any) -> Any:
    file = io.BytesIO(data := read_whole(stream))
    try:
        with warnings.catch_warnings(action="ignore"):
            major = min(np.lib.format.read_magic(file)[0], 2)
            read_header = getattr(np.lib.format, f"read_array_header_{major}_0")
            shape, is_by_column, dtype = read_header(file)
            if dtype.kind in "iufb":
                # Unlike np.load, this allocates nothing on the header's word, and ignores no tail.
                array = np.frombuffer(data, dtype, offset=file.tell())
                array = array.reshape(shape, order="F" if is_by_column else "C")
    except Exception as error:  # the header is Python's syntax, which fails in many ways
        reason = str(error).partition(": <")[0][:200]  # without the address of an object
        raise FormatError(f"this NumPy file is damaged: {reason}") from None
    if dtype.kind not in "iufb":
        raise FormatError(f"this NumPy file holds {dtype}, not numbers; pickles are never read")
    if array.shape != shape:
        raise FormatError(f"this NumPy file is damaged: its shape is {shape}")
    if dtype.kind == "f" and not (np.abs(array) < 2.0 ** (np.finfo(dtype).nmant + 1)).all():
        raise FormatError("this NumPy file holds floats that are NaN, or too large to be exact")
    return array.astype(np.uint8) if dtype.kind == "b" else array


def words(array: Any) -> list[str]:
    """Floats are written as briefly as their own precision allows."""
    if array.dtype.kind != "f":
        return list(map(str, array.ravel().tolist()))
    return [np.format_float_positional(x, trim="-") for x in array.ravel()]


def read(stream: Any, reading: Reading) -> AnyGraph:
    array = load_array(stream)
    height, width = array.shape if array.ndim == 2 else (0, 0)
    if not height or (width != height and width not in (2, 3)):
        raise FormatError(
            f"this NumPy array has the shape {array.shape}: neither a square nor rows of edges"
        )
    check_size(width, height)
    small = Rows([*range(1, height + 1)], [tuple(words(row)) for row in array[:3]])
    if height == width and (height > 3 or matrix.is_meant(small, reading.options)):
        rows, columns = np.nonzero(array)
        check_size(height, len(rows) // 2)
        cells = zip(words(array[rows, columns]), (rows + 1).tolist(), strict=True)
        places = zip(rows.tolist(), columns.tolist(), strict=True)
        return matrix.build(dict(zip(places, cells, strict=True)), range(height), reading)
    if width == 1 or (array[:, :2] % 1).any():
        raise FormatError("this NumPy array is no matrix, and its rows do not begin with vertices")
    edges, vertices = labelled_edges(words(array[:, :2]), reading)
    third: Columns = {UNNAMED: words(array[:, 2])} if width == 3 else {}
    return Draft(edges, vertices, third, may_be_doubled=True).build(reading)

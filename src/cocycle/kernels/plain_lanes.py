"""What `lanes` means, in plain Python: the same names, for kernels that are interpreted."""

import builtins
from collections.abc import Iterator
from dataclasses import dataclass
from types import FunctionType
from typing import Any

import numpy as np


@dataclass(frozen=True, slots=True)
class VertexSet:
    bits: int
    width: int

    def __and__(self, other: "VertexSet") -> "VertexSet":
        return VertexSet(self.bits & other.bits, self.width)

    def __or__(self, other: "VertexSet") -> "VertexSet":
        return VertexSet(self.bits | other.bits, self.width)

    def __sub__(self, other: "VertexSet") -> "VertexSet":
        return VertexSet(self.bits & ~other.bits, self.width)

    def __bool__(self) -> bool:
        return self.bits != 0

    def __iter__(self) -> Iterator[int]:
        return iter(np.flatnonzero(self.flags()).tolist())

    def flags(self) -> Any:
        packed = np.frombuffer(self.bits.to_bytes(self.width // 8, "little"), dtype=np.uint8)
        return np.unpackbits(packed, bitorder="little").view(bool)


class Lanes:
    def __init__(self, entries: Any) -> None:
        self.entries, self.width = entries, len(entries)

    def like(self, other: Any) -> Any:
        """The entries of a vector, or a number cut to the size of these entries."""
        if isinstance(other, Lanes):
            return other.entries
        return np.int64(other).astype(self.entries.dtype)

    def _where(self, flags: Any) -> VertexSet:
        packed = np.packbits(flags, bitorder="little").tobytes()
        return VertexSet(int.from_bytes(packed, "little"), self.width)

    def __add__(self, other: Any) -> "Lanes":
        return Lanes(self.entries + self.like(other))

    def __sub__(self, other: Any) -> "Lanes":
        return Lanes(self.entries - self.like(other))

    def __lt__(self, other: Any) -> VertexSet:
        return self._where(self.entries < self.like(other))

    def __gt__(self, other: Any) -> VertexSet:
        return self._where(self.entries > self.like(other))

    def __eq__(self, other: Any) -> VertexSet:  # type: ignore[override]
        return self._where(self.entries == self.like(other))


def min(a: Any, b: Any) -> Any:
    return Lanes(np.minimum(a.entries, a.like(b))) if isinstance(a, Lanes) else builtins.min(a, b)


def max(a: Any, b: Any) -> Any:
    return Lanes(np.maximum(a.entries, a.like(b))) if isinstance(a, Lanes) else builtins.max(a, b)


def load(table: Any, row: int) -> Lanes:
    return Lanes(table["lanes"][row].copy())


def store(table: Any, row: int, vector: Lanes) -> None:
    table["lanes"][row] = vector.entries


def window(array: Any, start: int, table: Any) -> Lanes:
    return Lanes(array[start : start + table.dtype["lanes"].shape[0]].copy())


def filled(table: Any, value: int) -> Lanes:
    row = table.dtype["lanes"]
    return Lanes(np.zeros(row.shape, row.base)) + value


def where(members: VertexSet, inside: Any, outside: Lanes) -> Lanes:
    return Lanes(np.where(members.flags(), outside.like(inside), outside.entries))


def restrict(vector: Lanes, members: VertexSet) -> Lanes:
    return Lanes(vector.entries * members.flags())


def same(one: Lanes, other: Lanes) -> bool:
    return bool(one.entries.tobytes() == other.entries.tobytes())


def total(vector: Lanes) -> int:
    return int(vector.entries.sum())


def largest(vector: Lanes, members: VertexSet) -> int:
    return int(vector.entries[members.flags()].max(initial=np.iinfo(vector.entries.dtype).min))


def smallest(vector: Lanes, members: VertexSet) -> int:
    return int(vector.entries[members.flags()].min(initial=np.iinfo(vector.entries.dtype).max))


def first(members: VertexSet) -> int:
    return (members.bits & -members.bits).bit_length() - 1 if members else members.width


def only(vertex: int, like: Lanes | VertexSet) -> VertexSet:
    return VertexSet(1 << int(vertex), like.width)


def nobody(like: Lanes | VertexSet) -> VertexSet:
    return VertexSet(0, like.width)


def wrapped(number: int) -> int:
    return (int(number) + 2**63) % 2**64 - 2**63


def compare_and_swap(array: Any, index: int, old: int, new: int) -> int:
    """Not atomic: one thread interprets, and shares its arrays with no other."""
    found = int(array[index])
    if found == old:
        array[index] = new
    return found


OPERATIONS = tuple(
    name
    for name, value in list(globals().items())
    if isinstance(value, FunctionType) and value.__module__ == __name__
)

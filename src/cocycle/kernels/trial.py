"""Before a type of row is first compiled, its operations are tried against plain arithmetic.

A compiler can be wrong for one width on one processor. So the same small kernel, which uses every
operation, is both compiled and run on `plain_lanes`, and the two must agree.
"""

import warnings
from collections.abc import Callable, Iterator
from functools import cache
from types import FunctionType
from typing import Any

import numpy as np

from cocycle.kernels import lanes, plain_lanes
from cocycle.kernels.lanes import (
    filled,
    first,
    largest,
    load,
    nobody,
    only,
    restrict,
    same,
    smallest,
    store,
    total,
    where,
    window,
    wrapped,
)
from cocycle.kernels.vector_tables import Row, Table, table
from cocycle.runtime.errors import fault

Compiler = Callable[[Any], Any]

_X, _Y, _CHOSEN = range(_GIVEN := 3)  # the rows that a case gives
_VECTORS, _NUMBERS = 9, 12  # that the kernel gives back
_PRIME = 1_000_003  # for a checksum of the vertices of a set, in their order
_BYTE_EDGES = 0, 7  # the places in a byte at which a set of one vertex is tried
_DENSITIES = 0.03, 0.5, 0.97, 1.0  # of the other sets


def _exercise(given: Table, flat: Any, v: int, number: int, vectors: Table, numbers: Any) -> None:
    x, y, compared = load(given, _X), load(given, _Y), load(given, _CHOSEN) > 0
    # LLVM folds a comparison into the operation that uses it, but cannot see through this set.
    built, checksum, count = nobody(x), 0, 0
    for w in compared:
        built |= only(w, x)
        checksum, count = wrapped(checksum * _PRIME + w), count + 1
        if count > len(flat):  # only if the operations are wrong
            break
    here = only(v, x)
    store(vectors, 0, where(built, x, y))
    store(vectors, 1, where(here, -1, x))
    store(vectors, 2, where(built, number, y))
    store(vectors, 3, where(here, x + number, x))
    store(vectors, 4, restrict(x - y, built - here))
    store(vectors, 5, restrict(filled(given, 1), (x < y) & built | here))
    store(vectors, 6, where(compared, min(x, y), max(x, y)))
    store(vectors, 7, where((x == y) | (x > number), x + y, y - number))
    store(vectors, 8, max(min(window(flat, v, given), number), y))
    numbers[0], numbers[1], numbers[2] = checksum, first(built), first(here | (x < number))
    numbers[3], numbers[4] = total(x), total(restrict(y, built))
    numbers[5], numbers[6], numbers[7] = largest(x, built), smallest(y, built), largest(y, here)
    numbers[8] = same(x, y) + 2 * same(x, where(here, y, x))
    numbers[9] = (built == compared) + 2 * (built != here)
    numbers[10], numbers[11] = bool(built & here), not built - here


def _cases(row: Row) -> Iterator[tuple[Table, Any, int, int]]:
    random, limits = np.random.default_rng(0), np.iinfo(row.entry)
    single = [min(start + place, row.width - 1) for start in (0, 56, 64) for place in _BYTE_EDGES]
    sets = [np.arange(row.width) == v for v in (*single, row.width // 2, row.width - 1)]
    sets += [random.random(row.width) < density for density in _DENSITIES]
    for chosen in sets:
        for low, high in ((limits.min, limits.max), (-1, 1), (limits.max, limits.max)):
            given, flat = table(_GIVEN, row.dtype), random.integers(low, high + 1, 2 * row.width)
            given["lanes"][[_X, _Y]] = random.integers(low, high + 1, (2, row.width))
            given["lanes"][_CHOSEN] = chosen
            v = int(chosen.argmax() if low == high else random.integers(row.width))
            given["lanes"][_CHOSEN, v] |= not chosen.any()
            yield given, flat.astype(row.entry), v, int(random.integers(low, high + 1))


def _passes(row: Row, compiler: Compiler) -> bool:
    """In the form that the row now has."""
    plain = globals() | {name: getattr(plain_lanes, name) for name in plain_lanes.OPERATIONS}
    twins = compiler(_exercise), FunctionType(_exercise.__code__, plain)

    def outcome(run: Any, case: Any) -> bytes:
        vectors, numbers = table(_VECTORS, row.dtype), np.zeros(_NUMBERS, dtype=np.int64)
        run(*case, vectors, numbers)
        return vectors.tobytes() + numbers.tobytes()

    return all(outcome(twins[0], case) == outcome(twins[1], case) for case in _cases(row))


def choose_forms(arguments: Any, compiler: Compiler) -> list[Row]:
    """For the rows among the types of a kernel's arguments. Returns those that need `LOOPS`."""
    rows = sorted(set[Row]().union(*map(lanes.rows_in, arguments)))
    for row in rows:
        if row not in lanes.forms and not any(
            _is_adopted(row, form, compiler) for form in (lanes.VECTORS, lanes.LOOPS)
        ):
            raise fault(f"no form of the operations on {row} is compiled rightly on this machine")
    return [row for row in rows if lanes.forms[row] is lanes.LOOPS]


def _is_adopted(row: Row, form: lanes.Form, compiler: Compiler) -> bool:
    lanes.forms[row], has_passed = form, False
    try:
        has_passed = _passes(row, compiler)
    finally:
        if not has_passed:  # also after Ctrl-C
            del lanes.forms[row]
    return has_passed


@cache
def tell_of_slow_form(row: Row) -> None:
    warnings.warn(
        f"the vector instructions for {row} gave wrong results in a trial on this machine, so a "
        "slower form that passed is used; please report this, with the processor and the version "
        "of Numba",
        RuntimeWarning,
        stacklevel=1,
    )

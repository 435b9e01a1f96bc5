"""Grids and the moves of chess pieces. Squares are numbered row by row."""

import math
from collections.abc import Callable, Iterable

import numpy as np

from cocycle.core.arrays.integers import Ints
from cocycle.core.building.products import cartesian_edges, pairs
from cocycle.core.graph import Graph
from cocycle.families.building import clique_edges, connected, cycle_edges, member, path_edges
from cocycle.runtime.arguments import as_integer, brief
from cocycle.runtime.errors import InputError
from cocycle.runtime.limits import check_size


def _sides(minimum: int, rows: int, columns: int, *more: int) -> tuple[int, ...]:
    return (
        as_integer(rows, "the number of rows", minimum),
        as_integer(columns, "the number of columns", minimum),
        *(as_integer(side, "a side", minimum) for side in more),
    )


def _product(
    family: str, sides: tuple[int, ...], edges: Callable[[int], Ints], count: Callable[[int], int]
) -> Graph:
    total = math.prod(sides)
    check_size(total, sum(total // side * count(side) for side in sides))
    n, ends = sides[0], edges(sides[0])
    for side in sides[1:]:
        n, ends = n * side, cartesian_edges(n, side, ends, edges(side))
    return member(family, sides, n, ends)


def grid(rows: int, columns: int, *more: int) -> Graph:
    """The product of two or more paths. The last coordinate runs fastest.

    Args:
        rows: The first side.
        columns: The second side.
        *more: The sides in further dimensions.

    >>> cc.families.grid(2, 3, 4)
    <Graph grid:2,3,4 with 24 vertices, 46 edges, genus 23>
    """
    return _product("grid", _sides(1, rows, columns, *more), path_edges, lambda k: k - 1)


def torus(rows: int, columns: int, *more: int) -> Graph:
    """The product of two or more cycles. A side of 2 gives parallel edges.

    Args:
        rows: The first side.
        columns: The second side.
        *more: The sides in further dimensions.

    >>> cc.families.torus(4, 5)
    <Graph torus:4,5 with 20 vertices, 40 edges, genus 21>
    """
    return _product("torus", _sides(2, rows, columns, *more), cycle_edges, lambda k: k)


def rook(rows: int, columns: int, *more: int) -> Graph:
    """The product of two or more complete graphs.

    Args:
        rows: The first side.
        columns: The second side.
        *more: The sides in further dimensions.

    >>> cc.families.rook(4, 5)
    <Graph rook:4,5 with 20 vertices, 70 edges, genus 51>
    """
    sides = _sides(1, rows, columns, *more)
    return _product("rook", sides, clique_edges, lambda k: k * (k - 1) // 2)


def sandpile_grid(rows: int, columns: int) -> Graph:
    """A grid on 1, 2, ..., whose boundary has edges to the sink 0 until all have degree 4.

    Args:
        rows: The first side.
        columns: The second side.

    >>> cc.families.sandpile_grid(4, 5)
    <Graph sandpile_grid:4,5 with 21 vertices, 49 edges, genus 29>
    """
    a, b = _sides(1, rows, columns)
    check_size(a * b + 1, 2 * a * b + a + b)
    inner = grid(a, b)._skeleton
    leaks = pairs(0, np.repeat(np.arange(1, a * b + 1), 4 - inner.degrees))
    return member("sandpile_grid", (a, b), a * b + 1, np.vstack([inner.ends + 1, leaks]))


def _moves(a: int, b: int, steps: Iterable[tuple[int, int]]) -> Ints:
    """Each step goes down, or else to the right."""
    check_size(a * b, 0)
    steps = [(i, j) for i, j in steps if i < a and abs(j) < b]
    check_size(a * b, sum((a - i) * (b - abs(j)) for i, j in steps))
    squares = np.arange(a * b, dtype=np.int32).reshape(a, b)
    starts = (squares[: a - i, max(0, -j) : b - max(0, j)] for i, j in steps)
    blocks = (pairs(x, x + i * b + j) for x, (i, j) in zip(starts, steps, strict=True))
    return np.vstack([np.zeros((0, 2), dtype=np.int32), *blocks])


def _lines(reach: int, *ways: tuple[int, int]) -> Iterable[tuple[int, int]]:
    return ((k * i, k * j) for i, j in ways for k in range(1, reach))


_KING = (0, 1), (1, 0), (1, 1), (1, -1)


def king(rows: int, columns: int) -> Graph:
    """Squares are joined if they share a side or a corner.

    Args:
        rows: The first side.
        columns: The second side.

    >>> cc.families.king(4, 5)
    <Graph king:4,5 with 20 vertices, 55 edges, genus 36>
    """
    a, b = _sides(1, rows, columns)
    return member("king", (a, b), a * b, _moves(a, b, _KING))


def queen(rows: int, columns: int) -> Graph:
    """Squares are joined if they share a row, a column or a diagonal.

    Args:
        rows: The first side.
        columns: The second side.

    >>> cc.families.queen(4, 5)
    <Graph queen:4,5 with 20 vertices, 110 edges, genus 91>
    """
    a, b = _sides(1, rows, columns)
    check_size(a * b, a * b * (a + b - 2) // 2)
    return member("queen", (a, b), a * b, _moves(a, b, _lines(max(a, b), *_KING)))


def knight(rows: int, columns: int) -> Graph:
    """Squares are joined by a knight's move. It is connected from 3 by 4 on.

    Args:
        rows: The first side.
        columns: The second side.

    >>> cc.families.knight(4, 5)
    <Graph knight:4,5 with 20 vertices, 34 edges, genus 15>
    """
    a, b = _sides(1, rows, columns)
    steps = (1, 2), (1, -2), (2, 1), (2, -1)
    return connected(member("knight", (a, b), a * b, _moves(a, b, steps)))


def bishop(rows: int, columns: int, colour: int = 0) -> Graph:
    """The squares of one `colour`, joined along diagonals. The top left has 0, and the others 1.

    Args:
        rows: The first side.
        columns: The second side.
        colour: 0 or 1.

    >>> cc.families.bishop(4, 5)
    <Graph bishop:4,5,0 with 10 vertices, 20 edges, genus 11>
    """
    a, b = _sides(1, rows, columns)
    if (colour := as_integer(colour, "the colour")) not in range(min(2, a * b)):
        raise InputError(f"no square has the colour {brief(colour)}")
    ends = _moves(a, b, _lines(min(a, b), *_KING[2:]))
    is_own = np.add.outer(range(a), range(b)).ravel() % 2 == colour
    ends = (np.cumsum(is_own) - 1)[ends[is_own[ends[:, 0]]]]
    return connected(member("bishop", (a, b, colour), int(is_own.sum()), ends))

"""First gonalities of many small graphs in one call."""

from cocycle.core.arrays.integers import Ints
from cocycle.gonalities.cuts._reach import add_chips, load_graph, thin_out, vertices
from cocycle.gonalities.cuts._search import search
from cocycle.gonalities.cuts.tables import (
    BASE,
    BEST,
    CURRENT,
    FRAME_ROWS,
    NONE_SO_SMALL,
    STATUS,
    CutTables,
    SeenBases,
)
from cocycle.kernels.compiled import kernel
from cocycle.kernels.lanes import filled, load, restrict, store, total
from cocycle.kernels.vector_tables import Table

_STEPS_PER_GRAPH = 200_000  # a harder graph is left to the search with symmetry and a clock
_ROUNDS_OF_GUESSING = 2
_STEPS_A_VERTEX = 4  # what loading and guessing cost


@kernel
def solve_batch(
    tables: CutTables,
    seen: SeenBases,
    stack: Table,
    graphs: tuple[Ints, Ints, Ints],
    caps: Ints,
    answers: Ints,
    witnesses: Table,
    index: int,
) -> int:
    """Work on from graph `index` for a while, and return the next. See `batch.small_gonalities`."""
    orders, offsets, ends = graphs
    work = 0
    while index < len(orders) and work < _STEPS_PER_GRAPH:
        n, cap = orders[index], caps[index]
        work += _STEPS_A_VERTEX * n
        if n and load_graph(tables, n, ends[offsets[index] : offsets[index + 1]]):
            best = cap + 1
            if not cap:
                for row in (BEST, CURRENT):
                    store(stack, row, restrict(filled(stack, 1), vertices(tables)))
                thin_out(tables, stack, 0, _ROUNDS_OF_GUESSING * n)
                store(witnesses, index, load(stack, BEST))
                best = total(load(stack, BEST))
            found, height = True, 0
            while found and best > 1:
                tables.state[0].degree = best - 1
                store(stack, BASE, add_chips(filled(stack, 0), tables.state[0].root, 1))
                store(stack, STATUS, filled(stack, 0))
                height, steps, found = search(tables, seen, None, None, stack, 1, _STEPS_PER_GRAPH)
                work += steps
                if found:
                    store(witnesses, index, load(stack, FRAME_ROWS * height))
                    best, height = total(load(witnesses, index)), 0
                    found = not cap
            if not height:
                answers[index] = NONE_SO_SMALL if 0 < cap < best else best
        index += 1
    return index

"""The cut search over a batch of small graphs."""

import numpy as np

from cocycle.core.arrays.batch import Batch
from cocycle.core.arrays.integers import Ints
from cocycle.gonalities.confirming import false_witness
from cocycle.gonalities.cuts import tables as arrays
from cocycle.gonalities.cuts.tables import FRAME_ROWS, UNANSWERED, entry_bound
from cocycle.kernels.vector_tables import row_type, table

WIDTH = 64
_MOST = 127  # that an entry of one byte holds
_FRAMES = 2048  # a search that needs more is left unanswered


def small_gonalities(batch: Batch, caps: Ints) -> tuple[Ints, Ints]:
    """For each graph, the degree of a divisor of positive rank, and in a row that divisor.

    Where the cap is 0 the degree is the least. Otherwise it is any up to the cap, or
    `NONE_SO_SMALL`. It is `UNANSWERED` for a graph that is empty, disconnected, large or slow.
    """
    from cocycle.gonalities.cuts import _batch, _confirming

    count = len(batch.orders)
    fits = (batch.orders > 1) & (batch.orders <= WIDTH)
    batch = batch if fits.all() else batch.only(fits)
    highest, valences = np.maximum(batch.orders, caps), batch.sizes
    if entry_bound(highest, valences).max(initial=0) > _MOST:  # only then is it worth counting
        slots = (batch.ends + WIDTH * batch.owners[:, None]).ravel()
        valences = np.bincount(slots, minlength=WIDTH * count).reshape(-1, WIDTH).max(axis=1)
    fits &= entry_bound(highest, valences) <= _MOST
    loops = np.flatnonzero(batch.ends[:, 0] == batch.ends[:, 1])
    fits[np.searchsorted(batch.offsets, loops, side="right") - 1] = False
    row = row_type(WIDTH, _MOST)
    answers, witnesses = np.full(count, UNANSWERED), table(count, row)
    tables, stack = arrays.new_tables(WIDTH, 1, row), table(FRAME_ROWS * _FRAMES, row)
    seen = arrays.new_seen_bases(0, row, np.arange(WIDTH, dtype=np.int32)[None, :], table(0, row))
    graphs, index = (batch.orders * fits, batch.offsets, batch.ends), 0
    while index < count:
        index = _batch.solve_batch(tables, seen, stack, graphs, caps, answers, witnesses, index)
    scratch = np.empty((_confirming.ROWS, WIDTH + 1), np.int64), np.empty(WIDTH * _MOST, np.int64)
    if _confirming.first_false_witness(graphs, answers, witnesses["lanes"], *scratch) < count:
        raise false_witness(1)
    return answers, witnesses["lanes"]

"""Whether a game with no sink ever stops.

Chips drain into the strong components that no arc leaves. In each, a least positive script p
changes nothing. If a game stopped after firing at least p, then firing p less would have stopped it
too, and no legal game fires more than a stopping script. So it goes on for ever just if it reaches
p.
"""

import math

import numpy as np

from cocycle.core.arrays.integers import Ints, exact_array
from cocycle.core.arrays.skeleton import Adjacency
from cocycle.jacobian import smith
from cocycle.runtime.apart import in_process
from cocycle.runtime.memory import require_memory
from cocycle.sandpiles.arcs import Arcs
from cocycle.sandpiles.toppling import Toppler

_QUICK_MATRIX = 60  # rows; FLINT is through with so few in a fraction of a second
_BYTES_AN_ENTRY = 60  # as a list, in a pipe, and in FLINT


def ever_stops(arcs: Arcs, chips: Ints) -> bool:
    closed = arcs.closed_components()
    is_closed = np.isin(np.arange(arcs.n), np.concatenate(closed))
    if not is_closed.all():
        chips = arcs.fired(chips, _draining(arcs, is_closed, chips))
    room = arcs.degrees - 1 - chips
    return all(
        _stops(arcs.among(part), exact_array(room[part]))
        for part in closed
        if arcs.degrees[part[0]] and room[part].min() < 0
    )


def _draining(arcs: Arcs, is_closed: Ints, chips: Ints) -> Ints:
    """The odometer outside the closed components, with all of them as one sink."""
    sink, (start, head, multiplicity) = int(is_closed.argmax()), arcs.out
    heads = np.where(is_closed[head], sink, head).astype(np.int32)
    room = np.where(is_closed, 0, arcs.degrees - 1 - chips)
    return Toppler(Arcs(Adjacency(start, heads, multiplicity), arcs.loops), sink).settle(room)[1]


def _stops(arcs: Arcs, room: Ints) -> bool:
    """On a strongly connected graph."""
    if room.sum() < 0:
        return False
    toppler, period, fired = Toppler(arcs, 0), _period(arcs), np.zeros(arcs.n, dtype=object)
    while room.min() < 0 and (fired < period).any():
        script = np.zeros(arcs.n, dtype=object)
        script[0] = max(0, -(int(room[0]) // int(arcs.losses[0])))
        script += toppler.settle(exact_array(arcs.fired(room, -script)))[1]
        room, fired = exact_array(arcs.fired(room, -script)), fired + script
    return bool(room.min() >= 0)


def _period(arcs: Arcs) -> Ints:
    if not arcs.fired(0 * arcs.loops, ones := np.ones(arcs.n, dtype=np.int64)).any():
        return ones
    require_memory(_BYTES_AN_ENTRY * arcs.n**2, "the period of the graph")
    rows = arcs.out.laplacian().T.toarray().tolist()
    vector = in_process(arcs.n > _QUICK_MATRIX, smith.null_vector, rows)
    return exact_array(np.abs(np.array(vector, dtype=object)) // math.gcd(*vector))

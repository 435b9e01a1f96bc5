"""The smallest cut with a whole egg on each side.

Few eggs are taken pair by pair, with a flow for each. Many eggs usually leave few small cuts, and
then it is quicker to list those; a smallest egg cut can always be taken to be a bond.
"""

from collections.abc import Iterator, Sequence
from functools import reduce
from operator import and_, or_

from cocycle.core.arrays.bits import BitGraph, holders, members
from cocycle.scrambles.order.cuts import BondSearch, Cut, Pseudoflow
from cocycle.search.effort import Effort
from cocycle.search.tuning import tuning


def minimal_eggs(n: int, eggs: Sequence[int], effort: Effort) -> list[int]:
    """Of distinct eggs. One that contains another changes neither of a scramble's numbers."""
    held, larger = holders(n, eggs), 0
    for position, egg in enumerate(eggs):
        effort.spend(egg.bit_count() + len(eggs) // 64)
        larger |= reduce(and_, map(held.__getitem__, members(egg))) ^ 1 << position
    dropped = set(members(larger))
    return [egg for position, egg in enumerate(eggs) if position not in dropped]


def egg_cuts(graph: BitGraph, eggs: Sequence[int], limit: int, effort: Effort) -> Iterator[Cut]:
    """Ever smaller egg cuts below `limit`. The last is a smallest one."""
    flow, held = Pseudoflow(graph, effort), holders(graph.n, eggs)

    def apart_from(egg: int) -> int:
        effort.spend(egg.bit_count() + len(eggs) // 64)
        return (1 << len(eggs)) - 1 & ~reduce(or_, map(held.__getitem__, members(egg)))

    pairs = 0  # each is counted twice
    for egg in eggs:
        if others := apart_from(egg):
            pairs += others.bit_count()
            if (size := graph.cut_size(egg)) < limit:
                limit = size
                yield Cut(size, egg)
    walk = iter(BondSearch(graph, limit, effort, eggs))
    for _ in range(int(pairs // 2 * tuning().nodes_a_pair)):
        side = next(walk, 0)
        if side == 0:
            return
        if side:
            limit = graph.cut_size(side)
            yield Cut(limit, side)
            walk = iter(BondSearch(graph, limit, effort, eggs))
    for position, egg in enumerate(eggs):
        for other in members(apart_from(egg) & (1 << position) - 1):
            if cut := flow.cut_below(limit, egg, eggs[other]):
                limit = cut.size
                yield cut

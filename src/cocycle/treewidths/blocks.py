"""Whether the treewidth is at most k, by building up the sets that can be eliminated.

A block is a connected set with at most k neighbours whose vertices can be eliminated within width
k. Without the vertex that goes last, it falls into smaller blocks next to that vertex. So every
block comes from a union of blocks that do not touch, and one of their common neighbours.

Blocks are *admitted* a few at a time, and a pass lists the unions in which one of those is the
latest. A whole orbit is admitted at once, and only its last member needs that pass.
"""

import heapq
from collections.abc import Iterator

from cocycle.core.arrays.bits import BitGraph, image_of, members
from cocycle.runtime.clock import ticking
from cocycle.runtime.memory import require_memory
from cocycle.search.effort import STEPS_A_MILLISECOND
from cocycle.search.problem import Found, Frame, Problem

_BYTES_PER_BLOCK = 400  # without the bits of its sets
_BLOCKS_BETWEEN_MEMORY_CHECKS = 2**14
_UNIONS_A_STEP = 64  # between two looks by the engine


class Blocks:
    """`last` has the last vertex of each known block. `pending` lists the places, among those
    `admitted`, of the blocks whose pass is still to end.
    """

    def __init__(self, graph: BitGraph, width: int, is_symmetric: bool) -> None:
        self.graph, self.width, self.is_symmetric = graph, width, is_symmetric
        self.last: dict[int, int] = {}
        self.admitted: dict[int, None] = {}
        self.rows: list[tuple[int, int]] = []  # each admitted block, and its neighbours
        self.pending: list[int] = []
        self.waiting: list[tuple[int, int]] = []  # the largest first, which finds an order soonest
        self._bordering = [0] * graph.n  # for each vertex, the places of the blocks next to it

    def add(self, block: int, last: int) -> None:
        if block not in self.last:
            self.last[block] = last
            heapq.heappush(self.waiting, (-block.bit_count(), block))

    def admit(self, block: int) -> None:
        neighbours, place = self.graph.neighbours(block), len(self.rows)
        self.admitted[block] = None
        self.rows.append((block, neighbours))
        for v in members(neighbours):
            self._bordering[v] |= 1 << place

    def admit_more(self, count: int) -> list[int] | None:
        """If a block leaves only one bag's worth of vertices, an order of at most the width."""
        while self.waiting and len(self.pending) < count:
            _, block = self.waiting[0]
            if (rest := self.graph.everything ^ block).bit_count() <= self.width + 1:
                return self._order_of(block) + members(rest)
            if block not in self.admitted:
                orbit = self._orbit(block)
                if (size := len(self.rows)) % _BLOCKS_BETWEEN_MEMORY_CHECKS < len(orbit) <= size:
                    size = len(self.last) * (_BYTES_PER_BLOCK + self.graph.n)
                    require_memory(size, "the exact treewidth search")
                self.last |= orbit
                for image in reversed(orbit):
                    self.admit(image)
                self.pending.append(len(self.rows) - 1)
            heapq.heappop(self.waiting)
        return None

    def _orbit(self, block: int) -> dict[int, int]:
        orbit, queue = {block: self.last[block]}, [block]
        for member in ticking(queue):
            for images in self.graph.automorphisms if self.is_symmetric else ():
                if (image := image_of(member, images)) not in orbit:
                    orbit[image] = images[orbit[member]]
                    queue.append(image)
        return orbit

    def _order_of(self, block: int) -> list[int]:
        order, stack = [], [block]
        while stack:
            order.append(self.last[block := stack.pop()])
            stack += self.graph.components(block ^ 1 << order[-1])
        return order[::-1]

    def fitting(self, place: int) -> list[int]:
        """The earlier blocks that share a neighbour with this one, and a bag for all neighbours."""
        block, neighbours = self.rows[place]
        fitting, spare = 0, self.width + 1 - neighbours.bit_count()
        for v in members(neighbours):
            fitting |= self._bordering[v]
        # within[j] holds the blocks that bring at most j further neighbours.
        within = [fitting := fitting & (1 << place) - 1] * (spare + 1)
        for v, bordering in enumerate(self._bordering):
            if block >> v & 1:
                fitting &= ~bordering
            elif not neighbours >> v & 1:
                clear = ~bordering
                for j in range(spare, 0, -1):
                    within[j] = within[j] & clear | within[j - 1]
                within[0] &= clear
        return members(fitting & within[spare])


class Unions(Problem):
    """A frame is a union, its neighbours, those common to its blocks, and the places of the blocks
    that may join it; or at first, the place of its one block. A find is a block, with its last.
    """

    steps_a_millisecond, finds_a_turn = STEPS_A_MILLISECOND, 2**16

    def __init__(self, blocks: Blocks) -> None:
        self._blocks = blocks

    def first_frames(self) -> list[int]:
        return self._blocks.pending

    def expand(self, frame: Frame) -> Iterator[Frame | Found]:
        blocks, stack = self._blocks, [frame]
        rows, width, around = blocks.rows, blocks.width, blocks.graph.around
        if isinstance(frame, int):
            self.effort.spend(len(around) * (1 + len(rows) // 5000))
            stack = [(*rows[frame], rows[frame][1], blocks.fitting(frame))]
        for _ in range(_UNIONS_A_STEP):
            if not stack:
                break
            union, neighbours, common, places = stack.pop()
            self.effort.spend(3 * (common.bit_count() + len(places)))
            for v in members(common):
                block = union | 1 << v
                is_narrow = ((neighbours | around[v]) & ~block).bit_count() <= width
                if is_narrow and block not in blocks.last:
                    yield Found((block, v))
            closed, fitting = union | neighbours, list[int]()
            for place in places:
                other, beside = rows[place]
                may_join = beside & common and not other & closed
                if may_join and (beside | neighbours).bit_count() <= width + 1:
                    stack.append((union | other, neighbours | beside, common & beside, fitting[:]))
                    fitting.append(place)
        yield from stack

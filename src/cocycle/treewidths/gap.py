"""The bounds on a treewidth."""

from collections.abc import Iterator
from functools import cached_property

from cocycle.core.arrays.bits import BitGraph, check_vertices
from cocycle.core.codec import Json
from cocycle.core.graph import Graph
from cocycle.search.bounds import Bounds
from cocycle.search.gap import Gap
from cocycle.search.passes import Pass
from cocycle.search.resources import Resources
from cocycle.search.tuning import tuning
from cocycle.treewidths.blocks import Blocks, Unions
from cocycle.treewidths.decompositions import TreeDecomposition
from cocycle.treewidths.elimination import Elimination, minor_degree

_STEPS_BEFORE_SYMMETRY = 600_000  # of the lower levels; fewer would not repay loading igraph
_LARGEST_BATCH = 64  # of blocks in a pass; with more, it strays from the largest
_BATCH_SHARE, _CLUSTER_SHARE = 8, 4  # a batch is at most this part of the blocks so far


class TreewidthGap(Gap[TreeDecomposition]):
    skips_levels = False

    def __init__(self, graph: Graph, resources: Resources) -> None:
        self._graph, whole = graph, TreeDecomposition(graph, [graph.vertices], [])
        self._blocks: Blocks | None = None
        super().__init__(resources, min(1, whole.width), whole)

    @cached_property
    def _safe(self) -> Elimination:
        """What can be eliminated with no loss."""
        around = self._graph._skeleton.adjacency.around()
        return Elimination({v: set(row) for v, row in enumerate(around)})

    def value(self, witness: TreeDecomposition) -> int:
        return witness.width

    def first_bounds(self) -> Iterator[Bounds]:
        if not tuning().guesses:
            return
        yield Bounds(minor_degree(self._safe.around))
        self._safe.eliminate_safe_vertices(self.lower)
        check_vertices(len(self._safe.around))
        # The first is quick, and exact on complete bipartite graphs.
        for by_degree in (True, False):
            yield self._bounds(self._safe.completed_greedily(by_degree))
        if swept := self._safe.completed_by_a_sweep(self.upper):
            yield self._bounds(swept)

    def _new_blocks(self, level: int, is_symmetric: bool) -> Blocks:
        number = {v: position for position, v in enumerate(self._safe.around)}
        core = BitGraph([{number[w]: 1 for w in row} for row in self._safe.around.values()])
        return Blocks(core, level, is_symmetric)

    def problem(self, level: int, expected: float) -> Unions | Bounds:
        if (blocks := self._blocks) is None or blocks.width != level:
            self._blocks = None
            self._safe.eliminate_safe_vertices(level)
            is_long = self.steps >= _STEPS_BEFORE_SYMMETRY * tuning().symmetry_after
            blocks = self._new_blocks(level, is_long and self.resources.symmetry)
            for v, neighbours in enumerate(blocks.graph.around):
                if neighbours.bit_count() <= level:
                    blocks.add(1 << v, v)
            self._blocks = blocks
        size, rest = len(blocks.rows), list(self._safe.around)
        if self.resources.cluster:
            count = size // _CLUSTER_SHARE
        else:
            count = min(size // _BATCH_SHARE, _LARGEST_BATCH)
        order = None if blocks.pending else blocks.admit_more(1 + count)
        if order or not rest:
            return self._bounds(self._safe.completed(rest[v] for v in order or ()))
        return Unions(blocks) if blocks.pending else Bounds(level + 1)

    def take_in(self, level: int, running: Pass) -> None:
        assert self._blocks is not None
        while running.found:
            self._blocks.add(*running.found.pop())

    def conclude(self, level: int, exhausted: Pass) -> None:
        assert self._blocks is not None
        self._blocks.pending = []

    def write_witness(self) -> Json:
        return self.witness._bags, self.witness.links

    def read_witness(self, data: Json) -> TreeDecomposition:
        return TreeDecomposition(self._graph, map(self._graph._named, data[0]), data[1])

    def write(self) -> dict[str, Json]:
        if (blocks := self._blocks) is None:
            return super().write()
        state = {name: getattr(blocks, name) for name in ("width", "is_symmetric", "pending")}
        state |= {"last": list(blocks.last.items()), "admitted": list(blocks.admitted)}
        return super().write() | {"blocks": state | {"safe": list(self._safe.bags)}}

    def read(self, state: dict[str, Json]) -> None:
        if saved := state.get("blocks"):
            self._safe = self._safe.completed(saved["safe"])
            blocks = self._new_blocks(saved["width"], saved["is_symmetric"])
            for block, last in saved["last"]:
                blocks.add(block, last)
            for block in saved["admitted"]:
                blocks.admit(block)
            blocks.pending, self._blocks, self.is_begun = saved["pending"], blocks, True
        super().read(state)

    def _bounds(self, elimination: Elimination) -> Bounds:
        """A vertex and its later neighbours hang on the bag of the first of those to go."""
        if elimination.width >= self.upper:
            return Bounds()
        turn = {v: position for position, v in enumerate(elimination.bags)}
        bags: list[set[int]] = []
        home: dict[int, int] = {}
        links = []
        for v, later in reversed(elimination.bags.items()):
            parent = home[min(later, key=turn.__getitem__)] if later else None
            if parent is not None and bags[parent] == later:
                home[v] = parent
                bags[parent].add(v)
                continue
            home[v] = len(bags)
            bags.append(later | {v})
            if parent is not None:
                links.append((parent, home[v]))
        return Bounds(witness=TreeDecomposition(self._graph, map(self._graph._named, bags), links))

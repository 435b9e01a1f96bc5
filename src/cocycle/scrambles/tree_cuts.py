"""Narrow tree-cut decompositions: layers of breadth-first searches, improved by annealing."""

import math
from collections.abc import Iterator
from random import Random

from cocycle.core.arrays.bits import BitGraph, as_set, members
from cocycle.core.arrays.disjoint import DisjointSets
from cocycle.scrambles.order.cuts import Pseudoflow
from cocycle.search.effort import Effort
from cocycle.search.tuning import tuning

_MAX_BALANCED_CUTS = 24  # each costs a flow, and in a mesh about one in five is straight
_MAX_MOVES = 100_000  # a few seconds
_TEMPERATURE = 0.25  # a move that adds one to the excess is taken once in fifty times


class TreeCut:
    """Vertex v is in the bag `home[v]`. Node 0 is the root, and a parent precedes its children.

    `counts[2x]` is the count of bag x, and `counts[2x + 1]` that of the link to its parent.
    """

    def __init__(self, graph: BitGraph, parent: list[int], home: list[int], effort: Effort) -> None:
        self.graph, self.parent, self.home, self._effort = graph, parent, list(home), effort
        self.counts = [0] * (2 * len(parent))
        for v, row in enumerate(graph.edges_to):
            self.counts[2 * home[v]] += 1
            for w, count in row.items():
                for place in self._route(home[v], home[w]) if v < w else ():
                    self.counts[place] += count

    @property
    def width(self) -> int:
        return max(self.counts)

    def _route(self, a: int, b: int) -> list[int]:
        """The links and inner bags of the path between two nodes."""
        places, ends = set(), {2 * a, 2 * b}
        while a != b:
            a, b = min(a, b), max(a, b)
            places |= {2 * b + 1, 2 * self.parent[b]}
            b = self.parent[b]
        self._effort.spend(4 + 2 * len(places))
        return list(places - ends)

    def changes(self, v: int, node: int) -> dict[int, int]:
        """What moving v to another node would add to the counts."""
        changes = {2 * self.home[v]: -1, 2 * node: 1}
        for w, count in self.graph.edges_to[v].items():
            for end, change in ((self.home[v], -count), (node, count)):
                for place in self._route(end, self.home[w]):
                    changes[place] = changes.get(place, 0) + change
        return changes

    def with_room(self) -> "TreeCut":
        """Of the same width, with an empty bag inside each link, and an empty leaf per vertex."""
        parent = [0]
        for above in self.parent[1:]:
            parent += [2 * above, len(parent)]
        home = [2 * node for node in self.home]
        return TreeCut(self.graph, parent + home, home, self._effort)

    def pruned(self) -> "TreeCut":
        """No wider, without the empty bags that only end or lengthen a branch."""
        filled, branches = set(self.home), [0] * len(self.parent)
        for node in range(len(self.parent) - 1, 0, -1):
            branches[self.parent[node]] += node in filled or branches[node] > 0
        parent: list[int] = []
        nearest = [0] * len(self.parent)  # the new number of the nearest kept node, upward
        for node, above in enumerate(self.parent):
            nearest[node] = nearest[above]
            if node in filled or branches[node] > 1:
                nearest[node] = len(parent)
                parent.append(nearest[above])
        return TreeCut(self.graph, parent, [nearest[node] for node in self.home], self._effort)


def layered(graph: BitGraph, lower: int, effort: Effort) -> Iterator[TreeCut]:
    """Ever narrower decompositions, quickly. None is sought below the width `lower`."""
    width = math.inf
    for root in _root_bags(graph, effort):
        if (tree := _layering(graph, root, effort)).width < width:
            width = tree.width
            yield tree
        if width <= lower:
            return


def annealed(best: TreeCut, lower: int, effort: Effort) -> Iterator[TreeCut]:
    """Ever narrower decompositions than `best`, until the width is `lower` or luck runs out."""
    random = Random(0)
    for start in (best, _greedy_path(best.graph, effort)):
        tree: TreeCut | None = start
        while tree is not None and best.width > lower:
            if tree.width < best.width:
                yield (best := tree)
            tree = _narrowed(tree, random) if tree.width > lower else None


def _root_bags(graph: BitGraph, effort: Effort) -> Iterator[int]:
    yield graph.everything
    *_, farthest = graph.layers(1, graph.everything)
    yield farthest & -farthest
    cover = 0  # the complement of an independent set, whose vertices become leaves
    for v in sorted(range(graph.n), key=graph.degrees.__getitem__):
        cover |= 0 if cover >> v & 1 else graph.around[v]
    yield cover or 1
    random, flow, quarter = Random(0), Pseudoflow(graph, effort), graph.n // 4
    for _ in range(min(_MAX_BALANCED_CUTS, quarter)):
        poles = random.sample(range(graph.n), 2)
        first, second = (_distances(graph, 1 << v, effort) for v in poles)
        order = [v for _, v in sorted((first[v] - second[v], v) for v in range(graph.n))]
        # Bags of more than n vertices are of no use, and neither are cuts that large.
        if cut := flow.cut_below(graph.n, as_set(order[:quarter]), as_set(order[-quarter:])):
            yield graph.neighbours(cut.side)


def _distances(graph: BitGraph, start: int, effort: Effort) -> dict[int, int]:
    """In order of distance."""
    effort.spend(4 * graph.n)
    layers = enumerate(graph.layers(start, graph.everything))
    return {v: distance for distance, layer in layers for v in members(layer)}


def _layering(graph: BitGraph, root: int, effort: Effort) -> TreeCut:
    """Vertices at one distance from `root` share a bag if they are joined no nearer to it."""
    layers = list(map(members, graph.layers(root, graph.everything)))
    sets, farther = DisjointSets[int](), set[int]()
    bag = dict.fromkeys(layers[0], -1)  # each vertex's bag, named by one of its vertices
    for layer in reversed(layers[1:]):
        farther.update(layer)
        for v in layer:
            effort.spend(2 * len(graph.edges_to[v]))
            for w in graph.edges_to[v]:
                if w in farther:
                    sets.merge(w, v)
        bag.update({v: sets[v] for v in layer})
    nodes, parent = {-1: 0}, [0]
    for layer in layers[1:]:
        nearer = set(nodes)
        for v in layer:
            if bag[v] not in nodes:
                nodes[bag[v]] = len(parent)
                parent.append(next(nodes[bag[w]] for w in graph.edges_to[v] if bag[w] in nearer))
    return TreeCut(graph, parent, [nodes[bag[v]] for v in range(graph.n)], effort)


def _greedy_path(graph: BitGraph, effort: Effort) -> TreeCut:
    """One vertex a bag, in an order that always adds the fewest edges to the cut."""
    *_, farthest = graph.layers(1, graph.everything)
    first = members(farthest)[0]
    growth, home = {first: 0}, dict[int, int]()
    while growth:
        effort.spend(len(growth))
        v = min(growth, key=growth.__getitem__)
        home[v] = len(home)
        del growth[v]
        for w, count in graph.edges_to[v].items():
            if w not in home:
                growth[w] = growth.get(w, graph.degrees[w]) - 2 * count
    parent = [0, *range(graph.n - 1)]
    return TreeCut(graph, parent, [home[v] for v in range(graph.n)], effort)


def _narrowed(start: TreeCut, random: Random) -> TreeCut | None:
    """Move single vertices, to bring to zero the total by which counts exceed one less."""
    tree, graph, goal = start.with_room(), start.graph, start.width - 1
    counts, neighbours = tree.counts, list(map(list, graph.edges_to))
    beside: list[list[int]] = [[] for _ in tree.parent]
    for node, above in enumerate(tree.parent[1:], 1):
        beside[node].append(above)
        beside[above].append(node)
    excess = sum(max(0, count - goal) for count in counts)
    for _ in range(min(_MAX_MOVES, tuning().moves_a_vertex * graph.n)):
        v = random.randrange(graph.n)
        node = tree.home[random.choice([v, random.choice(neighbours[v])])]
        for _ in range(random.randrange(3)):
            node = random.choice(beside[node])
        if node == tree.home[v]:
            continue
        changes = tree.changes(v, node).items()
        loss = sum(max(goal, counts[at] + step) - max(goal, counts[at]) for at, step in changes)
        if loss <= 0 or random.random() < math.exp(-loss / _TEMPERATURE):
            tree.home[v], excess = node, excess + loss
            for at, step in changes:
                counts[at] += step
            if not excess:
                return tree.pruned()
    return None

"""Spanning trees, as tuples of edge indices: their bijections with divisors, and random ones."""

import heapq
from collections.abc import Callable, Iterable
from typing import Unpack

import numpy as np

from cocycle.chips.dhar import is_reduced
from cocycle.core.arguments.checks import require
from cocycle.core.arrays.integers import Ints
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.core.building.editing import chosen_edges
from cocycle.core.divisor import Divisor, require_degree
from cocycle.core.graph import Graph
from cocycle.core.labels import Vertex
from cocycle.core.orientation import Orientation
from cocycle.flows.breaks import break_orientation, find_break_divisor
from cocycle.jacobian.group import Jacobian, Seed, generator
from cocycle.jacobian.wilson import wilson_tree
from cocycle.runtime.arguments import as_integer
from cocycle.runtime.clock import tick
from cocycle.runtime.errors import InputError
from cocycle.runtime.options import Limits, limited

Tree = tuple[int, ...]

_MOST_ENTRIES = 250_000  # of the Jacobian's words: about a second
_FEW_GENERATORS = 4


def tree_mask(graph: Graph, tree: Iterable[int]) -> Ints:
    require(graph, Graph)
    skeleton = graph._skeleton
    chosen = chosen_edges(skeleton.ends, tree, graph.index, may_be_one=False)
    edges = np.flatnonzero(chosen)
    if len(edges) != skeleton.n - 1:
        raise InputError(f"a spanning tree has {skeleton.n - 1} edges, not {len(edges)}")
    if len(np.unique(Skeleton(skeleton.n, skeleton.ends[edges]).components())) > 1:
        raise InputError("these edges do not connect all vertices, so they are not a spanning tree")
    return chosen


def break_divisor_from_tree(graph: Graph, tree: Iterable[int]) -> Divisor:
    """Bernardi's bijection: walk round the tree, dropping a chip as each other edge is first met.

    The walk starts at the first vertex, and takes the edges at each vertex in index order.

    Args:
        graph: A `Graph`.
        tree: The indices of a spanning tree's edges.

    Cost: Linear in the size of the graph.
    Source: The manual, under "Flows, break divisors and the Jacobian".

    >>> D = cc.break_divisor_from_tree(cc.families.cycle(3), [0, 1])
    >>> D, cc.tree_from_break_divisor(D)
    (Divisor((2)), (0, 1))
    """
    in_tree = tree_mask(graph, tree).tolist()
    start, neighbour, edge = (array.tolist() for array in graph._skeleton.incidence)
    mate, met = graph._skeleton.mates.tolist(), set()
    chips, v, slot = [0] * graph._skeleton.n, 0, 0
    for _ in mate:
        if in_tree[edge[slot]]:
            v, slot = neighbour[slot], mate[slot]
        elif edge[slot] not in met:
            met.add(edge[slot])
            chips[v] += 1
        slot = slot + 1 if slot + 1 < start[v + 1] else start[v]
    return Divisor._trusted(graph, chips)


@limited()
def tree_from_break_divisor(divisor: Divisor, **options: Unpack[Limits]) -> Tree:
    """The inverse of `break_divisor_from_tree`.

    Args:
        divisor: A break divisor.

    Cost: Quadratic in the number of edges.
    Source: The manual, under "Flows, break divisors and the Jacobian".

    >>> cc.tree_from_break_divisor(cc.Divisor(cc.families.cycle(3), [0, 0, 1]))
    (0, 1)
    """
    require(divisor, Divisor)
    require_degree(divisor, divisor.graph.genus, "g")
    orientation = break_orientation(divisor)
    if orientation is None:
        raise InputError("this is not a break divisor; break_divisor gives the one in its class")
    return _untour(orientation)


def _untour(orientation: Orientation) -> Tree:
    from cocycle.jacobian import _kernels

    skeleton, heads = orientation.graph._skeleton, orientation._heads.copy()
    fate, scratch = np.zeros(skeleton.m, dtype=np.int8), np.zeros((4, skeleton.n), dtype=np.int64)
    slot = step = 0
    while step < 2 * skeleton.m:
        tick()
        slot, step = _kernels.untour(
            skeleton.incidence, skeleton.mates, heads, fate, scratch, slot, step
        )
    return tuple(np.flatnonzero(fate == _kernels.IN_TREE).tolist())


def _burn(
    skeleton: Skeleton, q: int, ignites: Callable[[int, int, int], bool]
) -> tuple[list[int], Tree]:
    """Always burn the lowest edge at the fire's front (Cori and Le Borgne, 2003).

    `ignites(edge, v, withstood)` says whether that edge burns v. Returns how many edges each
    vertex withstood, and those that ignited.
    """
    start, neighbour, edge = (array.tolist() for array in skeleton.incidence)
    withstood, burnt, tree = [0] * skeleton.n, set(), []
    front = [(-1, q)]
    while front:
        crossing, v = heapq.heappop(front)
        if v in burnt:
            continue
        if v == q or ignites(crossing, v, withstood[v]):
            burnt.add(v)
            tree.append(crossing)
            for slot in range(start[v], start[v + 1]):
                heapq.heappush(front, (edge[slot], neighbour[slot]))
        else:
            withstood[v] += 1
    return withstood, tuple(sorted(tree[1:]))


def tree_from_reduced(divisor: Divisor, q: Vertex | None = None) -> Tree:
    """The edges by which the vertices of a q-reduced divisor catch fire, lowest edge first.

    Args:
        divisor: A q-reduced divisor.
        q: The base vertex; by default the first.

    Cost: About linear in the size of the graph.
    Source: Corry and Perkinson, *Divisors and Sandpiles*, Part 1.

    >>> cc.tree_from_reduced(cc.Divisor(cc.families.cycle(3), [0, 1, 0]))
    (1, 2)
    """
    if not is_reduced(divisor, q):
        raise InputError("the divisor is not q-reduced; q_reduce gives the one in its class")
    graph = divisor.graph
    return _burn(graph._skeleton, graph._root(q), lambda _, v, held: held == divisor.values[v])[1]


def reduced_from_tree(
    graph: Graph, tree: Iterable[int], q: Vertex | None = None, *, degree: int = 0
) -> Divisor:
    """The inverse of `tree_from_reduced`, among the q-reduced divisors of this degree.

    Args:
        graph: A `Graph`.
        tree: The indices of a spanning tree's edges.
        q: The base vertex; by default the first.
        degree: That of the result.

    Cost: About linear in the size of the graph.
    Source: Corry and Perkinson, *Divisors and Sandpiles*, Part 1.

    >>> cc.reduced_from_tree(cc.families.cycle(3), (1, 2)).values
    (-1, 1, 0)
    """
    in_tree, root = tree_mask(graph, tree), graph._root(q)
    chips, _ = _burn(graph._skeleton, root, lambda edge, *_: in_tree[edge])
    chips[root] = as_integer(degree, "the degree") - sum(chips)
    return Divisor._trusted(graph, chips)


@limited()
def random_spanning_tree(
    graph: Graph | Jacobian, *, seed: Seed = None, **options: Unpack[Limits]
) -> Tree:
    """An exactly uniform spanning tree. To draw many, pass the `Jacobian` and one `random.Random`.

    It is the tree of the break divisor of a uniform class. Where the Jacobian is large, Wilson's
    loop-erased random walks are quicker, and are used instead.

    Args:
        graph: A `Graph`, or its `Jacobian`.
        seed: An int or a `random.Random`.

    Cost: A determinant and a break divisor, or else Wilson's walks.
    Source: Backman, arXiv:1401.3309, section 7.

    >>> len(cc.random_spanning_tree(cc.families.petersen(), seed=1))
    9
    """
    group = graph if isinstance(graph, Jacobian) else Jacobian(graph)
    with group._clock():
        if _is_large(group):
            return wilson_tree(group.graph._skeleton, generator(seed))
        divisor = group._random_member(group.graph.genus, seed)
        return _untour(find_break_divisor(divisor).orientation)


def _is_large(group: Jacobian) -> bool:
    """On a long, thin graph a walk takes the length squared, and few generators are needed."""
    presentation = group._presentation
    count = len(presentation.generators)
    return presentation.entries > _MOST_ENTRIES and count > _FEW_GENERATORS

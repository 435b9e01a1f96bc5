"""The exact treewidth."""

from cocycle.core.checks import require
from cocycle.core.graph import Graph
from cocycle.runtime.clock import Clock, ProgressOption
from cocycle.scrambles.bits import BitGraph, check_vertices
from cocycle.scrambles.blocks import elimination_order
from cocycle.scrambles.decompositions import TreeDecomposition
from cocycle.scrambles.effort import Effort
from cocycle.scrambles.elimination import Elimination, minor_degree


def treewidth(
    graph: Graph, *, time_limit: float | None = None, progress: ProgressOption = None
) -> int:
    """The least width of a tree decomposition. It is at most the scramble number.

    Parallel edges make no difference. The search takes exponential time; at the time limit, the
    error has proven bounds, and the best `TreeDecomposition` as its witness.

    Args:
        graph: A `Graph`.
        time_limit: Seconds, after which it raises a `TimeLimitError`.
        progress: True for a line on the terminal, or a function that gets each `Progress`.

    Cost: Exponential, unless the quick bounds meet.
    Source: The manual, under "Scrambles and treewidth".

    >>> cc.treewidth(cc.families.petersen())
    4
    """
    return optimal_tree_decomposition(graph, time_limit=time_limit, progress=progress).width


def optimal_tree_decomposition(
    graph: Graph, *, time_limit: float | None = None, progress: ProgressOption = None
) -> TreeDecomposition:
    """A tree decomposition whose width is the treewidth.

    Args:
        graph: A `Graph`.
        time_limit: Seconds, after which it raises a `TimeLimitError`.
        progress: True for a line on the terminal, or a function that gets each `Progress`.

    Cost: That of `treewidth`.
    Source: The manual, under "Scrambles and treewidth".

    >>> cc.optimal_tree_decomposition(cc.families.cycle(5))
    <TreeDecomposition of width 2 with 3 bags>
    """
    require(graph, Graph)
    with Clock("treewidth", time_limit, progress) as clock:
        best = clock.witness = TreeDecomposition(graph, [graph.vertices], [])
        clock.lower, clock.upper = min(1, best.width), best.width
        start = Elimination(
            {v: set(row) for v, row in enumerate(graph._skeleton.adjacency.around())}
        )
        lower = clock.lower = minor_degree(start.around)
        if lower == best.width:
            return best
        start.eliminate_safe_vertices(lower)
        check_vertices(len(start.around))
        for by_degree in (
            True,
            False,
        ):  # the first is quick, and exact on complete bipartite graphs
            if (
                lower < best.width
                and (found := start.completed_greedily(by_degree)).width <= best.width
            ):
                best = clock.witness = _decomposition(graph, found)
                clock.upper = best.width
        if lower < best.width and (swept := start.completed_by_a_sweep(best.width)):
            best = clock.witness = _decomposition(graph, swept)
            clock.upper = best.width
        while lower < best.width:
            start.eliminate_safe_vertices(lower)
            if (order := _order_of_the_rest(start, lower)) is not None:
                return _decomposition(graph, start.completed(order))
            lower = clock.lower = lower + 1
        return best


def _order_of_the_rest(start: Elimination, width: int) -> list[int] | None:
    rest = list(start.around)
    if not rest:
        return []
    number = {v: position for position, v in enumerate(rest)}
    core = BitGraph([{number[w]: 1 for w in start.around[v]} for v in rest])
    order = elimination_order(core, width, Effort())
    return None if order is None else [rest[v] for v in order]


def _decomposition(graph: Graph, elimination: Elimination) -> TreeDecomposition:
    """A vertex and its later neighbours hang on the bag of the first of those to go."""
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
    return TreeDecomposition(graph, map(graph._named, bags), links)

"""Short cycles, as raw material for scrambles."""

from collections.abc import Iterable, Iterator

from cocycle.core.arrays.bits import BitGraph, as_set
from cocycle.search.effort import Effort


def short_cycles(
    graph: BitGraph, roots: Iterable[int], longest: int, least_cut: int, effort: Effort
) -> list[list[int]]:
    """Cycles of at most about `longest` vertices, which at least `least_cut` edges leave."""
    seen, found = set(), []
    for root in roots:
        for cycle in _cycles_through(graph, root, longest, effort):
            effort.spend(len(cycle))
            may_do = sum(graph.degrees[v] - 2 for v in cycle) >= least_cut
            if may_do and (vertices := as_set(cycle)) not in seen:
                seen.add(vertices)
                effort.spend(4 * len(cycle))
                if graph.cut_size(vertices) >= least_cut:
                    found.append(cycle)
    return found


def _cycles_through(
    graph: BitGraph, root: int, longest: int, effort: Effort
) -> Iterator[list[int]]:
    """Each is two branches of a breadth-first tree, and an edge between their ends."""
    paths: dict[int, list[int]] = {root: []}
    queue, done = [root], set()
    for u in queue:
        effort.spend(len(graph.edges_to[u]) + len(paths[u]))
        done.add(u)
        for v in graph.edges_to[u]:
            if v not in paths:
                if 2 * len(paths[u]) + 2 <= longest:
                    paths[v] = [*paths[u], v]
                    queue.append(v)
            elif v not in done and paths[u][0] != paths[v][0]:
                yield [root, *paths[u], *reversed(paths[v])]

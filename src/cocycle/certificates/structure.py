"""Facts about a graph that proofs of lower bounds use: bridges, automorphisms and Luo's sets."""

from collections import Counter
from collections.abc import Iterator

from cocycle.certificates.plain import PlainGraph, demand, index, listed
from cocycle.core.codec import Json
from cocycle.runtime.clock import tick

Bundles = list[list[tuple[int, int]]]
"""For each vertex, its neighbours, each with the number of edges to it."""


def members(mask: int) -> Iterator[int]:
    """The vertices of a set that is kept as bits, lowest first."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def bundles_of(graph: PlainGraph) -> Bundles:
    return [list(Counter(around).items()) for around in graph.around]


def contracted(graph: PlainGraph, data: Json) -> tuple[PlainGraph, list[int]]:
    """The graph with some bridges contracted, and the image of each vertex; null for none."""
    if data is None:
        return graph, list(range(graph.n))
    image = [graph.vertex(v) for v in listed(data, "the contraction", graph.n)]
    order = max(image) + 1
    kept = [(u, v) for u, v in graph.edges if image[u] != image[v]]
    count = len(graph.edges) - len(kept)
    # Edges are all bridges exactly when each adds a component by its removal.
    demand(graph.components(kept) == count + 1, "an edge that is contracted is not a bridge")
    joins_no_more = len(set(image)) == order == graph.n - count
    demand(joins_no_more, "the contraction joins vertices that no bridge joins")
    edges = [[image[u], image[v]] for u, v in kept]
    return PlainGraph({"vertices": list(range(order)), "edges": edges}), image


def automorphisms_of(graph: PlainGraph, data: Json) -> list[list[int]]:
    arcs = Counter((u, v) for u, around in enumerate(graph.around) for v in around)
    found = []
    for entry in listed(data, "the automorphisms"):
        tick()
        image = [index(v, graph.n, "a vertex") for v in listed(entry, "an automorphism", graph.n)]
        demand(
            len(set(image)) == graph.n
            and all(arcs[image[u], image[v]] == count for (u, v), count in arcs.items()),
            "a permutation of the vertices is not an automorphism",
        )
        found.append(image)
    return found


def twins_of(graph: PlainGraph, root: int) -> list[list[int]]:
    """Classes of vertices other than the root. Swapping two in a class is an automorphism."""
    alike: dict[frozenset[tuple[int, int]], list[int]] = {}
    for v, around in enumerate(bundles_of(graph)):
        tick()
        # Twins with k edges between them look the same once each has k edges to itself.
        for own in ([], *([(v, k)] for k in {count for _, count in around})):
            alike.setdefault(frozenset(around + own), []).extend([v] * (v != root))
    return [twins for twins in alike.values() if len(twins) > 1]


def demand_rank_determining(graph: PlainGraph, sites: set[int]) -> None:
    """By Luo's theorem, it is enough that each component of the rest has a tree as its closure."""
    demand(sites, "chips must be taken from some vertex")
    seen = set(sites)
    for v in range(graph.n):
        if v not in seen:
            seen |= (inside := graph.flood([v], sites))
            ends = [w for u in inside for w in graph.around[u]]
            rim = [w for w in ends if w in sites]
            demand(
                len(ends) - len(rim) == 2 * (len(inside) - 1) and len(set(rim)) == len(rim),
                "the vertices that chips are taken from are not shown to determine ranks",
            )

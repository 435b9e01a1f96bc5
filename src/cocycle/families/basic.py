"""Paths, cycles, cliques and what is made from a few of them."""

import random

import numpy as np

from cocycle.core.building.products import pairs
from cocycle.core.building.regular import connected_regular_edges
from cocycle.core.graph import Graph
from cocycle.families.building import clique_edges, cycle_edges, from_networkx, member, path_edges
from cocycle.runtime.arguments import as_integer
from cocycle.runtime.errors import InputError
from cocycle.runtime.limits import check_size


def path(n: int) -> Graph:
    """The path on `n` vertices.

    Args:
        n: The number of vertices.

    >>> cc.families.path(5)
    <Graph path:5 with 5 vertices, 4 edges, genus 0>
    """
    n = as_integer(n, "the number of vertices", 1)
    check_size(n, n - 1)
    return member("path", (n,), n, path_edges(n))


def cycle(n: int) -> Graph:
    """The cycle on `n` ≥ 2 vertices.

    Args:
        n: The number of vertices.

    >>> cc.families.cycle(5)
    <Graph cycle:5 with 5 vertices, 5 edges, genus 1>
    """
    n = as_integer(n, "the number of vertices", 2)
    check_size(n, n)
    return member("cycle", (n,), n, cycle_edges(n))


def complete(n: int) -> Graph:
    """The complete graph on `n` vertices.

    Args:
        n: The number of vertices.

    >>> cc.families.complete(6)
    <Graph complete:6 with 6 vertices, 15 edges, genus 10>
    """
    n = as_integer(n, "the number of vertices", 1)
    check_size(n, n * (n - 1) // 2)
    return member("complete", (n,), n, clique_edges(n))


def complete_multipartite(*sizes: int) -> Graph:
    """The complete multipartite graph with two or more parts, numbered part by part.

    Args:
        *sizes: The number of vertices in each part.

    >>> cc.families.complete_multipartite(3, 3, 1)
    <Graph complete_multipartite:3,3,1 with 7 vertices, 15 edges, genus 9>
    """
    sizes = tuple(as_integer(size, "the size of a part", 1) for size in sizes)
    if len(sizes) < 2:
        raise InputError("a complete multipartite graph needs at least two parts")
    n = sum(sizes)
    check_size(n, (n * n - sum(size * size for size in sizes)) // 2)
    blocks = [
        pairs(np.arange(end - size, end)[:, None], np.arange(end, n))
        for size, end in zip(sizes, np.cumsum(sizes), strict=True)
    ]
    return member("complete_multipartite", sizes, n, np.vstack(blocks))


def wheel(spokes: int) -> Graph:
    """The hub 0 joined to a cycle on 1, ..., `spokes`.

    Args:
        spokes: The number of edges at the hub.

    >>> cc.families.wheel(7)
    <Graph wheel:7 with 8 vertices, 14 edges, genus 7>
    """
    k = as_integer(spokes, "the number of spokes", 2)
    check_size(k + 1, 2 * k)
    ends = np.vstack([pairs(0, np.arange(1, k + 1)), cycle_edges(k) + 1])
    return member("wheel", (k,), k + 1, ends)


def fan(spokes: int) -> Graph:
    """The hub 0 joined to a path on 1, ..., `spokes`.

    Args:
        spokes: The number of edges at the hub.

    >>> cc.families.fan(7)
    <Graph fan:7 with 8 vertices, 13 edges, genus 6>
    """
    k = as_integer(spokes, "the number of spokes", 1)
    check_size(k + 1, 2 * k - 1)
    return member("fan", (k,), k + 1, np.vstack([pairs(0, np.arange(1, k + 1)), path_edges(k) + 1]))


def ladder(rungs: int) -> Graph:
    """Two paths, with vertex i joined to i + `rungs`.

    Args:
        rungs: The number of edges across.

    >>> cc.families.ladder(6)
    <Graph ladder:6 with 12 vertices, 16 edges, genus 5>
    """
    k = as_integer(rungs, "the number of rungs", 1)
    return member("ladder", (k,), 2 * k, from_networkx(2 * k, 3 * k, lambda nx: nx.ladder_graph(k)))


def banana(edges: int) -> Graph:
    """Two vertices joined by parallel edges.

    Args:
        edges: The number of parallel edges.

    >>> cc.families.banana(3)
    <Graph banana:3 with 2 vertices, 3 edges, genus 2>
    """
    m = as_integer(edges, "the number of edges", 1)
    check_size(2, m)
    return member("banana", (m,), 2, np.tile(np.array([0, 1], dtype=np.int32), (m, 1)))


def banana_path(*edges: int) -> Graph:
    """A path with `edges[i]` parallel edges from i to i + 1.

    Args:
        *edges: The number of parallel edges at each step.

    >>> cc.families.banana_path(2, 1)
    <Graph banana_path:2,1 with 3 vertices, 3 edges, genus 1>
    """
    counts = tuple(as_integer(count, "the number of edges", 1) for count in edges)
    if not counts:
        raise InputError("a banana path needs the number of edges of each banana")
    check_size(n := len(counts) + 1, sum(counts))
    return member("banana_path", counts, n, np.repeat(path_edges(n), counts, axis=0))


def chain_of_loops(genus: int, top: int = 1, bottom: int = 1) -> Graph:
    """Vertices 0, ..., `genus` in a row, joined in turn by arcs of `top` and `bottom` edges.

    The inner vertices of the arcs come after those, loop by loop, the top arc first.

    Args:
        genus: The number of loops.
        top: The edges on each upper arc.
        bottom: The edges on each lower arc.

    >>> cc.families.chain_of_loops(4, 3, 2)
    <Graph chain_of_loops:4,3,2 with 17 vertices, 20 edges, genus 4>
    """
    g = as_integer(genus, "the genus", 1)
    lengths = [as_integer(arc, "the length of an arc", 1) for arc in (top, bottom)]
    inner = sum(lengths) - 2
    n = g + 1 + g * inner
    check_size(n, g * sum(lengths))
    joints = np.arange(g)[:, None]
    middles = np.split(np.arange(g + 1, n).reshape(g, inner), [lengths[0] - 1], axis=1)
    arcs = [np.hstack([joints, middle, joints + 1]) for middle in middles]
    ends = pairs(np.hstack([a[:, :-1] for a in arcs]), np.hstack([a[:, 1:] for a in arcs]))
    return member("chain_of_loops", (g, *lengths), n, ends)


def tricycle() -> Graph:
    """The hub 0 joined to a cycle on 1, ..., 6, in which every other edge is doubled.

    Its gonality is 6, and 5 once each edge is halved.

    >>> cc.families.tricycle()
    <Graph tricycle with 7 vertices, 15 edges, genus 9>
    """
    rim = cycle_edges(6) + 1
    return member("tricycle", (), 7, np.vstack([pairs(0, np.arange(1, 7)), rim, rim[::2]]))


def random_regular(degree: int, n: int, seed: int = 0) -> Graph:
    """A random connected simple `degree`-regular graph on `n` vertices.

    A seed gives the same graph on every machine. The distribution is not exactly uniform.

    Args:
        degree: That of every vertex.
        n: The number of vertices.
        seed: A whole number, from 0.

    >>> cc.families.random_regular(3, 10, seed=1)
    <Graph random_regular:3,10,1 with 10 vertices, 15 edges, genus 6>
    """
    d = as_integer(degree, "the degree", 0)
    n = as_integer(n, "the number of vertices", 1)
    seed = as_integer(seed, "the seed", 0)
    check_size(n, n * d // 2)
    if d >= n or n * d % 2 or (d < 2 and n > d + 1):
        raise InputError(f"no connected simple graph on {n} vertices is {d}-regular")
    ends = connected_regular_edges(d, n, random.Random(seed))
    return member("random_regular", (d, n, seed), n, ends)

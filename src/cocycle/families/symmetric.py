"""Graphs that are defined by groups and by sets."""

import math
from itertools import combinations

import numpy as np

from cocycle.core.arguments.given import as_list
from cocycle.core.building.products import pairs
from cocycle.core.graph import Graph
from cocycle.families.building import clique_edges, connected, cycle_edges, from_networkx, member
from cocycle.runtime.arguments import as_integer, brief
from cocycle.runtime.clock import tick
from cocycle.runtime.errors import InputError
from cocycle.runtime.limits import check_size


def hypercube(dimension: int) -> Graph:
    """Vertices are adjacent when they differ in one bit.

    Args:
        dimension: The number of bits.

    >>> cc.families.hypercube(4)
    <Graph hypercube:4 with 16 vertices, 32 edges, genus 17>
    """
    d = as_integer(dimension, "the dimension", 0)
    n = 1 << min(d, 100)  # already far past the limit
    check_size(n, d * n // 2)
    low, bit = np.nonzero(np.arange(n)[:, None] >> np.arange(d) & 1 == 0)
    return member("hypercube", (d,), n, pairs(low, low | 1 << bit))


def generalized_petersen(n: int, step: int) -> Graph:
    """A cycle on 0, ..., n − 1, where i is joined to i + n on a star with this `step`.

    Args:
        n: The length of the outer cycle.
        step: Less than half of n.

    >>> cc.families.generalized_petersen(8, 3)
    <Graph generalized_petersen:8,3 with 16 vertices, 24 edges, genus 9>
    """
    n, step = as_integer(n, "the length of the cycle", 3), as_integer(step, "the step", 1)
    if 2 * step >= n:
        raise InputError(f"the step must be less than half of {brief(n)}, not {brief(step)}")
    check_size(2 * n, 3 * n)
    outer = np.arange(n)
    star = pairs(outer + n, (outer + step) % n + n)
    ends = np.vstack([cycle_edges(n), pairs(outer, outer + n), star])
    return member("generalized_petersen", (n, step), 2 * n, ends)


def petersen() -> Graph:
    """The outer cycle is 0..4, and i is joined to i + 5 on the inner star.

    >>> cc.families.petersen()
    <Graph petersen with 10 vertices, 15 edges, genus 6>
    """
    return member("petersen", (), 10, generalized_petersen(5, 2)._skeleton.ends)


def heawood() -> Graph:
    """A 14-cycle, with each even vertex joined to the one five steps on.

    >>> cc.families.heawood()
    <Graph heawood with 14 vertices, 21 edges, genus 8>
    """
    even = np.arange(0, 14, 2)
    return member("heawood", (), 14, np.vstack([cycle_edges(14), pairs(even, (even + 5) % 14)]))


def circulant(n: int, *steps: int) -> Graph:
    """The simple graph in which i is joined to i ± s modulo `n`, for each of the `steps` s.

    Args:
        n: The number of vertices.
        *steps: The differences that give edges.

    >>> cc.families.circulant(9, 1, 2)
    <Graph circulant:9,1,2 with 9 vertices, 18 edges, genus 10>
    """
    n = as_integer(n, "the number of vertices", 2)
    if len(steps) == 1 and hasattr(steps[0], "__iter__"):  # one list, as NetworkX takes
        steps = tuple(as_list(steps[0], "steps"))
    steps = tuple(as_integer(step, "a step") for step in steps)
    if not steps or any(step % n == 0 for step in steps):
        raise InputError(f"a circulant needs steps, and none may be a multiple of {brief(n)}")
    ends = from_networkx(n, n * len(steps), lambda nx: nx.circulant_graph(n, steps))
    return connected(member("circulant", (n, *steps), n, ends))


def _subsets(n: int, k: int) -> tuple[int, int, int]:
    """n, k, and the number of subsets."""
    n, k = as_integer(n, "n", 1), as_integer(k, "the size of a subset", 1)
    if k > n:
        raise InputError(f"a set of {brief(n)} has no subsets of size {brief(k)}")
    check_size(n, 0)
    check_size(math.comb(n, min(k, n - k, 64)), 0)  # at most their number, and quick
    return n, k, math.comb(n, k)


def kneser(n: int, k: int) -> Graph:
    """The k-subsets of 0, ..., n − 1 in lexicographic order, joined if they are disjoint.

    Args:
        n: The size of the set.
        k: The size of a subset.

    >>> cc.families.kneser(5, 2)
    <Graph kneser:5,2 with 10 vertices, 15 edges, genus 6>
    """
    n, k, count = _subsets(n, k)
    if k > 1 and n <= 2 * k:
        raise InputError(f"a Kneser graph is connected from n = 2k + 1 = {2 * k + 1} on")
    ends = from_networkx(count, count * math.comb(n - k, k) // 2, lambda nx: nx.kneser_graph(n, k))
    return member("kneser", (n, k), count, ends)


def johnson(n: int, k: int) -> Graph:
    """The k-subsets of 0, ..., n − 1 in lexicographic order, joined if they share k − 1.

    Args:
        n: The size of the set.
        k: The size of a subset.

    >>> cc.families.johnson(5, 2)
    <Graph johnson:5,2 with 10 vertices, 30 edges, genus 21>
    """
    n, k, count = _subsets(n, k)
    check_size(count, count * k * (n - k) // 2)
    size = min(k, n - k)  # complements give the same graph, in the opposite order
    number = {subset: v for v, subset in enumerate(combinations(range(n), size))}
    blocks, clique = [np.zeros((0, 2), dtype=np.int64)], clique_edges(n - size + 1)
    for shared in combinations(range(n), size - 1) if size else ():
        tick()
        star = [number[tuple(sorted((*shared, x)))] for x in range(n) if x not in shared]
        blocks.append(np.array(star)[clique])
    ends = np.vstack(blocks) if size == k else count - 1 - np.vstack(blocks)[:, ::-1]
    return member("johnson", (n, k), count, np.unique(ends, axis=0))


def paley(q: int) -> Graph:
    """The field with q ≡ 1 (mod 4) elements, joined if their difference is a square.

    For a power of p, the digits of a vertex in base p are the coefficients of a polynomial, modulo
    the monic irreducible one with the least such number.

    Args:
        q: A prime power.

    >>> cc.families.paley(9)
    <Graph paley:9 with 9 vertices, 18 edges, genus 10>
    """
    from flint import fmpz, nmod_poly

    q = as_integer(q, "the order of the field", 5)
    check_size(q, q * (q - 1) // 4)
    if q % 4 != 1 or len(factors := fmpz(q).factor()) != 1:
        raise InputError(f"a Paley graph needs a prime power that is 1 modulo 4, not {q}")
    p, power = map(int, factors[0])
    weights = p ** np.arange(power)
    digits = np.arange(q)[:, None] // weights % p
    monic = (nmod_poly([*row, 1], p) for row in digits.tolist())
    modulus = next(f for f in monic if f.factor()[1] == [(f, 1)])
    squared = (nmod_poly(row, p) ** 2 % modulus for row in digits[1:].tolist())
    squares = digits[list({sum(int(c) * p**i for i, c in enumerate(f.coeffs())) for f in squared})]
    around = (np.sort((digits[v] + squares) % p @ weights) for v in range(q))
    ends = np.vstack([pairs(v, others[others > v]) for v, others in enumerate(around)])
    return member("paley", (q,), q, ends)

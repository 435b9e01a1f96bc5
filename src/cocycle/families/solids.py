"""The Platonic solids, and the Archimedean ones that are cut from them.

A *dart* is an edge seen from one end. Darts are numbered in the order of their ends.
"""

from itertools import combinations

import numpy as np

from cocycle.core.arrays.integers import Ints
from cocycle.core.building.products import pairs
from cocycle.core.graph import Graph
from cocycle.families.building import clique_edges, cycle_edges, member
from cocycle.families.symmetric import generalized_petersen, hypercube
from cocycle.layouts.planar import embedding_of


def tetrahedron() -> Graph:
    """The complete graph on four vertices.

    >>> cc.families.tetrahedron()
    <Graph tetrahedron with 4 vertices, 6 edges, genus 3>
    """
    return member("tetrahedron", (), 4, clique_edges(4))


def cube() -> Graph:
    """The hypercube of dimension 3.

    >>> cc.families.cube()
    <Graph cube with 8 vertices, 12 edges, genus 5>
    """
    return member("cube", (), 8, hypercube(3)._skeleton.ends)


def octahedron() -> Graph:
    """Vertex i is opposite i + 3.

    >>> cc.families.octahedron()
    <Graph octahedron with 6 vertices, 12 edges, genus 7>
    """
    return member("octahedron", (), 6, [(u, v) for u, v in combinations(range(6), 2) if v - u != 3])


def dodecahedron() -> Graph:
    """The outer cycle is 0..9, and i is joined to i + 10 on one of two inner pentagons.

    >>> cc.families.dodecahedron()
    <Graph dodecahedron with 20 vertices, 30 edges, genus 11>
    """
    return member("dodecahedron", (), 20, generalized_petersen(10, 2)._skeleton.ends)


def icosahedron() -> Graph:
    """The poles are 0 and 11, and their neighbours the rings 1..5 and 6..10.

    >>> cc.families.icosahedron()
    <Graph icosahedron with 12 vertices, 30 edges, genus 19>
    """
    ring = np.arange(5)
    caps = [pairs(0, ring + 1), cycle_edges(5) + 1, cycle_edges(5) + 6, pairs(ring + 6, 11)]
    belt = [pairs(ring + 1, ring + 6), pairs(ring + 1, (ring + 1) % 5 + 6)]
    return member("icosahedron", (), 12, np.vstack(caps + belt))


def _darts(solid: Graph) -> tuple[Ints, Ints, Ints]:
    """Each dart, its reverse, and the next one round its vertex."""
    embedding = embedding_of(solid._skeleton.ends)
    number = {dart: k for k, dart in enumerate(sorted(embedding.edges))}
    first = embedding[0][min(embedding[0])]
    way = "cw" if first["cw"] < first["ccw"] else "ccw"  # so that a snub is always the same one
    turned = [number[u, embedding[u][v][way]] for u, v in number]
    return np.arange(len(number)), np.array([number[v, u] for u, v in number]), np.array(turned)


def _solid(name: str, *blocks: Ints) -> Graph:
    ends = np.unique(np.sort(np.vstack(blocks)), axis=0)
    return member(name, (), int(ends.max()) + 1, ends)


def _truncated(name: str, solid: Graph) -> Graph:
    dart, reverse, turned = _darts(solid)
    return _solid(name, pairs(dart, reverse), pairs(dart, turned))


def _rectified(name: str, solid: Graph) -> Graph:
    dart, reverse, turned = _darts(solid)
    edge = np.unique(np.minimum(dart, reverse), return_inverse=True)[1]
    return _solid(name, pairs(edge, edge[turned]))


def _snub(name: str, solid: Graph) -> Graph:
    dart, reverse, turned = _darts(solid)
    return _solid(name, *(pairs(dart, other) for other in (reverse, turned, turned[reverse])))


def truncated_tetrahedron() -> Graph:
    """The Archimedean solid whose faces at each vertex have 3, 6 and 6 sides.

    >>> cc.families.truncated_tetrahedron()
    <Graph truncated_tetrahedron with 12 vertices, 18 edges, genus 7>
    """
    return _truncated("truncated_tetrahedron", tetrahedron())


def cuboctahedron() -> Graph:
    """The Archimedean solid whose faces at each vertex have 3, 4, 3 and 4 sides.

    >>> cc.families.cuboctahedron()
    <Graph cuboctahedron with 12 vertices, 24 edges, genus 13>
    """
    return _rectified("cuboctahedron", cube())


def truncated_cube() -> Graph:
    """The Archimedean solid whose faces at each vertex have 3, 8 and 8 sides.

    >>> cc.families.truncated_cube()
    <Graph truncated_cube with 24 vertices, 36 edges, genus 13>
    """
    return _truncated("truncated_cube", cube())


def truncated_octahedron() -> Graph:
    """The Archimedean solid whose faces at each vertex have 4, 6 and 6 sides.

    >>> cc.families.truncated_octahedron()
    <Graph truncated_octahedron with 24 vertices, 36 edges, genus 13>
    """
    return _truncated("truncated_octahedron", octahedron())


def rhombicuboctahedron() -> Graph:
    """The Archimedean solid whose faces at each vertex have 3, 4, 4 and 4 sides.

    >>> cc.families.rhombicuboctahedron()
    <Graph rhombicuboctahedron with 24 vertices, 48 edges, genus 25>
    """
    return _rectified("rhombicuboctahedron", cuboctahedron())


def truncated_cuboctahedron() -> Graph:
    """The Archimedean solid whose faces at each vertex have 4, 6 and 8 sides.

    >>> cc.families.truncated_cuboctahedron()
    <Graph truncated_cuboctahedron with 48 vertices, 72 edges, genus 25>
    """
    return _truncated("truncated_cuboctahedron", cuboctahedron())


def snub_cube() -> Graph:
    """The Archimedean solid whose faces at each vertex have 3, 3, 3, 3 and 4 sides.

    >>> cc.families.snub_cube()
    <Graph snub_cube with 24 vertices, 60 edges, genus 37>
    """
    return _snub("snub_cube", cube())


def icosidodecahedron() -> Graph:
    """The Archimedean solid whose faces at each vertex have 3, 5, 3 and 5 sides.

    >>> cc.families.icosidodecahedron()
    <Graph icosidodecahedron with 30 vertices, 60 edges, genus 31>
    """
    return _rectified("icosidodecahedron", dodecahedron())


def truncated_dodecahedron() -> Graph:
    """The Archimedean solid whose faces at each vertex have 3, 10 and 10 sides.

    >>> cc.families.truncated_dodecahedron()
    <Graph truncated_dodecahedron with 60 vertices, 90 edges, genus 31>
    """
    return _truncated("truncated_dodecahedron", dodecahedron())


def truncated_icosahedron() -> Graph:
    """The Archimedean solid whose faces at each vertex have 5, 6 and 6 sides.

    >>> cc.families.truncated_icosahedron()
    <Graph truncated_icosahedron with 60 vertices, 90 edges, genus 31>
    """
    return _truncated("truncated_icosahedron", icosahedron())


def rhombicosidodecahedron() -> Graph:
    """The Archimedean solid whose faces at each vertex have 3, 4, 5 and 4 sides.

    >>> cc.families.rhombicosidodecahedron()
    <Graph rhombicosidodecahedron with 60 vertices, 120 edges, genus 61>
    """
    return _rectified("rhombicosidodecahedron", icosidodecahedron())


def truncated_icosidodecahedron() -> Graph:
    """The Archimedean solid whose faces at each vertex have 4, 6 and 10 sides.

    >>> cc.families.truncated_icosidodecahedron()
    <Graph truncated_icosidodecahedron with 120 vertices, 180 edges, genus 61>
    """
    return _truncated("truncated_icosidodecahedron", icosidodecahedron())


def snub_dodecahedron() -> Graph:
    """The Archimedean solid whose faces at each vertex have 3, 3, 3, 3 and 5 sides.

    >>> cc.families.snub_dodecahedron()
    <Graph snub_dodecahedron with 60 vertices, 150 edges, genus 91>
    """
    return _snub("snub_dodecahedron", dodecahedron())

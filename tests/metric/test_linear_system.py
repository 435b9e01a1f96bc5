from collections import Counter
from random import Random

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

import cocycle as cc
from cocycle import families
from tests.metric import curves


def members_by_cell(D):
    """Those at whole distances, with their functions. A cell is the chips in order, and slopes."""
    curve, finite = D.graph, curves.on_unit_graph(D)
    cells = {}
    for E in cc.linear_system(finite):
        f, key = cc.equivalence_script(finite, E), [tuple(E[v] for v in curve.vertices)]
        for e, (*_, length) in enumerate(curve.edges):
            stops = [curve.point(e, k) for k in range(int(length) + 1)]
            key.append((f[stops[1]] - f[stops[0]], *(E[p] for p in stops[1:-1] if E[p])))
        cells.setdefault(tuple(key), []).append((E, f.values))
    return cells


def dimension_of(curve, key):
    graph = nx.MultiGraph()
    graph.add_nodes_from(curve.vertices)
    graph.add_edges_from(e[:2] for e, x in zip(curve.edges, key[1:], strict=True) if len(x) == 1)
    return nx.number_connected_components(graph) - 1 + sum(max(len(x) - 2, 0) for x in key[1:])


def generators(members):
    """Those that are not the maximum of the others, each lowered until it fits."""
    functions = np.array([f for _, f in members])
    for i, (E, _) in enumerate(members):
        others = np.delete(functions, i, axis=0)
        fitted = others - (others - functions[i]).max(axis=1, keepdims=True)
        if not len(others) or (fitted.max(axis=0) != functions[i]).any():
            yield E


@pytest.mark.slow
def test_cells_and_extremals_are_those_of_a_fine_subdivision():
    random, dimensions = Random(0), set()
    for _ in range(25):
        coarse = curves.random_curve(random, 3, random.randint(1, 2), 1)
        D = curves.random_chips(coarse, random, random.randint(1, 3))
        D = curves.moved(D, curves.scaled(coarse, 12), 12)
        system, cells = cc.linear_system(D), members_by_cell(D)
        counts = Counter(dimension_of(D.graph, key) for key in cells)
        assert dict(enumerate(system.f_vector)) == counts
        expected = generators([member for cell in cells.values() for member in cell])
        assert set(map(curves.on_unit_graph, system.extremals)) == set(expected)
        dimensions.add(system.dimension)
    assert dimensions == {0, 1, 2, 3}


@pytest.mark.slow
@given(curves.divisors(whole=False, genus=2))
def test_the_euler_characteristic_is_one(D):
    if D.degree < 6:
        system = cc.linear_system(D)
        assert system.euler_characteristic == cc.is_winnable(D)
        assert system.dimension >= cc.rank(D) or not D.graph.edges  # no chip can move on a point
        assert all(E in system for E in system.vertices)


def test_canonical_systems():
    for graph, f_vector, extremals in [
        (families.complete(4), (14, 28, 15), 7),
        (families.complete_multipartite(3, 3), (130, 483, 630, 348, 81, 9), 33),
    ]:
        system = cc.linear_system(cc.canonical_divisor(cc.MetricGraph.from_graph(graph)))
        assert (system.f_vector, len(system.extremals)) == (f_vector, extremals)


def test_each_cell_is_a_ball_of_its_faces():
    curve = cc.MetricGraph([(0, 1, 2), (0, 1, "1/3"), (1, 1, 1)])
    system = cc.linear_system(cc.parse_divisor(curve, "3(0) + (e2@1/5)"))
    cells = list(system.cells())
    assert [len(list(system.cells(k))) for k in range(system.dimension + 1)] == [*system.f_vector]
    assert len({cell.sample for cell in cells}) == len(cells)
    for cell in cells:
        faces = [face for face in cells if face <= cell]
        assert sum((-1) ** face.dimension for face in faces) == 1
        assert {face.sample for face in faces if not face.dimension} == set(cell.vertices)
        assert cell.sample in system


def test_a_large_system_stops_at_its_limit():
    K = cc.canonical_divisor(cc.MetricGraph.from_graph(families.complete(7)))
    with pytest.raises(cc.TimeLimitError, match="the linear system"):
        cc.linear_system(K, time_limit=0.05)


def test_slopes_and_breakpoints():
    curve = cc.MetricGraph([(0, 1, 3), (0, 1, 1)])
    f = cc.PiecewiseLinear(curve, {1: 1, curve.point(0, 1): -1, curve.point(0, 2): 0})
    assert f.breakpoints == (curve.point(0, 1),)
    assert (f.slopes(0), f.slopes(1)) == (((0, 1, -1), (1, 3, 1)), ((0, 1, 1),))
    with pytest.raises(cc.InputError, match="no edge 2"):
        f.slopes(2)

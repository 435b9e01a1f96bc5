import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

import cocycle as cc
from cocycle import families
from cocycle.core.arrays.bits import BitGraph
from cocycle.scrambles import tree_cuts
from cocycle.scrambles.screewidth import _labelled
from cocycle.search.effort import Effort
from cocycle.search.tuning import tuned
from cocycle.treewidths.elimination import minor_degree
from tests import samples
from tests.scrambles import definitions


def test_treewidth_of_every_small_graph():
    for graph in samples.multigraphs(5, 7):
        if graph._skeleton.is_simple:
            assert cc.treewidth(graph) == definitions.treewidth(graph)


@pytest.mark.slow
def test_treewidth_and_each_of_its_methods_alone():
    for graph in definitions.random_graphs(40, 9):
        expected, bits = definitions.treewidth_by_subsets(graph), BitGraph.of(graph)
        assert cc.treewidth(graph) == expected
        assert minor_degree(dict(enumerate(map(set, bits.edges_to)))) <= expected
        for symmetry in (False, True):
            with tuned(guesses=False, symmetry_after=0):
                assert cc.treewidth(graph, symmetry=symmetry) == expected


@pytest.mark.slow
def test_known_treewidths():
    for case in samples.cases("treewidth", "scrambles"):
        assert cc.treewidth(samples.graph_of(case)) == case["expect"]
    known = {"grid:6,6": 6, "hypercube:4": 6, "dodecahedron": 6, "complete:30": 29}
    assert {name: cc.treewidth(definitions.renumbered(name)) for name in known} == known
    assert cc.treewidth(families.cycle(12_000)) == 2


@st.composite
def trees(draw):
    return [(draw(st.integers(0, node - 1)), node) for node in range(1, draw(st.integers(1, 6)))]


@given(samples.graphs(4, 2), trees(), st.data())
def test_tree_decompositions_are_checked(graph, links, data):
    nodes, tree = range(len(links) + 1), cc.Graph(links, range(len(links) + 1))
    bags = [set(graph.vertices) - data.draw(st.sets(st.integers(0, 6), max_size=2)) for _ in nodes]
    is_valid = all(any({u, v} <= bag for bag in bags) for u, v in graph.edges) and all(
        definitions.is_connected(tree, {node for node in nodes if v in bags[node]})
        for v in graph.vertices
    )
    if is_valid:
        assert cc.TreeDecomposition(graph, bags, links).width == max(map(len, bags)) - 1
    else:
        with pytest.raises(cc.InputError):
            cc.TreeDecomposition(graph, bags, links)


@given(samples.graphs(7, 8), trees(), st.data())
def test_the_width_of_a_tree_cut_decomposition(graph, links, data):
    home = data.draw(samples.vectors(graph, 0, len(links)))
    bags = [[v for v in graph.vertices if home[v] == node] for node in range(len(links) + 1)]
    width = definitions.tree_cut_width(graph, bags, links)
    assert cc.TreeCutDecomposition(graph, bags, links).width == width
    tree = tree_cuts.TreeCut(BitGraph.of(graph), [0, *(a for a, _ in links)], home, Effort())
    assert tree.width == tree.with_room().width == width >= tree.pruned().width
    assert width >= definitions.scramble_number(graph)


def test_the_search_reports_true_widths(tune):
    tune(moves_a_vertex=40)
    gains = 0
    for graph in definitions.random_graphs(15, 12):
        quick = list(tree_cuts.layered(BitGraph.of(graph), 1, Effort()))
        better = list(tree_cuts.annealed(quick[-1], 1, Effort()))
        gains += len(better)
        for tree in quick + better:
            found = _labelled(graph, tree)
            assert tree.width == definitions.tree_cut_width(graph, found.bags, found.links)
    assert gains


def test_narrow_tree_cut_decompositions(tune):
    tune(moves_a_vertex=5)
    known = {"path:1": 1, "path:40": 1, "cycle:40": 2, "grid:8,8": 8, "torus:5,8": 10}
    for name, width in known.items():
        assert cc.find_tree_cut_decomposition(definitions.renumbered(name)).width == width


@pytest.mark.parametrize(
    ("kind", "bags", "links", "complaint"),
    [
        (cc.TreeDecomposition, [], [], "the vertex 0 is in no bag"),
        (cc.TreeDecomposition, [[0, 1], [2]], [(0, 1)], "both ends of the edge from 1 to 2"),
        (cc.TreeDecomposition, [[0, 1], [], [1, 2]], [(0, 1), (1, 2)], "hold 1 do not form"),
        (cc.TreeCutDecomposition, [[0, 1], [1, 2]], [(0, 1)], "1 is in bags 0 and 1"),
        (cc.TreeCutDecomposition, [[0], [1, 2]], [], "has 1 links, not 0"),
        (cc.TreeCutDecomposition, [[0], [1, 2]], [(0, 2)], "numbered 0 to 1"),
        (cc.TreeCutDecomposition, [[0], [1, 2]], [(0, "a")], "must be an integer"),
        (cc.TreeCutDecomposition, [[0], [1], [2]], [(0, 1), (1, 0)], "join bag 0 to bag 2"),
        (cc.TreeCutDecomposition, [[0, 1, 2, 3]], [], "in bag 0, 3 is not a vertex"),
    ],
)
def test_bad_decompositions(kind, bags, links, complaint):
    with pytest.raises(cc.InputError, match=complaint):
        kind(families.path(3), bags, links)


def test_decompositions_are_values():
    kinds = (cc.TreeDecomposition, cc.TreeCutDecomposition)
    first, second = (kind(families.path(2), [[1, 0], []], [(1, 0)]) for kind in kinds)
    assert first != second
    assert pickle.loads(pickle.dumps([first, second])) == [first, second]


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", ["cube", "petersen", "rook:3,3", "torus:3,4", "wheel:8", "grid:3,4"]
)
def test_treewidth_by_orbits(name, tune):
    tune(guesses=False, symmetry_after=0)
    graph = families.named(name)
    assert cc.treewidth(graph) == definitions.treewidth_by_subsets(graph)

"""Every public argument for some vertices or edges, or for a value on each, in every form."""

import inspect
import re
import warnings
from collections import Counter, deque
from itertools import islice
from types import MappingProxyType, SimpleNamespace

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cocycle as cc

PAIRS = [(0, 1), (1, 2), (2, 3), (3, 0), (0, 2), (1, 3)]
LABELS = [
    [0, 1, 2, 3],
    [2, 0, 3, 1],
    [1, 2, 3, 4],
    ["a", "b", "ab", "c"],
    [(0, 0), (0, 1), (1, 0), (1, 1)],
    [0, 1, (0, 1), "0"],
]


def setting(labels):
    G = cc.Graph([(labels[u], labels[v]) for u, v in PAIRS], labels)
    C = cc.MetricGraph.from_graph(G)
    return SimpleNamespace(
        G=G,
        C=C,
        V=labels,
        D=cc.Divisor(G, [3, 0, -1, 1]),
        O=cc.Orientation(G, [None, labels[2], labels[3], None, None, None]),
        S=cc.Sandpile(G, labels[0]),
        inner=C.point(0, "1/2"),
    )


def svg(*values, **options):
    return cc.draw(*values, **options)._repr_svg_()


SOME_VERTICES = {
    "Divisor.fire_set(vertices)": lambda s, x: s.D.fire_set(x),
    "Graph.remove_vertices(vertices)": lambda s, x: s.G.remove_vertices(x),
    "Orientation.reachable(vertices)": lambda s, x: s.O.reachable(x),
    "CutReversal(vertices)": lambda s, x: cc.CutReversal(x),
    "Scramble(eggs)": lambda s, x: cc.Scramble(s.G, [x]),
    "TreeDecomposition(bags)": lambda s, x: cc.TreeDecomposition(s.G, [s.V, x], [(0, 1)]),
    "TreeCutDecomposition(bags)": lambda s, x: cc.TreeCutDecomposition(
        s.G, [x, [v for v in s.V if v not in s.meant]], [(0, 1)]
    ),
    "OpenSet(boundary)": lambda s, x: cc.OpenSet(s.C, x, s.inner),
    "certify_special_open_set(avoided)": lambda s, x: cc.certify_special_open_set(
        cc.special_open_set(s.C, s.meant[:1] or s.V[:1]), x
    ).to_json(),
    "draw(points)": lambda s, x: svg(s.C, points=x),
    "euler_characteristic(vertices)": lambda s, x: cc.euler_characteristic(s.D, x),
    "is_rank_determining(points)": lambda s, x: cc.is_rank_determining(s.C, x),
    "minimal_rank_determining_sets(among)": lambda s, x: {
        frozenset(found) for found in cc.minimal_rank_determining_sets(s.C, x)
    },
    "modified_unfurl(sources)": lambda s, x: cc.modified_unfurl(s.O, x),
    "rank_obstruction(points)": lambda s, x: cc.rank_obstruction(s.C, x),
    "refine(points)": lambda s, x: cc.refine(s.C, x),
    "restricted_rank(points)": lambda s, x: cc.restricted_rank(s.D, x),
    "simplify(keep)": lambda s, x: cc.simplify(cc.MetricGraph(s.C.edges[:4], s.V), x),
    "special_open_set(avoiding)": lambda s, x: cc.special_open_set(s.C, x),
    "MetricOrientation(turns)": lambda s, x: cc.MetricOrientation(s.C, [True] * 6, x),
}
SOME_EDGES = {
    "Graph.contract_edges(edges)": lambda s, x: s.G.contract_edges(x),
    "Graph.remove_edges(edges)": lambda s, x: s.G.remove_edges(x),
    "break_divisor_from_tree(tree)": lambda s, x: cc.break_divisor_from_tree(s.G, x),
    "reduced_from_tree(tree)": lambda s, x: cc.reduced_from_tree(s.G, x),
    "draw(tree)": lambda s, x: svg(s.G, tree=x),
}
CHIPS = {
    "Divisor(values)": lambda s, x: cc.Divisor(s.G, x),
    "FiringScript(values)": lambda s, x: cc.FiringScript(s.G, x),
    "Divisor.fire_script(script)": lambda s, x: s.D.fire_script(x),
    "MetricDivisor(chips)": lambda s, x: cc.MetricDivisor(s.C, x),
    "PiecewiseLinear(values)": lambda s, x: cc.PiecewiseLinear(s.C, x),
    "Sandpile.markov_chain(start)": lambda s, x: [*islice(s.S.markov_chain(x, seed=0), 3)],
    "Sandpile.markov_chain(weights)": lambda s, x: [
        *islice(s.S.markov_chain(weights=x, seed=0), 9)
    ],
    "Sandpile.topple(chips)": lambda s, x: s.S.topple(x, {s.V[1]: 1}),
    "Sandpile.topple(script)": lambda s, x: s.S.topple(s.D, x),
    "Sandpile.avalanche(chips)": lambda s, x: s.S.avalanche(x, s.V[1]),
    "Sandpile.burst_size(chips)": lambda s, x: s.S.burst_size(x, s.V[1]),
    **{
        f"Sandpile.{name}(chips)": lambda s, x, name=name: getattr(s.S, name)(x)
        for name in (
            *("configuration", "coordinates", "is_recurrent", "is_superstable", "order_of"),
            *("recurrent_form", "stabilize", "stops", "superstable_form", "unstable"),
        )
    },
}
NAMES = {
    "Graph.relabel(names)": lambda s, x: s.G.relabel(x),
    "draw(labels)": lambda s, x: svg(s.G, labels=x),
}
PLACES = {
    "Graph.with_positions(positions)": lambda s, x: s.G.with_positions(x).positions,
    "draw(positions)": lambda s, x: svg(s.G, positions=x),
    "heat_map(positions)": lambda s, x: cc.heat_map(s.D, positions=x)._repr_svg_(),
    "play(positions)": lambda s, x: (cc.play(s.D, s.page, positions=x), s.page.read_text()),
}
PER_EDGE = {
    "Orientation(heads)": lambda s, x: cc.Orientation(s.G, x),
    "MetricOrientation(forward)": lambda s, x: cc.MetricOrientation(s.C, x),
}
IN_ORDER = {
    "Graph(vertices)": lambda s, x: cc.Graph(s.G.edges, x),
    "Graph.from_matrix(vertices)": lambda s, x: cc.Graph.from_matrix(1 - np.eye(4, dtype=int), x),
    "MetricGraph(vertices)": lambda s, x: cc.MetricGraph(s.C.edges, x),
    "Network(vertices)": lambda s, x: cc.Network(s.C.edges, *s.V[:2], x),
    "Sandpile(vertices)": lambda s, x: cc.Sandpile(s.G.edges, s.V[0], x, directed=False),
}
OTHER_COLLECTIONS = {
    # Of edges that no graph has yet, of moves, and of numbers that belong to no vertex.
    *("Graph(edges)", "Graph.add_edges(edges)", "MetricGraph(edges)", "Network(arcs)"),
    *("Orientation.from_arcs(arcs)", "MetricOrientation.reverse_path(path)"),
    *("TreeDecomposition(links)", "TreeCutDecomposition(links)", "MoveSequence(moves)"),
    *("Jacobian.divisor(coordinates)", "MetricJacobian.divisor(point)", "LocusCell(edges)"),
    *("LocusCell(equations)", "LocusCell(inequalities)", "LocusCell.divisor(offsets)"),
    *("BrillNoetherLocus(cells)", "BrillNoetherTable(counts)", "Certificate(document)"),
    *("SweepSummary(distribution)", "SweepSummary(examples)", "verify(certificate)"),
    *("draw(colours)", "heat_map(colours)", "legal_moves(kinds)"),
    *("sweep(graphs)", "sweep(geng)", "sweep(divisors)"),
}


def public_callables():
    for name in cc.__all__:
        value = getattr(cc, name)
        if inspect.isclass(value) and not issubclass(value, BaseException):
            members = inspect.getmembers(value, inspect.isroutine)
            yield from ((f"{name}.{k}", member) for k, member in members if k[0] != "_")
            yield name, value
        elif inspect.isfunction(value):
            yield name, value


def test_no_public_argument_is_left_out():
    found = set()
    for name, function in public_callables():
        if not inspect.ismethoddescriptor(function) and not inspect.isbuiltin(function):
            for parameter in inspect.signature(function).parameters.values():
                kind = str(parameter.annotation)
                if re.search(r"\b(Iterable|Mapping|Entries|frozenset)\b", kind) or (
                    parameter.name in ("chips", "script", "start")
                    and kind == "typing.Any"
                    and name.startswith("Sandpile")
                ):
                    found.add(f"{name}({parameter.name})")
    tables = SOME_VERTICES, SOME_EDGES, CHIPS, NAMES, PLACES, PER_EDGE, IN_ORDER
    assert found == OTHER_COLLECTIONS.union(*tables)


def objects(items):
    array = np.empty(len(items), dtype=object)
    for place, item in enumerate(items):
        array[place] = item
    return array


def index_of(keys):
    return pd.Index(objects(keys), tupleize_cols=False)


def forms_of_some(chosen, keys):
    """Those that every function takes, and those that it may refuse."""
    mask = [key in chosen for key in keys]
    backwards = pd.Series(mask[::-1], index=index_of(keys[::-1]))
    sure = [set(chosen), iter(chosen), deque(chosen), dict.fromkeys(chosen).keys(), objects(chosen)]
    unsure = [
        *(tuple(chosen), frozenset(chosen), pd.Series(objects(chosen)), index_of(chosen)),
        *(dict.fromkeys(chosen), Counter(chosen), dict(zip(keys, mask, strict=True))),
        *(mask, np.array(mask), iter(mask), backwards, backwards.to_frame()),
        *(np.array(mask, dtype=int), nx.empty_graph(chosen).nodes),
    ]
    if set(keys) != set(range(len(keys))) or keys == sorted(keys):
        unsure.append(pd.Series(mask))
    if len(set(map(type, chosen))) == 1:
        sure.append(np.array(chosen))
    if len(chosen) == 1 and isinstance(chosen[0], str | tuple):
        unsure.append(chosen[0])
    return sure, unsure


def forms_of_values(values, keys):
    mapping = dict(zip(keys[::-1], values[::-1], strict=True))
    series = pd.Series(objects(values[::-1]), index=index_of(keys[::-1]))
    sure = [
        tuple(values),
        iter(values),
        objects(values),
        mapping,
        MappingProxyType(mapping),
        series,
    ]
    unsure = [mapping.items(), series.to_frame(), set(values), deque(values)]
    if set(map(type, values)) in ({int}, {bool}):
        sure += [np.array(values), series.infer_objects()]
    return sure, unsure


def outcome(call, *arguments):
    with warnings.catch_warnings(action="ignore", category=cc.ReadingWarning):
        try:
            return call(*arguments)
        except cc.InputError:
            return cc.InputError


def assert_alike(call, s, meant, forms):
    s.meant, (sure, unsure) = meant, forms
    expected = outcome(call, s, meant)
    for form in sure:
        assert outcome(call, s, form) == expected, form
    for form in unsure:
        assert outcome(call, s, form) in (expected, cc.InputError), form
    return expected


quick = settings(max_examples=6, derandomize=True, deadline=None, database=None)
each_labelling = pytest.mark.parametrize("labels", LABELS, ids=str)


@pytest.mark.slow
@pytest.mark.parametrize("name", SOME_VERTICES)
@quick
@given(st.sampled_from(LABELS), st.sets(st.integers(0, 3), min_size=1, max_size=3))
def test_some_vertices(name, labels, places):
    chosen, s = [labels[k] for k in sorted(places)], setting(labels)
    sure, unsure = forms_of_some(chosen, labels)
    if name == "CutReversal(vertices)":  # without a graph, these are a list of labels
        unsure = [
            x for x in unsure if getattr(x, "dtype", 0) != np.dtype(int) and x is not chosen[0]
        ]
    if name.endswith(("(eggs)", "(bags)")):  # each is a collection, even if it spells a vertex
        unsure = [x for x in unsure if x is not chosen[0]]
    assert_alike(SOME_VERTICES[name], s, chosen, (sure, unsure))


@pytest.mark.slow
@pytest.mark.parametrize("name", SOME_EDGES)
@quick
@given(st.sampled_from(LABELS), st.sampled_from([[0, 1, 2], [1, 3, 4], [2, 4, 5], [0, 1], [3]]))
def test_some_edges(name, labels, chosen):
    s = setting(labels)
    sure, unsure = forms_of_some(chosen, [*range(6)])
    ends = [s.G.edges[e] for e in chosen]
    unsure += [ends, set(ends), [edge[::-1] for edge in ends], nx.Graph(ends).edges]
    assert_alike(SOME_EDGES[name], s, chosen, (sure, unsure))


@pytest.mark.slow
@pytest.mark.parametrize("name", CHIPS)
@quick
@given(st.sampled_from(LABELS), st.lists(st.integers(0, 4), min_size=3, max_size=3))
def test_a_number_for_each_vertex(name, labels, numbers):
    s, values = setting(labels), [0, *numbers]
    sure, unsure = forms_of_values(values, labels)
    assert_alike(CHIPS[name], s, values, (sure, [*unsure, cc.Divisor(s.G, values)]))


@pytest.mark.slow
@each_labelling
def test_names_places_and_heads(labels, tmp_path):
    s = setting(labels)
    s.page = tmp_path / "page.html"
    heads = [labels[1], None, labels[2], labels[0], None, labels[3]]
    for calls, values, keys in (
        (NAMES.values(), list("wxyz"), labels),
        (NAMES.values(), [3, 1, 0, 2], labels),
        (PLACES.values(), [(0, 0), (1, 0), (1, 1), (0, 1)], labels),
        ([PER_EDGE["Orientation(heads)"]], heads, [*range(6)]),
        ([PER_EDGE["MetricOrientation(forward)"]], [True, False] * 3, [*range(6)]),
    ):
        for call in calls:
            assert assert_alike(call, s, values, forms_of_values(values, keys)) != cc.InputError


@each_labelling
@pytest.mark.parametrize("name", IN_ORDER)
def test_the_order_of_the_vertices(name, labels):
    order = labels[::-1]
    sure = [tuple(order), iter(order), objects(order), index_of(order), pd.Series(objects(order))]
    sure += [dict.fromkeys(order).keys(), nx.empty_graph(order).nodes]
    found = assert_alike(IN_ORDER[name], setting(labels), order, (sure, []))
    assert getattr(found, "graph", found).vertices == tuple(order)


K4 = cc.families.complete(4)
NAMED = K4.relabel(["a", "b", "ab", "c"])


def test_the_right_values():
    mask = np.array([0, 0, 0, 5]) >= 3
    assert cc.Divisor(K4, [0, 0, 0, 5]).fire_set(mask).values == (1, 1, 1, 2)
    assert K4.remove_vertices(mask).vertices == (0, 1, 2)
    assert cc.Scramble(K4, [mask, ~mask]) == cc.Scramble(K4, [[3], [0, 1, 2]])
    names = pd.Series({2: "c", 0: "a", 1: "b"})
    assert cc.families.path(3).relabel(names).vertices == ("a", "b", "c")
    assert np.array(cc.Divisor(K4, [1, 0, 2, -1])).tolist() == [1, 0, 2, -1]
    assert cc.Sandpile(nx.MultiDiGraph([(1, 0), (1, 0), (1, 2), (2, 0)]).edges, 0).order == 3
    assert cc.Graph("IheA@GUAo").genus == 6
    assert cc.brill_noether_table(K4).get(30, default={}) == {}


def test_a_series_goes_by_its_index_where_that_holds_the_vertices():
    with pytest.warns(cc.ReadingWarning, match="read by its index; for the order"):
        assert cc.Divisor(K4.relabel([2, 0, 3, 1]), pd.Series([5, 0, 0, 0])).values == (0, 5, 0, 0)


@pytest.mark.parametrize(
    ("call", "readings"),
    [
        (lambda: NAMED.remove_vertices("ab"), r"one of the vertices \(put it in a list\), or 2 of"),
        (lambda: K4.remove_edges((2, 3)), r"one of the edges \(put it in a list\), or 2 of"),
        (lambda: K4.remove_vertices([0, 0, 0, 1]), r"mask \(give True and False\), or vertices"),
        (lambda: K4.remove_vertices({0: 1, 1: 0}), r"its keys \(give list.*, or a mask"),
        (lambda: K4.remove_vertices(pd.Series({3: 0})), r"its values \(give .*, or its index"),
        (lambda: K4.remove_vertices([True, False]), "the mask has 2 entries"),
        (
            lambda: cc.Sandpile([[0, 1, 1], [1, 0, 1], [1, 1, 0]], 0, directed=True),
            "arcs .* or a matrix",
        ),
        (lambda: cc.Divisor(K4).fire(True), "True"),
    ],
)
def test_an_object_with_two_readings_is_refused_and_both_are_named(call, readings):
    with pytest.raises(cc.InputError, match=readings):
        call()

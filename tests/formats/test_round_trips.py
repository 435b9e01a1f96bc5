import io
import json
import subprocess
from collections import Counter
from random import Random

import igraph
import networkx as nx
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import cocycle as cc
from cocycle.formats import native
from cocycle.formats.files import dump
from tests import samples
from tests.formats.values import every_value
from tests.metric import curves
from tests.tools import needs

NUMBERED = ["graph6", "sparse6", "plain", "dimacs"]
LABELLED = [
    "edges",
    "csv",
    "tsv",
    "matrix",
    "adjacency",
    "graphml",
    "gml",
    "node-link",
    "chipfiring-json",
    "chipfiring-text",
]
AWKWARD = [
    "</script>",
    "a&b",
    "x_1",
    "50%",
    "=1+1",
    "'=2",
    "-x",
    "#3",
    "a,b",
    'say "hi"',
    "é",
    "K",
    "source",
    "u",
    "v",
    "a b",
    "007",
    "1.5",
    "(",
    "{",
    "a:b",
    "<",
    "target",
    "length",
    "--",
    "1-2",
    "a->b",
    "'q'",
    "3.",
    "*Vertices",
    "graph",
    "Bw",
    "a - b",
    "(0, 1)",
    "\\{",
]


def through(value, format, /, **options):
    return cc.load(io.BytesIO(dump(value, format).encode()), **options)


def shape(graph):
    return set(map(str, graph.vertices)), Counter(
        (frozenset(map(str, e[:2])), e[2:]) for e in graph.edges
    )


@pytest.mark.parametrize("value", every_value(), ids=lambda value: type(value).__name__)
def test_json_loses_nothing(value):
    back = through(value, "json")
    assert (back, repr(back), dump(back, "json")) == (value, repr(value), dump(value, "json"))


def test_frozen_json_still_opens():
    files = ("values-v1.json", "scramble-values-v1.json", "locus-values-v1.json", "values-v2.json")
    assert [x for file in files for x in cc.load_all(samples.FROZEN / file)] == every_value()
    assert cc.load(samples.FROZEN / files[-1], index=0).positions[1, "x"] == (1.5, -2)
    assert {type(value) for value in every_value()} == set(native._FIELDS)


def test_computed_results_and_numbers_of_any_size():
    D = cc.Divisor(cc.families.complete(4), [10**5000, -(10**5000), 1, 0])
    for value in (D, cc.construct_orientation(D), cc.certify_rank(D)):
        assert through(value, "json") == value


def test_a_newer_version_is_refused_by_name():
    text = dump(cc.families.path(2), "json").replace('"version": 1', '"version": 7')
    with pytest.raises(cc.FormatError, match="version 7, but this cocycle reads up to version 2"):
        cc.load(io.StringIO(text))


@pytest.mark.slow
@pytest.mark.parametrize("format", NUMBERED + LABELLED)
@given(samples.graphs(vertices=7))
def test_graphs_come_back(format, graph):
    assume(format != "graph6" or graph._skeleton.is_simple)
    expected = (
        cc.Graph([(u + 1, v + 1) for u, v in graph.edges], [v + 1 for v in graph.vertices])
        if format == "dimacs"
        else graph
    )
    assert (
        shape(through(graph, format))
        == shape(through(graph, format, format=format))
        == shape(expected)
    )


@pytest.mark.slow
@pytest.mark.parametrize("format", LABELLED)
@given(samples.graphs(vertices=5), st.permutations(AWKWARD))
def test_labels_come_back_or_are_refused_when_written(format, graph, labels):
    graph = cc.Graph(
        [(labels[u], labels[v]) for u, v in graph.edges], labels[: len(graph.vertices)]
    )
    try:
        text = dump(graph, format)
    except cc.FormatError:
        assert format in ("adjacency", "chipfiring-text")
    else:
        assert shape(cc.load(io.StringIO(text))) == shape(graph)


@pytest.mark.slow
@pytest.mark.parametrize("format", ["edges", "csv", "tsv", "graphml", "gml", "node-link"])
@given(curves.curves(curves.AWKWARD))
def test_metric_graphs_come_back(format, curve):
    assume(curve.edges)
    assert through(curve, format) == curve  # the ends too, since offsets count from the first


@pytest.mark.parametrize("format", ["dimacs", "graphml", "gml", "node-link"])
def test_networks_come_back(format):
    network = cc.Network(
        [(1, 2, 10**20), (2, 1, 10**20), (2, 3, "1/3"), (3, 3, 0)], 1, 3, [1, 2, 3, 4]
    )
    assert through(network, format) == network


@pytest.mark.parametrize("format", ["chipfiring-json", "chipfiring-text"])
def test_chipfiring_values_come_back(format):
    graph = cc.Graph([("a", "b"), ("a", "b"), ("b", "c"), ("a", "c")])
    for value in (
        cc.Divisor(graph, [2, 0, -1]),
        cc.FiringScript(graph),
        cc.Orientation(graph, ["a", "a", None, "c"]),
    ):
        assert through(value, format) == value
    with pytest.raises(cc.FormatError, match="parallel edges"):
        dump(cc.Orientation(graph, ["a", "b", None, None]), format)


@pytest.mark.parametrize("format", ["graph6", "sparse6", "plain", "json"])
def test_many_graphs_in_a_file(format, tmp_path):
    graphs, path = [cc.families.path(n) for n in (3, 1, 28, 60, 2)], tmp_path / "many"
    cc.save(iter(graphs), path, format)
    assert list(cc.load_all(path)) == graphs
    assert cc.load(path, index=3) == graphs[3]
    with pytest.raises(cc.FormatError, match="--index"):
        cc.load(path)


@needs("nauty-copyg", "nauty-listg")
@pytest.mark.parametrize("format", ["graph6", "sparse6"])
def test_agreement_with_nauty(format):
    random, graphs = Random(0), []
    for n in (1, 2, 3, 4, 7, 8, 9, 16, 17, 32, 62, 63, 64, 65, 300):
        extra = {tuple(sorted(random.sample(range(n), 2))) for _ in range(2 * n - 2)}
        graphs.append(cc.Graph(sorted(extra | set(cc.families.path(n).edges)), range(n)))

    def nauty(*command):
        return subprocess.run(
            command, input=dump(graphs, format), text=True, capture_output=True, check=True
        ).stdout

    numbers = iter(map(int, nauty("nauty-listg", "-eq", "-l0").split()))
    for graph in graphs:
        assert (next(numbers), next(numbers)) == (len(graph.vertices), len(graph.edges))
        assert [(next(numbers), next(numbers)) for _ in graph.edges] == list(graph.edges)
    other = {"graph6": "sparse6", "sparse6": "graph6"}[format]
    assert nauty("nauty-copyg", "-qx", f"-{other[0]}") == dump(graphs, other)
    with_header = io.StringIO(nauty("nauty-copyg", "-qh", f"-{other[0]}"))
    assert list(map(shape, cc.load_all(with_header))) == list(map(shape, graphs))


def test_files_of_networkx_and_igraph(tmp_path):
    reference, path = nx.MultiGraph([("a", "b"), ("a", "b"), ("b", "é")]), str(tmp_path / "graph")
    graph = cc.Graph(reference)
    theirs = igraph.Graph.TupleList(reference.edges())
    assert shape(cc.Graph(theirs)) == shape(graph)
    for write in (
        nx.write_graphml,
        nx.write_gml,
        nx.write_edgelist,
        lambda _, p: theirs.write_graphml(p),
    ):
        write(reference, path)
        assert shape(cc.load(path)) == shape(graph)
    for key in ("links", "edges"):
        assert shape(
            cc.load(io.StringIO(json.dumps(nx.node_link_data(reference, edges=key))))
        ) == shape(graph)
    assert shape(cc.Graph(nx.parse_graphml(dump(graph, "graphml")))) == shape(graph)
    assert shape(cc.Graph(nx.parse_gml(dump(graph, "gml")))) == shape(graph)
    assert shape(
        cc.Graph(nx.node_link_graph(json.loads(dump(graph, "node-link")), edges="edges"))
    ) == shape(graph)


def test_dicts_as_graphs():
    expected = shape(cc.Graph([(0, 1), (0, 1), (1, 2)]))
    for given_ in (
        {0: {1: 2}, 1: {0: 2, 2: 1}, 2: {}},
        {0: [1, 1], 2: [1]},
        {0: {1: ["x", "y"]}, 1: {2: None}},
    ):
        assert shape(cc.Graph(given_)) == expected
    with pytest.raises(cc.InputError, match="0 lists 2 edges to 1, but 1 lists 1 to 0"):
        cc.Graph({0: {1: 2}, 1: {0: 1}})


def test_a_refused_save_leaves_the_old_file(tmp_path):
    path = tmp_path / "kept.g6"
    path.write_text("old")
    with pytest.raises(cc.FormatError, match="parallel edges; sparse6"):
        cc.save(cc.families.banana(2), path)
    assert path.read_text() == "old"

"""Files that other programs write give the same graph, or a refusal that names the cause."""

import gzip
import io
import json
import subprocess
import warnings
from random import Random

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io

import cocycle as cc
from cocycle.formats.files import dump
from cocycle.formats.options import Options
from cocycle.sweeps.inputs import entries
from tests.formats.helpers import counted, heard
from tests.tools import needs


def _graphs():
    yield from (nx.path_graph(2), nx.path_graph(3), nx.cycle_graph(3), nx.star_graph(3))
    yield from (nx.cycle_graph(4), nx.cycle_graph(5), nx.petersen_graph())
    yield nx.MultiGraph([(0, 1), (0, 1), (1, 2), (2, 3), (2, 3), (2, 3), (3, 0)])
    yield nx.relabel_nodes(nx.house_graph(), dict(enumerate("uvxyé")))
    yield nx.Graph(
        [
            ("New York", "St. Louis"),
            ("St. Louis", "Boston"),
            ("Boston", "New York"),
            ("Boston", "Ely"),
        ]
    )
    yield nx.relabel_nodes(nx.house_x_graph(), lambda v: 5 - v)


GRAPHS = list(_graphs())


def _text(make):
    return lambda graph, path: path.write_text(make(graph), encoding="utf-8")


def _igraph(format):
    def write(graph, path):
        place = {v: k for k, v in enumerate(graph)}
        theirs = igraph.Graph([(place[u], place[v]) for u, v in graph.edges()])
        if not all(isinstance(v, int) for v in graph):
            theirs.vs["name"] = list(graph)
        with warnings.catch_warnings(action="ignore"):
            theirs.write(str(path), format)

    return write


def _market(convert, **options):
    def write(graph, path):
        with path.open("wb") as file:
            scipy.io.mmwrite(file, convert(graph), **options)

    return write


def _npy(graph, path):
    with path.open("wb") as file:
        np.save(file, nx.to_numpy_array(graph))


EDGES, MATRIX = nx.to_pandas_edgelist, nx.to_pandas_adjacency
WRITERS = {
    **{
        f"networkx {name}": getattr(nx, f"write_{name}")
        for name in [
            "adjlist",
            "multiline_adjlist",
            "edgelist",
            "weighted_edgelist",
            "gexf",
            "gml",
            "graphml",
            "pajek",
            "sparse6",
        ]
    },
    "networkx edgelist with commas": lambda g, path: nx.write_edgelist(g, path, delimiter=","),
    "networkx node-link": _text(lambda g: json.dumps(nx.node_link_data(g, edges="edges"))),
    "networkx adjacency_data": _text(lambda g: json.dumps(nx.adjacency_data(g))),
    "networkx cytoscape_data": _text(lambda g: json.dumps(nx.cytoscape_data(g))),
    "networkx dict": _text(lambda g: repr(nx.to_dict_of_dicts(g))),
    "networkx dict as JSON": _text(lambda g: json.dumps(nx.to_dict_of_dicts(g))),
    "networkx edges": _text(lambda g: repr(g.edges)),
    "networkx adj": _text(lambda g: repr(g.adj)),
    "networkx latex": _text(lambda g: nx.to_latex(nx.Graph(g))),
    **{
        f"igraph {name}": _igraph(name)
        for name in [
            "adjacency",
            "dot",
            "edgelist",
            "gml",
            "graphml",
            "graphmlz",
            "leda",
            "lgl",
            "ncol",
            "pajek",
            "pickle",
            "picklez",
        ]
    },
    "scipy sparse": _market(nx.to_scipy_sparse_array),
    "scipy general": _market(nx.to_scipy_sparse_array, symmetry="general"),
    "scipy dense": _market(nx.to_numpy_array),
    "scipy laplacian": _market(nx.laplacian_matrix),
    "scipy printed": _text(lambda g: str(nx.to_scipy_sparse_array(g))),
    "numpy save": _npy,
    "numpy savetxt": lambda g, path: np.savetxt(path, nx.to_numpy_array(g)),
    "numpy repr": _text(lambda g: repr(nx.to_numpy_array(g))),
    **{
        f"pandas {kind} {name}": _text(lambda g, make=make, write=write: write(make(g)))
        for kind, make in (("edges", EDGES), ("matrix", MATRIX))
        for name, write in {
            "csv": pd.DataFrame.to_csv,
            "csv without index": lambda frame: frame.to_csv(index=False),
            "tsv": lambda frame: frame.to_csv(sep="\t"),
            "printed": pd.DataFrame.to_string,
            "html": pd.DataFrame.to_html,
            **{
                orient: lambda frame, orient=orient: frame.to_json(orient=orient)
                for orient in ("columns", "index", "split", "records", "table", "values")
            },
        }.items()
    },
    "pandas unnamed": _text(lambda g: pd.DataFrame(list(g.edges())).to_csv()),
    "pandas unnamed JSON": _text(lambda g: pd.DataFrame(list(g.edges())).to_json()),
    "pandas lines": _text(lambda g: EDGES(g).to_json(orient="records", lines=True)),
}
NEVER_READ = {
    "networkx multiline_adjlist": "multiline",
    "networkx adjacency_data": "adjacency_data",
    "networkx cytoscape_data": "Cytoscape",
    "networkx latex": "TikZ",
    "igraph leda": "LEDA",
    "igraph lgl": "LGL",
    "igraph pickle": "pickle",
    "igraph picklez": "pickle",
    "scipy printed": "SciPy",
    "pandas edges html": "<table>",
    "pandas matrix html": "<table>",
    "pandas matrix records": "source and target",
}


@pytest.mark.slow
@pytest.mark.parametrize("name", WRITERS)
def test_libraries(name, tmp_path):
    refusals, path = {}, tmp_path / "file"
    for place, graph in enumerate(GRAPHS):
        if isinstance(min(graph), str) and name in ("igraph lgl", "igraph ncol"):
            continue  # igraph refuses to write them
        WRITERS[name](graph, path)
        try:
            found, _ = heard(cc.load, path)
        except cc.InputError as error:
            refusals[place] = str(error)
            continue
        assert nx.is_isomorphic(found.to_networkx(), nx.MultiGraph(graph)), graph.edges
    if name in NEVER_READ:
        assert all(NEVER_READ[name] in refusals[place] for place in range(3, 7))
    else:  # a small matrix looks like a list of edges, and names with spaces are written bare
        assert refusals.keys() <= {0, 1, 2, 9}, refusals


@pytest.mark.parametrize("write", [nx.write_adjlist, nx.write_edgelist, nx.write_gexf])
def test_pairs_as_labels(write, tmp_path):
    write(grid := nx.grid_2d_graph(2, 3), tmp_path / "grid")
    assert counted(cc.load(tmp_path / "grid").edges) == counted(grid.edges)


def nauty(command, data=b""):
    words = f"nauty-{command}".split()
    return subprocess.run(words, input=data, capture_output=True, check=True).stdout


def _family():
    random = Random(0)
    graphs = [cc.families.path(1), cc.families.path(2), cc.families.complete(3)]
    for n in (4, 10, 11, 30):
        extra = {tuple(sorted(random.sample(range(n), 2))) for _ in range(3 * n)}
        graphs.append(cc.Graph(sorted(extra | set(cc.families.path(n).edges)), range(n)))
    return graphs


def by_position(graph):
    return len(graph.vertices), sorted(sorted(map(graph.index, edge)) for edge in graph.edges)


@pytest.mark.slow
@needs("nauty-showg", "nauty-listg")
@pytest.mark.parametrize("form", ["", "-a", "-A", "-e", "-d", "-c"])
@pytest.mark.parametrize("more", ["", "-t", "-q", "-tq", "-o1", "-l12", "-l0", "-F", "-q -o1 -l20"])
def test_every_form_of_showg(form, more):
    graphs = _family()
    for chosen in (graphs[3:], graphs[::-1], graphs[-1:]):
        text = nauty(f"showg {form} {more}", dump(chosen, "graph6").encode())
        found, _ = heard(list, cc.load_all(io.BytesIO(text)))
        assert list(map(by_position, found)) == list(map(by_position, chosen))


@needs("nauty-geng", "nauty-multig", "nauty-planarg", "nauty-listg")
@pytest.mark.long
def test_sweeps_stream_the_formats_of_many_graphs(tmp_path):
    codes = nauty("geng -cq 5 4:9")
    graphs = list(cc.load_all(io.BytesIO(codes)))
    later = [[sorted(v + 1 for u, v in g.edges if u == w) for w in range(4)] for g in graphs]
    lists = [
        dump(cc.Graph([(u + 1, v + 1) for u, v in g.edges], range(1, 6)), "adjacency")
        for g in graphs
    ]
    files = {
        "remarks": b">A geng -c\n" + codes + b">Z 20 graphs generated\n",
        "showg": nauty("showg", codes),
        "dreadnaut": nauty("showg -c", codes),
        "dot": nauty("listg -y", codes),
        "multig": nauty("multig -T -m1", codes),
        "planar_code": nauty("planarg -p", codes),
        "multicode": b"".join(bytes([5, *(v for rest in x for v in (*rest, 0))]) for x in later),
        "lists": "\n".join(lists).encode(),
        "matrices": b"\n".join(nauty("showg -Aq", code + b"\n")[2:] for code in codes.split()),
    }
    for name, data in files.items():
        assert list(map(by_position, cc.load_all(io.BytesIO(data)))) == list(
            map(by_position, graphs)
        )
        cc.sweep("gonality", io.BytesIO(gzip.compress(data)), out := tmp_path / name)
        lines = sorted(cc.read_sweep(out), key=lambda line: line["index"])
        assert [line["graph"] for line in lines] == codes.decode().split(), name


@pytest.mark.parametrize(
    ("start", "graph"),
    [
        (b"", b"1: 2 3\n2: 1 3\n3: 1 2\n\n"),
        (b"", b"0 1 1\n1 0 1\n1 1 0\n\n"),
        (b"", b"3 3  0 1 1 0 2 1 1 2 1\n"),
        (b"", b"3 bc,ca,ab\n"),
        (b"", b"Graph 1, order 3.\n011\n101\n110\n"),
        (b"", b"G\n3 3\n0 1\n0 2\n1 2\n"),
        (b"", b"\3\2\3\0\3\0"),
        (b">>planar_code<<", b"\3\2\3\0\3\1\0\1\2\0"),
    ],
)
def test_a_stream_is_not_read_ahead(start, graph):
    file = io.BytesIO(start + graph * 10**6)
    assert next(entries(file, Options())) == "Bw"
    assert file.tell() < 300_000


def test_results_that_count_nautys_remarks_as_graphs_still_resume(tmp_path):
    lines, out = [">A geng", "Bw", ">Z 1 graphs"], tmp_path / "out"
    cc.sweep("gonality", lines[:2], out)
    summary = cc.sweep("gonality", io.StringIO("\n".join(lines)), out)
    assert (summary.resumed, summary.count) == (2, 3)


@needs("nauty-directg", "nauty-vcolg", "nauty-multig", "nauty-listg")
@pytest.mark.parametrize(
    ("command", "name"),
    [
        ("directg -T", "directg"),
        ("directg", "digraph6"),
        ("vcolg -T", "vcolg"),
        ("multig -G -e7", "multig -G"),
        ("multig -A -e7", "multig -A"),
        ("listg -M", "Magma"),
        ("listg -G", "GAP"),
        ("listg -H", "TSPLIB"),
        ("listg -s", "summary"),
    ],
)
def test_what_else_nauty_writes_is_refused_by_name(command, name):
    with pytest.raises(cc.FormatError, match=name):
        cc.load(io.BytesIO(nauty(command, b"Cv\n")))

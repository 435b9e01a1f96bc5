"""Files that look like something else: each gives its graph, with or without a notice, or none."""

import bz2
import gzip
import io
import json
import lzma
import re
import shlex
import tracemalloc
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import cocycle as cc
from cocycle.cli.run import run
from cocycle.formats.text import streams
from tests.formats.helpers import counted, heard, read

FILES = Path(__file__).parent / "files"
EXPECTED = list(map(json.loads, (FILES / "expected.jsonl").read_text().splitlines()))
COUNT, IGNORE = {"weights": "multiplicity"}, {"weights": "ignore"}
ABC, T0, T1 = "ab bc ca", "01 12 20", "12 23 31"
CITIES = [("New York", "Boston"), ("Boston", "Albany"), ("Albany", "New York")]
GRAPHML = '<graphml><graph edgedefault="{}"><node id="a"/><node id="b"/>{}</graph></graphml>'
GEXF = '<gexf><graph {}><nodes><node id="a"/><node id="b"/></nodes><edges>{}</edges></graph></gexf>'
AB = '<edge source="a" target="b"/>'
MARKET = "%%MatrixMarket matrix "

SILENT = [
    ("vertices 3: a, b-c, d\nedges 2: a-b-c, b-c-d\ngenus 0\n", {}, [("a", "b-c"), ("b-c", "d")]),
    ('{"fingerprint": "", "vertices": ["a", "b"], "edges": [["a", "b"]], "notices": []}', {}, "ab"),
    ("V = {a, b, c}, E = {(a, b), (b, c)}", {}, "ab bc"),
    ("V = {a, b, c} and E = {(a, b), (b, c)}", {}, "ab bc"),
    ("Vertices:\n1\n2\n3\nEdges:\n1 2\n2 3\n", {}, "12 23"),
    ('["path:3"]', {}, "01 12"),
    ("V = {a, b, c}\nE = {c-a, a-b}", {}, "ca ab"),
    ("V(G) = {1, 2, 3}\nE(G) = {{1,2}, {2,3}}", {}, "12 23"),
    ("Vertices: a, b, c\nEdges: (a, b), (b, c)\n", {}, "ab bc"),
    ("Nodes: [0, 1, 2]\nEdges: [(0, 1), (1, 2)]\n", {}, "01 12"),
    ("cycle:3\n", {}, T0),
    ("# a family\n'path: 3',\n", {}, "01 12"),
    ("complete_multipartite:1,2", {}, "01 02"),
    ("Edges: 1-2, 2-3, 3-1", {}, T1),
    ("Paris (FR),Rome\nRome,Bern\n", {}, [("Paris (FR)", "Rome"), ("Rome", "Bern")]),
    (
        "Jean-Paul,Marie\nMarie,Anne-Sophie\n",
        {},
        [("Jean-Paul", "Marie"), ("Marie", "Anne-Sophie")],
    ),
    ("| from | to |\n|---|---|\n| a | b |\n| b | c |\n", {}, "ab bc"),
    ("3×3 Matrix{Int64}:\n 0  1  1\n 1  0  1\n 1  1  0\n", {}, T0),
    ("G = Graph([(0, 1), (1, 2)]); G.show()", {}, "01 12"),
    ("Graph[{a, b, c}, {Null, {{1, 2}, {2, 3}}}]", {}, "ab bc"),
    ("graph {{1,2},{2,3}} -- a path", {}, "12 23"),
    ("a u 2\nu v\nv a\n", COUNT, "au au uv va"),
    ("a b\nb x\nx y\ny a\n", {}, "ab bx xy ya"),
    ("   source target\n0 0 1\n1 1 2\n", {}, "01 12"),
    ("left,right,weight\na,b,2\nb,c,1\n", COUNT, "ab ab bc"),
    (",source,target\n0,a,b\n1,b,c\n", {}, "ab bc"),
    ("Source,Target,Type\na,b,Undirected\nb,c,Undirected\n", {}, "ab bc"),
    ("source,target\nA - x,B - y\nB - y,C - z\n", {}, [("A - x", "B - y"), ("B - y", "C - z")]),
    ('"New York" Boston\nBoston Albany\nAlbany "New York"\n', {}, CITIES),
    ("“New York” Boston\nBoston Albany\nAlbany “New York”\n", {}, CITIES),
    ("New York,Boston\nBoston,Albany\nAlbany,New York\n", {}, CITIES),
    ("New York: Boston, Albany\nBoston: New York, Albany\nAlbany: Boston, New York", {}, CITIES),
    ("Boston: New York\nNew York: Boston\n", {}, CITIES[:1]),
    ("a: ['b', 'c']\nb: {'c'}\n", {}, ABC),
    ("(0, 0): (0, 1)\n(0, 1): (0, 0)\n", {}, [("(0, 0)", "(0, 1)")]),
    ("f(x) a'\na' C++\n", {}, [("f(x)", "a'"), ("a'", "C++")]),
    ("a-1 b\nb c-2\nc-2 a-1\n", {}, [("a-1", "b"), ("b", "c-2"), ("c-2", "a-1")]),
    ("a--b; b--c; c--a;", {}, ABC),
    ("a-b b-c c-a", {}, ABC),
    ("a <-> b\nb <-> c\nc <-> a\n", {}, ABC),
    ("a -- b 2\nb -- c 1\n", COUNT, "ab ab bc"),
    ("a -> b\nb -> c\n", {"direction": "ignore"}, "ab bc"),
    ("[0, 1]\n[1, 2]\n[2, 0]\n", {}, T0),
    ("{0, 1}, {1, 2}, {2, 0}", {}, T0),
    ("(0,1),\n(1,2),\n(2,0)", {}, T0),
    ("(0, 1), (1, 2)", {}, "01 12"),
    ("(0, 1, 2)\n(1, 2, 1)\n", COUNT, "01 01 12"),
    ("[(0, 1, {'weight': 2}), (1, 2, {})]", COUNT, "01 01 12"),
    ("[(0, 1, 0, {}), (0, 1, 1, {})]", {}, "01 01"),
    ("MultiEdgeView([(0, 1, 0), (0, 1, 1)])", {}, "01 01"),
    ("{0: {1: {0: {'weight': 2}, 1: {'weight': 1}}}}", COUNT, "01 01 01"),
    ("{0: {1: {'multiplicity': 3}}}", {}, "01 01 01"),
    ("{0: {1: {}}, 1: {0: {}}}", {}, "01"),
    ('{"source": "a", "target": "b"}\n{"source": "b", "target": "c"}\n', {}, "ab bc"),
    ('{"source": ["a", "b"], "target": ["b", "c"]}', {}, "ab bc"),
    ("sage: G = Graph({0: [1, 2], 1: [2]}, name='T');", {}, T0),
    ("Graph([[0, 1, 2], [(0, 1), (1, 2)]])", {}, "01 12"),
    ("Graph(matrix(ZZ, 2, 2, [0, 2, 2, 0]))", {}, "01 01"),
    ("Graph(':A_')", {}, "01 01 01"),
    (r"Graph('D\\{')", {}, "02 12 03 23 04 14 24 34"),
    ("ig.Graph(n=3, edges=[(0, 1), (1, 2)])", {}, "01 12"),
    ("Sandpile({0: {}, 1: {0: 2, 2: 1}, 2: {0: 1, 1: 1}}, 0)", {}, "01 01 12 20"),
    (r"Graph[{1, 2, 3}, {1 \[UndirectedEdge] 2, UndirectedEdge[2, 3], 3 ↔ 1}]", {}, T1),
    ('Out[2]= Graph[{1 <-> 2, 2 <-> 1}, VertexLabels -> "Name"] (* two *)', {}, "12 12"),
    ("Graph[{1 <-> 2}, EdgeWeight -> {2}]", COUNT, "12 12"),
    ("AdjacencyGraph[{{0, 1}, {1, 0}}]", {}, "12"),
    ("G = graph({a, b, c}, {{a, b}, {b, c}})", {}, "ab bc"),
    ("graph {{1, {2, 3}}, {2, {3}}}", {}, T1),
    ("Graph{1 => {2, 3}\n2 => {1, 3}\n3 => {1, 2}}", {}, T1),
    ("graph matrix {{0, 1}, {1, 0}}", {}, "01"),
    (r"$A = \left(\begin{array}{cc} 0 & 2 \\ 2 & 0 \\ \end{array}\right)$.", {}, "01 01"),
    (r"\begin{tabular}{c|cc} & $a$ & $b$ \\ \hline a & 0 & 1 \\ b & 1 & 0 \end{tabular}", {}, "ab"),
    (r"$E = \{\{1,2\}, \{2,3\}, \{3,1\}\}$", {}, T1),
    ('/* hi */ graph "G" { node [shape=box]; a -- {b; c}; "b":n -- c [color=red] }', {}, ABC),
    ("graph { edge [weight=2]; a -- b; subgraph s { edge [weight=1] b -- c } }", COUNT, "ab ab bc"),
    ("digraph { edge [dir=none]; a -> b -> c -> a }", {}, ABC),
    ("graph\n{\n0 [name=a]\n1 [name=b]\n0 -- 1\n}", {}, "ab"),
    ("graph { 0 [label=a]; 1 [label=<b>]; 0 -- 1 }", {"labels": "label"}, "ab"),
    (GRAPHML.format("directed", AB.replace("/", ' directed="false"/')), {}, "ab"),
    (GEXF.format("", AB * 2), {}, "ab ab"),
    ('*Network x\n*Vertices 3\n1 "a"\n2 b 0.1 0.2\n3 "c"\n*Edgeslist\n1 2 3\n2 3\n', {}, ABC),
    ("*Vertices 2\n*Matrix\n0 2\n2 0\n", {}, "12 12"),
    ("c hello\np tw 3 3\n1 2\nc there\n2 3\n3 1\n", {}, T1),
    (MARKET + "coordinate pattern general\n% hi\n2 2 2\n1 2\n2 1\n", {}, "12"),
    (MARKET + "array real symmetric\n2 2\n0\n2.0e0\n0\n", {}, "12 12"),
    ("2 b,a\n", {}, "ab"),
    ("2 bb,aa\n", {}, "ab ab"),
    (b">>planar_code be<<\0\0\2\0\2\0\0\0\1\0\0", {}, "12"),
    (b">>multi_code<<\2\2\2\0", {}, "12 12"),
    ("a b\n", {"both_directions": "keep", "header": "no", "loops": "drop", **IGNORE}, "ab"),
]
NOTICED = [
    ("sage: G.edges()\n[(0, 1, None), (1, 2, None), (0, 2, None)]\nsage: ", {}, T0, "prompt"),
    (">>> G = nx.cycle_graph(3)\n>>> G.edges\nEdgeView([(0, 1), (1, 2)])", {}, "01 12", "line 2"),
    ("In[1]:= EdgeList[g]\n\nOut[1]= {1 <-> 2, 2 <-> 3, 3 <-> 1}\n", {}, T1, "prompt"),
    ("i2 : edges G\n\no2 = {set {1, 2}, set {2, 3}}\n\no2 : List\n", {}, "12 23", "prompt"),
    ("sage: G.graph6_string()\n'Bw'\n", {}, T0, "prompt"),
    ("v1: 2 3\nv2: 1 3\n", {}, [("v1", 2), ("v1", 3), ("v2", 1), ("v2", 3)], "caption"),
    ("Graph([(0, 1), (0, 1)])", {}, "01 01", "Sage would keep one"),
    ("My graph\n0 1\n1 2\n2 0\n", {}, T0, "line 1: 'My graph' is read as a header"),
    ("A fine graph of mine\na b\nb c\nc a\n", {}, ABC, "line 1: .* is skipped as a title"),
    ("x y\na b\nb c\n", {}, "ab bc", "line 1: 'x y' is read as a header"),
    ("q 1 2\n1 2 1\n2 3 1\n3 1 1\n", COUNT, f"q1 q1 {T1}", "'q' is read as a vertex"),
    ("Example\n1 2\n2 3\n3 1\n3 and\n", {}, [*T1.split(), (3, "and")], "line 5: 'and'"),
    ("3\n0 1\n1 2\n2 0\n", {}, T0, "3 is read as the number of vertices"),
    ("3\n2\n0 1\n1 2\n", {}, "01 12", "2 is read as the number of edges"),
    ("3 3 3\n2 1\n3 1\n3 2\n", {"header": "yes"}, T1, "number of edges"),
    ("3 3\na b\nb c\nc a\n", {}, ABC, "number of vertices"),
    ("4 3\n1 2\n2 3\n3 1\n", {}, f"43 {T1}", "not as the numbers of vertices and edges"),
    (",0,1\n0,a,b\n1,b,c\n2,c,a\n", {}, ABC, "index"),
    ("source target\n0 a b\n1 b c\n", {}, "ab bc", "index"),
    ('"from" "to"\n"1" 0 1\n"2" 1 2\n', {}, "01 12", "index"),
    ("0,1\n0,1\n1,2\n", {}, "01 01 12", "pandas"),
    ("'a' 'b'\n'b' 'c'\n", {}, "ab bc", "quotation marks"),
    ("1 2\n2.0 3\n", {}, "12 23", "'2' and '2.0' are read as one vertex"),
    ("New York - Boston\nBoston - Albany\nAlbany - New York\n", {}, CITIES, "spaces"),
    ("0-0,0-1\n0-1,1-1\n", {}, [("0-0", "0-1"), ("0-1", "1-1")], "not as edges"),
    ("a b\nb a\nb c\nc b\nc a\na c\nc d\n", {}, f"{ABC} {ABC} cd", "most edges"),
    ("1: 2 3\n2: 1 3\n", {}, T1, "listed at both ends"),
    ("from,to,colour\na,b,red\n", {}, "ab", "not read: 'colour'"),
    ("from,to,count,weight\na,b,2,7\n", {}, "ab ab", "not read: 'weight'"),
    ("graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 w 7 ] ]", {}, "01", "'w'"),
    ("graph { a -- b [label=7] }", {}, "ab", "'label'"),
    ("strict graph { a -- b; b -- a }", {}, "ab", "the same edge"),
    ("2 -1 -1\n-1 2 -1\n-1 -1 2\n", {}, T0, "Laplacian"),
    ("[[-3, 2, 1], [2, -2, 0], [1, 0, -1]]", {}, "01 01 02", "Laplacian"),
    ("A title\nBw\n", {}, T0, "title"),
    ("é a\n".encode("cp1252"), {}, "éa", "Windows-1252"),
]
REFUSED = [
    ("sage: G = Graph([(0, 1), (1, 2)])\nsage: G.add_edge(0, 2)\n", {}, "line 2"),
    ("V = {a, b}\nE = {(a, b), (b, c)}\n", {}, "'c'"),
    ("V = {a, b, c}\nE = {(a, b)}\n", {}, "disconnected"),
    ("vertices 3: a, b, c\nedges 3: a-b, b-c\ngenus 1\n", {}, "announces 3 edges"),
    ("king:4,4\t10\n", {}, "no family '10'"),
    ("kign:4,4\n", {}, "no family 'kign'"),
    ("cube,petersen\n", {}, "several values"),
    ("q 1 2\n1 2\n2 3\n3 1\n", {}, "--weights"),
    ("Origin,Destination\na,b\nb,c\n", {}, "disconnected.*--header yes"),
    ("Graph(matrix([[0, 2], [2, 0]]), weighted=True)", {}, "weights"),
    ("{0: [(1, 1), (2, 1)], 1: [(0, 1), (2, 1)]}", {}, "listed as a neighbour"),
    ('{"edge_list": [[0, 1], [1, 2]]}', {}, "listed as a neighbour"),
    ("{'A': 'B', 'B': 'C'}", {}, "expected a list"),
    ("E = {ab, bc}", {}, "'ab' is not an edge"),
    (r"$E = \{v_1v_2, v_2v_3\}$", {}, "'v_1v_2' is not an edge"),
    ("[[1, 2, 3], [0, 2, 3], [0, 1, 3], [0, 1, 2]]", IGNORE, "lists of neighbours"),
    ("1 -> 2 3\n2 -> 1 3\n3 -> 1 2\n", IGNORE, "a vertex and its neighbours"),
    ("1,2;2,3;3,1", IGNORE, "syntax"),
    ("AB, BC, CA", {}, "three edges"),
    ("1 0 1\n2 1 2\n3 2 0\n", IGNORE, "index"),
    ("1 2 3\n0 1 1\n1 0 1\n1 1 0\n", {}, "--format matrix"),
    ("1: 0 1 1\n2: 1 0 1\n3: 1 1 0\n", {}, "rows of a symmetric matrix"),
    ("q 1\n1 2\n2 3\n3 1\n", {}, "line 1: 'q 1' may be a header or an edge"),
    ("a b 2\nc d\nd e\n", COUNT, "disconnected"),
    ("a b\nc d\n1 2\n2 3\nd 1\n", {}, "disconnected"),
    ("a b\nb c\nsource target\nc a\n", {}, "line 3: there are edges above"),
    ("1 2\n2,3\n3,1\n1,4\n", {}, "line 1: .* not an edge"),
    ("c\na b\nb c\nc a\n", {}, "line 1: 'c' is not an edge"),
    ("4\n0 1\n1 2\n2 0\n", {}, "line 1: it announces 4 vertices, but 3"),
    ("4 2\n1 2 1\n2 3 1\n", {"header": "yes", **COUNT}, "announces 4 vertices"),
    ('[[0, 1], [1, "n/a"]]', {}, "missing value"),
    ("3 3 3\n2 1\n3 1\n3 2\n", {"loops": "subdivide"}, "line 1: .* sparse matrix"),
    ("G\n3 2\n1 2\n2 3\n", COUNT, "--weights multiplicity .* no effect"),
    ("0,11,12\n1,12,13\n2,13,11\n", IGNORE, "index"),
    ("id,left,right\n7,1,2\n8,2,3\n", IGNORE, "index"),
    ("source target\n0 0 1\n1 1 2\n", IGNORE, "index"),
    ("1 pp 2\n2 pp 3\n3 pp 1\n", {}, "SIF"),
    ("New York Boston\nBoston Albany\nAlbany New York\n", IGNORE, "names with spaces"),
    ("New York Boston {}\nBoston Albany {}\n", {}, "names with spaces"),
    ("New York: Boston Albany\nBoston: New York Albany\n", {}, "commas"),
    ("1 2 3\n2 1 3\n3 1 2\n", {}, "--format adjacency"),
    ("1: 2(5) 3(1)\n2: 3(1)\n", {}, "no weights"),
    ("1: (2, 5), (3, 1)\n2: (3, 1), (1, 5)\n", {}, "no weights"),
    ("1: 2 3;\n2: 3.\n", {}, "'3.' looks like part of a syntax"),
    ("1 2; 2 3\n", {}, "syntax"),
    ("a b\nb c)\nc a\n", {}, "line 2: 'c\\)'"),
    ("a b\nb c\nc a\n} a\n", {}, "line 4"),
    ("a - b - c\nc - a\n", {}, "line 1"),
    ("a -> b\nb -> c\n", {}, "directed.*--direction ignore"),
    ("Source,Target,Type\na,b,Directed\n", {}, "directed"),
    ("source,target,source\na,b,c\n", {}, "two columns"),
    ("source,target,count,multiplicity\na,b,1,2\n", {}, "both"),
    ("source,target,year,cost\na,b,1999,2\n", COUNT, "any of 'year', 'cost'"),
    ("[(0, 1, 0), (0, 1, 1), (1, 2, 0)]", {}, r"keys.*--weights ignore \("),
    ("0 1 0\n0 0 1\n1 0 0\n", {}, "matrix"),
    ("2 -1 0 0\n-1 2 -1 0\n0 -1 2 -1\n0 0 -1 2\n", {}, "reduced Laplacian"),
    ("[(0, 1), (1, 2)] + [(2, 0)]", {}, "after"),
    ("[(0, 1), (1, 2)]\n[(2, 0)]", {}, "line 2: .* after"),
    ("np.array([[0, 1], [1, 2]]) * 2", {}, "after"),
    ("Graph([(0, 1)]).complement()", {}, "after"),
    ("G = Graph()\nG.add_edges([(0, 1)])", {}, "after"),
    ("[(0, 1), ..., (1, 2)]", {}, "not an edge"),
    ("[(i, i + 1) for i in range(3)]", {}, "entries|evaluated"),
    ("[(0, 1), (1, 1+1)]", {}, "evaluated"),
    ("Graph([(0, 1)], vertices=[0, 1, 2])", {}, "disconnected"),
    ("Graph(3, [(0, 1)])", {}, "disconnected"),
    ("Graph([(0, 1)], format='incidence_matrix')", {}, "not read"),
    ("Graph({0: {1: 2}})", {}, "--weights"),
    ("nx.Graph([(0, 1), (0, 1)])", {}, "twice"),
    ("DiGraph({0: [1], 1: [2], 2: [0]})", {}, "directed"),
    ("DiGraph([(0, 1), (1, 0)])", {}, "directed"),
    ("nx.MultiDiGraph([(0, 1)])", {}, "directed"),
    ("OutEdgeView([(0, 1)])", {}, "directed"),
    ("Graph([(0, 1)], directed=True)", {}, "directed"),
    ("Sandpile({0: {1: 1}, 1: {}}, 0)", {}, "directed"),
    ("Sandpile({0: {}, 1: {0: 1, 2: 2}, 2: {1: 1}}, sink=0)", {}, "directed"),
    ("{0: {1: {'weight': 2}}}", {}, "--weights"),
    ("{0: {1: {'weight': 2}}, 1: {0: {'weight': 3}}}", COUNT, "different weights"),
    ("{(0, 1): {'weight': 2}, (1, 2): {'weight': 1}}", {}, "attribute"),
    ("{'vertices': [0, 1], 'edges': [(0, 1)]}", {}, "'edges' names a list"),
    ("Graph[{1 -> 2, 2 <-> 3}]", {}, "directed"),
    ("Graph[{1, 2, 3}, {1 <-> 2}]", {}, "disconnected"),
    ("Graph[{1 <-> 2}, VertexWeight -> {1, 2}]", {}, "VertexWeight"),
    ("graph({{1, 2}}, Singletons => {3})", {}, "disconnected"),
    ("graph {{1, 2}, {2, 1}}", {}, "twice"),
    ("digraph {{1, 2}}", {}, "directed"),
    (r"2\begin{pmatrix} 0 & 1 \\ 1 & 0 \end{pmatrix}", {}, "before"),
    (r"\begin{pmatrix} 0 & 1 \\ 1 & 0 \end{pmatrix}^2", {}, "after"),
    (r"\begin{pmatrix} 0 & \cdots \\ 1 & 0 \end{pmatrix}", {}, "cdots"),
    ("digraph { a -> b }", {}, "directed"),
    ("graph { a -- b [dir=forward] }", {}, "directed"),
    ("graph { a -> b }", {}, "'--'"),
    ("graph { a -- b; c }", {}, "disconnected"),
    ("graph { a -- b", {}, "the end"),
    ("graph { a -- b } b -- c", {}, "line 1"),
    (GRAPHML.format("directed", AB), {}, "directed"),
    (GRAPHML.format("undirected", AB + AB.replace("edge", "Edge")), {}, "<Edge>"),
    (GRAPHML.format("undirected", AB + "a b"), {}, "loose"),
    (GRAPHML.format('undirected" parse.edges="2', AB), {}, "announces 2 edges"),
    (GRAPHML.format("undirected", AB), {"labels": "label"}, "--labels label .* no effect"),
    (GEXF.format('defaultedgetype="directed"', AB), {}, "directed"),
    (GEXF.format("", AB.replace("/", ' type="directed"/')), {}, "directed"),
    (GEXF.format("", AB.replace("/", ' start="1"/')), {}, "time"),
    ("graph [ directed 1 node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 ] ]", {}, "directed"),
    ("graph [ node [ id 0 ] ] edge [ source 0 target 0 ]", {}, "outside"),
    ("*Vertices 2\n*Arcs\n1 2\n", {}, "directed"),
    ("*Vertices 3\n*Edges\n1 2\n", {}, "disconnected"),
    ("p tw 3 3\n1 2\n2 3\n", {}, "announces 3 edges"),
    ("e 1 2\np edge 2 1\ne 1 2\n", {}, "."),
    ("p edge 2 1\ne 1 2\ne 2 1\n", {"both_directions": "keep"}, "announces 1 edges"),
    (MARKET + "coordinate integer general\n2 2 1\n1 2 1\n", {}, "not symmetric"),
    (MARKET + "coordinate integer symmetric\n2 2 1\n2 1 1.5\n", {}, "integer"),
    (MARKET + "coordinate pattern symmetric\n2 2 2\n2 1\n1 2\n", {}, "twice"),
    (MARKET + "coordinate complex symmetric\n2 2 1\n2 1 1 1\n", {}, "banner"),
    ("Graph 1, order 3.\n0 : 1;\n1 : 2;\n2 : 0;\n", {}, "directed"),
    ("Graph 1, order 3.\n0 : 1;\n1 : 0;\n", {}, "announces 3 lists"),
    ("n=3 g 0: 1 2. x", {}, "other commands"),
    (b">>planar_code<<\2\2\0\1", {}, "ends inside"),
    ("a b\nb c\n", COUNT, "--weights multiplicity .* no effect"),
    ("a b\nb c\n", {"weights": "length"}, "no length"),
    ("a b\nb c\n", {"both_directions": "merge"}, "not listed in both"),
    ("a b\nb c\n", {"source": "a"}, "--source a .* no effect"),
    ("a b\nb c\n", {"labels": "name"}, "no effect"),
    ("Bw\n", {"header": "yes"}, "no effect"),
    ("Bw\n", COUNT, "no effect"),
]
NAMED = {
    "LEDA": "LEDA.GRAPH\nvoid\nvoid\n-2\n",
    "GAP": "graphs := [\nrec( isGraph:=true, order:=4",
    "UCINET": "DL n=3\nformat = edgelist1\ndata:\n1 2\n",
    "TSPLIB": "NAME : G1\nTYPE : HCP\nDIMENSION : 3\n",
    "TikZ": "\\begin{tikzpicture}\n\\draw (a) -- (b);\n",
    "Mermaid": "graph TD\na --> b\n",
    "digraph6": "&BP_\n",
    "MATLAB or SciPy": "  (0, 1)\t1\n  (1, 0)\t1\n",
    "TGF": "1 one\n2 two\n#\n1 2\n",
    "LGL": "# a\nb 1\nc 1\n# b\nc 1\n",
    "METIS": "4 4\n2 4\n1 3\n2 4\n1 3\n",
    "directg": "3 3 0 1 1 2 2 0\n",
    "<svg>": "<svg><g/></svg>",
    "Cytoscape": '{"elements": {"nodes": [], "edges": []}}',
    "graph6 with more": "C~ 3\nC^ 3\n",
    "Zstandard": b"\x28\xb5\x2f\xfd\0",
    "tar": b"g.txt".ljust(257, b"\0") + b"ustar\0",
    "edge_code": b">>edge_code<<\1",
}


@pytest.mark.slow
@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: row["file"])
def test_the_sample_files(row, capsys):
    code = run(["info", str(FILES / row["file"]), "--json", *row["args"]])
    out, err = capsys.readouterr()
    if code == 0:
        assert [json.loads(out)[key] for key in ("vertex_count", "edge_count")] == row["size"]
    else:
        assert code == 2
        assert re.search(row["refusal"], err.partition(row["file"])[2])


@pytest.mark.parametrize(("text", "options", "edges"), SILENT)
def test_what_is_clear_is_read_in_silence(text, options, edges):
    graph, notices = read(text, **options)
    assert (counted(graph.edges), notices) == (counted(edges), [])


@pytest.mark.parametrize(("text", "options", "edges", "notice"), NOTICED)
def test_what_is_skipped_or_assumed_is_said(text, options, edges, notice):
    graph, notices = read(text, **options)
    assert counted(graph.edges) == counted(edges)
    assert re.search(notice, "\n".join(notices))


@pytest.mark.parametrize(("text", "options", "cause"), REFUSED)
def test_refusals_name_the_cause(text, options, cause):
    with pytest.raises(cc.InputError, match=cause):
        read(text, **options)


@pytest.mark.parametrize("name", NAMED)
def test_a_known_format_that_is_not_read_is_named(name):
    with pytest.raises(cc.FormatError, match=name):
        read(NAMED[name])


def test_a_notice_reaches_standard_error_and_info(tmp_path, capsys):
    (path := tmp_path / "g.txt").write_text("A small test graph\n0 1\n")
    for line in ("info {} --json", "info {}", "rank {} K"):
        assert run(shlex.split(line.format(path))) == 0
        out, err = capsys.readouterr()
        assert f"cocycle: note: {path}: line 1: 'A small test graph' is skipped" in err
        assert ("skipped as a title" in out) == line.startswith("info")
    with pytest.warns(cc.ReadingWarning) as caught:
        cc.load(path)
    assert caught[0].filename == __file__


@pytest.mark.parametrize("flag", ["--weights length", "--format csv", "--index 1"])
def test_a_family_takes_no_options_for_files(flag, capsys):
    assert run(["info", "petersen", *flag.split()]) == 2
    assert "no effect" in capsys.readouterr().err


def test_each_edge_keeps_its_own_direction_in_a_network(capsys):
    def flow(*words):
        assert run(["maxflow", str(FILES / "one_directed_edge.graphml"), "--json", *words]) == 0
        return json.loads(capsys.readouterr().out)["value"]

    assert (flow(), flow("--source", "t", "--sink", "s"), flow("--direction", "ignore")) == (
        0,
        5,
        5,
    )
    ends = {"weights": "capacity", "source": "a", "sink": "c"}
    assert read("b -- a 2\nb -> c 3\n", **ends)[0].arcs == (
        ("b", "a", 2),
        ("b", "c", 3),
        ("a", "b", 2),
    )


def test_labels_from_an_attribute_of_the_nodes():
    node = '<node id="n{0}"><data key="d"><y:ShapeNode><y:NodeLabel>{1}</y:NodeLabel>'
    node += '</y:ShapeNode></data><data key="k">same</data></node>'
    yed = (
        '<graphml xmlns:y="y"><key id="k" for="node" attr.name="kind"/><graph>'
        f'{node.format(0, "New York")}{node.format(1, 7)}<edge source="n0" target="n1"/>'
        "</graph></graphml>"
    )
    assert read(yed)[0].vertices == ("n0", "n1")
    assert read(yed, labels="label")[0].vertices == ("New York", 7)
    with pytest.raises(cc.FormatError, match="two nodes have the kind 'same'"):
        read(yed, labels="kind")
    assert read((FILES / "weight.gexf").read_bytes(), labels="Label", **IGNORE)[0].edges == (
        ("a", "b"),
    )


def test_a_printed_value_can_be_pasted_back():
    for value in (
        cc.Graph([("b", "c"), ("c", "b"), ("a", "c")], ["c", "a", "b"]),
        cc.Graph([(0, 1), (1, 0)]),
        cc.MetricGraph([(0, 1, Fraction(3, 2)), (0, 0, 1)]),
    ):
        assert read(repr(value)) == (value, [])


@pytest.mark.slow
@pytest.mark.parametrize("packing", [gzip, bz2, lzma])
def test_packed_files(packing, monkeypatch):
    data = packing.compress(b"a b\nb c\n") + packing.compress("c é\n".encode())
    assert counted(read(data)[0].edges) == counted("ab bc cé")
    for damaged in (data[:-3], data + b"more", data[:-12] + b"\xff" * 12):
        with pytest.raises(cc.FormatError, match="damaged"):
            read(damaged)
    with pytest.raises(cc.FormatError, match="packed twice"):
        read(packing.compress(data))
    monkeypatch.setattr(streams, "MAX_FILE_BYTES", 2**20)
    for start, more in (
        (b"", b"0 1".ljust(99) + b"\n"),
        (b">>multi_code<<", b"\2" * 99 + b"\0"),
        (b"\x93NUMPY", b"\0" * 4),
    ):
        bomb = packing.compress(start) + packing.compress(more * (2**20 // len(more))) * 50
        tracemalloc.start()
        try:
            with pytest.raises(cc.SizeLimitError, match="1 MiB"):
                read(bomb, index=10**9 * start.startswith(b">"))
            assert tracemalloc.get_traced_memory()[1] < 30e6
        finally:
            tracemalloc.stop()


def saved(array):
    np.save(file := io.BytesIO(), array, allow_pickle=True)
    return file.getvalue()


def test_numpy_files():
    square = np.array([[0, 2, 0, 1], [2, 0, 1, 0], [0, 1, 0, 0], [1, 0, 0, 0]])
    for array in (
        square,
        square.astype(">f4"),
        np.asfortranarray(cc.Graph.from_matrix(square).edges),
    ):
        assert counted(read(saved(array))[0].edges) == counted("01 01 03 12")
    lengths = np.array([[0, 1, 0.1], [1, 2, 3]], dtype=np.float32)
    assert read(saved(lengths), weights="length")[0].edges[0] == (0, 1, Fraction(1, 10))
    for data, cause in (
        (saved(square.astype(object)), "pickles"),
        (saved(square)[:-1], "damaged"),
        (saved(square) * 2, "damaged"),
        (saved(square[None]), "shape"),
        (saved(square * np.nan), "NaN"),
    ):
        with pytest.raises(cc.FormatError, match=cause):
            read(data)
    assert read(saved(np.array([3, -1])), on=cc.families.path(2))[0].values == (3, -1)


LETTERS = cc.Graph([("A", "B"), ("B", "C"), ("C", "D"), ("D", "E")])


@pytest.mark.parametrize(
    "text",
    [
        "2A - 3B + 4C - E",
        "D = 2A - 3B + 4C - E",
        "-E+2*A−3B+4(C)",
        "K + 3A - 3B + 4C",
        "{2, -3, 4, 0, -1}",
        "array([ 2, -3,  4,  0, -1])",
        "np.array([2., -3., 4., 0., -1.], dtype=float32)",
        "vector(ZZ, [2, -3, 4, 0, -1])",
        "[np.int64(2), np.int64(-3), 4, 0, -1]",
        "[ 2 -3  4  0 -1]",
    ],
)
def test_divisors_as_books_and_other_systems_write_them(text, tmp_path, capsys):
    assert heard(cc.parse_divisor, LETTERS, text) == read(text, on=LETTERS)
    assert cc.parse_divisor(LETTERS, text).values == (2, -3, 4, 0, -1)
    cc.save(LETTERS, tmp_path / "g.json")
    assert run(["info", str(tmp_path / "g.json"), text, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["divisor"] == [2, -3, 4, 0, -1]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("2a - K", "K may be a vertex"),
        ("a-b", "'a-b' may be one vertex"),
        ("2a - z", "'z' is not a vertex"),
        ("[1, 2, 3, 4] * 2", "after"),
        ("[1, 2, ..., 4]", "integer"),
        ("z 2\nvertex chips\na 1\n", "line 1"),
        ("vertex,chips\na,1,5\n", "3 cells"),
    ],
)
def test_divisors_with_two_meanings(text, cause):
    with pytest.raises(cc.InputError, match=cause):
        read(text, on=cc.Graph([("a", "b"), ("b", "K"), ("K", "a-b")]))


def test_k_alone_stays_canonical_beside_a_vertex_of_that_name():
    graph = cc.Graph([("K", "a")])
    assert heard(cc.parse_divisor, graph, "K + (K)") == (
        cc.Divisor(graph, [0, -1]),
        ["K is read as the canonical divisor; the vertex is written (K)"],
    )


def test_tuples_among_plain_labels_are_read_one_way():
    text = "a: (0,1)\nb: c (0,1)\nc: b\n(0,1): a b\n"
    assert len(cc.load(io.StringIO(text), format="adjacency").edges) == 3
    odd = cc.load(io.StringIO("a: (b, c)\nb: a (0,1)\nc: a\n(0,1): b\n"), format="adjacency")
    assert len(odd.edges) == 3

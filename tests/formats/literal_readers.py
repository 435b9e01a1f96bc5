"""For each text format, a writer and a literal reader that share nothing with the package.

A writer takes n and a simple graph's edges (u, v) with u < v, on 0..n-1. A reader gives the edges
of a text, or raises if the text is anything but one graph in its format.
"""

import ast
import io
import json
import re

import networkx as nx


def lines(text):
    return [line.strip() for line in text.split("\n") if line.strip()[:1] not in ("", "#", "%")]


def each(pattern, rows):
    return [re.fullmatch(pattern, row).groups() for row in rows]


def rows(pattern, shift=0):
    return lambda n, edges: "".join(pattern.format(u + shift, v + shift) + "\n" for u, v in edges)


def around(n, edges):
    return [[u + v - w for u, v in edges if w in (u, v)] for w in range(n)]


def square(n, edges):
    return [[int(v in near) for v in range(n)] for near in around(n, edges)]


def joined(items, separator=" "):
    return separator.join(map(str, items))


def of_square(entries, first=0):
    entries = [list(map(int, row)) for row in entries]
    assert entries == [list(column) for column in zip(*entries, strict=True)]
    return [
        (u + first, v + first)
        for u, row in enumerate(entries)
        for v in range(u, len(row))
        for _ in range(row[v])
    ]


def of_lists(pairs):
    assert len(dict(pairs)) == len(pairs)
    arcs = [(u, v) for u, rest in pairs for v in rest]
    return [(u, v) for u, v in arcs if str(u) < str(v) or (v, u) not in arcs]


def sized(pattern, edge, first=0):
    def read(text):
        top, *rest = [line for line in lines(text) if not re.match(r"c\b", line)]
        n, m = map(int, re.fullmatch(pattern, top).groups())
        edges = each(edge, rest)
        assert len(edges) == m
        assert {int(v) for e in edges for v in e} == set(range(first, first + n))
        return edges

    return read


def inside(opening, item, closing):
    """Items between an opening and a closing, with commas or semicolons between them."""

    def read(text):
        body = re.fullmatch(rf"{opening}(.*){closing}", " ".join(lines(text)))[1]
        assert re.fullmatch(r"[\s,;]*", re.sub(item, "", body))
        return re.findall(item, body)

    return read


def generated(generate):
    def write(n, edges):
        graph = nx.empty_graph(n)
        graph.add_edges_from(edges)
        return "\n".join(generate(graph)) + "\n"

    return write


def read_headed(text):
    top, *rest = lines(text)
    assert top == "source,target"
    return each(r"(\w[\w ]*?)(?:,| -- )(\w+)", rest)


def read_labelled(text):
    rest = [line.split(",") for line in lines(text) if line.strip(",")]
    top = rest.pop(0)[1:] if not rest[0][0] else [row[0] for row in rest]
    assert [row[0] for row in rest] == top
    return [(top[u], top[v]) for u, v in of_square(row[1:] for row in rest)]


def read_plain(text):
    name, *rest = lines(text)
    assert not re.fullmatch(r"\d+ \d+", name)
    return sized(LOOSE, LOOSE)("\n".join(rest))


def read_showg(text):
    n, body = re.fullmatch(
        r"Graph 1, order (\d+)\.((?: \d+ :[ \d]*;)*)", " ".join(lines(text))
    ).groups()
    lists = [(u, rest.split()) for u, rest in re.findall(r"(\d+) :([ \d]*);", body)]
    assert len(lists) == int(n)
    return of_lists(lists)


def read_dreadnaut(text):
    body = re.fullmatch(r"n=\d+ g([\d ;]*)\.", " ".join(lines(text)))[1]
    return {frozenset((str(u), v)) for u, rest in enumerate(body.split(";")) for v in rest.split()}


def read_multig(text):
    (line,) = lines(text)
    _, m, *rest = line.split()
    assert len(rest) == 3 * int(m)
    return [rest[k : k + 2] for k in range(0, len(rest), 3) for _ in range(int(rest[k + 2]))]


def read_plantri(text):
    ((n, lists),) = each(r"(\d+) ([a-z,]+)", lines(text))
    assert lists.count(",") + 1 == int(n)
    return of_lists([(chr(97 + u), rest) for u, rest in enumerate(lists.split(","))])


def read_market(text):
    assert "%%MatrixMarket matrix coordinate pattern symmetric\n" in text
    return sized(r"(\d+) \1 (\d+)", r"(\d+) (\d+)", 1)(text)


def read_pajek(text):
    body = re.fullmatch(r"\*Vertices \d+\n(?:\d+\n)*\*Edges\n(.*)", "\n".join(lines(text)), re.S)[1]
    return each(PAIR, [line for line in body.split("\n") if line != "*Edges"])


def read_chipfiring(text):
    top, *rest = lines(text)
    assert top.startswith("VERTICES:")
    return each(r"EDGE: (\w+), (\w+), 1", rest)


def read_latex(text):
    body = re.fullmatch(r"\\begin{pmatrix}(.*)\\end{pmatrix}", " ".join(lines(text)))[1]
    return of_square(row.split("&") for row in body.split(r"\\") if row.strip())


def read_xml(text):
    assert nx.parse_graphml(text) if "<graphml" in text else nx.read_gexf(io.StringIO(text))
    return re.findall(r'<edge source="(\w+)" target="(\w+)"', text)


def read_gml(text):
    return list(nx.parse_gml(text.replace("graph [", "graph [ multigraph 1", 1)).edges())


def read_graph6(text):
    (line,) = lines(text)
    return list(
        (nx.from_sparse6_bytes if line[0] == ":" else nx.from_graph6_bytes)(line.encode()).edges()
    )


def literal(text):
    """A line end separates as a comma does."""
    return ast.literal_eval(re.sub(r"\] (?=[\[\d])", "], ", " ".join(lines(text))))


def read_dot(text):
    body = re.fullmatch(r"graph G {([\w ;,-]*)}", " ".join(lines(text)))[1]
    return re.findall(r"\b(\w+) -- (?=(\w+))", body)


PAIR, LOOSE = r"(\w+) (\w+)", r"(\w+)[ ,](\w+)"


def read_sets(text):
    vertices, edges = re.fullmatch(r"V = {(.*)}\nE = {([\s\S]*)}", "\n".join(lines(text))).groups()
    pairs = each(r"[{(]?(\w+)(?:,| --) (\w+)[})]?,?", edges.strip().split("\n"))
    assert {v for pair in pairs for v in pair} == set(vertices.split(", "))
    return pairs


def read_info(text):
    top = r"vertices (\d+): (.*)\nedges (\d+): (.*)(?:\ngenus .*)*"
    n, vertices, m, edges = re.fullmatch(top, "\n".join(lines(text))).groups()
    pairs = each(r"(\w+)-(\w+)", edges.split(", "))
    assert (len(vertices.split(", ")), len(pairs)) == (int(n), int(m))
    return pairs


FORMATS = {
    "sets": (
        lambda n, e: (
            f"V = {{{joined(range(n), ', ')}}}\nE = {{\n" + rows("{{{}, {}}},")(n, e)[:-2] + "\n}\n"
        ),
        read_sets,
    ),
    "info": (
        lambda n, e: (
            f"vertices {n}: {joined(range(n), ', ')}\nedges {len(e)}: "
            + joined((f"{u}-{v}" for u, v in e), ", ")
            + f"\ngenus {len(e) - n + 1}\n"
        ),
        read_info,
    ),
    "edges": (rows("{} {}"), lambda text: each(PAIR, lines(text))),
    "edges from 1": (rows("{} {}", 1), lambda text: each(PAIR, lines(text))),
    "names": (rows("v{} v{}"), lambda text: each(PAIR, lines(text))),
    "csv": (lambda *g: "source,target\n" + rows("{},{}")(*g), read_headed),
    "bare csv": (rows("{},{}", 1), lambda text: each(r"(\w+)[,|](\w+)", lines(text))),
    "dashes": (rows("{} -- {}"), lambda text: each(r"(\w+) ?--? ?(\w+);?", lines(text))),
    "networkx": (rows("{} {} {{}}"), lambda text: each(PAIR + " {}", lines(text))),
    "matrix": (
        lambda *g: joined(map(joined, square(*g)), "\n") + "\n",
        lambda text: of_square(line.split() for line in lines(text)),
    ),
    "labelled matrix": (
        lambda n, edges: "".join(
            f"{name},{joined(row, ',')}\n"
            for name, row in zip(["", *"abcdefg"], ["abcdefg"[:n], *square(n, edges)], strict=False)
        ),
        read_labelled,
    ),
    "adjacency": (
        lambda *g: "".join(f"{u}: {joined(rest)}\n" for u, rest in enumerate(around(*g))),
        lambda text: of_lists(
            [(u, x.split()) for u, x in each(r"(\w+) ?:([\w ]*);?", lines(text))]
        ),
    ),
    "plain": (lambda n, e: f"G\n{n} {len(e)}\n" + rows("{} {}")(n, e), read_plain),
    "sizes": (lambda n, e: f"{n} {len(e)}\n" + rows("{} {}")(n, e), sized(LOOSE, LOOSE)),
    "dimacs": (
        lambda n, e: f"p edge {n} {len(e)}\n" + rows("e {} {}", 1)(n, e),
        sized(r"p edge (\d+) (\d+)", "e " + PAIR, 1),
    ),
    "pace": (
        lambda n, e: f"p tw {n} {len(e)}\n" + rows("{} {}", 1)(n, e),
        sized(r"p tw (\d+) (\d+)", LOOSE, 1),
    ),
    "showg": (
        lambda n, e: (
            f"\nGraph 1, order {n}.\n"
            + "".join(f"  {u} : {joined(rest)};\n" for u, rest in enumerate(around(n, e)))
        ),
        read_showg,
    ),
    "dreadnaut": (
        lambda n, e: f"n={n} g\n" + joined(map(joined, around(n, e)), ";\n") + ".\n",
        read_dreadnaut,
    ),
    "multig": (
        lambda n, e: f"{n} {len(e)} " + "".join(f" {u} {v} 2" for u, v in e) + "\n",
        read_multig,
    ),
    "plantri": (
        lambda n, e: (
            f"{n} " + ",".join("".join(chr(97 + v) for v in x) for x in around(n, e)) + "\n"
        ),
        read_plantri,
    ),
    "matrix market": (
        lambda n, e: (
            f"%%MatrixMarket matrix coordinate pattern symmetric\n{n} {n} {len(e)}\n"
            + rows("{1} {0}", 1)(n, e)
        ),
        read_market,
    ),
    "pajek": (lambda n, e: f"*Vertices {n}\n*Edges\n" + rows("{} {}", 1)(n, e), read_pajek),
    "chipfiring": (
        lambda n, e: f"VERTICES: {joined(range(n), ', ')}\n" + rows("EDGE: {}, {}, 1")(n, e),
        read_chipfiring,
    ),
    "dot": (
        lambda *g: "graph G {\n" + rows("  {} -- {};")(*g) + "}\n",
        read_dot,
    ),
    "graph6": (
        generated(lambda g: [nx.to_graph6_bytes(g, header=False).decode()[:-1]]),
        read_graph6,
    ),
    "sparse6": (
        generated(lambda g: [nx.to_sparse6_bytes(g, header=False).decode()[:-1]]),
        read_graph6,
    ),
    "graphml": (generated(nx.generate_graphml), read_xml),
    "gexf": (generated(nx.generate_gexf), read_xml),
    "gml": (generated(nx.generate_gml), read_gml),
    "node-link": (
        generated(lambda g: [json.dumps(nx.node_link_data(g, edges="edges"), indent=0)]),
        lambda text: [
            (e["source"], e["target"]) for e in json.loads("".join(lines(text)))["edges"]
        ],
    ),
    "python edges": (
        lambda *g: "Graph([\n" + rows(" ({}, {}),")(*g) + "])\n",
        inside(r"Graph\(\[", r"\(?(\w+)(?:,| --) (\w+)\)?", r"\]\)"),
    ),
    "pairs": (rows("({}, {})"), lambda text: each(r"\((\w+), (\w+)\),?", lines(text))),
    "python dict": (
        lambda *g: "{\n" + "".join(f" {u}: {rest},\n" for u, rest in enumerate(around(*g))) + "}\n",
        lambda text: of_lists(list(literal(text).items())),
    ),
    "python matrix": (
        lambda *g: "[" + joined(square(*g), ",\n ") + "]\n",
        lambda text: of_square(literal(text)),
    ),
    "mathematica": (
        lambda *g: "Graph[{\n" + rows("{} <-> {},", 1)(*g)[:-2] + "\n}]\n",
        inside(r"Graph\[{", r"\(?(\w+)(?: <->| --|,) (\w+)\)?", r"}\]"),
    ),
    "macaulay2": (
        lambda *g: "graph {\n" + rows("{{{},{}}},", 1)(*g)[:-2] + "\n}\n",
        inside(r"graph {", r"[{(](\w+), ?(\w+)[})]", "}"),
    ),
    "latex": (
        lambda *g: (
            "\\begin{pmatrix}\n"
            + "".join(joined(row, " & ") + " \\\\\n" for row in square(*g))
            + "\\end{pmatrix}\n"
        ),
        read_latex,
    ),
}

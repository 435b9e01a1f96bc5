import io
import tracemalloc
from collections import Counter
from fractions import Fraction
from random import Random
from typing import get_args

import pytest

import cocycle as cc
from cocycle.formats.files import dump
from cocycle.formats.graphs.lists import edge_list
from cocycle.formats.options import Format, Options, Reading
from tests import samples

EDGES = [(1, 2), (1, 2), (2, 3), (3, 4), (1, 4)]
ZERO_BASED = [(u - 1, v - 1) for u, v in EDGES]
NAMED = [tuple(" aébc"[v] for v in edge) for edge in EDGES]
FORMATS, MUTANTS = get_args(Format), 60
MATRIX = "0 2 0 1\n2 0 1 0\n0 1 0 1\n1 0 1 0\n"

CLEAN = [
    ("1 2\n1 2\n2 3\n3 4\n1 4\n", EDGES),
    ("0,1\n0,1\n1,2\n2,3\n0,3\n", ZERO_BASED),
    ("a é\na é\né b\nb c\na c\n", NAMED),
    ("Source,Target,Multiplicity\n1,2,2\n2,3,1\n3,4,1\n1,4,1\n", EDGES),
    ("u\tv\tcount\n1\t2\t2.0\n2.0\t3\t1\n3\t4\t\n1\t4\t1\n", EDGES),
    (",from,to,colour\n0,a,é,red\n1,a,é,red\n2,é,b,\n3,b,c,red\n4,a,c,blue\n", NAMED),
    ('"left";"right"\n"1";"2"\n1;2\n2;3\n3;4\n1;4\n', EDGES),
    ("1 -- 2\n1 -- 2\n2 -- 3\n3 -- 4\n1 -- 4\n", EDGES),
    (MATRIX, ZERO_BASED),
    (",1,2,3,4\n1,0,2,0,1\n2,2,0,1,0\n3,0,1,0,1\n4,1,0,1,0\n", EDGES),
    (MATRIX.replace(" ", ".0,"), ZERO_BASED),
    (",A,É,B,C\na,0,2,0,1\né,2,0,1,0\nb,0,1,0,1\nc,1,0,1,0\n", NAMED),
    ("vertex;1;2;3;4\n2;2;;1;\n1;;2;;1\n3;;1;;1\n4;1;;1;\n", EDGES),
    ("   a  é  b  c\na  0  2  0  1\né  2  0  1  0\nb  0  1  0  1\nc  1  0  1  0\n", NAMED),
    ("a,é,b,c\n" + MATRIX.replace(" ", ","), NAMED),
    ("1: 2 2 4\n2: 1 1 3\n3: 2 4\n4: 1 3\n", EDGES),
    ("a: é, é, c\né: b\nb: c\n", NAMED),
    ("Example\n4 5\n0 1\n0 1\n1 2\n2 3\n0 3\n", ZERO_BASED),
    ("Example\n4 5\n1 2\n1 2\n2 3\n3 4\n1 4\n", EDGES),
    ("c a graph\np edge 4 5\ne 1 2\ne 1 2\ne 2 3\ne 3 4\ne 1 4\n", EDGES),
    ("VERTICES: a, é, b, c\nEDGE: a, é, 2\nEDGE: é, b, 1\nEDGE: b, c, 1\nEDGE: a, c, 1\n", NAMED),
]
LITERALS = [
    ("[[0, 2, 0, 1], [2, 0, 1, 0],\n [0, 1, 0, 1], [1, 0, 1, 0]]", ZERO_BASED),
    (
        "A = np.array([[0., 2., 0., 1.], [2., 0., 1., 0.], "
        "[0., 1., 0., 1.], [1., 0., 1., 0.]], dtype=float)",
        ZERO_BASED,
    ),
    ("[[0 2 0 1]\n [2 0 1 0]\n [0 1 0 1]\n [1 0 1 0]]", ZERO_BASED),
    ("[0 2 0 1; 2 0 1 0; 0 1 0 1; 1 0 1 0]", ZERO_BASED),
    ("A = [0 2 0 1\n     2 0 1 0\n     0 1 0 1\n     1 0 1 0]", ZERO_BASED),
    ("[0 2 0 1]\n[2 0 1 0]\n[0 1 0 1]\n[1 0 1 0]", ZERO_BASED),
    ("{{0,2,0,1},{2,0,1,0},{0,1,0,1},{1,0,1,0}}", ZERO_BASED),
    ("4×4 Matrix{Int64}:\n" + MATRIX, ZERO_BASED),
    ("[0 2; 2 0]", [(0, 1), (0, 1)]),
    ("[(1, 2), (1, 2), (2, 3), (3, 4), (1, 4)]", EDGES),
    ("[[1, 2], [1, 2], [2, 3], [3, 4], [1, 4]]", EDGES),
    ("{1: {2: 2, 4: 1}, 2: {1: 2, 3: 1}, 3: {4: 1}}", EDGES),
    ('{"1": [2, 2, 4], "2": [3], "3": [4]}', EDGES),
    ("0 1\n1 2\n", [(0, 1), (1, 2)]),
    ("1-2\n2-3\n#3-1\n", [(1, 2), (2, 3)]),
    ("1,2\n2,3\n#3,1\n", [(1, 2), (2, 3)]),
    ("u,v,edges\na,b,2\n", [("a", "b")] * 2),
    ("(0, 0) (0, 1)\n(0, 1) (1, 1)\n", [("(0, 0)", "(0, 1)"), ("(0, 1)", "(1, 1)")]),
    ("(0, 0) (0, 1) {}\n", [("(0, 0)", "(0, 1)")]),
    ("\nGraph 1, order 3.\n  0 : 2;\n  1 : 2;\n  2 : 0 1;\n", [(0, 2), (1, 2)]),
    ("```\nfrom,,to\n1E+00,,2\n2,,3\n```\n", [(1, 2), (2, 3)]),
    ("u v\nv w\nw u\n", [("u", "v"), ("v", "w"), ("w", "u")]),
    (">>sparse6<<:A_\n", [(0, 1)] * 3),
]
VARIATIONS = {
    "clean": str.encode,
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-be"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "old mac": lambda text: text.replace("\n", "\r").encode(),
    "comments": lambda text: ("# made by me, today\n" + text.replace("\n", "\n% so\n", 1)).encode(),
    "empty rows": lambda text: ("\n" + text.replace("\n", "\n\n") + " \n").encode(),
}


def load(data, **options):
    return cc.load(io.BytesIO(data if isinstance(data, bytes) else data.encode()), **options)


def edge_counts(edges):
    return Counter(map(frozenset, edges))


@pytest.mark.parametrize(("text", "edges"), CLEAN + LITERALS)
def test_ordinary_variations_change_nothing(text, edges):
    for name, vary in VARIATIONS.items():
        if name != "comments" or text[0] not in "[{A":
            assert edge_counts(load(vary(text)).edges) == edge_counts(edges), name


@pytest.mark.parametrize(("text", "edges"), CLEAN)
def test_titles_and_trailing_separators_change_nothing(text, edges):
    separator = next((s for s in "\t;," if s in text), " ")
    for varied in ("My graph of genus 2\n" + text, text.replace("\n", separator + "\n")):
        assert edge_counts(load(varied).edges) == edge_counts(edges)


@pytest.mark.slow
@pytest.mark.parametrize("row", ["{} {}\n", "{},{}\n", "v{}\tv{}\n", "0{};0{}\n"])
@pytest.mark.parametrize("top", ["", "# made today\n", "A grid, large\n", "header"])
def test_long_lists_are_read_as_short_ones_are(row, top, monkeypatch):
    edges = [(3 * u, 3 * v) for u, v in Random(0).sample(cc.families.grid(50, 50).edges, 4900)]
    top = row.replace("v", "").replace("0", "").format("from", "to") if top == "header" else top
    text = top + "".join(row.format(*edge) for edge in edges)
    assert edge_list.read_long(text, Reading(Options())) is not None
    quick = load(text)
    with pytest.raises(cc.LoopError, match=f"line {4901 + bool(top)}:"):
        load(text + row.format(3, 3))
    monkeypatch.setattr(edge_list, "_LONG_HEAD", 10**9)
    assert (quick, quick.genus) == (load(text), 49 * 49)


def test_integer_labels_are_sorted_and_others_keep_their_order():
    assert load("5 3\n3 −1\n10 5\n").vertices == (-1, 3, 5, 10)
    assert load("b a\na 007\n007 1.5\n").vertices == ("b", "a", "007", "1.5")


@pytest.mark.parametrize(
    "text",
    [
        "from;to;LENGTH\na;b;1,5\nb;b;2\n",
        'from,to,Length (cm)\na,b,"1,5"\nb,b,2.0\n',
        "from,to,Length (km)\na,b,1.5\nb,b,2\n",
        "u v length\na b 1,5\nb b 2\n",
        "Lengths;;\n;;\nsource;target;length;\na;b;3/2;\n;;\nb;b;2;\n",
        "sep=|\nlength|source|target\n1.5|a|b\n2|b|b\n",
    ],
)
def test_lengths(text):
    assert load(text).edges == (("a", "b", Fraction(3, 2)), ("b", "b", 2))


@pytest.mark.parametrize(
    ("text", "flag", "readings"),
    [
        (
            "0 1\n1 0\n",
            "--format",
            [({"format": "matrix"}, 1), ({"format": "edges", "both_directions": "keep"}, 2)],
        ),
        ("0 1 1\n1 0 1\n1 1 0\n", "--format", [({"format": "matrix"}, 3)]),
        ("[[0, 2], [2, 0]]", "--format", [({"format": "matrix"}, 2)]),
        (
            "a b 2\nb c 3\n",
            "--weights",
            [({"weights": "multiplicity"}, 5), ({"weights": "length"}, 2)],
        ),
        (
            "source,target,weight\na,b,2\n",
            "--weights",
            [({"weights": "multiplicity"}, 2), ({"weights": "ignore"}, 1)],
        ),
        ("0 1 {'weight': 2}\n", "--weights", [({"weights": "multiplicity"}, 2)]),
        (
            "a b\nb a\nb c\nc b\n",
            "--both-directions",
            [({"both_directions": "merge"}, 2), ({"both_directions": "keep"}, 4)],
        ),
        ("3 2\n0 1\n1 2\n", "--format", [({"format": "plain"}, 2), ({"format": "edges"}, 3)]),
        ("K 3\n1 2\n2 3\n1 3\n", "--header", [({"header": "yes"}, 3), ({"header": "no"}, 4)]),
        (
            "source target\nsource a\na target\n",
            "--header",
            [({"header": "yes"}, 2), ({"header": "no"}, 3)],
        ),
    ],
)
def test_two_readings_are_named_and_can_be_settled(text, flag, readings):
    with pytest.raises(cc.FormatError, match=f"say which with {flag}"):
        load(text)
    for options, edges in readings:
        assert len(load(text, **options).edges) == edges


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "empty"),
        ("0 1\n1 2\n2\n3 4\n", "line 3: .* an end is missing"),
        ("0 1\n\n1 1\n1 2\n", "line 3: .*loop at 1"),
        ("u,v,count\na,b,1\nb,c,1.5\n", "line 3: a multiplicity must be an integer"),
        ("u,v,length\na,b,1\nb,c,0\n", "line 3: the length '0' is zero"),
        ("u,v,length\na,b,1\nb,c,\n", "line 3: the length is missing"),
        ('u,v,length\na,b,"1,234"\n', "line 2: .*thousands"),
        ("a b\nc d\n", "disconnected"),
        ("from,to\n#N/A,2\n2,3\n", "line 2: #N/A is a spreadsheet's error"),
        ("from,to\n1,2\nNaN,2\n", "line 3: 'NaN' marks a missing value"),
        (MATRIX.replace("2 0 1 0", "2 NaN 1 0"), "line 2: 'NaN' in the matrix is not a number"),
        ("é,a\n".encode() + b"\xe9,b\n", "line 2: it is not utf-8 text"),
        ("a #1\n#1 b\nb a\n", "line 2: '#1' may be a label"),
        ("a,b\nb,c\n#1,a\n", "line 3: '#1' may be a label"),
        (MATRIX.replace("2", "3", 1), "line 1: the matrix is not symmetric"),
        (MATRIX[:-3], "line 4: a row of the matrix must have 4 numbers"),
        ("G\n4 5\n0 1\n1 2\n2 3\n", "line 2: it announces 5 edges, but 3 follow"),
        ("IheA@GUAo\nIheA@GUA\n", "line 2: graph6 for 10 vertices needs 8"),
        ("1: 2 2\n2: 1\n", "lists 2 edges"),
        ("p max 2 1\nn 1 s\nn 2 t\na 1 3 5\n", "line 4: there is no vertex 3"),
        ("[[0, 1], [1, __import__('os').getpid()]]", "line 1"),
        ('{"format": "cocycle", "version": 1,\n"type": }', "line 2: not valid JSON"),
        (b"\x1f\x8b\x08\x00", "gzip"),
        (b"\x80\x04\x95\x05\x00\x00\x00\x00\x00\x00\x00]\x94K\x01a.", "not a text file"),
    ],
)
def test_errors_give_the_file_the_line_and_the_cause(text, words, tmp_path):
    path = tmp_path / "mine.txt"
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    with pytest.raises(cc.InputError, match=f"mine.txt: .*{words}"):
        cc.load(path)


@pytest.mark.slow
@pytest.mark.parametrize(
    "text",
    [
        "G\n1000000000000 1\n0 1\n",
        "p max 1000000000000 0\n",
        "~~~~~~~~\n",
        ":~~~~~~~~\n",
        "u,v,count\na,b,1000000000000\n",
        "u,v,length\na,b,1e1000000000\n",
        "u,v,count\na,b," + "9" * 200_000,
        "[" * 100_000,
        '{"nodes": ' + "[" * 100_000,
        "graph [ " + "a [ " * 100_000,
        "<graphml>" + "<a>" * 100_000,
        '<!DOCTYPE g [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><graphml>&b;</graphml>',
    ],
    ids=range(12),
)
def test_input_past_a_limit_is_refused_in_little_memory(text):
    load("0 1")
    tracemalloc.start()
    try:
        with pytest.raises(cc.InputError, match=r"limit|nested|entity"):
            load(text)
        assert tracemalloc.get_traced_memory()[1] < 20e6
    finally:
        tracemalloc.stop()


def test_an_oversized_file_is_refused_unread(tmp_path):
    with open(tmp_path / "big", "wb") as file:
        file.truncate(2**40)
    with pytest.raises(cc.SizeLimitError, match="256 MiB"):
        cc.load(tmp_path / "big")


GRAPH = cc.Graph([("a", "b"), ("b", 3), (3, (0, 1))])


@pytest.mark.parametrize(
    "text",
    [
        "-1,0,2,0",
        "[−1, 0, 2.0, 0]",
        "(-1 0 2 0)",
        "-1;0;2;0;",
        "2(3) - (a)",
        "- (a) + 2*(3) + 0((0, 1))",
        "K + (3) + (3) + (0,1)",
        "2V - 3(a) - 2(b) - 2((0,1))",
    ],
)
def test_divisors_as_typed(text):
    assert cc.parse_divisor(GRAPH, text).values == load(text, on=GRAPH).values == (-1, 0, 2, 0)


@pytest.mark.parametrize(
    "text",
    [
        "-1\n0\n2\n0\n",
        "My divisor\nchips\n-1\n0\n2\n0\n",
        "Vertex;Chips\n3;2\na;−1\n",
        "a: -1\n3: 2\n",
        "Chips,Note,Vertex\n2,rich,3\n-1,,a\n",
        "a,b,3\n-1,0,2\n",
        '{"a": -1, "3": 2}',
        "# a sum\n-(a)\n + 2(3)\n",
    ],
)
def test_divisor_files(text):
    for vary in VARIATIONS.values():
        assert load(vary(text.replace("−", "-")), on=GRAPH).values == (-1, 0, 2, 0)


@pytest.mark.parametrize("text", ["3,,,2", ",3,,2"])
def test_a_blank_in_a_vector_does_not_make_it_a_table(text):
    with pytest.raises(cc.NotAnIntegerError):
        load(text, on=GRAPH)


def test_adjacency_lists_without_colons():
    assert load("# by NetworkX\n0 1 2\n1 2\n2\n", format="adjacency").genus == 1


def test_a_saved_value_moves_to_the_same_graph_in_another_order():
    graph = cc.families.cycle(11)
    D = cc.Divisor(graph, range(11))
    assert load(dump(D, "chipfiring-json"), on=graph) == D
    with pytest.raises(cc.GraphMismatchError):
        load(dump(D, "json"), on=cc.families.path(11))


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("1,2", cc.WrongLengthError),
        ("1.5,0,0,0", cc.NotAnIntegerError),
        ("1.5(a)", cc.NotAnIntegerError),
        ("(z)", cc.UnknownVertexError),
        ("(a) (b)", cc.FormatError),
        ("2(a", cc.FormatError),
        ("1,,2,0", cc.NotAnIntegerError),
    ],
)
def test_bad_divisors(text, error):
    with pytest.raises(error):
        cc.parse_divisor(GRAPH, text)


def test_orientations_and_points_as_typed():
    O = cc.Orientation(cc.Graph([(-1, -2), (-1, -2), (-2, (0, 1))]), [None, -1, (0, 1)])
    assert cc.parse_orientation(O.graph, str(O)) == O
    assert cc.parse_orientation(GRAPH, "b -> a, 3<b").heads == ("a", 3, None)
    C = cc.MetricGraph([(0, 1, 2)])
    assert cc.parse_divisor(C, "2(e0@0.5) - (e0@2)") == cc.MetricDivisor(
        C, {C.point(0, "1/2"): 2, 1: -1}
    )


def mutants(text, random, count):
    pieces = [
        *"0129-.,;:\"'#()[]{}<>&@/\\ \t\n?~eKV",
        "null",
        "true",
        "1e999",
        "−",
        "²",
        "\ud800",
        "9" * 30,
    ]
    for _ in range(count):
        changed = text
        for _ in range(random.randint(1, 3)):
            a = random.randrange(len(changed) + 1)
            b = a + random.choice([0, 1, 1, 2, 8, 10**6])
            changed = (
                changed[:a]
                + random.choice(["", random.choice(pieces), changed[a // 2 : a]])
                + changed[b:]
            )
        yield changed


@pytest.mark.long
def test_fuzzed_input_raises_only_our_errors():
    random, curve = Random(0), cc.MetricGraph([(0, 1, "3/2"), (0, 0, 1)])
    D = cc.Divisor(cc.families.cycle(4), [1, 0, -2, 0])
    texts = [text for text, _ in CLEAN + LITERALS]
    texts += [dump(curve, format) for format in ("csv", "graphml", "gml", "node-link")]
    texts += [dump(D, "chipfiring-json"), dump(D, "chipfiring-text"), dump([D.graph] * 2, "graph6")]
    texts += [dump(value, "json") for value in cc.load_all(samples.FROZEN / "values-v1.json")]
    texts += [
        "K - 2(0) + (e0@1/2)",
        "1,0,-2,0",
        "0>1, 2-1",
        "v,chips\n0,1\n1,2\n",
        "p max 2 1\nn 1 s\nn 2 t\na 1 2 5\n",
    ]
    readers = [
        lambda text: list(cc.load_all(io.StringIO(text))),
        lambda text: cc.load(io.StringIO(text), on=D.graph),
        lambda text: cc.load(io.StringIO(text), format=random.choice(FORMATS), weights="length"),
        lambda text: cc.parse_divisor(curve, text),
    ]
    outcomes = Counter()
    for text in texts:
        for mutant in mutants(text, random, MUTANTS):
            for read in readers:
                try:
                    outcomes[read(mutant) is not None] += 1
                except cc.InputError:
                    outcomes["refused"] += 1
    assert min(outcomes[True], outcomes["refused"]) > 300


def test_a_matrix_whose_labels_look_like_a_header_is_a_matrix(tmp_path):
    path = tmp_path / "square.csv"
    path.write_text("u,v,w,x\n0,1,0,2\n1,0,1,0\n0,1,0,1\n2,0,1,0\n")
    graph = cc.load(path)
    assert (tuple(graph.vertices), graph.genus) == (("u", "v", "w", "x"), 2)

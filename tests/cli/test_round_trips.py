"""What any command prints for a graph, a divisor, an orientation or a board is read back."""

import json
from pathlib import Path

import pytest

import cocycle as cc
from cocycle.core.labels import label_text
from tests.cli.test_commands import COMMANDS

pytestmark = pytest.mark.filterwarnings("ignore::cocycle.ReadingWarning")

THETA = cc.Graph([(0, 1), (0, 1), (1, 2), (2, 3), (3, 0)])
GRAPHS = {
    "numbers": THETA.relabel([2, 0, 3, -1]),
    "words": THETA.relabel(["a", "New York", "c-d", "é"]),
    "tuples": THETA.relabel([(0, 0), (0, 1), (1, 1), (1, 0)]),
    "curve": cc.MetricGraph([("a", "b", "3/2"), ("a", "b", 1), ("b", "b", "1/2")]),
}
# The command, the key of its value in JSON, and whether the whole output holds only that value.
OF_ANY_GRAPH = [
    ("info G K", "divisor", True),
    ("reduce G 2K", "reduced", True),
    ("break G K", "break_divisor", True),
    ("gonality G", "witness", True),
]
OF_FINITE_GRAPHS = [
    ("reduce G 2K", "script", False),
    ("winnable G 3K-V", "script", True),
    ("equivalent G K K", "script", True),
    ("orient G 1,0,0,0", "divisor", False),
    ("orient G 1,0,0,0", "orientation", False),
    ("orientable G 1,0,0,0", "orientation", True),
    ("unfurl G '[null, null, null, null, null]'", "orientation", False),
    ("tree G K", "divisor", True),
    ("sandpile stabilize G 9V", "stable", True),
    ("sandpile stabilize G 9V", "odometer", False),
    ("sandpile recurrent G V", "recurrent_form", True),
    ("sandpile superstable G V", "superstable_form", True),
    ("sandpile identity G", "identity", True),
    ("sandpile burning G", "configuration", True),
    ("sandpile chain G --seed 0 --count 5", "configuration", True),
]
IN_LISTS = {"linear-system", "locus", "rank-determining"}
WITHOUT_SUCH_VALUES = {
    *("rank", "riemann-roch", "maxflow", "jacobian", "ideal", "table", "weierstrass", "sweep"),
    *("scramble", "treewidth", "verify", "checker", "compile", "draw", "play"),
}


def test_no_command_is_left_out():
    tried = {line.split()[0] for line, _, _ in OF_ANY_GRAPH + OF_FINITE_GRAPHS}
    assert tried | IN_LISTS | WITHOUT_SUCH_VALUES | {"convert"} == set(COMMANDS)


def loaded(text, **options):
    Path("printed.txt").write_text(text, encoding="utf-8")
    return cc.load("printed.txt", **options)


def value_of(graph, key, data):
    """From the JSON, without any reader of text."""
    named = {label_text(v): v for v in graph.vertices}
    if key == "orientation":
        return cc.Orientation(graph, [tuple(x) if isinstance(x, list) else x for x in data])
    if isinstance(graph, cc.Graph):
        return cc.Divisor(graph, data)
    points = {x: named.get(x) or graph.point(int(x[1]), x.partition("@")[2]) for x in data}
    return cc.MetricDivisor(graph, {points[x]: count for x, count in data.items()})


@pytest.mark.slow
@pytest.mark.parametrize("name", GRAPHS)
def test_divisors_and_orientations(name, cocycle):
    cc.save(graph := GRAPHS[name], "G", "json")
    for line, key, is_alone in OF_ANY_GRAPH + OF_FINITE_GRAPHS * (name != "curve"):
        text, data = cocycle(line), cocycle(f"{line} --json")
        value = value_of(graph, key, data[key])
        parse = cc.parse_orientation if key == "orientation" else cc.parse_divisor
        caption = "break divisor" if line.startswith("tree") else key.replace("_", " ")
        (own,) = [row for row in text.split("\n") if row.startswith(f"{caption} ")]
        for part in (own, own.removeprefix(caption)):
            assert parse(graph, part) == loaded(part, on=graph) == value, line
        for whole in (text, json.dumps(data), json.dumps(data[key])) if is_alone else ():
            if key != "orientation" or whole[0] != "[":
                assert loaded(whole, on=graph) == value, (line, whole)


@pytest.mark.slow
@pytest.mark.parametrize("name", GRAPHS)
def test_graphs(name, cocycle):
    cc.save(graph := GRAPHS[name], "G", "json")
    assert loaded(json.dumps(cocycle("info G K --json"))) == graph
    assert (
        cocycle("info -", stdin=cocycle("info G K")).split("\n")[:3]
        == (cocycle("info G").split("\n")[:3])
    )
    for format in ("json", "csv", "graphml", "gml", "node-link"):
        again = loaded(cocycle(f"convert G - --to {format}"))
        assert [[*map(label_text, e)] for e in again.edges] == [
            [*map(label_text, e)] for e in graph.edges
        ]


def test_an_abridged_graph_and_a_second_one_are_refused(cocycle):
    assert "use info --json" in cocycle("info -", 2, stdin=cocycle("info grid:30,30"))
    assert "keep one graph" in cocycle("info -", 2, stdin=2 * cocycle("info cycle:3"))


def test_what_info_shows_of_a_board(cocycle):
    shown, data = (
        cocycle("info sandpile_grid:2,3 K --board"),
        cocycle("info sandpile_grid:2,3 K --json"),
    )
    assert cocycle("info - --json", stdin=shown)["fingerprint"] == data["fingerprint"]
    assert cocycle("info sandpile_grid:2,3 - --json", stdin=shown)["divisor"] == data["divisor"]


def test_divisors_in_lists(cocycle):
    cc.save(curve := GRAPHS["curve"], "G", "json")
    for line, count, rank in (("linear-system G K", 2, 1), ("locus G --degree 2 --rank 1", 1, 1)):
        for row in cocycle(line).splitlines()[-count:]:
            assert cc.rank(loaded(row, on=curve)) == rank
    ruinous = cocycle("rank-determining G a").rpartition(" for ")[2]
    assert cc.rank(cc.parse_divisor(curve, ruinous)) == 0


@pytest.mark.slow
@pytest.mark.parametrize("family", ["sandpile_grid:2,2", "sandpile_grid:3,2", "sandpile_grid:2,11"])
def test_boards(family, cocycle):
    for question in ("identity {}", "stabilize {} 7V", "recurrent {} V", "superstable {} 3V"):
        line = f"sandpile {question.format(family)}"
        expected, board = next(iter(cocycle(f"{line} --json").values())), cocycle(f"{line} --board")
        assert cocycle(f"info {family} - --json", stdin=board)["divisor"] == expected


@pytest.mark.parametrize("family", ["grid:2,2", "queen:3,4", "grid:4,2"])
def test_boards_of_witnesses(family, cocycle):
    board, data = cocycle(f"gonality {family} --board"), cocycle(f"gonality {family} --json")
    assert cocycle(f"info {family} - --json", stdin=board)["divisor"] == data["witness"]


def test_rows_of_numbers_are_a_board_and_not_pairs(cocycle):
    found = cocycle("info sandpile_grid:2,2 - --json", stdin="0 4\n4 0\n")
    assert found["divisor"] == [0, 0, 4, 4, 0]
    found = cocycle("info sandpile_grid:2,2 - --json", stdin="vertex chips\n0 4\n4 0\n")
    assert found["divisor"] == [4, 0, 0, 0, 0]

"""A file with one damaged line gives the graph of its new text, a notice, or a refusal."""

from collections import Counter
from contextlib import suppress
from random import Random

import pytest

import cocycle as cc
from tests.formats import fuzz
from tests.formats.helpers import counted, read
from tests.formats.literal_readers import FORMATS

pytestmark = pytest.mark.slow

TRIALS = 250
STRAY = [
    *("q 1 2", "x y", "u v", "a", "7", "0 1", "1 2 3", "4 6", "My own graph", "source,target"),
    *("1,2", "1 -- 2", "(1, 2)", "e 1 2", "2: 0", "}", "]", "G.add_edge(0, 2)", "Bw", "0 1 1 0"),
]


def random_graph(random):
    n = random.randint(4, 7)
    edges = {(random.randrange(v), v) for v in range(1, n)}
    return n, sorted(edges | {tuple(sorted(random.sample(range(n), 2))) for _ in range(n)})


def damaged(text, random):
    lines = text.splitlines()
    place, new = random.randrange(len(lines)), random.choice([*STRAY, *lines[:20]])
    match random.choice(["prepend", "append", "replace", "truncate", "cut off"]):
        case "prepend":
            lines.insert(0, new)
        case "append":
            lines.append(new)
        case "replace":
            lines[place] = new
        case how:
            lines[place] = lines[place][: random.randint(0, len(lines[place]))]
            lines = lines[: place + 1] if how == "cut off" else lines
    return "\n".join(lines) + "\n"


def literal_readings(text):
    for _, reader in FORMATS.values():
        with suppress(Exception):
            yield counted([*map(tuple, reader(text))])


@pytest.mark.parametrize("name", FORMATS)
def test_one_damaged_line_never_gives_another_graph_in_silence(name):
    (write, reader), random, outcomes = FORMATS[name], Random(name), Counter()
    for _ in range(TRIALS // 25):
        text = write(*random_graph(random))
        assert counted(read(text)[0].edges) == counted([*map(tuple, reader(text))])
        for changed in (damaged(text, random) for _ in range(25)):
            try:
                graph, notices = read(changed)
            except cc.InputError:
                outcomes["refused"] += 1
            else:
                outcomes["read"] += 1
                assert notices or counted(graph.edges) in literal_readings(changed), changed
    assert outcomes["refused"] > TRIALS // 10


@pytest.mark.parametrize("parser", fuzz.SEEDS)
def test_mutants_raise_only_input_errors(parser):
    outcomes = Counter(fuzz.attempt(*case) for case in fuzz.cases(parser, Random(0), 150))
    assert outcomes.keys() == {"read", "refused"}


@pytest.mark.parametrize(
    ("data", "on"),
    [
        (b"9" * 5000, None),
        (b"a u " + b"9" * 5000 + b"\nu v\nv a\n", None),
        (b"(" + b"9" * 5000 + b", 1), (1, 1)", None),
        (b"{0: {1, 2}, " + b"9" * 5000 + b": 1}", None),
        (b'{"source": [' + b"1" * 60_000 + b"$]}", None),
        (b"from,to,co" + b"(0, 1, 1)])" * 20_000 + b"\n", None),
        (b"v,chi" + b"[2, -3, 4, 0, -1])" * 20_000, fuzz.GRAPH),
        (b"v,cA,1\n" * 40_000, fuzz.CURVE),
        (b"A,B\n" + b"1" * 60_000, fuzz.GRAPH),
        (b"identity\n1" + b" " * 60_000 + b". 3\n", fuzz.BOARDS[0]),
        (b'{"witness": [' + b"9" * 5000 + b'], "vertices": [0]}', fuzz.GRAPH),
        (b'"path:3' + b"multipartite:" * 20_000, None),
        (b"-" * 60_000 + b"A>B", fuzz.GRAPH),
    ],
    ids=lambda value: f"{len(value)} bytes" if isinstance(value, bytes) else "",
)
def test_what_fuzzing_found(data, on):
    assert fuzz.attempt(data, {"on": on}) == ("read" if data.isdigit() else "refused")

"""Mutate valid files of one parser: python -m tests.formats.fuzz PARSER SECONDS

Only an InputError may come out, and promptly. SECONDS are of processor time.
"""

import bz2
import gzip
import io
import lzma
import signal
import sys
import time
import traceback
import warnings
from collections import defaultdict
from itertools import islice
from random import Random

import numpy as np

import cocycle as cc
from cocycle.formats.options import Options
from cocycle.formats.reading import recognise
from cocycle.formats.text.document import Document
from cocycle.formats.text.streams import opened
from tests import samples
from tests.formats import test_faults, test_reading
from tests.formats.literal_readers import FORMATS

PATIENCE = 3  # seconds, for an input of some hundred kilobytes at most
PIECES = [
    *(bytes([byte]) for byte in b"0129-+.,;:=\"'#%()[]{}<>&@/\\*!$ \t\n?~eKV\0\1\2\xff"),
    *(word.encode() for word in ("null", "true", "1e999", "−", "²", "٣", "9" * 30, "9" * 5000)),
    *(b"99999999", b"--", b"->", b"\n\n", b"1.5", b"1/0", b"-1", b"weight", b"[]", b"{}", b'""'),
]
OPTIONS = [
    *[{}] * 6,
    *({"weights": kind} for kind in ("multiplicity", "length", "capacity", "ignore")),
    *({"header": answer} for answer in ("yes", "no")),
    *({"both_directions": how} for how in ("merge", "keep")),
    {"loops": "subdivide"},
    {"labels": "label"},
    {"direction": "ignore"},
]
GRAPH = cc.Graph([("A", "B"), ("B", "C"), ("C", "D"), ("D", "E")])
CURVE = cc.MetricGraph([(0, 1, "3/2"), (0, 0, 1)])
BOARDS = [cc.families.sandpile_grid(2, 3), cc.families.grid(2, 3), cc.families.grid(2, 2)]


def _parser_of(data):
    """The module that reads it; None if none does."""
    try:
        with opened(io.BytesIO(data)) as (start, stream):
            reader = recognise(start, stream, Options(), Document.whole).reader
    except cc.InputError:
        return None
    name = reader.read.__module__.rpartition(".")[2]
    return None if name == "catalogue" else name


def _seeds():
    edges = [(0, 1), (0, 2), (0, 3), (1, 2), (2, 3)]
    texts = [write(4, edges) for write, _ in FORMATS.values()]
    for table in (test_faults.SILENT, test_faults.NOTICED, test_faults.REFUSED, test_reading.CLEAN):
        texts += [row[0] for row in table]
    texts += [path.read_bytes() for path in sorted(test_faults.FILES.iterdir())]
    texts += [(samples.FROZEN / "values-v1.json").read_bytes(), ";n4g1 2 3;3;3.\n"]
    texts += [packing.compress(b"0 1\n") for packing in (bz2, lzma)] + [
        gzip.compress(b"A_", mtime=0)
    ]
    texts += [b"4\n0111\n1001\n1001\n1110\n", b"4 5\n0 1  0 2  0 3  1 3  2 3\n"]
    texts += [test_faults.saved(np.array([[0, 1, 2.5], [1, 2, 1]])), *test_faults.NAMED.values()]
    seeds = defaultdict(list)
    for data in (text if isinstance(text, bytes) else text.encode() for text in texts):
        seeds[_parser_of(data) or "edge_list"].append(data)
    seeds["divisors"] = [
        *(b"2A - 3B + 4C - E", b"K - 2(0) + (e0@1/2)", b"array([2, -3, 4, 0, -1])", b"1,0,-2,0,0"),
        *(b"A>B, C-B", b"v,chips\nA,1\nB,2\n", b",0\nA,1\n", b"{'A': np.int64(1)}", b"A,B\n1,2\n"),
        b'{"name":null,"index":["A"],"data":[1]}',
    ]
    seeds["boards"] = [
        *(b"0 4 1\n4 0 2\n", b". 1 .\n2 . 3\nbeside it, on sink: 2\n", b"[[0, 4, 1], [4, 0, 2]]"),
        *(
            b"order 7\nidentity\n1 . 3\n. . 2\n",
            b"0,1,2\n3,4,5\n",
            b"gonality 2\nwitness (1) + (2)",
        ),
        *(b"vertex,chips\n1,2\n3,4\n", b"stable 2(1) + (sink)\n", b"orientation 1>2, 2-3\n"),
    ]
    seeds["boards"] += [
        *(b"stable\n1 . 3\n. . 2\nodometer\n1 1 1\n. . 2\n", b"divisor (0) + (1)\ndegree 2\n"),
        b'{"gonality": 2, "witness": [1, 1, 0, 0], "vertices": [0, 1, 2, 3]}',
        b'{"orientation": [1, null, 3, 3], "vertices": [0, 1, 2, 3]}',
    ]
    seeds["printed"] += [
        b"vertices 2: (0, 1), b\nedges 2: (0, 1)-b (length 3/2), b-b (length 1)\ngenus 1\n",
        b'{"fingerprint": 1, "vertices": [[0, 1], "b"], "edges": [[[0, 1], "b", "3/2"]]}',
    ]
    return dict(seeds)


SEEDS = _seeds()


def cases(parser, random, count=None):
    def endless():
        while True:
            data = random.choice(SEEDS[parser])
            for _ in range(random.choice([0, 1, 1, 1, 2, 3, 6])):
                a = random.randrange(len(data) + 1)
                b = a + random.choice([0, 0, 1, 1, 2, 8, 40, 10**6])
                other = random.choice(SEEDS[parser])
                start = random.randrange(len(other))
                piece = random.choice(
                    [b"", random.choice(PIECES), data[a:b] * 2, other[start:][:20]]
                )
                is_long = count is None and random.random() < 0.005  # finds quadratic patterns
                data = (data[:a] + piece[:20] * 20_000 if is_long else data[:a] + piece) + data[b:]
            options = dict(random.choice(OPTIONS))
            if parser == "divisors":
                options = {"on": random.choice([GRAPH, GRAPH, CURVE])}
            elif parser == "boards":
                options = {"on": random.choice(BOARDS)}
            elif random.random() < 0.1:
                options["format"] = random.choice(test_reading.FORMATS)
            yield data[:300_000], options

    return islice(endless(), count)


def attempt(data, options):
    with warnings.catch_warnings(action="ignore", category=cc.ReadingWarning):
        try:
            cc.load(io.BytesIO(data), **options)
        except cc.InputError:
            return "refused"
    return "read"


def main(parser, seconds, seed=0):
    def give_up(*_):
        raise TimeoutError

    signal.signal(signal.SIGVTALRM, give_up)
    seen, tried, stops = set(), 0, []
    signal.signal(signal.SIGTERM, lambda *_: stops.append(True))
    for data, options in cases(parser, Random(seed)):
        if stops or time.process_time() > float(seconds):
            break
        tried += 1
        try:
            signal.setitimer(signal.ITIMER_VIRTUAL, PATIENCE)
            attempt(data, options)
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        except Exception as error:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
            ours = [f for f in traceback.extract_tb(error.__traceback__) if "cocycle" in f.filename]
            place = ours[-1].filename, ours[-1].lineno, type(error)
            if place not in seen:
                seen.add(place)
                print(*place, str(error)[:80], options, len(data), data[:200], flush=True)
    print(f"{parser}: {tried} inputs in {time.process_time():.0f} s, {len(seen)} faults")
    return bool(seen)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))

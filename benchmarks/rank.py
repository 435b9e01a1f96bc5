"""Start-up, reduction and rank, beside Sage and chipfiring."""

import os
import sys
import tempfile
from collections import Counter
from contextlib import suppress
from importlib import import_module
from random import Random

import cocycle as cc
from benchmarks import peers
from benchmarks.harness import command, compare, measure, random_divisor
from cocycle.families import named


def warm():
    cc.rank(cc.parse_divisor(named("torus:4,5"), "V"))
    cc.q_reduce(random_divisor(named("grid:17,17"), 20))


def ours(function, name, divisor):
    def prepare():
        D = divisor(named(name))
        return lambda: function(D)

    return prepare


def chips(count):
    return lambda graph: cc.Divisor(graph, [count] * len(graph.vertices))


def debts(graph):
    return random_divisor(graph, 20)


def theirs(convert, function, D):
    def prepare():
        converted = convert(D)
        return lambda: function(converted)

    return prepare


def start_up():
    measure("import cocycle", command(sys.executable, "-c", "import cocycle; cocycle.rank"), 5)
    for line in ("rank petersen K", "rank hypercube:4 V"):
        with tempfile.TemporaryDirectory() as cache:
            job = command(
                sys.executable,
                "-m",
                "cocycle",
                *line.split(),
                env=os.environ | {"NUMBA_CACHE_DIR": cache},
            )
            measure(f"cocycle {line}, the first time", job)
            measure(f"cocycle {line}, compiled", job, 5)


def beside_peers():
    D = chips(1)(named("hypercube:4"))
    time = measure("rank of V on the 4-cube", ours(cc.rank, "hypercube:4", chips(1)), 9, warm)
    sage = theirs(peers.sage_divisor, lambda E: int(E.rank()), D)
    compare("Sage", time, measure("  Sage", sage))
    other = theirs(peers.chipfiring_divisor, lambda E: import_module("chipfiring").r(E), D)
    compare("chipfiring", time, measure("  chipfiring", other))

    D = debts(named("grid:30,30"))
    time = measure(
        "reducing grid:30,30", ours(lambda E: cc.q_reduce(E)[0], "grid:30,30", debts), 9, warm
    )
    compare(
        "Sage",
        time,
        measure("  Sage", theirs(peers.sage_divisor, lambda E: int(E.q_reduced()[0]), D)),
    )
    other = theirs(
        peers.chipfiring_divisor,
        lambda E: import_module("chipfiring").q_reduction(E, "0").get_degree("0"),
        D,
    )
    compare("chipfiring", time, measure("  chipfiring", other))


def of_middle_degree(graph):
    """g − 1 chips, each on a random vertex."""
    return cc.Divisor(graph, Counter(Random(0).choices(graph.vertices, k=graph.genus - 1)))


def bounds_after(seconds):
    def bounds(D):
        try:
            return cc.rank(D, time_limit=seconds)
        except cc.TimeLimitError as error:
            return f"{error.lower} to {error.upper}"

    return bounds


def steps_a_second(D):
    reports = []
    with suppress(cc.TimeLimitError):
        cc.rank(D, time_limit=2, progress=reports.append)
    return f"{reports[-1].steps / reports[-1].seconds:,.0f}"


def long_searches():
    def warm_all():
        warm()
        for name in (
            "torus:8,8",
            "torus:10,10",
            *(f"random_regular:4,{n}" for n in (256, 258, 514)),
        ):
            bounds_after(0.3)(chips(1)(named(name)))

    for name, count in (("torus:8,8", 1), ("rook:6,6", 4)):
        measure(f"rank of {count}V on {name}", ours(cc.rank, name, chips(count)), 3, warm_all)
    for n in (256, 258, 512, 514):  # where vectors double, and where lists take over
        job = ours(steps_a_second, f"random_regular:4,{n}", chips(1))
        measure(f"steps a second for V on a 4-regular graph of {n} vertices", job, 1, warm_all)
    job = ours(bounds_after(10), "grid:20,20", of_middle_degree)
    measure("rank in degree g - 1 on grid:20,20, for 10 s", job, 1, warm_all)
    job = ours(bounds_after(120), "torus:10,10", chips(1))
    measure("rank of V on torus:10,10, for 120 s", job, 1, warm_all)


if __name__ == "__main__":
    start_up()
    for name in ("grid:100,100", "grid:300,300"):
        measure(f"reducing {name}", ours(lambda E: cc.q_reduce(E)[0], name, debts), 3, warm)
    for name, count in [
        ("grid:8,8", 1),
        ("torus:6,6", 1),
        ("torus:7,7", 1),
        ("hypercube:6", 1),
        ("random_regular:4,70", 1),
        ("rook:5,5", 3),
    ]:
        measure(f"rank of {count}V on {name}", ours(cc.rank, name, chips(count)), 3, warm)
    long_searches()
    beside_peers()

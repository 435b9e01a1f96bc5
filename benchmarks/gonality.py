"""Gonality and tables. Give the path of dgon-tools' find_gonality to time it too."""

import sys

import cocycle as cc
from benchmarks.harness import command, compare, measure, renumbered
from cocycle.families import named
from cocycle.formats.files import dump


def warm():
    cc.gonality(named("torus:4,4"))
    cc.brill_noether_table(named("petersen"))


def on_graph(function, name):
    def prepare():
        graph = renumbered(named(name))
        return lambda: function(graph)

    return prepare


if __name__ == "__main__":
    for name in ("torus:5,5", "grid:7,7"):
        time = measure(f"gonality of {name}", on_graph(cc.gonality, name), 9, warm)
        for program in sys.argv[1:2]:
            text = dump(renumbered(named(name)), "graph6").encode()
            compare("dgon-tools", time, measure("  dgon-tools", command(program, "-g", stdin=text)))
    for name in ("dodecahedron", "hypercube:4"):
        job = on_graph(lambda graph: sum(cc.brill_noether_table(graph)[0].values()), name)
        measure(f"the whole table of {name}", job, 3, warm)

"""Gonalities of the families that papers are about, renumbered, in 30 s each.

Give words from some names to run only those, and `--seconds N` for another limit.
"""

import argparse
from itertools import combinations

import networkx as nx
import numpy as np
from scipy.spatial import Delaunay

import cocycle as cc
from benchmarks.harness import measure, renumbered
from benchmarks.proofs import queens
from cocycle.families import named


def numbered(graph):
    return cc.Graph(nx.convert_node_labels_to_integers(graph).edges, range(len(graph)))


def generic_chain(loops):
    """Each loop is an edge and a path of 2g − 2 edges."""
    return named(f"chain_of_loops:{loops},{2 * loops - 2},1")


def triangulation(n, seed):
    triangles = Delaunay(np.random.default_rng(seed).random((n, 2))).simplices.tolist()
    return cc.Graph({pair for t in triangles for pair in combinations(sorted(t), 2)}, range(n))


def cases():
    """A name, a graph, and r."""
    for n in (150, 200, 300):
        yield f"circulant {n} (1, 2)", numbered(nx.circulant_graph(n, [1, 2])), 1
    for name in (
        *(f"wheel:{n}" for n in (49, 63, 72, 100, 200)),
        *(f"grid:{size}" for size in ("2,600", "2,5000", "5,400", "14,14", "20,21", "25,30")),
        *(f"torus:{size}" for size in ("10,12", "9,14", "12,15", "6,100")),
        *(f"rook:{size}" for size in ("7,9", "8,8", "9,9")),
    ):
        yield name, named(name), 1
    for side in (9, 10, 11):
        yield f"queens {side}", queens(side), 1
    for n, k in ((12, 2), (14, 3), (16, 3)):
        yield f"Kneser {n},{k}", numbered(nx.kneser_graph(n, k)), 1
    for loops, r in ((12, 1), (30, 1), (8, 2), (16, 3)):
        yield f"chain of {loops} loops", generic_chain(loops), r
    for n, r in ((30, 6), (25, 4), (40, 10)):
        yield f"complete:{n}", named(f"complete:{n}"), r
    for n, parts, r in ((6, 6, 3), (6, 4, 2), (5, 12, 3), (7, 5, 2)):
        yield f"complete:{n} cut in {parts}", named(f"complete:{n}").subdivide(parts), r
    for n, seed in ((45, 0), (50, 1), (54, 2)):
        yield f"triangulation {n}", triangulation(n, seed), 1
    for seed in range(3):
        yield f"6-cube, numbering {seed}", renumbered(named("hypercube:6"), seed + 1), 1
    for n in (60, 70, 80):
        yield f"random cubic {n}", named(f"random_regular:3,{n},0"), 1


def bounds(graph, r, seconds):
    try:
        return cc.gonality(graph, r, time_limit=seconds)
    except cc.TimeLimitError as error:
        return f"{error.lower} to {error.upper}"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", default=[""])
    parser.add_argument("--seconds", type=float, default=30)
    asked = parser.parse_args()
    for name, graph, r in cases():
        if any(word in name for word in asked.words):
            measure(
                f"{name}, r = {r}",
                lambda g=graph, r=r: lambda: bounds(renumbered(g), r, asked.seconds),
                warm=lambda g=graph, r=r: bounds(g, r, 1),
            )

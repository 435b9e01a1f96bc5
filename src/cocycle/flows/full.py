"""A full orientation in any class of degree g − 1, by flows and cut reversals (Backman 7.6)."""

import numpy as np

from cocycle.chips.jump import Jumper
from cocycle.core.arrays.integers import Ints
from cocycle.core.arrays.traversal import reachable
from cocycle.core.graph import Graph
from cocycle.core.orientation import Orientation
from cocycle.flows.bundles import Bundles
from cocycle.orientations.machine import Machine
from cocycle.orientations.routes import trails
from cocycle.orientations.state import CUT, CYCLE, PATH
from cocycle.runtime.clock import tick


def first_guess(graph: Graph, chips: Ints) -> tuple[Orientation, Ints, Ints]:
    """An orientation O, the excess D′ − D_O of small chips D′, and the script from `chips` to D′.

    If Δh = D′ + 1 − deg/2, then pointing a share 1/2 + h(v) − h(u) of each edge uv at v gives
    exactly D′. Rounding those shares leaves little for the flows to do.
    """
    skeleton = graph._skeleton
    small, script, h = Jumper(skeleton).jump(chips, skeleton.degrees / 2 - 1)
    u, v = skeleton.ends.T
    heads = np.where(h[v] - h[u] > -1e-4, v, u)  # ties go one way, whatever the rounding noise
    return Orientation._trusted(graph, heads), small - skeleton.divisor_of(heads), script


def absorb(machine: Machine, excess: Ints) -> Ints:
    """Alternate flow and cut reversals until no `excess` is left. Returns the cuts' script."""
    skeleton, heads = machine.skeleton, machine.heads
    bundles, excess = Bundles.of_heads(skeleton, heads), excess.copy()
    script = np.zeros(skeleton.n, dtype=np.int64)
    while True:
        tick()
        bundles.balance(excess)
        after = bundles.heads
        if machine.recording:
            flow = np.flatnonzero(after != heads)
            for edges, closed in trails(after[flow].tolist(), heads[flow].tolist(), flow.tolist()):
                machine.note(CYCLE if closed else PATH, edges)
        heads[:] = after
        if not excess.any():
            machine.recount()
            return script
        inside = reachable(skeleton, heads, excess > 0)
        cut = skeleton.cut(inside)
        machine.note(CUT, cut)
        bundles.reverse(cut)
        heads[cut] = skeleton.ends[cut].sum(axis=1) - heads[cut]
        script += inside

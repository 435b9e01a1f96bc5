"""Break divisors on a metric graph (Backman 7.5), by flows and cut reversals as in 7.6."""

import numpy as np

from cocycle.core.arrays.skeleton import Skeleton
from cocycle.core.arrays.traversal import reachable
from cocycle.core.divisor import require_degree
from cocycle.core.metric.divisor import MetricDivisor
from cocycle.flows.euler import orient_towards
from cocycle.metric.game import Game
from cocycle.metric.reduction import reduced_game
from cocycle.runtime.clock import tick


def broken_game(divisor: MetricDivisor) -> Game:
    """An edge with a chip inside points to that chip from both ends, so only the others matter."""
    require_degree(divisor, divisor.graph.genus, "g")
    game = reduced_game(divisor)
    n = len(game.chips)
    root = np.arange(n) == 0
    while True:
        tick()
        bare = Skeleton(n, game.model.skeleton.ends[[not gap for gap in game.gaps]])
        bundles, excess, _ = orient_towards(bare, np.array(game.chips) - root)
        reached = reachable(bare, bundles.heads, excess > 0 if excess.any() else root)
        if reached.all():
            return game
        game.advance(np.flatnonzero(~reached).tolist())

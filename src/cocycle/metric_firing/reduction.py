"""Reducing a game: paths become single edges, and what is left is solved as its size suits."""

from cocycle.metric_firing.game import LongEdgeGame
from cocycle.metric_firing.jumps import exact_jump
from cocycle.metric_firing.large import reducing_heights
from cocycle.runtime.clock import tick
from cocycle.search.tuning import tuning

_CHIPS_AN_EDGE = 4  # with no more than these, burning is quicker than a linear solve
_VERTICES_A_TICK = 4096


def reduce_game(game: LongEdgeGame, q: int) -> None:
    """For a game whose heights are all 0."""
    has_chains = any(len(around) == 2 and v != q for v, around in enumerate(game.around))
    if has_chains and not any(game.gaps):
        game.fire(heights_by_chains(game, q))
        return
    if len(game.chips) > tuning().dense_up_to:
        game.fire(reducing_heights(game, q))
    else:
        others = game.chips[:q] + game.chips[q + 1 :]
        if others and (min(others) < 0 or sum(others) > _CHIPS_AN_EDGE * len(game.lengths)):
            exact_jump(game, q)
        game.drain(q)
    game.heights = [height - game.heights[q] for height in game.heights]


def heights_by_chains(game: LongEdgeGame, q: int) -> list[int]:
    """The heights that reduce the divisor, found with each chain of edges as a single edge.

    No edge may hold a chip.
    If the slope drops by c at each inner vertex with c chips, those chips all pass to the chain's
    last vertex. That function is level at the ends once it is tilted by the sum of its drops.
    """
    around, chips, lengths = game.around, game.chips, game.lengths
    kept = [v for v, edges in enumerate(around) if len(edges) != 2 or v == q]
    number, is_used = {v: k for k, v in enumerate(kept)}, [False] * len(lengths)
    ends, spans, drops, inner_vertices = [], [], [], []
    pushed = [chips[v] for v in kept]
    for start in kept:
        for edge, v in around[start]:
            if is_used[edge]:
                continue
            inner, span, passed, drop = [], lengths[edge], 0, 0
            while v not in number:
                inner.append((v, span, drop))
                passed += chips[v]
                is_used[edge], (one, other) = True, around[v]
                edge, v = other if one[0] == edge else one
                span, drop = span + lengths[edge], drop + passed * lengths[edge]
                if not len(inner) % _VERTICES_A_TICK:
                    tick()
            is_used[edge] = True
            pushed[number[v]] += passed
            ends.append((number[start], number[v]))
            spans.append(span)
            drops.append(drop)
            inner_vertices.append(inner)
    core = LongEdgeGame(ends, spans, pushed)
    for edge, drop in enumerate(drops):
        core.tilt(edge, drop)
    reduce_game(core, number[q])
    heights = [0] * len(chips)
    for v, height in zip(kept, core.heights, strict=True):
        heights[v] = height
    for (u, v), span, drop, inner in zip(ends, spans, drops, inner_vertices, strict=True):
        first = core.heights[u]
        slope, gap = divmod(core.heights[v] - first + drop, span)
        for w, distance, dropped in inner:
            heights[w] = first + slope * distance - dropped + max(0, distance - span + gap)
    return heights

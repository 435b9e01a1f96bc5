"""A value of every public class, and a call for each kind of stored file, by public names alone."""

import inspect

import cocycle as cc
from cocycle import families

K4 = families.complete(4)
HOUSE = cc.Graph([("a", "b"), ("b", "c"), ("c", "d"), ("d", "a"), ("c", "e"), ("d", "e")])
THETA = cc.MetricGraph([(0, 1, 1), (0, 1, "3/2"), (0, 1, 3)])
CIRCLE = cc.MetricGraph([(0, 0, 1)])
D = cc.Divisor(HOUSE, {"a": 3, "e": -1})
E = cc.MetricDivisor(THETA, {0: 3, THETA.point(1, "1/3"): -1})
O = cc.Orientation(families.cycle(3), [1, 2, 0])
NETWORK = cc.Network([(0, 1, 2), (1, 2, "1/2"), (0, 2, 1)], 0, 2)

VALUES = {
    "BreakDivisor": lambda: cc.find_break_divisor(D),
    "BrillNoetherLocus": lambda: cc.brill_noether_locus(THETA, 1, 0),
    "BrillNoetherTable": lambda: cc.brill_noether_table(K4),
    "Burning": lambda: cc.dhar(cc.Divisor(K4, [0, 3, 0, 0])),
    "Cascade": lambda: cc.Cascade([0, 1], 2),
    "Certificate": lambda: cc.certify_winnability(D),
    "Construction": lambda: cc.construct_orientation(cc.Divisor(K4, [2, 0, 0, 0])),
    "CutReversal": lambda: cc.CutReversal(["a"]),
    "CycleReversal": lambda: cc.CycleReversal([0, 1, 2]),
    "Divisor": lambda: D,
    "DivisorClass": lambda: cc.DivisorClass(D),
    "EdgePivot": lambda: cc.EdgePivot(0, 1, 2),
    "EdgePoint": lambda: THETA.point(1, "1/3"),
    "EggCut": lambda: cc.Scramble(K4, [[0], [2]]).smallest_egg_cut(),
    "EulerMinimum": lambda: cc.minimum_euler_characteristic(D),
    "FiringScript": lambda: cc.reduction_script(D),
    "Flow": lambda: cc.maximum_flow(NETWORK),
    "Graph": lambda: families.grid(2, 3),
    "Jacobian": lambda: cc.Jacobian(HOUSE),
    "LinearSystem": lambda: cc.linear_system(cc.canonical_divisor(THETA)),
    "LocusCell": lambda: cc.brill_noether_locus(THETA, 2, 0).cells[-1],
    "MetricDivisor": lambda: E,
    "MetricGraph": lambda: THETA,
    "MetricJacobian": lambda: cc.MetricJacobian(THETA),
    "MetricOrientation": lambda: cc.rank_obstruction(CIRCLE, [0]).orientation,
    "ModelChange": lambda: cc.refine(THETA, [THETA.point(1, 1)]),
    "Move": lambda: cc.Move,
    "MoveSequence": lambda: cc.rank_moves(O),
    "Network": lambda: NETWORK,
    "OpenSet": lambda: cc.special_open_set(CIRCLE, [0]),
    "OrientEdge": lambda: cc.OrientEdge(0, "a"),
    "Orientability": lambda: cc.orientability(O.divisor),
    "Orientation": lambda: O,
    "PathReversal": lambda: cc.PathReversal([0, 1]),
    "Picture": lambda: [
        cc.draw(D),
        cc.draw(O),
        cc.draw(E),
        cc.heat_map(cc.brill_noether_table(K4)),
    ],
    "PiecewiseLinear": lambda: cc.reduction_script(E),
    "Progress": lambda: cc.Progress("rank", 1, 4, 1000, 0.5),
    "RankObstruction": lambda: cc.rank_obstruction(CIRCLE, [0]),
    "RiemannRoch": lambda: cc.riemann_roch(D),
    "Sandpile": lambda: cc.Sandpile({1: [0, 2], 2: [1, 1]}),
    "Scramble": lambda: cc.uniform_scramble(K4, 2),
    "Stabilization": lambda: cc.stabilize(cc.Divisor(K4, [0, 9, 0, 0])),
    "SweepSummary": lambda: cc.SweepSummary(1, 0, 0.5, {"3": 1}, {"3": "C~"}, (), 0),
    "TimeLimitError": lambda: cc.TimeLimitError("late", 2, 5, D),
    "TopplingIdeal": lambda: cc.TopplingIdeal(K4),
    "TreeCutDecomposition": lambda: cc.TreeCutDecomposition(K4, [[0, 1], [2, 3]], [(0, 1)]),
    "TreeDecomposition": lambda: cc.TreeDecomposition(K4, [[0, 1, 2, 3]], []),
    "Unfurling": lambda: cc.unfurl(cc.Orientation(K4, [1, None, 0, 2, None, None])),
    "UnorientEdge": lambda: cc.UnorientEdge(0, "a"),
    "Verdict": lambda: cc.Verdict("on a graph", ("r(D) <= 1",), ("r(D) >= 1",)),
    "WeierstrassComponent": lambda: cc.weierstrass_locus(THETA)[0],
}

CLASSES = [name for name in cc.__all__ if inspect.isclass(getattr(cc, name))]
FUNCTIONS = [name for name in cc.__all__ if inspect.isfunction(getattr(cc, name))]


def specimen(name):
    return VALUES[name]() if name in VALUES else getattr(cc, name)("a message")


def with_a_tail(graph):
    n = len(graph.vertices)
    return cc.Graph([*graph.edges, *((v, v + 1) for v in range(n - 1, n + 9))], range(n + 10))


TAILED = cc.Divisor(with_a_tail(families.torus(6, 6)), [1] * 36 + [0] * 10)

# Each takes a checkpoint, and has this answer.
SEARCHES = {
    "rank": (lambda **options: cc.rank(TAILED, **options), 9),
    "rank at least": (lambda **options: cc.rank_at_least(TAILED, 9, **options), True),
    "gonality": (lambda **options: cc.gonality(with_a_tail(families.torus(6, 6)), **options), 12),
    "second gonality": (lambda **options: cc.gonality(families.grid(5, 5), 3, **options), 10),
    "multiplicity-free gonality": (
        lambda **options: cc.gonality(families.torus(6, 6), multiplicity_free=True, **options),
        12,
    ),
}

CERTIFICATES = {
    "winnability": lambda: cc.certify_winnability(D),
    "equivalence": lambda: cc.certify_equivalence(D, D.fire("a")),
    "break": lambda: cc.certify_break_divisor(D),
    "rank": lambda: cc.certify_rank(D),
    "long rank": lambda: cc.certify_rank(cc.parse_divisor(families.torus(6, 6), "V"), proof="full"),
    "gonality": lambda: cc.certify_gonality(families.petersen(), proof="full"),
    "absence": lambda: cc.certify_existence(families.petersen(), 5, 2, proof="full"),
    "moves": lambda: cc.certify_moves(cc.rank_moves(O)),
    "orientability": lambda: cc.certify_orientability(O.divisor),
    "flow": lambda: cc.certify_flow(cc.maximum_flow(NETWORK)),
    "scramble": lambda: cc.certify_scramble(cc.uniform_scramble(K4, 2)),
    "metric rank": lambda: cc.certify_rank(E),
    "metric gonality": lambda: cc.certify_gonality(THETA),
    "metric existence": lambda: cc.certify_existence(THETA, 2, 1),
    "open set": lambda: cc.certify_special_open_set(cc.special_open_set(CIRCLE, [0]), [0]),
}

SWEPT = [K4, families.petersen(), families.banana(3)]
SWEEPS = {
    "gonality": {"witness": True},
    "jacobian": {},
    "table": {},
    "bound": {"keep": "exceptions"},
    "treewidth": {},
    "rank": {"divisors": ["K"]},
}

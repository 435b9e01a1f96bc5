from . import families
from .certificates.certificate import Certificate, Verdict
from .certificates.checker import verify
from .chips.dhar import Burning
from .chips.sandpiles import (
    Stabilization,
    is_recurrent,
    recurrent_form,
    recurrents,
    sandpile_identity,
    stabilize,
    superstables,
)
from .core.divisor import Divisor, FiringScript
from .core.graph import Graph
from .core.metric.divisor import MetricDivisor, PiecewiseLinear
from .core.metric.graph import EdgePoint, MetricGraph
from .core.metric.open_set import OpenSet
from .core.metric.orientation import MetricOrientation
from .core.moves import (
    Cascade,
    CutReversal,
    CycleReversal,
    EdgePivot,
    Move,
    OrientEdge,
    PathReversal,
    UnorientEdge,
)
from .core.network import Network
from .core.orientation import Orientation
from .core.sequence import MoveSequence
from .drawing.picture import Picture, draw, heat_map
from .drawing.player.page import play
from .flows.breaks import BreakDivisor, break_divisors, find_break_divisor
from .flows.construction import construct_orientation
from .flows.euler import EulerMinimum, euler_characteristic, minimum_euler_characteristic
from .flows.maxflow import Flow, certify_flow, maximum_flow
from .flows.orientability import (
    Orientability,
    certify_orientability,
    is_orientable,
    orientability,
    orientable_divisors,
)
from .formats.expressions import parse_divisor, parse_orientation
from .formats.files import load, load_all, save
from .jacobian.group import DivisorClass, Jacobian
from .jacobian.torsor import torsor_action, torsor_difference
from .jacobian.trees import (
    break_divisor_from_tree,
    random_spanning_tree,
    reduced_from_tree,
    tree_from_break_divisor,
    tree_from_reduced,
)
from .metric.determining import (
    RankObstruction,
    is_rank_determining,
    minimal_rank_determining_sets,
    rank_determining_set,
    rank_obstruction,
    special_open_set,
)
from .metric.evidence import certify_special_open_set
from .metric.jacobian import MetricJacobian
from .metric.loci.cell import LocusCell
from .metric.loci.locus import BrillNoetherLocus, brill_noether_locus
from .metric.reduction import nonspecial_orientation
from .metric.remodel import ModelChange, refine, simplify
from .metric.systems.linear_system import LinearSystem
from .metric.weierstrass import WeierstrassComponent, weierstrass_locus
from .orientations.acyclic import (
    acyclic_extension,
    feedback_arc_set,
    nonspecial_divisors,
    orientation_from_reduced,
    reduced_from_orientation,
)
from .orientations.construction import (
    Construction,
    is_class_orientable,
    q_connected_orientation,
    sourceless_or_acyclic,
)
from .orientations.evidence import certify_moves
from .orientations.legal import legal_moves
from .orientations.systems import (
    are_equivalent_orientations,
    moves_between,
    orientation_classes,
    q_connected_form,
)
from .orientations.unfurling import Unfurling, modified_unfurl, oriented_dhar, unfurl
from .questions.existence import brill_noether_classes, brill_noether_number, find_divisor
from .questions.gonality import clifford_index, gonality, gonality_sequence, gonality_witness
from .questions.gonality_proofs import certify_existence, certify_gonality
from .questions.nonspecial import closest_unwinnable, strong_rr1, unwinnable_above
from .questions.rank import certify_rank, rank, rank_at_least, restricted_rank, smallest_ruin
from .questions.reduction import (
    break_divisor,
    canonical_divisor,
    certify_break_divisor,
    dhar,
    is_break_divisor,
    is_q_reduced,
    linear_system,
    q_reduce,
    reduction_script,
)
from .questions.reversals import rank_moves, strong_rr2
from .questions.riemann_roch import RiemannRoch, riemann_roch
from .questions.weierstrass import gap_sequence, weierstrass_points, weierstrass_weight
from .questions.winning import (
    certify_equivalence,
    certify_winnability,
    equivalence_script,
    is_equivalent,
    is_winnable,
    winning_script,
)
from .runtime.clock import Progress
from .runtime.errors import (
    CertificateError,
    CocycleError,
    DegreeError,
    DisconnectedGraphError,
    EmptyGraphError,
    FaultError,
    FormatError,
    GraphMismatchError,
    IllegalMoveError,
    InputError,
    LoopError,
    NotAnIntegerError,
    ReadingWarning,
    SizeLimitError,
    TimeLimitError,
    UnknownVertexError,
    WrongLengthError,
)
from .sandpiles.ideal import TopplingIdeal, betti_numbers
from .sandpiles.sandpile import Sandpile
from .scrambles.evidence import certify_scramble
from .scrambles.scramble import EggCut, Scramble
from .scrambles.screewidth import find_tree_cut_decomposition
from .scrambles.search import find_scramble, optimal_scramble, scramble_number
from .scrambles.uniform import uniform_scramble
from .sweeps.driver import sweep
from .sweeps.results import SweepSummary
from .sweeps.stored.reading import export_sweep, read_sweep
from .tables.brill_noether import BrillNoetherTable, brill_noether_table, rank_counts
from .treewidths.decompositions import TreeCutDecomposition, TreeDecomposition
from .treewidths.search import optimal_tree_decomposition, treewidth

__version__: str

__all__ = [
    "BreakDivisor",
    "BrillNoetherLocus",
    "BrillNoetherTable",
    "Burning",
    "Cascade",
    "Certificate",
    "CertificateError",
    "CocycleError",
    "Construction",
    "CutReversal",
    "CycleReversal",
    "DegreeError",
    "DisconnectedGraphError",
    "Divisor",
    "DivisorClass",
    "EdgePivot",
    "EdgePoint",
    "EggCut",
    "EmptyGraphError",
    "EulerMinimum",
    "FaultError",
    "FiringScript",
    "Flow",
    "FormatError",
    "Graph",
    "GraphMismatchError",
    "IllegalMoveError",
    "InputError",
    "Jacobian",
    "LinearSystem",
    "LocusCell",
    "LoopError",
    "MetricDivisor",
    "MetricGraph",
    "MetricJacobian",
    "MetricOrientation",
    "ModelChange",
    "Move",
    "MoveSequence",
    "Network",
    "NotAnIntegerError",
    "OpenSet",
    "OrientEdge",
    "Orientability",
    "Orientation",
    "PathReversal",
    "Picture",
    "PiecewiseLinear",
    "Progress",
    "RankObstruction",
    "ReadingWarning",
    "RiemannRoch",
    "Sandpile",
    "Scramble",
    "SizeLimitError",
    "Stabilization",
    "SweepSummary",
    "TimeLimitError",
    "TopplingIdeal",
    "TreeCutDecomposition",
    "TreeDecomposition",
    "Unfurling",
    "UnknownVertexError",
    "UnorientEdge",
    "Verdict",
    "WeierstrassComponent",
    "WrongLengthError",
    "acyclic_extension",
    "are_equivalent_orientations",
    "betti_numbers",
    "break_divisor",
    "break_divisor_from_tree",
    "break_divisors",
    "brill_noether_classes",
    "brill_noether_locus",
    "brill_noether_number",
    "brill_noether_table",
    "canonical_divisor",
    "certify_break_divisor",
    "certify_equivalence",
    "certify_existence",
    "certify_flow",
    "certify_gonality",
    "certify_moves",
    "certify_orientability",
    "certify_rank",
    "certify_scramble",
    "certify_special_open_set",
    "certify_winnability",
    "clifford_index",
    "closest_unwinnable",
    "construct_orientation",
    "dhar",
    "draw",
    "equivalence_script",
    "euler_characteristic",
    "export_sweep",
    "families",
    "feedback_arc_set",
    "find_break_divisor",
    "find_divisor",
    "find_scramble",
    "find_tree_cut_decomposition",
    "gap_sequence",
    "gonality",
    "gonality_sequence",
    "gonality_witness",
    "heat_map",
    "is_break_divisor",
    "is_class_orientable",
    "is_equivalent",
    "is_orientable",
    "is_q_reduced",
    "is_rank_determining",
    "is_recurrent",
    "is_winnable",
    "legal_moves",
    "linear_system",
    "load",
    "load_all",
    "maximum_flow",
    "minimal_rank_determining_sets",
    "minimum_euler_characteristic",
    "modified_unfurl",
    "moves_between",
    "nonspecial_divisors",
    "nonspecial_orientation",
    "optimal_scramble",
    "optimal_tree_decomposition",
    "orientability",
    "orientable_divisors",
    "orientation_classes",
    "orientation_from_reduced",
    "oriented_dhar",
    "parse_divisor",
    "parse_orientation",
    "play",
    "q_connected_form",
    "q_connected_orientation",
    "q_reduce",
    "random_spanning_tree",
    "rank",
    "rank_at_least",
    "rank_counts",
    "rank_determining_set",
    "rank_moves",
    "rank_obstruction",
    "read_sweep",
    "recurrent_form",
    "recurrents",
    "reduced_from_orientation",
    "reduced_from_tree",
    "reduction_script",
    "refine",
    "restricted_rank",
    "riemann_roch",
    "sandpile_identity",
    "save",
    "scramble_number",
    "simplify",
    "smallest_ruin",
    "sourceless_or_acyclic",
    "special_open_set",
    "stabilize",
    "strong_rr1",
    "strong_rr2",
    "superstables",
    "sweep",
    "torsor_action",
    "torsor_difference",
    "tree_from_break_divisor",
    "tree_from_reduced",
    "treewidth",
    "unfurl",
    "uniform_scramble",
    "unwinnable_above",
    "verify",
    "weierstrass_locus",
    "weierstrass_points",
    "weierstrass_weight",
    "winning_script",
]

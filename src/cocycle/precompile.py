"""Compiling every kernel ahead, by asking each a tiny question."""

import gc
import logging
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, wait
from functools import partial
from typing import Any, get_args

import numpy as np

from cocycle import families
from cocycle.chips.reducer import Reducer
from cocycle.core.arrays.batch import Batch
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.core.arrays.traversal import contract_bridges
from cocycle.core.divisor import Divisor
from cocycle.core.metric.divisor import MetricDivisor
from cocycle.core.network import Network
from cocycle.flows.breaks import find_break_divisor
from cocycle.flows.construction import Method, construct_orientation
from cocycle.flows.euler import minimum_euler_characteristic
from cocycle.flows.maxflow import maximum_flow
from cocycle.gonalities.cuts.batch import small_gonalities
from cocycle.gonalities.cuts.problem import CutProblem, CutSearch
from cocycle.gonalities.cuts.tables import entry_bound
from cocycle.gonalities.witnesses.scripts import annealed
from cocycle.gonalities.witnesses.separators import random_separator
from cocycle.gonalities.witnesses.thinning import Walk
from cocycle.jacobian.trees import random_spanning_tree
from cocycle.kernels.vector_tables import ENTRIES, NARROWEST, WIDEST_AHEAD, row_type
from cocycle.metric.loci.locus import brill_noether_locus
from cocycle.orientations.unfurling import modified_unfurl
from cocycle.questions.rank import certify_rank, rank, rank_at_least
from cocycle.questions.reversals import rank_moves
from cocycle.ranks.finite import FiniteRankGap
from cocycle.ranks.overdraw.finite import FiniteOverdraw, OverdrawTables
from cocycle.ranks.ruins import RandomWalk
from cocycle.runtime.clock import tick
from cocycle.runtime.errors import CocycleError
from cocycle.runtime.memory import memory_budget
from cocycle.runtime.processes import start_pool
from cocycle.search.passes import Pass
from cocycle.search.resources import Resources
from cocycle.search.tuning import tuned, tuning
from cocycle.sweeps.jobs import within_bound
from cocycle.tables.brill_noether import rank_counts

Step = tuple[str, Callable[[], object]]

_LONG_PATH = 25_000  # edges, which are sorted by a kernel
_BYTES_A_WORKER = 1500 << 20  # what compiling the widest rows takes
_SECONDS_BETWEEN_TICKS = 0.1
_OBJECTS_BETWEEN_COLLECTIONS = 100_000  # Numba makes many objects and little garbage
_WIDE_GENUS = 300  # whose table of ranks needs two bytes a class


def steps(vertices: int, valence: int) -> Iterator[Step]:
    """For graphs with up to so many vertices, and so many edges at a vertex."""
    yield "reduction, orientations, flows and tables", _general
    yield "metric graphs", _metric
    rows, width = dict[np.dtype[Any], None](), NARROWEST
    while width <= min(max(2 * vertices - 1, NARROWEST), WIDEST_AHEAD):
        n = min(width, max(vertices, 2))
        largest = int(entry_bound(n * valence // 2, valence))  # the genus bounds the degree
        rows |= {row_type(width, min(np.iinfo(entry).max, largest)): None for entry in ENTRIES}
        width *= 2
    for row in sorted(rows, key=lambda row: row.itemsize):
        (width,), entry = row["lanes"].shape, row["lanes"].base
        name = f"searches on up to {width:,} vertices, with entries of {entry}"
        yield name, partial(_searches, row)


def compile_ahead(work: list[Step], workers: int) -> Iterator[str]:
    """The name of each step, once this process has loaded what a worker compiled for it."""
    from cocycle.kernels import cache

    if cache.own_folder() is None:
        raise CocycleError("no folder for the kernels can be written; set NUMBA_CACHE_DIR to one")
    workers = max(1, min(workers, len(work), memory_budget(None, _BYTES_A_WORKER)))
    pool = start_pool(workers)
    try:
        # The widest rows take longest, and so must not be left to the end.
        steps = {pool.submit(_strictly, step): (name, step) for name, step in reversed(work)}
        while steps:
            tick()
            for future in wait(steps, _SECONDS_BETWEEN_TICKS, FIRST_COMPLETED).done:
                name, step = steps.pop(future)
                future.result()
                step()
                yield name
    except BrokenExecutor:
        raise CocycleError("a compiler was killed, perhaps for want of memory") from None
    finally:
        pool.shutdown(kill_workers=True)


def _strictly(step: Callable[[], object]) -> None:
    """On a worker. The driver tells of anything else, when it takes the step itself."""
    from cocycle.kernels.cache import UnsavedKernelWarning

    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    logging.getLogger("cocycle.compiling").addHandler(logging.NullHandler())
    with warnings.catch_warnings(action="ignore"):
        warnings.simplefilter("error", UnsavedKernelWarning)
        try:
            step()
        except UnsavedKernelWarning as failure:
            raise CocycleError(str(failure)) from None


def _general() -> None:
    graph = families.complete(4)
    certify_rank(Divisor(graph, [3, 0, 0, -1]))
    find_break_divisor(Divisor(graph, [5, 0, 0, -2]))
    minimum_euler_characteristic(Divisor(graph), bar=True)
    maximum_flow(Network([(0, 1, 1)], 0, 1))
    for method in get_args(Method):
        built = construct_orientation(Divisor(graph, [9, 0, -3, -4]), method)
        list(built.moves)
    moves = rank_moves(construct_orientation(Divisor(graph, [2, 0, 0, 0])).orientation)
    _ = list(moves), moves.end.is_acyclic, moves.end.is_q_connected()
    list(modified_unfurl(moves.end, moves.end.sources[:1]).moves)
    random_spanning_tree(graph)
    for counted in (graph, families.banana(_WIDE_GENUS)):
        rank_counts(counted, 1)
    small_gonalities(Batch.of([graph._skeleton]), np.zeros(1, dtype=np.int64))
    within_bound(b"Bw\n")
    contract_bridges(path := families.path(_LONG_PATH)._skeleton)
    _overdraw(path).explorer().advance()
    skeleton, ones = graph._skeleton, np.ones(4, dtype=np.int64)
    with tuned(quick_steps=0, symmetry_after=0):
        FiniteRankGap(reducer := Reducer(skeleton), 3 * ones, Resources(), False).rank()
    reducer.send_volleys(0 * ones, 0 * ones, 0)
    RandomWalk(reducer, ones, 2 * ones).go_on(1)
    random_separator(skeleton, 1, 0)
    annealed(skeleton, ones, 1, 0)


def _metric() -> None:
    curve = families.random_lengths(families.torus(6, 6))
    rank(MetricDivisor(curve, [-1] + [1] * 35))
    rank_at_least(MetricDivisor(curve, [1] * 24 + [0] * 12), 2)
    brill_noether_locus(curve, 2, 1)


def _overdraw(skeleton: Skeleton, row: np.dtype[Any] | None = None) -> FiniteOverdraw:
    return FiniteOverdraw(OverdrawTables(skeleton, 1, row), np.zeros(skeleton.n, np.int64), 1, True)


def _searches(row: np.dtype[Any]) -> None:
    skeleton, (width,) = families.complete(4)._skeleton, row["lanes"].shape
    if width <= tuning().vectors_up_to:
        _overdraw(skeleton, row).explorer().advance()
    search = CutSearch(skeleton, row, 0, False)
    search.is_small = False  # or else it would be interpreted
    list(Walk(search, np.ones(4, dtype=np.int64)).rounds(1))
    for needed in (1, 2):
        Pass(CutProblem(search, 2, needed), Resources()).take_turn()

"""Thresholds that choose between methods. They change the time, and never an answer."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from typing import Any


@dataclass(frozen=True)
class Tuning:
    """Tests change them, to send small inputs down the paths that only hard ones would take."""

    # The engine
    guesses: bool = True  # whether bounds are also sought before and beside the passes
    slices: float = 1  # a factor on the work of a kernel's call, which is a few milliseconds
    longest_turn: float = 300  # milliseconds of a pass, between side searches and saves
    overrun: float = 8  # a pass that takes so many times longer than planned is put off
    steps_alone: int = 5000  # on one thread; most searches end sooner than another starts
    seconds_alone: float = 0.3  # on this machine; a shorter pass would not repay a cluster
    longest_call: float = 0.5  # seconds on a worker; the call itself costs about 10 ms
    seconds_between_saves: float = 5
    symmetry_after: float = 1  # a factor on the work that repays finding the automorphisms

    # Reduction
    settling_sweeps: float = 1  # a factor on the work in which debts are expected to settle
    volleys_from: int = 50_000  # vertices; fewer stay in the cache, where single waves are as quick
    dense_up_to: int = 24  # branch points; so few are reduced sooner than a kernel loads
    plain_visits: int = 200_000  # of edges, to confirm a witness in Python: a twentieth of a second

    # Ranks
    quick_steps: int = 10_000  # a search this short is not worth preparing for
    vectors_up_to: int = 512  # vertices; on more, lists are as fast
    fewest_splits: int = 50  # frames whose stabilisers are looked for, once any are
    fewest_sweeps: int = 100  # of annealing the sites; fewer find nothing
    most_transfers: int = 2000  # between blocks; with more, searching the whole graph is quicker
    units_a_branch_point: int = 3  # with a finer subdivision, the finite search is the slower one
    few_branch_points: int = 6  # on so few, a search is over before the finite one is prepared

    # Gonalities and loci
    head_start_from: int = 65  # vertices; on so many, the side searches go first
    head_start: float = 1 / 200  # for so many milliseconds times n²
    most_sweeps: int = 1000  # of annealing one witness
    most_block_work: int = 10**9  # entries of the blocks' tables that are read, in about a second
    interpreted_steps: float = 2000  # on a wide graph; more would take longer than compiling
    interprets: bool = False  # whether the cut search runs as on a graph too wide to compile for
    small_proofs: float = 1  # a factor on the size of a proof that is included unasked
    chunk_bytes: int = 1 << 18  # of a proof, before packing: about a second of the checker's time
    overtime: int = 20_000  # steps; a fire that is cut off costs a chunk, and a head for each part
    spare_walls: int = 96  # beyond those of the box; a frame with more goes on in Python
    most_limb: int = 1 << 30  # of a form in the kernel: a sum of some dozens of lengths

    # Scrambles
    moves_a_vertex: int = 600  # without a narrower decomposition, before annealing gives up
    nodes_a_pair: float = 0.25  # so that listing bonds in vain adds a quarter to the work on pairs
    steps_a_tick: int = 5000  # of a search in Python: a few milliseconds


_tuning = ContextVar("tuning", default=Tuning())  # noqa: B039 (it is immutable)
tuning = _tuning.get


@contextmanager
def tuned(**changes: Any) -> Iterator[None]:
    """Other threads do not see it, so an explorer reads its tuning when it is made."""
    token = _tuning.set(replace(tuning(), **changes))
    try:
        yield
    finally:
        _tuning.reset(token)

"""Evidence that no divisor on a finite graph has a degree and rank: a log of the cut search."""

import math

from cocycle.certificates.chunks import Chunks
from cocycle.core.codec import Json
from cocycle.gonalities.cuts.proving import ProvingProblem
from cocycle.gonalities.finite import GraphFinder
from cocycle.kernels.vector_tables import WIDEST_AHEAD
from cocycle.ranks.proof import contraction_field
from cocycle.runtime.errors import fault
from cocycle.search.passes import Pass
from cocycle.search.tuning import tuning

_SMALL_PROOF = 20_000  # steps: some seconds of the checker's time, and 200 kB


def logged_absence(
    finder: GraphFinder, degree: int, rank: int, is_full: bool
) -> tuple[Json, Chunks]:
    """Unless it `is_full`, only if the log is small. A pass that was logged is not run again."""
    done = finder.exhausted.get((degree, rank))
    if done is None or not isinstance(problem := done.problem, ProvingProblem):
        most = math.inf if is_full else _SMALL_PROOF * tuning().small_proofs
        if not is_full and (finder.order > WIDEST_AHEAD or (done and done.steps > most)):
            return "search", Chunks()
        problem = ProvingProblem(finder.search(degree), degree, rank)
        done = Pass(problem, finder.resources)
        while not done.is_exhausted and not done.found and done.steps <= 2 * most:
            done.take_turn()
        problem.release()
        if done.found:
            raise fault("the search for a proof found a divisor that had been ruled out")
        if not done.is_exhausted:
            return "search", Chunks()
    cuts = {
        "contraction": contraction_field(finder.contraction),
        "root": problem.search.root,
        "automorphisms": problem.search.images.tolist(),
    }
    return {"cuts": cuts}, problem.chunks()

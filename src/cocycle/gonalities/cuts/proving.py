"""The cut search as a problem that leaves a proof, if it finds nothing."""

import zlib

from cocycle.certificates.chunks import Chunks
from cocycle.core.codec import Json
from cocycle.gonalities.cuts.problem import CutExplorer, CutProblem, CutSearch
from cocycle.gonalities.cuts.tables import LONGEST_PATH, new_proof_log
from cocycle.search.tuning import tuning

_PACKING_LEVEL = 1  # higher ones would take longer than the search
_BYTES_A_NUMBER = 5


class ProvingProblem(CutProblem):
    is_local = True  # the log is written here, from the first frame on

    def __init__(self, search: CutSearch, degree: int, rank: int) -> None:
        super().__init__(search, degree, rank)
        self._chunks, self._provers = Chunks(), list[_Prover]()

    def explorer(self) -> CutExplorer:
        self._provers.append(_Prover(self, self._chunks))
        return self._provers[-1]

    def chunks(self) -> Chunks:
        """Once its pass is exhausted."""
        for prover in self._provers:
            prover.end_chunk()
        return self._chunks


class _Prover(CutExplorer):
    def __init__(self, problem: CutProblem, chunks: Chunks) -> None:
        n, degree = problem.search.skeleton.n, problem.degree
        # A head with its script, and then up to degree + 1 paths, two sets and an orbit.
        room = _BYTES_A_NUMBER * (8 * (n + 1) + (degree + 2) * (min(n, LONGEST_PATH) + 2))
        self._proof = new_proof_log(tuning().chunk_bytes, room, tuning().overtime)
        super().__init__(problem, self._proof)
        self._chunks = chunks
        self._begin_chunk()

    def _begin_chunk(self) -> None:
        self._packer, self._packed, self._size = zlib.compressobj(_PACKING_LEVEL), bytearray(), 0

    def end_chunk(self) -> None:
        if self._size:
            self._chunks.append(bytes(self._packed + self._packer.flush()))
            self._begin_chunk()

    def advance(self) -> tuple[int, list[Json]]:
        outcome, state = super().advance(), self._proof.state[0]
        self._packed += self._packer.compress(self._proof.data[: state["size"]].data)
        self._size += int(state["size"])
        if self._size >= state["full"] or state["is_inside_fire"]:
            self.end_chunk()
        state["size"] = state["is_inside_fire"] = 0
        return outcome

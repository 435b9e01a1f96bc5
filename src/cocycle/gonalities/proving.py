"""A pass of the cut search that leaves a proof, if it finds nothing."""

import zlib

from cocycle.certificates.chunks import Chunks
from cocycle.gonalities.board import LONGEST_PATH, new_proof_log
from cocycle.gonalities.passes import CutSearch, DegreePass, Explorer

CHUNK_BYTES = 1 << 18  # before packing: about a second of the checker's time
_PACKING_LEVEL = 1  # higher ones would take longer than the search
_BYTES_A_NUMBER = 5
_OVERTIME = 20_000  # steps; a fire that is cut off costs a chunk, and a head for each part of it


class ProvingPass(DegreePass):
    def __init__(self, search: CutSearch, degree: int, rank: int) -> None:
        self._chunks = Chunks()
        super().__init__(search, degree, rank, search.first_frames(rank))

    def _new_explorer(self) -> Explorer:
        return _Prover(self.search, *self._question, self._chunks)

    def _recipe(self) -> None:
        """The log is written here, so the pass stays here."""

    def chunks(self) -> Chunks:
        """Once the pass is exhausted."""
        for prover in self.explorers:
            assert isinstance(prover, _Prover)
            prover.end_chunk()
        return self._chunks


class _Prover(Explorer):
    def __init__(self, search: CutSearch, degree: int, rank: int, chunks: Chunks) -> None:
        n = search.skeleton.n
        # A head with its script, and then up to degree + 1 paths, two sets and an orbit.
        room = _BYTES_A_NUMBER * (8 * (n + 1) + (degree + 2) * (min(n, LONGEST_PATH) + 2))
        self._log = new_proof_log(CHUNK_BYTES, room, _OVERTIME)
        super().__init__(search, degree, rank, self._log)
        self._chunks = chunks
        self._begin_chunk()

    def _begin_chunk(self) -> None:
        self._packer, self._packed, self._size = zlib.compressobj(_PACKING_LEVEL), bytearray(), 0

    def end_chunk(self) -> None:
        if self._size:
            self._chunks.append(bytes(self._packed + self._packer.flush()))
            self._begin_chunk()

    def advance(self) -> int:
        steps, state = super().advance(), self._log.state[0]
        self._packed += self._packer.compress(self._log.data[: state["size"]].data)
        self._size += int(state["size"])
        if self._size >= CHUNK_BYTES or state["is_inside_fire"]:
            self.end_chunk()
        state["size"] = state["is_inside_fire"] = 0
        return steps

"""The search for the reduced divisors of a degree that have at least a rank, as a problem."""

from collections.abc import Sequence

import numpy as np

from cocycle.core.arrays.integers import Ints, from_limbs, to_limbs
from cocycle.core.arrays.symmetry import group_elements
from cocycle.core.codec import Json
from cocycle.metric.bridgeless import BridgelessModel
from cocycle.metric.loci import frames
from cocycle.metric.loci.frames import ROOT, Scratch, Sizes, Tables
from cocycle.metric.loci.leaves import Leaf, place_symmetries
from cocycle.polyhedra.forms import Form
from cocycle.polyhedra.regions import COUNTS, DENOMINATOR, DIMENSION, LIMB_BITS, WALLS
from cocycle.ranks.determining import determining_vertices
from cocycle.runtime.errors import SizeLimitError
from cocycle.runtime.memory import require_memory
from cocycle.search.problem import ArrayExplorer, Explorer, Problem
from cocycle.search.tuning import tuning

MOST_PLACES = 20_000  # one step may burn the graph from every vertex, and must stay short
_VISITS_A_CALL = 10_000_000  # steps times the places squared: a few milliseconds
_PLACES_A_MILLISECOND = 60_000  # steps times the places
_PLAIN_STEPS = 20  # of a slice in Python
_SMALL_PLACES = 20  # up to which an answer may come sooner than the kernel loads
_MOST_AUTOMORPHISMS = 512  # any subset is sound, and each costs time near the root
_SYMMETRY_FROM = 70  # places times chips to place; a smaller search would not repay loading igraph


class LocusProblem(Problem):
    """For the divisors that are reduced at vertex 0 of the model. Its finds are leaves.

    With `symmetry`, it finds all leaves of some types, and at least one type in each orbit.
    """

    is_compiled = True

    def __init__(self, model: BridgelessModel, degree: int, rank: int, symmetry: bool) -> None:
        self._skeleton, self.sizes = skeleton, sizes = model.skeleton, _sizes(model, degree, rank)
        self.steps_a_millisecond = _PLACES_A_MILLISECOND / sizes.places
        limbs = to_limbs(model.lengths, sizes.width - sizes.unknowns - 1, LIMB_BITS)
        lengths = np.pad(limbs, [(0, 0), (sizes.unknowns + 1, 0)])
        images = np.empty((0, sizes.places), dtype=np.int32)
        if symmetry and sizes.places * (degree - rank) >= _SYMMETRY_FROM * tuning().symmetry_after:
            images = group_elements(place_symmetries(model), _MOST_AUTOMORPHISMS)[1:]
        arrays = (np.array(x, dtype=np.int64) for x in (*skeleton.incidence, skeleton.ends))
        self.tables = Tables(*arrays, lengths, images)  # type: ignore[call-arg]

    def first_frames(self) -> list[Ints]:
        from cocycle.kernels.interpreter import interpreted
        from cocycle.metric.loci import _search

        sizes, rank = self.sizes, self.sizes.rank
        frame = np.zeros(_words(sizes, 0), dtype=np.int64)
        position = interpreted(_search.position_of)(frame, sizes)
        position.numbers[frames.PHASE] = frames.BURNING if rank else frames.FILLING
        position.numbers[frames.BUDGET] = sizes.degree - rank
        position.numbers[frames.TARGET] = position.travellers[:, frames.EDGE] = frames.NOWHERE
        position.base[ROOT] = position.moved[ROOT] = rank
        position.to_do[:1] = determining_vertices(self._skeleton, position.base[: sizes.n])
        frame[sizes.position_words + DENOMINATOR] = 1
        return [frame]

    def explorer(self) -> Explorer:
        return _Explorer(self.tables, self.sizes)

    def write(self, frame: Ints) -> Json:
        return {"exact" if frame.dtype == object else "words": frame.tolist()}

    def read(self, data: Json) -> Ints:
        return np.array(data["exact"], dtype=object) if "exact" in data else np.array(data["words"])


def _sizes(model: BridgelessModel, degree: int, rank: int) -> Sizes:
    n, places = model.skeleton.n, model.skeleton.n + model.skeleton.m
    if places > MOST_PLACES:
        raise SizeLimitError(
            f"the metric graph has {places:,} branch points and paths between them; "
            f"the limit for this search is {MOST_PLACES:,}"
        )
    unknowns = min(degree - rank, model.skeleton.genus)
    width = unknowns + 1 + max(1, -(-max(model.lengths, default=1).bit_length() // LIMB_BITS))
    words = frames.NUMBERS + 3 * places + rank * (n + 1) + degree * (frames.TRAVEL + width)
    # A pivot subtracts two products, each of three coefficients, a limb and two sums.
    most = int((2**62 / tuning().most_limb / (unknowns + 1) ** 2) ** (1 / 3))
    walls = 4 * unknowns + tuning().spare_walls
    sizes = Sizes(n, places, rank, degree, unknowns, width, words, walls, most, tuning().most_limb)
    require_memory(8 * 2 * (degree + 4) * _words(sizes, walls), "the search")
    return sizes


def _words(sizes: Sizes, walls: int) -> int:
    """Of a frame with so many walls."""
    return sizes.position_words + COUNTS + (sizes.unknowns + walls) * (sizes.width + 1)


class _Explorer(ArrayExplorer):
    """A frame whose numbers outgrow 64 bits is `_exact`, and goes on in Python's integers."""

    def __init__(self, tables: Tables, sizes: Sizes) -> None:
        from cocycle.metric.loci import _fire

        self._tables, self._sizes, self._exact = tables, sizes, list[Ints]()
        kind, words = tables.lengths.dtype, _words(sizes, sizes.walls)
        super().__init__(lambda height: np.zeros((height, words), kind), words, sizes.degree + 4)
        fires = (sizes.degree - sizes.rank + 1, _fire.ROWS, max(sizes.n, _fire.MARK_COUNT))
        shapes = sizes.width, sizes.width - sizes.unknowns, sizes.unknowns, fires
        self._scratch = Scratch(*(np.zeros(shape, dtype=kind) for shape in shapes))
        self._steps = 1 + int(tuning().slices * _VISITS_A_CALL) // sizes.places**2

    def __len__(self) -> int:
        return self.height + len(self._exact)

    def push(self, frames: Sequence[Ints]) -> None:
        for frame in frames:
            if frame.dtype == self.stack.dtype and len(frame) <= self.stack.shape[1]:
                super().push([frame])
            else:
                self._exact.append(frame.astype(object))

    def take(self, count: int) -> list[Ints]:
        taken = list(map(self._trimmed, super().take(min(count, self.height))))
        more = count - len(taken)
        taken, self._exact = taken + self._exact[:more], self._exact[more:]
        return taken

    def _trimmed(self, frame: Ints) -> Ints:
        return frame[: _words(self._sizes, frame[self._sizes.position_words + WALLS])]

    def advance(self) -> tuple[int, list[Json]]:
        from cocycle.kernels.interpreter import interpreted, quickest
        from cocycle.metric.loci._search import search

        if self._exact:
            return self._advance_exactly()
        self.make_room()
        is_small, is_plain = self._sizes.places <= _SMALL_PLACES, self.stack.dtype == object
        run = interpreted(search) if is_plain else quickest(search, is_small)
        steps = self._steps if run is search else min(self._steps, _PLAIN_STEPS)
        self.height, left, reason = run(
            self.stack, self.height, self._tables, self._sizes, self._scratch, steps
        )
        if reason == frames.TOO_LARGE:
            self._exact.append(self._trimmed(self.stack[self.height]).astype(object))
        finds = [self._leaf(self.stack[self.height])] if reason == frames.FOUND else []
        return int(steps - left), finds

    def _advance_exactly(self) -> tuple[int, list[Json]]:
        """On a stack of its own, with room for more walls."""
        frame, sizes = self._exact[-1], self._sizes
        walls = frame[sizes.position_words + WALLS] + 4 * sizes.unknowns + _PLAIN_STEPS
        tables = self._tables._replace(lengths=self._tables.lengths.astype(object))
        plain = _Explorer(tables, sizes._replace(walls=walls, most_coefficient=0, most_limb=0))
        plain.push([frame])
        outcome = plain.advance()
        self._exact[-1:] = plain.take(len(plain))
        return outcome

    def _leaf(self, frame: Ints) -> Leaf:
        from cocycle.kernels.interpreter import interpreted
        from cocycle.metric.loci import _search

        sizes = self._sizes
        base = frame[frames.NUMBERS : frames.NUMBERS + sizes.places].tolist()
        region = interpreted(_search.region_of)(frame, sizes)
        held = {edge: mark - 1 for edge, mark in enumerate(base[sizes.n :]) if mark}
        walls: tuple[list[Form], list[Form]] = [], []
        for *form, is_equation in region.walls[: region.counts[WALLS]].tolist():
            constant = from_limbs(form[sizes.unknowns + 1 :], LIMB_BITS)
            walls[is_equation].append((*(form[i] for i in held.values()), constant))
        inequalities, equations = map(tuple, walls)
        dimension = int(region.counts[DIMENSION])
        return Leaf(tuple(base[: sizes.n]), tuple(held), dimension, equations, inequalities)

"""The least degree of a divisor of a given rank."""

from typing import Annotated, Any, Unpack, overload

from cocycle.core.divisor import Divisor
from cocycle.core.graph import Graph
from cocycle.core.metric.divisor import MetricDivisor
from cocycle.core.metric.graph import MetricGraph
from cocycle.gonalities.gap import GonalityGap, smallest_found
from cocycle.questions.spaces import space_of, space_under
from cocycle.questions.spaces.space import AnyDivisor, AnyGraph
from cocycle.runtime.arguments import as_integer, brief, r_or_rank
from cocycle.runtime.errors import InputError, TimeLimitError
from cocycle.runtime.options import with_options
from cocycle.search.bounds import Bounds
from cocycle.search.checkpoint import Checkpoint
from cocycle.search.closing import close_gap
from cocycle.search.resources import MemoryOptions, Resources


class GonalityOptions(MemoryOptions, total=False):
    subdivision: Annotated[int, 1, "Each edge of a finite graph is first cut into so many parts."]
    witness: Annotated[
        AnyDivisor | None, None, "A known divisor of that rank. Only lower degrees are searched."
    ]
    lower_bound: Annotated[int, 0, "It is taken on trust."]


class WitnessOptions(GonalityOptions, total=False):
    multiplicity_free: Annotated[bool, False, "Whether to allow only 0 or 1 chips on each vertex."]


def least_degree(
    graph: AnyGraph, r: int, resources: Resources, options: Any, is_proving: bool = False
) -> GonalityGap[Any]:
    """The closed gap, for `WitnessOptions`. A proof does not lean on the caller's lower bound."""
    graph = space_of(graph).subdivided(options.get("subdivision", 1))
    finder = space_of(graph).finder(resources, options.get("multiplicity_free", False), is_proving)
    rank, resources.clock.quantity = as_integer(r, "r", minimum=0), finder.quantity
    claimed = as_integer(options.get("lower_bound", 0), "the lower bound", minimum=0)
    file = Checkpoint(resources, finder.quantity, finder.graph, r=rank)
    gap = GonalityGap(finder, rank)
    gap.start = max(gap.start, 0 if is_proving else claimed)
    if options.get("witness") is not None:
        witness = finder.given(options["witness"])
        if not space_under(witness).rank_gap(witness, resources)[0].is_at_least(rank):
            raise InputError(f"the witness does not have rank {brief(rank)}")
        gap.learn(Bounds(witness=witness if witness.is_effective else finder.reduce(witness)))
    gap.show()
    with file.keeping(gap):
        for bounds in gap.first_bounds() if claimed else ():  # they may show it to be false
            gap.learn(bounds)
        close_gap(gap)
    if gap.upper < claimed:
        raise InputError(
            f"the lower bound {brief(claimed)} is false: {gap.witness!r} has "
            f"degree {brief(gap.upper)}, and rank at least {brief(rank)}"
        )
    return gap


@r_or_rank
@with_options
def gonality(graph: AnyGraph, r: int = 1, **options: Unpack[WitnessOptions]) -> int:
    """The least degree of a divisor of rank `r`.

    On a metric graph the chips may lie anywhere, so it can be lower. A `TimeLimitError` carries
    proven bounds and the best witness. `gonality_witness` gives the divisor.

    Args:
        graph: A `Graph` or a `MetricGraph`.
        r: The rank to reach; also called `rank`.

    Cost: Exponential in the degree, unless the bounds from structure meet.
    Source: The manual, under "How the bounds are found".

    >>> cc.gonality(cc.families.petersen()), cc.gonality(cc.families.petersen(), r=2)
    (4, 6)
    >>> wheel = cc.families.wheel(12)
    >>> cc.gonality(wheel), cc.gonality(wheel, multiplicity_free=True)
    (6, 7)
    >>> cc.gonality(cc.families.generic_chain(4))
    3
    """
    with Resources.of("gonality", options) as resources:
        return least_degree(graph, r, resources, options).upper


@overload
def gonality_witness(graph: Graph, r: int = 1, **options: Unpack[WitnessOptions]) -> Divisor: ...
@overload
def gonality_witness(
    graph: MetricGraph, r: int = 1, **options: Unpack[WitnessOptions]
) -> MetricDivisor: ...
@r_or_rank
@with_options
def gonality_witness(graph: AnyGraph, r: int = 1, **options: Unpack[WitnessOptions]) -> Any:
    """An effective divisor of rank `r` and the least possible degree.

    Args:
        graph: A `Graph` or a `MetricGraph`.
        r: The rank to reach; also called `rank`.

    Cost: That of `gonality`.
    Source: The manual, under "How the bounds are found".

    >>> cc.gonality_witness(cc.families.complete(4)).degree
    3
    """
    with Resources.of("gonality", options) as resources:
        return least_degree(graph, r, resources, options).witness


@with_options
def gonality_sequence(
    graph: AnyGraph, length: int | None = None, **options: Unpack[MemoryOptions]
) -> tuple[int, ...]:
    """The gonalities for r = 1, 2, ..., by default up to the genus; from there on they are g + r.

    A `TimeLimitError` has the terms that were found as `finished`, and bounds on the next.

    Args:
        graph: A `Graph` or a `MetricGraph`.
        length: The number of terms; by default the genus.

    Cost: At most that of one `gonality` for each term.
    Source: The manual, under "How the bounds are found".

    >>> cc.gonality_sequence(cc.families.complete(5))
    (4, 5, 8, 9, 10, 12)
    """
    with Resources.of("gonality", options) as resources:
        finder, clock, sequence = space_of(graph).finder(resources), resources.clock, [0]
        count = max(graph.genus, 1) if length is None else as_integer(length, "the length", 0)
        file = Checkpoint(resources, "gonality sequence", graph)
        try:
            for r in range(1, count + 1):
                clock.quantity, gap = f"gonality for r = {r}", GonalityGap(finder, r)
                gap.learn(Bounds(sequence[-1] + 1))
                gap.show()
                with file.keeping(gap, f"rank {r}"):
                    if r > 1 and not resources.checkpoint:  # or else each run would stop here
                        clock.tick()
                    close_gap(gap)
                sequence.append(gap.upper)
        except TimeLimitError as error:
            raise error._after(tuple(sequence[1:]), "the terms before it are") from None
        return tuple(sequence[1:])


@with_options
def clifford_index(graph: AnyGraph, **options: Unpack[MemoryOptions]) -> int | None:
    """The least deg(D) − 2r(D) with r(D) and r(K − D) both positive; None if there is no such D.

    Args:
        graph: A `Graph` or a `MetricGraph`.

    Cost: That of `gonality_sequence`.
    Source: The manual, under "Gonality and Brill–Noether tables".

    >>> cc.clifford_index(cc.families.petersen())
    2
    """
    with Resources.of("Clifford index", options) as resources:
        finder, clock = space_of(graph).finder(resources), resources.clock
        file, best, r, clock.lower = Checkpoint(resources, "Clifford index", graph), None, 1, 0
        while 2 * r < (genus := graph.genus):
            # K − D has the same index, so the degree may be taken below g.
            degree = genus - 1 if best is None else min(genus - 1, best + 2 * r - 1)
            if (found := smallest_found(finder, degree, r, file)) is not None:
                best = clock.upper = found.degree - 2 * r
            elif degree == genus - 1:
                break
            else:
                r += 1
        return best


def clifford_index_of(sequence: tuple[int, ...], genus: int) -> int | None:
    """From the gonality sequence up to the genus. K − D has the same index, so deg(D) < g."""
    return min((d - 2 * r for r, d in enumerate(sequence, 1) if d < genus), default=None)

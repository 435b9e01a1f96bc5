"""Both sides of the Riemann–Roch formula (Backman 5.10), computed without it."""

from dataclasses import dataclass
from typing import Unpack

from cocycle.questions.spaces import space_under
from cocycle.questions.spaces.space import AnyDivisor
from cocycle.runtime.options import with_options
from cocycle.search.checkpoint import Checkpoint
from cocycle.search.resources import Resources, SearchOptions


@dataclass(frozen=True)
class RiemannRoch:
    """`rank` is r(D) and `dual_rank` is r(K − D)."""

    rank: int
    dual_rank: int
    degree: int
    genus: int

    @property
    def holds(self) -> bool:
        """Whether r(D) − r(K − D) = deg(D) − g + 1."""
        return self.rank - self.dual_rank == self.degree - self.genus + 1

    def __str__(self) -> str:
        return (
            f"r(D) - r(K - D) = {self.rank} - ({self.dual_rank}) = {self.rank - self.dual_rank}\n"
            f"deg(D) - g + 1 = {self.degree} - {self.genus} + 1 = {self.degree - self.genus + 1}"
        )


@with_options
def riemann_roch(divisor: AnyDivisor, **options: Unpack[SearchOptions]) -> RiemannRoch:
    """Search r(D) and r(K − D) separately, using neither Riemann–Roch nor its corollaries.

    For large degrees this is far slower than `rank`.

    Args:
        divisor: A `Divisor` or a `MetricDivisor`.

    Cost: Exponential in the larger of r(D) and r(K − D).
    Source: Baker and Norine, arXiv:math/0608360.

    >>> cc.riemann_roch(cc.canonical_divisor(cc.families.petersen()))
    RiemannRoch(rank=5, dual_rank=0, degree=10, genus=6)
    """
    space, ranks = space_under(divisor), []
    with Resources.of("r(D)", options) as resources:
        file = Checkpoint(resources, "Riemann-Roch", space.graph, divisor=space.stored(divisor))
        for name, side in {"r(D)": divisor, "r(K - D)": space.canonical() - divisor}.items():
            resources.clock.quantity = name
            (gap := space.rank_gap(side, resources, duality=False)[0]).show()
            with file.keeping(gap, name):
                ranks.append(gap.rank())
    return RiemannRoch(ranks[0], ranks[1], divisor.degree, divisor.graph.genus)

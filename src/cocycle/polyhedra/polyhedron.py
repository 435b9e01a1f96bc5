"""Relatively open polyhedra of low dimension. They may be unbounded, so lengths can be unknowns."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from cocycle.polyhedra import forms
from cocycle.polyhedra.cones import Cone, Direction, integral
from cocycle.polyhedra.forms import Form, Number, Vector, value_at


@dataclass(frozen=True)
class Polyhedron:
    """The points at which the `equations` are zero and the `inequalities` positive.

    Both are in a normal form, with nothing to spare. The closure is the hull of the `corners`, plus
    the cone of the `rays`, plus the span of the `lines`.

    >>> wedge = Polyhedron.of(2, [], [(1, 0, 0), (-1, 1, 0), (0, 1, 0)])  # 0 < x < y
    >>> wedge.inequalities, wedge.rays
    (((-1, 1, Fraction(0, 1)), (1, 0, Fraction(0, 1))), ((0, 1), (1, 1)))
    """

    equations: tuple[Form, ...]
    inequalities: tuple[Form, ...]
    corners: tuple[Vector, ...] = field(compare=False)
    rays: tuple[Direction, ...] = field(compare=False)
    lines: tuple[Direction, ...] = field(compare=False)

    @staticmethod
    def of(
        count: int, equations: Iterable[Form], inequalities: Iterable[Form]
    ) -> "Polyhedron | None":
        """In `count` coordinates; None if it is empty. It is a cone cut at height 1."""
        if (solved := forms.echelon_form(equations)) is None:
            return None
        free = (j for j in range(count + 1) if j not in solved)
        cone = Cone(
            integral([-solved[i][j] if i in solved else int(i == j) for i in range(count + 1)])
            for j in free
        )
        cone.cut(integral(height := forms.coordinate(0, count, 0, 1)))
        walls = [height]
        for form in (forms.eliminated(given, solved) for given in inequalities):
            if not any(form[:-1]):
                if form[-1] <= 0:
                    return None
            elif (wall := forms.primitive(form)) not in walls:
                walls.append(wall)
                if not cone.cut(integral(wall)):
                    return None
        touched = [{x for x, on in cone.rays.items() if on >> k & 1} for k in range(len(walls))]
        pairs = zip(walls[1:], touched[1:], strict=True)
        return Polyhedron(
            tuple(forms.primitive(solved[i]) for i in sorted(solved)),
            tuple(sorted(wall for wall, on in pairs if not any(on < other for other in touched))),
            tuple(sorted(tuple(Fraction(a, x[-1]) for a in x[:-1]) for x in cone.rays if x[-1])),
            tuple(sorted(x[:-1] for x in cone.rays if not x[-1])),
            tuple(x[:-1] for x in cone.lines),
        )

    @property
    def dimension(self) -> int:
        return len(self.corners[0]) - len(self.equations)

    @cached_property
    def centre(self) -> Vector:
        """A point of it: the mean of the corners, plus the rays."""
        mean = tuple(sum(xs, Fraction(0)) / len(xs) for xs in zip(*self.corners, strict=True))
        return tuple(sum(xs, Fraction(0)) for xs in zip(mean, *self.rays, strict=True))

    def _solves(self, point: Sequence[Number]) -> bool:
        return all(value_at(form, point) == 0 for form in self.equations)

    def __contains__(self, point: Sequence[Number]) -> bool:
        return self._solves(point) and all(value_at(form, point) > 0 for form in self.inequalities)

    def touches(self, point: Sequence[Number]) -> bool:
        """Whether the closure contains the point."""
        return self._solves(point) and all(value_at(form, point) >= 0 for form in self.inequalities)

    def where(self, equations: Iterable[Form], inequalities: Iterable[Form]) -> "Polyhedron | None":
        more = [*self.equations, *equations], [*self.inequalities, *inequalities]
        return Polyhedron.of(len(self.corners[0]), *more)

    def facets(self) -> Iterator["Polyhedron"]:
        for wall in self.inequalities:
            others = (form for form in self.inequalities if form != wall)
            facet = Polyhedron.of(len(self.corners[0]), [*self.equations, wall], others)
            assert facet is not None
            yield facet

    def is_zero(self, form: Form) -> bool:
        """Throughout."""
        return not any(forms.eliminated(form, forms.echelon_form(self.equations) or {}))

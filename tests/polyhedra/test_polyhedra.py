"""Polyhedra against their definition, on the points of a grid."""

from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cocycle.polyhedra.forms import echelon_form, value_at
from cocycle.polyhedra.polyhedron import Polyhedron

GRID = list(product([Fraction(k, 2) for k in range(-4, 5)], repeat=3))
FORMS = st.tuples(*[st.integers(-2, 2)] * 4)


def obeys(point, equations, inequalities):
    return all(value_at(x, point) == 0 for x in equations) and all(
        value_at(x, point) > 0 for x in inequalities
    )


@pytest.mark.slow
@given(st.lists(FORMS, max_size=2), st.lists(FORMS, max_size=5))
def test_it_has_the_points_that_obey_its_forms(equations, inequalities):
    found = Polyhedron.of(3, equations, inequalities)
    expected = [x for x in GRID if obeys(x, equations, inequalities)]
    assert [x for x in GRID if found and x in found] == expected
    if found:
        assert obeys(found.centre, equations, inequalities)
        assert all(map(found.touches, found.corners))
        for way in (*found.rays, *found.lines, *(tuple(-a for a in x) for x in found.lines)):
            assert [x + 99 * a for x, a in zip(found.centre, way, strict=True)] in found
        assert all(facet.dimension == found.dimension - 1 for facet in found.facets())


@pytest.mark.slow
@given(st.lists(FORMS, max_size=4))
def test_row_reduction_keeps_the_solutions(equations):
    solved = echelon_form(equations)
    kept = [x for x in GRID if solved is not None and obeys(x, solved.values(), ())]
    assert kept == [x for x in GRID if obeys(x, equations, ())]


def test_lengths_may_be_unknowns():
    """An offset x on an edge of length a, which is nearer its start than a length b is."""
    cone = Polyhedron.of(3, [], [(1, 0, 0, 0), (-1, 1, 0, 0), (-1, 0, 1, 0), (0, 1, 0, 0)])
    assert cone.rays == ((0, 0, 1), (0, 1, 0), (1, 1, 1))
    assert (cone.dimension, len(cone.inequalities)) == (3, 3)
    assert cone.where([(0, 1, -1, 0)], [(0, 1, -2, 0)]) is None

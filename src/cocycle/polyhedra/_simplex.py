"""Cutting a polytope by a form, with the dual simplex method in integers.

A wall f > 0 is kept as f ≥ ε. Pivots are free of fractions (Edmonds and Bareiss), and are chosen by
Bland's rule, so they end.
"""

from cocycle.core.arrays.integers import Ints
from cocycle.kernels.compiled import inline, merged
from cocycle.polyhedra.regions import (
    DENOMINATOR,
    DIMENSION,
    LIMB_BITS,
    UNKNOWNS,
    WALLS,
    FormScratch,
    FormSizes,
    Region,
)

EMPTY, NONEMPTY, UNSAFE = range(3)


@inline
def _at_corner(region: Region, form: Ints, column: int) -> int:
    total: int = form[len(region.corner) + column] * region.counts[DENOMINATOR]
    for i in range(region.counts[UNKNOWNS]):
        total += form[i] * region.corner[i, column]
    return total


@inline
def sign_at_corner(region: Region, form: Ints) -> int:
    """The limbs may have any sign and size, so they are carried first."""
    top, carry, has_rest = region.corner.shape[1] - 1, 0, False
    for limb in range(1, top):
        total = _at_corner(region, form, limb) + carry
        carry = total >> LIMB_BITS
        has_rest |= total != carry << LIMB_BITS
    lead = _at_corner(region, form, top) + carry
    if lead == 0:
        lead = 1 if has_rest else _at_corner(region, form, 0)
    return 1 if lead > 0 else -1 if lead < 0 else 0


@inline
def varies(region: Region, form: Ints, slopes: Ints) -> bool:
    """Leaves the slope of the form along each ray."""
    is_varying = False
    for ray in range(region.counts[DIMENSION]):
        total = 0
        for i in range(region.counts[UNKNOWNS]):
            total += form[i] * region.rays[ray, i]
        slopes[ray] = total
        is_varying |= total != 0
    return is_varying


@inline
def is_safe(form: Ints, sizes: FormSizes) -> bool:
    for column in range(sizes.width):
        most = sizes.most_coefficient if column < sizes.unknowns else sizes.most_limb
        if 0 < most < abs(form[column]):
            return False
    return True


@merged
def _pivot(region: Region, sizes: FormSizes, ray: int, value: Ints, slopes: Ints) -> bool:
    """Go along the ray until the value is 0. False if the next pivot might overflow."""
    corner, rays = region.corner, region.rays
    old, new = region.counts[DENOMINATOR], slopes[ray]
    steepest, farthest = new, 0
    for i in range(region.counts[UNKNOWNS]):
        for column in range(len(value)):
            entry = new * corner[i, column] - value[column] * rays[ray, i]
            corner[i, column] = entry = entry if old == 1 else entry // old
            farthest = max(farthest, abs(entry))
        for other in range(region.counts[DIMENSION]):
            if other != ray:
                entry = new * rays[other, i] - slopes[other] * rays[ray, i]
                rays[other, i] = entry = entry if old == 1 else entry // old
                steepest = max(steepest, abs(entry))
    region.counts[DENOMINATOR] = new
    most = sizes.most_coefficient
    is_small = steepest <= most and farthest <= sizes.unknowns * most * sizes.most_limb
    return bool(most == 0 or is_small)


@inline
def add_wall(region: Region, form: Ints, sign: int) -> None:
    """On which the form has this sign. Unless the corner obeys it, that is a job for `restrict`."""
    wall = region.walls[region.counts[WALLS]]
    region.counts[WALLS] += 1
    for column in range(len(wall) - 1):
        wall[column] = -form[column] if sign < 0 else form[column]
    wall[len(region.corner)], wall[-1] = -abs(sign), int(sign == 0)


@inline
def add_unknown(region: Region, form: Ints) -> None:
    """A positive one, which `form` becomes."""
    counts = region.counts
    unknown, ray = counts[UNKNOWNS], counts[DIMENSION]
    for column in range(len(form)):
        form[column] = int(column == unknown)
    region.basis[ray] = counts[WALLS]
    add_wall(region, form, 1)
    for i in range(unknown):
        region.rays[ray, i] = 0
    region.rays[ray, unknown] = region.corner[unknown, 0] = counts[DENOMINATOR]
    counts[UNKNOWNS] += 1
    counts[DIMENSION] += 1


@merged
def restrict(region: Region, sizes: FormSizes, scratch: FormScratch, sign: int) -> int:
    """To the part on which `scratch.form` has this sign. It must vary on the region."""
    counts, value, slopes = region.counts, scratch.value, scratch.slopes
    add_wall(region, scratch.form, sign)
    wall = counts[WALLS] - 1
    while wall < counts[WALLS]:
        form = region.walls[wall]
        is_equation = sign == 0
        if not is_equation and (form[-1] or sign_at_corner(region, form) >= 0):
            wall += 1
            continue
        varies(region, form, slopes)
        ray = -1
        for other in range(counts[DIMENSION]):
            if slopes[other] > 0 or (is_equation and slopes[other] < 0):
                ray = other if ray < 0 or region.basis[other] < region.basis[ray] else ray
        if ray < 0:
            return EMPTY
        turn = -1 if slopes[ray] < 0 else 1
        for other in range(counts[DIMENSION]):
            slopes[other] *= turn
        for column in range(len(value)):
            value[column] = turn * _at_corner(region, form, column)
        if not _pivot(region, sizes, ray, value, slopes):
            return UNSAFE
        region.basis[ray] = wall
        if is_equation:  # nothing may leave it, so its ray goes
            counts[DIMENSION] = last = counts[DIMENSION] - 1
            region.basis[ray] = region.basis[last]
            for i in range(counts[UNKNOWNS]):
                region.rays[ray, i] = region.rays[last, i]
        wall, sign = 0, 1
    return NONEMPTY

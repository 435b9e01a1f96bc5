"""Remembering bases up to symmetry, in a table that all threads share."""

from cocycle.gonalities.cuts._reach import add_chips, entry, vertices
from cocycle.gonalities.cuts.tables import HASHES_AT_ONCE, CutTables, SeenBases
from cocycle.kernels.compiled import inline
from cocycle.kernels.lanes import (
    Lanes,
    compare_and_swap,
    filled,
    first,
    largest,
    load,
    only,
    same,
    smallest,
    store,
    where,
    wrapped,
)

_PROBES = 8  # a base that finds no slot among these is only explored again
_EMPTY, _BEING_WRITTEN = range(2)  # tags that no base has
_MULTIPLIERS = 0x2545F4914F6CDD1D, 0x5851F42D4C957F2D  # odd, with their bits well mixed


@inline
def recall(tables: CutTables, seen: SeenBases, base: Lanes) -> tuple[bool, int, Lanes]:
    """Whether an image of `base` was met before; if not, remember it where there is room.

    Also returns the automorphism that was chosen, by the least hash, and the image under it.
    """
    if not len(seen.tags):
        return False, 0, base
    if len(seen.twins):
        base = _sort_twins(tables, seen, base)
    n, choice, lowest = tables.state[0].order, 0, 1 << 32
    top = largest(base, base > 0)
    for block in range(len(seen.weights) // n):
        hashes = filled(seen.weights, 0)
        for level in range(top):
            for v in base > level:
                hashes += load(seen.weights, block * n + v)
        least = smallest(hashes, hashes == hashes)
        if least < lowest:
            lowest, choice = least, HASHES_AT_ONCE * block + first(hashes == least)
    key, tag = filled(seen.keys, 0), 0
    for level in range(top):
        for v in base > level:
            w = wrapped(seen.images[choice, v])
            key = add_chips(key, w, 1)
            mixed = wrapped((w + 1) * _MULTIPLIERS[0])
            tag = wrapped(tag + (mixed ^ mixed >> 29) * _MULTIPLIERS[1])
    tag |= 2
    for probe in range(_PROBES):
        slot = ((tag >> 24) + probe) & (len(seen.tags) - 1)
        # The tag goes in last, so that no thread ever trusts a half-written key.
        found = compare_and_swap(seen.tags, slot, _EMPTY, _BEING_WRITTEN)
        if found == _EMPTY:
            store(seen.keys, slot, key)
            compare_and_swap(seen.tags, slot, _BEING_WRITTEN, tag)
            tables.state[0].stored += 1
            break
        if found == tag and same(load(seen.keys, slot), key):
            return True, choice, key
    return False, choice, key


@inline
def _sort_twins(tables: CutTables, seen: SeenBases, chips: Lanes) -> Lanes:
    """Of two twins, the first gets the larger pile."""
    later = vertices(tables)
    for v in vertices(tables):
        later -= only(v, chips)
        twins = (load(seen.twins, v) > 0) & later
        if twins:
            own, most = entry(chips, v), largest(chips, twins)
            if most > own:
                chips = where(only(first(twins & (chips == most)), chips), own, chips)
                chips = where(only(v, chips), most, chips)
    return chips

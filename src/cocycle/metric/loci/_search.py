"""The search for a locus, one frame at a time. docs/proofs/curves.md says why it is right.

A frame holds a reduced divisor in the making, the *base*, with a polytope of positions for its
chips inside edges. Chips are added to it only where some vertex cannot be reached without them.
"""

from cocycle.core.arrays.integers import Ints
from cocycle.kernels.compiled import inline, kernel, merged, shared
from cocycle.metric.loci._fire import (
    GUARDS,
    burn,
    first_open,
    hardest_site,
    helpful_place,
    unreachable,
)
from cocycle.metric.loci.frames import (
    ARRIVAL,
    BUDGET,
    BURNING,
    EDGE,
    FILLING,
    FOUND,
    HEADING,
    LATE,
    LEADER,
    LEVEL,
    MERGING,
    NOWHERE,
    NUMBERS,
    PAUSED,
    PHASE,
    RACING,
    RIVAL,
    ROOT,
    SIGN,
    STACK_FULL,
    TARGET,
    TIED,
    TOO_LARGE,
    TRAVEL,
    UNDECIDED,
    Position,
    Scratch,
    Sizes,
    Tables,
)
from cocycle.polyhedra._simplex import (
    EMPTY,
    UNSAFE,
    add_unknown,
    add_wall,
    is_safe,
    restrict,
    sign_at_corner,
    varies,
)
from cocycle.polyhedra.regions import COUNTS, UNKNOWNS, WALLS, Region

_MOST_HELP = 1_000_000  # vertices burnt in one look for a helpful place: some milliseconds
_BURNS_A_STEP = 32


@inline
def position_of(frame: Ints, sizes: Sizes) -> Position:
    base = NUMBERS
    closed, moved, taken = base + sizes.places, base + 2 * sizes.places, base + 3 * sizes.places
    to_do = taken + sizes.rank
    travellers = to_do + sizes.rank * sizes.n
    offsets = travellers + sizes.degree * TRAVEL
    return Position(
        frame[:base],
        frame[base:closed],
        frame[closed:moved],
        frame[moved:taken],
        frame[taken:to_do],
        frame[to_do:travellers].reshape((sizes.rank, sizes.n)),
        frame[travellers:offsets].reshape((sizes.degree, TRAVEL)),
        frame[offsets : sizes.position_words].reshape((sizes.degree, sizes.width)),
    )


@inline
def region_of(frame: Ints, sizes: Sizes) -> Region:
    k, corner = sizes.unknowns, sizes.position_words + COUNTS
    rays = corner + k * (sizes.width - k)
    basis = rays + k * k
    return Region(
        frame[sizes.position_words : corner],
        frame[corner:rays].reshape((k, sizes.width - k)),
        frame[rays:basis].reshape((k, k)),
        frame[basis : basis + k],
        frame[basis + k :].reshape((sizes.walls, sizes.width + 1)),
    )


@shared
def _copy(stack: Ints, sizes: Sizes, source: int, target: int, first: int) -> None:
    """From word `first` up to the last wall."""
    unused = (sizes.walls - stack[source, sizes.position_words + WALLS]) * (sizes.width + 1)
    old, new = stack[source, first:], stack[target, first:]
    for word in range(len(old) - unused):
        new[word] = old[word]


@inline
def _has_room(region: Region, sizes: Sizes, form: Ints) -> bool:
    return is_safe(form, sizes) and region.counts[WALLS] + 2 * sizes.unknowns < sizes.walls


@shared
def _part(stack: Ints, whole: int, part: int, sizes: Sizes, scratch: Scratch, sign: int) -> int:
    """Give one frame the part of another's region on which `scratch.form` has this sign."""
    _copy(stack, sizes, whole, part, sizes.position_words)
    return restrict(region_of(stack[part], sizes), sizes, scratch, sign)


@merged
def _split(stack: Ints, top: int, sizes: Sizes, scratch: Scratch, least: int) -> int:
    """Replace the frame by its parts on which `scratch.form` has each sign from `least` on.

    Returns how many there are, or −1, with the frame as it was, if numbers grow too large.
    """
    region = region_of(stack[top], sizes)
    if not _has_room(region, sizes, scratch.form):
        return -1
    stack[top, SIGN] = known = sign_at_corner(region, scratch.form)
    if not varies(region, scratch.form, scratch.slopes):
        return int(known >= least)
    count, first = 0, -known if known else 1
    for sign in (first, -first, 0):  # the first says whether the form changes sign at all
        if sign < least and sign != first:
            continue
        child = top + 1 + count
        outcome = _part(stack, top, child, sizes, scratch, sign)
        if outcome == UNSAFE:
            return -1
        if outcome == EMPTY:
            return int(known >= least)
        if sign >= least:
            for word in range(sizes.position_words):
                stack[child, word] = stack[top, word]
            stack[child, SIGN] = sign
            count += 1
    _copy(stack, sizes, top + count, top, 0)
    return count


@inline
def _add_gap(tables: Tables, position: Position, traveller: int, times: int, form: Ints) -> None:
    """Add a multiple of the distance that a traveller has to go."""
    edge, heading = position.travellers[traveller, EDGE], position.travellers[traveller, HEADING]
    for column in range(len(form)):
        offset = position.offsets[traveller, column]
        form[column] += times * (tables.lengths[edge, column] - offset if heading > 0 else offset)


@inline
def _enter(position: Position, n: int, edge: int, offset: Ints, times: int) -> int:
    """Put a new traveller into an edge, at a multiple of a form."""
    traveller = 0
    while position.travellers[traveller, EDGE] != NOWHERE:
        traveller += 1
    position.travellers[traveller, EDGE], position.moved[n + edge] = edge, traveller + 1
    for column in range(len(offset)):
        position.offsets[traveller, column] = times * offset[column]
    return traveller


@inline
def _next_contender(position: Position, traveller: int) -> int:
    """From this traveller on."""
    travellers = position.travellers
    while traveller < len(travellers) and travellers[traveller, ARRIVAL] == LATE:
        traveller += 1
    return traveller


@inline
def _lead(tables: Tables, position: Position, leader: int, rival: int, form: Ints) -> None:
    """How much farther the rival has to go."""
    for column in range(len(form)):
        form[column] = 0
    _add_gap(tables, position, rival, 1, form)
    _add_gap(tables, position, leader, -1, form)


@merged
def _drop_stragglers(stack: Ints, top: int, tables: Tables, sizes: Sizes, scratch: Scratch) -> None:
    """Most chips are behind the one that leads at the corner, wherever the positions are."""
    position, region = position_of(stack[top], sizes), region_of(stack[top], sizes)
    first = best = _next_contender(position, 0)
    for is_testing in (False, True):
        rival = first
        while rival < sizes.degree:
            if rival != best:
                _lead(tables, position, best, rival, scratch.form)
                if not _has_room(region, sizes, scratch.form):
                    return
                sign = sign_at_corner(region, scratch.form)
                if not is_testing:
                    best = rival if sign < 0 else best
                elif sign > 0 and (
                    not varies(region, scratch.form, scratch.slopes)
                    or _part(stack, top, top + 1, sizes, scratch, -1) == EMPTY
                ):
                    position.travellers[rival, ARRIVAL] = LATE
            rival = _next_contender(position, rival + 1)


@merged
def _begin_race(stack: Ints, top: int, tables: Tables, sizes: Sizes, scratch: Scratch) -> int:
    """Fire all that does not burn from the target. Makes a frame for each chip that may win."""
    position, n, fire = position_of(stack[top], sizes), sizes.n, scratch.fires[0]
    burn(tables, position.moved, position.numbers[TARGET], fire)
    for edge in range(len(tables.ends)):
        u, v = tables.ends[edge, 0], tables.ends[edge, 1]
        heading = int(fire[GUARDS, v] < 0) - int(fire[GUARDS, u] < 0)
        if heading:
            traveller = position.moved[n + edge] - 1
            if traveller < 0:
                position.moved[u if heading > 0 else v] -= 1
                traveller = _enter(position, n, edge, tables.lengths[edge], int(heading < 0))
            position.travellers[traveller, HEADING] = heading
            position.travellers[traveller, ARRIVAL] = UNDECIDED
    position.numbers[PHASE], position.numbers[RIVAL] = RACING, 0
    _drop_stragglers(stack, top, tables, sizes, scratch)
    count, leader = 0, _next_contender(position, 0)
    while leader < sizes.degree:
        if count:
            _copy(stack, sizes, top, top + count, 0)
        stack[top + count, LEADER] = leader
        count, leader = count + 1, _next_contender(position, leader + 1)
    return count


@merged
def _end_race(tables: Tables, position: Position, n: int, step: Ints) -> None:
    """All go as far as the leader, and those that tie with it arrive too."""
    leader, travellers = position.numbers[LEADER], position.travellers
    for column in range(len(step)):
        step[column] = 0
    _add_gap(tables, position, leader, 1, step)
    for traveller in range(len(travellers)):
        edge, heading = travellers[traveller, EDGE], travellers[traveller, HEADING]
        if traveller == leader or travellers[traveller, ARRIVAL] == TIED:
            position.moved[tables.ends[edge, int(heading > 0)]] += 1
            position.moved[n + edge], travellers[traveller, EDGE] = 0, NOWHERE
        elif heading:
            for column in range(len(step)):
                position.offsets[traveller, column] += heading * step[column]
        travellers[traveller, HEADING], travellers[traveller, ARRIVAL] = 0, LATE
    position.numbers[PHASE] = BURNING


@merged
def _end_merge(tables: Tables, position: Position, n: int) -> None:
    """Two chips in an edge, whose offsets have been added, move apart until one reaches an end."""
    traveller, sign = position.numbers[LEADER], position.numbers[SIGN]
    edge = position.travellers[traveller, EDGE]
    position.moved[tables.ends[edge, 0]] += int(sign <= 0)
    position.moved[tables.ends[edge, 1]] += int(sign >= 0)
    if sign == 0:
        position.moved[n + edge], position.travellers[traveller, EDGE] = 0, NOWHERE
    elif sign > 0:
        for column in range(tables.lengths.shape[1]):
            position.offsets[traveller, column] -= tables.lengths[edge, column]
    position.numbers[PHASE] = BURNING


@merged
def _compare(stack: Ints, top: int, tables: Tables, sizes: Sizes, scratch: Scratch) -> int:
    """The next comparison of a race or a merge. The leader is the first of those that arrive."""
    position, form = position_of(stack[top], sizes), scratch.form
    leader, rival = position.numbers[LEADER], _next_contender(position, position.numbers[RIVAL])
    rival = _next_contender(position, rival + 1) if rival == leader else rival
    is_race, least = position.numbers[PHASE] == RACING, -1
    if is_race and rival == sizes.degree:
        _end_race(tables, position, sizes.n, form)
        return 1
    if is_race:
        _lead(tables, position, leader, rival, form)
        least = int(rival < leader)
    else:
        length = tables.lengths[position.travellers[leader, EDGE]]
        for column in range(sizes.width):
            form[column] = position.offsets[leader, column] - length[column]
    count = _split(stack, top, sizes, scratch, least)
    for child in range(top, top + count):
        part = position_of(stack[child], sizes)
        if is_race:
            part.travellers[rival, ARRIVAL] = LATE if part.numbers[SIGN] else TIED
            part.numbers[RIVAL] = rival + 1
        else:
            _end_merge(tables, part, sizes.n)
    return count


@merged
def _close_orbit(tables: Tables, n: int, case: Position, place: int, closed: Ints) -> None:
    """If an automorphism keeps a case, a solution with a chip more on the place's image is the
    image of one with a chip more on the place. So the branch that closes the place closes both.
    """
    case.closed[place] = 0
    for choice in range(len(tables.images)):
        images, other = tables.images[choice], 0
        while other < len(images) and case.closed[other] == case.closed[images[other]]:
            here, there = case.base[other], case.base[images[other]]
            if here != there and (other < n or not here or not there):
                break
            other += 1
        closed[images[place]] |= other == len(images)
    case.closed[place] = 1


@merged
def _branch(
    stack: Ints, top: int, tables: Tables, sizes: Sizes, scratch: Scratch, place: int
) -> int:
    """Either the place gets no more chips, or it gets one now, if the base stays reduced."""
    n, old = sizes.n, position_of(stack[top], sizes)
    old.base[place] += 1
    is_reduced = burn(tables, old.base, ROOT, scratch.fires[0]) == n
    old.base[place] -= 1
    old.closed[place] = 1
    if not is_reduced:
        return 1
    _copy(stack, sizes, top, top + 1, 0)
    position, region = position_of(stack[top + 1], sizes), region_of(stack[top + 1], sizes)
    if region.counts[WALLS] == 2 * region.counts[UNKNOWNS]:  # no race has cut the box
        _close_orbit(tables, n, position, place, old.closed)
    position.numbers[BUDGET] -= 1
    position.numbers[TARGET] = NOWHERE
    if place < n:
        position.base[place] += 1
        position.moved[place] += 1
        position.closed[place] = 0
        return 2
    for column in range(sizes.width):  # a positive number is more than ε, so the corner obeys this
        scratch.form[column] = tables.lengths[place - n, column] - (
            column == region.counts[UNKNOWNS]
        )
    add_wall(region, scratch.form, 1)
    add_unknown(region, scratch.form)
    position.base[place] = region.counts[UNKNOWNS]
    traveller = position.moved[place] - 1
    if traveller < 0:
        _enter(position, n, place - n, scratch.form, 1)
    elif position.numbers[PHASE] != FILLING:
        position.offsets[traveller, region.counts[UNKNOWNS] - 1] += 1
        position.numbers[PHASE], position.numbers[LEADER] = MERGING, traveller
    return 2


@merged
def _next_target(tables: Tables, position: Position, n: int, fire: Ints) -> bool:
    """Go on through all ways to take as many chips as the rank. False after the last.

    At each level but the last, a chip is brought to a site and taken. It is given back when the
    deeper levels are through with all sites that this one has still to do.
    """
    numbers, moved, last = position.numbers, position.moved, len(position.to_do) - 1
    while True:
        level, target = numbers[LEVEL], numbers[TARGET]
        to_do = position.to_do[level]
        if level == last:
            for v in range(n):
                to_do[v] = 0 if moved[v] else to_do[v]
        if target == NOWHERE or not to_do[target]:
            target = hardest_site(tables, moved, to_do, fire)
        numbers[TARGET] = target
        if target == NOWHERE:
            if level == 0:
                return False
            numbers[LEVEL] = level - 1
            moved[position.taken[level - 1]] += 1
            position.to_do[level - 1, position.taken[level - 1]] = 0
        elif moved[target]:
            moved[target] -= 1
            position.taken[level], numbers[LEVEL] = target, level + 1
            for v in range(n):
                position.to_do[level + 1, v] = to_do[v]
        else:
            return True


@kernel
def search(
    stack: Ints, height: int, tables: Tables, sizes: Sizes, scratch: Scratch, steps: int
) -> tuple[int, int, int]:
    """Returns the height, the steps left and why. A frame found or too large is just above."""
    while height and steps > 0:
        if height + sizes.degree + 3 > len(stack):
            return height, steps, STACK_FULL
        steps, top = steps - 1, height - 1
        position = position_of(stack[top], sizes)
        phase, budget = position.numbers[PHASE], position.numbers[BUDGET]
        if phase in (RACING, MERGING):
            count = _compare(stack, top, tables, sizes, scratch)
            if count < 0:
                return top, steps, TOO_LARGE
            height = top + count
            continue
        if phase == FILLING:
            if budget == 0:
                return top, steps, FOUND
            place = first_open(position.closed)
        elif not _next_target(tables, position, sizes.n, scratch.fires[0]):
            position.numbers[PHASE] = FILLING
            continue
        else:
            place = unreachable(tables, position.moved, scratch.fires[0])
            if place == NOWHERE:
                height = top + _begin_race(stack, top, tables, sizes, scratch)
                continue
            if budget == 0:
                place = NOWHERE
            else:
                place, left = helpful_place(
                    tables, position, place, budget, scratch.fires, _MOST_HELP
                )
                steps -= (_MOST_HELP - left) // _BURNS_A_STEP
        height = (
            top if place == NOWHERE else top + _branch(stack, top, tables, sizes, scratch, place)
        )
    return height, steps, PAUSED

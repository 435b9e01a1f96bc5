"""The records in a proof that no divisor has a degree and rank. See docs/proofs/checker.md.

A *solution* is a q-reduced effective divisor of at most the degree and at least the rank. A record
shows that there is none in its *family*, if there is none in the smaller families that it needs.
Sets of vertices are bit masks here.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from operator import add
from typing import NamedTuple

from cocycle.certificates.plain import demand
from cocycle.certificates.structure import Bundles, members
from cocycle.runtime.clock import tick
from cocycle.runtime.errors import CertificateError


def _burns_completely(bundles: Bundles, chips: list[int], start: int) -> bool:
    """Dhar's algorithm: whether an effective divisor is reduced at `start`."""
    guards, burnt = chips.copy(), [start]
    guards[start] = -1
    for v in burnt:
        for w, count in bundles[v]:
            if 0 <= guards[w] < count:
                burnt.append(w)
            guards[w] -= count
    return len(burnt) == len(chips)


class Question(NamedTuple):
    bundles: Bundles
    root: int
    degree: int
    rank: int
    group: list[list[int]]  # automorphisms that fix the root
    twins: list[list[int]]  # classes of other vertices, any two of which can be swapped


class Family(NamedTuple):
    """The solutions above a base; or only those in which a set that the fire allows can fire."""

    base: list[int]
    moved: list[int] | None = None
    held: int = 0
    free: int = 0


@dataclass
class Fire:
    """The sets U that may fire: those that contain `held`, and lie in `held` and `free`.

    `need[v]` is the number of edges from v to the rest, which is burnt, less the moved chips.
    """

    held: int
    free: int
    need: list[int]


class Records:
    """Follows the records in a stream of numbers."""

    def __init__(self, question: Question, numbers: Iterator[int]) -> None:
        self.bundles, self.root, self.degree, self.rank, self.group, self.twins = question
        self.n, self.numbers, self.steps = len(self.bundles), numbers, 0
        self.edges = [dict(around) for around in self.bundles]
        self.neighbours = [sum(1 << w for w, _ in around) for around in self.bundles]
        self.ahead = next(numbers, None)

    def number(self) -> int:
        if (found := self.ahead) is None:
            raise CertificateError("the steps end inside a record")
        self.ahead = next(self.numbers, None)
        return found

    def automorphism(self, position: int) -> list[int]:
        demand(position < len(self.group), "the steps name an automorphism that is not listed")
        return self.group[position]

    def vertex(self) -> int:
        if (v := self.number()) >= self.n:
            raise CertificateError("the steps name a vertex that the graph does not have")
        return v

    def vertex_set(self) -> int:
        """Each vertex plus one, and then 0."""
        mask = 0
        while found := self.number():
            demand(found <= self.n and not mask >> found - 1, "a set of vertices is out of order")
            mask |= 1 << found - 1
        return mask

    def divisor(self) -> list[int]:
        chips = [0] * self.n
        for v in members(self.vertex_set()):
            chips[v] = self.number()
        return chips

    def record(self) -> tuple[Family, Iterator[Family]]:
        """The next record's family, and those that it needs, which must be read to the end."""
        if any(base := self.divisor()):
            return Family(base), self._grow(base)
        base, moved = self.divisor(), self.divisor()
        held, free = self.vertex_set(), self.vertex_set()
        demand(not held & free, "a vertex is both held and undecided")
        fire = Fire(held, free, [-chips for chips in moved])
        self._burn(fire, (1 << self.n) - 1 - held - free)
        return Family(base, moved, held, free), self._follow(base, moved, fire)

    def _grow(self, base: list[int]) -> Iterator[Family]:
        taken, target = self.divisor(), self.vertex()
        moved = [chips - less for chips, less in zip(base, taken, strict=True)]
        for v, around in enumerate(self.bundles):
            if times := self.number():
                for w, count in around:
                    moved[v] += times * count
                    moved[w] -= times * count
        demand(min(moved) >= 0 == moved[target], "a script leaves a debt, or a chip on its target")
        short = self.rank - sum(taken)
        demand(short >= 1, "too many chips are taken from a base")
        self.steps += 1
        if self.degree - sum(base) < short:
            is_reduced = _burns_completely(self.bundles, moved, target)
            demand(is_reduced, "a base is dropped, but not shown to fall short at its target")
            return
        yield from self._child(base, [c + short * (v == target) for v, c in enumerate(base)])
        fire = Fire(0, (1 << self.n) - 1, [-chips for chips in moved])
        self._burn(fire, 1 << target)
        if self._anchors(base, moved) == 1 << self.root:
            if target == self.root:
                return
            self._hold(fire, 1 << self.root)
        yield from self._follow(base, moved, fire)

    def _anchors(self, base: list[int], moved: list[int]) -> int:
        return sum(1 << v for v in range(self.n) if moved[v] > base[v]) | 1 << self.root

    def _child(self, base: list[int], child: list[int]) -> Iterator[Family]:
        """An image of the child, unless that lies below no solution."""
        demand(sum(child) > sum(base), "a base is justified by one of no higher degree")
        if choice := self.number():
            image = [0] * self.n
            for v, chips in zip(self.automorphism(choice - 1), child, strict=True):
                image[v] = chips
            yield Family(image)
        else:
            is_reduced = _burns_completely(self.bundles, child, self.root)
            demand(not is_reduced, "a base is dropped, although it is reduced")

    def _burn(self, fire: Fire, vertices: int) -> None:
        fire.free &= ~vertices
        need = fire.need
        for v in members(vertices):
            for w, count in self.bundles[v]:
                need[w] += count

    def _hold(self, fire: Fire, vertices: int) -> None:
        fire.free &= ~vertices
        fire.held |= vertices

    def _follow(self, base: list[int], moved: list[int], first: Fire) -> Iterator[Family]:
        """The children that the fire gives, and what is left of it if the numbers run out."""
        anchors, allowance = self._anchors(base, moved), self.degree - sum(base)
        stack, undecided = [first], first.free
        while stack:
            fire = stack.pop()
            held, free = fire.held, fire.free
            self.steps += 1
            tick()
            spare = self._settle(fire, allowance)
            if spare < 0 or not anchors & (fire.held | fire.free):
                continue
            if self.ahead is None:
                demand(free != undecided, "a fire is put off before it has decided anything")
                yield Family(base, moved, held, free)
            elif not self._is_threatening(fire):
                more = [max(need, 0) * (held >> v & 1) for v, need in enumerate(fire.need)]
                yield from self._child(base, list(map(add, base, more)))
            elif not self._follow_paths(fire, spare):
                continue
            elif not self._is_threatening(fire):
                stack.append(fire)
            else:
                pivot, orbit = self._fork(base, moved, fire)
                other = Fire(fire.held, fire.free, fire.need.copy())
                self._burn(fire, orbit)
                self._hold(other, 1 << pivot)
                stack += fire, other

    def _fork(self, base: list[int], moved: list[int], fire: Fire) -> tuple[int, int]:
        """The vertex to hold; and the set to burn, which symmetries of the fire map it onto."""
        has_orbit, pivot = divmod(self.number(), self.n)
        orbit = 1 << pivot
        demand(has_orbit < 2 and orbit & fire.free, "a fork is at a vertex that is decided")
        if has_orbit:
            held, free = fire.held, fire.free
            looks = [(base[v], moved[v], held >> v & 1, free >> v & 1) for v in range(self.n)]
            while choice := self.number():
                if choice == 1:
                    twins = next((twins for twins in self.twins if pivot in twins), [])
                    orbit |= sum(1 << v for v in twins if looks[v] == looks[pivot])
                else:
                    images = self.automorphism(choice - 2)
                    demand([looks[w] for w in images] == looks, "an automorphism moves a fire")
                    orbit |= 1 << images[pivot]
        return pivot, orbit

    def _is_threatening(self, fire: Fire) -> bool:
        return any(fire.need[v] > 0 for v in members(fire.free))

    def _settle(self, fire: Fire, allowance: int) -> int:
        """Burn what U cannot afford or reach. Gives the chips to spare: < 0 if no U is left."""
        need, held = fire.need, list(members(fire.held))
        while True:
            spare = allowance - sum([need[v] for v in held if need[v] > 0])
            if spare < 0:
                return spare
            if not (doomed := sum([1 << v for v, x in enumerate(need) if x > spare]) & fire.free):
                break
            self._burn(fire, doomed)
        if held:
            piece = self._spread(1 << held[0], fire.held | fire.free, self.neighbours)
            if fire.held & ~piece:
                return -1
            fire.free &= piece
        return spare

    def _spread(self, start: int, within: int, neighbours: list[int]) -> int:
        seen = front = start
        while front:
            lowest = front & -front
            new = neighbours[lowest.bit_length() - 1] & within & ~seen
            seen, front = seen | new, front ^ lowest | new
        return seen

    def _follow_paths(self, fire: Fire, spare: int) -> bool:
        """False if the paths cost more than there is to spare. If as much, they decide vertices."""
        if not (length := self.number()):
            return True
        need, unburnt = fire.need, fire.held | fire.free
        usable = sum([1 << v for v, x in enumerate(need) if x >= 0]) & unburnt
        flow: dict[tuple[int, int], int] = {}
        left, count = need.copy(), 0
        while length:
            v = self.vertex()
            demand((fire.held & usable) >> v & 1, "a path does not end at a held vertex")
            for _ in range(length):
                u = self.vertex()
                flow[u, v] = carried = flow.get((u, v), 0) + 1
                flow[v, u] = -carried
                if not usable >> u & 1 or not carried <= self.edges[u].get(v, -1 << 64):
                    raise CertificateError("a path takes an edge that is not there, or is used up")
                v = u
            left[v] -= 1
            demand(fire.free >> v & 1 and left[v] >= 0, "a path does not start at the fire")
            length, count = self.number(), count + 1
        if count > spare:
            return False
        demand(count == spare, "the paths are too few to show anything")
        ahead, behind = self.neighbours.copy(), self.neighbours.copy()
        for (u, v), carried in flow.items():
            if carried == self.edges[u][v]:
                ahead[u] &= ~(1 << v)
                behind[v] &= ~(1 << u)
        starts = sum([1 << v for v, x in enumerate(left) if x > 0]) & fire.free
        must_burn = self._spread(starts, usable & fire.free, ahead)
        must_hold = 0
        for v in members(self._spread(fire.held & usable, usable, behind)):
            must_hold |= behind[v] & fire.free
        doomed, saved = self.vertex_set(), self.vertex_set()
        demand(doomed | saved and not doomed & saved, "the paths decide nothing")
        demand(not doomed & ~must_burn and not saved & ~must_hold, "the paths do not decide that")
        self._burn(fire, doomed)
        self._hold(fire, saved)
        return True

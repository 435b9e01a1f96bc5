"""The moves from one orientation to an equivalent one (Backman 3.1, 3.2, 3.5 and 3.6)."""

from collections.abc import Iterable, Iterator

import numpy as np

from cocycle.core import moves
from cocycle.core.arrays.integers import Ints
from cocycle.core.arrays.traversal import edges_around
from cocycle.core.orientation import UNORIENTED, Orientation


def trails(
    tails: Iterable[int], heads: Iterable[int], edges: Iterable[int]
) -> Iterator[tuple[list[int], bool]]:
    """Split a set of arcs into simple paths and cycles; the flag marks the cycles."""
    leaving: dict[int, list[tuple[int, int]]] = {}
    surplus: dict[int, int] = {}
    for tail, head, edge in zip(tails, heads, edges, strict=True):
        leaving.setdefault(tail, []).append((edge, head))
        surplus[tail] = surplus.get(tail, 0) + 1
        surplus[head] = surplus.get(head, 0) - 1
    starts = [v for v, count in surplus.items() for _ in range(count)]
    for v in starts + list(leaving):
        path: list[int] = []
        place = {v: 0}
        while leaving.get(v):
            edge, v = leaving[v].pop()
            path.append(edge)
            if v in place:
                yield path[place[v] :], True
                del path[place[v] :]
                while len(place) > len(path) + 1:
                    place.popitem()
            place[v] = len(path)
        if path:
            yield path, False


class Router(moves.WorkingOrientation):
    def __init__(self, start: Orientation) -> None:
        super().__init__(start)
        self.moves: list[moves.Move] = []
        self.skeleton = self.graph._skeleton
        self.around = edges_around(self.skeleton.n, self.skeleton.ends.tolist())

    def play(self, move: moves.Move) -> None:
        move._play(self)
        self.moves.append(move)

    def pivot(self, v: int, released: int, claimed: int) -> None:
        self.play(moves.EdgePivot(self.graph._labels[v], released, claimed))

    def reverse_cut(self, inside: Iterable[int] | Ints) -> None:
        self.play(moves.CutReversal(frozenset(self.graph._named(inside))))

    def fire(self, script: Ints) -> None:
        """3.5: carry out a script that leads to a partially orientable divisor."""
        script = script - script.min()
        while script.any():
            firing, top = script > 0, script == script.max()
            self._clear_leaving_edges(firing)
            reached = self._clear_leaving_edges(top)
            # The cascades unsaturate the cut, so these pivots come after them.
            for v in np.flatnonzero(top).tolist():
                within = (e for e, w in self.around[v] if top[w] and self.heads[e] == v)
                for edge, w in self.around[v]:
                    if not top[w] and self.heads[edge] == UNORIENTED:
                        self.pivot(v, next(within), edge)
            top[list(reached)] = True
            self.reverse_cut(np.flatnonzero(top))
            script = script - top

    def _clear_leaving_edges(self, inside: Ints) -> set[int]:
        """Unorient by cascades the edges that leave a set; return what the others still reach."""
        stuck: set[int] = set()
        for edge in self.skeleton.cut(inside).tolist():
            head = int(self.heads[edge])
            if head != UNORIENTED and not inside[head] and head not in stuck:
                found = self._find_free_edge([head], inside, stuck)
                if found:
                    self.play(moves.Cascade((edge, *found[1]), found[2]))
        return stuck

    def _find_free_edge(
        self, starts: list[int], barred: Ints, stuck: set[int]
    ) -> tuple[int, list[int], int] | None:
        """A start, a path from it and an unoriented edge at its end; or extend `stuck`."""
        came: dict[int, tuple[int, int] | None] = dict.fromkeys(starts)
        queue = list(starts)
        for v in queue:
            for edge, w in self.around[v]:
                if barred[w]:
                    continue
                if self.heads[edge] == UNORIENTED:
                    path = []
                    while step := came[v]:
                        path.append(step[0])
                        v = step[1]
                    return v, path[::-1], edge
                if self.heads[edge] == w and w not in came and w not in stuck:
                    came[w] = edge, v
                    queue.append(w)
        stuck.update(came)
        return None

    def match(self, target: Ints, cycles_allowed: bool) -> None:
        """3.1: reach an orientation with the same divisor, by pivots and then around cycles."""
        missing = np.flatnonzero((self.heads == UNORIENTED) & (target != UNORIENTED)).tolist()
        for edge in missing:
            v = int(target[edge])
            released = next(e for e, _ in self.around[v] if self.heads[e] == v != target[e])
            self.pivot(v, released, edge)
            if target[released] != UNORIENTED:
                missing.append(released)
        wrong = np.flatnonzero(self.heads != target)
        for cycle, _ in trails(target[wrong].tolist(), self.heads[wrong].tolist(), wrong.tolist()):
            if cycles_allowed:
                self.play(moves.CycleReversal(tuple(cycle)))
            else:
                self._reverse_by_pivots(cycle)

    def _reverse_by_pivots(self, cycle: list[int]) -> None:
        """Fetch an unoriented edge, pass it round the cycle, and put it back."""
        stops, mark = self.walk(tuple(cycle))[:-1], len(self.moves)
        nowhere = np.zeros(self.skeleton.n, dtype=bool)
        reached: set[int] = set()
        while not (found := self._find_free_edge(stops, nowhere, reached)):
            self.reverse_cut(reached)
            reached.clear()
        v, path, free = found
        if path:
            self.play(moves.Cascade(tuple(path), free))
            free = path[0]
        fetch = self.moves[mark:]
        *rest, last = cycle[stops.index(v) :] + cycle[: stops.index(v)]
        self.pivot(v, last, free)
        self.play(moves.Cascade(tuple(rest), last))
        self.pivot(v, free, rest[0])
        for move in reversed(fetch):
            self.play(move.inverse())

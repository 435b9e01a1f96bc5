"""A legal sequence of moves, together with where it starts and ends."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, overload

from cocycle.core.arguments.checks import require
from cocycle.core.moves import Move, WorkingOrientation
from cocycle.core.orientation import Orientation
from cocycle.core.value import Value
from cocycle.runtime.errors import IllegalMoveError, InputError


class MoveSequence(Value, Sequence[Move]):
    """The `moves` replayed from `start`; an illegal one raises `IllegalMoveError` with its number.

    A sequence that an algorithm returns knows its `end` at once, but builds its moves only when
    they are read, since there can be far more of them than edges.

    >>> O = cc.Orientation(cc.families.path(3), [1, None])
    >>> moves = cc.MoveSequence(O, [cc.EdgePivot(1, released=0, claimed=1)])
    >>> moves.end, moves.inverse().end == O
    (Orientation([0-1, 2>1]), True)
    """

    start: Orientation
    end: Orientation
    _build: Callable[[], Sequence[Move]]

    def __init__(self, start: Orientation, moves: Iterable[Move] = ()) -> None:
        working, listed = WorkingOrientation(start), tuple(moves)
        for number, move in enumerate(listed, 1):
            require(move, Move)
            try:
                move._play(working)
            except IllegalMoveError as error:
                raise IllegalMoveError(f"move {number}: {error}") from None
        vars(self).update(start=start, end=working.orientation(), _moves=listed)

    @staticmethod
    def _lazy(
        start: Orientation, end: Orientation, build: Callable[[], Sequence[Move]]
    ) -> "MoveSequence":
        sequence = object.__new__(MoveSequence)
        vars(sequence).update(start=start, end=end, _build=build)
        return sequence

    @cached_property
    def _moves(self) -> Sequence[Move]:
        return self._build()

    def __len__(self) -> int:
        return len(self._moves)

    def __iter__(self) -> Iterator[Move]:
        return iter(self._moves)

    @overload
    def __getitem__(self, index: int) -> Move: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[Move, ...]: ...
    def __getitem__(self, index: int | slice) -> Move | tuple[Move, ...]:
        if isinstance(index, slice):
            return tuple(self._moves[i] for i in range(len(self))[index])
        return self._moves[index]

    def __add__(self, other: "MoveSequence") -> "MoveSequence":
        if not isinstance(other, MoveSequence):
            return NotImplemented
        if self.end != other.start:
            raise InputError("the second sequence does not start where the first ends")
        return MoveSequence._lazy(self.start, other.end, lambda: (*self, *other))

    def inverse(self) -> "MoveSequence":
        """The moves that lead back from `end` to `start`."""
        return MoveSequence._lazy(
            self.end, self.start, lambda: tuple(move.inverse() for move in reversed(self))
        )

    def mirror(self) -> "MoveSequence":
        """The same reversals, made on the reverse of a full orientation (5.9)."""
        if not (self.start.is_full and all(m.kind in ("cut", "cycle", "path") for m in self)):
            raise InputError("only reversals on a full orientation can be mirrored")
        # Each of these moves lists its edges backwards once they all point the other way.
        return MoveSequence(self.start.reverse(), (move.inverse() for move in self))

    def orientations(self) -> Iterator[Orientation]:
        """`start`, and then the orientation after each move."""
        working = WorkingOrientation(self.start)
        yield self.start
        for move in self:
            move._play(working)
            yield working.orientation()

    def describe(self) -> Iterator[str]:
        """A sentence for each move."""
        working = WorkingOrientation(self.start)
        for move in self:
            yield move._words(working)
            move._play(working)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, MoveSequence):
            return NotImplemented
        return (self.start, self.end) == (other.start, other.end) and self[:] == other[:]

    def __hash__(self) -> int:
        return hash((self.start, self.end))

    def __reduce__(self) -> tuple[Any, ...]:
        return MoveSequence, (self.start, self[:])

    def __repr__(self) -> str:
        return f"<MoveSequence from {self.start!r} to {self.end!r}>"

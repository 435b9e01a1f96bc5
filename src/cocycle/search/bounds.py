"""What is proved about a number, and the searches that run beside the passes to prove more."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

USUAL_SHARE = 1 / 3  # of the time of the passes, for each side search
_SLOWDOWN = 16  # of a side search that has gone stale


class Bounds(NamedTuple):
    """`lower` ≤ the answer ≤ `upper`, as a piece of work of so many `milliseconds` has shown.

    A `witness` is an example, which gives a bound of its own. A `hint` helps to confirm it.
    """

    lower: float = -math.inf
    upper: float = math.inf
    witness: Any = None
    hint: Any = None
    milliseconds: float = 0


@dataclass
class SideSearch:
    """It may go on while it has `credit`, in milliseconds, and earns a `share` of the passes'.

    It is stale after `patience` milliseconds, plus `stamina` times what its last gain took.
    """

    results: Iterator[Bounds]
    credit: float = 0
    share: float = USUAL_SHARE
    patience: float = math.inf
    stamina: float = 0
    _spent: float = 0
    _lucky_at: float = 0

    def pay(self, milliseconds: float, has_gained: bool) -> None:
        self._spent += milliseconds
        self._lucky_at = self._spent if has_gained else self._lucky_at
        is_stale = self._spent > self.patience + self.stamina * self._lucky_at
        self.credit -= milliseconds * (_SLOWDOWN if is_stale else 1)

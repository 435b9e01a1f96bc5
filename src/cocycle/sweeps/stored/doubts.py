"""Results that cocycle 0.1 stored for wide graphs: telling of them, and computing them again."""

import warnings
from dataclasses import dataclass

from cocycle.core.foreign import graph6
from cocycle.runtime.errors import InputError
from cocycle.runtime.release import DOUBT, OFFER, RELEASE, TRUSTED_UP_TO

MARK = {"release": RELEASE}
"""Of an answer for a wide graph, and of the counts of a group that may have one."""

_EDGES_A_CHARACTER = 6  # a character of a code has six bits, and an edge takes one or more
_MOST_SHOWN = 10


@dataclass(frozen=True)
class Width:
    """How many vertices the graphs have that a task searches."""

    parts: int | None
    """Into which it cuts each edge; None if it runs no search on vectors."""

    def is_wide(self, code: str) -> bool:
        if self.parts is None or not self._may_be_wide(code):
            return False
        try:
            n, ends = graph6.decode(code)
        except InputError:
            return False
        loops = int((ends[:, 0] == ends[:, 1]).sum())  # each may have been subdivided
        return self._exceeds(n + loops, len(ends) + loops)

    def any_is_wide(self, codes: list[str]) -> bool:
        longest = max(codes, key=len, default="")
        return self._may_be_wide(longest) and any(map(self.is_wide, codes))

    def has_wide_peers(self, code: str) -> bool:
        """Whether some simple graph with as many vertices is wide, as one in its shard may be."""
        n = graph6.decode(code)[0]
        return self._exceeds(n, n * (n - 1) // 2)

    def _may_be_wide(self, code: str) -> bool:
        """Quick, for the millions of short codes in a census."""
        edges = _EDGES_A_CHARACTER * (len(code) - 1)
        if "?" <= code[:1] < "~":  # graph6, which begins with the number of vertices
            return self._exceeds(ord(code[0]) - ord("?"), edges)
        return self._exceeds(edges + 1, edges)

    def _exceeds(self, n: int, m: int) -> bool:
        return self.parts is not None and n + m * (self.parts - 1) > TRUSTED_UP_TO


def tell_of_doubts(path: str, count: int) -> None:
    _tell(
        f"{path}: its results for {count:,} graph{'s' * (count != 1)} are unconfirmed: {DOUBT}, "
        f"and wrote them. To check them, resume with {OFFER}"
    )


def tell_of_recheck(path: str, count: int, changes: list[str]) -> None:
    shown = "; ".join(changes[:_MOST_SHOWN]) + "; ..." * (len(changes) > _MOST_SHOWN)
    outcome = f"these changed: {shown}" if changes else "none changed"
    _tell(f"{path}: of {count:,} earlier result{'s' * (count != 1)} computed again, {outcome}")


def _tell(news: str) -> None:
    warnings.warn(news, RuntimeWarning, stacklevel=1)

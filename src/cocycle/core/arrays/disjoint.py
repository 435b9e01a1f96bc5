"""Union-find. SciPy has one, but takes longer to load than most calls take."""

from collections.abc import Hashable
from typing import Generic, TypeVar

Member = TypeVar("Member", bound=Hashable)


class DisjointSets(Generic[Member]):
    """Anything is a set by itself, until it is merged."""

    def __init__(self) -> None:
        self._parent: dict[Member, Member] = {}

    def __getitem__(self, member: Member) -> Member:
        """The member that stands for its set."""
        parent = self._parent
        while member in parent:
            parent[member] = member = parent.get(parent[member], parent[member])
        return member

    def merge(self, first: Member, second: Member) -> bool:
        """Whether they were apart."""
        if is_apart := (first := self[first]) != (second := self[second]):
            self._parent[first] = second
        return is_apart

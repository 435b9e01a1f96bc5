"""Counting the results of a sweep."""

import json
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import chain, islice

from cocycle.core.codec import Json
from cocycle.sweeps.tasks import Answer, is_exceptional

_MOST_ANSWERS = 1000
_MOST_EXCEPTIONAL = 100


@dataclass(frozen=True)
class SweepSummary:
    """Of a whole result file, of which `resumed` graphs were done before this run.

    `distribution` counts the answers, as JSON text; past 1,000 different ones, under "other".
    `examples` has a graph for each. `exceptional` holds the first 100 lines with an error, a time
    limit, a broken bound or a drop, out of `exceptional_count`.
    """

    count: int
    resumed: int
    seconds: float
    distribution: Mapping[str, int]
    examples: Mapping[str, str]
    exceptional: tuple[dict[str, Json], ...]
    exceptional_count: int


@dataclass
class Tally:
    distribution: Counter[str] = field(default_factory=Counter)
    examples: dict[str, str] = field(default_factory=dict)
    exceptional: list[dict[str, Json]] = field(default_factory=list)
    exceptional_count: int = 0

    @property
    def count(self) -> int:
        return self.distribution.total()

    def count_as(self, key: str, graph: str, times: int) -> None:
        if key not in self.distribution and len(self.distribution) >= _MOST_ANSWERS:
            key = "other"
        self.distribution[key] += times
        self.examples.setdefault(key, graph)

    def add(
        self, answer: Answer, times: int, graphs: Iterator[tuple[int, str]], shard: int | None
    ) -> None:
        """So many graphs, given with their indices, that share an answer."""
        first = next(graphs)
        self.count_as(key_of(answer), first[1], times)
        if is_exceptional(answer):
            self.exceptional_count += times
            room = min(times, _MOST_EXCEPTIONAL - len(self.exceptional))
            ending = answer | ({} if shard is None else {"shard": shard})
            listed = islice(chain([first], graphs), room)
            self.exceptional += ({"index": i, "graph": graph} | ending for i, graph in listed)

    def merge(self, other: "Tally") -> None:
        for key, times in other.distribution.items():
            self.count_as(key, other.examples[key], times)
        self.exceptional += other.exceptional[: _MOST_EXCEPTIONAL - len(self.exceptional)]
        self.exceptional_count += other.exceptional_count

    def summary(self, resumed: int, seconds: float) -> SweepSummary:
        keys = sorted(self.distribution, key=lambda key: (not key.isdigit(), len(key), key))
        return SweepSummary(
            self.count,
            resumed,
            seconds,
            {key: self.distribution[key] for key in keys},
            {key: self.examples[key] for key in keys},
            tuple(sorted(self.exceptional, key=lambda line: (line.get("shard", 0), line["index"]))),
            self.exceptional_count,
        )


def key_of(answer: Answer) -> str:
    """Under which it is counted."""
    return str(answer["status"]) if "error" in answer else json.dumps(next(iter(answer.values())))

"""One batch or one shard of a sweep, as a worker sees it."""

import json
import math
import time
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, NamedTuple, cast

import numpy as np

from cocycle.core.arguments.rationals import fraction_text
from cocycle.core.arrays.batch import Batch
from cocycle.core.arrays.integers import Ints
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.core.foreign import graph6
from cocycle.core.graph import Graph
from cocycle.formats.options import Options
from cocycle.runtime import errors
from cocycle.runtime.memory import memory_budget, require_memory
from cocycle.search.cluster.worker import is_abandoned
from cocycle.sweeps.geng import Geng
from cocycle.sweeps.inputs import UNREADABLE, digest_of
from cocycle.sweeps.results import Tally
from cocycle.sweeps.stored.doubts import MARK
from cocycle.sweeps.stored.identity import Settings
from cocycle.sweeps.stored.lines import counts_line, envelope, format_lines
from cocycle.sweeps.tasks import Answer, Task

_SECONDS_PER_JOB = 3.0  # after this, what is done goes to the file, and the rest back to the queue
_GRAPHS_AT_ONCE = 4096  # of a shard, between looks at whether the sweep has stopped
_COPIES = 4  # of a shard's lines, on their way to the driver


@dataclass(frozen=True)
class Plan:
    """What all jobs of a sweep share."""

    task: Task
    options: Options
    settings: Settings
    geng: Geng | None

    @property
    def keeps_all(self) -> bool:
        return "keep" not in self.settings


@dataclass(frozen=True)
class Job:
    """A batch of entries from an index on; or with none, the shard of that number."""

    first: int
    entries: list[str]
    losses: int = 0  # of workers, while this job was running

    def halves(self) -> list["Job"]:
        middle = (len(self.entries) + 1) // 2
        parts = [(self.first, self.entries[:middle]), (self.first + middle, self.entries[middle:])]
        return [replace(self, first=first, entries=entries) for first, entries in parts if entries]


class Done(NamedTuple):
    """For the first `finished` entries of a job."""

    finished: int
    data: bytes
    tally: Tally
    seconds: float


class _Cancelled(BaseException):
    """Unwinds a search of a sweep that has stopped."""


Watch = Callable[[object], None]


def run_job(plan: Plan, job: Job, is_stopped: Callable[[], bool] = is_abandoned) -> Done:
    def watch(_: object) -> None:
        if is_stopped():
            raise _Cancelled

    start = time.monotonic()
    if plan.geng:
        done = _run_shard(plan, plan.geng, job.first, watch)
    else:
        done = finish(plan, job, answers_to(plan, job.entries, watch, start + _SECONDS_PER_JOB))
    return done._replace(seconds=time.monotonic() - start)


def answers_to(plan: Plan, entries: list[str], watch: Watch, end: float = math.inf) -> list[Answer]:
    """To all entries, or to the first few if the time `end` comes."""
    task, answers = plan.task, list[Answer]()
    quick = task.answer_batch(_batch(entries)) if task.is_compiled else [None] * len(entries)
    if all(quick):
        return cast(list[Answer], quick)
    for entry, answer in zip(entries, quick, strict=True):
        if answer is None:
            watch(None)
            if answers and time.monotonic() > end:
                break
            answer = _answer(task, plan.options, entry, watch)
            answer |= MARK if task.width.is_wide(entry) else {}
        answers.append(answer)
    return answers


def finish(plan: Plan, job: Job, answers: list[Answer]) -> Done:
    count, label = len(answers), plan.task.label
    indices, entries = range(job.first, job.first + count), job.entries[:count]
    if plan.keeps_all:
        data, tally = format_lines(indices, entries, answers, envelope(label, plan.settings), True)
        return Done(count, data, tally, 0)
    group = {"batch": job.first}
    data, tally = format_lines(indices, entries, answers, group | envelope(label, None), False)
    marks = group | {"digest": digest_of(entries)} | envelope(label, plan.settings)
    marks |= MARK if plan.task.width.any_is_wide(entries) else {}
    return Done(count, data + counts_line(job.first, tally, marks), tally, 0)


def _run_shard(plan: Plan, geng: Geng, shard: int, watch: Watch) -> Done:
    group, pieces, tally, passed, size = {"shard": shard}, [], Tally(), 0, 0
    ending = group | envelope(plan.task.label, None)
    budget = memory_budget(plan.task.memory_limit, 2)
    with closing(geng.blocks(shard)) as blocks:
        for block in blocks:
            watch(None)
            places, entries = _unsettled(plan, block, tally)
            for start in range(0, len(entries), _GRAPHS_AT_ONCE):
                some = slice(start, start + _GRAPHS_AT_ONCE)
                answers = answers_to(plan, entries[some], watch)
                indices = (passed + places[some]).tolist()
                data, part = format_lines(indices, entries[some], answers, ending, plan.keeps_all)
                pieces.append(data)
                tally.merge(part)
                size += len(data)
                watch(None)
            passed = tally.count
            require_memory(_COPIES * size, "a shard, of which there should be more,", budget)
    marks = group | envelope(plan.task.label, plan.settings)
    marks |= MARK if any(map(plan.task.width.has_wide_peers, tally.examples.values())) else {}
    pieces.append(counts_line(0, tally, marks))
    return Done(tally.count, b"".join(pieces), tally, 0)


def _unsettled(plan: Plan, block: bytes, tally: Tally) -> tuple[Ints, list[str]]:
    """The places and the codes of a block's graphs, less those that are counted here at once."""
    is_sieved = plan.task.kind == "bound" and not plan.keeps_all
    if not is_sieved or (sieved := within_bound(block)) is None:
        return np.arange(len(entries := block.decode().split())), entries
    lines, holds = sieved
    if holds.any():
        tally.count_as("true", lines[holds.argmax(), :-1].tobytes().decode(), int(holds.sum()))
    return np.flatnonzero(~holds), lines[~holds].tobytes().decode().split()


def within_bound(block: bytes) -> tuple[Ints, Ints] | None:
    """Lines of graph6 as rows, and for which the bound is plain; None if they are not alike."""
    from cocycle.sweeps._sieve import MOST_VERTICES, ROWS, sieve

    n, width = block[0] - 63 if block else 0, block.find(b"\n") + 1
    if not 1 < n <= MOST_VERTICES or width != 2 + (n * (n - 1) // 2 + 5) // 6 or len(block) % width:
        return None
    lines = np.frombuffer(block, dtype=np.uint8).reshape(-1, width)
    sieve(lines, n, np.empty((ROWS, n), dtype=np.int64), holds := np.empty(len(lines), dtype=bool))
    return lines, holds


def _batch(entries: list[str]) -> Batch:
    def skeleton(entry: str) -> Skeleton:
        try:
            return Skeleton(*graph6.decode(entry))
        except errors.InputError:
            return Skeleton(0, np.empty(0))

    return graph6.decode_alike(entries) or Batch.of(list(map(skeleton, entries)))


def _answer(task: Task, options: Options, entry: str, watch: Any) -> Answer:
    if entry.startswith(UNREADABLE):
        status = "disconnected" if "graph is disconnected" in entry else "malformed"
        return {"status": status, "error": entry.removeprefix(UNREADABLE)}
    try:
        graph = Graph(entry, loops=options.loops)
    except errors.InputError as error:
        status = "disconnected" if isinstance(error, errors.DisconnectedGraphError) else "malformed"
        return {"status": status, "error": str(error)}
    try:
        text = json.dumps(task.answer(graph, watch), default=_plain, allow_nan=False)
        return cast(Answer, json.loads(text))
    except errors.TimeLimitError as error:
        bounds = {"lower": error.lower, "upper": error.upper}
        return {"status": "time-limit", "error": str(error)} | bounds
    except errors.FaultError:  # no later answer of this machine could be trusted
        raise
    except Exception as error:  # the user's function may raise anything, and the sweep goes on
        kind = "" if isinstance(error, errors.CocycleError) else f"{type(error).__name__}: "
        return {"status": "failed", "error": f"{kind}{error}"}


def _plain(value: Any) -> Any:
    if isinstance(value, np.generic | np.ndarray):
        return value.tolist()
    if isinstance(value, Fraction):
        return fraction_text(value)
    if isinstance(getattr(value, "values", None), tuple):  # a divisor or a script
        return value.values
    raise TypeError(f"a {type(value).__name__} cannot be written as JSON")

"""`sweep`: check the request, open the ledger, and start the workers."""

import os
import time
from collections.abc import Callable, Iterable
from contextlib import closing
from typing import Any, Literal, Unpack

from cocycle.core.arguments.checks import require_choice
from cocycle.formats.expressions import is_vector
from cocycle.formats.options import ReadOptions, checked_options
from cocycle.formats.text.streams import Source
from cocycle.runtime.arguments import as_integer, brief, r_or_rank
from cocycle.runtime.clock import Clock, ProgressOption
from cocycle.runtime.errors import InputError, WorkersError
from cocycle.runtime.files import PathLike, mention_suffix
from cocycle.runtime.memory import memory_budget
from cocycle.runtime.threads import thread_count
from cocycle.sweeps.feeder import Feeder
from cocycle.sweeps.geng import Geng
from cocycle.sweeps.inputs import entries
from cocycle.sweeps.jobs import Plan
from cocycle.sweeps.pools import Dask, Pool, Processes, Threads
from cocycle.sweeps.results import SweepSummary
from cocycle.sweeps.revising import Revision
from cocycle.sweeps.stored.identity import settings_of
from cocycle.sweeps.stored.ledger import Ledger
from cocycle.sweeps.tasks import Task, TaskName
from cocycle.sweeps.unmarked import LoopCheck

Keep = Literal["all", "exceptions"]


@r_or_rank
def sweep(
    task: TaskName | Callable[..., Any],
    graphs: Source | Iterable[Any] | None = None,
    out: PathLike | None = None,
    *,
    geng: str | Iterable[str] | None = None,
    shards: int | None = None,
    keep: Keep = "all",
    retry: bool = False,
    recheck: bool = False,
    r: int = 1,
    subdivision: int = 2,
    divisors: Iterable[str] = (),
    witness: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
    time_limit: float | None = None,
    memory_limit: int | None = None,
    progress: ProgressOption = None,
    **options: Unpack[ReadOptions],
) -> SweepSummary:
    """Run a task on every graph, and append one JSON line for each to `out`. Run again to resume.

    Args:
        task: "gonality", "gonality-sequence", "jacobian", "table", "rank", "scramble", "treewidth",
            "bound" or "subdivision"; or a function from a `Graph` on 0..n−1 to JSON data.
        graphs: A file, or any iterable of graphs or graph6 lines.
        out: The file of results.
        geng: In place of `graphs`, the arguments of nauty's geng, which the workers run.
        shards: The number of parts of geng's output.
        keep: "all", or "exceptions", which stores only the exceptional and unanswered graphs, and
            counts the rest.
        retry: Whether to try again the graphs that hit a limit.
        recheck: Whether to compute again the results in `out` that are unconfirmed.
        r: For "gonality"; also called `rank`.
        subdivision: For "subdivision", the number of parts.
        divisors: For "rank", as text.
        witness: Whether each line gets its witness.
        workers: By default, one for each core.
        scheduler: The address of a Dask scheduler, in place of `workers`.
        time_limit: Seconds for each graph.
        memory_limit: Bytes for each graph.
        progress: True for a line on the terminal, or a function that gets each `Progress`.
        **options: Those of `load`.

    Cost: That of the task on each graph, shared among the workers.
    Source: The manual, under "Sweeps over families of graphs".

    >>> cc.sweep("gonality", map(cc.families.complete, range(2, 5)), "out.jsonl").distribution
    {'1': 1, '2': 1, '3': 1}
    """
    if not callable(task):
        require_choice(task, TaskName, "the task")
    require_choice(keep, Keep, "keep")
    if (graphs is None) == (geng is None):
        raise InputError("a sweep takes either its graphs or the arguments of geng")
    if geng is None and shards is not None:
        raise InputError("only the graphs of geng come in shards")
    if not isinstance(out, str | os.PathLike):
        raise InputError(f"a sweep needs the path of a file for its results, not {brief(out)}")
    if workers is not None and scheduler is not None:
        raise InputError("give a number of workers or a scheduler, not both")
    mention_suffix(out, "lines of JSON", ".json", ".jsonl")
    Clock(time_limit=time_limit)  # checks it here, and not once for every graph
    count, reading = thread_count(workers), checked_options("sweep", options)
    if memory_limit is not None and task in ("scramble", "treewidth"):
        raise InputError(f"the task {task} takes no memory limit")
    is_own = scheduler is not None and memory_limit is None  # each worker then has its own limit
    job = Task(
        task,
        as_integer(r, "r", minimum=0),
        as_integer(subdivision, "the number of parts", minimum=1),
        (divisors,) if isinstance(divisors, str) else tuple(divisors),
        bool(witness),
        time_limit,
        None if is_own else memory_budget(memory_limit, 2 * count),
    )
    generator = None if geng is None else Geng.checked(geng, shards)
    plan = Plan(job, reading, settings_of(task, reading, generator, keep), generator)
    ledger, began = Ledger(out, job.label, plan.settings, bool(retry), job.width), time.monotonic()
    ledger.on_unmarked = LoopCheck(plan)
    if graphs is None:
        reading.refuse_claims("the output of geng")
    else:
        names_vertices = any("(" in text and not is_vector(text.strip()) for text in job.divisors)
        stream = entries(graphs, reading, names_vertices, lambda: ledger.has_remarks)
    with Clock("the sweep", None, progress) as clock, ledger:
        stretches = [] if generator else ledger.remaining(stream)
        shards_left = ledger.remaining_shards() if generator else iter(())
        revision = Revision(plan, ledger, bool(recheck))
        resumed = ledger.tally.count - revision.count
        try:
            with closing(_pool(plan, scheduler, count)) as pool:
                revision.run(pool, clock)
                Feeder(plan, pool, ledger, stretches, shards_left).run(clock)
        except (ConnectionError, WorkersError) as error:
            raise type(error)(f"{error}; run the sweep again to resume") from None
    return ledger.tally.summary(resumed, time.monotonic() - began)


def _pool(plan: Plan, scheduler: str | None, count: int) -> Pool:
    """A shard is also read and counted in Python, which threads could not share."""
    if scheduler is not None:
        return Dask(scheduler)
    return (Threads if plan.task.is_compiled and not plan.geng else Processes)(count)

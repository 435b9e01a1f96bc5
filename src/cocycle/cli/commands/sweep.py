"""The command that runs over many graphs."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Literal

import cocycle as cc
from cocycle.cli.app import command
from cocycle.cli.commands.gonality import SECTION
from cocycle.cli.groups import MemoryLimit, Recheck, Scheduler
from cocycle.cli.inputs import Inputs, is_file, source
from cocycle.cli.parameters import RANK, REQUIRED, argument, flag, option, output
from cocycle.cli.report import Report
from cocycle.sweeps.geng import DEFAULT_SHARDS
from cocycle.sweeps.stored.lines import answer_of
from cocycle.sweeps.tasks import TaskName


@command("sweep", SECTION, "nauty-geng -c 7 | cocycle sweep gonality - --out results.jsonl")
def sweep(
    inputs: Inputs,
    task: TaskName = argument(
        "TASK",
        "gonality, gonality-sequence, jacobian, table, rank, scramble, treewidth, bound "
        "(is the gonality at most (g+3)/2?) or subdivision (does subdividing lower it?).",
    ),
    out: Path = output("One JSON line a graph. Run again to resume.", default=REQUIRED),
    graphs: str | None = argument(
        "INPUT", "A file of many graphs, or - for standard input.", default=None
    ),
    geng: str | None = option("ARGS", "In place of INPUT, workers run nauty's geng: '-c 9'."),
    shards: int | None = option("N", f"The parts of geng's output; by default {DEFAULT_SHARDS}."),
    keep: Literal["all", "exceptions"] = option(
        "WHICH", "all, or exceptions, which only counts the rest.", default="all"
    ),
    retry: bool = flag("--retry", "Try again the graphs that hit a limit."),
    recheck: Recheck = False,
    r: int = RANK,
    subdivision: int = option(
        "K", "The number of parts, for subdivision.", "-k", "--subdivision", default=2
    ),
    divisors: list[str] | None = option("DIVISOR", "For rank; may be repeated.", "--divisor"),
    witness: bool = flag("--witness", "Put the witness on each line."),
    workers: int | None = option("N", "By default, one for each core."),
    scheduler: Scheduler = None,
    csv: Path | None = option("FILE", "At the end, export the results as CSV."),
    time_limit: float | None = option("SECONDS", "For each graph."),
    memory_limit: MemoryLimit = None,
) -> Report:
    """Run one task on every graph of a family, on all cores or on a cluster."""
    if inputs.index is not None:
        raise cc.InputError("a sweep takes every graph, so it has no --index")
    if inputs.lengths is not None:
        raise cc.InputError("a sweep takes finite graphs, and so no --lengths")
    with _progress_bar() as progress:
        summary = cc.sweep(
            task,
            graphs and (source(graphs) if is_file(graphs) else [inputs.graph(graphs)]),
            out,
            geng=geng,
            shards=shards,
            keep=keep,
            retry=retry,
            recheck=recheck,
            r=r,
            subdivision=subdivision,
            divisors=[text.strip() for text in divisors or ()],
            witness=witness,
            workers=workers,
            scheduler=scheduler,
            time_limit=time_limit,
            memory_limit=memory_limit,
            progress=progress,
            **inputs.options,
        )
    if csv:
        cc.export_sweep(out, csv)
    return Report(vars(summary), _summary_lines(summary))


def _summary_lines(summary: cc.SweepSummary) -> Iterator[str]:
    resumed = f", {summary.resumed:,} of them from an earlier run" * bool(summary.resumed)
    yield f"{summary.count:,} graph{'s' * (summary.count != 1)} in {summary.seconds:.1f} s{resumed}"
    for answer, count in list(summary.distribution.items())[:40]:
        yield f"  {answer[:70]}: {count:,} (such as {summary.examples[answer][:40]})"
    if len(summary.distribution) > 40:
        yield "  ... and more answers"
    yield f"exceptional graphs: {summary.exceptional_count:,}"
    for line in summary.exceptional[:40]:
        details = line.get("error") or ", ".join(f"{k} {x}" for k, x in answer_of(line).items())
        shard = f"shard {line['shard']}, " if "shard" in line else ""
        yield f"  {shard}index {line['index']}, {line['graph'][:40]}: {details}"


@contextmanager
def _progress_bar() -> Iterator[Any]:
    """A stream has no known length, so the bar pulses beside the count and the rate."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich import console, progress

    count = "{task.completed:,} graphs, {task.fields[rate]:,.0f} a second"
    columns = progress.BarColumn(), count, progress.TimeElapsedColumn()
    with progress.Progress(*columns, console=console.Console(stderr=True), transient=True) as bar:
        job = bar.add_task("", total=None, rate=0)
        yield lambda report: bar.update(job, completed=report.steps, rate=bar.tasks[0].speed or 0)

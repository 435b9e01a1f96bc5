"""The command that runs over many graphs."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

import cocycle as cc
from cocycle.cli.app import command
from cocycle.cli.commands.gonality import SECTION
from cocycle.cli.groups import MemoryLimit, Recheck, Scheduler
from cocycle.cli.inputs import Inputs, Rank, is_file, source
from cocycle.cli.report import Report
from cocycle.sweeps.geng import DEFAULT_SHARDS
from cocycle.sweeps.stored.lines import answer_of
from cocycle.sweeps.tasks import TaskName


@command("sweep", SECTION, "nauty-geng -c 7 | cocycle sweep gonality - --out results.jsonl")
def sweep(
    inputs: Inputs,
    task: Annotated[
        TaskName,
        typer.Argument(
            metavar="TASK",
            help="gonality, gonality-sequence, jacobian, table, rank, scramble, treewidth, bound "
            "(is the gonality at most (g+3)/2?) or subdivision (does subdividing lower it?).",
        ),
    ],
    out: Annotated[
        Path,
        typer.Option(
            "-o", "--out", metavar="FILE", help="One JSON line a graph. Run again to resume."
        ),
    ],
    graphs: Annotated[
        str | None,
        typer.Argument(metavar="INPUT", help="A file of many graphs, or - for standard input."),
    ] = None,
    geng: Annotated[
        str | None,
        typer.Option(metavar="ARGS", help="In place of INPUT, workers run nauty's geng: '-c 9'."),
    ] = None,
    shards: Annotated[
        int | None,
        typer.Option(metavar="N", help=f"The parts of geng's output; by default {DEFAULT_SHARDS}."),
    ] = None,
    keep: Annotated[
        Literal["all", "exceptions"],
        typer.Option(metavar="WHICH", help="all, or exceptions, which only counts the rest."),
    ] = "all",
    retry: Annotated[
        bool, typer.Option("--retry", help="Try again the graphs that hit a limit.")
    ] = False,
    recheck: Recheck = False,
    r: Rank = 1,
    subdivision: Annotated[
        int,
        typer.Option(
            "-k", "--subdivision", metavar="K", help="The number of parts, for subdivision."
        ),
    ] = 2,
    divisors: Annotated[
        list[str] | None,
        typer.Option("--divisor", metavar="DIVISOR", help="For rank; may be repeated."),
    ] = None,
    witness: Annotated[
        bool, typer.Option("--witness", help="Put the witness on each line.")
    ] = False,
    workers: Annotated[
        int | None, typer.Option(metavar="N", help="By default, one for each core.")
    ] = None,
    scheduler: Scheduler = None,
    csv: Annotated[
        Path | None, typer.Option(metavar="FILE", help="At the end, export the results as CSV.")
    ] = None,
    time_limit: Annotated[
        float | None, typer.Option(metavar="SECONDS", help="For each graph.")
    ] = None,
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

    columns = (
        progress.BarColumn(),
        "{task.completed:,} graphs, {task.fields[rate]:,.0f} a second",
        progress.TimeElapsedColumn(),
    )
    with progress.Progress(*columns, console=console.Console(stderr=True), transient=True) as bar:
        job = bar.add_task("", total=None, rate=0)
        yield lambda report: bar.update(job, completed=report.steps, rate=bar.tasks[0].speed or 0)

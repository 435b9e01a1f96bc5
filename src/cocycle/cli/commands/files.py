"""Commands that check and convert files."""

from pathlib import Path
from typing import Any

import cocycle as cc
from cocycle.certificates.standalone import checker_source
from cocycle.cli.app import command
from cocycle.cli.commands.flows import read_network
from cocycle.cli.groups import Threads
from cocycle.cli.inputs import Inputs, graph_under, is_file, source
from cocycle.cli.parameters import REQUIRED, SINK, SOURCE, argument, flag, option, output
from cocycle.cli.report import Report
from cocycle.core.codec import decode_label
from cocycle.core.foreign.notices import warn
from cocycle.core.labels import label_text
from cocycle.formats.files import dump, load_certificate, load_each
from cocycle.formats.options import Writable
from cocycle.runtime.files import mention_suffix, write_atomically
from cocycle.runtime.threads import thread_count

SECTION = "Certificates and files"


@command("verify", SECTION, "cocycle verify c.json")
def verify(
    inputs: Inputs,
    file: str = argument("FILE", "A certificate, or - for standard input."),
    complete: bool = flag("--complete", "Refuse it if any claim rests on a search."),
    graph: str | None = option("GRAPH", "Refuse it unless it is about this graph.", "--graph"),
    threads: Threads = None,
) -> Report:
    """Check a certificate, and say exactly what it proves."""
    if graph is None and inputs != Inputs():
        warn("the options for reading have no effect without --graph")
    certificate = load_certificate(source(file))
    meant = None if graph is None else _graph_meant(inputs, graph, certificate)
    verdict = cc.verify(certificate, complete=complete, graph=meant, threads=threads)
    fields = {"verified": True, "complete": verdict.is_complete, **vars(verdict)}
    return Report(fields, [verdict._heading, str(verdict)])


def _graph_meant(inputs: Inputs, word: str, certificate: cc.Certificate) -> Any:
    """For a flow it is read as `maxflow` reads it, with the certificate's source and sink."""
    document = certificate._document()
    if document.get("kind") != "flow":
        return graph_under(inputs.value(word), "the input")
    cc.verify(certificate)  # quick, and makes its fields safe to use
    labels = document["graph"]["vertices"]
    ends = (label_text(decode_label(labels[document[role]])) for role in ("source", "sink"))
    return read_network(inputs, word, *ends)[0]


@command("checker", SECTION, "cocycle checker -o check.py")
def checker(out: Path = output("The program to write.", default=REQUIRED)) -> Report:
    """Write the checker as one file that needs only Python, to go with a paper."""
    mention_suffix(out, "Python", ".py")
    write_atomically(out, checker_source(cc.__version__))
    return Report({"file": str(out)}, [f"wrote {out}"])


@command("compile", SECTION, "cocycle compile --vertices 12 --valence 11")
def compile_(
    vertices: int = option("N", "Only for graphs with up to N vertices.", default=1024, min=1),
    valence: int = option("N", "Only for up to N edges at a vertex.", default=100_000, min=1),
    threads: Threads = None,
) -> Report:
    """Compile the kernels ahead, for a container or a cluster. It takes a few minutes."""
    from rich import console, progress

    from cocycle.precompile import compile_ahead, steps

    work, terminal = list(steps(vertices, valence)), console.Console(stderr=True)
    counts = progress.BarColumn(), progress.MofNCompleteColumn(), progress.TimeElapsedColumn()
    with progress.Progress(
        "compiling", *counts, console=terminal, transient=True, disable=not terminal.is_terminal
    ) as bar:
        job = bar.add_task("", total=len(work))
        for _ in compile_ahead(work, thread_count(threads)):
            bar.advance(job)
    names = [name for name, _ in work]
    return Report({"compiled": names}, [f"ready: {name}" for name in names])


@command("convert", SECTION, "cocycle convert petersen petersen.graphml")
def convert(
    inputs: Inputs,
    given: str = argument("INPUT", "A file, - for standard input, or a family."),
    out: str = argument("OUTPUT", "A file, or - for standard output."),
    to: Writable | None = option("NAME", "The format to write; by default that of the suffix."),
    source_: str | None = SOURCE,
    sink: str | None = SINK,
) -> Report:
    """Write a graph, many graphs or another value in a different format."""
    ends: Any = {"source": source_, "sink": sink}
    if is_file(given) and inputs.index is None:
        each = load_each(source(given), inputs.settings(**ends))
        values = [inputs.with_lengths(value, given) for value in each]
    else:
        values = [inputs.value(given, **ends)]
    if not values:
        raise cc.InputError(f"{given} holds nothing")
    value = values[0] if len(values) == 1 else values
    if out == "-":
        text = dump(value, to or "json")
        return Report({"count": len(values), "text": text}, [text.removesuffix("\n")])
    cc.save(value, out, to)
    return Report({"count": len(values), "file": out}, [f"wrote {out}"])

"""Commands that search over all divisors of a graph."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

import cocycle as cc
from cocycle.cli.app import command
from cocycle.cli.commands.curves import weierstrass_report
from cocycle.cli.groups import MemoryLimit, Proving, Remembering, Threads
from cocycle.cli.inputs import GRAPH, Inputs, root
from cocycle.cli.parameters import BOARD, RANK, argument, flag, option, output
from cocycle.cli.report import Report, listed, require_board, save_certificate, shown
from cocycle.core.labels import label_text
from cocycle.questions.gonality import clifford_index_of
from cocycle.questions.gonality_proofs import find_existence, find_gonality, require_one_machine
from cocycle.questions.spaces import space_of
from cocycle.questions.weierstrass import gaps_on, weight_of
from cocycle.runtime.arguments import integer_text
from cocycle.runtime.clock import Clock
from cocycle.search.resources import MemoryOptions

SECTION = "Gonality and Brill-Noether theory"


@dataclass
class Variant:
    """Which gonality is meant, and what is known of it."""

    subdivision: Annotated[
        int,
        typer.Option("-k", "--subdivision", metavar="K", help="Cut each edge into K parts first."),
    ] = 1
    multiplicity_free: Annotated[
        bool, typer.Option("--multiplicity-free", help="Allow at most one chip on each vertex.")
    ] = False
    witness: Annotated[
        str | None,
        typer.Option(metavar="DIVISOR", help="One of rank r that you know; it is checked."),
    ] = None
    lower_bound: Annotated[
        int, typer.Option(metavar="D", help="Assume that the gonality is at least D.")
    ] = 0


@command("gonality", SECTION, "cocycle gonality torus:5,5 --certificate c.json")
def gonality(
    inputs: Inputs,
    search: Remembering,
    proving: Proving,
    variant: Variant,
    graph: str = GRAPH,
    r: int = RANK,
    degree: int | None = option("D", "Only ask for a divisor of this degree."),
    every: bool = flag(
        "--all", "List every class of the degree and rank. Its checkpoint ends in .all.json."
    ),
    sequence: bool = flag("--sequence", "The gonality sequence and the Clifford index."),
    board: bool = BOARD,
) -> Iterator[Report]:
    """The least degree of a divisor of rank r, with a witness."""
    G = space_of(inputs.any_graph(graph)).subdivided(variant.subdivision)
    certificate, proof = proving.certificate, proving.proof
    require_board(G, board)
    require_one_machine(G, proof, search.scheduler)
    if proof == "full" and not certificate:
        raise cc.InputError("--proof full needs --certificate, which is where the proof goes")
    proving.mention_if_idle()
    if variant != Variant(variant.subdivision) and (sequence or degree is not None):
        raise cc.InputError(
            "--multiplicity-free, --witness and --lower-bound do not go with --degree or --sequence"
        )
    if variant.multiplicity_free and (every or certificate):
        raise cc.InputError("--multiplicity-free goes with neither --all nor --certificate")
    if sequence:
        if every or degree is not None or r != 1 or certificate or board:
            raise cc.InputError(
                "--sequence goes with none of -r, --degree, --all, --certificate and --board"
            )
        yield _sequence(G, search.options)
        return
    witness = None if variant.witness is None else inputs.divisor(G, variant.witness)
    known: Any = vars(variant) | {"witness": witness, "subdivision": 1}
    with search.resources("gonality" if degree is None else "the answer") as resources:
        if degree is None:
            found = find_gonality(G, r, proof, resources, known)
            name = "multiplicity-free " * variant.multiplicity_free + "gonality"
            degree, assumed = found.answer.degree, 0 if proof == "full" else variant.lower_bound
            fields, lines = _least(name, found.answer, assumed, board)
        else:
            found = find_existence(G, degree, r, proof, resources)
            fields = {"exists": found.answer is not None, "degree": degree}
            absent = f"no divisor of degree {degree} has rank {r}"
            lines = [absent if found.answer is None else shown("witness", found.answer, board)]
    fields |= {"witness": found.answer, "r": r, "vertices": G.vertices}
    yield Report(fields, lines)
    save_certificate(found.certify, certificate)
    if every:
        # A file holds one question, so the list gets its own.
        path = search.checkpoint and search.checkpoint.with_suffix(".all.json")
        classes = _classes(G, degree, r, search.options | {"checkpoint": path})
        rows = (shown("", D, board) for D in classes)
        yield Report(fields | {"classes": classes}, [*lines, f"classes {len(classes)}", *rows])


def _classes(graph: Any, degree: int, r: int, options: MemoryOptions) -> Sequence[Any]:
    if isinstance(graph, cc.Graph):
        return cc.brill_noether_classes(graph, degree, r, **options)
    if (locus := cc.brill_noether_locus(graph, degree, r, **options)).dimension > 0:
        raise cc.InputError("there are infinitely many classes; 'cocycle locus' gives their cells")
    return locus.classes


def _least(
    name: str, witness: cc.Divisor, assumed: int, board: bool
) -> tuple[dict[str, Any], list[str]]:
    fields = {name.replace("-", "_").replace(" ", "_"): witness.degree}
    lines = [f"{name} {witness.degree}", shown("witness", witness, board)]
    if 0 < assumed == witness.degree:
        return fields | {"assumed": assumed}, [*lines, f"assuming that it is at least {assumed}"]
    return fields, lines


def _sequence(graph: Any, options: MemoryOptions) -> Report:
    terms = cc.gonality_sequence(graph, **options)
    index = clifford_index_of(terms, graph.genus)
    index_text = "undefined" if index is None else index
    lines = [f"gonality sequence {listed(terms)}", f"Clifford index {index_text}"]
    return Report({"gonality_sequence": terms, "clifford_index": index}, lines)


@command("table", SECTION, "cocycle table petersen")
def table(
    inputs: Inputs,
    graph: str = GRAPH,
    degree: int | None = option("D", "Only this degree, with the numbers rho."),
    out: Path | None = output("Draw the whole table as a heat map."),
    csv: Path | None = option("FILE", "Export it as CSV."),
    latex: Path | None = option("FILE", "Export it as a LaTeX tabular."),
    memory_limit: MemoryLimit = None,
    threads: Threads = None,
) -> Iterator[Report]:
    """How many divisor classes have each degree and rank."""
    G = inputs.graph(graph)
    options: Any = {"threads": threads, "memory_limit": memory_limit}
    if degree is None:
        whole = cc.brill_noether_table(G, **options)
        yield Report({"table": dict(whole), "genus": G.genus}, [repr(whole)])
        if out:
            whole.to_csv(out) if out.suffix.lower() == ".csv" else cc.heat_map(whole).save(out)
        for path, export in ((csv, whole.to_csv), (latex, whole.to_latex)):
            if path:
                export(path)
        return
    if out or csv or latex:
        raise cc.InputError("--out, --csv and --latex take the whole table, and so no --degree")
    counts = cc.rank_counts(G, degree, **options)
    rho = {r: cc.brill_noether_number(G.genus, r, degree) for r in counts}
    lines = (
        f"rank {r}: {integer_text(count)} classes (rho {rho[r]})" for r, count in counts.items()
    )
    yield Report({"degree": degree, "counts": counts, "rho": rho, "genus": G.genus}, lines)


@command("weierstrass", SECTION, "cocycle weierstrass wheel:4")
def weierstrass(
    inputs: Inputs,
    clock: Clock,
    graph: str = GRAPH,
    vertex: str | None = argument("VERTEX", "By default, every vertex.", default=None),
    divisor: str | None = option("DIVISOR", "By default K.", "--divisor"),
) -> Report:
    """Weierstrass points with their weights: by vertex, or on a metric graph by component."""
    if isinstance(G := inputs.any_graph(graph), cc.MetricGraph):
        if vertex is not None:
            raise cc.InputError("on a metric graph the whole locus is found, so give no vertex")
        return weierstrass_report(inputs.divisor(G, "K" if divisor is None else divisor))
    vertices = G.vertices if vertex is None else (root(G, vertex),)
    D = cc.canonical_divisor(G) if divisor is None else inputs.divisor(G, divisor)
    gaps = list(gaps_on(clock, D, vertices))
    weights = list(map(weight_of, gaps))
    points = [v for v, weight in zip(vertices, weights, strict=True) if weight]
    rows = (
        f"{label_text(v)}: weight {w}, gaps {listed(g)}"
        for v, w, g in zip(vertices, weights, gaps, strict=True)
    )
    fields = {"weierstrass_points": points, "vertices": vertices, "gaps": gaps, "weights": weights}
    return Report(fields, [f"Weierstrass points {listed(points)}", *rows])

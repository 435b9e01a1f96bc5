"""Commands that search over all divisors of a graph."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

import cocycle as cc
from cocycle.certificates.certificate import Finding
from cocycle.cli.app import command
from cocycle.cli.commands.curves import weierstrass_report
from cocycle.cli.inputs import (
    Board,
    CertificateOption,
    CheckpointOption,
    GraphArgument,
    Inputs,
    MemoryLimit,
    ProofOption,
    Rank,
    Recheck,
    Scheduler,
    Threads,
    root,
)
from cocycle.cli.report import (
    Report,
    listed,
    mention_idle_proof,
    require_board,
    save_certificate,
    shown,
)
from cocycle.core.labels import label_text
from cocycle.dispatch import find_existence, find_gonality
from cocycle.gonalities.evidence import require_one_machine
from cocycle.gonalities.finder import SearchOptions
from cocycle.gonalities.gonality import clifford_index_of
from cocycle.metric.options import refuse_finite_options, refuse_on_curve
from cocycle.ranks.weierstrass import gaps_on, weight_of
from cocycle.runtime.arguments import integer_text
from cocycle.runtime.checkpoint import resumption
from cocycle.runtime.clock import Clock
from cocycle.runtime.spreading import spread_over

SECTION = "Gonality and Brill-Noether theory"


@command("gonality", SECTION, "cocycle gonality torus:5,5 --certificate c.json")
def gonality(
    inputs: Inputs,
    clock: Clock,
    graph: GraphArgument,
    r: Rank = 1,
    subdivision: Annotated[
        int,
        typer.Option("-k", "--subdivision", metavar="K", help="Cut each edge into K parts first."),
    ] = 1,
    degree: Annotated[
        int | None, typer.Option(metavar="D", help="Only ask for a divisor of this degree.")
    ] = None,
    every: Annotated[
        bool, typer.Option("--all", help="List every class of the degree and rank.")
    ] = False,
    sequence: Annotated[
        bool, typer.Option("--sequence", help="The gonality sequence and the Clifford index.")
    ] = False,
    multiplicity_free: Annotated[
        bool, typer.Option("--multiplicity-free", help="Allow at most one chip on each vertex.")
    ] = False,
    witness: Annotated[
        str | None,
        typer.Option(metavar="DIVISOR", help="One of rank r that you know; it is checked."),
    ] = None,
    lower_bound: Annotated[
        int, typer.Option(metavar="D", help="Assume that the gonality is at least D.")
    ] = 0,
    certificate: CertificateOption = None,
    proof: ProofOption = "auto",
    checkpoint: CheckpointOption = None,
    recheck: Recheck = False,
    symmetry: Annotated[bool, typer.Option(help="Use the graph's automorphisms.")] = True,
    memory_limit: MemoryLimit = None,
    threads: Threads = None,
    scheduler: Scheduler = None,
    board: Board = False,
) -> Iterator[Report]:
    """The least degree of a divisor of rank r, with a witness."""
    G = inputs.any_graph(graph)
    if isinstance(G, cc.MetricGraph):
        refuse_finite_options(subdivision, multiplicity_free)
        refuse_on_curve(scheduler=scheduler)
    else:
        G = G.subdivide(subdivision)
    require_board(G, board)
    options: SearchOptions = {
        "threads": threads,
        "memory_limit": memory_limit,
        "symmetry": symmetry,
        "scheduler": scheduler,
    }
    require_one_machine(proof, options)
    resumed = resumption(checkpoint, recheck)
    if proof == "full" and not certificate:
        raise cc.InputError("--proof full needs --certificate, which is where the proof goes")
    mention_idle_proof(proof, certificate)
    if (multiplicity_free or witness is not None or lower_bound) and (
        sequence or degree is not None
    ):
        raise cc.InputError(
            "--multiplicity-free, --witness and --lower-bound do not go with --degree or --sequence"
        )
    known = None if witness is None else inputs.divisor(G, witness)
    if multiplicity_free:
        if every or certificate:
            raise cc.InputError("--multiplicity-free goes with neither --all nor --certificate")
        least = cc.gonality_witness(
            G, r, multiplicity_free=True, witness=known, lower_bound=lower_bound,
            checkpoint=checkpoint, recheck=recheck, **options,
        )  # fmt: skip
        fields, lines = _least("multiplicity-free gonality", least, lower_bound, board)
        yield Report(fields | {"witness": least, "r": r, "vertices": G.vertices}, lines)
        return
    if sequence:
        if every or degree is not None or r != 1 or certificate or checkpoint or board:
            raise cc.InputError(
                "--sequence goes with none of -r, --degree, --all, --certificate, --checkpoint "
                "and --board"
            )
        yield _sequence(G, options)
        return
    found: Finding[Any]
    if degree is None:
        clock.quantity = "gonality"
        with spread_over(scheduler):
            found = find_gonality(G, r, proof, resumed, known, lower_bound, clock, options)
        degree = found.answer.degree
        fields, lines = _least(
            "gonality", found.answer, 0 if proof == "full" else lower_bound, board
        )
    elif checkpoint:
        raise cc.InputError("--checkpoint does not go with --degree")
    else:
        with spread_over(scheduler):
            found = find_existence(G, degree, r, proof, clock, options)
        fields = {"exists": found.answer is not None, "degree": degree}
        absent = f"no divisor of degree {degree} has rank {r}"
        lines = [absent if found.answer is None else shown("witness", found.answer, board)]
    fields |= {"witness": found.answer, "r": r, "vertices": G.vertices}
    yield Report(fields, lines)
    save_certificate(found.certify, certificate)
    if every:
        classes = _classes(G, degree, r, options)
        yield Report(
            fields | {"classes": classes},
            [*lines, f"classes {len(classes)}", *(shown("", D, board) for D in classes)],
        )


def _classes(graph: Any, degree: int, r: int, options: SearchOptions) -> Sequence[Any]:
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


def _sequence(graph: Any, options: SearchOptions) -> Report:
    terms = cc.gonality_sequence(graph, **options)
    index = clifford_index_of(terms, graph.genus)
    lines = [
        f"gonality sequence {listed(terms)}",
        f"Clifford index {'undefined' if index is None else index}",
    ]
    return Report({"gonality_sequence": terms, "clifford_index": index}, lines)


@command("table", SECTION, "cocycle table petersen")
def table(
    inputs: Inputs,
    graph: GraphArgument,
    degree: Annotated[
        int | None, typer.Option(metavar="D", help="Only this degree, with the numbers rho.")
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option("-o", "--out", metavar="FILE", help="Draw the whole table as a heat map."),
    ] = None,
    csv: Annotated[Path | None, typer.Option(metavar="FILE", help="Export it as CSV.")] = None,
    latex: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Export it as a LaTeX tabular.")
    ] = None,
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
    graph: GraphArgument,
    vertex: Annotated[
        str | None, typer.Argument(metavar="VERTEX", help="By default, every vertex.")
    ] = None,
    divisor: Annotated[
        str | None,
        typer.Option("--divisor", metavar="DIVISOR", help="By default K."),
    ] = None,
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

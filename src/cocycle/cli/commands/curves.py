"""Commands on metric graphs: loci, linear systems, Weierstrass loci and the Jacobian."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import cocycle as cc
from cocycle.cli.app import command
from cocycle.cli.groups import Remembering
from cocycle.cli.inputs import DIVISOR, GRAPH, Inputs
from cocycle.cli.parameters import RANK, REQUIRED, flag, option, output
from cocycle.cli.report import Report, listed, save_json
from cocycle.core.arguments.rationals import fraction_text
from cocycle.core.divisor import formal_sum
from cocycle.runtime.clock import unlimited
from cocycle.runtime.memory import require_memory

SECTION = "Metric graphs"

_MOST_CELLS = 50  # that are printed unasked, and at a time limit, when little time is left
_BYTES_AN_EDGE = 200  # of a theta characteristic, as a value and as text


@command("locus", SECTION, "cocycle locus generic_chain:4 --degree 3")
def locus(
    inputs: Inputs,
    search: Remembering,
    graph: str = GRAPH,
    degree: int = option("D", "Of the classes.", default=REQUIRED),
    r: int = RANK,
    every: bool = flag("--cells", f"List the cells, even if more than {_MOST_CELLS}."),
    out: Path | None = output("Save the locus; at a time limit, the cells so far."),
) -> Iterator[Report]:
    """The Brill-Noether locus: all classes of a degree with at least a rank, as cells."""
    C = inputs.curve(graph)
    try:
        W = cc.brill_noether_locus(C, degree, r, **search.options)
    except cc.TimeLimitError as error:
        cells, error.finished = error.finished, ()
        if cells:
            with unlimited():
                fields, lines = _listing(cells[:_MOST_CELLS])
                if out:
                    save_json(cells, out)
            yield Report(fields, [f"the first {len(lines)} of the cells so far:", *lines])
        raise
    rho = cc.brill_noether_number(C.genus, r, degree)
    counts = [sum(cell.dimension == k for cell in W.cells) for k in range(W.dimension + 1)]
    fields = {"degree": degree, "r": r, "genus": C.genus, "rho": rho, "dimension": W.dimension}
    fields |= {"cell_counts": counts, "euler_characteristic": W.euler_characteristic}
    lines = [
        f"dimension {W.dimension}{' (empty)' * (not W.cells)}, and rho is {rho}",
        f"cells of each dimension {listed(counts)}",
        f"Euler characteristic {W.euler_characteristic}",
    ]
    yield Report(dict(fields), list(lines))
    if out:
        save_json(W, out)
    fields["components"] = len(W.components)
    lines.append(f"components {len(W.components)}")
    yield Report(dict(fields), list(lines))
    if every or not W.dimension or len(W.cells) <= _MOST_CELLS:
        more, rows = _listing(W.cells)
        yield Report(fields | more, lines + rows)


def _listing(cells: Sequence[cc.LocusCell]) -> tuple[dict[str, Any], list[str]]:
    names = "dimension", "sample", "fixed", "sign", "edges", "equations", "inequalities"
    rows = [{name: getattr(cell, name) for name in names} for cell in cells]
    return {"cells": rows}, list(map(str, cells))


@command("linear-system", SECTION, "cocycle linear-system complete:4 K")
def linear_system(inputs: Inputs, graph: str = GRAPH, divisor: str = DIVISOR) -> Report:
    """The linear system |D| as a cell complex: its f-vector and extremal generators."""
    system = cc.LinearSystem(inputs.divisor(inputs.curve(graph), divisor))
    names = "dimension", "f_vector", "euler_characteristic", "extremals"
    lines = [
        f"f-vector {listed(system.f_vector)}",
        f"Euler characteristic {system.euler_characteristic}",
        f"extremal generators {len(system.extremals)}",
        *map(str, system.extremals),
    ]
    return Report({name: getattr(system, name) for name in names}, lines)


def weierstrass_report(divisor: cc.MetricDivisor) -> Report:
    parts = cc.weierstrass_locus(divisor)
    total = sum(part.weight for part in parts)
    lines = [f"components {len(parts)}, of total weight {total}", *map(str, parts)]
    return Report({"components": list(map(vars, parts)), "total_weight": total}, lines)


def jacobian_reports(
    jacobian: cc.MetricJacobian, divisor: cc.MetricDivisor | None, theta: bool
) -> Iterator[Report]:
    fields: dict[str, Any] = {"cycles": jacobian.cycles, "period_matrix": jacobian.period_matrix}
    lines = [f"dimension {jacobian.graph.genus}"]
    for cycle in jacobian.cycles:
        lines.append(f"cycle {formal_sum((f'e{e}', times) for e, times in enumerate(cycle))}")
    lines += (f"periods {', '.join(map(fraction_text, row))}" for row in jacobian.period_matrix)
    yield Report(dict(fields), list(lines))
    if divisor is not None:
        fields["coordinates"] = point = jacobian.abel_jacobi(divisor)
        lines.append(f"coordinates {listed(map(fraction_text, point))}")
        yield Report(dict(fields), list(lines))
    if theta:
        curve = jacobian.graph
        require_memory(_BYTES_AN_EDGE * len(curve.edges) << curve.genus, "the list")
        fields["theta_characteristics"] = found = list(jacobian.theta_characteristics())
        yield Report(fields, [*lines, *(f"theta characteristic {D}" for D in found)])

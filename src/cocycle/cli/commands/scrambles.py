"""Commands for the lower bounds on gonality that come from a graph's structure."""

import io
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import cocycle as cc
from cocycle.cli.app import command
from cocycle.cli.groups import Resuming
from cocycle.cli.inputs import GRAPH, Inputs, is_file, source
from cocycle.cli.parameters import CERTIFICATE, flag, option, output
from cocycle.cli.report import Report, listed, save_certificate
from cocycle.core.graph import require_same_graph
from cocycle.formats.expressions import Names
from cocycle.formats.files import read_text
from cocycle.formats.text.lines import content_lines, located

SECTION = "Scrambles and treewidth"


@command("scramble", SECTION, "cocycle scramble icosahedron --certificate c.json -o eggs.svg")
def scramble(
    inputs: Inputs,
    resuming: Resuming,
    graph: str = GRAPH,
    search: bool = flag("--search", "Only look for a good scramble, with a fixed effort."),
    order: int | None = option("K", "Only ask for a scramble of order K or more."),
    uniform: int | None = option("K", "Take all connected sets of K vertices as eggs."),
    eggs: str | None = option(
        "'a,b; c'", "Take these eggs; or a file with one a line, or a saved scramble."
    ),
    certificate: Path | None = CERTIFICATE,
    out: Path | None = output("Draw the eggs."),
) -> Iterator[Report]:
    """The scramble number, a lower bound on gonality, with the eggs of an optimal scramble."""
    if search + sum(option is not None for option in (order, uniform, eggs)) > 1:
        raise cc.InputError("give at most one of --search, --order, --uniform and --eggs")
    if (uniform is not None or eggs is not None) and resuming != Resuming():
        raise cc.InputError("--uniform and --eggs take none of the options of the search")
    G = inputs.graph(graph)
    if uniform is not None:
        found = cc.uniform_scramble(G, uniform)
        report = _numbers(found)
    elif eggs is not None:
        found = _given(G, eggs, inputs.encoding)
        report = _numbers(found)
    elif not search and order is None:
        from cocycle.scrambles.search import closed_gap

        gap = closed_gap(G, resuming.options)
        number, found = gap.lower, gap.scramble
        lines = [f"scramble number {number}", *_egg_lines(found)]
        report = Report({"scramble_number": number, "eggs": found.eggs}, lines)
    elif (good := cc.find_scramble(G, order, **resuming.options)) is not None:
        found = good
        lines = [f"order {found.order}", *_egg_lines(found)]
        report = Report({"exists": True, "order": found.order, "eggs": found.eggs}, lines)
    else:
        lines = [f"no scramble has order {order} or more"]
        unwritten = [str(path) for path in (certificate, out) if path]
        lines += [f"did not write {path}" for path in unwritten]
        yield Report({"exists": False, "order": order, "eggs": None, "unwritten": unwritten}, lines)
        return
    yield report
    save_certificate(lambda: cc.certify_scramble(found), certificate)
    if out:
        cc.draw(found).save(out)


def _egg_lines(found: cc.Scramble) -> Iterable[str]:
    return (f"egg {listed(egg)}" for egg in found.eggs)


def _numbers(found: cc.Scramble) -> Report:
    hitting, cut = found.smallest_hitting_set(), found.smallest_egg_cut()
    order = min(len(hitting), len(cut.edges)) if cut else len(hitting)
    fields: dict[str, Any] = {
        "order": order,
        "hitting_number": len(hitting),
        "hitting_set": hitting,
        "egg_cut_number": len(cut.edges) if cut else None,
        "egg_cut": vars(cut) if cut else None,
        "eggs": found.eggs,
    }
    lines = [
        f"order {order}",
        f"eggs {len(found.eggs)}",
        f"hitting number {len(hitting)}: vertices {listed(hitting)}",
        f"egg cut number {len(cut.edges)}: edges {listed(cut.edges)} separate "
        f"{{{listed(cut.eggs[0])}}} from {{{listed(cut.eggs[1])}}}"
        if cut
        else "egg cut number infinite: no two eggs are disjoint",
    ]
    return Report(fields, lines)


def _given(graph: cc.Graph, word: str, encoding: str | None) -> cc.Scramble:
    names = Names(graph)
    if not is_file(word):
        if re.fullmatch(r"[^,;]*\.[A-Za-z]\w*", word) and names.find(word) is None:
            raise cc.InputError(f"there is no file {word.strip()}")
        return cc.Scramble(graph, [names.several(egg) for egg in word.split(";") if egg.strip()])
    with located(word):
        text = read_text(source(word), encoding)
        if re.match(r'\s*\{\s*"', text):
            saved = cc.load(io.StringIO(text))
            if not isinstance(saved, cc.Scramble):
                raise cc.InputError(f"it holds a {type(saved).__name__}, not a scramble")
            require_same_graph(graph, saved.graph)
            return saved
        eggs = []
        for number, line in zip(*content_lines(text), strict=True):
            with located(number):
                eggs.append(names.several(line))
        return cc.Scramble(graph, eggs)


@command("treewidth", SECTION, "cocycle treewidth petersen")
def treewidth(inputs: Inputs, resuming: Resuming, graph: str = GRAPH) -> Report:
    """The treewidth, a lower bound on the scramble number, with a tree decomposition."""
    found = cc.optimal_tree_decomposition(inputs.graph(graph), **resuming.options)
    lines = [
        f"treewidth {found.width}",
        *(f"bag {number}: {listed(bag)}" for number, bag in enumerate(found.bags)),
        f"links {listed(f'{a}-{b}' for a, b in found.links)}",
    ]
    return Report({"treewidth": found.width, "bags": found.bags, "links": found.links}, lines)

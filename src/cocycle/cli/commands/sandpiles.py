"""Commands on sandpiles and the toppling ideal."""

from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any, Literal, get_args

import cocycle as cc
from cocycle.cli.app import command
from cocycle.cli.inputs import DIVISOR, GRAPH, Inputs, base_vertex, root
from cocycle.cli.parameters import BOARD, ROOT, argument, option, output
from cocycle.cli.report import Report, listed, require_board, shown
from cocycle.core.arguments.rationals import fraction_text
from cocycle.core.foreign.notices import warn
from cocycle.runtime.arguments import as_integer, brief, integer_text
from cocycle.runtime.clock import ticking

SECTION = "Sandpiles"
_MOST_LISTED = 100_000  # some megabytes

_OfChips = Literal["stabilize", "recurrent", "superstable", "stops"]
_OfThePile = Literal[
    "identity", "group", "recurrents", "superstables", "burning", "avalanches", "chain", "counts"
]
Question = Literal[_OfChips, _OfThePile]
_NEED_CHIPS = get_args(_OfChips)
_TAKE_A_COUNT = "recurrents", "superstables", "chain"
_GIVE_A_PICTURE = "stabilize", "recurrent", "superstable", "identity", "burning", "chain"


@command("sandpile", SECTION, "cocycle sandpile identity sandpile_grid:5,5 --board")
def sandpile(
    inputs: Inputs,
    question: Question = argument("QUESTION", "One of those above, such as identity."),
    graph: str = GRAPH,
    chips: str | None = argument("CHIPS", DIVISOR.help, default=None),
    sink: str | None = option("VERTEX", "By default the first that all reach.", "--sink", "-q"),
    count: int | None = option("N", "The steps of the chain, or how many to list."),
    seed: int | None = option("N", "Repeats the chain."),
    board: bool = BOARD,
    out: Path | None = output("Draw the configuration, or save .json."),
) -> Iterator[Report]:
    """The abelian sandpile model, on a directed or undirected graph.

    With CHIPS: stabilize; the equivalent recurrent or superstable; whether it stops with no sink.

    Without: the identity; the group; all recurrents or superstables; the burning configuration;
    the sizes of avalanches; the Markov chain, which may start from CHIPS; and counts, which are the
    h-vector, the Hilbert function, T(1, y) and the stationary density.

    A file that says it is directed is read so. For any other, --direction keep reads arcs.
    """
    if chips is None and question in _NEED_CHIPS:
        raise cc.InputError(f"{question} needs CHIPS after the graph")
    for name, given, takers in (
        ("CHIPS", chips, (*_NEED_CHIPS, "chain")),
        ("--count", count, _TAKE_A_COUNT),
        ("--seed", seed, ("chain",)),
        ("--out", out, _GIVE_A_PICTURE),
        ("--board", board or None, (*_GIVE_A_PICTURE, *_TAKE_A_COUNT, "group")),
    ):
        if given is not None and question not in takers:
            raise cc.InputError(f"{question} takes no {name}")
    if question == "stops" and sink is not None:
        raise cc.InputError("stops takes no --sink")
    pile = inputs.sandpile(graph, sink)
    if sink is None and pile.sink is not None and question != "stops":
        warn(f"the sink is {brief(pile.sink)}; --sink chooses another")
    require_board(pile.graph, board)
    start = None if chips is None else inputs.divisor(pile.graph, chips)
    most = None if count is None else as_integer(count, "the count", minimum=0)
    fields = _answer(question, pile, start, most, seed)
    context = {"vertices": pile.vertices} | ({} if question == "stops" else {"sink": pile.sink})
    yield Report(fields | context, _lines(fields, board))
    if out:
        first = next(iter(fields.values()))
        cc.save(first, out) if out.suffix.lower() == ".json" else cc.draw(pile, first).save(out)


def _answer(
    question: Question, pile: "cc.Sandpile", chips: Any, count: int | None, seed: int | None
) -> dict[str, Any]:
    match question:
        case "stabilize":
            done = pile.stabilize(chips)
            return {"stable": done.configuration, "odometer": done.odometer}
        case "recurrent":
            form = pile.recurrent_form(chips)
            return {"recurrent_form": form, "is_recurrent": pile.is_recurrent(chips)}
        case "superstable":
            form = pile.superstable_form(chips)
            return {"superstable_form": form, "is_superstable": pile.is_superstable(chips)}
        case "stops":
            return {"stops": pile.stops(chips)}
        case "identity":
            return {"identity": pile.identity}
        case "group":
            factors = {"order": pile.order, "invariant_factors": pile.invariant_factors}
            return factors | {"generators": list(pile.generators)}
        case "recurrents" | "superstables":
            if count is None and pile.order > _MOST_LISTED:
                raise cc.SizeLimitError(
                    f"there are over {_MOST_LISTED:,} {question}; say how many with --count"
                )
            every = getattr(pile, question)()
            return {question: list(islice(every, count and min(count, 2**62)))}
        case "burning":
            return {"configuration": pile.burning_configuration, "script": pile.burning_script}
        case "avalanches":
            return {"avalanches_by_size": pile.avalanche_sizes()}
        case "chain":
            if count is None:
                raise cc.InputError("chain needs --count, the number of its steps")
            state, chain = pile.configuration(chips), pile.markov_chain(chips, seed=seed)
            for _ in ticking(range(count)):
                state = next(chain)
            return {"configuration": state, "steps": count}
    tutte = {"tutte_coefficients": pile.tutte_coefficients} if pile.is_undirected else {}
    counts = {"h_vector": pile.h_vector, "hilbert_function": pile.hilbert_function}
    return counts | tutte | {"stationary_density": pile.stationary_density}


def _lines(fields: dict[str, Any], board: bool) -> Iterator[str]:
    for key, value in fields.items():
        name = "h-vector" if key == "h_vector" else key.replace("_", " ")
        match value:
            case bool():
                yield f"{name}: {'yes' if value else 'no'}"
            case cc.Divisor() | cc.FiringScript():
                yield shown(name, value, board)
            case list():
                yield f"{name} {len(value)}"
                yield from (shown("", divisor, board) for divisor in value)
            case dict():
                yield f"{name} {listed(f'{k}: {integer_text(x)}' for k, x in value.items())}"
            case tuple():
                yield f"{name} {listed(value)}"
            case _:
                yield f"{name} {fraction_text(value)}"


@command("ideal", SECTION, "cocycle ideal complete:4")
def ideal(
    inputs: Inputs,
    graph: str = GRAPH,
    basis: Literal["macaulay2", "singular"] | None = option(
        "SYSTEM", "The Groebner basis, for macaulay2 or singular."
    ),
    q: str | None = ROOT,
) -> Report:
    """The graded Betti numbers of the toppling ideal, or its Groebner basis."""
    G = inputs.graph(graph)
    found = cc.TopplingIdeal(G, root(G, q) if basis is None else base_vertex(G, q))
    if basis is None:
        graded = [(k, j, count) for (k, j), count in found.graded_betti_numbers.items()]
        fields = {"betti_numbers": found.betti_numbers, "graded": graded}
        return Report(fields, [found.betti_table()])
    text = getattr(found, basis)()
    order = {"variables": found.variables, "vertices": G.vertices}
    return Report({"basis": found.groebner_basis, "text": text} | order, [text.rstrip()])

"""No divisor has a degree and rank, by the records of the cut search. See docs/proofs/checker.md.

Each record needs only families that are smaller than its own: their bases have higher degree, or
their fires have fewer undecided vertices. So if every family that is needed has a record, none has
a solution, by induction. The order of the records does not matter, and chunks are checked apart.
"""

import sqlite3
from contextlib import closing

from cocycle.certificates.chunks import Chunks, unpacked_numbers
from cocycle.certificates.kinds.fire import Family, Question, Records
from cocycle.certificates.plain import PlainGraph, Spread, demand, fields, listed
from cocycle.certificates.structure import automorphisms_of, bundles_of, contracted, twins_of
from cocycle.core.codec import Json
from cocycle.runtime.clock import tick

_NEEDED, _RECORDED = range(2)


def demand_no_solution(
    graph: PlainGraph, degree: int, rank: int, evidence: Json, steps: Json, spread: Spread
) -> int:
    """For a positive rank. Returns the number of steps that were followed."""
    contraction, q, permutations = fields(evidence, "contraction", "root", "automorphisms")
    graph, _ = contracted(graph, contraction)
    root, group = graph.vertex(q), automorphisms_of(graph, permutations)
    demand(all(images[root] == root for images in group), "an automorphism moves the root")
    question = Question(bundles_of(graph), root, degree, rank, group, twins_of(graph, root))
    chunks = steps if isinstance(steps, Chunks) else listed(steps, "the steps")
    first, count = _family_key(question, Family([rank * (v == root) for v in range(graph.n)])), 0
    try:
        # A database without a name is kept on disk once it outgrows a small cache.
        with closing(sqlite3.connect("")) as bases:
            bases.execute("create table bases (key blob primary key, state) without rowid")
            note = (
                "insert into bases values (?, ?) on conflict (key) do update "
                "set state = max(state, excluded.state)"
            )
            bases.execute(note, (first, _NEEDED))
            for found, states in spread(_follow_chunk, ((question, c) for c in chunks)):
                bases.executemany(note, sorted(states.items()))
                count += found
                tick(found)
            missing = bases.execute("select 1 from bases where state = ?", (_NEEDED,)).fetchone()
    except sqlite3.OperationalError as error:
        raise OSError(f"the list of bases cannot be kept in a temporary file: {error}") from None
    demand(missing is None, "a base or a fire is needed, but has no record")
    return count


def _family_key(question: Question, family: Family) -> bytes:
    """The same only for families that differ at most by swapping twins."""
    if family.moved is not None:
        numbers = [*family.base, *family.moved, family.held, family.free]
        return b"f" + " ".join(map(hex, numbers)).encode()
    chips = family.base.copy()
    for twins in question.twins:
        for v, count in zip(twins, sorted(chips[w] for w in twins), strict=True):
            chips[v] = count
    return b"b" + bytes(chips) if max(chips) < 256 else " ".join(map(hex, chips)).encode()


def _follow_chunk(question: Question, chunk: Json) -> tuple[int, dict[bytes, int]]:
    """The steps, and the families that are recorded or only needed."""
    records, states = Records(question, unpacked_numbers(chunk)), dict[bytes, int]()
    while records.ahead is not None:
        family, needed = records.record()
        for smaller in needed:
            states.setdefault(_family_key(question, smaller), _NEEDED)
        states[_family_key(question, family)] = _RECORDED
        tick()
    return records.steps, states

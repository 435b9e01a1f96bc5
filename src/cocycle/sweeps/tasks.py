"""What a sweep can ask of each graph."""

import inspect
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from cocycle.core.arrays.batch import Batch
from cocycle.core.arrays.integers import Ints
from cocycle.core.codec import Json, encode_integer
from cocycle.core.graph import Graph
from cocycle.formats.expressions import parse_divisor
from cocycle.gonalities.cuts.batch import WIDTH, small_gonalities
from cocycle.jacobian.group import Jacobian
from cocycle.questions.existence import find_divisor
from cocycle.questions.gonality import gonality_sequence, gonality_witness
from cocycle.questions.rank import smallest_ruin
from cocycle.runtime.clock import Clock, ProgressOption
from cocycle.runtime.errors import InputError, UnknownVertexError, WrongLengthError
from cocycle.scrambles.search import closed_gap
from cocycle.search.resources import MemoryOptions
from cocycle.sweeps.stored.doubts import Width
from cocycle.tables.brill_noether import brill_noether_table
from cocycle.treewidths.search import optimal_tree_decomposition

TaskName = Literal[
    "gonality",
    "gonality-sequence",
    "jacobian",
    "table",
    "rank",
    "bound",
    "subdivision",
    "scramble",
    "treewidth",
]
_WITNESSED = ("gonality", "rank", "bound", "subdivision", "scramble", "treewidth")

Answer = dict[str, Json]
"""Its first entry is the answer proper, by which the summary counts."""


@dataclass(frozen=True)
class Task:
    kind: TaskName | Callable[..., Any]
    r: int
    subdivision: int
    divisors: tuple[str, ...]
    witness: bool
    time_limit: float | None
    memory_limit: int | None

    def __post_init__(self) -> None:
        if bool(self.divisors) != (self.kind == "rank"):
            raise InputError("the task rank needs divisors, and no other task takes any")
        for text in self.divisors:  # only the spelling can be checked without the graph
            with suppress(UnknownVertexError, WrongLengthError):
                parse_divisor(Graph([], [0]), text)
        if self.r != 1 and self.kind != "gonality":
            raise InputError("only the task gonality takes r")
        if self.subdivision != 2 and self.kind != "subdivision":
            raise InputError("only the task subdivision takes a number of parts")
        if self.witness and self.kind not in _WITNESSED:
            raise InputError(f"only the tasks {', '.join(_WITNESSED)} have witnesses")
        if callable(self.kind) and self.time_limit is not None:
            parameters = inspect.signature(self.kind).parameters.values()
            if not any(p.name == "time_limit" or p.kind is p.VAR_KEYWORD for p in parameters):
                raise InputError("for a time limit, the function must take the keyword time_limit")

    @property
    def label(self) -> str:
        """All that decides the answers. Result lines carry it, so it is fixed."""
        if callable(self.kind):
            return f"function {_function_name(self.kind)}"
        detail = {
            "gonality": f" r={self.r}",
            "subdivision": f" k={self.subdivision}",
            "rank": f" of {'; '.join(self.divisors)}",
        }
        return self.kind + detail.get(self.kind, "") + " with witness" * self.witness

    @property
    def width(self) -> Width:
        if self.kind in ("jacobian", "table", "treewidth", "scramble"):
            return Width(None)
        return Width(self.subdivision if self.kind == "subdivision" else 1)

    @property
    def is_compiled(self) -> bool:
        """Whether whole batches go to one kernel, which threads can share."""
        return self.kind in ("gonality", "bound", "subdivision") and self.r == 1

    def answer(self, graph: Graph, watch: ProgressOption) -> Answer:
        if callable(self.kind):
            extra = {} if self.time_limit is None else {"time_limit": self.time_limit}
            return {"result": self.kind(graph, **extra)}
        with Clock(time_limit=self.time_limit, progress=watch):
            return self._answer(graph)

    def _answer(self, graph: Graph) -> Answer:
        options: MemoryOptions = {"threads": 1, "memory_limit": self.memory_limit}
        if self.kind == "gonality-sequence":
            return {"gonality_sequence": gonality_sequence(graph, **options)}
        if self.kind == "jacobian":
            group = Jacobian(graph)
            factors = list(map(encode_integer, group.invariant_factors))
            return {"invariant_factors": factors, "order": encode_integer(group.order)}
        if self.kind == "table":
            table = brill_noether_table(graph, threads=1, memory_limit=self.memory_limit)
            return {"table": dict(table)}
        if self.kind == "rank":
            ruins = [smallest_ruin(parse_divisor(graph, text), threads=1) for text in self.divisors]
            chips = [list(map(encode_integer, ruin.values)) for ruin in ruins]
            return self._with({"ranks": [encode_integer(ruin.degree - 1) for ruin in ruins]}, chips)
        if self.kind == "scramble":
            gap = closed_gap(graph, {})
            return self._with({"scramble_number": gap.lower}, gap.scramble._eggs)
        if self.kind == "treewidth":
            tree = optimal_tree_decomposition(graph)
            bags = [sorted(map(graph.index, bag)) for bag in tree.bags]
            return self._with({"treewidth": tree.width}, {"bags": bags, "links": tree.links})
        if self.kind == "bound":
            bound = (graph.genus + 3) // 2
            found = find_divisor(graph, bound, 1, **options)
            return self._with(self._worded(bound, found is not None), found and found.values)
        least = gonality_witness(graph, self.r, **options)
        if self.kind == "gonality":
            return self._with({"gonality": least.degree}, least.values)
        found = find_divisor(graph.subdivide(self.subdivision), least.degree - 1, 1, **options)
        return self._with(self._worded(least.degree, found is not None), found and found.values)

    def _with(self, answer: Answer, witness: Json) -> Answer:
        return answer | {"witness": witness} if self.witness else answer

    def answer_batch(self, batch: Batch) -> list[Answer | None]:
        """None for each graph that needs `answer`. Equal answers are one object."""
        bounds = (batch.sizes - batch.orders + 4) // 2
        caps = np.maximum(bounds, 1) if self.kind == "bound" else np.zeros_like(bounds)
        degrees, witnesses = small_gonalities(batch, caps)
        found, numbers, orders = degrees, bounds if self.kind == "bound" else degrees, batch.orders
        if self.kind == "subdivision":
            is_narrow = batch.orders + batch.sizes * min(self.subdivision - 1, WIDTH) <= WIDTH
            fine = batch.only(is_narrow & (degrees > 1)).subdivided(min(self.subdivision, WIDTH))
            found, witnesses = small_gonalities(fine, np.maximum(degrees - 1, 1))
            found, orders = np.where(is_narrow & (degrees == 1), 0, found), fine.orders
        codes: Ints = np.where(found < 0, -1, 2 * numbers + (found > 0))
        shared = {
            code: None if code < 0 else self._worded(*divmod(code, 2))
            for code in np.unique(codes).tolist()
        }
        answers = list(map(shared.__getitem__, codes.tolist()))
        if not self.witness:
            return answers
        rows = zip(answers, found.tolist(), witnesses.tolist(), orders.tolist(), strict=True)
        return [
            answer and self._with(answer, chips[:n] if degree else None)
            for answer, degree, chips, n in rows
        ]

    def _worded(self, number: int, found: int) -> Answer:
        if self.kind == "bound":
            return {"holds": bool(found), "bound": number}
        if self.kind == "gonality":
            return {"gonality": number}
        return {"drops": bool(found), "gonality": number}


def is_exceptional(answer: Answer) -> bool:
    return "error" in answer or answer.get("holds") is False or answer.get("drops") is True


def _function_name(function: Any) -> str:
    if hasattr(function, "func"):  # functools.partial
        return f"{_function_name(function.func)}{(*function.args, function.keywords)}"
    name = getattr(function, "__qualname__", type(function).__qualname__)
    if name.endswith("<lambda>"):  # all lambdas share a name, so tell them apart by what they do
        code = function.__code__
        return f"<lambda {code.co_names} {[c for c in code.co_consts if not inspect.iscode(c)]}>"
    return str(name)

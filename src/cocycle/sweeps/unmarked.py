"""Lines of version 1 do not say what was done with loops, so their answers must show it."""

from dataclasses import replace

from cocycle.core.foreign import graph6
from cocycle.core.graph import Loops
from cocycle.runtime.errors import InputError
from cocycle.sweeps.jobs import Plan, answers_to
from cocycle.sweeps.results import key_of
from cocycle.sweeps.stored.lines import Line, answer_of

_OTHER: dict[Loops, Loops] = {"drop": "subdivide", "subdivide": "drop"}


class LoopCheck:
    """Answers such lines again, until one has an answer that only this sweep's choice gives."""

    def __init__(self, plan: Plan) -> None:
        self._plan, self._is_settled = plan, False

    def __call__(self, line: Line) -> None:
        if self._is_settled or not _has_loop(code := line["graph"]):
            return
        loops, status = self._plan.options.loops, line.get("status")
        if status == "disconnected":
            return
        fits = (status == "malformed") == (loops == "refuse")
        if fits and status is None:
            ours, other = (self._key(code, x) for x in (loops, _OTHER[loops]))
            if "time-limit" in (ours, other):
                return
            fits, self._is_settled = ours == key_of(answer_of(line)), ours != other
        if not fits:
            raise InputError(
                f"graph {line['index']} shows that it was not begun with loops {loops!r}"
            )

    def _key(self, code: str, loops: Loops) -> str:
        plan = replace(self._plan, options=replace(self._plan.options, loops=loops))
        return key_of(answers_to(plan, [code], lambda _: None)[0])


def _has_loop(code: str) -> bool:
    try:
        ends = graph6.decode(code)[1] if code.startswith(":") else None
    except InputError:
        return False
    return ends is not None and bool((ends[:, 0] == ends[:, 1]).any())

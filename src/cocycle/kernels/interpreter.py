"""Running a kernel as the Python that it is written in, so that small jobs need no compiler."""

import sys
import time
from functools import cache
from types import FunctionType
from typing import Any, cast

from cocycle.kernels import lanes, plain_lanes
from cocycle.kernels.compiled import Function
from cocycle.runtime import stopwatch
from cocycle.runtime.clock import tick

SECONDS_IN_ALL = 0.3  # about what it takes to load the first kernel from Numba's cache
_spent = 0.0


def quickest(kernel: Function, is_small: bool) -> Function:
    """The kernel, or its interpreted twin if the job is small and the kernel not yet at hand.

    The twin is a thousand times slower, so a process interprets only for a moment in all.
    """
    if not is_small or cast(Any, kernel).signatures or _spent >= SECONDS_IN_ALL:
        return kernel

    def timed(*arguments: Any) -> Any:
        global _spent
        start = time.thread_time()
        try:
            with stopwatch.paused():  # it stands in for compiling
                return interpreted(kernel)(*arguments)
        finally:
            _spent += time.thread_time() - start

    return cast(Function, timed)


def interpreted(kernel: Function, is_long: bool = False) -> Function:
    """A call that `is_long` looks at the clock, and so may stop at any point."""
    source = cast(Any, kernel).py_func
    return cast(Function, _namespace(source.__module__, is_long)[source.__name__])


def _load_in_time(table: Any, row: int) -> plain_lanes.Lanes:
    tick()
    return plain_lanes.load(table, row)


@cache
def _namespace(module: str, is_long: bool) -> dict[str, Any]:
    """A module's names, with each kernel and each operation on lanes replaced by its twin."""
    names = vars(sys.modules[module]) | {"min": plain_lanes.min, "max": plain_lanes.max}
    for name, value in list(names.items()):
        if value is getattr(lanes, name, None) and callable(value):
            names[name] = getattr(plain_lanes, name, value)
        elif source := getattr(value, "py_func", None):
            is_own = source.__module__ == module
            names[name] = (
                FunctionType(source.__code__, names) if is_own else interpreted(value, is_long)
            )
    if is_long and "load" in names:
        names["load"] = _load_in_time
    return names

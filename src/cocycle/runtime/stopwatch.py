"""Seconds that stand still while kernels are compiled or loaded, in whichever thread."""

import os
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

_lock = threading.Lock()
_pauses = set[object]()  # unlike a count, a set cannot be thrown off by a pause that ends twice
_paused_at = _lost = 0.0


def now() -> float:
    with _lock:
        return (_paused_at if _pauses else time.monotonic()) - _lost


@contextmanager
def paused() -> Iterator[None]:
    """The only way to pause, so that each pause ends, even at Ctrl-C."""
    global _paused_at
    pause = object()
    try:
        with _lock:
            if not _pauses:
                _paused_at = time.monotonic()
            _pauses.add(pause)
        yield
    finally:
        _end({pause})


def _end(pauses: set[object]) -> None:
    global _lost
    with _lock:
        if _pauses and _pauses <= pauses:
            _lost += time.monotonic() - _paused_at
        _pauses.difference_update(pauses)


def _after_fork() -> None:
    """The threads that were compiling do not exist in the child."""
    global _lock
    _lock = threading.Lock()
    _end(set(_pauses))


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)

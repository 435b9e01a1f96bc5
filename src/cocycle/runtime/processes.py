"""Plain Python on several cores. loky needs no `__main__` guard, and can kill its workers."""

import multiprocessing
import os
import signal
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Future
from contextlib import suppress
from itertools import chain, islice
from typing import Any, Self

from cocycle.runtime.apart import awaited
from cocycle.runtime.errors import CocycleError

_SECONDS_BETWEEN_LOOKS = 0.5
_MOST_ON_WINDOWS = 60  # processes; it can wait for 63 things at once, and a pool needs three more


def start_pool(workers: int) -> Any:
    from loky import ProcessPoolExecutor

    count = min(workers, _MOST_ON_WINDOWS) if sys.platform == "win32" else workers
    return ProcessPoolExecutor(count, initializer=_follow, initargs=(os.getpid(),))


def _follow(driver: int) -> None:
    """Leave Ctrl-C to the driver, and do not outlive it."""

    def watch() -> None:
        _wait_for_end(driver)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


def _wait_for_end(driver: int) -> None:
    if sys.platform == "win32":  # where `getppid` still names a parent that has ended
        import psutil

        with suppress(psutil.NoSuchProcess):
            psutil.Process(driver).wait()
    else:
        while os.getppid() == driver:
            time.sleep(_SECONDS_BETWEEN_LOOKS)


class Workers:
    """Processes that start only once there are two jobs. Use it in a `with` block."""

    def __init__(self, count: int) -> None:
        self._count = 1 if multiprocessing.current_process().daemon else count  # as under Dask
        self._pool: Any = None

    def spread(
        self, function: Callable[..., Any], jobs: Iterable[tuple[Any, ...]]
    ) -> Iterator[Any]:
        """The result of each job, in order, with only a few in flight."""
        first = list(islice(rest := iter(jobs), 2))
        if len(first) < 2 or self._count == 1:
            yield from (function(*job) for job in chain(first, rest))
            return
        self._pool = self._pool or start_pool(self._count)
        running: deque[Future[Any]] = deque()
        try:
            for job in chain(first, rest):
                running.append(self._pool.submit(function, *job))
                if len(running) > 2 * self._count:
                    yield awaited(running.popleft())
            yield from map(awaited, running)
        except BrokenExecutor:
            raise CocycleError("a worker was killed, perhaps for want of memory") from None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._pool:
            self._pool.shutdown(kill_workers=True)

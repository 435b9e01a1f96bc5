"""Noticing that the workers of a cluster will never finish what they were given."""

import warnings
from collections.abc import Mapping
from typing import Any

from cocycle.runtime.errors import WorkersError

PATIENCE = 20.0  # seconds; a nanny restarts a worker, and Dask frees its memory, in a few
_PAUSED = "paused by Dask for want of memory"


class Workforce:
    """It is shown the scheduler's description of its workers, again and again."""

    def __init__(self, patience: float) -> None:
        self._patience = patience
        self.threads = 0
        """Of the workers that take calls."""
        self._emptied_at: float | None = None
        self._has_had_workers = False
        self._stuck_since: dict[str, float] = {}
        self._paused = set[str]()

    def look(self, workers: Mapping[str, Any], now: float) -> None:
        """Raises once nothing has been able to move for too long."""
        paused = {name: x for name, x in workers.items() if x.get("status") == "paused"}
        self.threads = sum(x["nthreads"] for name, x in workers.items() if name not in paused)
        for name in paused.keys() - self._paused:
            self._paused.add(name)
            _tell(f"the worker {name} is {_PAUSED}")
        self._require_some(bool(workers), now)
        # A paused worker still finishes the call that it has begun, and that may free its memory.
        self._stuck_since = {
            name: self._stuck_since.get(name, now)
            for name, worker in paused.items()
            if not _calls(worker, "executing")
            and (not self.threads or _calls(worker, "ready", "constrained"))
        }
        is_moving = any(_calls(worker, "executing") for worker in workers.values())
        for name, since in self._stuck_since.items():
            if now - since >= self._patience and not is_moving:
                raise WorkersError(
                    f"the worker {name} has been {_PAUSED} for {self._patience:g} s, and the work "
                    "waits for it; start the workers with a higher --memory-limit"
                )

    def _require_some(self, has_workers: bool, now: float) -> None:
        """Before the first worker, any wait is normal: it may be queued in a batch system."""
        if has_workers:
            self._has_had_workers, self._emptied_at = True, None
        elif self._has_had_workers:
            self._emptied_at = now if self._emptied_at is None else self._emptied_at
            if now - self._emptied_at >= self._patience:
                raise WorkersError(
                    f"the last worker died or left, and none has joined for {self._patience:g} s; "
                    "a task may have killed it, perhaps for want of memory. Workers that have a "
                    "nanny are restarted, and a sweep then names the graph"
                )


def _calls(worker: Mapping[str, Any], *states: str) -> int:
    counts = worker.get("metrics", {}).get("task_counts", {})
    return sum(counts.get(state, 0) for state in states)


def _tell(news: str) -> None:
    warnings.warn(news, RuntimeWarning, stacklevel=1)

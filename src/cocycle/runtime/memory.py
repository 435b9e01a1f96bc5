"""Limits on memory: the caller's, or those that the machine, a container or a scheduler sets."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from cocycle.runtime import quotas
from cocycle.runtime.arguments import as_integer
from cocycle.runtime.errors import SizeLimitError
from cocycle.runtime.threads import thread_count

_worker_share: ContextVar[int | None] = ContextVar("memory", default=None)


def memory_budget(memory_limit: int | None, share: int) -> int:
    """The caller's number of bytes, or else one part in `share` of what this process may use."""
    if memory_limit is not None:
        return as_integer(memory_limit, "the memory limit in bytes", minimum=0)
    return (_worker_share.get() or _available()) // share


def _available() -> int:
    granted = *quotas.cgroup_bytes(), *quotas.slurm_bytes(thread_count(None))
    return min([_physical(), *granted, *_process_limits()])


@contextmanager
def share_of_worker(limit: int | None, threads: int) -> Iterator[None]:
    """Inside, all there is, is one thread's part of what a worker of a cluster may use."""
    token = _worker_share.set(min(limit or _available(), _available()) // threads)
    try:
        yield
    finally:
        _worker_share.reset(token)


def require_memory(needed: int, what: str, budget: int | None = None) -> None:
    """Refuse work whose size is known. By default it may take half of all there is."""
    if needed > (budget := memory_budget(budget, 2)):
        least, limit = size_text(needed), size_text(budget)
        raise SizeLimitError(f"{what} needs at least {least}, and the memory limit is {limit}")


def _physical() -> int:
    if sys.platform == "win32":
        import psutil

        return int(psutil.virtual_memory().total)
    return os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")


def _process_limits() -> Iterator[int]:
    if sys.platform != "win32":
        import resource

        for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA):
            if (limit := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
                yield limit


def size_text(count: int) -> str:
    if count >= 10**21:
        return f"about 10^{int(count.bit_length() * 0.30103)} bytes"
    power = min(max(0, (len(str(count)) - 1) // 3), 6)
    return f"{count / 1000**power:.3g} {['bytes', 'kB', 'MB', 'GB', 'TB', 'PB', 'EB'][power]}"

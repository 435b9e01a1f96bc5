"""Running kernels on every core, while the calling thread watches the clock and Ctrl-C."""

import os
import threading
from collections.abc import Callable
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait

from cocycle.runtime import quotas
from cocycle.runtime.arguments import as_integer
from cocycle.runtime.clock import Clock


def thread_count(threads: int | None) -> int:
    """The caller's choice, or else the cores that this process may use."""
    if threads is not None:
        return as_integer(threads, "the number of threads", minimum=1)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min([cores or 1, *quotas.cgroup_cores(), *quotas.slurm_cores()])


def run_workers(step: Callable[[int], bool], count: int, clock: Clock) -> None:
    """Have each of `count` workers call `step(worker)` until that returns False.

    A step should take well under a second. No step is running when this returns or raises.
    """
    if count == 1:
        while step(0):
            clock.tick()
        return
    stop = threading.Event()

    def work(worker: int) -> None:
        while not stop.is_set() and step(worker):
            pass

    with ThreadPoolExecutor(count, thread_name_prefix="cocycle") as pool:
        try:
            running = {pool.submit(work, worker) for worker in range(count)}
            while running:
                done, running = wait(running, timeout=0.02, return_when=FIRST_EXCEPTION)
                for future in done:
                    future.result()
                if running:
                    clock.tick()
        finally:
            stop.set()

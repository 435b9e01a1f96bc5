"""Timing one job in a process of its own, under a timeout, with its peak memory."""

import multiprocessing
import os
import resource
import signal
import statistics
import subprocess
import time
from random import Random

import cocycle as cc

TIMEOUT = float(os.environ.get("BENCHMARK_TIMEOUT", "150"))


def _child(prepare, repeats, pipe):
    os.setsid()
    try:
        jobs = []
        for _ in range(repeats):
            job = prepare()  # afresh, so that nothing cached on a graph is reused
            start = time.perf_counter()
            answer = job()
            jobs.append(time.perf_counter() - start)
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000
        pipe.send((statistics.median(jobs), f"{peak:.0f} MB", answer))
    except ImportError as error:
        pipe.send((None, "not installed:", error.name))


def measure(name, prepare, repeats=1, warm=None):
    """`prepare()` returns the job. Prints and returns the median seconds; None on a timeout.

    `warm()` runs first, on another input, to load kernels and libraries.
    """

    def warmed():
        if warm:
            warm()
        return prepare()

    context = multiprocessing.get_context("fork")
    ours, theirs = context.Pipe()
    process = context.Process(target=_child, args=(warmed, repeats, theirs))
    process.start()
    theirs.close()
    seconds, memory, answer = ours.recv() if ours.poll(TIMEOUT) else (None, "timeout", "")
    os.killpg(process.pid, signal.SIGKILL)
    process.join()
    shown = "" if seconds is None else f"{seconds:.4g} s, "
    print(f"{name}: {shown}{memory} {'' if answer is None else f'-> {answer}'}", flush=True)
    return seconds


def compare(name, ours, theirs):
    if ours and theirs:
        print(f"    {name}: {theirs / ours:,.1f} times ours", flush=True)


def command(*words, stdin=b"", **options):
    """A job that runs a program, and answers with the last line that it printed."""

    def job():
        done = subprocess.run(words, input=stdin, capture_output=True, check=True, **options)
        return done.stdout.decode().strip().rpartition("\n")[2][:60]

    return lambda: job


def random_divisor(graph, size, degree=None):
    random = Random(0)
    chips = [random.randint(-size, size) for _ in graph.vertices]
    if degree is not None:
        chips[0] += degree - sum(chips)
    return cc.Divisor(graph, chips)


def renumbered(graph, seed=0):
    name = Random(seed).sample(graph.vertices, len(graph.vertices))
    return cc.Graph([(name[u], name[v]) for u, v in graph.edges], graph.vertices)

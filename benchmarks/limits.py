"""Time limits under a memory cap, first answers with an empty cache, and growth with size."""

import os
import resource
import subprocess
import sys
import tempfile
import time

import cocycle as cc
from benchmarks.harness import TIMEOUT, command, measure
from cocycle.families import named

MEMORY_CAP = 4 * 10**9
LIMITED = {
    "gonality grid:2,20 -r 8 --certificate c.json": 2,
    "gonality random_regular:3,1000 --checkpoint search.json": 2,
    "gonality hypercube:6 --sequence": 2,
    "weierstrass cycle:100000": 1,
    "rank-determining grid:40,40": 1,
    "table complete:1500": 1,
    "jacobian grid:120,120": 1,
    "sweep jacobian grid:120,120 --out sweep.jsonl": 1,
    "tree grid:200,200": 1,
    "winnable cycle.txt (0)-(7) --weights length": 1,
    "maxflow comb.txt --source s --sink t": 1,
    "scramble hypercube:6": 1,
    "treewidth grid:14,14": 1,
}


def write_inputs():
    with open("cycle.txt", "w") as file:
        file.writelines(f"{v} {(v + 1) % 30_000} {1 + v % 7}/3\n" for v in range(30_000))
    with open("comb.txt", "w") as file:  # 2,000 paths, of 1,000 arcs on average
        for v in range(2000):
            file.write(f"{v - 1 if v else 's'} {v} 2000\n{v} x{v} 1\nx{v} t 1\n")
    arms = [(0, v) for v in range(1, 12_000)] * 2
    cc.save(cc.certify_rank(cc.Divisor(cc.Graph(arms), {0: 2}), proof="full"), "star.json")


def capped(line):
    """The second of two runs, so that the kernels are compiled."""

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))

    words = ["timeout", str(TIMEOUT), sys.executable, "-m", "cocycle", *line.split()]
    for _ in range(2):
        for name in {"sweep.jsonl", "search.json"}.intersection(os.listdir()):
            os.remove(name)
        with tempfile.TemporaryFile() as output:
            start = time.perf_counter()
            process = subprocess.Popen(words, stdout=output, stderr=output, preexec_fn=cap)
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - start
            output.seek(0)
            text = output.read().decode()
    ending = "TRACEBACK" if "Traceback" in text else text.strip().rpartition("\n")[2][:110]
    code, peak = os.waitstatus_to_exitcode(status), usage.ru_maxrss / 1000
    print(f"{line}: {seconds:.1f} s, {peak:.0f} MB, exit {code}\n    {ending}", flush=True)


def first_answers():
    with tempfile.TemporaryDirectory() as cache:
        cold = os.environ | {"NUMBA_CACHE_DIR": cache}
        # A grid's gonality needs no cut search, but the list of its classes does.
        for line in ("petersen", "torus:5,5", *(f"grid:3,{n} --all" for n in (30, 60, 100))):
            job = command(sys.executable, "-m", "cocycle", "gonality", *line.split(), env=cold)
            measure(f"gonality {line}, the first time", job)
            measure("  the second time", job)


def compiling_ahead():
    with tempfile.TemporaryDirectory() as cache:
        cold, start = os.environ | {"NUMBA_CACHE_DIR": cache}, time.perf_counter()
        subprocess.check_output([sys.executable, "-m", "cocycle", "compile"], env=cold)
        print(f"compile: {time.perf_counter() - start:.0f} s", flush=True)


def growth():
    def warm():
        cc.q_reduce(cc.Divisor(named("grid:30,30"), {5: 10**4}))
        cc.random_spanning_tree(named("grid:5,5"))

    def few_chips(n):
        D = cc.Divisor(named(f"cycle:{n}"), {n // 3: 3, n // 2: 2, n // 7: -1})
        return lambda: str(cc.q_reduce(D))

    def tree():
        graph = named("grid:200,200")
        return lambda: len(cc.random_spanning_tree(graph))

    for n in (100_000, 300_000):
        measure(f"reducing a few chips on cycle:{n}", lambda n=n: few_chips(n), 3, warm)
    measure("a uniform tree of grid:200,200", tree, 3, warm)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        write_inputs()
        for line, limit in LIMITED.items():
            capped(f"{line} --time-limit {limit}")
        for line in (*(x for x in LIMITED if ".txt" in x), "verify star.json"):
            capped(line)
    os.chdir(os.sep)
    first_answers()
    compiling_ahead()
    growth()

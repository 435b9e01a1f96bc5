import os
import subprocess
import sys
from contextlib import contextmanager

import numpy as np
import pytest
from llvmlite.binding import get_host_cpu_features

from cocycle.kernels import lanes
from cocycle.kernels.vector_tables import ENTRIES, WIDEST, Row, can_be_compiled, row_type

HASWELL = {"NUMBA_CPU_NAME": "haswell", "NUMBA_CPU_FEATURES": ""}
avx2 = pytest.mark.skipif(not get_host_cpu_features().get("avx2"), reason="it needs AVX2")


def row_of(dtype):
    return Row(8 * dtype["lanes"].base.itemsize, *dtype["lanes"].shape)


_CHOSEN = {row_type(n, np.iinfo(entry).max) for n in range(1, 2 * WIDEST) for entry in ENTRIES}
ROWS = sorted(map(row_of, filter(can_be_compiled, _CHOSEN)))


@contextmanager
def compiled_as(row, form):
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(lanes.forms, row, form)
        yield


def started(code, cache=None, cwd=None, stderr=None, **variables):
    environment = os.environ | ({"NUMBA_CACHE_DIR": str(cache)} if cache else {}) | variables
    words = [sys.executable, "-c", f"import cocycle as cc\n{code}"]
    return subprocess.Popen(
        words, env=environment, stdout=subprocess.PIPE, stderr=stderr, text=True, cwd=cwd
    )


def printed_by(process):
    try:
        printed = process.communicate(timeout=280)[0]
    finally:
        process.kill()
    assert process.returncode == 0
    return printed


def python(*arguments, **options):
    return printed_by(started(*arguments, **options))

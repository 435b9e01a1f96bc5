"""Accidents to the cache. A kernel that is defined anew stands for a new process."""

import errno
import os
import warnings
from pathlib import Path

import numba
import numpy as np
import pytest

from cocycle.kernels import cache, compiled, lanes
from cocycle.kernels.vector_tables import Row, table
from tests.kernels.helpers import printed_by, python, started
from tests.tools import posix


def double(x):
    return x + x


def row_sum(rows):
    return lanes.total(lanes.load(rows, 0))


@pytest.fixture
def folders(tmp_path, monkeypatch):
    folders = [tmp_path / "first", tmp_path / "second"]
    monkeypatch.setattr(cache, "_folders", lambda: folders)
    monkeypatch.setattr(cache, "_complain", cache._complain.__wrapped__)
    return folders


def is_loaded(argument=21):
    """Whether a fresh kernel is found on disk. It must give the right answer either way."""
    fresh = compiled.kernel(double)
    result = fresh(argument)
    assert (result, type(result)) == (2 * argument, type(argument))
    return fresh.overloads[fresh.signatures[0]].metadata is None


def test_each_signature_is_compiled_once(folders):
    assert [is_loaded(x) for x in (21, 21, 0.25, 0.25, 21)] == [False, True, False, True, True]


@pytest.mark.parametrize(
    "harm",
    [
        lambda data: b"",
        lambda data: data[:20],
        lambda data: data[:-1],
        lambda data: bytes(len(data)),
        lambda data: data[:900] + bytes([data[900] ^ 1]) + data[901:],
    ],
)
def test_a_damaged_file_is_replaced(folders, harm):
    is_loaded()
    (file,) = folders[0].iterdir()
    file.write_bytes(harm(file.read_bytes()))
    assert [is_loaded(), is_loaded()] == [False, True]


def test_a_kernel_under_the_name_of_another_is_not_run(folders):
    is_loaded(21), is_loaded(0.25)
    one, other = folders[0].iterdir()
    contents = one.read_bytes(), other.read_bytes()
    other.write_bytes(contents[0]), one.write_bytes(contents[1])
    assert [is_loaded(21), is_loaded(0.25)] == [False, False]


def test_a_full_disk_is_a_notice_and_leaves_nothing(folders, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", full)
    with pytest.warns(RuntimeWarning, match="cannot be kept.*No space"):
        assert not is_loaded()
    assert not list(folders[0].iterdir())


def test_a_cache_that_cannot_be_written_is_read(folders, monkeypatch):
    is_loaded(21)
    monkeypatch.setattr(
        os, "access", lambda path, _: Path(path) != folders[0]
    )  # root may write all
    assert [is_loaded(21), is_loaded(0.25), is_loaded(0.25)] == [True, False, True]
    assert [len(list(folder.iterdir())) for folder in folders] == [1, 1]
    monkeypatch.setattr(os, "access", lambda *_: False)
    with warnings.catch_warnings(action="error"):
        assert [is_loaded(21), is_loaded(0.25)] == [True, True]
    with pytest.warns(RuntimeWarning, match="no folder"):
        assert not is_loaded(1j)


def test_a_file_in_the_place_of_the_folder_is_passed_over(folders):
    folders[0].write_text("")
    assert [is_loaded(), is_loaded(), folders[1].is_dir()] == [False, True, True]


def test_other_settings_and_other_sources_get_other_files(folders, monkeypatch):
    is_loaded()
    monkeypatch.setattr(numba.config, "LOOP_VECTORIZE", not numba.config.LOOP_VECTORIZE)
    assert not is_loaded()
    monkeypatch.setattr(compiled, "_source_digest", lambda _: "edited")
    assert not is_loaded()


def test_a_module_that_gives_only_constants_counts_as_source(monkeypatch):
    from cocycle.ranks.overdraw import _kernels, frames

    read, digest = compiled._source, compiled._source_digest.__wrapped__
    before = digest(_kernels.__name__)
    monkeypatch.setattr(
        compiled, "_source", lambda x: (b"", []) if x == frames.__name__ else read(x)
    )
    assert digest(_kernels.__name__) != before


@pytest.mark.slow
def test_symbols_tell_rows_apart_in_any_process(folders):
    """Numba's own part of a symbol has numbers that another process may give to other things."""
    fresh = compiled.kernel(row_sum)
    for bits in (8, 16):
        (rows := table(1, Row(bits, 64).dtype))["lanes"] = 2
        assert fresh(rows) == 128
    assert len({result.fndesc.qualname for result in fresh.overloads.values()}) == 2


SUMS = """
import numpy as np
from cocycle.kernels.compiled import kernel
from tests.kernels.test_cache import double
double = kernel(double)
print(*(double(np.dtype(kind).type(21)) for kind in {}))
print(sum(result.metadata is None for result in double.overloads.values()))
"""
ROOT = Path(__file__).parents[2]


@pytest.mark.slow
def test_processes_that_compile_at_once_lose_and_swap_nothing(tmp_path):
    kinds = ["i1", "f4", "i2", "f8", "i4", "c8"]
    shares = [kinds, kinds[::-1], kinds[1::2]]
    for process in [started(SUMS.format(share), tmp_path, ROOT) for share in shares]:
        printed_by(process)
    answers = " ".join(str((np.dtype(kind).type(21) * 2).item()) for kind in kinds)
    assert python(SUMS.format(kinds), tmp_path, ROOT) == f"{answers}\n{len(kinds)}\n"


@pytest.mark.slow
@pytest.mark.skipif(numba.config.CPU_NAME == "generic", reason="it needs two kinds of processor")
def test_processors_that_share_a_folder_each_find_their_own(tmp_path):
    generic = {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}
    code = SUMS.format(["i8"])
    loaded = [python(code, tmp_path, ROOT, **cpu).split()[1] for cpu in ({}, generic, {})]
    assert loaded == ["0", "0", "1"]


@pytest.mark.slow
@posix
def test_a_limit_on_the_size_of_files_costs_no_answer(tmp_path):
    code = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))"
    assert (
        python(code + SUMS.format(["i8"]), tmp_path, ROOT, PYTHONDONTWRITEBYTECODE="1") == "42\n0\n"
    )

"""What the product does when its compiler is wrong."""

import pytest
from llvmlite import ir

import cocycle as cc
from cocycle.kernels import lanes, trial
from cocycle.kernels.compiled import unsaved
from cocycle.kernels.lane_loops import Loops
from cocycle.kernels.vector_tables import Row
from tests.kernels.helpers import HASWELL, avx2, python

pytestmark = pytest.mark.slow

LADDER = """
import warnings
from cocycle.kernels import lanes
from llvmlite import ir
{}
with warnings.catch_warnings(record=True) as notices:
    warnings.simplefilter("always")
    print(cc.rank(cc.parse_divisor(cc.families.grid(2, 40), "(10) + (50)")))
print(*(notice.message for notice in notices))
"""
NOTICE = "the vector instructions for rows of 128 entries of 8 bits gave wrong results"


@avx2
def test_the_answer_is_right_with_avx2_alone(tmp_path):
    assert python(LADDER.format(""), tmp_path, **HASWELL).split() == ["1"]


def test_a_wrong_instruction_is_noticed_and_avoided_and_later_runs_say_so_too(tmp_path):
    harm = "lanes._flags = lambda b, s: ir.VectorType(ir.IntType(1), s.type.width)(None)"
    for line in (harm, ""):
        answer, notice = python(LADDER.format(line), tmp_path).splitlines()
        assert (answer, notice.count(NOTICE)) == ("1", 1)


@avx2
def test_the_cast_that_llvm_miscompiles_does_no_harm(tmp_path):
    cast = "lanes._flags = lambda b, s: b.bitcast(s, ir.VectorType(ir.IntType(1), s.type.width))"
    assert python(LADDER.format(cast), tmp_path, **HASWELL).split()[0] == "1"


def last_entry_kept(self, b, members, x, y):
    last = ir.IntType(32)(x.type.count - 1)
    chosen = b.select(lanes._flags(b, members), x, y)
    return b.insert_element(chosen, b.extract_element(y, last), last)


HARMS = {
    "select": last_entry_kept,
    "compare": lambda self, b, symbol, x, y: b.bitcast(
        b.icmp_unsigned(symbol, x, y), ir.IntType(x.type.count)
    ),
    "total": lambda self, b, x: lanes._reduce(b, "add", x),
    "extremum": lambda self, b, symbol, x, _: lanes._reduce(b, "umax", x),
    "only": lambda self, b, v, width: b.zext(
        b.shl(v.type(1), b.and_(v, v.type(63))), ir.IntType(width)
    ),
    "differ": lambda self, b, x, y: b.icmp_unsigned(
        "!=", b.trunc(b.xor(x, y), ir.IntType(64)), ir.IntType(64)(0)
    ),
    "without_first": lambda self, b, members: members,
}


@pytest.mark.parametrize("method", HARMS)
def test_the_trial_sees_a_fault_in_each_kind_of_instruction(method, monkeypatch):
    monkeypatch.setattr(lanes, "forms", {})
    monkeypatch.setattr(lanes.Vectors, method, HARMS[method])
    assert not trial._is_adopted(Row(8, 128), lanes.VECTORS, unsaved)
    assert not lanes.forms


def test_with_no_form_that_passes_there_is_no_answer(monkeypatch):
    monkeypatch.setattr(lanes, "forms", {})
    monkeypatch.setattr(lanes, "rows_in", lambda _: {Row(8, 64)})
    for form in (lanes.Vectors, Loops):
        monkeypatch.setattr(form, "select", last_entry_kept)
    with pytest.raises(cc.FaultError, match=r"a fault of cocycle.*no form of the operations"):
        trial.choose_forms([None], unsaved)

"""The slower form of the operations in `lanes`, for where the vector instructions fail their trial.

Each operation is a function of its own that loops over entries in memory. It is never merged into
its caller, so the machine code that passed the trial is like the one that a search runs.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba.core import cgutils

_BYTE, _WORD = ir.IntType(8), ir.IntType(64)

Step = Callable[..., None]
"""From a builder, the loop's index, and pointers to the result and to each operand."""


def _looped(builder: Any, name: str, count: int, start: Any, operands: Any, step: Step) -> Any:
    """What becomes of the constant `start` after `count` steps."""
    values = [start, *operands]
    name = "_".join(["lanes", name, *(str(value.type) for value in values)])
    if (function := builder.module.globals.get(name)) is None:
        shape = ir.FunctionType(ir.VoidType(), [value.type.as_pointer() for value in values])
        function = ir.Function(builder.module, shape, name)
        function.linkage = "internal"
        function.attributes.add("noinline")
        body = ir.IRBuilder(function.append_basic_block())
        with cgutils.for_range(body, _WORD(count)) as loop:
            step(body, loop.index, *function.args)
        body.ret_void()
    # Calls share their slots, or wide rows would overflow the stack.
    slots = vars(builder.function).setdefault("lane_slots", {})
    pointers = []
    for place, value in enumerate(values):
        if (key := (place, str(value.type))) not in slots:
            slots[key] = cgutils.alloca_once(builder, value.type)
        builder.store(value, slots[key])
        pointers.append(slots[key])
    builder.call(function, pointers)
    return builder.load(pointers[0])


def _at(builder: Any, pointer: Any, index: Any, kind: Any) -> Any:
    return builder.gep(builder.bitcast(pointer, kind.as_pointer()), [index])


def _read(builder: Any, pointer: Any, index: Any, kind: Any) -> Any:
    return builder.load(_at(builder, pointer, index, kind))


def _place(builder: Any, members: Any, vertex: Any) -> tuple[Any, Any]:
    """The byte of a set that holds a vertex, and its place in that byte."""
    byte = _at(builder, members, builder.lshr(vertex, _WORD(3)), _BYTE)
    return byte, builder.trunc(builder.and_(vertex, _WORD(7)), _BYTE)


def _has(builder: Any, members: Any, vertex: Any) -> Any:
    byte, place = _place(builder, members, vertex)
    return builder.trunc(builder.lshr(builder.load(byte), place), ir.IntType(1))


def _include(builder: Any, members: Any, vertex: Any, is_member: Any) -> None:
    byte, place = _place(builder, members, vertex)
    bit = builder.shl(builder.zext(is_member, _BYTE), place)
    builder.store(builder.or_(builder.load(byte), bit), byte)


def _pieces(value: Any) -> tuple[int, Any]:
    """How many entries a vector has, or words a set, and their type."""
    if isinstance(value.type, ir.VectorType):
        return value.type.count, value.type.element
    return value.type.width // _WORD.width, _WORD


class Loops:
    """Each method builds what its namesake in `lanes.Vectors` does."""

    def combine(self, builder: Any, name: str, code: Callable[..., Any], x: Any, y: Any) -> Any:
        count, kind = _pieces(x)

        def step(b: Any, index: Any, result: Any, *operands: Any) -> None:
            piece = code(b, *(_read(b, operand, index, kind) for operand in operands))
            b.store(piece, _at(b, result, index, kind))

        return _looped(builder, name, count, x.type(None), [x, y], step)

    def spread(self, builder: Any, entry: Any, kind: Any) -> Any:
        def step(b: Any, index: Any, result: Any, value: Any) -> None:
            b.store(b.load(value), _at(b, result, index, kind.element))

        return _looped(builder, "spread", kind.count, kind(None), [entry], step)

    def compare(self, builder: Any, symbol: str, x: Any, y: Any) -> Any:
        count, kind = _pieces(x)

        def step(b: Any, index: Any, result: Any, *operands: Any) -> None:
            entries = (_read(b, operand, index, kind) for operand in operands)
            _include(b, result, index, b.icmp_signed(symbol, *entries))

        return _looped(builder, symbol, count, ir.IntType(count)(0), [x, y], step)

    def same(self, builder: Any, x: Any, y: Any) -> Any:
        changed = self.compare(builder, "!=", x, y)
        return builder.not_(self.differ(builder, changed, changed.type(0)))

    def select(self, builder: Any, members: Any, x: Any, y: Any) -> Any:
        count, kind = _pieces(x)

        def step(b: Any, index: Any, result: Any, chosen: Any, *operands: Any) -> None:
            entries = (_read(b, operand, index, kind) for operand in operands)
            b.store(b.select(_has(b, chosen, index), *entries), _at(b, result, index, kind))

        return _looped(builder, "select", count, x.type(None), [members, x, y], step)

    def total(self, builder: Any, vector: Any) -> Any:
        count, kind = _pieces(vector)

        def step(b: Any, index: Any, result: Any, entries: Any) -> None:
            b.store(b.add(b.load(result), b.sext(_read(b, entries, index, kind), _WORD)), result)

        return _looped(builder, "total", count, _WORD(0), [vector], step)

    def extremum(self, builder: Any, symbol: str, vector: Any, neutral: int) -> Any:
        count, kind = _pieces(vector)

        def step(b: Any, index: Any, result: Any, entries: Any) -> None:
            best, entry = b.load(result), b.sext(_read(b, entries, index, kind), _WORD)
            b.store(b.select(b.icmp_signed(symbol, entry, best), entry, best), result)

        return _looped(builder, f"extremum{symbol}", count, _WORD(neutral), [vector], step)

    def differ(self, builder: Any, one: Any, other: Any) -> Any:
        def step(b: Any, index: Any, result: Any, *sets: Any) -> None:
            changes = b.xor(*(_read(b, members, index, _WORD) for members in sets))
            b.store(b.or_(b.load(result), changes), result)

        changes = _looped(builder, "differ", _pieces(one)[0], _WORD(0), [one, other], step)
        return builder.icmp_unsigned("!=", changes, _WORD(0))

    def first(self, builder: Any, members: Any) -> Any:
        def step(b: Any, index: Any, zeros: Any, words: Any) -> None:
            with b.if_then(b.icmp_unsigned("==", b.load(zeros), b.mul(index, _WORD(_WORD.width)))):
                more = b.cttz(_read(b, words, index, _WORD), cgutils.false_bit)
                b.store(b.add(b.load(zeros), more), zeros)

        return _looped(builder, "first", _pieces(members)[0], _WORD(0), [members], step)

    def only(self, builder: Any, vertex: Any, width: int) -> Any:
        def step(b: Any, _: Any, result: Any, given: Any) -> None:
            with b.if_then(b.icmp_unsigned("<", b.load(given), _WORD(width))):
                _include(b, result, b.load(given), cgutils.true_bit)

        return _looped(builder, "only", 1, ir.IntType(width)(0), [vertex], step)

    def without_first(self, builder: Any, members: Any) -> Any:
        lowest = self.only(builder, self.first(builder, members), members.type.width)
        return self.combine(builder, "xor", ir.IRBuilder.xor, members, lowest)

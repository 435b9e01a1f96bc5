"""Two types for kernels, which hold a whole small graph in a few machine registers.

`Lanes` is a vector with one integer for each vertex. `+` and `-` act on every entry, and a
comparison gives the `VertexSet` where it holds. A `VertexSet` has `&`, `|`, `-`, `==`, truth and
iteration. Vectors are kept in the rows of a `vector_tables.table`, whose type fixes their width.
LLVM maps all of this to whatever SIMD instructions the machine has. Overflow wraps.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.imputils import RefType, iternext_impl
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

Lanes = Any
VertexSet = Any
_Code = Callable[..., Any]


class _LanesType(types.Type):  # type: ignore[misc]
    def __init__(self, bits: int, width: int) -> None:
        self.bits, self.width = bits, width
        super().__init__(f"Lanes({bits}, {width})")


class _SetType(types.IterableType):  # type: ignore[misc]
    def __init__(self, width: int) -> None:
        self.width = width
        super().__init__(f"VertexSet({width})")

    @property
    def iterator_type(self) -> "_MembersType":
        return _MembersType(self.width)


class _MembersType(types.SimpleIteratorType):  # type: ignore[misc]
    def __init__(self, width: int) -> None:
        self.width = width
        super().__init__(f"Members({width})", types.int64)


def _model(kind: type, layout: _Code) -> None:
    register_model(kind)(lambda manager, of: models.PrimitiveModel(manager, of, layout(of)))


_model(_LanesType, lambda of: ir.VectorType(ir.IntType(of.bits), of.width))
_model(_SetType, lambda of: ir.IntType(of.width))
_model(_MembersType, lambda of: ir.IntType(of.width).as_pointer())


def _resize(builder: Any, number: Any, bits: int, signed: bool = True) -> Any:
    widen = builder.sext if signed else builder.zext
    return (builder.trunc if number.type.width > bits else widen)(number, ir.IntType(bits))


def _spread(builder: Any, value: Any, like: Any) -> Any:
    """`value` itself if it is a vector, or else a vector that holds it in every entry."""
    if isinstance(value.type, ir.VectorType):
        return value
    i32 = ir.IntType(32)
    entry = _resize(builder, value, like.type.element.width)
    seed = builder.insert_element(like.type(None), entry, i32(0))
    return builder.shuffle_vector(seed, seed, ir.VectorType(i32, like.type.count)(None))


def _flags(builder: Any, members: Any) -> Any:
    return builder.bitcast(members, ir.VectorType(ir.IntType(1), members.type.width))


def _first(builder: Any, members: Any) -> Any:
    return _resize(builder, builder.cttz(members, cgutils.false_bit), 64, signed=False)


def _reduce(builder: Any, operation: str, vector: Any) -> Any:
    name = f"llvm.vector.reduce.{operation}.v{vector.type.count}i{vector.type.element.width}"
    shape = ir.FunctionType(vector.type.element, [vector.type])
    function = cgutils.get_or_insert_function(builder.module, shape, name)
    return _resize(builder, builder.call(function, [vector]), 64)


def _binary(operation: Any, kind: type, result: _Code, code: _Code) -> None:
    scalars = (types.Integer,) if kind is _LanesType else ()

    def typer(a: Any, b: Any) -> Any:
        return result(a) if isinstance(a, kind) and (a == b or isinstance(b, scalars)) else None

    def lower(context: Any, builder: Any, signature: Any, operands: Any) -> Any:
        a, b = operands
        return code(builder, a, _spread(builder, b, a) if scalars else b)

    type_callable(operation)(lambda context: typer)
    for right in (kind, *scalars):
        lower_builtin(operation, kind, right)(lower)


def _comparison(symbol: str) -> _Code:
    return lambda b, x, y: b.bitcast(b.icmp_signed(symbol, x, y), ir.IntType(x.type.count))


def _set_comparison(symbol: str) -> _Code:
    return lambda b, x, y: b.icmp_unsigned(symbol, x, y)


def _extreme(symbol: str) -> _Code:
    return lambda b, x, y: b.select(b.icmp_signed(symbol, x, y), x, y)


for _kind, _operations, _code in (
    (_LanesType, (operator.add, operator.iadd), ir.IRBuilder.add),
    (_LanesType, (operator.sub, operator.isub), ir.IRBuilder.sub),
    (_LanesType, (min,), _extreme("<")),
    (_LanesType, (max,), _extreme(">")),
    (_SetType, (operator.and_, operator.iand), ir.IRBuilder.and_),
    (_SetType, (operator.or_, operator.ior), ir.IRBuilder.or_),
    (_SetType, (operator.sub, operator.isub), lambda b, x, y: b.and_(x, b.not_(y))),
):
    for _operation in _operations:
        _binary(_operation, _kind, lambda of: of, _code)
for _operation, _symbol in (
    (operator.lt, "<"),
    (operator.gt, ">"),
    (operator.eq, "=="),
):
    _binary(_operation, _LanesType, lambda of: _SetType(of.width), _comparison(_symbol))
for _operation, _symbol in ((operator.eq, "=="), (operator.ne, "!=")):
    _binary(_operation, _SetType, lambda of: types.boolean, _set_comparison(_symbol))


def _truth_type(members: Any) -> Any:
    return types.boolean if isinstance(members, _SetType) else None


def _against_empty(symbol: str) -> _Code:
    return lambda c, builder, s, operands: builder.icmp_unsigned(
        symbol, operands[0], operands[0].type(0)
    )


def _start(context: Any, builder: Any, signature: Any, operands: Any) -> Any:
    return cgutils.alloca_once_value(builder, operands[0])


def _step(context: Any, builder: Any, signature: Any, operands: Any, result: Any) -> None:
    rest = builder.load(operands[0])
    result.set_valid(builder.icmp_unsigned("!=", rest, rest.type(0)))
    result.yield_(_first(builder, rest))
    builder.store(builder.and_(rest, builder.sub(rest, rest.type(1))), operands[0])


for _test, _symbol in ((bool, "!="), (operator.not_, "==")):
    type_callable(_test)(lambda context: _truth_type)
    lower_builtin(_test, _SetType)(_against_empty(_symbol))
lower_builtin("getiter", _SetType)(_start)
lower_builtin("iternext", _MembersType)(iternext_impl(RefType.UNTRACKED)(_step))


def _function(typer: _Code) -> _Code:
    """`typer` takes the arguments' types, and returns the result's and the code that builds it."""

    def define(context: Any, *given: Any) -> Any:
        result, code = typer(*given)

        def generate(target: Any, builder: Any, signature: Any, packed: Any) -> Any:
            return code(target, builder, *cgutils.unpack_tuple(builder, packed[0]))

        return result(types.StarArgTuple.from_types(given)), generate

    define.__name__ = typer.__name__
    function: _Code = intrinsic(define)
    function.__module__ = __name__
    return function


def _row_type(table: Any) -> _LanesType:
    row = table.dtype.typeof("lanes")
    return _LanesType(row.dtype.bitwidth, row.shape[0])


def _address(context: Any, builder: Any, table: Any, array: Any, row: Any) -> Any:
    view = context.make_array(table)(context, builder, array)
    rows = [_resize(builder, row, 64)]
    pointer = cgutils.get_item_pointer(
        context, builder, table, view, rows, boundscheck=context.enable_boundscheck
    )
    return builder.bitcast(pointer, context.get_value_type(_row_type(table)).as_pointer())


@_function
def load(table: Any, row: Any) -> Any:
    """The vector in a row of a table."""
    return _row_type(table), lambda c, b, t, r: b.load(_address(c, b, table, t, r), align=1)


@_function
def store(table: Any, row: Any, vector: Any) -> Any:
    """Write a vector to a row of a table."""

    def code(context: Any, builder: Any, array: Any, index: Any, value: Any) -> Any:
        builder.store(value, _address(context, builder, table, array, index), align=1)
        return context.get_dummy_value()

    return types.none, code


@_function
def window(array: Any, start: Any, table: Any) -> Any:
    """The entries of a flat array from `start` on, as a vector like those of `table`."""
    kind = _row_type(table)

    def code(context: Any, builder: Any, entries: Any, index: Any, _: Any) -> Any:
        view, check = (
            context.make_array(array)(context, builder, entries),
            context.enable_boundscheck,
        )
        last = builder.add(index, index.type(kind.width - 1))
        for at in (last, index):
            pointer = cgutils.get_item_pointer(
                context, builder, array, view, [at], boundscheck=check
            )
        return builder.load(
            builder.bitcast(pointer, context.get_value_type(kind).as_pointer()), align=1
        )

    return kind, code


@_function
def where(members: Any, inside: Any, outside: Any) -> Any:
    """`inside` on a set and the vector `outside` off it."""
    return outside, lambda c, b, s, x, y: b.select(_flags(b, s), _spread(b, x, y), y)


@_function
def restrict(vector: Any, members: Any) -> Any:
    """The vector on a set, and zero off it."""
    return vector, lambda c, b, x, s: b.select(_flags(b, s), x, x.type(None))


@_function
def same(one: Any, other: Any) -> Any:
    """Whether two vectors agree everywhere; `==` gives the set where they do."""
    differ, none = _comparison("!="), ir.IntType(one.width)(0)
    return types.boolean, lambda c, b, x, y: b.icmp_unsigned("==", differ(b, x, y), none)


@_function
def total(vector: Any) -> Any:
    """The sum of the entries."""

    def code(context: Any, builder: Any, value: Any) -> Any:
        fits_twice = vector.width <= 1 << vector.bits  # then twice the bits hold the sum
        wide = ir.VectorType(
            ir.IntType(2 * vector.bits if fits_twice else 4 * vector.bits), vector.width
        )
        return _reduce(builder, "add", builder.sext(value, wide))

    return types.int64, code


def _extremum(operation: str, neutral: int) -> _Code:
    return lambda c, b, x, s: _reduce(b, operation, b.select(_flags(b, s), x, x.type(neutral)))


@_function
def largest(vector: Any, members: Any) -> Any:
    """The largest entry on a nonempty set."""
    return types.int64, _extremum("smax", -(1 << vector.bits - 1))


@_function
def smallest(vector: Any, members: Any) -> Any:
    """The smallest entry on a nonempty set."""
    return types.int64, _extremum("smin", (1 << vector.bits - 1) - 1)


@_function
def first(members: Any) -> Any:
    """The lowest vertex of a nonempty set."""
    return types.int64, lambda c, b, s: _first(b, s)


@_function
def only(vertex: Any, like: Any) -> Any:
    """The set of one vertex, as wide as the set or vector `like`."""
    one = ir.IntType(like.width)(1)
    return _SetType(like.width), lambda c, b, v, _: b.shl(one, _resize(b, v, like.width))


@_function
def filled(table: Any, value: Any) -> Any:
    """The vector with this value in every entry, like those of `table`."""
    kind = _row_type(table)
    return kind, lambda c, b, _, x: _spread(b, x, c.get_value_type(kind)(None))


@_function
def nobody(like: Any) -> Any:
    """The empty set, as wide as the set or vector `like`."""
    return _SetType(like.width), lambda c, b, _: ir.IntType(like.width)(0)


@_function
def wrapped(number: Any) -> Any:
    """The low 64 bits. It marks where overflow is meant, so that the interpreter can follow."""
    return types.int64, lambda c, b, x: _resize(b, x, 64)


@_function
def compare_and_swap(array: Any, index: Any, old: Any, new: Any) -> Any:
    """Atomically, if the int64 `array[index]` is `old`, make it `new`. Returns what it was."""

    def code(context: Any, builder: Any, words: Any, at: Any, *values: Any) -> Any:
        pointer = builder.gep(context.make_array(array)(context, builder, words).data, [at])
        return builder.extract_value(builder.cmpxchg(pointer, *values, "seq_cst"), 0)

    return types.int64, code

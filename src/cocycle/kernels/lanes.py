"""Two types for kernels, which hold a whole small graph in a few machine registers.

`Lanes` is a vector with one integer for each vertex. `+` and `-` act on every entry, and a
comparison gives the `VertexSet` where it holds. A `VertexSet` has `&`, `|`, `-`, `==`, truth and
iteration. Vectors are kept in the rows of a `vector_tables.table`, whose type fixes their width.
Overflow wraps.

Each operation has two forms: `Vectors`, which LLVM maps to the machine's SIMD instructions, and
the slower `Loops`. For each type of row, `trial` picks the first that computes rightly.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.imputils import RefType, iternext_impl
from numba.core.registry import cpu_target
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from cocycle.kernels.lane_loops import Loops
from cocycle.kernels.vector_tables import Row

Lanes = Any
VertexSet = Any
_Code = Callable[..., Any]

_WORD_BITS = 64
_WIDEST_EQUALITY = 128  # entries of a vector that is compared with zero at once


def _resize(builder: Any, number: Any, bits: int, signed: bool = True) -> Any:
    widen = builder.sext if signed else builder.zext
    return (builder.trunc if number.type.width > bits else widen)(number, ir.IntType(bits))


def _flags(builder: Any, members: Any) -> Any:
    """A set as one truth value for each entry.

    Without AVX-512, the LLVM of Numba 0.62 and later miscompiles a selection on the plain cast of a
    set that is wider than a word. So each entry gets its byte of the set, and tests its own bit.
    AVX-512 has registers for such sets, and there that detour would slow the search by a third.
    """
    width, byte = members.type.width, ir.IntType(8)
    *_, features = cpu_target.target_context.codegen().magic_tuple()
    if width == _WORD_BITS or "+avx512bw" in features.split(","):
        return builder.bitcast(members, ir.VectorType(ir.IntType(1), width))
    packed = builder.bitcast(members, ir.VectorType(byte, width // 8))
    owners = ir.VectorType(ir.IntType(32), width)([v >> 3 for v in range(width)])
    own_bits = ir.VectorType(byte, width)([1 << (v & 7) for v in range(width)])
    tested = builder.and_(builder.shuffle_vector(packed, packed, owners), own_bits)
    return builder.icmp_unsigned("!=", tested, own_bits.type(None))


def _reduce(builder: Any, operation: str, vector: Any) -> Any:
    name = f"llvm.vector.reduce.{operation}.v{vector.type.count}i{vector.type.element.width}"
    shape = ir.FunctionType(vector.type.element, [vector.type])
    function = cgutils.get_or_insert_function(builder.module, shape, name)
    return _resize(builder, builder.call(function, [vector]), _WORD_BITS)


class Vectors:
    """Builds the operations from LLVM's vectors, and from its wide integers for sets."""

    def combine(self, builder: Any, name: str, code: _Code, x: Any, y: Any) -> Any:
        """Two vectors entry by entry, or two sets bit by bit."""
        return code(builder, x, y)

    def spread(self, builder: Any, entry: Any, kind: Any) -> Any:
        """A vector with this in every entry."""
        i32 = ir.IntType(32)
        seed = builder.insert_element(kind(None), entry, i32(0))
        return builder.shuffle_vector(seed, seed, ir.VectorType(i32, kind.count)(None))

    def compare(self, builder: Any, symbol: str, x: Any, y: Any) -> Any:
        """The set where it holds."""
        return builder.bitcast(builder.icmp_signed(symbol, x, y), ir.IntType(x.type.count))

    def same(self, builder: Any, x: Any, y: Any) -> Any:
        """With SSE2 alone, LLVM aborts on asking that of very wide vectors, so they are folded."""
        changes = builder.xor(x, y)
        while (width := changes.type.count) > _WIDEST_EQUALITY:
            lanes = ir.VectorType(ir.IntType(32), width // 2)
            halves = (lanes(list(range(start, start + width // 2))) for start in (0, width // 2))
            changes = builder.or_(*(builder.shuffle_vector(changes, changes, x) for x in halves))
        changed = self.compare(builder, "!=", changes, changes.type(None))
        return builder.not_(self.differ(builder, changed, changed.type(0)))

    def select(self, builder: Any, members: Any, x: Any, y: Any) -> Any:
        return builder.select(_flags(builder, members), x, y)

    def total(self, builder: Any, vector: Any) -> Any:
        bits, width = vector.type.element.width, vector.type.count
        fits_twice = width <= 1 << bits  # then twice the bits hold the sum
        wide = ir.VectorType(ir.IntType(2 * bits if fits_twice else 4 * bits), width)
        return _reduce(builder, "add", builder.sext(vector, wide))

    def extremum(self, builder: Any, symbol: str, vector: Any, neutral: int) -> Any:
        """The entry that is `symbol` all others; none is past `neutral` the other way."""
        return _reduce(builder, "smax" if symbol == ">" else "smin", vector)

    def differ(self, builder: Any, one: Any, other: Any) -> Any:
        """Of two sets."""
        return builder.icmp_unsigned("!=", one, other)

    def first(self, builder: Any, members: Any) -> Any:
        return _resize(builder, builder.cttz(members, cgutils.false_bit), _WORD_BITS, signed=False)

    def only(self, builder: Any, vertex: Any, width: int) -> Any:
        return builder.shl(ir.IntType(width)(1), _resize(builder, vertex, width))

    def without_first(self, builder: Any, members: Any) -> Any:
        return builder.and_(members, builder.sub(members, members.type(1)))


Form = Vectors | Loops

VECTORS, LOOPS = Vectors(), Loops()
forms: dict[Row, Form] = {}
"""In which each type of row is compiled. `trial` fills it in."""


class _RowType(types.Type):  # type: ignore[misc]
    def __init__(self, row: Row) -> None:
        self.row = row
        super().__init__(f"{type(self).__name__}({row.bits}, {row.width})")

    @property
    def form(self) -> Form:
        """For use while code is built. Numba keeps what it finds while it infers types."""
        return forms[self.row]


class _LanesType(_RowType):
    def given(self, builder: Any, value: Any) -> Any:
        """`value` itself if it is a vector, or else a vector that holds it in every entry."""
        if isinstance(value.type, ir.VectorType):
            return value
        return self.form.spread(builder, _resize(builder, value, self.row.bits), _vector(self))


class _SetType(_RowType, types.IterableType):  # type: ignore[misc]
    @property
    def iterator_type(self) -> "_MembersType":
        return _MembersType(self)


class _MembersType(types.SimpleIteratorType):  # type: ignore[misc]
    def __init__(self, members: _SetType) -> None:
        self.members = members
        super().__init__(f"Members({members})", types.int64)


def _vector(of: _RowType) -> Any:
    return ir.VectorType(ir.IntType(of.row.bits), of.row.width)


def _bits(of: _RowType) -> Any:
    return ir.IntType(of.row.width)


def _model(kind: type, layout: _Code) -> None:
    register_model(kind)(lambda manager, of: models.PrimitiveModel(manager, of, layout(of)))


_model(_LanesType, _vector)
_model(_SetType, _bits)
_model(_MembersType, lambda of: _bits(of.members).as_pointer())


def _binary(operation: Any, kind: type, result: _Code, code: _Code) -> None:
    """`code` takes the form, a builder and the two operands."""
    scalars = (types.Integer,) if kind is _LanesType else ()

    def typer(a: Any, b: Any) -> Any:
        return result(a) if isinstance(a, kind) and (a == b or isinstance(b, scalars)) else None

    def lower(context: Any, builder: Any, signature: Any, operands: Any) -> Any:
        (a, b), of = operands, signature.args[0]
        return code(of.form, builder, a, of.given(builder, b) if scalars else b)

    type_callable(operation)(lambda context: typer)
    for right in (kind, *scalars):
        lower_builtin(operation, kind, right)(lower)


def _combination(name: str, code: _Code) -> _Code:
    return lambda form, b, x, y: form.combine(b, name, code, x, y)


def _comparison(symbol: str) -> _Code:
    return lambda form, b, x, y: form.compare(b, symbol, x, y)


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
        _binary(_operation, _kind, lambda of: of, _combination(_operations[0].__name__, _code))
for _operation, _symbol in ((operator.lt, "<"), (operator.gt, ">"), (operator.eq, "==")):
    _binary(_operation, _LanesType, lambda of: _SetType(of.row), _comparison(_symbol))
for _operation, _code in (
    (operator.eq, lambda form, b, x, y: b.not_(form.differ(b, x, y))),
    (operator.ne, lambda form, b, x, y: form.differ(b, x, y)),
):
    _binary(_operation, _SetType, lambda of: types.boolean, _code)


def _truth_type(members: Any) -> Any:
    return types.boolean if isinstance(members, _SetType) else None


def _is_inhabited(context: Any, builder: Any, signature: Any, operands: Any) -> Any:
    return signature.args[0].form.differ(builder, operands[0], operands[0].type(0))


def _is_empty(context: Any, builder: Any, signature: Any, operands: Any) -> Any:
    return builder.not_(_is_inhabited(context, builder, signature, operands))


def _start(context: Any, builder: Any, signature: Any, operands: Any) -> Any:
    return cgutils.alloca_once_value(builder, operands[0])


def _step(context: Any, builder: Any, signature: Any, operands: Any, result: Any) -> None:
    form, rest = signature.args[0].members.form, builder.load(operands[0])
    result.set_valid(form.differ(builder, rest, rest.type(0)))
    result.yield_(form.first(builder, rest))
    builder.store(form.without_first(builder, rest), operands[0])


for _test, _code in ((bool, _is_inhabited), (operator.not_, _is_empty)):
    type_callable(_test)(lambda context: _truth_type)
    lower_builtin(_test, _SetType)(_code)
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


def rows_in(kind: Any) -> set[Row]:
    """The types of row of the tables in a kernel's argument, which may be a tuple of them."""
    if isinstance(kind, types.BaseTuple):
        return set().union(*map(rows_in, kind))
    is_table = isinstance(kind, types.Array) and "lanes" in getattr(kind.dtype, "fields", ())
    return {_row_type(kind).row} if is_table else set()


def _row_type(table: Any) -> _LanesType:
    row = table.dtype.typeof("lanes")
    return _LanesType(Row(row.dtype.bitwidth, row.shape[0]))


def _address(context: Any, builder: Any, table: Any, array: Any, row: Any) -> Any:
    view = context.make_array(table)(context, builder, array)
    rows = [_resize(builder, row, _WORD_BITS)]
    pointer = cgutils.get_item_pointer(
        context, builder, table, view, rows, boundscheck=context.enable_boundscheck
    )
    return builder.bitcast(pointer, _vector(_row_type(table)).as_pointer())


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
        last = builder.add(index, index.type(kind.row.width - 1))
        for at in (last, index):
            pointer = cgutils.get_item_pointer(
                context, builder, array, view, [at], boundscheck=check
            )
        return builder.load(builder.bitcast(pointer, _vector(kind).as_pointer()), align=1)

    return kind, code


@_function
def where(members: Any, inside: Any, outside: Any) -> Any:
    """`inside` on a set and the vector `outside` off it."""
    return outside, lambda c, b, s, x, y: outside.form.select(b, s, outside.given(b, x), y)


@_function
def restrict(vector: Any, members: Any) -> Any:
    """The vector on a set, and zero off it."""
    return vector, lambda c, b, x, s: vector.form.select(b, s, x, x.type(None))


@_function
def same(one: Any, other: Any) -> Any:
    """Whether two vectors agree everywhere; `==` gives the set where they do."""
    return types.boolean, lambda c, b, x, y: one.form.same(b, x, y)


@_function
def total(vector: Any) -> Any:
    """The sum of the entries."""
    return types.int64, lambda c, b, x: vector.form.total(b, x)


def _extremum(of: _LanesType, symbol: str, neutral: int) -> _Code:
    return lambda c, b, x, s: of.form.extremum(
        b, symbol, of.form.select(b, s, x, x.type(neutral)), neutral
    )


@_function
def largest(vector: Any, members: Any) -> Any:
    """The largest entry on a nonempty set."""
    return types.int64, _extremum(vector, ">", -(1 << vector.row.bits - 1))


@_function
def smallest(vector: Any, members: Any) -> Any:
    """The smallest entry on a nonempty set."""
    return types.int64, _extremum(vector, "<", (1 << vector.row.bits - 1) - 1)


@_function
def first(members: Any) -> Any:
    """The lowest vertex of a nonempty set."""
    return types.int64, lambda c, b, s: members.form.first(b, s)


@_function
def only(vertex: Any, like: Any) -> Any:
    """The set of one vertex, as wide as the set or vector `like`."""
    return _SetType(like.row), lambda c, b, v, _: like.form.only(
        b, _resize(b, v, _WORD_BITS), like.row.width
    )


@_function
def filled(table: Any, value: Any) -> Any:
    """The vector with this value in every entry, like those of `table`."""
    kind = _row_type(table)
    return kind, lambda c, b, _, x: kind.given(b, x)


@_function
def nobody(like: Any) -> Any:
    """The empty set, as wide as the set or vector `like`."""
    return _SetType(like.row), lambda c, b, _: _bits(like)(0)


@_function
def wrapped(number: Any) -> Any:
    """The low 64 bits. It marks where overflow is meant, so that the interpreter can follow."""
    return types.int64, lambda c, b, x: _resize(b, x, _WORD_BITS)


@_function
def compare_and_swap(array: Any, index: Any, old: Any, new: Any) -> Any:
    """Atomically, if the int64 `array[index]` is `old`, make it `new`. Returns what it was."""

    def code(context: Any, builder: Any, words: Any, at: Any, *values: Any) -> Any:
        pointer = builder.gep(context.make_array(array)(context, builder, words).data, [at])
        return builder.extract_value(builder.cmpxchg(pointer, *values, "seq_cst"), 0)

    return types.int64, code

"""Sixteen floats that numba treats as one value: the rows of a tile, or sixteen grains.

LLVM does not reliably vectorise a loop of sixteen steps, so the vector type is spelt out here.
It compiles to the widest instructions that the processor has. Arithmetic, `root`, `lesser`,
`greater` and `store` also take plain floats, so one formula serves one value or sixteen.

Arrays are contiguous and little-endian, and offsets into them are not checked.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

TILE = 16

_INT32, _INT64 = ir.IntType(32), ir.IntType(64)
_FLOATS = ir.VectorType(ir.DoubleType(), TILE)
_INTEGERS = ir.VectorType(_INT32, TILE)
_BITS = ir.VectorType(ir.IntType(16), TILE)
_WORDS = ir.VectorType(_INT64, TILE // 4)
_FALSE = ir.IntType(1)(0)
"""As the flag of a count of zeros, it makes that of the word 0 defined: 64."""


class _Lanes(types.Type):
    pass


LANES = _Lanes("lanes")


@register_model(_Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, front_end_type: Any) -> None:
        super().__init__(manager, front_end_type, _FLOATS)


def spread(builder: Any, value: Any, lanes: int = TILE) -> Any:
    """A vector with `value` in every lane."""
    if isinstance(value.type, ir.VectorType):
        return value
    empty = ir.VectorType(value.type, lanes)(ir.Undefined)
    one = builder.insert_element(empty, value, _INT32(0))
    return builder.shuffle_vector(one, one, ir.VectorType(_INT32, lanes)(None))


def _call(builder: Any, name: str, *values: Any, result: Any = None) -> Any:
    signature = ir.FunctionType(result or values[0].type, [value.type for value in values])
    declared = {function.name: function for function in builder.module.functions}
    return builder.call(declared.get(name) or ir.Function(builder.module, signature, name), values)


def _packed(builder: Any, kind: Any, values: Any) -> Any:
    """A tuple of the LLVM type `kind`."""
    whole = kind(ir.Undefined)
    for place, value in enumerate(values):
        whole = builder.insert_value(whole, value, place)
    return whole


def _pick(builder: Any, comparison: str, a: Any, b: Any) -> Any:
    if _FLOATS in (a.type, b.type):
        a, b = spread(builder, a), spread(builder, b)
    return builder.select(builder.fcmp_ordered(comparison, a, b), a, b)


def address_of(
    context: Any, builder: Any, signature: Any, values: Any, kind: Any, at: int = 0
) -> Any:
    """A pointer to `kind` at array.flat[offset], which are the two arguments from `at`."""
    array = cgutils.create_struct_proxy(signature.args[at])(context, builder, value=values[at])
    return builder.bitcast(builder.gep(array.data, [values[at + 1]]), kind.as_pointer())


def store_where(builder: Any, wanted: Any, new: Any, old: Any, address: Any) -> None:
    """Write all lanes, as AMD's masked stores are slow. An empty asm keeps LLVM from using one."""
    same = builder.asm(ir.FunctionType(address.type, [address.type]), "", "=r,0", [address], False)
    builder.store(builder.select(wanted, new, old), same, align=4)


def _define(symbol: Callable[..., Any], instruction: str) -> None:
    @type_callable(symbol)
    def typer(context: Any) -> Any:
        return lambda a, b: LANES if LANES in (a, b) and {a, b} <= {LANES, types.float64} else None

    @lower_builtin(symbol, _Lanes, _Lanes)
    @lower_builtin(symbol, _Lanes, types.float64)
    @lower_builtin(symbol, types.float64, _Lanes)
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return getattr(builder, instruction)(*(spread(builder, value) for value in values))


_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")
_define(operator.truediv, "fdiv")


@intrinsic
def rows(context: Any) -> Any:
    """The lanes 0, 1, ..., 15."""
    return LANES(), lambda *_: _FLOATS([float(row) for row in range(TILE)])


@intrinsic
def root(context: Any, value: Any) -> Any:
    name = "llvm.sqrt.v16f64" if value == LANES else "llvm.sqrt.f64"
    return value(value), lambda _, builder, __, values: _call(builder, name, *values)


@intrinsic
def lesser(context: Any, a: Any, b: Any) -> Any:
    return a(a, b), lambda _, builder, __, values: _pick(builder, "<", *values)


@intrinsic
def greater(context: Any, a: Any, b: Any) -> Any:
    return a(a, b), lambda _, builder, __, values: _pick(builder, ">", *values)


@intrinsic
def count_bits(context: Any, word: Any) -> Any:
    return types.int64(types.int64), lambda _, builder, __, values: builder.ctpop(*values)


@intrinsic
def trailing_zeros(context: Any, word: Any) -> Any:
    return types.int64(types.int64), lambda _, builder, __, values: builder.cttz(*values, _FALSE)


@intrinsic
def leading_zeros(context: Any, word: Any) -> Any:
    return types.int64(types.int64), lambda _, builder, __, values: builder.ctlz(*values, _FALSE)


@intrinsic
def load(context: Any, array: Any, offset: Any, count: Any) -> Any:
    """Lanes of the floats from array.flat[offset] on. Only `count` are read; the rest are 1."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        address = address_of(context, builder, signature, values, _FLOATS)
        wanted = builder.icmp_signed("<", _INTEGERS(list(range(TILE))), spread(builder, values[2]))
        arguments = address, _INT32(8), wanted, _FLOATS([1.0] * TILE)
        return _call(builder, "llvm.masked.load.v16f64.p0", *arguments, result=_FLOATS)

    return LANES(array, types.int64, types.int32), generate


@intrinsic
def store(context: Any, array: Any, offset: Any, value: Any) -> Any:
    """Write a float or lanes from array.flat[offset] on. Lanes may be rounded down to integers."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        result, bits = values[2], array.dtype.bitwidth
        if array.dtype != types.float64:
            whole = builder.fptosi(result, _INTEGERS)
            result = builder.trunc(whole, ir.VectorType(ir.IntType(bits), TILE))
        address = address_of(context, builder, signature, values, result.type)
        builder.store(result, address, align=bits // 8)

    return types.void(array, types.int64, value), generate


@intrinsic
def fill(context: Any, array: Any, offset: Any, word: Any, value: Any, has_room: Any) -> Any:
    """Write `value` to array.flat[offset + k], an int32, for each bit k that is set in `word`.

    If the array has room for all sixteen, the rest are written back as they were.
    """

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        address = address_of(context, builder, signature, values, _INTEGERS)
        wanted = builder.bitcast(values[2], ir.VectorType(ir.IntType(1), TILE))
        new = spread(builder, values[3])
        with builder.if_else(values[4]) as (roomy, tight):
            with roomy:
                old = builder.load(address, align=4, typ=_INTEGERS)
                store_where(builder, wanted, new, old, address)
            with tight:
                arguments = new, address, _INT32(4), wanted
                _call(builder, "llvm.masked.store.v16i32.p0", *arguments, result=ir.VoidType())

    return types.void(array, types.int64, types.uint16, types.int32, types.boolean), generate


@intrinsic
def get(context: Any, array: Any, offset: Any) -> Any:
    """array.flat[offset]. This and the next three spare numba's costly handling of indices."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        kind = context.get_value_type(array.dtype)
        return builder.load(address_of(context, builder, signature, values, kind), typ=kind)

    return array.dtype(array, types.int64), generate


@intrinsic
def put(context: Any, array: Any, offset: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        builder.store(values[2], address_of(context, builder, signature, values, values[2].type))

    return types.void(array, types.int64, array.dtype), generate


@intrinsic
def get_four(context: Any, array: Any, row: Any) -> Any:
    """A row of an array with four columns."""
    four = types.UniTuple(array.dtype, 4)

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        kind, start = context.get_value_type(four), (values[0], builder.shl(values[1], _INT64(2)))
        return builder.load(address_of(context, builder, signature, start, kind), typ=kind)

    return four(array, types.int64), generate


@intrinsic
def put_four(context: Any, array: Any, row: Any, a: Any, b: Any, c: Any, d: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        four = _packed(builder, ir.ArrayType(values[2].type, 4), values[2:])
        start = builder.shl(values[1], _INT64(2))
        builder.store(four, address_of(context, builder, signature, (values[0], start), four.type))

    return types.void(array, types.int64, *[array.dtype] * 4), generate


@intrinsic
def eight_bytes(context: Any, array: Any, offset: Any) -> Any:
    """Eight bytes from array.flat[offset] on, the first in the lowest bits."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        address = address_of(context, builder, signature, values, _INT64)
        return builder.load(address, align=1, typ=_INT64)

    return types.int64(array, types.int64), generate


@intrinsic
def prefetch(context: Any, array: Any, offset: Any) -> Any:
    """Start to bring array.flat[offset] into the cache. Any offset is harmless."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        address = address_of(context, builder, signature, values, _INT64)
        to_write_data_soon = _INT32(1), _INT32(3), _INT32(1)
        _call(builder, "llvm.prefetch.p0", address, *to_write_data_soon, result=ir.VoidType())

    return types.void(array, types.int64), generate


@intrinsic
def take(
    context: Any, tiles: Any, here: Any, taken: Any, there: Any, ends: Any, at: Any, gap: Any
) -> Any:
    """Move the bits between two ends in each row from tiles.flat[here:] to taken.flat[there:].

    A tile is sixteen uint16. From ends.flat[at] on are sixteen left ends and sixteen right ends,
    each counted in columns back from a line `gap` columns past the tile. Return the number of
    bits moved, and whether the tile has any left.
    """

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        source, target, ends = (
            address_of(context, builder, signature, values, _BITS, k) for k in (0, 2, 4)
        )

        def before(end: int) -> Any:
            columns = builder.load(builder.gep(ends, [_INT64(end)]), align=2, typ=_BITS)
            columns = _call(builder, "llvm.usub.sat.v16i16", columns, spread(builder, values[6]))
            some = builder.icmp_unsigned("<", columns, _BITS([TILE] * TILE))
            return builder.select(some, builder.lshr(_BITS([-1] * TILE), columns), _BITS(None))

        bits = builder.load(source, align=2, typ=_BITS)
        moved = builder.and_(bits, builder.and_(before(1), builder.not_(before(0))))
        rest = builder.xor(bits, moved)
        builder.store(rest, source, align=2)
        builder.store(moved, target, align=2)
        counts = _call(builder, "llvm.ctpop.v4i64", builder.bitcast(moved, _WORDS))
        count = _call(builder, "llvm.vector.reduce.add.v4i64", counts, result=_INT64)
        whole = ir.IntType(TILE * TILE)
        more = builder.icmp_unsigned("!=", builder.bitcast(rest, whole), whole(0))
        return _packed(builder, context.get_value_type(signature.return_type), [count, more])

    result, offset = types.Tuple([types.int64, types.boolean]), types.int64
    return result(tiles, offset, taken, offset, ends, offset, types.uint16), generate

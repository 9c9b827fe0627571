"""Sixteen floats that numba treats as one value: a lane for each row of a tile.

LLVM does not reliably vectorise a loop of sixteen steps, so the vector type is spelt out here.
It compiles to the widest instructions that the processor has. `root`, `lesser` and `greater`
also take plain floats, so one formula serves a single row and a whole tile.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

TILE = 16

_FLOATS = ir.VectorType(ir.DoubleType(), TILE)
_INTEGERS = ir.VectorType(ir.IntType(32), TILE)
_BITS = ir.VectorType(ir.IntType(16), TILE)
_WORDS = ir.VectorType(ir.IntType(64), TILE // 4)


class _Lanes(types.Type):
    pass


LANES = _Lanes("lanes")


@register_model(_Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, front_end_type: Any) -> None:
        super().__init__(manager, front_end_type, _FLOATS)


def _spread(builder: Any, value: Any) -> Any:
    if value.type == _FLOATS:
        return value
    one = builder.insert_element(_FLOATS(ir.Undefined), value, ir.IntType(32)(0))
    return builder.shuffle_vector(one, one, _INTEGERS(None))


def _call(builder: Any, name: str, value: Any, result: Any = None) -> Any:
    signature = ir.FunctionType(result or value.type, [value.type])
    return builder.call(cgutils.get_or_insert_function(builder.module, signature, name), [value])


def _pick(builder: Any, comparison: str, a: Any, b: Any) -> Any:
    if _FLOATS in (a.type, b.type):
        a, b = _spread(builder, a), _spread(builder, b)
    return builder.select(builder.fcmp_ordered(comparison, a, b), a, b)


def _tile_address(context: Any, builder: Any, signature: Any, values: Any, at: int) -> Any:
    """The address of a tile, where the arguments from `at` are an array and an index."""
    array = context.make_array(signature.args[at])(context, builder, values[at])
    return builder.gep(builder.bitcast(array.data, _BITS.as_pointer()), [values[at + 1]])


def _define(symbol: Callable[..., Any], instruction: str) -> None:
    @type_callable(symbol)
    def typer(context: Any) -> Any:
        return lambda a, b: LANES if LANES in (a, b) and {a, b} <= {LANES, types.float64} else None

    @lower_builtin(symbol, _Lanes, _Lanes)
    @lower_builtin(symbol, _Lanes, types.float64)
    @lower_builtin(symbol, types.float64, _Lanes)
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return getattr(builder, instruction)(*(_spread(builder, value) for value in values))


_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")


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
def eight_bytes(context: Any, array: Any, offset: Any) -> Any:
    """Eight bytes of an array at once, the first in the lowest bits (little-endian machines)."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        data = context.make_array(signature.args[0])(context, builder, values[0]).data
        address = builder.bitcast(builder.gep(data, [values[1]]), ir.IntType(64).as_pointer())
        return builder.load(address, align=1, typ=ir.IntType(64))

    return types.int64(array, types.int64), generate


@intrinsic
def prefetch(context: Any, tiles: Any, tile: Any) -> Any:
    """Start to bring tiles[tile] into the cache."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        word = ir.IntType(32)
        address = _tile_address(context, builder, signature, values, 0)
        kind = ir.FunctionType(ir.VoidType(), [address.type, word, word, word])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(function, [address, word(1), word(3), word(1)])

    return types.void(tiles, types.int64), generate


@intrinsic
def take(context: Any, tiles: Any, tile: Any, taken: Any, slot: Any, left: Any, right: Any) -> Any:
    """Move the bits with left <= column < right from tiles[tile] to taken[slot].

    Return their number, and whether the tile has any left. Both arrays hold a row of sixteen uint16 for each tile.
    """

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        def columns_from(edge: Any) -> Any:
            edge = _pick(builder, ">", edge, ir.DoubleType()(0))
            edge = _pick(builder, "<", edge, ir.DoubleType()(TILE))
            column = builder.fptosi(_call(builder, "llvm.ceil.v16f64", edge), _INTEGERS)
            return builder.shl(_INTEGERS([-1] * TILE), column)

        span = builder.and_(columns_from(values[4]), builder.not_(columns_from(values[5])))
        source = _tile_address(context, builder, signature, values, 0)
        before = builder.load(source, align=2, typ=_BITS)
        fresh = builder.and_(before, builder.trunc(span, _BITS))
        after = builder.xor(before, fresh)
        builder.store(after, source, align=2)
        builder.store(fresh, _tile_address(context, builder, signature, values, 2), align=2)
        counts = _call(builder, "llvm.ctpop.v4i64", builder.bitcast(fresh, _WORDS))
        count = _call(builder, "llvm.vector.reduce.add.v4i64", counts, ir.IntType(64))
        whole = ir.IntType(TILE * TILE)
        more = builder.icmp_unsigned("!=", builder.bitcast(after, whole), whole(0))
        return context.make_tuple(builder, signature.return_type, [count, more])

    result = types.Tuple([types.int64, types.boolean])
    return result(tiles, types.int64, taken, types.int64, LANES, LANES), generate

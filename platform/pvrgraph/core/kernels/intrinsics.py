"""Machine instructions that Numba has no word for, in LLVM's portable terms. Each takes its `cells` as a pointer."""

from __future__ import annotations

from functools import reduce
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

TILE = 16  # cells along the side of a square
STRETCH = 64  # cells, one for each bit of a word

_INT32 = ir.IntType(32)


@intrinsic
def prefetch(typing_context: Any, cells: Any, index: Any) -> Any:
    """`prefetch(cells, index)` asks for a cell to be brought into the cache. Any index is safe."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        cell = builder.bitcast(builder.gep(arguments[0], [arguments[1]]), cgutils.voidptr_t)
        function_type = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, _INT32, _INT32, _INT32])
        function = cgutils.get_or_insert_function(builder.module, function_type, "llvm.prefetch.p0")
        builder.call(function, [cell, _INT32(0), _INT32(3), _INT32(1)])  # to be read, kept close, and data

    return types.void(cells, types.intp), generate


@intrinsic
def tiles_mirror(typing_context: Any, cells: Any, one: Any, other: Any, stride: Any) -> Any:
    """`tiles_mirror(cells, one, other, stride)` tells if the TILE x TILE squares at two offsets are transposes.

    Interleaving the upper half of the rows with the lower half, log2(TILE) times over, transposes in registers.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pointer, one, other, stride = arguments
        vector, half = ir.VectorType(context.get_data_type(cells.dtype), TILE), TILE // 2

        def rows_at(offset: Any) -> list[Any]:
            starts = (builder.add(offset, builder.mul(stride, stride.type(row))) for row in range(TILE))
            return [_load(builder, builder.gep(pointer, [at]), vector) for at in starts]

        def interleaved(upper: Any, lower: Any, start: int) -> Any:
            lanes = [start + lane // 2 + lane % 2 * TILE for lane in range(TILE)]
            return builder.shuffle_vector(upper, lower, ir.Constant(ir.VectorType(_INT32, TILE), lanes))

        rows = rows_at(one)
        for _ in range(TILE.bit_length() - 1):
            rows = [interleaved(rows[row], rows[row + half], start) for row in range(half) for start in (0, half)]
        difference = reduce(builder.or_, map(builder.xor, rows, rows_at(other)))
        bits = ir.IntType(TILE * cells.dtype.bitwidth)
        return builder.icmp_unsigned("==", builder.bitcast(difference, bits), bits(0))

    return types.boolean(cells, types.intp, types.intp, types.intp), generate


@intrinsic
def differing_bits(typing_context: Any, cells: Any, start: Any, code: Any) -> Any:
    """`differing_bits(cells, start, code)` has a bit for each of the STRETCH cells from `start` that is not `code`."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pointer, start, code = arguments
        vector = ir.VectorType(code.type, STRETCH)
        alone = builder.insert_element(vector(ir.Undefined), code, _INT32(0))
        repeated = builder.shuffle_vector(alone, alone, ir.VectorType(_INT32, STRETCH)([0] * STRETCH))
        stretch = _load(builder, builder.gep(pointer, [start]), vector)
        return builder.bitcast(builder.icmp_unsigned("!=", stretch, repeated), ir.IntType(STRETCH))

    return types.uint64(cells, types.intp, cells.dtype), generate


def _load(builder: Any, pointer: Any, vector: Any) -> Any:
    return builder.load(builder.bitcast(pointer, vector.as_pointer()), align=1)

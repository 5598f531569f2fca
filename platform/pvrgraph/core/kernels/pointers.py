"""Bare pointers, which kernels use in place of arrays.

A Numba array is seven words and a reference count, and each access tests for a negative index. A pointer is one word,
which makes kernels much quicker to compile. It takes `pointer[index]` and nothing else, and checks nothing.
"""

from __future__ import annotations

import operator
from typing import Any

import numpy as np
from numba import types
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import intrinsic, lower_builtin, models, register_model

Pointer = Any
Record = Any  # what a pointer to a `record` type gives for an index; setting a field writes to the memory


def record(*fields: str) -> np.dtype:
    """Return the type of a record of int32 fields."""
    return np.dtype([(field, np.int32) for field in fields], align=True)


class _PointerType(types.Type):
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(f"Pointer({dtype})")


@register_model(_PointerType)
class _PointerModel(models.PrimitiveModel):
    def __init__(self, manager: Any, pointer: _PointerType) -> None:
        super().__init__(manager, pointer, manager.lookup(pointer.dtype).get_data_type().as_pointer())


@intrinsic
def pointer_to(typing_context: Any, array: Any, start: Any) -> Any:
    """`pointer_to(array, start)` points to that cell of a C-ordered array."""
    return (_PointerType(array.dtype)(array, types.intp), _address) if array.layout == "C" else None


@intrinsic
def records_at(typing_context: Any, array: Any, start: Any, record_type: Any) -> Any:
    """`records_at(array, start, record_type)` is `pointer_to`, with the cells read as records."""
    return (_PointerType(record_type.dtype)(array, types.intp, record_type), _address) if array.layout == "C" else None


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
    return builder.bitcast(builder.gep(data, [arguments[1]]), context.get_value_type(signature.return_type))


@infer_global(operator.getitem)
class _GetTyping(AbstractTemplate):
    def generic(self, arguments: Any, keywords: Any) -> Any:
        pointer = arguments[0]
        return pointer.dtype(pointer, types.intp) if isinstance(pointer, _PointerType) else None


@infer_global(operator.setitem)
class _SetTyping(AbstractTemplate):
    def generic(self, arguments: Any, keywords: Any) -> Any:
        pointer = arguments[0]
        return types.void(pointer, types.intp, pointer.dtype) if isinstance(pointer, _PointerType) else None


@lower_builtin(operator.getitem, _PointerType, types.intp)
def _get(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return context.unpack_value(builder, signature.return_type, builder.gep(arguments[0], [arguments[1]]))


@lower_builtin(operator.setitem, _PointerType, types.intp, types.Any)
def _set(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
    context.pack_value(builder, signature.args[2], arguments[2], builder.gep(arguments[0], [arguments[1]]))

"""Eight values of p in one vector register.

`load(array, i)` gives row i of a (rows, 8) array as a value that adds and multiplies like a number,
or element i of a flat array. One kernel, written as scalar mathematics, therefore serves a single p
(real or complex) and eight at once. A row is one cache line, so eight cost little more than one.
An index may not be negative, which spares the check for it, which is dear in a tight loop.
The Python bodies below are the specification, and run when the JIT is off.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model

LANES = 8
AHEAD = 24  # how many accesses in advance to prefetch


def load(array: np.ndarray, i: int) -> Any:
    return array[i].copy()


def store(array: np.ndarray, i: int, value: Any) -> None:
    array[i] = value


def prefetch(array: np.ndarray, i: int) -> None:
    """Start bringing a row into the cache. Kernels wait on memory far more than on arithmetic."""


def larger(a: Any, b: Any) -> Any:
    return np.maximum(a, b)


def rows(count: int, like: np.ndarray) -> np.ndarray:
    """Zeros with `count` rows of the same kind as those of `like`, aligned to cache lines."""
    size = count * int(np.prod(like.shape[1:]))
    spare = np.zeros(size + 8, like.dtype)
    skip = -spare.ctypes.data % 64 // spare.itemsize
    return spare[skip : skip + size].reshape(count, *like.shape[1:])


def blocks(indices: np.ndarray) -> list[np.ndarray]:
    """Split indices into groups of eight, repeating the last index to fill the last group."""
    padded = np.append(indices, indices[-1:].repeat(-len(indices) % LANES))
    return list(padded.reshape(-1, LANES))


class _Lanes(types.Type):
    """Numba's type for a row."""


_ROW = _Lanes("Lanes")
_VECTOR = ir.VectorType(ir.DoubleType(), LANES)
register_model(_Lanes)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))


def _address(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    data = cgutils.create_struct_proxy(signature.args[0])(context, builder, value=args[0]).data
    index = context.cast(builder, args[1], signature.args[1], types.intp)
    return builder.gep(builder.bitcast(data, _VECTOR.as_pointer()), [index])


@intrinsic
def _load_row(typer: Any, array: Any, i: Any) -> Any:
    return _ROW(array, i), lambda c, b, s, args: b.load(_address(c, b, s, args), align=8, typ=_VECTOR)


@intrinsic
def _store_row(typer: Any, array: Any, i: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        builder.store(args[2], _address(context, builder, signature, args), align=8)
        return context.get_dummy_value()

    return types.none(array, i, _ROW), emit


@intrinsic
def _prefetch_row(typer: Any, array: Any, i: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        view = cgutils.create_struct_proxy(array)(context, builder, value=args[0])
        offset = builder.mul(
            context.cast(builder, args[1], i, types.intp), builder.extract_value(view.strides, 0)
        )
        address, int32 = builder.gep(builder.bitcast(view.data, cgutils.voidptr_t), [offset]), ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [address.type, int32, int32, int32])
        hint = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(hint, [address, int32(0), int32(3), int32(1)])  # to read, into every level, data
        return context.get_dummy_value()

    return types.none(array, i), emit


overload(prefetch, strict=False)(lambda array, i: lambda array, i: _prefetch_row(array, i))


def _has_rows(array: Any) -> bool:
    return array.ndim == 2 and array.layout == "C" and array.dtype == types.float64


@overload(load, strict=False)
def _load(array: Any, i: Any) -> Any:
    if _has_rows(array):
        return lambda array, i: _load_row(array, i)
    return lambda array, i: array[np.uint64(i)]


@overload(store, strict=False)
def _store(array: Any, i: Any, value: Any) -> Any:
    return (lambda array, i, value: _store_row(array, i, value)) if _has_rows(array) else store


def _define(function: Callable[..., Any], instruction: Callable[..., Any]) -> None:
    """Teach a function of two numbers to take rows, or a row and a number."""

    def widen(context: Any, builder: Any, value: Any, kind: Any) -> Any:
        if kind == _ROW:
            return value
        number, vector = context.cast(builder, value, kind, types.float64), _VECTOR(None)
        for lane in range(LANES):
            vector = builder.insert_element(vector, number, ir.IntType(32)(lane))
        return vector

    @intrinsic
    def apply(typer: Any, a: Any, b: Any) -> Any:
        return _ROW(a, b), lambda c, ir_, s, args: instruction(
            ir_, widen(c, ir_, args[0], s.args[0]), widen(c, ir_, args[1], s.args[1])
        )

    overload(function)(lambda a, b: (lambda a, b: apply(a, b)) if _ROW in (a, b) else None)


# No += or *=: with the JIT off a row is an array, and they would change every name for it.
_define(operator.add, ir.IRBuilder.fadd)
_define(operator.mul, ir.IRBuilder.fmul)
_define(operator.sub, ir.IRBuilder.fsub)
_define(operator.truediv, ir.IRBuilder.fdiv)
_define(larger, lambda builder, a, b: builder.select(builder.fcmp_ordered(">", a, b), a, b))
overload(larger)(lambda a, b: None if _ROW in (a, b) else (lambda a, b: max(a, b)))

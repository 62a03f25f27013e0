"""Lanes: eight values of p for little more than the price of one.

The solvers wait for memory far more than for arithmetic, and memory arrives in cache lines of eight
numbers. So we keep the values for eight p side by side, in the rows of an (n, 8) array.

A kernel marks such an argument as `Lanes`. Then ``g[i]`` is a whole row, which adds and multiplies
like one number, and the kernel reads as scalar mathematics. Given a flat array instead, the same
kernel serves a single p. That is also just what NumPy does when the compiler is off, provided that
kernels write ``x = x + y`` and never ``x += y``.

Nothing below `as_rows` is physics: it teaches numba to hold a row in a vector register.
"""

import operator
import threading
from collections.abc import Callable
from typing import Annotated, Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import NativeValue, lower_builtin, models, register_model, type_callable, unbox

Lanes = Annotated[Any, "a flat array for one p, or rows of eight"]
LANES = 8
AHEAD = 64  # how many accesses in advance to prefetch
CACHE_LINE = 64  # bytes


def blocks(indices: np.ndarray) -> list[Any]:
    """Indices in groups of eight, the last one filled up with repeats. A few are cheaper one by one."""
    if len(indices) <= 3:
        return list(indices)
    missing = -len(indices) % LANES
    return list(np.pad(indices, (0, missing), mode="edge").reshape(-1, LANES))


def rows(count: int, like: np.ndarray) -> np.ndarray:
    """Zeros with `count` rows of the same kind as those of `like`, aligned to cache lines."""
    shape = (count, *like.shape[1:])
    size = count * (LANES if like.ndim == 2 else 1)
    spare = np.zeros(size + LANES, like.dtype)
    skip = -spare.ctypes.data % CACHE_LINE // spare.itemsize
    return spare[skip : skip + size].reshape(shape)


class Workspace(threading.local):
    """Rows that each thread keeps from one block of p to the next, since fresh memory is slow to touch."""

    def __init__(self) -> None:
        self._kept: dict[tuple[str, int], np.ndarray] = {}

    def rows(self, name: str, count: int, like: np.ndarray) -> np.ndarray:
        """Zeros at first, and later whatever was left in them."""
        if (name, like.ndim) not in self._kept:
            self._kept[name, like.ndim] = rows(count, like)
        return self._kept[name, like.ndim]


def columns(array: np.ndarray) -> np.ndarray:
    """A view with one column for each lane, be it one or eight."""
    return array if array.ndim == 2 else array[:, None]


def larger(a: Any, b: Any) -> Any:
    return np.maximum(a, b)


def smaller(a: Any, b: Any) -> Any:
    return np.minimum(a, b)


def prefetch(array: np.ndarray, i: Any) -> None:
    """Start bringing array[i] into the cache, because it will be needed soon."""


def side_by_side(n: int) -> np.ndarray:
    """Four arrays of n zeros, interleaved: to fetch entry i of one is to fetch entry i of all."""
    return np.zeros((n, 4), np.uint32).T


def as_rows(array: np.ndarray) -> Any:
    """What compiled code is handed for an argument marked as `Lanes`."""
    if array.ndim == 1:
        return array
    if array.shape[1] != LANES or array.dtype != float or not array.flags.c_contiguous:
        raise TypeError(f"lanes must be contiguous rows of {LANES} floats")
    return _Address(array.ctypes.data)


class _RowType(types.Type):
    """Eight numbers in a vector register."""


class _RowsType(types.Type):
    """A pointer to the first of some rows."""


_ROW, _ROWS = _RowType("row"), _RowsType("rows")
_VECTOR, _INT = ir.VectorType(ir.DoubleType(), LANES), ir.IntType(32)
register_model(_RowType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))
register_model(_RowsType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR.as_pointer()))


class _Address:
    _numba_type_ = _ROWS

    def __init__(self, address: int) -> None:
        self.address = address


@unbox(_RowsType)
def _unbox(kind: Any, given: Any, c: Any) -> Any:
    number = c.pyapi.object_getattr_string(given, "address")
    pointer = c.pyapi.long_as_voidptr(number)
    c.pyapi.decref(number)
    return NativeValue(c.builder.bitcast(pointer, _VECTOR.as_pointer()))


def _teach(function: Any, result: Callable[..., Any], *signatures: tuple[Any, ...]) -> Callable[..., Any]:
    """Register LLVM code for a function. `result` gives its type for the arguments that it takes."""

    def register(emit: Callable[..., Any]) -> Callable[..., Any]:
        type_callable(function)(lambda context: result)
        for signature in signatures:
            lower_builtin(function, *signature)(emit)
        return emit

    return register


def _element(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    """The address of args[0][args[1]]."""
    kind, index = signature.args[0], context.cast(builder, args[1], signature.args[1], types.intp)
    if kind == _ROWS:
        return builder.gep(args[0], [index])
    array = context.make_array(kind)(context, builder, args[0])
    if kind.is_contig:
        return builder.gep(array.data, [index])
    stride = builder.extract_value(array.strides, 0)  # in bytes
    return builder.gep(builder.bitcast(array.data, ir.IntType(8).as_pointer()), [builder.mul(index, stride)])


@_teach(operator.getitem, lambda g, i: _ROW if g == _ROWS else None, (_RowsType, types.Integer))
def _load(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    return builder.load(_element(context, builder, signature, args), align=8, typ=_VECTOR)


@_teach(
    operator.setitem, lambda g, i, x: types.none if g == _ROWS else None, (_RowsType, types.Integer, _RowType)
)
def _store(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    builder.store(args[2], _element(context, builder, signature, args), align=8)
    return context.get_dummy_value()


@_teach(prefetch, lambda g, i: types.none, (types.Any, types.Integer))
def _prefetch(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    address = builder.bitcast(_element(context, builder, signature, args), ir.IntType(8).as_pointer())
    kind = ir.FunctionType(ir.VoidType(), [address.type, _INT, _INT, _INT])
    name = "llvm.prefetch.p0"
    hint = builder.module.globals.get(name) or ir.Function(builder.module, kind, name)
    builder.call(hint, [address, _INT(0), _INT(3), _INT(1)])  # to read, into every level, data
    return context.get_dummy_value()


def _arithmetic(function: Any, instruction: Callable[..., Any], numbers_too: bool = False) -> None:
    """Let a function of two numbers take two rows, or a row and a number."""

    def result(a: Any, b: Any) -> Any:
        return _ROW if _ROW in (a, b) else types.float64 if numbers_too else None

    signatures = [(_RowType, _RowType), (_RowType, types.Number), (types.Number, _RowType)]
    if numbers_too:
        signatures.append((types.Number, types.Number))

    @_teach(function, result, *signatures)
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        def widened(value: Any, kind: Any) -> Any:
            if kind == _ROW:
                return value
            number = context.cast(builder, value, kind, types.float64)
            if signature.return_type != _ROW:
                return number
            vector = _VECTOR(None)
            for lane in range(LANES):
                vector = builder.insert_element(vector, number, _INT(lane))
            return vector

        return instruction(builder, *map(widened, args, signature.args))


_arithmetic(operator.add, ir.IRBuilder.fadd)
_arithmetic(operator.sub, ir.IRBuilder.fsub)
_arithmetic(operator.mul, ir.IRBuilder.fmul)
_arithmetic(operator.truediv, ir.IRBuilder.fdiv)
_arithmetic(larger, lambda code, a, b: code.select(code.fcmp_ordered(">", a, b), a, b), numbers_too=True)
_arithmetic(smaller, lambda code, a, b: code.select(code.fcmp_ordered("<", a, b), a, b), numbers_too=True)

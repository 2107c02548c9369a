"""NumPy's arrays, to and from what the extension takes. Lists never import this module."""

from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

INT64, UINT64, OBJECT = np.dtype(np.int64), np.dtype(np.uint64), np.dtype(object)


def as_array(value: Any) -> NDArray[Any]:
    """Return an array of integers or objects, which may share the caller's memory."""
    if type(value) is not np.ndarray and np.ma.is_masked(value):
        raise ValueError("an operand has masked terms; fill them first, as in a.filled(0)")
    array = np.asarray(value)
    # np.array([]) holds floats, but the fault is that it is empty.
    if array.dtype.kind not in "biuO" and array.size:
        raise TypeError(f"operands hold integers, not {array.dtype}; nothing is ever rounded")
    return array


def flatten(array: NDArray[Any], reverse: bool) -> list[Any] | NDArray[Any]:
    """Return the one copy of the terms: no other thread can write to it while the GIL is away."""
    if reverse:
        array = np.flip(array) if array.ndim else array
    if array.dtype == OBJECT:
        return list(array.flat)
    words = np.empty(array.size, UINT64 if _is_uint64(array) else INT64)
    words.reshape(array.shape)[...] = array
    return words


def result_type(a: object, b: object, dtype: DTypeLike | None) -> np.dtype[Any]:
    if dtype is not None:
        chosen = np.dtype(dtype)
        if chosen.kind not in "iuO":
            raise TypeError(f"dtype must be an integer type or object, not {chosen}")
        return chosen
    if _is_uint64(a) and _is_uint64(b):
        return UINT64
    return OBJECT if _holds_objects(a) or _holds_objects(b) else INT64


def is_signed(dtype: np.dtype[Any]) -> bool | None:
    """Return which words the extension should give, or None for a list."""
    return None if dtype.kind == "O" else dtype.kind == "i"


def build(terms: Any, shape: list[int], dtype: np.dtype[Any]) -> NDArray[Any]:
    """Return the extension's result as an array."""
    if dtype.kind == "O":
        return np.fromiter(terms, OBJECT, len(terms)).reshape(shape)
    if terms is not None:
        words = np.frombuffer(terms, INT64 if is_signed(dtype) else UINT64).reshape(shape)
        if dtype.itemsize == 8 or _fits(words, dtype):
            return words.astype(dtype, copy=False)
    raise OverflowError(
        f"a term of the result does not fit {dtype.name}; pass dtype=object for int of any size"
    )


def _fits(words: NDArray[Any], dtype: np.dtype[Any]) -> bool:
    limits = np.iinfo(dtype)
    return limits.min <= int(words.min()) and int(words.max()) <= limits.max


def _is_uint64(operand: object) -> bool:
    return isinstance(operand, np.ndarray) and operand.dtype.kind == "u" and operand.itemsize == 8


def _holds_objects(operand: object) -> bool:
    return isinstance(operand, np.ndarray) and operand.dtype.kind == "O"

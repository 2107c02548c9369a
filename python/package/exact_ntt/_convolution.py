"""convolve and correlate: their arguments, their modes and the type of their result."""

from __future__ import annotations

import functools
import math
import operator
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Literal, SupportsIndex, overload

from . import _core, _sequences

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, DTypeLike, NDArray

Mode = Literal["full", "same", "valid"]
Shape = tuple[int, ...]
Axis = tuple[int, int, int, int]  # both sides, then the start and the count that are wanted


@overload
def convolve(  # type: ignore[overload-overlap, unused-ignore]
    a: Sequence[Any],
    b: Sequence[Any],
    mode: Mode = "full",
    *,
    modulus: SupportsIndex | None = None,
    dtype: None = None,
) -> list[Any]: ...
@overload
def convolve(
    a: ArrayLike,
    b: ArrayLike,
    mode: Mode = "full",
    *,
    modulus: SupportsIndex | None = None,
    dtype: DTypeLike | None = None,
) -> NDArray[Any]: ...
def convolve(a: Any, b: Any, mode: str = "full", *, modulus: Any = None, dtype: Any = None) -> Any:
    """Return the exact convolution of a and b, in quasi-linear time.

    In one dimension, term k is the sum of a[i] * b[k - i]: the product of two polynomials.

    Parameters
    ----------
    a, b
        Sequences of int of any size, nested for more dimensions, or NumPy arrays of any
        integer type, bool or object. Both have the same number of dimensions.
    mode
        As in scipy.signal.convolve. "full" is every term. "same" is the centre of that, in
        the shape of a. "valid" is the terms where one operand lies wholly within the other.
    modulus
        Any positive int. Terms then run from 0 to modulus - 1.
    dtype
        The result's integer type, or object for int of any size. The default is object if
        either operand is, uint64 if both are, and otherwise int64.

    Returns
    -------
    An array if either operand is one or dtype is given, and otherwise lists of int.

    Raises
    ------
    TypeError
        For floats or text.
    ValueError
        For empty or ragged operands, unequal dimensions, or a bad mode or modulus.
    OverflowError
        If a term of the result does not fit dtype.
    MemoryError
        If the result is too large.

    Examples
    --------
    >>> convolve([1, 2, 3, 4], [5, 6, 7])
    [5, 16, 34, 52, 45, 28]
    >>> convolve([1, 2, 3, 4], [5, 6, 7], "valid", modulus=10)
    [4, 2]
    >>> convolve([[1, 1]], [[1], [2]])
    [[1, 1], [2, 2]]
    >>> import numpy as np
    >>> convolve(np.array([2**62, 1]), [4], dtype=object)
    array([18446744073709551616, 4], dtype=object)
    """
    return _convolve(a, b, mode, modulus, dtype, reverse=False)


@overload
def correlate(  # type: ignore[overload-overlap, unused-ignore]
    a: Sequence[Any],
    b: Sequence[Any],
    mode: Mode = "full",
    *,
    modulus: SupportsIndex | None = None,
    dtype: None = None,
) -> list[Any]: ...
@overload
def correlate(
    a: ArrayLike,
    b: ArrayLike,
    mode: Mode = "full",
    *,
    modulus: SupportsIndex | None = None,
    dtype: DTypeLike | None = None,
) -> NDArray[Any]: ...
def correlate(a: Any, b: Any, mode: str = "full", *, modulus: Any = None, dtype: Any = None) -> Any:
    """Return the exact cross-correlation of a and b, as scipy.signal.correlate defines it.

    It is the convolution of a with b reversed along every axis. The arguments, the result
    and the exceptions are those of convolve.

    Examples
    --------
    >>> correlate([1, 2, 3, 4], [1, -1], "valid")
    [-1, -1, -1]
    """
    return _convolve(a, b, mode, modulus, dtype, reverse=True)


def _convolve(a: Any, b: Any, mode: str, modulus: Any, dtype: Any, reverse: bool) -> Any:
    if modulus is not None:
        modulus = operator.index(modulus)
        if modulus < 1:
            raise ValueError("the modulus must be positive")
    is_square = a is b and not reverse
    (a, a_shape), (b, b_shape) = _measure(a), _measure(b)
    axes = _axes(a_shape, b_shape, mode)
    shape = [count for _, _, _, count in axes]
    gives_array = dtype is not None or _is_array(a) or _is_array(b)
    signed = None
    if gives_array:
        dtype = _arrays().result_type(a, b, dtype)
        signed = _arrays().is_signed(dtype)
    _require_memory(a_shape, b_shape, shape)

    a = _flatten(a, a_shape, reverse=False)
    b = a if is_square else _flatten(b, b_shape, reverse)
    try:
        terms = _core.convolve(a, b, axes, modulus, signed)
    except TypeError:
        if any(isinstance(cells, list) and any(map(_sequences.is_row, cells)) for cells in (a, b)):
            raise ValueError(_sequences.RAGGED) from None
        raise
    return _arrays().build(terms, shape, dtype) if gives_array else _sequences.nest(terms, shape)


@functools.cache
def _arrays() -> Any:
    """Return the module that needs NumPy, which is optional and slow to import."""
    from . import _numpy

    return _numpy


def _is_array(operand: object) -> bool:
    return hasattr(operand, "__array__")


def _measure(operand: Any) -> tuple[Any, Shape]:
    if _is_array(operand):
        operand = _arrays().as_array(operand)
        return operand, operand.shape
    if not (_sequences.is_row(operand) or hasattr(operand, "__index__")):
        kind = type(operand).__name__
        raise TypeError(f"an operand is a sequence or an array of integers, not {kind}")
    return operand, _sequences.shape_of(operand)


def _flatten(operand: Any, shape: Shape, reverse: bool) -> Any:
    if _is_array(operand):
        return _arrays().flatten(operand, reverse)
    cells = _sequences.flatten(operand, shape)
    if reverse:
        cells.reverse()
    return cells


def _axes(a: Shape, b: Shape, mode: str) -> list[Axis]:
    if 0 in a or 0 in b:
        raise ValueError(f"an operand is empty: the shapes are {a} and {b}")
    if len(a) != len(b):
        raise ValueError(f"the operands have {len(a)} and {len(b)} dimensions; give both as many")
    sides = zip(a, b, strict=True)
    if mode == "full":
        return [(n, m, 0, n + m - 1) for n, m in sides]
    if mode == "same":
        return [(n, m, (m - 1) // 2, n) for n, m in sides]
    if mode != "valid":
        raise ValueError(f"mode must be 'full', 'same' or 'valid', not {mode!r}")
    if any(map(operator.lt, a, b)) and any(map(operator.gt, a, b)):
        raise ValueError(f"in mode 'valid' one operand must fit in the other, unlike {a} and {b}")
    return [(n, m, min(n, m) - 1, abs(n - m) + 1) for n, m in sides]


def _require_memory(a: Shape, b: Shape, result: list[int]) -> None:
    """Raise before a range, a broadcast array or a repeated row is spelled out in vain."""
    # A word for each term that is copied, and two or more for each that is computed.
    computed = math.prod(result if len(a) == 1 else (n + m - 1 for n, m in zip(a, b, strict=True)))
    _core.require_memory(min(8 * (math.prod(a) + math.prod(b) + 2 * computed), 1e300))

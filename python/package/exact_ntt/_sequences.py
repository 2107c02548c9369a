"""Nested sequences, to and from a shape and a flat list."""

from collections.abc import Sequence
from itertools import chain
from typing import Any

MAX_DIMENSIONS = 64  # NumPy's limit, and the end of a list that holds itself
RAGGED = "an operand is ragged: its rows differ in length or in depth"


def is_row(value: object) -> bool:
    if isinstance(value, int):
        return False
    if isinstance(value, str | bytes | bytearray):
        raise TypeError(f"operands hold integers, not {type(value).__name__}")
    return isinstance(value, Sequence) or getattr(value, "ndim", 0) > 0


def shape_of(value: Any) -> tuple[int, ...]:
    """Return the shape that the first row at each depth implies."""
    shape: list[int] = []
    while is_row(value):
        shape.append(len(value))
        if len(shape) > MAX_DIMENSIONS:
            raise ValueError(f"an operand has more than {MAX_DIMENSIONS} dimensions")
        value = next(iter(value), 0)
    return tuple(shape)


def flatten(value: Any, shape: tuple[int, ...]) -> list[Any]:
    """Return a new list of the cells, in row-major order."""
    rows = [value]
    for side in shape:
        if not all(is_row(row) and len(row) == side for row in rows):
            raise ValueError(RAGGED)
        rows = list(rows[0] if len(rows) == 1 else chain.from_iterable(rows))
    return rows


def nest(cells: list[Any], shape: list[int]) -> Any:
    """Undo flatten."""
    for side in reversed(shape[1:]):
        cells = [cells[start : start + side] for start in range(0, len(cells), side)]
    return cells if shape else cells[0]

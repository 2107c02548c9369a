from collections.abc import Iterable
from typing import Any, SupportsIndex, final

from numpy.typing import NDArray

__all__ = [
    "VERSION",
    "Words",
    "backend",
    "convolve",
    "divmod",
    "from_decimal",
    "gcd",
    "isqrt",
    "mul",
    "pow",
    "prod",
    "require_memory",
    "to_decimal",
]

VERSION: str

def mul(a: SupportsIndex, b: SupportsIndex) -> int: ...
def prod(factors: Iterable[SupportsIndex]) -> int: ...
def divmod(a: SupportsIndex, b: SupportsIndex) -> tuple[int, int]: ...
def pow(base: SupportsIndex, exp: SupportsIndex, mod: SupportsIndex | None = None) -> int: ...
def isqrt(a: SupportsIndex) -> int: ...
def gcd(a: SupportsIndex, b: SupportsIndex) -> int: ...
def to_decimal(a: SupportsIndex) -> str: ...
def from_decimal(text: str) -> int: ...
def backend() -> str: ...

@final
class Words: ...

def require_memory(bytes: float) -> None: ...
def convolve(
    a: list[Any] | NDArray[Any],
    b: list[Any] | NDArray[Any],
    axes: list[tuple[int, int, int, int]],
    modulus: int | None,
    signed: bool | None,
) -> Any: ...

"""What the rows of both races share."""

from collections.abc import Callable
from typing import Any, NamedTuple

OURS = "exact-ntt"
PRIME = 998244353

Entrants = dict[str, Callable[[], Any]]


class Row(NamedTuple):
    work: str
    enter: Callable[..., Entrants]
    sizes: tuple[int, ...]
    bits: int = 0

    @property
    def label(self) -> str:
        return " x ".join(map(str, self.sizes)) + (f", {self.bits} bits" if self.bits else "")


def integers(polynomial: Any, terms: int) -> list[int]:
    coefficients = list(map(int, polynomial.coeffs()))
    coefficients += [0] * (terms - len(coefficients))
    return coefficients

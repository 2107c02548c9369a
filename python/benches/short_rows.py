"""The race `python-short`. A polynomial stays in each entrant's own type.

NumPy's integers wrap and SciPy's transforms round, so each enters only where it is right.
"""

import operator
import random
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import flint
import numpy as np
import scipy.signal
from entrants import OURS, PRIME, Entrants, Row, integers
from numpy.typing import NDArray

import exact_ntt
from exact_ntt import Poly

RINGS = {"integers": None, str(PRIME): PRIME, "2^61 - 1": 2**61 - 1, "2^255 - 19": 2**255 - 19}


def rows() -> Iterator[Row]:
    short = [(3, 3), (10, 10), (30, 30), (100, 100), (300, 300), (100, 3), (300, 10)]
    for sizes in short:
        yield Row("arrays", arrays, sizes, 12)
    for bits in (12, 64):
        for sizes in short:
            yield Row("lists", lists, sizes, bits)
    for sizes in short[:5]:
        yield Row(f"arrays modulo {PRIME}", residues, sizes)
    for shape in [(8, 8), (64, 64), (500, 500), (20, 20, 20)]:
        yield Row("valid on equal grids", valid, shape, 12)
    for axis in (0, 1):
        for shape in [(10, 10), (100, 100), (30, 1000), (1000, 30)]:
            yield Row(f"axis {axis}, by a matrix", partial(along, axis, None), shape, 12)
            yield Row(f"axis {axis}, by 5 terms", partial(along, axis, 5), shape, 12)
    for ring, modulus in RINGS.items():
        for work in ("sum", "product", "divmod", "value"):
            for terms in (10, 100, 1000, 10_000):
                if modulus or work != "divmod" or terms <= 1000:
                    yield Row(f"Poly {work}, {ring}", partial(poly, work, modulus), (terms,))


def signed(shape: tuple[int, ...], bits: int, seed: int) -> NDArray[Any]:
    return np.random.default_rng(seed).integers(-(2 ** (bits - 1)), 2 ** (bits - 1), shape)


def rounded(function: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
    return np.rint(function(*arguments, **options)).astype(np.int64)


def arrays(sizes: tuple[int, int], bits: int) -> Entrants:
    a, b = (signed((size,), bits, seed) for seed, size in enumerate(sizes))
    return {
        OURS: lambda: exact_ntt.convolve(a, b),
        "NumPy": lambda: np.convolve(a, b),
        "NumPy, in floats": lambda: np.convolve(a.astype(float), b.astype(float)).astype(np.int64),
        "SciPy": lambda: scipy.signal.convolve(a, b),
    }


def lists(sizes: tuple[int, int], bits: int) -> Entrants:
    a, b = (signed((size,), bits, seed).tolist() for seed, size in enumerate(sizes))
    dtype = np.int64 if bits < 24 else object
    return {
        OURS: lambda: exact_ntt.convolve(a, b),
        "NumPy": lambda: np.convolve(np.array(a, dtype), np.array(b, dtype)).tolist(),
        "python-flint": lambda: integers(flint.fmpz_poly(a) * flint.fmpz_poly(b), sum(sizes) - 1),
    }


def residues(sizes: tuple[int, int]) -> Entrants:
    a, b = (signed((size,), 63, seed) % PRIME for seed, size in enumerate(sizes))

    def by_flint() -> NDArray[Any]:
        product = flint.nmod_poly(a.tolist(), PRIME) * flint.nmod_poly(b.tolist(), PRIME)
        return np.array(integers(product, sum(sizes) - 1), np.int64)

    def by_halves() -> Any:
        return (np.convolve(a >> 15, b) % PRIME * 2**15 + np.convolve(a & 32767, b)) % PRIME

    entrants: Entrants = {
        OURS: lambda: exact_ntt.convolve(a, b, modulus=PRIME),
        "python-flint": by_flint,
        "NumPy, in halves": by_halves,
    }
    if min(sizes) * PRIME**2 < 2**63:
        entrants["NumPy"] = lambda: np.convolve(a, b) % PRIME
    return entrants


def valid(shape: tuple[int, ...], bits: int) -> Entrants:
    a, b = (signed(shape, bits, seed) for seed in range(2))
    entrants: Entrants = {
        OURS: lambda: exact_ntt.convolve(a, b, "valid"),
        "SciPy": lambda: scipy.signal.convolve(a, b, "valid"),
        "SciPy, direct": lambda: scipy.signal.convolve(a, b, "valid", "direct"),
    }
    if len(shape) == 2:
        entrants["SciPy, convolve2d"] = lambda: scipy.signal.convolve2d(a, b, "valid")
    return entrants


def along(axis: int, taps: int | None, shape: tuple[int, int], bits: int) -> Entrants:
    """Each line of a matrix by that of another, or all by one short line."""
    other = shape if taps is None else [(taps, 1), (1, taps)][axis]
    a, b = signed(shape, bits, 0), signed(other, bits, 1)

    def by_lines() -> NDArray[Any]:
        x, y = (a, b) if axis else (a.T, b.T)
        lines = np.array(list(map(np.convolve, x, np.broadcast_to(y, (len(x), y.shape[1])))))
        return lines if axis else lines.T

    entrants: Entrants = {
        OURS: lambda: exact_ntt.convolve(a, b, axes=axis),
        "NumPy": by_lines,
        "SciPy": lambda: rounded(scipy.signal.fftconvolve, a, b, axes=axis),
    }
    if taps:
        entrants["SciPy, convolve2d"] = lambda: scipy.signal.convolve2d(a, b)
    return entrants


def poly(work: str, modulus: int | None, sizes: tuple[int]) -> Entrants:
    """Over the integers the terms have 20 bits. A divisor is monic, and half as long."""
    rng, (terms,) = random.Random(1), sizes
    a, b = ([rng.randrange(modulus or 2**20) for _ in range(terms)] for _ in range(2))
    if work == "divmod":
        b[terms // 2 :] = [1]

    def theirs(terms: list[int]) -> Any:
        if modulus is None:
            return flint.fmpz_poly(terms)
        if modulus < 2**64:
            return flint.nmod_poly(terms, modulus)
        return flint.fmpz_mod_poly_ctx(modulus)(terms)

    def enter(f: Any, g: Any) -> Callable[[], Any]:
        if work == "value":
            return partial(f, 12345)
        operations: dict[str, Any] = {
            "sum": operator.add,
            "product": operator.mul,
            "divmod": divmod,
        }
        return partial(operations[work], f, g)

    return {
        OURS: enter(Poly(a, modulus), Poly(b, modulus)),
        "python-flint": enter(theirs(a), theirs(b)),
    }

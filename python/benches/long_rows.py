"""The race `python`. Every entrant goes from Python values to Python values."""

import random
from collections.abc import Iterator
from typing import Any

import flint
import gmpy2
import numpy as np
import scipy.signal
from entrants import OURS, PRIME, Entrants, Row, integers
from numpy.typing import NDArray

import exact_ntt


def rows() -> Iterator[Row]:
    balanced = [(n, n) for n in (1000, 4096, 23_000, 131_073, 1_000_000)]
    lopsided = [(30_000, 1000), (1_000_000, 5000)]
    for sizes in balanced + lopsided:
        yield Row("arrays", arrays, sizes, 12)
    for sizes in balanced[:4]:
        yield Row("arrays", arrays, sizes, 23)
    for sizes in balanced[:4]:
        yield Row(f"arrays modulo {PRIME}", residues, sizes)
    for sizes in [(32, 32), (300, 41), (700, 700)]:
        yield Row("square grids", grids, sizes, 8)
    for terms, bits in [(1000, 64), (1000, 500), (1000, 10_000), (20_000, 200), (100_000, 64)]:
        yield Row("lists", lists, (terms, terms), bits)
    for sizes in balanced + lopsided:
        yield Row("mul", mul, sizes)
    for limbs in (1000, 7000, 50_000, 300_000):
        yield Row("to_decimal", to_decimal, (limbs,))


def arrays(sizes: tuple[int, int], bits: int) -> Entrants:
    rng = np.random.default_rng(sizes)
    a, b = (rng.integers(-(2 ** (bits - 1)), 2 ** (bits - 1), size) for size in sizes)

    def by_flint() -> NDArray[Any]:
        product = flint.fmpz_poly(a.tolist()) * flint.fmpz_poly(b.tolist())
        return np.array(integers(product, sum(sizes) - 1), np.int64)

    entrants: Entrants = {OURS: lambda: exact_ntt.convolve(a, b), "python-flint": by_flint}
    # SciPy enters wherever its rounded answer happens to be right.
    if np.array_equal(by_scipy(a, b), by_flint()):
        entrants["SciPy"] = lambda: by_scipy(a, b)
    return entrants


def residues(sizes: tuple[int, int]) -> Entrants:
    rng = np.random.default_rng(sizes)
    a, b = (rng.integers(0, PRIME, size) for size in sizes)

    def by_flint() -> NDArray[Any]:
        product = flint.nmod_poly(a.tolist(), PRIME) * flint.nmod_poly(b.tolist(), PRIME)
        return np.array(integers(product, sum(sizes) - 1), np.int64)

    return {OURS: lambda: exact_ntt.convolve(a, b, modulus=PRIME), "python-flint": by_flint}


def grids(sides: tuple[int, int], bits: int) -> Entrants:
    rng = np.random.default_rng(sides)
    a, b = (rng.integers(0, 2**bits, (side, side)) for side in sides)
    return {OURS: lambda: exact_ntt.convolve(a, b), "SciPy": lambda: by_scipy(a, b)}


def lists(sizes: tuple[int, int], bits: int) -> Entrants:
    rng = random.Random(bits)
    a, b = ([rng.getrandbits(bits + 1) - 2**bits for _ in range(size)] for size in sizes)
    return {
        OURS: lambda: exact_ntt.convolve(a, b),
        "python-flint": lambda: integers(flint.fmpz_poly(a) * flint.fmpz_poly(b), sum(sizes) - 1),
    }


def mul(limbs: tuple[int, int]) -> Entrants:
    a, b = map(random.Random(limbs[0]).getrandbits, (64 * size for size in limbs))
    return {
        OURS: lambda: exact_ntt.mul(a, b),
        "gmpy2": lambda: int(gmpy2.mpz(a) * gmpy2.mpz(b)),
        "python-flint": lambda: int(flint.fmpz(a) * flint.fmpz(b)),
    }


def to_decimal(limbs: tuple[int]) -> Entrants:
    a = random.Random(limbs[0]).getrandbits(64 * limbs[0])
    return {
        OURS: lambda: exact_ntt.to_decimal(a),
        "gmpy2": lambda: gmpy2.mpz(a).digits(),
        "python-flint": lambda: str(flint.fmpz(a)),
    }


def by_scipy(a: NDArray[Any], b: NDArray[Any]) -> Any:
    return np.rint(scipy.signal.fftconvolve(a, b)).astype(np.int64)

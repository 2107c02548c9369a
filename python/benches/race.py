"""Race exact_ntt against SciPy, python-flint and gmpy2, on one thread.

Every entrant goes from Python values to Python values, and must give the same answer.
A row's figure is the fastest peer's time over ours.
"""

import argparse
import csv
import gc
import os
import random
import statistics
import time
from collections.abc import Callable, Iterator
from importlib.metadata import version
from pathlib import Path
from platform import python_version
from typing import Any, NamedTuple

import flint
import gmpy2
import numpy as np
import scipy.signal
from numpy.typing import NDArray

import exact_ntt

RACE, OURS = "python", "exact-ntt"
HEADER = ["backend", "race", "aside", "work", "size", "label", "entrant", "seconds"]
PRIME = 998244353
TURN, ROW = 2e-3, 0.4  # seconds: one entrant's turn at least, and a row after its third round
HOPELESS = 3  # a peer this many times slower than the fastest peer sits out the later rounds

Entrants = dict[str, Callable[[], Any]]


class Row(NamedTuple):
    work: str
    enter: Callable[..., Entrants]
    sizes: tuple[int, ...]
    bits: int = 0

    @property
    def label(self) -> str:
        return " x ".join(map(str, self.sizes)) + (f", {self.bits} bits" if self.bits else "")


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


def integers(polynomial: Any, terms: int) -> list[int]:
    coefficients = list(map(int, polynomial.coeffs()))
    coefficients += [0] * (terms - len(coefficients))
    return coefficients


def turn(call: Callable[[], Any]) -> float:
    """Return the CPU seconds of one call, from a batch of them."""
    start, calls, batch = time.process_time(), 0, 1
    while (elapsed := time.process_time() - start) < TURN:
        for _ in range(batch):
            call()
        calls += batch
        batch = calls
    return elapsed / calls


def measure(entrants: Entrants) -> dict[str, float]:
    """Check the answers, then return each entrant's median time."""
    ours, *others = (call() for call in entrants.values())
    for answer in others:
        if not (np.array_equal(ours, answer) if isinstance(ours, np.ndarray) else ours == answer):
            raise SystemExit("the entrants disagree")
    turns = {name: [turn(call)] for name, call in entrants.items()}
    start = time.process_time()
    for done in range(1, 15):
        if done >= 3 and time.process_time() - start > ROW:
            break
        fastest = min(min(times) for name, times in turns.items() if name != OURS)
        for name, call in entrants.items():
            if name == OURS or min(turns[name]) <= HOPELESS * fastest:
                turns[name].append(turn(call))
    return {name: statistics.median(times) for name, times in turns.items()}


def record(file: Path, lines: list[list[str]]) -> None:
    """Put the lines in the data file of the Rust races, in place of this back end's old ones."""
    old = file.read_text("utf-8").splitlines() if file.exists() else []
    notes = [line for line in old if line.startswith("# ") and not line.startswith(f"# {RACE}:")]
    peers = ", ".join(f"{name} {version(name)}" for name in ("scipy", "python-flint", "gmpy2"))
    notes.append(f"# {RACE}: CPython {python_version()}, {peers}")
    kept = list(csv.reader(line for line in old if not line.startswith("# ")))[1:]
    kept = [line for line in kept if line[:2] != [exact_ntt.backend(), RACE]]
    with file.open("w", encoding="utf-8", newline="") as out:
        out.writelines(f"{note}\n" for note in notes)
        csv.writer(out, lineterminator="\n").writerows([HEADER, *kept, *lines])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument("--filter", default="", metavar="TEXT", help="run only rows with this text")
    choice.add_argument(
        "--record", type=Path, metavar="FILE", help="keep the rows in this CSV file"
    )
    arguments = parser.parse_args()
    os.environ["RAYON_NUM_THREADS"] = "1"
    gc.disable()  # as timeit does

    lines, figures = [], []
    for row in rows():
        name = f"{row.work}: {row.label}"
        if arguments.filter not in name:
            continue
        times = measure(row.enter(row.sizes, row.bits) if row.bits else row.enter(row.sizes))
        figure = min(times[peer] for peer in times if peer != OURS) / times[OURS]
        figures.append((figure, name))
        shared = [exact_ntt.backend(), RACE, "", row.work, str(row.sizes[0]), row.label]
        lines += [[*shared, entrant, f"{seconds:.3e}"] for entrant, seconds in times.items()]
        spelled = (f"{entrant} {1e3 * seconds:.4g} ms" for entrant, seconds in times.items())
        print(f"{name:<44} {figure:6.2f}x", *spelled, sep="  ", flush=True)
    if not figures:
        parser.error("no row's label contains the filter")
    mean = statistics.geometric_mean(figure for figure, _ in figures)
    worst, name = min(figures)
    print(f"\n{exact_ntt.backend()}: geometric mean {mean:.2f}, worst {worst:.2f} ({name})")
    if arguments.record:
        record(arguments.record, lines)


if __name__ == "__main__":
    main()

"""Measure how long Ctrl-C can wait, in each kind of long call.

A timer's signal comes every 5 ms. "wait" is the longest time between two runs of its handler.
"stop" is the time from a handler's exception to the end of the call.
The script fails if their sum is over half a second.
"""

import argparse
import random
import signal
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

import exact_ntt as en
from exact_ntt import Poly

PROMISE = 0.5
FRIENDLY, WIDE, FIELD = 998244353, 2**61 - 1, 2**255 - 19
BN254 = 21888242871839275222246405745257275088548364400416034343698204186575808495617

# A name, and what makes the call: its function and then its arguments.
Case = tuple[str, Callable[..., tuple[Any, ...]]]
bits = random.Random(1).getrandbits


def words(shape: int | tuple[int, ...], width: int = 16) -> Any:
    return np.random.default_rng(1).integers(0, 2**width, shape)


def ints(count: int, width: int) -> list[int]:
    return [bits(width) for _ in range(count)]


def poly(count: int, modulus: int | None, width: int = 8, low: tuple[int, ...] = ()) -> Poly:
    """A monic polynomial that begins with `low`."""
    width = modulus.bit_length() if modulus else width
    rest = words(count, width).tolist() if width < 64 else ints(count, width)
    return Poly([*low, *rest, 1], modulus)


def integers() -> Iterator[Case]:
    big = 1 << 28
    yield "mul", lambda: (en.mul, bits(2 * big), bits(2 * big))
    yield "mul, lopsided", lambda: (en.mul, bits(2 * big), bits(2000))
    yield "divmod", lambda: (en.divmod, bits(2 * big), bits(big))
    yield "divmod, short divisor", lambda: (en.divmod, bits(2 * big), bits(5000))
    yield "divmod, short quotient", lambda: (en.divmod, bits(big + 5000), bits(big))
    yield "isqrt", lambda: (en.isqrt, bits(2 * big))
    yield "gcd", lambda: (en.gcd, bits(big >> 3), bits(big >> 3))
    yield "gcd of many", lambda: (en.gcd, *(3 * x for x in ints(10**6, 200)))
    yield "pow", lambda: (en.pow, 3, big)
    for width in (30, 64, 250, 1000, 4000, 70_000, 10**6):
        for name, twos in (("odd", 0), ("even", width // 2)):
            modulus = (bits(width - twos) | 1) << twos
            yield f"pow, {name} {width}", lambda m=modulus: (en.pow, 3, bits(big), m)
    yield "pow, 2^k", lambda: (en.pow, 3, bits(10**5), 1 << 10**5)
    yield "pow, inverse", lambda: (en.pow, 3 ** (1 << 22), -1, 1 << (1 << 23) | 1 << 9 | 1)
    yield "prod", lambda: (en.prod, range(1, 10**7))
    yield "factorial", lambda: (en.factorial, 3 * 10**7)
    yield "factorial, word", lambda: (en.factorial, 10**15, WIDE)
    yield "factorial, big", lambda: (en.factorial, 10**11, FIELD)
    yield "to_decimal", lambda: (en.to_decimal, bits(big))
    yield "from_decimal", lambda: (en.from_decimal, "7" * (big // 2))


def products() -> Iterator[Case]:
    n = 1 << 26
    for modulus in (None, FRIENDLY, WIDE):
        call = partial(en.convolve, modulus=modulus)
        for short in (3, 30, 100, 5000, n):
            yield f"convolve {short}, {modulus}", lambda c=call, s=short: (c, words(n), words(s))
        yield f"valid {modulus}", lambda c=call: (c, words(n), words(n - 40), "valid")
        yield f"circular {modulus}", lambda c=call: (c, words(n), words(n), "circular")
        yield f"grids {modulus}", lambda c=call: (c, words((5000, 5000)), words((900, 900)))
        yield f"stencil {modulus}", lambda c=call: (c, words((9000, 9000)), words((7, 7)), "same")
        for axis in (0, 1):
            along = partial(call, axes=axis)
            yield f"axis {axis}, {modulus}", lambda c=along: (c, *words((2, 5000, 5000)))
    yield "correlate", lambda: (en.correlate, words(n), words(n))
    yield "lists of words", lambda: (en.convolve, [1] * (n // 2), [1] * 1000)
    for count, width in ((10**7, 70), (10**6, 500), (10**4, 10**5), (30, 10**7)):
        yield f"lists {width}", lambda c=count, w=width: (en.convolve, ints(c, w), ints(c, w))
        yield f"lists {width} by 8", lambda c=count, w=width: (en.convolve, ints(c, w), ints(8, w))
    yield "lists, uneven", lambda: (en.convolve, [bits(10**5), *ints(10**5, 9)], ints(10**5, 9))
    yield "lists, field", lambda: (partial(en.convolve, modulus=FIELD), *[ints(4 << 20, 255)] * 2)
    yield "ntt", lambda: (en.ntt, words(2 * n), 2013265921)
    yield "ntt, other length", lambda: (en.intt, words(15 << 22), 2013265921)
    yield "ntt, rows", lambda: (en.ntt, words((n // 8, 8)), FRIENDLY)
    yield "ntt, columns", lambda: (partial(en.ntt, axis=0), words((8192, 8192)), FRIENDLY)
    yield "ntt, big", lambda: (en.ntt, ints(1 << 23, 250), BN254)


def polynomials(m: int | None, n: int) -> Iterator[Case]:
    """Calls on n terms, or on fewer where a term costs more."""

    def make(count: int, *low: int) -> Poly:
        return poly(count, m, low=low)

    # Over the integers the terms of these results grow.
    grown = n if m else 30_000
    yield "new", lambda: (Poly, ints(n, 250 if m == FIELD else 60), m)
    for name in ("__add__", "__mul__", "__eq__"):
        yield name, lambda name=name: (getattr(make(n), name), make(n))
    for name in ("__neg__", "__str__", "__repr__", "__hash__", "__reduce__", "derivative"):
        yield name, lambda name=name: (getattr(make(n), name),)
    yield "text", lambda: (Poly, str(make(n // 4)), m)
    yield "text, power", lambda: (Poly, f"(x + 3)^{2 * grown}", m)
    yield "scalar", lambda: (make(n).__mul__, 3**40)
    yield "evaluate", lambda: (make(n), 3**30)
    for short in (2, 20, 200, grown // 2):
        yield f"divmod {short}", lambda s=short: (divmod, make(grown), make(s))
        yield f"inverse {short}", lambda s=short: (make(s, 1).inverse_series, grown)
        yield (
            f"sqrt {short}",
            lambda s=short: ((make(s, 1) ** 2 + 4 * Poly("x", m)).sqrt_series, grown),
        )
        yield f"pow_series {short}", lambda s=short: (make(s, 1).pow_series, 10**4, grown)
        yield f"compose {short}", lambda s=short: (make(grown // s).compose, make(s))
        yield (
            f"compose_series {short}",
            lambda s=short: (make(grown // 8).compose_series, make(s, 0), grown // 8),
        )
        yield f"evaluate_many {short}", lambda s=short: (make(s).evaluate_many, range(grown))
        yield f"few points {short}", lambda s=short: (make(grown).evaluate_many, range(s))
        yield (
            f"pow modulo {short}",
            lambda s=short: (pow, make(s), bits(10**7 if m else 24), make(s)),
        )
    yield "pow", lambda: (make(2).pow, grown // 2)
    yield "taylor_shift", lambda: (make(grown).taylor_shift, 5)
    yield "revert_series", lambda: (make(grown // 8, 0, 1).revert_series, grown // 8)
    yield "interpolate", lambda: (Poly.interpolate, range(grown // 4), ints(grown // 4, 9), m)
    yield (
        "interpolate, uneven",
        lambda: (Poly.interpolate, [k * k for k in range(3000)], ints(3000, 9), m),
    )
    yield "product", lambda: (Poly.product, [Poly([k, 1], m) for k in range(grown // 4)])
    yield (
        "product_series",
        lambda: (Poly.product_series, [Poly("x", m) ** k + 1 for k in range(1, 2000)], grown),
    )
    if m:
        yield "log_series", lambda: (make(n, 1).log_series, n)
        yield "exp_series", lambda: (make(n, 0).exp_series, n)
        yield "exp_series, sparse", lambda: (make(3, 0).exp_series, n)
        for name in ("gcd", "extended_gcd", "resultant", "inverse_mod"):
            yield name, lambda name=name: (getattr(make(n // 8, 1), name), make(n // 8))
        for name in ("roots", "factor", "is_irreducible"):
            yield name, lambda name=name: (getattr(make(n // 200), name),)


def cases() -> Iterator[Case]:
    yield from integers()
    yield from products()
    for modulus, terms in (
        (None, 10**7),
        (FRIENDLY, 3 * 10**7),
        (WIDE, 2 * 10**7),
        (FIELD, 3 * 10**6),
    ):
        ring = f"{modulus.bit_length()} bits" if modulus else "integers"
        yield from ((f"Poly, {ring}: {name}", make) for name, make in polynomials(modulus, terms))
    yield "Poly: long prime", lambda: (Poly("x^2 - 2", 2**19937 - 1).roots,)
    yield "Poly: long root", lambda: (Poly("5 + x", 2**19937 - 1).sqrt_series, 2)


def watch(call: Callable[[], Any], seconds: float) -> tuple[float, float, float]:
    """Run the call for at most so long. Return its time, the longest wait, and the time to stop."""
    times = [time.perf_counter()]
    raised: list[float] = []

    def handler(*_: object) -> None:
        times.append(time.perf_counter())
        if times[-1] - times[0] > seconds and not raised:
            raised.append(times[-1])
            raise KeyboardInterrupt

    signal.signal(signal.SIGALRM, handler)
    signal.setitimer(signal.ITIMER_REAL, 0.005, 0.005)
    result = None
    try:
        result = call()
        signal.setitimer(signal.ITIMER_REAL, 0)
    except KeyboardInterrupt:
        signal.setitimer(signal.ITIMER_REAL, 0)
    end = time.perf_counter()
    del result
    marks = times[: times.index(raised[0]) + 1] if raised else [*times, end]
    return end - times[0], float(np.diff(marks).max()), end - raised[0] if raised else 0.0


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--filter", default="", metavar="TEXT", help="run only calls with this text"
    )
    parser.add_argument("--seconds", type=float, default=2, help="stop each call after so long")
    arguments = parser.parse_args()
    worst = (0.0, "")
    for name, make in cases():
        if arguments.filter in name:
            function, *operands = make()
            seconds, wait, stop = watch(partial(function, *operands), arguments.seconds)
            print(
                f"{name:<48} ran {seconds:5.2f} s  wait {wait:4.2f}  stop {stop:4.2f}", flush=True
            )
            worst = max(worst, (wait + stop, name))
    print(f"\nworst {worst[0]:.2f} s ({worst[1]})")
    raise SystemExit(worst[0] > PROMISE)


if __name__ == "__main__":
    main()

"""The functions on integers, against the built-ins and math."""

import math
import random
import sys
from collections.abc import Callable
from typing import Any

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import exact_ntt

sys.set_int_max_str_digits(0)


@st.composite
def integers(draw: st.DrawFn, most_bits: int = 80_000) -> int:
    """Both signs, of random bits or next to a power of two, and often at the edge of a word."""
    bits = draw(st.sampled_from([0, 1, 32, 63, 64, 65, 128]) | st.integers(0, most_bits))
    if draw(st.booleans()):
        size = random.Random(draw(st.integers())).getrandbits(bits)
    else:
        size = 2**bits + draw(st.integers(-1, 1))
    return -size if draw(st.booleans()) else size


def outcome(function: Callable[..., object], *arguments: int) -> object:
    try:
        return function(*arguments)
    except (ValueError, ZeroDivisionError) as error:
        return type(error)


@given(integers(), integers())
def test_mul(a: int, b: int) -> None:
    assert exact_ntt.mul(a, b) == a * b
    assert exact_ntt.mul(a, a) == a * a


@given(st.lists(integers(3000), max_size=20))
def test_prod(factors: list[int]) -> None:
    assert exact_ntt.prod(factors) == math.prod(factors)
    assert exact_ntt.prod(filter(None, factors)) == math.prod(filter(None, factors))


@given(integers(), integers())
@example(0, 0)
def test_divmod(a: int, b: int) -> None:
    assert outcome(exact_ntt.divmod, a, b) == outcome(divmod, a, b)
    assert outcome(exact_ntt.divmod, a * b, b) == outcome(divmod, a * b, b)


@given(integers(300), st.integers(0, 300))
def test_pow(base: int, exp: int) -> None:
    assert exact_ntt.pow(base, exp) == base**exp


@given(integers(1500), integers(200), integers(1500))
def test_modular_pow(base: int, exp: int, mod: int) -> None:
    assert outcome(exact_ntt.pow, base, exp, mod) == outcome(pow, base, exp, mod)


def test_every_small_modular_pow() -> None:
    for base in range(-6, 7):
        for exp in range(-3, 4):
            for mod in range(-6, 7):
                assert outcome(exact_ntt.pow, base, exp, mod) == outcome(pow, base, exp, mod)


@pytest.mark.parametrize("base", [-1, 0, 1])
@pytest.mark.parametrize("exp", [2**63, 2**64 - 1, 2**64, 2**64 + 1, 10**100 + 1])
def test_small_powers_by_huge_exponents(base: int, exp: int) -> None:
    assert exact_ntt.pow(base=base, exp=exp, mod=None) == base**exp


@given(integers())
def test_isqrt(a: int) -> None:
    for radicand in (a, a * a, a * a - 1):
        assert outcome(exact_ntt.isqrt, radicand) == outcome(math.isqrt, radicand)


@given(integers(40_000), integers(40_000), integers(10_000))
def test_gcd(a: int, b: int, shared: int) -> None:
    assert exact_ntt.gcd(a * shared, b * shared) == math.gcd(a * shared, b * shared)


@given(integers())
def test_decimal_text(a: int) -> None:
    text = str(a)
    assert exact_ntt.to_decimal(a) == text
    assert exact_ntt.from_decimal(text) == a


def test_integers_long_enough_for_threads() -> None:
    bits, prime = 10**7, 2**61 - 1
    a, b = random.Random(1).getrandbits(bits), -random.Random(2).getrandbits(bits)
    product = exact_ntt.mul(a, b)
    assert product % prime == (a % prime) * (b % prime) % prime
    assert exact_ntt.divmod(product - 1, b) == (a, -1)
    assert exact_ntt.from_decimal(exact_ntt.to_decimal(b)) == b


def test_whatever_has_an_index_is_an_integer() -> None:
    class Odd(int):
        def bit_length(self) -> int:
            return 1

    assert exact_ntt.mul(Odd(2**200), True) == 2**200
    assert exact_ntt.prod(np.full(3, 2**64 - 1, np.uint64)) == (2**64 - 1) ** 3


@pytest.mark.parametrize(
    ("name", "arguments", "exception", "cause"),
    [
        ("mul", (1.0, 2), TypeError, "float"),
        ("mul", (1, "2"), TypeError, "str"),
        ("prod", ([0, 1.5],), TypeError, "float"),
        ("prod", (7,), TypeError, "iterable"),
        ("divmod", (1, 0), ZeroDivisionError, "zero"),
        ("pow", (2, -1), ValueError, "needs a modulus"),
        ("pow", (0, -1), ZeroDivisionError, "negative power"),
        ("pow", (2, 3, 0), ValueError, "modulus is 0"),
        ("pow", (2, -1, 4), ValueError, "not invertible"),
        ("pow", (2, 0.5), TypeError, "float"),
        ("pow", (2, 10**15), MemoryError, "out of memory"),
        ("pow", (-3, 10**400), MemoryError, "out of memory"),
        ("isqrt", (-1,), ValueError, "negative"),
        ("gcd", (None, 1), TypeError, "NoneType"),
        ("to_decimal", (1e3,), TypeError, "float"),
        ("from_decimal", ("",), ValueError, "no digits"),
        ("from_decimal", ("12é",), ValueError, "position 2"),
        ("from_decimal", ("\ud800",), ValueError, "surrogate"),
        ("from_decimal", (12,), TypeError, "int"),
    ],
)
def test_bad_input(name: str, arguments: Any, exception: type[Exception], cause: str) -> None:
    with pytest.raises(exception, match=cause):
        getattr(exact_ntt, name)(*arguments)


def test_an_absurd_product_is_refused_unless_it_is_zero() -> None:
    factors = [1 << 10**8] * 10**6
    with pytest.raises(MemoryError):
        exact_ntt.prod(factors)
    assert exact_ntt.prod([*factors, 0]) == 0


@given(st.lists(integers(3000), max_size=4), integers(300))
def test_any_number_of_integers(values, shared):
    multiples = [value * shared for value in values]
    assert exact_ntt.gcd(*multiples) == math.gcd(*multiples)
    assert exact_ntt.prod(values, start=shared) == math.prod(values, start=shared)


def test_the_keywords_of_gcd():
    assert exact_ntt.gcd(a=12, b=18) == exact_ntt.gcd(12, b=18) == exact_ntt.gcd(b=12, a=18) == 6
    for integers, named in [((1,), {"a": 2}), ((1, 2), {"b": 3}), ((), {"c": 1})]:
        with pytest.raises(TypeError, match="keyword"):
            exact_ntt.gcd(*integers, **named)


@pytest.mark.parametrize("bits", range(238, 244))
def test_where_the_built_in_operators_hand_over(bits):
    short, long = 1 - 2**bits, 3**2000
    assert exact_ntt.mul(short, long) == short * long
    for divisor in (short, long >> bits):
        assert exact_ntt.divmod(-long, divisor) == divmod(-long, divisor)


@given(st.integers(0, 9000), integers(80) | st.sampled_from([998244353, 2**64 + 13, 2**89 - 1]))
def test_factorial(n, mod):
    assert exact_ntt.factorial(n) == math.factorial(n)
    assert not mod or exact_ntt.factorial(n, mod) == math.factorial(n) % mod


def test_factorials_that_no_memory_holds():
    prime = 1_000_003
    assert exact_ntt.factorial(prime - 1, prime) == prime - 1
    assert exact_ntt.factorial(prime - 1, prime << 64) % prime == prime - 1
    assert exact_ntt.factorial(10**40, 10**30) == exact_ntt.factorial(10**40, 10**50) == 0
    assert exact_ntt.factorial(10**12, 2**10**5) == 0
    for arguments, exception in [
        ((-1,), ValueError),
        ((1, 0), ValueError),
        ((1.0,), TypeError),
        ((10**18,), MemoryError),
        ((10**30,), OverflowError),
    ]:
        with pytest.raises(exception):
            exact_ntt.factorial(*arguments)

"""Rounding to the nearest double. Each error is an unknown with a bound."""

import math
from fractions import Fraction

from .case import Domain, Number, Unsettled
from .polynomials import Poly

_TWO = Fraction(2)


def _exponent(value):
    """The k with `2^k ≤ value < 2^(k+1)`."""
    value = Fraction(value)
    k = value.numerator.bit_length() - value.denominator.bit_length()
    return k - (value < _TWO**k)


def spacing(number):
    """The distance between doubles, if it is the same over all of the number's interval."""
    if number.low <= 0 or number.high > 2 * _TWO ** _exponent(number.low):
        return None
    return _TWO ** (_exponent(number.low) - 52)


def is_double(case, number):
    """Whether it is a power of two times an integer of at most 2^53."""
    if not case.is_integer(number.exact) or number.exact.denominator() > 1:
        return False
    common = math.gcd(*map(int, number.exact.terms.values()))
    return max(-number.low, number.high) <= (common & -common) << 53


def _on_grid(case, number, step, limits):
    """A multiple of `step` that is within each of `limits` of the number."""
    size = number.size + case.unknown(Domain(limits, is_signed=True, is_integer=False)).size
    return Number(case.integer(size / step) * step, size, *case.extremes(size))


def nearest_integer(case, number):
    return _on_grid(case, number, 1, (Poly.of(Fraction(1, 2)),))


def rounded(case, number):
    number = case.tightened(number)
    largest = max(-number.low, number.high)
    if largest == 0 or is_double(case, number):
        return number
    # Far from overflow. A tiny value errs by at most 2^−1022, flushed or not: far under each bound.
    if not _TWO**-500 < largest < _TWO**500:
        raise Unsettled("a double may be out of range")
    if (step := spacing(number)) and step >= 1:
        near = _on_grid(case, number, int(step), (Poly.of(step / 2),))
        return near.within(number.low // step * step, -(-number.high // step) * step)
    # A value that is barely past a power of two is rounded to that.
    k = _exponent(largest)
    absolute = _TWO ** (k - 53 - (largest <= _TWO**k + _TWO ** (k - 54)))
    terms = number.size.terms.items()
    relative = sum(abs(c) * case.limits(monomial)[0][0] for monomial, c in terms) / 2**53
    limits = (relative, Poly.of(absolute))
    if case.is_integer(number.exact) and number.exact.denominator() == 1:
        return _on_grid(case, number, 1, limits)
    return number + case.unknown(Domain(limits, is_signed=True, is_integer=False))

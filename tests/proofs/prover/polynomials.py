"""Polynomials with rational coefficients. Unknowns are numbered, and number 0 is the modulus."""

import math
from fractions import Fraction


def _times(a, b):
    """A monomial is a sorted tuple of `(unknown, power)`. The modulus may have a negative power."""
    if not a or not b:
        return a or b
    powers = dict(a)
    for unknown, power in b:
        powers[unknown] = powers.get(unknown, 0) + power
    return tuple(sorted(item for item in powers.items() if item[1]))


class Poly:
    __slots__ = ("terms",)

    def __init__(self, terms):
        self.terms = {monomial: c for monomial, c in terms.items() if c}

    @staticmethod
    def of(value):
        return value if isinstance(value, Poly) else Poly({(): value})

    @staticmethod
    def unknown(number, power=1):
        return Poly({((number, power),): 1}) if power else Poly.of(1)

    def __add__(self, other):
        terms = dict(self.terms)
        for monomial, c in Poly.of(other).terms.items():
            terms[monomial] = terms.get(monomial, 0) + c
        return Poly(terms)

    def __mul__(self, other):
        terms = {}
        for b, y in Poly.of(other).terms.items():
            for a, x in self.terms.items():
                monomial = _times(a, b)
                terms[monomial] = terms.get(monomial, 0) + x * y
        return Poly(terms)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self):
        return self.map(lambda c: -c)

    def __sub__(self, other):
        return self + -other

    def __rsub__(self, other):
        return -self + other

    def __truediv__(self, number):
        quotients = self.map(lambda c: Fraction(c) / number)
        return quotients.map(lambda c: c.numerator if c.denominator == 1 else c)

    def __eq__(self, other):
        return self.terms == Poly.of(other).terms if isinstance(other, Poly | int) else False

    def __hash__(self):
        return hash(frozenset(self.terms.items()))

    def map(self, change):
        return Poly({monomial: change(c) for monomial, c in self.terms.items()})

    def coefficient(self, *monomial):
        return self.terms.get(monomial, 0)

    def unknowns(self):
        return {unknown for monomial in self.terms for unknown, _ in monomial}

    def denominator(self):
        return math.lcm(*(c.denominator for c in self.terms.values()))

    def substitute(self, values):
        """Puts polynomials for the unknowns that `values` has."""
        total = {}
        for monomial, c in self.terms.items():
            term = Poly({tuple(item for item in monomial if item[0] not in values): c})
            for unknown, power in monomial:
                if unknown in values:
                    assert power > 0, "a substitution under a fraction's line"
                    term = math.prod([values[unknown]] * power, start=term)
            for product, part in term.terms.items():
                total[product] = total.get(product, 0) + part
        return Poly(total)


P = Poly.unknown(0)
OVER_P = Poly.unknown(0, -1)

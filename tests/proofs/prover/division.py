"""Quotients and remainders, by powers of two and by the modulus, and congruence."""

import math
from fractions import Fraction

from .case import Case, Domain, Number, Unsettled
from .polynomials import OVER_P, P, Poly

_WORD = 1 << 64


class Divisions(Case):
    def __init__(self, moduli):
        super().__init__(moduli)
        self.p = self.number(P)
        self.remainders = {}
        # What each remainder by the modulus stands for: its dividend, less a multiple.
        self.dividends = {}
        self.inverse = self.unknown(Domain((Poly.of(_WORD - 1),)))
        # For an odd modulus, `p·inverse = 1 + 2^64·excess`.
        self.excess = self.integer((P * self.inverse.size - 1) / _WORD)
        self.facts += [self.inverse.size - 1] * moduli.are_odd

    def _expanded(self, exact):
        """The same integer, in a form whose coefficients show its low bits."""
        exact = exact.substitute(self.dividends)
        if not self.moduli.are_odd:
            return exact
        [inverse] = self.inverse.exact.unknowns()
        cancel = OVER_P * Poly.unknown(inverse, -1) * (1 + _WORD * self.excess)
        while paired := {m: c for m, c in exact.terms.items() if {0, inverse} <= dict(m).keys()}:
            exact += Poly(paired) * (cancel - 1)
        return exact

    def _congruent_forms(self, number, power):
        """Numbers that differ from this one by multiples of `power`."""
        yield (number := self.tightened(number))
        if multiple := (number.low + number.high) // (2 * power):
            yield number - multiple * power
        seen = [number.exact]
        for form in (_shrunk(number.exact, power), _shrunk(self._expanded(number.exact), power)):
            if form not in seen:
                seen.append(form)
                yield self.number(form)

    def wrapped(self, number, power):
        """The remainder by a power of two. Where the quotient is small, each value is a case."""
        if number.low >= 0 and number.high < power:
            return number
        for form in self._congruent_forms(number, power):
            if self.is_always_under(form, 2 * power, -power):
                if not self.is_natural(form):
                    form += power
                elif self.is_natural(form - power):
                    form -= power
                return form.within(0, power - 1)
        return self.low_bits(number, power)

    def masked(self, number, power):
        """As `wrapped`, where the quotient is 0 or is left unknown."""
        for form in self._congruent_forms(number, power):
            if self.is_always_under(form, power):
                return form.within(0, power - 1)
        return self.low_bits(number, power)

    def low_bits(self, number, power):
        """The remainder by a power of two, as one unknown for all that are congruent."""
        key = _shrunk(self._expanded(number.exact), power)
        if (floor := number.low // power) == number.high // power:
            self.remainders.setdefault((key, power), number - floor * power)
            return number - floor * power
        if not key.unknowns():
            return Number.of(key.coefficient() % power)
        if (common := math.gcd(power, *key.terms.values())) > 1:
            return self.low_bits(self.number(key / common), power // common) * common
        if (key, power) not in self.remainders:
            rest = self.unknown(Domain((Poly.of(power - 1),)))
            exact = number.exact - power * self.integer((number.size - rest.size) / power)
            self.remainders[key, power] = Number(exact, rest.size, 0, power - 1)
        return self.remainders[key, power]

    def high_bits(self, number, power):
        """The quotient by a power of two, rounded down."""
        multiple = number - self.low_bits(number, power)
        exact = multiple.exact / power
        if exact.denominator() > 1:
            exact = self._expanded(multiple.exact) / power
        assert exact.denominator() == 1
        quotient = Number(exact, multiple.size / power, number.low // power, number.high // power)
        return self.noted(quotient)

    def divided(self, number):
        """The quotient and the remainder by the modulus, of a number that is not negative."""
        if number.high < self.moduli.low:
            return Number.of(0), number
        if number.exact not in self.remainders:
            rest = self.unknown(Domain((P - 1,)))
            size = (number.size - rest.size) * OVER_P
            quotient = Number(self.integer(size), size, 0, number.high // self.moduli.low)
            [unknown] = rest.exact.unknowns()
            self.dividends[unknown] = number.exact.substitute(self.dividends) - P * quotient.exact
            self.remainders[number.exact] = quotient, rest
        return self.remainders[number.exact]

    def prove_equal(self, x, y, what):
        if not self.is_always_under(x - y, 1):
            raise Unsettled(f"{what} may be wrong")

    def prove_same_low_bits(self, x, y, power, what):
        if _shrunk(self._expanded((x - y).exact), power) != 0:
            raise Unsettled(f"{what} may be wrong")

    def prove_congruent(self, x, y, what):
        """Modulo the modulus. If that is odd, a coefficient may be over a power of two."""
        difference = (x - y).exact.substitute(self.dividends)
        denominator = difference.denominator()
        are_units = denominator == 1 or (self.moduli.are_odd and denominator.bit_count() == 1)
        if not (are_units and self.is_integer(difference)):
            raise Unsettled(f"{what} may be no integer")
        [excess] = self.excess.unknowns()
        rest = difference.substitute({0: Poly.of(0), excess: Poly.of(Fraction(-1, _WORD))})
        if self.moduli.low == self.moduli.high:
            rest = rest.map(lambda c: c.numerator % self.moduli.low)
        if rest != 0:
            raise Unsettled(f"{what} may have the wrong residue")


def _shrunk(exact, power):
    """Each coefficient, less the nearest multiple of `power`."""
    return exact.map(lambda c: (int(c) + power // 2) % power - power // 2)

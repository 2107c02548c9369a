"""One case of a proof: its unknowns, what is known of them, and what follows from that."""

import copy
import itertools
import math
from dataclasses import dataclass, replace
from fractions import Fraction

from . import linear
from .polynomials import P, Poly


@dataclass(frozen=True)
class Moduli:
    low: int
    high: int
    are_odd: bool = False

    def split(self, first_of_upper):
        return [replace(self, high=first_of_upper - 1), replace(self, low=first_of_upper)]

    def extremes(self, poly):
        """Bounds on a polynomial in the modulus alone."""
        low = high = 0
        for monomial, c in poly.terms.items():
            power = dict(monomial).get(0, 0)
            ends = [c * Fraction(end) ** power for end in (self.low, self.high)]
            low, high = low + min(ends), high + max(ends)
        return low, high


@dataclass(frozen=True)
class Domain:
    """From 0, or from minus each limit, up to each limit. Those are polynomials in the modulus."""

    limits: tuple
    is_signed: bool = False
    is_integer: bool = True


@dataclass(frozen=True)
class Number:
    """One number, known in three ways.

    A quotient is an unknown of its own in `exact`, which shows what divides what. In `size` it is
    the dividend less the remainder, over the divisor, so that large terms cancel and each unknown
    that is left has a domain.
    """

    exact: Poly
    size: Poly
    low: Fraction
    high: Fraction

    @staticmethod
    def of(value):
        if isinstance(value, Number):
            return value
        return Number(Poly.of(value), Poly.of(value), value, value)

    def __add__(self, other):
        y = Number.of(other)
        return Number(
            self.exact + y.exact, self.size + y.size, self.low + y.low, self.high + y.high
        )

    def __neg__(self):
        return Number(-self.exact, -self.size, -self.high, -self.low)

    def __sub__(self, other):
        return self + -other

    def __mul__(self, other):
        y = Number.of(other)
        ends = [a * b for a in (self.low, self.high) for b in (y.low, y.high)]
        return Number(self.exact * y.exact, self.size * y.size, min(ends), max(ends))

    def within(self, low, high):
        return replace(self, low=max(self.low, low), high=min(self.high, high))

    def constant(self):
        return None if self.exact.unknowns() else self.exact.coefficient()


class Unsettled(Exception):
    """The claim does not follow: it is false, or its proof needs more than is here."""


class Impossible(Exception):
    """No input is in this case."""


class TwoCases(Exception):
    """The sign of the number in `args` depends on the input."""


class TwoRanges(Exception):
    """Something changes at the modulus in `args`."""


class Case:
    def __init__(self, moduli):
        self.moduli = moduli
        self.count = 1
        self.domains = {}
        # The `size` of each unknown that has no domain.
        self.sizes = {}
        # Each is at least 0.
        self.facts = []
        self.signs = {}
        self.extents = {}

    def with_sign(self, number, is_natural):
        case = copy.copy(self)
        vars(case).update({name: copy.copy(value) for name, value in vars(self).items()})
        case.signs[number.size] = is_natural
        case.facts.append(number.size if is_natural else -number.size - 1)
        return case

    def _new(self):
        self.count += 1
        return self.count - 1

    def unknown(self, domain):
        number = self._new()
        self.domains[number] = domain
        return self.number(Poly.unknown(number))

    def integer(self, size):
        """A new name for a value that is an integer, though its `size` does not show that."""
        number = self._new()
        self.sizes[number] = size
        return Poly.unknown(number)

    def number(self, exact):
        exact = Poly.of(exact)
        size = exact.substitute(self.sizes)
        return Number(exact, size, *self.extremes(size))

    def is_integer(self, exact):
        """Whether it is one once its coefficients' denominators are cleared."""
        factors = {factor for monomial in exact.terms for factor in monomial}
        domains = [self.domains[unknown] for unknown, _ in factors if unknown in self.domains]
        return all(power > 0 for _, power in factors) and all(d.is_integer for d in domains)

    def limits(self, monomial):
        """Bounds on a monomial's size, as polynomials in the modulus, and whether it has a sign."""
        domains = [self.domains[u] for u, power in monomial if u for _ in range(power)]
        start = Poly.unknown(0, dict(monomial).get(0, 0))
        choices = itertools.product(*(domain.limits for domain in domains))
        return [math.prod(c, start=start) for c in choices], any(d.is_signed for d in domains)

    def extremes(self, size):
        low = high = 0
        for monomial, c in size.terms.items():
            if monomial not in self.extents:
                limits, is_signed = self.limits(monomial)
                least, most = min(map(self.moduli.extremes, limits), key=lambda ends: ends[1])
                has_others = any(unknown for unknown, _ in monomial)
                self.extents[monomial] = (-most * is_signed if has_others else least), most
            ends = [c * end for end in self.extents[monomial]]
            low, high = low + min(ends), high + max(ends)
        return low, high

    def tightened(self, number):
        return number.within(*self.extremes(number.size))

    def noted(self, number):
        """Makes facts of a number's interval, which its `size` alone may not show."""
        if len(number.size.terms) > 1:
            self.facts += [number.size - number.low, number.high - number.size]
        return number

    def _rows_on(self, monomial, others):
        """What the domains say of a monomial: alone, and beside others that lack one factor."""
        if not any(unknown for unknown, _ in monomial):
            return
        (limits, is_signed), term = self.limits(monomial), Poly({monomial: 1})
        yield from (limit - term for limit in limits)
        yield from (limit + term for limit in limits) if is_signed else [term]
        for factor in monomial:
            rest = tuple(other for other in monomial if other != factor)
            if factor[0] and rest and rest in others and not is_signed:
                yield Poly({rest: self.extremes(Poly({(factor,): 1}))[1]}) - term

    def _is_impossible(self, rows, strict_rows=()):
        """Whether the rows contradict the domains, and the facts that share their unknowns."""
        goals = [*rows, *strict_rows]
        unknowns, rows = set().union(*(row.unknowns() for row in goals)) - {0}, list(rows)
        others = [(fact, fact.unknowns()) for fact in self.facts]
        while related := [other for other in others if other[1] & unknowns]:
            others = [other for other in others if not other[1] & unknowns]
            unknowns = unknowns.union(*(theirs for _, theirs in related)) - {0}
            rows += [fact for fact, _ in related]
        rows, strict_rows = (list(map(linear.without_fractions, r)) for r in (rows, strict_rows))
        monomials = dict.fromkeys(m for row in rows + strict_rows for m in row.terms)
        rows += [row for monomial in monomials for row in self._rows_on(monomial, monomials)]
        powers = [0] + [dict(m).get(0, 0) for row in rows + strict_rows for m in row.terms]
        for power in range(min(powers), max(powers)):
            sides = (P - self.moduli.low, self.moduli.high - P)
            rows += [side * Poly.unknown(0, power) for side in sides]
        return linear.is_impossible(rows, strict_rows)

    def is_never_negative(self, number):
        if self.tightened(number).low >= 0:
            return True
        if self.is_integer(number.exact):
            return self._is_impossible([-number.size * number.exact.denominator() - 1])
        return self._is_impossible([], [-number.size])

    def is_always_under(self, number, limit, least=0):
        """Whether an integer is always from `least` up to under `limit`."""
        above, below = number - least, -number + limit - 1
        return self.is_never_negative(above) and self.is_never_negative(below)

    def is_natural(self, number):
        """Whether an integer is at least 0. Where that depends, the proof goes on in two parts."""
        if number.low >= 0 or number.high < 0:
            return number.low >= 0
        size = number.size
        if size not in self.signs:
            answers = (self.is_never_negative(number), self.is_never_negative(-number - 1))
            if all(answers):
                raise Impossible
            if not any(answers):
                slope, offset = size.coefficient((0, 1)), size.coefficient()
                if size != slope * P + offset:
                    raise TwoCases(number)
                root = Fraction(-offset, slope)
                raise TwoRanges(math.ceil(root) if slope > 0 else math.floor(root) + 1)
            self.signs[size] = answers[0]
        return self.signs[size]

    def prove_within(self, number, domain, what):
        for limit in map(self.number, domain.limits):
            least = limit if domain.is_signed else 0
            if not self.is_never_negative(number + least):
                raise Unsettled(f"{what} may be too small")
            if not self.is_never_negative(limit - number):
                raise Unsettled(f"{what} may be too large")

"""The number that a term stands for, in one case."""

import math
from fractions import Fraction

from . import rounding, terms
from .case import Impossible, Number, Unsettled
from .division import Divisions
from .ir import bits_double
from .polynomials import OVER_P
from .terms import is_known

_ARITHMETIC = {"add": Number.__add__, "sub": Number.__sub__, "mul": Number.__mul__}
_DOUBLES = {"fadd", "fsub", "fmul", "fdiv", "fma", "fneg", "nearest_integer", "to_double", "double"}


def _remembered(method):
    def look_up(self, term, *args):
        key = (method.__name__, term, *args)
        if key not in self.values:
            self.values[key] = method(self, term, *args)
        return self.values[key]

    return look_up


class Meaning(Divisions):
    def __init__(self, moduli):
        super().__init__(moduli)
        self.values = {}

    @_remembered
    def unsigned(self, term):
        if is_known(term):
            return Number.of(term)
        if term.op == "join":
            low, low_width, high = term.args
            return self.unsigned(low) + self.unsigned(high) * (1 << low_width)
        return self.wrapped(self.unwrapped(term), 1 << term.width)

    def signed(self, term, width=64):
        if is_known(term):
            return Number.of(terms.signed(term, width))
        half = 1 << (width - 1)
        return self.wrapped(self.unwrapped(term) + half, 2 * half) - half

    @_remembered
    def unwrapped(self, term):
        """An integer whose low bits are the term's."""
        if is_known(term):
            return Number.of(term)
        op, width, args = term.op, term.width, term.args
        if op in _ARITHMETIC:
            number = _ARITHMETIC[op](*map(self.unwrapped, args))
            return self.noted(number) if op == "mul" and number.high < 2**64 else number
        if op in _DOUBLES:
            return self._bits_of_double(self.real(term))
        match op, *args:
            case "input", _, domain:
                return self.unknown(domain)
            case ("modulus",):
                return self.p
            case ("inverse",):
                return self.inverse
            case "quotient" | "remainder", x:
                return self.divided(self.unsigned(x))[op == "remainder"]
            case "quotient_with", x, radix, rest:
                # An integer under the radix whose product with the modulus is `x·radix − rest`.
                size = (self.unsigned(x).size * radix - self.unsigned(rest).size) * OVER_P
                return Number(self.integer(size), size, 0, radix - 1)
            case "join", low, low_width, high:
                return self.unsigned(low) + self.unwrapped(high) * (1 << low_width)
            case "extract", x, 0 if x.op == "input" and not x.args[1].is_signed:
                return self.masked(self.unsigned(x), 1 << width)
            case "extract", x, 0:
                return self.unwrapped(x)
            case "extract" | "lshr", x, int(bits):
                if bits == x.width - 1:
                    return Number.of(int(not self.is_natural(self.signed(x, x.width))))
                return self.high_bits(self.unsigned(x), 1 << bits)
            case "ashr", x, int(bits):
                return self.high_bits(self.signed(x, width), 1 << bits)
            case "shl", x, int(bits) if terms.exists("lshr", width, x, width - bits):
                # The code takes the top bits apart, so it means to lose them here.
                return self.low_bits(self.unwrapped(x), 1 << (width - bits)) * (1 << bits)
            case "shl", x, int(bits):
                return self.unwrapped(x) * (1 << bits)
            case "extend_sign", x:
                return self.signed(x, x.width)
            case "select", condition, x, y:
                return self.unwrapped(x if self.holds(condition) else y)
            case "and" | "or" | "xor", x, y:
                return self._bitwise(op, width, x, y)
            case "eq", _, x, y:
                difference = self.unsigned(x) - self.unsigned(y)
                return Number.of(int(self.is_natural(difference) and self.is_natural(-difference)))
            case "ult", bits, x, y:
                return self._is_less(self.unsigned(x), self.unsigned(y))
            case "slt", bits, x, y:
                return self._is_less(self.signed(x, bits), self.signed(y, bits))
            case "flt", x, y:
                return self._is_less(self.whole(x), self.whole(y))
            case "overflows", name, is_signed, bits, x, y:
                x, y = (self.signed(z, bits) if is_signed else self.unsigned(z) for z in (x, y))
                raised = _ARITHMETIC[name](x, y) + (is_signed << (bits - 1))
                fits = self.is_natural(raised) and not self.is_natural(raised - (1 << bits))
                return Number.of(int(not fits))
        raise NotImplementedError(f"`{op}` of unknown values")

    def _is_less(self, x, y):
        return Number.of(int(not self.is_natural(x - y)))

    def holds(self, condition):
        return self.unsigned(condition).constant() == 1

    def _constant(self, term):
        """The term's value, if it has only one in this case. A flag's two values are two cases."""
        number = self.unwrapped(term)
        if number.constant() is None and number.high - number.low == 1:
            return number.high if self.is_natural(number - number.high) else number.low
        return number.constant()

    def _bitwise(self, op, width, x, y):
        """One side must be constant in this case."""
        if self._constant(y) is None:
            x, y = y, x
        number, mask = self.unwrapped(x), self._constant(y)
        if mask is None:
            raise NotImplementedError(f"`{op}` of two unknown values")
        mask = int(mask) & terms.ones(width)
        if (constant := number.constant()) is not None:
            return Number.of(terms.binary(op, width, int(constant) & terms.ones(width), mask))
        # `x | m` and `x ^ m` are `x + m`, less once and twice what they share.
        shared = self._under_mask(x, width, mask)
        return shared if op == "and" else number + mask - shared * (1 if op == "or" else 2)

    def _under_mask(self, x, width, mask):
        # A product or an input has no bound to be found.
        cut = self.low_bits if x.op in ("mul", "input") else self.masked

        def below(bits):
            return self.unsigned(x) if bits == width else cut(self.unwrapped(x), 1 << bits)

        total, edges = Number.of(0), mask ^ mask << 1
        for bits in (bits for bits in range(1, width + 1) if edges >> bits & 1):
            total += below(bits) * (-1 if mask >> bits & 1 else 1)
        return self.noted(self.tightened(total).within(0, mask))

    def _bits_of_double(self, number):
        step = rounding.spacing(number)
        if not step or (number.exact / step).denominator() > 1 or not self.is_integer(number.exact):
            raise Unsettled("the exponent of a double whose bits are read may change")
        exponent = int(math.log2(step)) + 1075
        steps = Number(
            number.exact / step, number.size / step, number.low / step, number.high / step
        )
        return steps + ((exponent - 1) << 52)

    @_remembered
    def real(self, term):
        """The value of a double."""
        if is_known(term):
            value = Fraction(bits_double(term))
            return Number.of(int(value) if value.denominator == 1 else value)
        match term.op, *term.args:
            case "double", x:
                return self.unwrapped(x)
            case "fadd" | "fsub" | "fmul", x, y:
                return rounding.rounded(self, _ARITHMETIC[term.op[1:]](self.real(x), self.real(y)))
            case "fma", x, y, z:
                return rounding.rounded(self, self.real(x) * self.real(y) + self.real(z))
            case "fdiv", x, y if self.real(y).exact == self.p.exact:
                return rounding.rounded(self, self.real(x) * self.number(OVER_P))
            case "fneg", x:
                return -self.real(x)
            case "nearest_integer", x:
                return rounding.nearest_integer(self, self.real(x))
            case "to_double", x, is_signed:
                number = self.tightened(self.signed(x, x.width) if is_signed else self.unsigned(x))
                if not rounding.is_double(self, number):
                    raise Unsettled("an integer may not fit a double")
                return number
            case "ratio", x, error:
                return self.real(x) * self.number(OVER_P) + self.unwrapped(error)
        bits = self.unsigned(term)
        exponent = int(bits.low) >> 52
        limit = (exponent + 1) << 52
        if not (1075 <= exponent < 2046 and self.is_never_negative(-bits + limit)):
            raise Unsettled("the exponent of a double that is made from bits may change")
        return (bits.within(0, limit) - ((exponent - 1) << 52)) * (1 << (exponent - 1075))

    def whole(self, term):
        """The value of a double that must be an integer."""
        number = self.real(term)
        if not self.is_integer(number.exact) or number.exact.denominator() > 1:
            raise Unsettled("a double may be no integer")
        return number

    def forget_all_but_domain(self, term, domain):
        """Goes on with a double that is known only to be in a domain, once that is proven."""
        self.prove_within(self.whole(term), domain, "a double")
        self.values["real", term] = self.unknown(domain)

    def assume(self, condition, truth):
        if self.holds(condition) != truth:
            raise Impossible

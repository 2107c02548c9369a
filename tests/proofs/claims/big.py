"""The arithmetic in lanes modulo a prime of four limbs, for every such prime.

The prover's unknown modulus is the prime's lowest digit, and its other digits are unknowns too.
The claims on the code are exact equations between integers, with digits in and digits out. `ranges`
then shows that those equations keep each value as small as the code's comments say.
"""

import itertools
from dataclasses import dataclass

import z3

from prover.case import Moduli, Number, Unsettled
from prover.terms import binary, make, modulus, ones

from .contracts import Range, words

TIGHT_BITS, FOLDED_BIT, LOOSE_BITS = 257, 258, 259


@dataclass(frozen=True)
class Big:
    backend: int
    lanes: int
    count: int
    bits: int

    @property
    def moduli(self):
        return Moduli(1, ones(self.bits), are_odd=True)

    def digits(self, bits):
        """Any digits of a value under 2^bits."""
        return [words(min(self.bits, bits - k * self.bits)).any(64) for k in range(self.count)]

    def value(self, case, digits, read=None):
        read = read or case.unsigned
        return sum((read(x) * 2 ** (k * self.bits) for k, x in enumerate(digits)), Number.of(0))

    def result(self, case, digits):
        """Its lower digits must be digits. The top one has a sign: `ranges` bounds the whole."""
        for digit in digits[:-1]:
            words(self.bits).proven_value(case, digit)
        return self.value(case, digits, case.signed)

    @property
    def columns(self):
        """Each row adds so much to a column, which then moves down. The lowest takes a carry."""
        row = 2 ** (2 * self.bits + 1 if self.bits <= 32 else self.bits + 2)
        return [Range((self.count - k + (k == 0)) * row) for k in range(self.count)]

    def any_columns(self):
        return [form.any(64) for form in self.columns]

    def constants(self):
        """p, `inverse`, `excess` and `bias`."""
        inverse = binary("and", 64, binary("sub", 64, 0, make("inverse", 64)), ones(self.bits))
        p = [modulus(), *self.digits(256)[1:]]
        return p, [inverse], self.digits(FOLDED_BIT + 1), self.digits(TIGHT_BITS + 1)

    def enter(self, path, name, constants, given):
        """From the operands of each lane to its results."""
        path.send(64, [x for x in itertools.chain(*constants) for _ in range(self.lanes)])
        path.send(64, [x for vector in zip(*given, strict=True) for x in vector])
        path.enter(self.backend, "big", name)
        out = path.receive(64)
        return [out[lane :: self.lanes] for lane in range(self.lanes)]

    def call(self, path, name, *operands):
        """Gives p, `excess`, `bias`, and each lane's operands and results."""
        p, _, excess, bias = constants = self.constants()
        given = [[x for make_one in operands for x in make_one()] for _ in range(self.lanes)]
        lanes = zip(given, self.enter(path, name, constants, given), strict=True)
        return p, excess, bias, lanes


def _limbs(case, limbs):
    return sum((case.unsigned(x) * 2 ** (64 * k) for k, x in enumerate(limbs)), Number.of(0))


def split(path, big):
    def goal(case, *values):
        case.prove_equal(big.result(case, values[4:]), _limbs(case, values[:4]), "the value")

    for xs, out in big.call(path, "split", lambda: [words(64).any(64) for _ in range(4)])[3]:
        path.prove(goal, *xs, *out)


def join(path, big):
    def goal(case, *values):
        case.prove_equal(_limbs(case, values[:4]), big.value(case, values[4:]), "the value")

    for xs, out in big.call(path, "join", lambda: big.digits(256))[3]:
        path.prove(goal, *out, *xs)


def _parts(values, count):
    return [values[start : start + count] for start in range(0, len(values), count)]


def reduce(path, big):
    """It takes p off just where that leaves no negative value."""

    def goal(case, *values):
        p, x, out = _parts(values, big.count)
        p, x = big.value(case, p), big.value(case, x)
        case.prove_equal(big.result(case, out), x - p if case.is_natural(x - p) else x, "the rest")

    p, _, _, lanes = big.call(path, "reduce", lambda: big.digits(TIGHT_BITS))
    for xs, out in lanes:
        path.prove(goal, *p, *xs, *out)


def add_row(path, big):
    """`out·2^BITS = sum + digit·w + m·p` for a digit m, and the columns keep their bounds."""
    radix = 2**big.bits

    def goal(case, digit, *values):
        p, before, w, out = _parts(values, big.count)
        total = big.value(case, before) + case.unsigned(digit) * big.value(case, w)
        total += case.low_bits(-total * case.inverse, radix) * big.value(case, p)
        for column, form in zip(out, big.columns, strict=True):
            form.proven_value(case, column)
        case.prove_equal(big.value(case, out) * radix, total, "the row")

    operands = (big.any_columns, lambda: [words(big.bits).any(64)], lambda: big.digits(TIGHT_BITS))
    p, _, _, lanes = big.call(path, "add_row", *operands)
    for xs, out in lanes:
        path.prove(goal, xs.pop(big.count), *p, *xs, *out)


def carried(path, big):
    def goal(case, *values):
        columns, out = _parts(values, big.count)
        case.prove_equal(big.result(case, out), big.value(case, columns), "the value")

    for xs, out in big.call(path, "carried", big.any_columns)[3]:
        path.prove(goal, *xs, *out)


def mul(path, big):
    """It is the rows and the carries, term for term. So `out·R = x·w + m·p`, for an m under R."""
    constants, x, w = big.constants(), big.digits(LOOSE_BITS), big.digits(TIGHT_BITS)

    def lane_by_lane(name, *operands):
        return big.enter(path, name, constants, [list(itertools.chain(*operands))] * big.lanes)[0]

    columns = [0] * big.count
    for digit in x:
        columns = lane_by_lane("add_row", columns, [digit], w)
    out = big.enter(path, "mul", constants, [x + w] * big.lanes)
    if out != [lane_by_lane("carried", columns)] * big.lanes:
        raise Unsettled("the product is not its steps")
    path.prove(lambda _: None)


def sum_and_difference(path, big):
    def goal(case, *values):
        *given, first, second = _parts(values, big.count)
        excess, bias, x, t = (big.value(case, digits) for digits in given)
        folded = x - excess if case.is_natural(x - 2**FOLDED_BIT) else x
        case.prove_equal(big.result(case, first), folded + t, "the sum")
        case.prove_equal(big.result(case, second), folded + bias - t, "the difference")

    operands = (lambda: big.digits(LOOSE_BITS), lambda: big.digits(TIGHT_BITS))
    _, excess, bias, lanes = big.call(path, "sum_and_difference", *operands)
    for xs, out in lanes:
        path.prove(goal, *excess, *bias, *xs, *out)


def ranges(path, big):
    """What the equations above give, for a p under 2^256 and its constants."""
    p, excess, bias, x, t, w, m = z3.Reals("p excess bias x t w m")
    radix = 2 ** (big.count * big.bits)

    def within(value, limit):
        return z3.And(value >= 0, value < limit)

    folded, solver = z3.If(x >= 2**FOLDED_BIT, x - excess, x), z3.SolverFor("QF_NRA")
    solver.add(p > 0, p < 2**256, within(2**FOLDED_BIT - excess, p))
    solver.add(within(bias - 2**TIGHT_BITS, p + 1), p + 1 <= 2**256)
    solver.add(within(x, 2**LOOSE_BITS), within(t, 2**TIGHT_BITS), within(w, 2 * p))
    solver.add(within(m, radix))
    if solver.check() != z3.sat:
        raise Unsettled("no values are in range")
    goals = [within(value, 2**LOOSE_BITS) for value in (folded + t, folded + bias - t)]
    goals += [within(x * w + m * p, 2 * p * radix), 2 * p <= 2**TIGHT_BITS]
    goals += [within(excess, 2 ** (FOLDED_BIT + 1)), within(bias, 2 ** (TIGHT_BITS + 1))]
    if solver.check(z3.Not(z3.And(goals))) != z3.unsat:
        raise Unsettled("a value may be out of its range")
    path.prove(lambda _: None)


CLAIMS = [split, join, reduce, add_row, carried, mul, sum_and_difference, ranges]

"""The products of digits that multiply short integers, and the carries between their columns."""

from dataclasses import dataclass

from prover.case import Unsettled
from prover.terms import binary

from .contracts import Range, words


@dataclass(frozen=True)
class Digits:
    backend: int
    lanes: int
    bits: int
    max_terms: int
    column_bits: int

    def call(self, path, name, *lanes):
        path.send(64, lanes)
        path.enter(self.backend, "limbs", name)


def products(path, digits):
    """Each product adds a low and a high half that make it exactly, neither larger than a digit."""
    lanes, radix = digits.lanes, 2**digits.bits
    factors = [words(digits.bits).any(64) for _ in range(2 * lanes * digits.max_terms)]
    digits.call(path, "products", *factors)
    before = path.receive(64)
    if any(before):
        raise Unsettled("the sum of no products is not zero")

    def goal(case, low, high, x, y):
        low, high = (Range(radix, is_signed=True).proven_value(case, half) for half in (low, high))
        case.prove_equal(low + high * radix, case.unsigned(x) * case.unsigned(y), "the product")

    for start in range(0, len(factors), 2 * lanes):
        after = path.receive(64)
        gains = [binary("sub", 64, new, old) for new, old in zip(after, before, strict=True)]
        for j in range(lanes):
            path.prove(goal, *gains[j::lanes], *factors[start + j : start + 2 * lanes : lanes])
        before = after


def carries(path, digits):
    """The digits and what is carried out are worth the columns and what was carried in."""
    lanes, radix = digits.lanes, 2**digits.bits
    column, high = (
        Range(most, is_signed=True)
        for most in (2**digits.column_bits - 1, 2**digits.column_bits // radix)
    )
    ripple = Range(1, is_signed=True)
    inputs = [form.any(64) for form in [high] * lanes + [ripple] + [column] * lanes]
    digits.call(path, "carries", *inputs)
    outputs = [*path.receive(64), path.receive(64)[-1], *path.receive(64)]

    def goal(case, *values):
        *out, high_out, ripple_out = values[: lanes + 2]
        high_in, ripple_in, *columns = map(case.signed, values[lanes + 2 :])
        balance = high.proven_value(case, high_out) + ripple.proven_value(case, ripple_out)
        for digit, total in reversed(list(zip(out, columns, strict=True))):
            balance = balance * radix + words(digits.bits).proven_value(case, digit) - total
        case.prove_equal(balance, high_in + ripple_in, "the sum of the digits")

    path.prove(goal, *outputs, *inputs[lanes - 1 :])


CLAIMS = [products, carries]

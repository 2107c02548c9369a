"""The ranges and forms that each field's comments state, as data. No limit on moduli is here."""

from dataclasses import dataclass
from fractions import Fraction

from prover.case import Domain, Unsettled
from prover.polynomials import OVER_P, P, Poly
from prover.terms import binary, extract, join, make, ones, resize, unknown


@dataclass(frozen=True)
class Range:
    """Integers from 0, or from `−most`, up to `most` and up to `cap`."""

    most: Poly
    is_signed: bool = False
    in_doubles: bool = False
    cap: int | None = None

    @property
    def domain(self):
        caps = () if self.cap is None else (Poly.of(self.cap),)
        return Domain((Poly.of(self.most), *caps), self.is_signed)

    def any(self, bits):
        value = unknown(bits, self.domain)
        return make("double", 64, value) if self.in_doubles else value

    def value(self, case, lane):
        if self.in_doubles:
            return case.whole(lane)
        return case.signed(lane) if self.is_signed else case.unsigned(lane)

    def proven_value(self, case, lane):
        case.prove_within(self.value(case, lane), self.domain, "the result")
        return self.value(case, lane)

    def includes(self, other, moduli):
        is_narrower = moduli.extremes(Poly.of(self.most) - other.most)[0] >= 0
        is_capped = self.cap is None or (other.cap is not None and other.cap <= self.cap)
        return is_narrower and is_capped and self.is_signed >= other.is_signed


def under(multiple):
    return Range(multiple * P - 1)


def words(bits):
    return Range(ones(bits))


def doubles(multiple):
    return Range(Fraction(multiple) * P, is_signed=True, in_doubles=True)


REDUCED = under(1)
SMALL = Range(P - 1, is_signed=True, cap=ones(63))
SMALL_NATURAL = Range(P - 1, cap=ones(63))


class TwoDigits:
    """A reduced value, with 31 bits in the lane's low half and the rest in its high half."""

    def any(self, bits):
        value = REDUCED.any(64)
        low, high = binary("and", 64, value, ones(31)), binary("lshr", 64, value, 31)
        return join(extract(low, 0, 32), 32, extract(high, 0, 32), 32)

    def value(self, case, lane):
        return case.unsigned(extract(lane, 0, 32)) + case.unsigned(extract(lane, 32, 32)) * 2**31

    def proven_value(self, case, lane):
        whole = case.unsigned(lane)
        low = case.low_bits(whole, 2**31)
        case.prove_same_low_bits(whole, low, 2**32, "the spare bit")
        # So the lane is `low + 2^32·high`, and this is `low + 2^31·high`.
        value = (whole + low) * Fraction(1, 2)
        case.prove_within(value, REDUCED.domain, "the result")
        return value


class Multiplier:
    """A `Factor`. It multiplies by `unit` times its value."""

    unit = 1
    values = REDUCED

    def any(self, bits):
        value = self.values.any(bits)
        return value, self.quotient(value)

    def residue(self, case, value):
        return self.values.value(case, value) * self.unit

    def prove(self, case, value, quotient, residue):
        self.values.proven_value(case, value)
        case.prove_congruent(self.residue(case, value), residue, "the multiplier")
        self.prove_quotient(case, value, quotient)


@dataclass
class Shoup(Multiplier):
    """The quotient is `⌊value·2^bits / p⌋`."""

    bits: int

    def quotient(self, value):
        shifted = binary("shl", 128, resize(value, value.width, 128), self.bits)
        return extract(make("quotient", 64, shifted), 0, value.width)

    def prove_quotient(self, case, value, quotient):
        rest = case.unsigned(value) * 2**self.bits - case.unsigned(quotient) * case.p
        case.prove_within(rest, REDUCED.domain, "the quotient's remainder")


class Montgomery(Multiplier):
    """The quotient is `value/p` modulo 2^64."""

    unit = Fraction(1, 2**64)

    def quotient(self, value):
        return binary("mul", 64, value, make("inverse", 64))

    def prove_quotient(self, case, value, quotient):
        product = case.unwrapped(quotient) * case.p
        case.prove_same_low_bits(product, case.unwrapped(value), 2**64, "the quotient")


class ForHalves(Multiplier):
    """The value is `−2^32` times the multiplier, and the quotient is 2^32 times that, reduced."""

    unit = Fraction(-1, 2**32)

    def quotient(self, value):
        return make("remainder", 64, binary("shl", 128, resize(value, 64, 128), 32))

    def prove_quotient(self, case, value, quotient):
        shifted = case.unsigned(value) * 2**32
        case.prove_congruent(REDUCED.proven_value(case, quotient), shifted, "the quotient")


class Ratio(Multiplier):
    """The quotient is close to `value/p`."""

    values = doubles("1/2")
    error = Domain((Poly.of(Fraction(1, 2**55) + Fraction(1, 2**100)),), True, is_integer=False)

    def quotient(self, value):
        return make("ratio", 64, value, unknown(64, self.error))

    def prove_quotient(self, case, value, quotient):
        case.forget_all_but_domain(value, self.values.domain)
        error = case.real(quotient) - case.real(value) * case.number(OVER_P)
        case.prove_within(error, self.error, "the quotient's error")


@dataclass
class Contracts:
    """Each clause is the ranges of the arguments and then the result's. The tightest come first."""

    tight: Range
    loose: Range
    multiplier: Multiplier
    # The forms in which `dot` takes its window and its weights.
    window: object
    weights: object
    # What `tighten` and `mul` give at most, and so what a store takes.
    settled: Range = None
    # What `window` takes.
    for_window: Range = None
    # What `load_tight` gives, and `product` takes.
    loaded: Range = None
    # Where `product` is Shoup's on a rough quotient: its first factor, and the remainder.
    rough_quotient: tuple = None
    sums: list = None
    tighten: list = None
    mul: list = None

    def __post_init__(self):
        self.settled = self.settled or self.tight
        self.for_window = self.for_window or self.tight
        self.loaded = self.loaded or self.tight
        self.product = [(self.loaded, self.loaded, self.settled)]
        self.sums = self.sums or [(self.tight, self.tight, self.loose)]
        self.tighten = self.tighten or [(self.loose, self.tight)]
        self.mul = self.mul or [(self.loose, self.tight)]
        self.load_u32 = [(words(32), self.loose)]
        self.load_u64 = [(words(64), self.loose)]
        self.load_small = [(SMALL_NATURAL, self.tight), (SMALL, self.loose)]
        self.store = [(self.settled, REDUCED)]


def _lazy(bits, window, weights, **more):
    return Contracts(under(2), under(4), Shoup(bits), window, weights, **more)


def _in_doubles():
    def clauses(*rows):
        return [tuple(map(doubles, row.split())) for row in rows]

    return Contracts(
        doubles("1.5"),
        doubles(3),
        Ratio(),
        doubles("0.55"),
        doubles("0.51"),
        settled=doubles("0.94"),
        for_window=doubles("0.55"),
        loaded=doubles(1),
        sums=clauses(
            "0 0.51 0.51", "0.75 0.75 1.5", "1.5 0.75 2.25", "1.5 1.5 3", "2.25 0.75 3", "3 3 6"
        ),
        tighten=clauses("6 0.51"),
        mul=clauses("0.51 0.55", "3 0.72", "6 0.94"),
    )


def contracts_of(name, lanes):
    """The contracts of the field with this name, as `Type<Cpu, Multiplier>`."""
    kind, *parameters = name.rstrip(">").replace("<", ", ").split(", ")
    match kind, *parameters[1:]:
        case ("Narrow",):
            return _lazy(32, under(2 if lanes <= 8 else 1), REDUCED)
        case ("Snug",):
            return Contracts(REDUCED, under(2), Shoup(32), REDUCED, REDUCED)
        case "Wide", "Ifma":
            return _lazy(52, under(2), REDUCED, rough_quotient=(under(2), under(2)))
        case "Wide", "WholeWords":
            form = REDUCED if lanes == 1 else TwoDigits()
            return _lazy(64, form, form, rough_quotient=(REDUCED, under(4)))
        case ("Doubles",):
            return _in_doubles()
        case ("Full",):
            return Contracts(REDUCED, REDUCED, Montgomery(), REDUCED, REDUCED)
        case ("Goldilocks",):
            return Contracts(REDUCED, REDUCED, ForHalves(), REDUCED, REDUCED)
    raise Unsettled(f"{name} has no contracts: state them in claims/contracts.py")

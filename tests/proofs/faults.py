"""Faults that are planted in a copy of the sources, to show that the proofs can fail."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Fault:
    name: str
    # A file in `src/`, text that stands there once, and what takes its place.
    change: tuple
    backend: str
    # The claim that must reject it: its group, and its name.
    claim: tuple

    @property
    def family(self):
        return "aarch64" if self.backend == "neon" else "x86_64"


def _limit(name, old, new):
    return "modular/fields.rs", f"{name}: u64 = 1 << {old};", f"{name}: u64 = (1 << {old}) + {new};"


FAULTS = [
    # Limits that are too high.
    Fault(
        "the narrow class takes 2^30 + 1",
        _limit("NARROW_LIMIT", 30, 2),
        "avx2",
        ("Narrow<Avx2>", "add"),
    ),
    Fault(
        "the medium class takes 2^50 + 1, on IFMA",
        _limit("MEDIUM_LIMIT", 50, 2),
        "avx512",
        ("Wide<Avx512, Ifma>", "mul"),
    ),
    Fault(
        "the medium class goes to 2^51, in doubles",
        _limit("MEDIUM_LIMIT", 50, "(1 << 50)"),
        "neon",
        ("Doubles<Neon>", "mul"),
    ),
    Fault(
        "the wide class takes 2^62 + 1",
        _limit("WIDE_LIMIT", 62, 2),
        "portable",
        ("Wide<Portable, WholeWords>", "sub"),
    ),
    Fault(
        "`loosen` folds once from 2^28",
        ("modular/narrow.rs", "if self.p >= 1 << 29 {", "if self.p >= 1 << 28 {"),
        "avx512",
        ("Narrow<Avx512>", "load_u32"),
    ),
    Fault(
        "a sum in doubles takes 18 products of digits",
        ("limbs/digit_products.rs", "MAX_TERMS: usize = 16;", "MAX_TERMS: usize = 18;"),
        "avx2",
        ("Digits on avx2", "products"),
    ),
    Fault(
        "the table gives Garner's digits to the narrow field",
        ("modular/fields.rs", "none    medium  narrow]", "none    narrow  narrow]"),
        "avx2",
        ("Narrow<Avx2>", "mul_digits"),
    ),
    Fault(
        "the snug class takes 2^31 + 1",
        _limit("SNUG_LIMIT", 31, 2),
        "neon",
        ("Snug<Neon>", "add"),
    ),
    Fault(
        "four limbs are folded a bit too late",
        ("limbs/modulus/lanes.rs", "FOLDED_BIT: u32 = 258", "FOLDED_BIT: u32 = 259"),
        "avx512",
        ("Four limbs on avx512", "sum_and_difference"),
    ),
    # Reductions that are dropped.
    Fault(
        "a rough quotient meets a factor that is not reduced",
        ("modular/whole_words.rs", "field.mul(field.reduce(x), Factor", "field.mul(x, Factor"),
        "avx512",
        ("Wide<Avx512, WholeWords>", "product"),
    ),
    Fault(
        "a column's multiple keeps its high bits",
        ("limbs/modulus/lanes.rs", "splat(cpu, (1 << 29) - 1)", "splat(cpu, (1 << 32) - 1)"),
        "avx2",
        ("Four limbs on avx2", "add_row"),
    ),
    Fault(
        "a rough product is not tightened",
        ("modular/whole_words.rs", "field.tighten(product)", "product"),
        "avx2",
        ("Wide<Avx2, WholeWords>", "mul"),
    ),
    Fault(
        "a window of 16 lanes is not reduced",
        ("modular/narrow.rs", "if Self::LANES > 8 {", "if Self::LANES > 16 {"),
        "avx512",
        ("Narrow<Avx512>", "window"),
    ),
    Fault(
        "a forward butterfly does not tighten",
        ("transform/butterflies.rs", "field.tighten(x), field.mul(y, w)", "x, field.mul(y, w)"),
        "avx2",
        ("Doubles<Avx2>", "forward_quads"),
    ),
    Fault(
        "every field claims headroom",
        ("modular/field.rs", "HAS_HEADROOM: bool = false", "HAS_HEADROOM: bool = true"),
        "portable",
        ("Narrow<Portable>", "inverse_quads"),
    ),
    # Constants that are wrong.
    Fault(
        "a difference adds p and not 2p",
        ("modular/narrow.rs", "x + self.times_p(2) - y", "x + self.times_p(1) - y"),
        "neon",
        ("Narrow<Neon>", "sub"),
    ),
    Fault(
        "Goldilocks' multiplier for φ is off by one",
        ("modular/goldilocks.rs", "GOLDILOCKS - (PHI - 1), 1)", "GOLDILOCKS - PHI, 1)"),
        "avx512",
        ("Goldilocks<Avx512>", "factors"),
    ),
    Fault(
        "Montgomery's radix is 2^63",
        ("modular/full.rs", "modulus.power_of_two(64)", "modulus.power_of_two(63)"),
        "portable",
        ("Full", "factors"),
    ),
    Fault(
        "a reciprocal lacks its second double",
        ("modular/doubles.rs", "(-p).mul_add(reciprocal, 1.0) / p", "0.0"),
        "avx2",
        ("Doubles<Avx2>", "factors"),
    ),
    Fault(
        "a column's carry keeps half of its offset",
        ("limbs/column_carries.rs", "(COLUMN_BITS - bits)", "(COLUMN_BITS - bits - 1)"),
        "avx512",
        ("Digits on avx512", "carries"),
    ),
    # Others.
    Fault(
        "a blend takes the wrong lanes",
        ("simd/avx2.rs", "_mm256_blend_epi32::<0b1010_1010>", "_mm256_blend_epi32::<0b0010_1010>"),
        "avx2",
        ("Narrow<Avx2>", "mul"),
    ),
    Fault(
        "a constant is divided in the host's rounding mode",
        ("modular/doubles.rs", "to_nearest(move || value / p as", "(value / p as"),
        "avx2",
        ("Doubles<Avx2>", "constant"),
    ),
]

//! Costs and thresholds of polynomials over the integers. Widths are in limbs.
//!
//! The costs are in nanoseconds.

/// Weighing the methods for a product of big terms, and starting the cheapest of the others.
pub const CENSUS_COST: f64 = 1200.0;
/// The least that those others take for each limb of the product.
pub const LEAST_LIMB_COST: f64 = 6.0;
/// What an outlier's product costs besides the arithmetic.
pub const OUTLIER_COST: f64 = 50.0;
/// The share of a product's cost that a square takes term by term.
pub const SQUARE_SHARE: f64 = 0.7;

/// Packing or unpacking a slot of Kronecker's substitution, and each of its limbs.
pub const SLOT_COST: [f64; 2] = [6.0, 0.4];
/// Adding a slice's term to its sum, and each of its primes.
pub const SLICE_COST: [f64; 2] = [3.0, 0.5];
/// Reading a limb into a prime's lanes costs as much as this many levels of butterflies.
pub const LEVELS_IN_READING: f64 = 5.0;
/// The products of words that Horner's rule on n digits takes, over n².
pub const HORNER_SHARE: f64 = 0.4;

/// Terms that are read or multiplied at a time, so that they stay in the first cache.
pub const BLOCK_TERMS: usize = 512;
/// As `KARATSUBA_MIN_TERMS` for words, where the terms are big.
pub const KARATSUBA_MIN_BIG_TERMS: usize = 4;

/// Up to this many terms, a product of `Int`s may skip all copies, and one of wide terms may pair them.
pub const SHORT_TERMS: usize = 16;

/// Whether a product of terms of these widths costs more than the sums that stand in for it.
#[inline]
pub fn pairing_pays([a, b]: [usize; 2]) -> bool {
    a.min(b) >= 10
}

/// Whether some terms may be so much wider than the `mean` that it pays to look for them.
pub fn census_pays(mean: f64, widest: usize) -> bool {
    2.0 * mean < widest as f64
}

/// Whether terms of up to these widths are multiplied in registers, both padded to the wider.
#[inline]
pub fn padding_pays([a, b]: [usize; 2]) -> bool {
    a.max(b) <= 2 * a.min(b)
}

/// The most passes, one for each limb of each factor, for which a product of factors is kept as
/// one integer with slots of `bits` bits.
pub fn most_passes(bits: f64) -> usize {
    96 + 256 / (bits as usize / 64 + 1)
}

/// Up to this many terms or points, a dense quadratic method is tried in machine words.
pub const MOST_TERMS_IN_WORDS: usize = 64;
/// A quotient of series goes on so until a term has more words than this.
pub const MOST_DIGITS_IN_WORDS: usize = 8;

/// Horner's rule takes runs of terms over which the value grows by at most this many bits.
pub const HORNER_BITS: u64 = 4096;

/// Whether a recurrence with `terms` terms of about `limbs` limbs beats products of polynomials.
pub fn recurrence_pays(terms: usize, limbs: usize) -> bool {
    terms <= 4 || terms.saturating_mul(limbs.isqrt()) <= MOST_TERMS_IN_WORDS
}

/// Whether Newton's iteration inverts a series of `terms` terms of about `limbs` limbs fastest.
pub fn newton_pays(terms: usize, limbs: usize) -> bool {
    !recurrence_pays(terms / 2, limbs)
}

/// Whether Miller's recurrence beats squaring, on a base with `terms` terms of about `limbs` limbs.
pub fn miller_pays(terms: usize, limbs: usize, exponent: u64) -> bool {
    terms as u64 <= exponent.saturating_mul(2) && exponent > 4 && terms.saturating_mul(limbs) <= 64
}

/// The most terms, and bits of denominator, for which Newton's interpolation is tried first, at
/// `len` points of `point_bits` together.
pub fn newton_limits(len: usize, point_bits: u64) -> (usize, u64) {
    match len {
        ..=24 => (len, u64::MAX),
        25..=160 => (len, point_bits / 4),
        // Giving up after 2√n terms wastes about 2n steps.
        _ => (2 * len.isqrt(), point_bits),
    }
}

/// Points are scattered where Lagrange's denominator has this many times their bits. Evenly spaced
/// ones stay near 1, and n random ones reach n/2.
pub const SCATTERED: u64 = 8;

/// Points at which a guess is checked at a time: enough for threads to share, and few enough that
/// a wrong guess costs little.
pub const POINTS_AT_ONCE: usize = 64;

/// The bits of a coefficient up to which primes interpolate faster than a tree over the integers.
pub fn multimodular_bits(value_bits: u64) -> u64 {
    200 + value_bits / 3
}

//! Costs and thresholds of polynomials over the integers. Widths are in limbs.
//!
//! The costs are in nanoseconds.

/// Weighing the methods for a product of big terms, and starting the cheapest of the others.
pub const CENSUS_COST: f64 = 1200.0;
/// The least that those others take for each limb of the product.
pub const LEAST_LIMB_COST: f64 = 6.0;
/// Term by term, what building each sum costs besides its products.
pub const SUM_COST: f64 = 20.0;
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
/// With its copies and signs, a product of big terms on primes costs this many times its arithmetic.
pub const PASSES_ON_PRIMES: f64 = 1.25;

/// In a sum of a window's terms: a light weight, each limb that it meets, and each limb of the sum.
pub const WINDOW_COST: [f64; 3] = [2.5, 0.15, 2.0];
/// Fewer terms than this are added to the sum one by one.
pub const FEWEST_ROWS_IN_LANES: usize = 3;

/// A product may take this many bytes of scratch, however small its operands are.
pub const LEAST_ROOM: usize = 1 << 22;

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

/// The same for the square root of a dense series.
pub const MOST_ROOT_TERMS_IN_WORDS: usize = 400;
/// A recurrence's terms are held as signed digits up to this many.
pub const MOST_DIGITS: usize = 12;

/// The same, for so many taps.
pub fn most_digits(taps: usize) -> usize {
    (6 + taps / 16).min(MOST_DIGITS)
}

/// Horner's rule takes runs of terms over which the value grows by at most this many bits.
pub const HORNER_BITS: u64 = 4096;

/// What a tap of so many bits costs in a recurrence, as a multiple of a light one.
fn tap_cost(bits: u64) -> f64 {
    match bits {
        ..=28 => 1.0,
        _ => 3.0 * (bits.div_ceil(64) as f64).sqrt(),
    }
}

/// Whether a recurrence with `count` terms of about `bits` bits beats products of polynomials.
pub fn recurrence_pays((count, bits): (usize, u64)) -> bool {
    count <= 4 || count as f64 * tap_cost(bits) <= 128.0
}

/// Whether Miller's recurrence beats squaring for `terms` terms of a power. The base has `len`
/// terms, of which `count` are not zero and have about `bits` bits, and its norm has `norm` bits.
pub fn miller_pays(
    (count, bits): (usize, u64),
    len: usize,
    norm: f64,
    exponent: u64,
    terms: usize,
) -> bool {
    // The mean term of a power. Past `terms`, only the logarithm of the exponent adds to it.
    let limbs = |exponent: u64| {
        let each = (bits + u64::from(exponent.ilog2())) as f64;
        (exponent as f64 * norm * 0.6).min(norm + terms as f64 * each / 2.0) / 64.0
    };
    let product = |exponent: u64| {
        let share = (exponent as f64 * len as f64 / terms as f64).min(1.0);
        share * (8.0 + 25.0 * (limbs(exponent) - 0.6).max(0.0)) * (1 + exponent % 2) as f64
    };
    let squaring: f64 = (0..exponent.ilog2())
        .map(|bit| product(exponent >> bit))
        .sum();
    let (limbs, taps) = (
        limbs(exponent).ceil(),
        count as f64 * (1.0 - len as f64 / (2 * terms) as f64),
    );
    let tap = match bits + u64::from(exponent.ilog2() + len.ilog2()) {
        ..=28 => 0.5 + 0.6 * limbs.min(4.0) + 0.12 * limbs,
        29..=56 => 0.5 + 0.8 * limbs,
        wide => 20.0 + 0.7 * wide.div_ceil(64) as f64 * limbs,
    };
    20.0 + 3.0 * limbs + taps * tap < squaring
}

/// Whether it beats Newton's iteration for `terms` terms of a square root.
pub fn root_by_miller_pays(count: usize, bits: u64, terms: usize) -> bool {
    count as f64 * tap_cost(bits + u64::from(terms.ilog2())).powi(2) <= 200.0
}

/// Up to this many terms, any other root goes term by term.
pub const TERMWISE_ROOT: usize = 40;

/// The most terms for which a factor of `len` terms goes by shifted sums, in a product of `terms`.
pub fn most_shifted_sums(len: usize, terms: usize) -> usize {
    (len.saturating_mul(64) / terms).min(len / 2)
}

/// An outer series of up to this many terms takes Horner's rule with no weighing, if it is small.
pub const MOST_STEPS_UNWEIGHED: usize = 32;

/// An outer series that is longer than this, for so many terms, is cut into runs.
pub fn longest_substitution(terms: usize) -> usize {
    terms.saturating_mul(8).max(256)
}

/// Whether Horner's rule beats primes for a composition to `terms` terms of up to `bits` bits. The
/// outer series has `weights` terms that are not zero among `len`, and takes `steps` at a time.
pub fn horner_pays(
    [weights, len, steps]: [usize; 3],
    (count, inner_bits): (usize, u64),
    terms: usize,
    bits: f64,
) -> bool {
    let (limbs, primes) = (bits / 128.0 + 1.0, bits / 50.0 + 1.0);
    let blocks = weights.min(len / steps) as f64;
    let products = steps as f64 + blocks * (1.0 + ((len / steps) as f64 / blocks).log2());
    let taps = (count * steps).min(terms / 2) as f64;
    let by_taps = taps * tap_cost(inner_bits * steps as u64).powi(2) * (2.5 + 0.15 * limbs);
    let products = products * (20.0 + 2.0 * limbs + by_taps.min(40.0 * limbs));
    // Sums shorten as the powers of the inner series begin later.
    let share = 1.0 - 0.5 * (len as f64 / terms as f64).min(1.0);
    let sums = weights as f64 * (count * steps).min(terms) as f64 / terms as f64 * (5.0 + limbs);
    let image = (20.0 * (len as f64).sqrt()).min(4.0 * (terms as f64).log2().powi(2))
        + 3000.0 / terms as f64;
    2.0 * share * (products + sums) < primes * (image + 30.0 + 0.3 * limbs)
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

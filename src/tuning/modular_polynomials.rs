//! Polynomials modulo m. The thresholds of quotients and points on words were measured on a Zen 1
//! with AVX2, and the rest on a Zen 4.

use crate::modular::{Class, WordModulus};

/// Where one method gives way to the next, for one kind of modulus.
pub struct Thresholds {
    /// Up to this many products of terms, long division beats a quotient of series.
    pub long_division: usize,
    /// Factors with up to this many terms in all are multiplied one by one.
    pub sequential_product: usize,
    /// Up to this many terms, Newton's method on plain products inverts a series.
    pub newton_inverse: usize,
    /// A quotient is found term by term while a term sums at most this many products on average.
    pub termwise_quotient: usize,
    /// The same for an exponential.
    pub termwise_exponential: usize,
    /// The same, past which the products with earlier steps are taken as a middle product.
    pub scalar_sum: usize,
    /// Up to this many terms, a square root is found term by term.
    pub termwise_root: usize,
    /// Up to this many terms, many values are found by Horner's rule in vectors.
    pub horner_terms: usize,
    /// Polynomials of up to this many terms are evaluated without a tree.
    pub direct_terms: usize,
    /// So are any at up to this many points.
    pub direct_points: usize,
    /// Up to this many points are interpolated without a tree.
    pub direct_interpolation: usize,
    /// Outer series of up to this many terms are composed in baby steps and giant steps.
    pub brent_kung: usize,
    /// Series of up to this many terms are reverted in such steps.
    pub lagrange: usize,
    /// Euclid's algorithm finds the cofactors of quotients whose degrees add up to at most this.
    pub euclid_cofactors: usize,
    /// The same within a longer half-gcd, whose transforms are full.
    pub cofactors_in_halves: usize,
    /// With no cofactors, it takes polynomials of up to this many terms.
    pub euclid: usize,
    /// A kept modulus of up to this degree has a table of remainders, and no transforms.
    pub remainder_table: usize,
}

/// Under 2^30, with a transform of its own.
const FRIENDLY: Thresholds = Thresholds {
    long_division: 400,
    sequential_product: 40,
    newton_inverse: 128,
    termwise_quotient: 64,
    termwise_exponential: 96,
    scalar_sum: 32,
    termwise_root: 48,
    horner_terms: 400,
    direct_terms: 320,
    direct_points: 64,
    direct_interpolation: 128,
    brent_kung: 400,
    lagrange: 200,
    euclid_cofactors: 300,
    cofactors_in_halves: 127,
    euclid: 800,
    remainder_table: 96,
};

/// Under 2^30: sums of products run in vectors, and transforms take several primes.
const NARROW: Thresholds = Thresholds {
    newton_inverse: 512,
    termwise_quotient: 256,
    termwise_exponential: 400,
    direct_terms: 800,
    direct_points: 200,
    direct_interpolation: 500,
    brent_kung: 700,
    lagrange: 350,
    euclid_cofactors: 600,
    cofactors_in_halves: 127,
    euclid: 1400,
    remainder_table: 112,
    ..FRIENDLY
};

/// From 2^30 up.
const WIDE: Thresholds = Thresholds {
    long_division: 400,
    sequential_product: 40,
    newton_inverse: 256,
    termwise_quotient: 64,
    termwise_exponential: 256,
    scalar_sum: usize::MAX,
    termwise_root: 256,
    horner_terms: 400,
    direct_terms: 400,
    direct_points: 128,
    direct_interpolation: 300,
    brent_kung: 400,
    lagrange: 300,
    euclid_cofactors: 300,
    cofactors_in_halves: 127,
    euclid: 800,
    remainder_table: 72,
};

/// Where Euclid's steps have no vectors: from 2^62 up, and for even moduli from 2^30 up.
const SCALAR: Thresholds = Thresholds {
    euclid_cofactors: 127,
    cofactors_in_halves: 63,
    euclid: 500,
    ..WIDE
};

/// Past a word.
pub const LIMBS: Thresholds = Thresholds {
    long_division: 1700,
    sequential_product: 1,
    newton_inverse: 0,
    termwise_quotient: 40,
    termwise_exponential: 48,
    scalar_sum: usize::MAX,
    termwise_root: 96,
    horner_terms: 0,
    direct_terms: 128,
    direct_points: 64,
    direct_interpolation: 90,
    brent_kung: 128,
    lagrange: 128,
    euclid_cofactors: 31,
    cofactors_in_halves: 15,
    euclid: 64,
    remainder_table: 24,
};

/// What products of terms past a word cost, on the scale of a plan's prices.
pub mod limb_costs {
    /// No product on transforms costs less.
    pub const LEAST_TRANSFORM: f64 = 2000.0;

    /// So many products of two terms of `width` limbs, in sums that are each reduced.
    pub fn schoolbook(products: f64, sums: usize, width: usize) -> f64 {
        (products + 2.0 * sums as f64) * (1.0 + 0.33 * (width * width) as f64)
    }

    /// Reading a term and storing one, which meet a prime and a limb so many times each.
    pub fn transfer(meetings: usize) -> f64 {
        10.0 + 0.7 * meetings as f64
    }
}

/// The thresholds for a modulus. Its low bits are a cheap hint that it has a transform.
#[inline]
pub fn thresholds(modulus: &WordModulus) -> &'static Thresholds {
    match Class::of(modulus.value()) {
        Class::Narrow if modulus.value() % (1 << 12) == 1 => &FRIENDLY,
        Class::Narrow => &NARROW,
        class if class.has_spare_bits() && modulus.value() % 2 == 1 => &WIDE,
        _ => &SCALAR,
    }
}

/// Whether a product that wraps at `period` beats one of `terms` terms.
pub fn wrapping_pays(period: usize, terms: usize) -> bool {
    terms >= period + period / 8 + 128
}

/// Whether to seek the roots of `terms` terms by the value at every residue of the prime.
pub fn trying_all_pays(prime: u64, terms: usize) -> bool {
    prime <= 2 * terms as u64 + 100
}

/// Whether a power to so many `bits` beats one of so many compositions with one inner polynomial,
/// modulo a polynomial of this degree.
pub fn powering_pays(bits: u64, degree: usize, uses: usize) -> bool {
    bits <= ((degree / uses.max(1)).isqrt() + degree / 100) as u64
}

/// Whether a search for factors starts anew on what is `left` of a divisor's degree.
pub fn smaller_divisor_pays(left: usize, degree: usize) -> bool {
    4 * left <= 3 * degree
}

/// The giant steps of that search that share a gcd.
pub const GIANT_STEPS_A_GCD: usize = 4;
/// Baby steps for several compositions stop at this many limbs, unless one alone needs more.
pub const MAX_BABY_STEP_LIMBS: usize = 1 << 22;
/// Factors are parted by roots of unity of these orders. Each takes one gcd less than its order.
pub const SPLITTING_PRIMES: [u64; 6] = [2, 3, 5, 7, 11, 13];
/// With this many such roots for each factor, few factors share one.
pub const ROOTS_OF_UNITY_A_FACTOR: u64 = 16;
/// This many of Euclid's steps, for each limb of the modulus, repay a test of its primality.
pub const MIN_STEPS_FOR_PRIMALITY: usize = 4;
/// Quotients of up to this many terms are cancelled two at a time, with no inverse.
pub const MAX_CANCELLED_TERMS: usize = 8;

/// Consecutive divisors that share one inversion.
pub const INVERSION_BATCH: usize = 1 << 13;
/// The degrees whose inverses a thread keeps.
pub const KEPT_INVERSES: usize = 128;
/// Chains of products that run side by side, to hide each other's latency.
pub const CHAINS: usize = 4;
/// Fewer products of terms than this do not repay the start of a vector loop.
pub const MIN_VECTOR_PRODUCTS: usize = 24;
/// Terms of `u32` that are widened on the stack at a time.
pub const COPIED_RUN: usize = 256;
/// Lists of fewer rows of vectors than this are inverted in pairs.
pub const MIN_SWEPT_ROWS: usize = 4;
/// Sums of fewer products than this do not repay the start of a vector loop: of half words, and of words.
pub const MIN_VECTOR_SUMS: [usize; 2] = [16, 96];
/// Up to this many terms, one value is found by Horner's rule.
pub const MAX_HORNER_TERMS: usize = 24;
/// Up to this many terms, so are many values.
pub const MAX_HORNER_CHAIN_TERMS: usize = 32;
/// Up to this many terms, one value takes four chains of that rule where its modulus allows.
pub const MAX_TERMS_IN_CHAINS: usize = 300;
/// Up to this many terms, a Taylor shift takes Horner's rule.
pub const MAX_HORNER_SHIFT: usize = 24;
/// A tree's work for each point, as the bytes of a plain pass that takes as long.
pub const TREE_BYTES_PER_POINT: usize = 64;

/// Up to this many terms, a series is inverted term by term.
pub const MAX_TERMWISE_INVERSE: usize = 24;
/// Terms that are found one by one between two middle products.
pub const TERMWISE_STEP: usize = 32;
/// A series is short if its quotient has this many times its terms.
pub const SHORT_SERIES_RATIO: usize = 4;
/// Up to this many terms, a series that fails late costs less than a search for the cause.
pub const MAX_UNCHECKED_TERMS: usize = 1 << 14;
/// Trial division up to here costs about as much as factoring the hardest word.
pub const MAX_TRIAL_DIVISOR: u64 = 1 << 20;

/// One term of Miller's recurrence, and each weight and product in its sum, on the scale of a plan's prices.
pub const MILLER_NS: [f64; 2] = [8.0, 1.1];
/// A logarithm and an exponential cost about as much as this many products.
pub const PRODUCTS_PER_LOG_AND_EXP: u32 = 5;
/// The same for a square root.
pub const PRODUCTS_PER_ROOT: u32 = 2;

/// The transforms that a blockwise method takes.
#[derive(Clone, Copy)]
pub struct Transforms {
    /// For the first block, with all that finds it.
    pub first: f64,
    /// For each later block.
    pub later: f64,
}

impl Transforms {
    pub const INVERSE: Self = Self::new(6.5, 5.5);
    pub const QUOTIENT: Self = Self::new(9.5, 5.5);
    pub const EXPONENTIAL: Self = Self::new(18.0, 8.0);

    const fn new(first: f64, later: f64) -> Self {
        Self { first, later }
    }
}

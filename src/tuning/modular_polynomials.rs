//! Polynomials modulo m. Trees, blocks and Miller's recurrence are chosen by a ring's prices, with
//! the counts of steps below. Those and the thresholds were measured on a Zen 4 and a Zen 5.

use std::ops::Range;

use crate::modular::{Class, WordModulus};
use crate::simd::Backend;

/// Where one method gives way to the next, for one kind of modulus.
pub struct Thresholds {
    /// Up to this many products of terms, long division beats a quotient of series.
    pub long_division: usize,
    /// Factors with up to this many terms in all are multiplied one by one.
    pub sequential_product: usize,
    /// The lengths at which Newton's method on plain products inverts a series.
    pub newton_inverse: Range<usize>,
    /// Up to this many terms, a Taylor shift takes Horner's rule.
    pub horner_shift: usize,
    /// Where a term sums more products than this, those with earlier steps are a middle product.
    pub scalar_sum: usize,
    /// Up to this many terms, a square root is found term by term.
    pub termwise_root: usize,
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
    newton_inverse: 25..257,
    horner_shift: 24,
    scalar_sum: 32,
    termwise_root: 48,
    brent_kung: 400,
    lagrange: 200,
    euclid_cofactors: 300,
    cofactors_in_halves: 127,
    euclid: 800,
    remainder_table: 96,
};

/// Under 2^30: sums of products run in vectors, and transforms take several primes.
const NARROW: Thresholds = Thresholds {
    newton_inverse: 25..2049,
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
    newton_inverse: 40..513,
    horner_shift: 36,
    scalar_sum: 64,
    termwise_root: 256,
    brent_kung: 400,
    lagrange: 300,
    euclid_cofactors: 300,
    cofactors_in_halves: 127,
    euclid: 800,
    remainder_table: 72,
};

/// Where Euclid's steps have no vectors: from 2^62 up, and for even moduli from 2^30 up.
const SCALAR: Thresholds = Thresholds {
    newton_inverse: 100..257,
    horner_shift: 56,
    scalar_sum: usize::MAX,
    euclid_cofactors: 127,
    cofactors_in_halves: 63,
    euclid: 700,
    ..WIDE
};

/// Past a word.
pub const LIMBS: Thresholds = Thresholds {
    long_division: 1700,
    sequential_product: 1,
    newton_inverse: 0..0,
    horner_shift: 12,
    scalar_sum: usize::MAX,
    termwise_root: 96,
    brent_kung: 300,
    lagrange: 200,
    euclid_cofactors: 63,
    cofactors_in_halves: 31,
    euclid: 160,
    remainder_table: 24,
};

/// What products of terms past a word cost, on the scale of a plan's prices.
pub mod limb_costs {
    /// No product on transforms costs less.
    pub const LEAST_TRANSFORM: f64 = 2000.0;

    /// So many products of two terms of `width` limbs, in sums that are each reduced.
    pub fn schoolbook(products: f64, sums: f64, width: usize) -> f64 {
        (products + 2.0 * sums) * (1.25 + 0.41 * (width * width) as f64)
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
/// Fewer sums of two terms than this do not repay the start of a vector loop.
pub const MIN_VECTOR_ADDENDS: usize = 28;
/// The same for products of terms.
pub const MIN_VECTOR_PRODUCTS: usize = 24;
/// Terms of `u32` that are widened on the stack at a time.
pub const COPIED_RUN: usize = 256;
/// Lists of fewer rows of vectors than this are inverted in pairs.
pub const MIN_SWEPT_ROWS: usize = 4;
/// Sums of fewer products than this do not repay the start of a vector loop: of half words, and of words.
pub const MIN_VECTOR_SUMS: [usize; 2] = [16, 96];
/// Up to this many terms, one value is found by Horner's rule.
pub const MAX_HORNER_TERMS: usize = 24;
/// Up to this many terms, one value takes four chains of that rule where its modulus allows.
pub const MAX_TERMS_IN_CHAINS: usize = 300;
/// A step of Horner's rule on one lane costs as much as this many levels of butterflies on one term.
pub const LEVELS_IN_HORNERS_STEP: f64 = 2.4;
/// What rectangular splitting costs beside its products, over the square root of the terms: on a
/// modulus that has vectors, and on one that has none.
pub const ROW_NS: [f64; 2] = [12.0, 17.0];
/// A step of Horner's rule with no vectors.
pub const SCALAR_HORNER_NS: f64 = 1.7;
/// A sum that waits for the one before costs this many times one that does not.
pub const WAITING_SUM: f64 = 2.0;
/// A tree's work for each point, as the bytes of a plain pass that takes as long.
pub const TREE_BYTES_PER_POINT: usize = 64;

/// Up to this many terms, a quotient is found term by term.
pub const MAX_TERMWISE_QUOTIENT: usize = 24;
/// No series is found in blocks for less.
pub const LEAST_BLOCKWISE_NS: f64 = 3500.0;
/// Terms that are found one by one between two middle products.
pub const TERMWISE_STEP: usize = 32;
/// A series is short if its quotient has this many times its terms.
pub const SHORT_SERIES_RATIO: usize = 4;
/// Up to this many terms, a series that fails late costs less than a search for the cause.
pub const MAX_UNCHECKED_TERMS: usize = 1 << 14;
/// Trial division up to here costs about as much as factoring the hardest word.
pub const MAX_TRIAL_DIVISOR: u64 = 1 << 20;

/// To lower a weight of Miller's recurrence and multiply by it costs as much as this many products.
pub const PRODUCTS_PER_MILLER_WEIGHT: f64 = 2.6;
/// Term by term, a logarithm and an exponential take as long as this many sums for each term.
pub const SUMS_PER_LOG_AND_EXP: f64 = 2.5;
/// A logarithm and an exponential cost about as much as this many products.
pub const PRODUCTS_PER_LOG_AND_EXP: u32 = 5;
/// The same for a square root.
pub const PRODUCTS_PER_ROOT: u32 = 2;

/// A blockwise method or a tree costs this many times the plan's steps that it takes: it also
/// passes over its terms, and its many spectra outgrow the first cache. That weighs most beside
/// the fastest butterflies.
#[inline]
pub fn steps_to_whole() -> f64 {
    match Backend::current() {
        #[cfg(target_arch = "x86_64")]
        Backend::Avx512(_) => 1.4,
        _ => 1.0,
    }
}

/// A tree's memory and its first vector of leaves.
pub const TREE_START_NS: f64 = 9000.0;
/// A quotient of series costs about as much as this many products.
pub const PRODUCTS_PER_QUOTIENT: f64 = 1.7;
/// Interpolation with no tree costs so many evaluations at its points, and so many sums for each.
pub const DIRECT_INTERPOLATION: [f64; 2] = [2.3, 5.0];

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

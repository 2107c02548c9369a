//! Where one method on limbs hands over to the next, and where `num-bigint`'s own operators do.
//! Sizes are in limbs unless a name says otherwise.

use crate::simd::Backend;

/// Where a method with a higher cost for each limb, and a lower one for each pair, takes over.
///
/// The lengths at which the two methods tie lie on a hyperbola, which these two numbers fix.
#[derive(Clone, Copy, Debug)]
pub struct Crossover {
    /// For two operands of this length.
    pub balanced: usize,
    /// What the shorter operand must exceed, however long the other is.
    pub lopsided: usize,
}

impl Crossover {
    pub const NEVER: Self = crossover(NEVER, NEVER);

    #[inline(always)]
    pub fn is_reached(self, long: usize, short: usize) -> bool {
        let past = |len: usize| (len - self.lopsided) as u64;
        short > self.lopsided
            && (short >= self.balanced || past(long) * past(short) >= past(self.balanced).pow(2))
    }
}

pub const fn crossover(balanced: usize, lopsided: usize) -> Crossover {
    Crossover { balanced, lopsided }
}

pub const NEVER: usize = usize::MAX;

/// Where each method of multiplying takes over from the one before.
#[derive(Clone, Copy, Debug)]
pub struct ProductThresholds {
    /// Of a product, and of a square.
    pub lanes: [Crossover; 2],
    /// For the shorter operand of a product, and for a square.
    pub karatsuba: [usize; 2],
    /// As `karatsuba`.
    pub toom: [usize; 2],
    pub transform: Crossover,
}

/// The lanes take a shorter operand of under this many limbs.
pub const LANES_LIMIT: usize = 400;

impl ProductThresholds {
    /// A table does not compile unless another method takes over before [`LANES_LIMIT`].
    const fn checked(self) -> Self {
        let Crossover { balanced, lopsided } = self.transform;
        assert!(
            self.karatsuba[0] <= LANES_LIMIT && self.karatsuba[1] <= LANES_LIMIT
                || balanced <= LANES_LIMIT && lopsided < LANES_LIMIT
        );
        self
    }
}

#[inline]
pub fn product_thresholds() -> &'static ProductThresholds {
    match Backend::current() {
        Backend::Portable(_) => &const { PORTABLE.checked() },
        #[cfg(target_arch = "x86_64")]
        Backend::Avx2(_) => &const { AVX2.checked() },
        #[cfg(target_arch = "x86_64")]
        Backend::Avx512(_) => &const { AVX512.checked() },
        #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
        Backend::Neon(_) => &const { NEON.checked() },
    }
}

// The tables for x86 came from `benches/tune` on a Zen 5. Where AVX-512 takes lanes or a transform,
// it is the geometric mean with a Zen 4's.
const PORTABLE: ProductThresholds = ProductThresholds {
    lanes: [Crossover::NEVER, Crossover::NEVER],
    karatsuba: [17, 35],
    toom: [55, 68],
    transform: crossover(399, 206),
};

#[cfg(target_arch = "x86_64")]
const AVX2: ProductThresholds = ProductThresholds {
    lanes: [crossover(27, 14), crossover(51, 14)],
    karatsuba: [97, 181],
    toom: [148, 269],
    transform: crossover(207, 62),
};

#[cfg(target_arch = "x86_64")]
const AVX512: ProductThresholds = ProductThresholds {
    lanes: [crossover(18, 5), crossover(29, 5)],
    karatsuba: [269, NEVER],
    toom: [NEVER, NEVER],
    transform: crossover(307, 131),
};

/// Scaled from AVX2's by instruction counts, not measured.
#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
const NEON: ProductThresholds = ProductThresholds {
    lanes: [crossover(16, 8), crossover(24, 8)],
    karatsuba: [100; 2],
    toom: [NEVER; 2],
    transform: crossover(220, 110),
};

/// Operands up to this length go to the schoolbook method on every back end, without a look.
pub const TINY_PRODUCT: usize = 15;
/// The length from which a schoolbook square leaves out the products that come twice.
pub const SCHOOLBOOK_SQUARE: usize = 3;
/// The longest operand that the lanes take at once. It keeps their digits in the first cache.
pub const MAX_LANES_LIMBS: usize = 624;

/// The shorter operand from which a factor is transformed ahead of its products.
const KEPT_TRANSFORM: usize = 80;
/// From this ratio of lengths, a product in windows beats a kept transform of the whole.
const KEPT_TRANSFORM_RATIO: usize = 5;

/// Without vectors our products gain less, so each of them takes over at this many times the length.
const PORTABLE_DELAY: usize = 4;

/// The dividend from which a quotient by one limb is found from the bottom up, after its remainder.
pub const HENSEL_QUOTIENT: usize = 24;
/// The dividend from which a remainder by one limb is a sum of products.
pub const FOLDED_REMAINDER: usize = 20;
/// The quotient from which a divisor of two limbs leaves remainders unreduced.
pub const FOLDED_QUOTIENT: usize = 8;
/// The quotient from which a longer divisor does.
pub const LONG_QUOTIENT: usize = 40;
/// Under this divisor, a short quotient goes to the schoolbook method without a look.
pub const SHORT_DIVISOR: usize = 12;
/// The divisor from which division is recursive, and from which it is for the quotient alone.
pub const RECURSIVE_DIVISOR: usize = 40;
pub const RECURSIVE_QUOTIENT_ALONE: usize = 24;
/// Up to this many limbs of a quotient are multiplied and subtracted one at a time.
pub const QUOTIENT_BY_ROWS: usize = 2;
/// Barrett's division needs this many limbs in the shorter of quotient and divisor, and in both.
const BARRETT_SHORTER: usize = 150;
const BARRETT_SUM: usize = 1000;
/// The precision from which a reciprocal is found by Newton's method.
pub const NEWTON: usize = 100;

// Each method needs this many limbs to be right.
const _: () = assert!(FOLDED_QUOTIENT >= 2 && LONG_QUOTIENT >= 4);
const _: () = assert!(RECURSIVE_DIVISOR >= 4 && RECURSIVE_QUOTIENT_ALONE >= 4 && NEWTON >= 3);

/// The most words that are multiplied one after another.
pub const WORD_PRODUCT_LEAF: usize = 24;
/// The most moduli in a leaf of a Chinese remainder tree.
pub const LEAF_MODULI: usize = 16;
/// A limb's share of a product tree's work, as the bytes of a pass that takes as long.
pub const TREE_WORK_PER_LIMB: usize = 64;

/// The digits in a leaf of the decimal trees.
///
/// As a multiple of 64, it makes the factor `2^digits` of each power of ten whole limbs. With 11
/// times that, the products of every level fill 97% of a power of two.
pub const LEAF_DIGITS: usize = 11 * 64;
const _: () = assert!(LEAF_DIGITS.is_multiple_of(64));
/// Up to this many leaves' digits are read by Horner's rule alone.
pub const READ_TREE_LEAVES: usize = 3;
/// Up to this many limbs are printed by short divisions alone.
pub const PRINT_TREE_LIMBS: usize = 25;
/// The most pieces that the top of a tree is cut into. More would cost more than the next power.
pub const TOP_PIECES: usize = 3;
/// The levels whose powers and reciprocals are kept for the process. The decimal ones take under
/// 4 MiB, and those of all other radices under one.
pub const KEPT_DECIMAL_LEVELS: usize = 13;
pub const KEPT_LEVELS: usize = 5;

/// Up to this many limbs in all, factors that are not all words are multiplied one after another.
pub const PRODUCT_TREE_LIMBS: usize = 32;

/// Whether `pays` holds for two lengths on this back end. Short ones do not ask which that is.
#[inline(always)]
pub(super) fn on_this_backend(a: usize, b: usize, pays: impl Fn(usize, usize) -> bool) -> bool {
    pays(a, b)
        && (!matches!(Backend::current(), Backend::Portable(_))
            || pays(a / PORTABLE_DELAY, b / PORTABLE_DELAY))
}

pub fn kept_transform_pays(a: usize, b: usize) -> bool {
    on_this_backend(a, b, |a, b| a.min(b) >= KEPT_TRANSFORM)
        && a.max(b) / KEPT_TRANSFORM_RATIO < a.min(b)
}

/// Whether a product repays copying out of `num-bigint` and back.
#[inline]
pub fn product_repays_copies(a: usize, b: usize) -> bool {
    on_this_backend(a, b, |a, b| {
        a.min(b) >= 2 && (2 * a - 3).saturating_mul(2 * b - 3) >= 140
    })
}

/// `num-bigint` skips zero limbs. That wins where an operand has at most this many others, for a
/// shorter operand of `len` limbs.
#[inline]
pub fn most_sparse_limbs(len: usize) -> usize {
    if len < 600 { (len / 3).min(8) } else { 0 }
}

/// Whether a division, whose quotient is not zero, repays copying out of `num-bigint` and back.
#[inline]
pub fn division_repays_copies(dividend: usize, divisor: usize) -> bool {
    dividend >= if divisor == 1 { 48 } else { 4 }
}

/// The divisor from which a quotient is found from its top limbs alone. At least `quotient + 2`.
#[inline]
pub fn top_limbs_pay_from(quotient: usize, wants_remainder: bool) -> usize {
    (quotient + if wants_remainder { 14 } else { 2 })
        .min(RECURSIVE_DIVISOR)
        .max(quotient + 2)
}

/// Whether a quotient repays the reciprocal of its divisor, and the transforms of both.
#[inline]
pub fn barrett_pays(quotient: usize, divisor: usize) -> bool {
    on_this_backend(quotient, divisor, |quotient, divisor| {
        quotient.min(divisor) >= BARRETT_SHORTER && quotient + divisor >= BARRETT_SUM
    })
}

/// The quotient limbs to find at a time.
///
/// In transformed limbs, c blocks cost `12·quotient/c` for the reciprocal and `2c·divisor` for the
/// remainders, and the rest does not depend on c. One block more is worth it where the reciprocal's
/// last step, which is a few limbs longer than a block, then wraps at a lower power of two.
pub fn block_len(quotient: usize, divisor: usize) -> usize {
    let cheapest = (6 * quotient as u64 / divisor as u64).isqrt() as usize;
    let count = cheapest.max(quotient / divisor).max(1);
    let wrapped = |count: usize| (quotient.div_ceil(count) + 4).next_power_of_two();
    let one_more = count > 1 && wrapped(count + 1) < wrapped(count);
    quotient.div_ceil(count + usize::from(one_more))
}

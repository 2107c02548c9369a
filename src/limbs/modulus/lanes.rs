//! Residues modulo an odd p of four limbs, one in each lane, as digits that a vector can multiply.
//!
//! The digits span R = 2^260 or more, and products are Montgomery's (1985): they divide by R. The
//! spare bits let most reductions wait. Every digit of a value is under `2^BITS`, and the value is
//!
//! - a *product* if it is under 2p,
//! - *tight* if it is under 2^257, as products and all four limbs are, and
//! - *loose* if it is under 2^259.

use std::fmt::Debug;
use std::marker::PhantomData;
use std::panic::RefUnwindSafe;

use crate::simd::{Cpu, IfmaVector, U64Vector, Vector};

pub const LIMBS: usize = 4;
/// A loose value with this bit is folded.
const FOLDED_BIT: u32 = 258;

/// A way to multiply digits.
pub trait Digit<C: Cpu>: Copy + Debug + Send + Sync + RefUnwindSafe + 'static {
    const BITS: u32;

    /// Adds the product of two digits to a column and the next.
    fn add_product(columns: [C::U64; 2], x: C::U64, y: C::U64) -> [C::U64; 2];
    /// The low digit of the product of a column and a digit.
    fn low_product(cpu: C, column: C::U64, y: C::U64) -> C::U64;
}

/// Five digits on IFMA. A column takes 20 halves of products.
#[derive(Clone, Copy, Debug)]
pub struct Bits52;

impl<C: Cpu<U64: IfmaVector>> Digit<C> for Bits52 {
    const BITS: u32 = 52;

    #[inline(always)]
    fn add_product([low, high]: [C::U64; 2], x: C::U64, y: C::U64) -> [C::U64; 2] {
        [low.add_low_52(x, y), high.add_high_52(x, y)]
    }

    #[inline(always)]
    fn low_product(cpu: C, column: C::U64, y: C::U64) -> C::U64 {
        C::U64::splat(cpu, 0).add_low_52(column, y)
    }
}

/// Nine digits on products of halves. A column takes 18 whole products, which is under 2^63.
#[derive(Clone, Copy, Debug)]
pub struct Bits29;

impl<C: Cpu> Digit<C> for Bits29 {
    const BITS: u32 = 29;

    #[inline(always)]
    fn add_product([low, high]: [C::U64; 2], x: C::U64, y: C::U64) -> [C::U64; 2] {
        [low + x.mul_halves(y), high]
    }

    #[inline(always)]
    fn low_product(cpu: C, column: C::U64, y: C::U64) -> C::U64 {
        column.mul_halves(y) & C::U64::splat(cpu, (1 << 29) - 1)
    }
}

/// The arithmetic on `N` digits. Its constants are digits too, in every lane.
#[derive(Clone, Copy)]
pub struct LaneModulus<C: Cpu, D, const N: usize> {
    pub cpu: C,
    pub digit: PhantomData<D>,
    pub p: [C::U64; N],
    /// `−1/p` modulo `2^BITS`.
    pub inverse: C::U64,
    /// The largest multiple of p up to 2^258.
    pub excess: [C::U64; N],
    /// The least multiple of p from 2^257 up.
    pub bias: [C::U64; N],
}

impl<C: Cpu, D: Digit<C>, const N: usize> LaneModulus<C, D, N> {
    #[inline(always)]
    fn word(&self, x: u64) -> C::U64 {
        C::U64::splat(self.cpu, x)
    }

    #[inline(always)]
    fn low_bits(&self, bits: u32) -> C::U64 {
        self.word((1 << bits) - 1)
    }

    /// From columns to digits, for a value under R. With `SIGNED`, columns may be as low as
    /// `−2^(BITS + 1)`, and a value under 0 sets the top digit's top bit.
    #[inline(always)]
    pub fn carried<const SIGNED: bool>(&self, mut x: [C::U64; N]) -> [C::U64; N] {
        // Each column borrows this from the next, so that none is negative.
        let loan = if SIGNED { 4 } else { 0 };
        for k in 0..N - 1 {
            let column = x[k] + self.word(loan << D::BITS);
            x[k + 1] = x[k + 1] - self.word(loan) + column.shr(D::BITS);
            x[k] = column & self.low_bits(D::BITS);
        }
        x
    }

    /// From any limbs to a tight value.
    #[inline(always)]
    pub fn split(&self, limbs: [C::U64; LIMBS]) -> [C::U64; N] {
        // What is left of the limb in hand, and its bits.
        let (mut x, mut rest, mut bits, mut next) = ([self.word(0); N], limbs[0], 64, 1);
        for digit in &mut x[..N - 1] {
            if bits >= D::BITS {
                (*digit, rest) = (rest & self.low_bits(D::BITS), rest.shr(D::BITS));
                bits -= D::BITS;
            } else {
                *digit = rest + (limbs[next] & self.low_bits(D::BITS - bits)).shl(bits);
                rest = limbs[next].shr(D::BITS - bits);
                (bits, next) = (bits + 64 - D::BITS, next + 1);
            }
        }
        x[N - 1] = rest;
        x
    }

    /// From a product to digits under p.
    #[inline(always)]
    pub fn reduce(&self, x: [C::U64; N]) -> [C::U64; N] {
        let mut rest = x;
        for k in 0..N {
            rest[k] = x[k] - self.p[k];
        }
        rest = self.carried::<true>(rest);
        let is_negative = self.word(0) - rest[N - 1].shr(63);
        for k in 0..N {
            rest[k] = rest[k] + ((x[k] - rest[k]) & is_negative);
        }
        rest
    }

    /// From a value under 2^256 to its limbs.
    #[inline(always)]
    pub fn join(&self, x: [C::U64; N]) -> [C::U64; LIMBS] {
        let mut limbs = [self.word(0); LIMBS];
        for (k, digit) in x.into_iter().enumerate() {
            let (limb, shift) = (k * D::BITS as usize / 64, k as u32 * D::BITS % 64);
            limbs[limb] = limbs[limb] + digit.shl(shift);
            if shift + D::BITS > 64 && limb + 1 < LIMBS {
                limbs[limb + 1] = digit.shr(64 - shift);
            }
        }
        limbs
    }

    /// Adds `digit·y` to N columns and a top one.
    #[inline(always)]
    fn add_multiple(sum: &mut [C::U64; N], top: &mut C::U64, digit: C::U64, y: &[C::U64; N]) {
        for k in 0..N - 1 {
            [sum[k], sum[k + 1]] = D::add_product([sum[k], sum[k + 1]], digit, y[k]);
        }
        [sum[N - 1], *top] = D::add_product([sum[N - 1], *top], digit, y[N - 1]);
    }

    /// One step of a product: adds `digit·w` and the multiple of p that clears the lowest column,
    /// and drops that column.
    #[inline(always)]
    pub fn add_row(&self, mut sum: [C::U64; N], digit: C::U64, w: &[C::U64; N]) -> [C::U64; N] {
        let mut top = self.word(0);
        Self::add_multiple(&mut sum, &mut top, digit, w);
        let multiple = D::low_product(self.cpu, sum[0], self.inverse);
        Self::add_multiple(&mut sum, &mut top, multiple, &self.p);
        let mut next = [top; N];
        next[..N - 1].copy_from_slice(&sum[1..]);
        next[0] = next[0] + sum[0].shr(D::BITS);
        next
    }

    /// `x·w/R`, from a loose value and a product to a product: it is under `2^259·2p/R + p`.
    #[inline(always)]
    pub fn mul(&self, x: &[C::U64; N], w: &[C::U64; N]) -> [C::U64; N] {
        let mut sum = [self.word(0); N];
        for &digit in x {
            sum = self.add_row(sum, digit, w);
        }
        self.carried::<false>(sum)
    }

    /// `x + t` and `x − t`, from a loose x and a tight t to loose values.
    ///
    /// Folded, x is under `2^258 + p`, and the bias adds under `2^257 + p`.
    #[inline(always)]
    pub fn sum_and_difference(&self, x: &[C::U64; N], t: &[C::U64; N]) -> [[C::U64; N]; 2] {
        let is_large = self.word(0) - x[N - 1].shr(FOLDED_BIT - (N as u32 - 1) * D::BITS);
        let (mut sum, mut difference) = (*x, *x);
        for k in 0..N {
            let folded = x[k] - (self.excess[k] & is_large);
            (sum[k], difference[k]) = (folded + t[k], folded + self.bias[k] - t[k]);
        }
        [self.carried::<true>(sum), self.carried::<true>(difference)]
    }
}

//! Complex numbers in vectors, and the butterflies on them.
//!
//! The error bound counts the roundings here: on any path through a butterfly there is at most
//! one product with a twiddle, and two sums.

use std::ops::{Add, Mul, Sub};

use num_complex::Complex64;

use super::twiddles::Twiddle;
use crate::simd::F64Vector;

/// The most lanes that any back end has.
pub const MAX_LANES: usize = 8;

/// A [`Split`] in memory.
pub type Cell<V> = [V; 2];

/// Sees aligned words as cells.
#[inline(always)]
pub fn cells<V: F64Vector>(cpu: V::Cpu, words: &[u64]) -> &[Cell<V>] {
    V::view(cpu, words).as_chunks().0
}

/// As [`cells`], for writing.
#[inline(always)]
pub fn cells_mut<V: F64Vector>(cpu: V::Cpu, words: &mut [u64]) -> &mut [Cell<V>] {
    V::view_mut(cpu, words).as_chunks_mut().0
}

/// One complex number a lane, with the two parts in separate vectors.
#[derive(Clone, Copy)]
pub struct Split<V> {
    pub re: V,
    pub im: V,
}

impl<V: F64Vector> Split<V> {
    #[inline(always)]
    pub fn new([re, im]: Cell<V>) -> Self {
        Self { re, im }
    }

    #[inline(always)]
    pub fn cell(self) -> Cell<V> {
        [self.re, self.im]
    }

    #[inline(always)]
    pub fn splat(cpu: V::Cpu, value: Complex64) -> Self {
        Self::new([V::splat(cpu, value.re), V::splat(cpu, value.im)])
    }

    #[inline(always)]
    pub fn splat_twiddle(cpu: V::Cpu, w: &Twiddle) -> [Self; 3] {
        [
            Self::splat(cpu, w[0]),
            Self::splat(cpu, w[1]),
            Self::splat(cpu, w[2]),
        ]
    }

    #[inline(always)]
    pub fn scale(self, factor: V) -> Self {
        Self::new([self.re * factor, self.im * factor])
    }

    /// The product with the conjugate of `w`.
    #[inline(always)]
    pub fn mul_conj(self, w: Self) -> Self {
        Self {
            re: self.re.mul_add(w.re, self.im * w.im),
            im: self.re.neg_mul_add(w.im, self.im * w.re),
        }
    }

    /// `self + i·other`.
    #[inline(always)]
    pub fn add_i(self, other: Self) -> Self {
        Self::new([self.re - other.im, self.im + other.re])
    }

    /// `self − i·other`.
    #[inline(always)]
    pub fn sub_i(self, other: Self) -> Self {
        Self::new([self.re + other.im, self.im - other.re])
    }
}

impl<V: F64Vector> Add for Split<V> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self::new([self.re + other.re, self.im + other.im])
    }
}

impl<V: F64Vector> Sub for Split<V> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self::new([self.re - other.re, self.im - other.im])
    }
}

impl<V: F64Vector> Mul for Split<V> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, w: Self) -> Self {
        Self {
            re: self.im.neg_mul_add(w.im, self.re * w.re),
            im: self.im.mul_add(w.re, self.re * w.im),
        }
    }
}

/// The values of a cubic at 1, −1, −i and i.
#[inline(always)]
pub fn four_point<V: F64Vector>([a, b, c, d]: [Split<V>; 4]) -> [Split<V>; 4] {
    let (even_sum, even_difference) = (a + c, a - c);
    let (odd_sum, odd_difference) = (b + d, b - d);
    [
        even_sum + odd_sum,
        even_sum - odd_sum,
        even_difference.sub_i(odd_difference),
        even_difference.add_i(odd_difference),
    ]
}

/// The values of a cubic at `w`, `−w`, `−iw` and `iw`.
#[inline(always)]
pub fn forward<V: F64Vector>([a, b, c, d]: [Split<V>; 4], w: [Split<V>; 3]) -> [Split<V>; 4] {
    four_point([a, b * w[0], c * w[1], d * w[2]])
}

/// Undoes [`forward`], but for a factor of 4.
#[inline(always)]
pub fn inverse<V: F64Vector>([a, b, c, d]: [Split<V>; 4], w: [Split<V>; 3]) -> [Split<V>; 4] {
    let (low_sum, low_difference) = (a + b, a - b);
    let (high_sum, high_difference) = (c + d, c - d);
    [
        low_sum + high_sum,
        low_difference.add_i(high_difference).mul_conj(w[0]),
        (low_sum - high_sum).mul_conj(w[1]),
        low_difference.sub_i(high_difference).mul_conj(w[2]),
    ]
}

/// Multiplies `cell` by `b` modulo `x^LANES − w`, as polynomials whose coefficients are the lanes.
///
/// Past the product with `w`, each real product meets at most `LANES + 1` roundings.
#[inline(always)]
pub fn leaf_product<V: F64Vector>(cpu: V::Cpu, cell: &mut Cell<V>, b: &Cell<V>, w: Complex64) {
    let a = Split::new(*cell);
    let wrapped = a * Split::splat(cpu, w);
    let (b_re, b_im) = V::lanes(b).split_at(V::LANES);
    let mut by_re = a.scale(V::splat(cpu, b_re[0]));
    let mut by_im = a.scale(V::splat(cpu, b_im[0]));
    for degree in 1..V::LANES {
        let re = wrapped.re.slide(a.re, V::LANES - degree);
        let im = wrapped.im.slide(a.im, V::LANES - degree);
        let (x, y) = (V::splat(cpu, b_re[degree]), V::splat(cpu, b_im[degree]));
        by_re = Split::new([re.mul_add(x, by_re.re), im.mul_add(x, by_re.im)]);
        by_im = Split::new([re.mul_add(y, by_im.re), im.mul_add(y, by_im.im)]);
    }
    *cell = by_re.add_i(by_im).cell();
}

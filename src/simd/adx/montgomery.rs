//! Montgomery's reduction on the windows of [`Adx`], whose running sum stays in registers.
//! Here B is 2^64, and `inverse` is `−1/modulus` modulo B.

use std::hint::select_unpredictable;

use super::rows::{ADD, OVERWRITE};
use super::token::Adx;
use super::windows::{WINDOW, with_width};
use crate::simd::carry::{add_with_carry, sub_with_borrow};

impl Adx {
    /// Adds to `product` the multiple of the modulus that clears as many limbs. Those limbs then
    /// hold carries, which belong to the next as many.
    pub fn clear_low_half(self, product: &mut [u64], modulus: &[u64], inverse: u64) {
        let first = (modulus.len() - 1) % WINDOW + 1;
        with_width!(first, N => self.clear_window::<N>(product, modulus, inverse));
        for index in 0..(modulus.len() - 1) / WINDOW {
            self.clear_window::<WINDOW>(&mut product[first + index * WINDOW..], modulus, inverse);
        }
    }

    #[inline(never)]
    fn clear_window<const N: usize>(self, rest: &mut [u64], modulus: &[u64], inverse: u64) {
        let ((low, high), mut sum) = (rest.split_at_mut(N), [0; WINDOW]);
        sum[..N].copy_from_slice(low);
        let factors = self.clear::<N>(&mut sum, modulus, inverse);
        for (place, &limb) in high.iter_mut().zip(&modulus[N..]) {
            self.step::<N, ADD>(place, &mut sum, &factors, limb);
        }
        low.copy_from_slice(&sum[..N]);
    }

    /// Turns `sum` into `(sum + q·modulus[..N]) / B^N`, for the q that makes it whole. Returns q.
    #[inline(always)]
    fn clear<const N: usize>(
        self,
        sum: &mut [u64; WINDOW],
        modulus: &[u64],
        inverse: u64,
    ) -> [u64; N] {
        let mut factors = [0; N];
        for factor in &mut factors {
            *factor = sum[0].wrapping_mul(inverse);
            self.step::<N, OVERWRITE>(&mut 0, sum, modulus, *factor);
        }
        factors
    }

    /// Turns the residue x into that of `x·y / B^n`, or of `x² / B^n`, if its n limbs fit one window.
    /// Returns whether they do.
    #[inline]
    pub fn montgomery_product(
        self,
        x: &mut [u64],
        y: Option<&[u64]>,
        modulus: &[u64],
        inverse: u64,
    ) -> bool {
        let fits = x.len() <= WINDOW;
        if fits {
            with_width!(x.len(), N => self.short_product::<N>(x, y, modulus, inverse));
        }
        fits
    }

    /// The quotient is under twice the modulus, so one subtraction reduces it.
    #[inline(never)]
    fn short_product<const N: usize>(
        self,
        x: &mut [u64],
        y: Option<&[u64]>,
        modulus: &[u64],
        inverse: u64,
    ) {
        let (x, modulus) = (&mut x[..N], &modulus[..N]);
        let (y, mut low, mut high) = (y.unwrap_or(x), [0; WINDOW], [0; WINDOW]);
        for place in 0..N {
            self.step::<N, OVERWRITE>(&mut low[place], &mut high, y, x[place]);
        }
        self.clear::<N>(&mut low, modulus, inverse);
        let (mut carry, mut borrow) = (false, false);
        for place in 0..N {
            (high[place], carry) = add_with_carry(high[place], low[place], carry);
        }
        for place in 0..N {
            (low[place], borrow) = sub_with_borrow(high[place], modulus[place], borrow);
        }
        for place in 0..N {
            x[place] = select_unpredictable(borrow && !carry, high[place], low[place]);
        }
    }
}

//! Runs of products by one modulus: in Montgomery's form (1985) where that pays, and powers by
//! sliding windows (Thurber, 1973). Here B is 2^64.

use super::reduction::LimbModulus;
use crate::buffer::Block;
use crate::error::Result;
use crate::limbs::arithmetic::{add_multiple, assign, bit_len, bits_from, compare_limbs, sub, sum};
use crate::limbs::mul_into;
use crate::limbs::scratch::Scratch;
use crate::modular::inverse_mod_word;
use crate::parallel::checkpoint;
use crate::tuning::integer_algebra::{montgomery_pays, window_bits};

/// Multiplies residues of n limbs, in a form that keeps sums and differences.
pub struct Multiplier<'a> {
    modulus: &'a LimbModulus,
    /// `−1/modulus` modulo B, if x stands as `x·B^n`.
    inverse: Option<u64>,
    /// 2n limbs.
    product: Block,
}

impl<'a> Multiplier<'a> {
    /// For about so many products.
    pub fn new(modulus: &'a LimbModulus, products: u64) -> Result<Self> {
        let (lowest, len) = (modulus.limbs()[0], modulus.limbs().len());
        let pays = lowest % 2 == 1 && montgomery_pays(len, products, modulus.is_folded());
        Ok(Self {
            modulus,
            inverse: pays.then(|| inverse_mod_word(lowest).wrapping_neg()),
            product: Block::new(2 * len)?,
        })
    }

    /// Writes the residue that stands for a value of any length.
    pub fn enter(&self, out: &mut [u64], value: &[u64]) -> Result<()> {
        if self.inverse.is_none() {
            return self.modulus.residue(out, false, value);
        }
        let mut scratch = Scratch::new();
        let scaled = scratch.limbs(out.len() + value.len())?;
        scaled[..out.len()].fill(0);
        scaled[out.len()..].copy_from_slice(value);
        self.modulus.reduce(scaled)?;
        assign(out, scaled);
        Ok(())
    }

    /// Turns a residue into the value that it stands for.
    pub fn leave(&mut self, x: &mut [u64]) {
        if let Some(inverse) = self.inverse {
            let product = &mut self.product[..2 * x.len()];
            assign(product, x);
            montgomery_reduce(x, product, self.modulus.limbs(), inverse);
        }
    }

    /// Multiplies x by y, or by itself.
    #[inline]
    pub fn mul(&mut self, x: &mut [u64], y: Option<&[u64]>) -> Result<()> {
        checkpoint(x.len());
        #[cfg(target_arch = "x86_64")]
        if let (Some(inverse), Some(cpu)) = (self.inverse, crate::simd::adx())
            && cpu.montgomery_product(x, y, self.modulus.limbs(), inverse)
        {
            return Ok(());
        }
        self.mul_then_reduce(x, y)
    }

    fn mul_then_reduce(&mut self, x: &mut [u64], y: Option<&[u64]>) -> Result<()> {
        let product = &mut self.product[..2 * x.len()];
        mul_into(product, x, y.unwrap_or(x))?;
        match self.inverse {
            Some(inverse) => montgomery_reduce(x, product, self.modulus.limbs(), inverse),
            None => {
                self.modulus.reduce(product)?;
                assign(x, product);
            }
        }
        Ok(())
    }

    /// Raises x to an exponent that is not zero.
    pub fn pow(&mut self, x: &mut [u64], exponent: &[u64]) -> Result<()> {
        let (len, bits) = (x.len(), bit_len(exponent));
        let (width, mut scratch) = (window_bits(bits), Scratch::new());
        let odd_powers = scratch.limbs(len.saturating_mul(1 << (width - 1)))?;
        odd_powers[..len].copy_from_slice(x);
        if width > 1 {
            self.mul(x, None)?;
        }
        for start in (len..odd_powers.len()).step_by(len) {
            odd_powers.copy_within(start - len..start, start);
            self.mul(&mut odd_powers[start..start + len], Some(x))?;
        }
        for (step, (squarings, odd)) in windows(exponent, width).enumerate() {
            let factor = odd.map(|odd| &odd_powers[odd / 2 * len..][..len]);
            (0..squarings).try_for_each(|_| self.mul(x, None))?;
            match factor {
                Some(factor) if step == 0 => x.copy_from_slice(factor),
                Some(_) => self.mul(x, factor)?,
                None => {}
            }
        }
        Ok(())
    }
}

/// The steps from 1 to a power: so many squarings, and then a product by an odd power under
/// `2^width`. The first has no squarings, and only the last may have no product.
#[inline]
pub fn windows(exponent: &[u64], width: u64) -> impl Iterator<Item = (u64, Option<usize>)> {
    // The bits from `done` up are in the power. A window runs from a one to a one.
    let bits = bit_len(exponent);
    let mut done = bits;
    std::iter::from_fn(move || {
        let (before, mut end) = (done, done);
        while end > 0 {
            let start = end.saturating_sub(width);
            let window = bits_from(exponent, start) & ((1 << (end - start)) - 1);
            let top = start + u64::from(64 - window.leading_zeros());
            if top == end {
                let zeros = window.trailing_zeros();
                done = start + u64::from(zeros);
                let squarings = if before == bits { 0 } else { before - done };
                return Some((squarings, Some((window >> zeros) as usize)));
            }
            end = top;
        }
        done = 0;
        (before > 0).then_some((before, None))
    })
}

/// The most limbs that [`short_montgomery_product`] takes.
pub const SHORT_LIMBS: usize = 8;

/// Turns any x of n limbs into the residue of `x·y / B^n`, for a residue y. It needs no memory.
///
/// `inverse` is `−1/modulus` modulo B.
#[inline]
pub fn short_montgomery_product(x: &mut [u64], y: &[u64], modulus: &[u64], inverse: u64) {
    #[cfg(target_arch = "x86_64")]
    if crate::simd::adx().is_some_and(|cpu| cpu.montgomery_product(x, Some(y), modulus, inverse)) {
        return;
    }
    let product = &mut [0; 2 * SHORT_LIMBS][..2 * x.len()];
    for (row, &limb) in x.iter().enumerate() {
        product[row + y.len()] = add_multiple(&mut product[row..], y, limb);
    }
    montgomery_reduce(x, product, modulus, inverse);
}

/// Writes the residue of `product / B^n`, by adding the multiple of the modulus that makes it whole.
///
/// The product is under `modulus·B^n`, so the quotient is under twice the modulus.
fn montgomery_reduce(out: &mut [u64], product: &mut [u64], modulus: &[u64], inverse: u64) {
    clear_low_half(product, modulus, inverse);
    let (carries, high) = product.split_at(modulus.len());
    if sum(out, high, carries) || compare_limbs(out, modulus).is_ge() {
        sub(out, modulus);
    }
}

/// Each limb that is cleared then holds what its row carried into the high half.
#[inline]
fn clear_low_half(product: &mut [u64], modulus: &[u64], inverse: u64) {
    #[cfg(target_arch = "x86_64")]
    if let Some(cpu) = crate::simd::adx() {
        return cpu.clear_low_half(product, modulus, inverse);
    }
    for row in 0..modulus.len() {
        let factor = product[row].wrapping_mul(inverse);
        product[row] = add_multiple(&mut product[row..], modulus, factor);
    }
}

//! A short polynomial held as its value at a power of two (Kronecker substitution), so that a
//! product by a few words is a few passes over one integer, and allocates nothing.

use num_bigint::BigInt;
use num_traits::Signed;

use crate::buffer::Buffer;
use crate::convolution::unpack;
use crate::error::Result;
use crate::limbs::arithmetic::{add, add_multiple, is_negative, sub, sub_multiple};
use crate::product::Target;

/// The passes that a product by `factor` takes, counting one for a zero.
pub fn passes(factor: &[BigInt]) -> usize {
    let limbs = |term: &BigInt| term.iter_u64_digits().len().max(1);
    factor.iter().map(limbs).sum()
}

pub struct Packed {
    /// The limbs for each coefficient.
    slot: usize,
    /// The limbs of `value` that are in use. They are in two's complement.
    used: usize,
    value: Buffer,
    next: Buffer,
}

impl Packed {
    /// Zero, which may grow to `len` terms whose sizes have about `bits` bits: the slots have a
    /// sign, and a bit to spare for the rounding of that figure.
    pub fn new(len: usize, bits: f64) -> Result<Self> {
        let slot = (bits as usize + 3).div_ceil(64);
        let mut value = Buffer::with_rows(len, slot)?;
        value[..slot].fill(0);
        Ok(Self {
            slot,
            used: slot,
            value,
            next: Buffer::with_rows(len, slot)?,
        })
    }

    pub fn add_constant(&mut self, constant: &BigInt) {
        let limbs = &mut self.next[..constant.iter_u64_digits().len()];
        for (place, limb) in limbs.iter_mut().zip(constant.iter_u64_digits()) {
            *place = limb;
        }
        let step = if constant.is_negative() { sub } else { add };
        step(&mut self.value[..self.used], limbs);
    }

    /// `factor` has terms, but no more than this may grow to. The product's higher ones are dropped.
    pub fn multiply(&mut self, factor: &[BigInt]) {
        let used = (self.used + (factor.len() - 1) * self.slot).min(self.value.len());
        let (value, next) = (&mut self.value[..used], &mut self.next[..used]);
        let extension = u64::from(is_negative(&value[..self.used])).wrapping_neg();
        value[self.used..].fill(extension);
        next.fill(0);
        for (degree, term) in factor.iter().enumerate() {
            for (start, limb) in (degree * self.slot..).zip(term.iter_u64_digits()) {
                let (sum, part) = (&mut next[start..], &value[..used - start]);
                // What leaves the top is the wrap-around of two's complement.
                match (term.is_negative(), limb) {
                    (true, 1) => _ = sub(sum, part),
                    (false, 1) => _ = add(sum, part),
                    (true, _) => _ = sub_multiple(sum, part, limb),
                    (false, _) => _ = add_multiple(sum, part, limb),
                }
            }
        }
        self.used = used;
        std::mem::swap(&mut self.value, &mut self.next);
    }

    pub fn into_terms<T: Target>(mut self) -> Result<Vec<T>> {
        let mut terms = T::zeros(self.used / self.slot)?;
        let slots = self.value[..self.used].chunks_exact_mut(self.slot);
        unpack(slots, false, false, &mut terms)?;
        Ok(terms)
    }
}

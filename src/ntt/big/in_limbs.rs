//! Residues of any width, one at a time.

use num_bigint::BigUint;

use super::residues::{Format, Residues};
use crate::limbs::arithmetic::{add, compare_limbs, sub};
use crate::limbs::modulus::{SHORT_LIMBS, short_montgomery_product};
use crate::modular::inverse_mod_word;

/// One lane of whole limbs, always reduced.
pub struct InLimbs {
    prime: Vec<u64>,
    /// `−1/prime` modulo 2^64.
    inverse: u64,
    /// R, reduced: the multiplier 1.
    one: Vec<u64>,
}

impl InLimbs {
    pub fn new(prime: &BigUint) -> Self {
        let limbs = prime.to_u64_digits();
        let mut one = ((BigUint::from(1u8) << (64 * limbs.len())) % prime).to_u64_digits();
        one.resize(limbs.len(), 0);
        Self {
            inverse: inverse_mod_word(limbs[0]).wrapping_neg(),
            prime: limbs,
            one,
        }
    }
}

impl Residues for InLimbs {
    fn format(&self) -> Format {
        Format {
            lanes: 1,
            digits: self.prime.len(),
            bits: 64,
        }
    }

    fn enter(&self, slots: &mut [u64]) {
        for slot in slots.chunks_exact_mut(self.prime.len()) {
            if compare_limbs(slot, &self.prime).is_ge() {
                self.multiply(slot, &self.one);
            }
        }
    }

    fn leave(&self, _: &mut [u64]) {}

    fn butterflies(&self, xs: &mut [u64], ys: &mut [u64], w: Option<&[u64]>) {
        let (prime, len) = (&self.prime[..], self.prime.len());
        let product = &mut [0; SHORT_LIMBS][..len];
        for (x, y) in xs.chunks_exact_mut(len).zip(ys.chunks_exact_mut(len)) {
            if let Some(w) = w {
                self.multiply(y, w);
            }
            product.copy_from_slice(y);
            y.copy_from_slice(x);
            if sub(y, product) {
                add(y, prime);
            }
            if add(x, product) || compare_limbs(x, prime).is_ge() {
                sub(x, prime);
            }
        }
    }

    fn multiply(&self, slot: &mut [u64], w: &[u64]) {
        short_montgomery_product(slot, &w[..slot.len()], &self.prime, self.inverse);
    }
}

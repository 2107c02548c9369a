//! A composition from its images modulo one prime after another, by Garner's algorithm.
//!
//! Each term is kept as the least in size that has its residues so far. So it stops growing once it
//! is right, and memory follows the result however loose the bound is.

use std::iter::zip;

use super::majorant::Growth;
use crate::buffer;
use crate::error::Result;
use crate::int::Int;
use crate::modular::{DIGIT_BITS, WordModulus};
use crate::poly::any_ring::AnyRing;
use crate::product::friendly_primes;

/// The first `terms` terms of the composition `f(g)`, which are within `growth`.
pub fn compose_by_primes(
    operands @ [f, g]: [&[Int]; 2],
    terms: usize,
    growth: Growth,
) -> Result<Vec<Int>> {
    let widest = operands
        .into_iter()
        .flatten()
        .map(Int::len)
        .max()
        .unwrap_or(0);
    let (mut values, mut product, mut done) = (buffer::filled(terms, Int::ZERO)?, Int::ONE, 0);
    // There are over 2^44 primes, and no result within the limits takes 2^36.
    for prime in friendly_primes(terms.max(f.len())) {
        let modulus = WordModulus::nonzero(prime);
        let ring = AnyRing::Words(modulus);
        let reducer = Reducer::new(modulus, widest.max(product.len()))?;
        let residue = |value: &Int| reducer.residue(value);
        let residues = |f: &[Int]| {
            let mut residues = buffer::collected(f.iter().map(residue))?;
            ring.trim(&mut residues);
            Ok(residues)
        };
        let image = ring.compose(&residues(f)?, &residues(g)?, terms)?;
        let over_product = modulus.times(modulus.inverse(residue(&product))?);
        for (degree, value) in values.iter_mut().enumerate().skip(done) {
            let wanted = image.get(degree).copied().unwrap_or(0);
            let digit = over_product(modulus.sub(wanted, residue(value)));
            if digit != 0 {
                let signed = digit as i64 - if digit > prime / 2 { prime as i64 } else { 0 };
                value.add_multiple(product.lend(), signed)?;
            }
        }
        product.multiply(&prime.into())?;
        // Values run up to half the product either way, and that half is at least 2^(bits − 2).
        while done < terms && growth.bits(done) <= (product.bits() - 2) as f64 {
            done += 1;
        }
        if done == terms {
            break;
        }
    }
    Ok(values)
}

/// Reduces integers by a dot product with the powers of 2^64.
struct Reducer {
    modulus: WordModulus,
    powers: Vec<u64>,
}

impl Reducer {
    /// So many products of a limb and a residue, and one more residue, fit two words.
    const RUN: usize = 1 << (63 - DIGIT_BITS);

    /// For integers of up to `widest` limbs, and a modulus under 2^[`DIGIT_BITS`].
    fn new(modulus: WordModulus, widest: usize) -> Result<Self> {
        let (mut power, step) = (1, modulus.times(modulus.reduce_wide(1 << 64)));
        let powers = buffer::collected((0..widest).map(|_| {
            let next = step(power);
            std::mem::replace(&mut power, next)
        }))?;
        Ok(Self { modulus, powers })
    }

    #[inline]
    fn residue(&self, value: &Int) -> u64 {
        let mut size = 0;
        for (limbs, powers) in zip(
            value.limbs().chunks(Self::RUN),
            self.powers.chunks(Self::RUN),
        ) {
            let products = zip(limbs, powers).map(|(&x, &y)| u128::from(x) * u128::from(y));
            size = self
                .modulus
                .reduce_wide(products.sum::<u128>() + u128::from(size));
        }
        std::hint::select_unpredictable(value.is_minus(), self.modulus.sub(0, size), size)
    }
}

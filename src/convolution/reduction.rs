//! Integers of any size and sign, brought into `[0, modulus)`.

use std::borrow::Cow;

use num_bigint::{BigInt, Sign};

use super::algorithm::Algorithm;
use super::coefficient::Coefficient;
use super::integers::write_product;
use super::lengths::product_len;
use super::terms::Terms;
use super::words::convolve_mod;
use crate::buffer;
use crate::error::{Error, Result};
use crate::limbs::arithmetic::{assign, bit_len, negate, sub, trimmed};
use crate::limbs::division::divide_into;
use crate::limbs::scratch::Scratch;
use crate::modular::{Modulus, Word};
use crate::product::{Bound, Deliver, Output, Target, Values, fill};

/// Each value modulo `modulus`, from 0 up whatever its sign: data for [`convolve_mod`].
///
/// # Errors
/// [`Error::ZeroModulus`] or [`Error::OutOfMemory`].
///
/// ```
/// assert_eq!(exact_ntt::residues(&[-1, 7, 12], 7u32)?, [6, 0, 5]);
/// # Ok::<(), exact_ntt::Error>(())
/// ```
#[doc(alias("rem_euclid", "mod_floor"))]
pub fn residues<T: Coefficient, W: Word>(values: &[T], modulus: W) -> Result<Vec<W>> {
    // Values are read a block at a time, so that their copies stay small.
    const BLOCK: usize = 1024;
    let modulus = Modulus::new(modulus.into())?;
    let mut residues = buffer::reserved(values.len())?;
    let mut scratch = Scratch::new();
    for block in values.chunks(BLOCK) {
        residues.extend(
            word_residues(&T::read(block, &mut scratch)?, &modulus)
                .into_iter()
                .map(W::truncate),
        );
    }
    Ok(residues)
}

fn word_residues(terms: &Terms<'_>, modulus: &Modulus) -> Vec<u64> {
    let signed = |negative: bool, size: u64| {
        std::hint::select_unpredictable(negative, modulus.sub(0, size), size)
    };
    let horner =
        |high: u64, &limb: &u64| modulus.div_rem(u128::from(high) << 64 | u128::from(limb)).1;
    match terms {
        Terms::Small(terms) => terms
            .iter()
            .map(|&term| signed(term < 0, modulus.reduce(term.unsigned_abs())))
            .collect(),
        Terms::Big(terms) => terms
            .iter()
            .map(|term| signed(term.negative, term.magnitude.iter().rfold(0, horner)))
            .collect(),
    }
}

/// As [`convolve_mod`], for a modulus of any size. Terms may be negative; results are from 0 up.
///
/// # Errors
/// [`Error::ZeroModulus`], [`Error::NegativeOperand`] for a negative modulus, [`Error::TooLarge`]
/// or [`Error::OutOfMemory`].
///
/// ```
/// use exact_ntt::{convolve_mod_big, num_bigint::BigInt};
///
/// let p: BigInt = (BigInt::from(1) << 255) - 19;
/// let a = [BigInt::from(-1), BigInt::from(2)];
/// assert_eq!(convolve_mod_big(&a, &a, &p)?, [1.into(), &p - 4, 4.into()]);
/// # Ok::<(), exact_ntt::Error>(())
/// ```
#[doc(alias = "fmpz_mod_poly_mul")]
pub fn convolve_mod_big(a: &[BigInt], b: &[BigInt], modulus: &BigInt) -> Result<Vec<BigInt>> {
    if modulus.sign() == Sign::Minus {
        return Err(Error::NegativeOperand { name: "modulus" });
    }
    if let Ok(word) = u64::try_from(modulus) {
        let product = convolve_mod(&residues(a, word)?, &residues(b, word)?, word)?;
        return buffer::collected(product.into_iter().map(BigInt::from));
    }
    let limbs = buffer::collected(modulus.iter_u64_digits())?;
    let mut product = Reduced {
        terms: BigInt::zeros(product_len(a.len(), b.len())?)?,
        modulus: BigModulus(&limbs),
    };
    let first = product.modulus.shortened(a)?;
    let second = (!std::ptr::eq(a, b)).then(|| product.modulus.shortened(b));
    let second = second.transpose()?;
    let operands = [&first[..], second.as_ref().unwrap_or(&first)];
    write_product(
        Algorithm::Auto,
        operands,
        0..product.terms.len(),
        &mut product,
    )?;
    Ok(product.terms)
}

/// The limbs of a modulus, of which the last is not zero.
#[derive(Clone, Copy)]
struct BigModulus<'a>(&'a [u64]);

impl BigModulus<'_> {
    fn reduce(self, negative: bool, magnitude: &[u64]) -> Result<BigInt> {
        let (modulus, len) = (self.0, trimmed(magnitude).len().max(self.0.len()));
        let mut scratch = Scratch::new();
        let limbs = scratch.limbs(2 * len + 1 - modulus.len())?;
        let (rest, quotient) = limbs.split_at_mut(len);
        assign(rest, magnitude);
        divide_into(quotient, rest, modulus)?;
        let rest = &mut rest[..modulus.len()];
        if negative && !trimmed(rest).is_empty() {
            sub(rest, modulus);
            negate(rest);
        }
        Ok(BigInt::from_limbs(false, rest).unwrap_or_default())
    }

    fn reduce_bigint(self, value: &BigInt) -> Result<BigInt> {
        let (sign, magnitude) = value.to_u64_digits();
        self.reduce(sign == Sign::Minus, &magnitude)
    }

    /// The terms, copied and reduced only if some are longer than the modulus.
    fn shortened(self, terms: &[BigInt]) -> Result<Cow<'_, [BigInt]>> {
        let bits = bit_len(self.0);
        if terms.iter().all(|term| term.bits() <= bits) {
            return Ok(terms.into());
        }
        terms.iter().map(|term| self.reduce_bigint(term)).collect()
    }

    /// As [`Values::convert`], with each value reduced.
    fn convert(self, values: Values<'_>, out: &mut [BigInt]) -> Result<()> {
        values.try_for_each(&mut |place, negative, magnitude| {
            out[place] = self.reduce(negative, magnitude)?;
            Ok(())
        })
    }
}

/// A product that is reduced as it comes, so that its long terms are never allocated.
struct Reduced<'a> {
    terms: Vec<BigInt>,
    modulus: BigModulus<'a>,
}

impl Output for Reduced<'_> {
    fn write(&mut self, index: usize, values: Values<'_>) -> Result<()> {
        self.modulus.convert(values, &mut self.terms[index..])
    }

    fn set_all(&mut self, values: Vec<BigInt>) -> Result<()> {
        for (term, value) in self.terms.iter_mut().zip(values) {
            *term = self.modulus.reduce_bigint(&value)?;
        }
        Ok(())
    }

    fn recombine(
        &mut self,
        bound: Bound,
        produce: &mut dyn FnMut(Deliver<'_>) -> Result<()>,
    ) -> Result<()> {
        let convert = |values: Values<'_>, _, out: &mut [BigInt]| self.modulus.convert(values, out);
        fill(&mut self.terms, bound, produce, &convert)
    }
}

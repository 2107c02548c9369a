//! Integers of any size and sign, brought into `[0, modulus)`.

use std::borrow::Cow;

use num_bigint::{BigInt, Sign};

use super::algorithm::Algorithm;
use super::coefficient::Coefficient;
use super::integers::write_product;
use super::lengths::product_len;
use super::terms::Terms;
use super::words::convolve_mod;
use crate::bigint::integer::{Sealed, build_term};
use crate::error::{Error, Result};
use crate::int::SignedLimbs;
use crate::limbs::modulus::LimbModulus;
use crate::limbs::scratch::Scratch;
use crate::modular::{Word, WordModulus};
use crate::product::{Output, Residues, Target, Values};
use crate::tuning::integer_polynomials::BLOCK_TERMS;
use crate::{bigint, buffer};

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
    let modulus = WordModulus::new(modulus.into())?;
    let mut residues = buffer::reserved(values.len())?;
    let mut scratch = Scratch::new();
    // A block at a time, so that the copy stays small.
    for block in values.chunks(BLOCK_TERMS) {
        let words = word_residues(&T::read(block, &mut scratch)?, &modulus);
        residues.extend(words.into_iter().map(W::truncate));
    }
    Ok(residues)
}

fn word_residues(terms: &Terms<'_>, modulus: &WordModulus) -> Vec<u64> {
    let small = |&term: &i64| {
        let size = modulus.reduce(term.unsigned_abs());
        std::hint::select_unpredictable(term < 0, modulus.sub(0, size), size)
    };
    match terms {
        Terms::Small(terms) => terms.iter().map(small).collect(),
        Terms::Big(terms) => terms.iter().map(|term| term.residue(modulus)).collect(),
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
    let len = product_len(a.len(), b.len())?;
    if may_have_negative_term(a, b) {
        // However short a negative term is, its residue is as long as the modulus.
        buffer::check_available(len as u128 * u128::from(modulus.bits() / 8))?;
    }
    let mut product = Reduced {
        terms: BigInt::zeros(len)?,
        modulus: LimbModulus::new(modulus.to_int()?.limbs(), len as u64)?,
    };
    let first = shortened(a, modulus)?;
    let second = (!std::ptr::eq(a, b)).then(|| shortened(b, modulus));
    let second = second.transpose()?;
    let operands = [&first[..], second.as_ref().unwrap_or(&first)];
    write_product(Algorithm::Auto, operands, 0..len, &mut product)?;
    Ok(product.terms)
}

fn may_have_negative_term(a: &[BigInt], b: &[BigInt]) -> bool {
    let has = |terms: &[BigInt], sign| terms.iter().any(|term| term.sign() == sign);
    has(a, Sign::Minus) && has(b, Sign::Plus) || has(b, Sign::Minus) && has(a, Sign::Plus)
}

/// The terms, copied and reduced in size only if some are longer than the modulus.
fn shortened<'a>(terms: &'a [BigInt], modulus: &BigInt) -> Result<Cow<'a, [BigInt]>> {
    let bits = modulus.bits();
    if terms.iter().all(|term| term.bits() <= bits) {
        return Ok(terms.into());
    }
    let rest = |term| Ok(bigint::div_rem(term, modulus)?.1);
    Ok(buffer::try_collected(terms.iter().map(rest))?.into())
}

/// As [`Values::convert`], with each value reduced.
fn convert(modulus: &LimbModulus, values: Values<'_>, out: &mut [BigInt]) -> Result<()> {
    let mut scratch = Scratch::new();
    let rest = scratch.limbs(modulus.limbs().len())?;
    values.try_for_each(|place, negative, magnitude| {
        modulus.residue(rest, negative, magnitude)?;
        out[place] = build_term(SignedLimbs::new(false, rest))?;
        Ok(())
    })
}

/// A product that is reduced as it comes, so that its long terms are never allocated.
struct Reduced {
    terms: Vec<BigInt>,
    modulus: LimbModulus,
}

impl Output for Reduced {
    fn write(&mut self, index: usize, values: Values<'_>) -> Result<()> {
        convert(&self.modulus, values, &mut self.terms[index..])
    }

    fn recombine(&mut self, index: usize, residues: Residues<'_>) -> Result<()> {
        let convert =
            |values: Values<'_>, _, out: &mut [BigInt]| convert(&self.modulus, values, out);
        residues.fill(index, &mut self.terms[index..], &convert)
    }
}

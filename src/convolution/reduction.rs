//! Integers of any size and sign, brought into `[0, modulus)`.

use std::borrow::Cow;

use num_bigint::{BigInt, Sign};

use super::coefficient::Coefficient;
use super::integers::convolve;
use super::terms::Terms;
use super::words::convolve_mod;
use crate::error::{Error, Result};
use crate::modular::{Modulus, Word};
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
    // Values are read a block at a time, so that their copies stay small.
    const BLOCK: usize = 1024;
    let modulus = Modulus::new(modulus.into())?;
    let mut residues = buffer::reserved(values.len())?;
    for block in values.chunks(BLOCK) {
        residues.extend(
            word_residues(&T::read(block)?, &modulus)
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
    let first = shortened(a, modulus)?;
    let mut product = match std::ptr::eq(a, b) {
        true => convolve(&first, &first)?,
        false => convolve(&first, &shortened(b, modulus)?)?,
    };
    reduce(&mut product, modulus)?;
    Ok(product)
}

/// The terms, copied and reduced only if some are longer than the modulus.
fn shortened<'a>(terms: &'a [BigInt], modulus: &BigInt) -> Result<Cow<'a, [BigInt]>> {
    let mut terms = Cow::Borrowed(terms);
    if terms.iter().any(|term| term.bits() > modulus.bits()) {
        reduce(terms.to_mut(), modulus)?;
    }
    Ok(terms)
}

fn reduce(terms: &mut [BigInt], modulus: &BigInt) -> Result<()> {
    for term in terms {
        *term = bigint::div_rem(term, modulus)?.1;
        if term.sign() == Sign::Minus {
            *term += modulus;
        }
    }
    Ok(())
}

//! From the integers that were read to the types that the library takes.

use exact_ntt::num_bigint::BigInt;
use exact_ntt::poly::{ModPoly, Residue};
use exact_ntt::{Error, Int, Word};
use num_traits::One;

use crate::failure::{Failure, Result};
use crate::print::Term;
use crate::read::{Fractions, Integers, reserve};

/// `collect` that cannot abort on a list too long for memory.
pub fn collect<T>(items: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>> {
    let mut all = Vec::new();
    reserve(&mut all, items.len())?;
    all.extend(items);
    Ok(all)
}

/// Every term as a `BigInt`.
pub fn big(integers: Integers) -> Result<Vec<BigInt>> {
    let mut terms = collect(integers.words.into_iter().map(BigInt::from))?;
    for (index, value) in integers.wide {
        terms[index] = value;
    }
    Ok(terms)
}

/// Every term modulo `modulus`, from 0 up.
pub fn residues<W: Word>(integers: Integers, modulus: W) -> Result<Vec<W>> {
    let mut terms = exact_ntt::residues(&integers.words, modulus)?;
    let (indices, values): (Vec<usize>, Vec<BigInt>) = integers.wide.into_iter().unzip();
    for (index, residue) in indices
        .into_iter()
        .zip(exact_ntt::residues(&values, modulus)?)
    {
        terms[index] = residue;
    }
    Ok(terms)
}

/// A word, or any integer.
pub trait Modulus: Residue + Term {
    /// Values that are congruent to these.
    fn congruent(&self, integers: Integers) -> Result<Vec<Self>>;

    /// The same for fractions, whose denominator is inverted.
    fn residues(&self, fractions: Fractions) -> Result<Vec<Self>> {
        let mut terms = self.congruent(fractions.numerators)?;
        if !fractions.denominator.is_one() {
            let polynomial = |terms| ModPoly::new(terms, self.clone());
            let denominator = polynomial(self.congruent(fractions.denominator.into())?)?;
            let len = terms.len();
            let quotient = polynomial(terms)?
                .div_series(&denominator, len)
                .map_err(|error| match error {
                    Error::NotInvertible { .. } | Error::BigNotInvertible { .. } => {
                        Failure::refused(
                            "a denominator has no inverse, as it shares a factor with the modulus",
                        )
                    }
                    error => error.into(),
                });
            terms = quotient?.to_terms(len)?;
        }
        Ok(terms)
    }
}

impl Modulus for u64 {
    fn congruent(&self, integers: Integers) -> Result<Vec<Self>> {
        residues(integers, *self)
    }
}

impl Modulus for Int {
    fn congruent(&self, integers: Integers) -> Result<Vec<Self>> {
        collect(big(integers)?.into_iter().map(Int::from))
    }
}

//! From the integers that were read to the types that the library takes.

use exact_ntt::Word;
use exact_ntt::num_bigint::BigInt;

use crate::failure::{Failure, Result};
use crate::read::{Choices, Integers, reserve};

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

/// Any modulus, for a call that works in words.
pub fn word_modulus(choices: &Choices) -> Result<Option<u64>> {
    let Some(modulus) = &choices.modulus else {
        return Ok(None);
    };
    u64::try_from(modulus).map(Some).map_err(|_| {
        let bits = modulus.bits();
        Failure::Refused(format!(
            "the modulus has {bits} bits; this call takes up to 64, \
             and only `convolve` and `expand` take more"
        ))
    })
}

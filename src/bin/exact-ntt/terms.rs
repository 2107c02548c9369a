//! From the integers that were read to the types that the library takes.

use exact_ntt::num_bigint::BigInt;

use crate::failure::{Failure, Result};
use crate::read::{Integers, reserve};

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

/// Every term modulo `modulus`, which is not 0.
pub fn residues<W: Copy + Into<u64> + TryFrom<u64>>(
    integers: Integers,
    modulus: W,
) -> Result<Vec<W>> {
    let modulus: u64 = modulus.into();
    let narrow = |residue| W::try_from(residue).ok().expect("it is below the modulus");
    let residue = |word: i64| match u64::try_from(word) {
        Ok(word) if word < modulus => word,
        Ok(word) => word % modulus,
        Err(_) => modulus - 1 - !word as u64 % modulus,
    };
    let mut terms = collect(integers.words.into_iter().map(residue).map(narrow))?;
    let modulus = BigInt::from(modulus);
    for (index, value) in integers.wide {
        let residue = reduce(value, &modulus).iter_u64_digits().next();
        terms[index] = narrow(residue.unwrap_or(0));
    }
    Ok(terms)
}

/// The residue from 0 up.
pub fn reduce(value: BigInt, modulus: &BigInt) -> BigInt {
    num_traits::Euclid::rem_euclid(&value, modulus)
}

/// The modulus, for a call that works in words.
pub fn word_modulus(modulus: &BigInt) -> Result<u64> {
    u64::try_from(modulus).map_err(|_| {
        let bits = modulus.bits();
        Failure::Refused(format!(
            "the modulus has {bits} bits; this call takes up to 64, and only `convolve` takes more"
        ))
    })
}

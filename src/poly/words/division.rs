//! Long division of a few words, in rows that are not reduced.
//!
//! Each term of the quotient waits for the one before, and a row's products fill that wait.

use crate::buffer;
use crate::error::Result;
use crate::modular::{Sum, Word, WordModulus};

/// The longest dividend. With a modulus of up to 2^61, each sum stays under 2^127.
const MOST_TERMS: usize = 32;

/// Quotient and remainder, if `a` is short, and the divisor is no longer and has over two terms.
pub fn in_rows<W: Word>(a: &[W], b: &[W], modulus: &WordModulus) -> Result<Option<[Vec<W>; 2]>> {
    if a.len() > MOST_TERMS || !(3..=a.len()).contains(&b.len()) || modulus.value() > 1 << 61 {
        return Ok(None);
    }
    let (lower, mut sums) = (&b[..b.len() - 1], [0u128; MOST_TERMS]);
    let over_top = modulus.times(modulus.sub(0, modulus.inverse(b[lower.len()].into())?));
    (sums.iter_mut().zip(a)).for_each(|(sum, &term)| *sum = term.into().into());
    let mut quotient = buffer::zeroed(a.len() - lower.len())?;
    for (k, term) in quotient.iter_mut().enumerate().rev() {
        // Shoup's product takes any word.
        let top = sums[k + lower.len()];
        let negated = over_top(top.try_into().unwrap_or_else(|_| modulus.reduce_wide(top)));
        for (sum, &y) in sums[k..][..lower.len()].iter_mut().zip(lower).rev() {
            *sum += u128::from(negated) * u128::from(y.into());
        }
        *term = W::truncate(modulus.sub(0, negated));
    }
    let reduced = |&sum: &u128| W::truncate(Sum::new(sum).reduce(modulus));
    Ok(Some([
        quotient,
        buffer::collected(sums[..lower.len()].iter().map(reduced))?,
    ]))
}

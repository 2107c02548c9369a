//! Between a caller's words and the `u64` that the algorithms take.

use crate::buffer::{self, same_type};
use crate::error::Result;
use crate::limbs::scratch::Scratch;
use crate::modular::{Word, WordModulus, Words};
use crate::simd;

/// The words as `u64`, copied only if they are not.
pub fn widened<'a>(words: Words<'a>, scratch: &'a mut Scratch) -> Result<&'a [u64]> {
    let words = match words {
        Words::U32(words) => words,
        Words::U64(words) => return Ok(words),
    };
    let wide = scratch.limbs(words.len())?;
    simd::vectorised(
        #[inline(always)]
        || (wide.iter_mut().zip(words)).for_each(|(wide, &word)| *wide = word.into()),
    );
    Ok(wide)
}

/// Any words as reduced `u64`.
pub fn residues<W: Word>(words: &[W], modulus: &WordModulus) -> Result<Vec<u64>> {
    buffer::collected(words.iter().map(|&word| modulus.reduce(word.into())))
}

/// Terms that fit `W`, as such.
pub fn narrowed<W: Word>(terms: Vec<u64>) -> Result<Vec<W>> {
    if size_of::<W>() == 8 {
        return Ok(same_type(terms));
    }
    let mut words = buffer::reserved(terms.len())?;
    simd::vectorised(
        #[inline(always)]
        || words.extend(terms.iter().map(|&term| W::truncate(term))),
    );
    Ok(words)
}

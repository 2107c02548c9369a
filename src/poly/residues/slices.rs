//! Parts and copies of lists of terms.

use std::borrow::Cow;

use crate::buffer;
use crate::error::Result;
use crate::modular::{Modulus, Word, Words};
use crate::simd;

/// The first term, or zero.
pub fn constant_term<W: Word>(terms: &[W]) -> u64 {
    terms.first().map_or(0, |&term| term.into())
}

/// The terms up to the last that is not zero.
pub fn trimmed<W: Word>(terms: &[W]) -> &[W] {
    let top = terms.iter().rposition(|&term| term != W::default());
    &terms[..top.map_or(0, |top| top + 1)]
}

/// Drops the zeros on top.
pub fn trim<W: Word>(terms: &mut Vec<W>) {
    terms.truncate(trimmed(terms).len());
}

/// The first `len` terms, or all if there are fewer.
pub fn truncated<W>(terms: &[W], len: usize) -> &[W] {
    &terms[..len.min(terms.len())]
}

/// The terms from `start` on, if there are any.
pub fn skipped<W>(terms: &[W], start: usize) -> &[W] {
    terms.get(start..).unwrap_or_default()
}

/// A copy of `terms`, cut or filled with zeros to `len`.
pub fn resized<W: Word>(terms: &[W], len: usize) -> Result<Vec<W>> {
    let mut copy = buffer::reserved(len)?;
    copy.extend_from_slice(truncated(terms, len));
    copy.resize(len, W::default());
    Ok(copy)
}

/// A copy of `terms`.
pub fn copied<W: Word>(terms: &[W]) -> Result<Vec<W>> {
    resized(terms, terms.len())
}

/// The last `len` terms, last first.
pub fn reversed<W: Word>(terms: &[W], len: usize) -> Result<Vec<W>> {
    let top = skipped(terms, terms.len().saturating_sub(len));
    buffer::collected(top.iter().rev().copied())
}

/// The words as `u64`, copied only if they are not.
pub fn widened(words: Words<'_>) -> Result<Cow<'_, [u64]>> {
    Ok(match words {
        Words::U32(words) => converted(words)?.into(),
        Words::U64(words) => words.into(),
    })
}

/// Any words as reduced `u64`.
pub fn residues<W: Word>(words: &[W], modulus: &Modulus) -> Result<Vec<u64>> {
    buffer::collected(words.iter().map(|&word| modulus.reduce(word.into())))
}

/// Terms that fit `W`, as such.
pub fn narrowed<W: Word>(terms: Vec<u64>) -> Result<Vec<W>> {
    match size_of::<W>() {
        // This keeps the allocation.
        8 => Ok(terms.into_iter().map(W::truncate).collect()),
        _ => converted(&terms),
    }
}

/// Terms that fit both words, in the other.
fn converted<V: Word, W: Word>(terms: &[V]) -> Result<Vec<W>> {
    let mut words = buffer::reserved(terms.len())?;
    simd::vectorised(
        #[inline(always)]
        || words.extend(terms.iter().map(|&term| W::truncate(term.into()))),
    );
    Ok(words)
}

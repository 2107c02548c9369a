//! Parts and copies of lists of terms.

use crate::buffer;
use crate::error::Result;
use crate::modular::Word;

/// The terms up to the last that is not zero.
pub fn trimmed<W: Word>(terms: &[W]) -> &[W] {
    let top = terms.iter().rposition(|&term| term != W::default());
    &terms[..top.map_or(0, |top| top + 1)]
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

/// The last `len` terms, last first.
pub fn reversed<W: Word>(terms: &[W], len: usize) -> Result<Vec<W>> {
    buffer::collected(terms.iter().rev().take(len).copied())
}

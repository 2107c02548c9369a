//! From the bytes of an operand to numbers, or to a refusal with its place and cause.
//!
//! This tree touches no file and imports nothing from the rest of the command, so that a fuzz
//! target can include it by `#[path]`. Call [`parse`] with one of the four grammars:
//! [`integers`], [`complex`], [`factor`] or [`modulus`].

mod complex;
mod cursor;
mod decode;
mod factor;
mod integers;
mod layout;
mod list;
mod modulus;
mod number;
mod polynomial;
mod refusal;
mod titles;
mod word;

pub use complex::complex;
pub use cursor::Cursor;
pub use factor::factor;
pub use integers::{Integers, integers};
pub use modulus::modulus;
pub use refusal::{Refusal, Result, excerpt, reserve};

/// Reads `bytes` by `grammar`. Returns the value, and notes on what was skipped or assumed.
///
/// No exponent may pass `max_exponent`, which bounds the work that a short text can ask for.
pub fn parse<T>(
    bytes: &[u8],
    max_exponent: u32,
    grammar: impl FnOnce(&mut Cursor) -> Result<T>,
) -> Result<(T, Vec<String>)> {
    let text = decode::to_utf8(bytes)?;
    let mut cursor = Cursor::new(&text, max_exponent);
    let value = titles::skip(&mut cursor).and_then(|()| grammar(&mut cursor));
    match value {
        Ok(value) => Ok((value, cursor.notes)),
        Err(refusal) => Err(refusal.located_in(&text)),
    }
}

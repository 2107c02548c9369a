//! From the bytes of an operand to numbers, or to a refusal with its place and cause.
//!
//! | Stage | Files |
//! |---|---|
//! | Decode, and blank out the comments | `decode` |
//! | Find where the data begins, past titles and a label | `titles` |
//! | Find its shape: a list, a table or an expression | `shape`, with `list`, `table`, `formula` |
//! | Read that as the call needs it | `integers`, `factor`, `range`, `complex` |
//!
//! This tree imports nothing from the rest of the command, so that tests can include it by `#[path]`.

mod complex;
mod decode;
mod factor;
mod formula;
mod integers;
mod layout;
mod lexicon;
mod list;
mod range;
mod refusal;
mod shape;
mod source;
mod table;
mod titles;
mod word;

pub use complex::complex;
pub use factor::{factor, modulus};
pub use integers::{Integers, expression, integers, points_and_values};
pub use lexicon::excerpt;
pub use range::{degrees, points};
pub use refusal::{Refusal, Result, reserve};
pub use source::{Choices, Source};

/// Reads `bytes` by `reader`. Returns the value, and notes on what was skipped or assumed.
///
/// `limit` bounds the work that a short text can ask for, as it does in the library's grammar.
pub fn parse<T>(
    bytes: &[u8],
    limit: u32,
    reader: impl FnOnce(&mut Source) -> Result<T>,
) -> Result<(T, Vec<String>)> {
    let text = decode::without_comments(decode::to_utf8(bytes)?);
    let mut source = Source::default();
    (source.text, source.limit) = (&text, limit);
    let value = titles::skip(&mut source).and_then(|()| reader(&mut source));
    Ok((value.map_err(|r| r.located_in(&text))?, source.notes))
}

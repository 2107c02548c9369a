//! From the bytes of an operand to numbers, or to a refusal with its place and cause.
//!
//! | Step | Files |
//! |---|---|
//! | Decode, and blank out the comments | `decode`, `comments` |
//! | List the readings that the whole text allows | `readings`, with `notation` |
//! | … as a list or an expression below titles | `titles`, `list`, `layout`, `formula` |
//! | … as a table | `rows`, `header`, `table` |
//! | Take one reading, or refuse | `verdict`, with `odds` |
//! | Give the numbers as the call needs them | `integers`, `fractions`, `factor`, `range`, `complex` |
//!
//! This tree imports nothing from the rest of the command, so that tests can include it by `#[path]`.

mod comments;
mod complex;
mod decode;
mod factor;
mod formula;
mod fractions;
mod header;
mod integers;
mod layout;
mod lexicon;
mod list;
mod notation;
mod odds;
mod range;
mod readings;
mod refusal;
mod rows;
mod source;
mod table;
mod titles;
mod verdict;
mod word;

pub use complex::complex;
pub use factor::{count, factor, modulus, residue};
pub use fractions::{Fractions, fractions};
pub use integers::{Integers, expression, integers, points_and_values, series};
pub use lexicon::excerpt;
pub use notation::Dialect;
pub use range::{degrees, points, values};
pub use refusal::{Refusal, Result, reserve};
pub use source::{Choices, Source};

/// Reads `bytes` by `reader`. Returns the value, and notes on what was skipped or assumed.
///
/// `limit` bounds the work that a short text can ask for, as it does in the library's grammar.
pub fn parse_with<T>(
    bytes: &[u8],
    limit: u32,
    choices: &Choices,
    reader: impl FnOnce(&mut Source) -> Result<T>,
) -> Result<(T, Vec<String>)> {
    let text = decode::to_utf8(bytes)?;
    let text = text.trim_end_matches('\x1a'); // DOS's end of a file
    let (bare, remarks) = comments::blank(text, choices, false);
    let mut source = Source::default();
    (source.text, source.bare, source.limit) = (text, &bare, limit);
    source.choices = choices.clone();
    source.notation = notation::Notation::of(choices.dialect);
    let value = titles::skip(&mut source, &remarks).and_then(|()| reader(&mut source));
    Ok((value.map_err(|r| source.locate(r))?, source.notes))
}

/// The same with no flags.
#[cfg(test)]
#[allow(dead_code)] // The command's own test build has no tests.
pub fn parse<T>(
    bytes: &[u8],
    limit: u32,
    reader: fn(&mut Source) -> Result<T>,
) -> Result<(T, Vec<String>)> {
    parse_with(bytes, limit, &Choices::default(), reader)
}

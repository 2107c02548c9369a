//! Integers of any size, from a list or from polynomial text.

use exact_ntt::num_bigint::BigInt;

use super::cursor::Cursor;
use super::number::Number;
use super::refusal::{Result, push};
use super::{list, polynomial};

/// A list in which the terms that fit a word cost no more than that.
#[derive(Debug, Default)]
pub struct Integers {
    /// Every term, with 0 in the place of a wide one.
    pub words: Vec<i64>,
    /// The terms that do not fit `i64`, each with its index, in order.
    pub wide: Vec<(usize, BigInt)>,
    /// The letter, if this was polynomial text.
    pub variable: Option<char>,
}

/// Reads a list of integers, or polynomial text as its coefficients.
pub fn integers(cursor: &mut Cursor) -> Result<Integers> {
    let start = cursor.at;
    from_list(cursor).or_else(|refusal| {
        cursor.at = start;
        polynomial::read(cursor).unwrap_or(Err(refusal))
    })
}

fn from_list(cursor: &mut Cursor) -> Result<Integers> {
    // A wide term can take long to build, so none is built until all the text has passed.
    let mut deferred = Vec::new();
    let take = |cursor: &mut Cursor, index| any_word(cursor, index, &mut deferred);
    let (words, layout) = list::walk(cursor, |word| word, take)?;
    if layout.rows > 1 && layout.wide_rows > 0 && !layout.bracketed {
        let note = format!(
            "read {} rows as one list of {} terms",
            layout.rows,
            words.len()
        );
        cursor.notes.push(note);
    }
    let mut wide = Vec::new();
    for (index, start) in deferred {
        cursor.at = start;
        push(&mut wide, (index, Number::scan(cursor)?.integer()?.big()?))?;
    }
    Ok(Integers {
        words,
        wide,
        variable: None,
    })
}

/// Reads a term in any spelling. A wide one gives 0, and its index and place are deferred.
#[inline(never)]
fn any_word(cursor: &mut Cursor, index: usize, deferred: &mut Vec<(usize, usize)>) -> Result<i64> {
    let start = cursor.at;
    let integer = Number::scan(cursor)?.integer()?;
    integer.note_if_rounded(cursor);
    match integer.narrow() {
        Some(word) => Ok(word),
        None => push(deferred, (index, start)).map(|()| 0),
    }
}

//! A list of terms: its brackets, quotes and separators.

use super::cursor::{Blank, Cursor, Opened};
use super::layout::{Gap, Layout};
use super::refusal::{Cause, Result, push};
use super::word::plain_word;

/// How NumPy's `repr` begins.
pub const NUMPY_PREFIX: &str = "array([";

const BRACKETS: [(char, char); 3] = [('[', ']'), ('{', '}'), ('(', ')')];

/// Reads a list to the end of the text.
///
/// A plain word goes through `from_word`. `take` reads any other term, and is told its index.
pub fn walk<'a, T>(
    cursor: &mut Cursor<'a>,
    from_word: impl Fn(i64) -> T,
    mut take: impl FnMut(&mut Cursor<'a>, usize) -> Result<T>,
) -> Result<(Vec<T>, Layout<'a>)> {
    let is_array = cursor.rest().starts_with(NUMPY_PREFIX.as_bytes()) && cursor.eat("array");
    let call = if is_array {
        cursor.open(&BRACKETS)
    } else {
        None
    };
    let bracket = cursor.open(&BRACKETS);
    let closer = bracket.map(|bracket| bracket.closer);
    let mut layout = Layout::new(cursor.text, bracket.is_some());
    let mut terms = Vec::new();
    loop {
        let gap = gap(cursor, layout.is_empty())?;
        let start = cursor.at;
        let term = match cursor.peek() {
            next if next.is_none() || next == closer => {
                close(cursor, bracket, call)?;
                return Ok((terms, layout.finish(gap)?));
            }
            _ if gap.start == start && !layout.is_empty() => {
                return Err(cursor.unexpected("a separator after an integer"));
            }
            _ => match plain_word(cursor.rest()) {
                Some((word, len)) => {
                    cursor.at += len;
                    from_word(word)
                }
                None => quoted(cursor, |cursor| take(cursor, terms.len()))?,
            },
        };
        push(&mut terms, term)?;
        layout.add(gap, start..cursor.at)?;
        let mut keep = |word| push(&mut terms, from_word(word));
        plain_run(cursor, &mut layout, b' ', &mut keep)?;
        plain_run(cursor, &mut layout, b'\n', &mut keep)?;
    }
}

/// Reads plain words for as long as `separator` alone parts them, as it does in most large files.
#[inline(always)]
fn plain_run(
    cursor: &mut Cursor,
    layout: &mut Layout,
    separator: u8,
    mut keep: impl FnMut(i64) -> Result<()>,
) -> Result<()> {
    let (text, mut start) = (cursor.text, cursor.at);
    let blank = Blank {
        line_break: separator == b'\n',
        tabs: 0,
    };
    while text.get(start) == Some(&separator)
        && let Some((word, len)) = plain_word(&text[start + 1..])
    {
        keep(word)?;
        let (gap, end) = (
            Gap {
                start,
                blank,
                mark: None,
            },
            start + 1 + len,
        );
        layout.add(gap, start + 1..end)?;
        start = end;
    }
    cursor.at = start;
    Ok(())
}

/// Reads what stands between two terms: blanks, and at most one comma or semicolon.
#[inline(always)]
fn gap(cursor: &mut Cursor, is_first: bool) -> Result<Gap> {
    let start = cursor.at;
    let mut blank = cursor.skip_blank();
    let mut mark = None;
    while let Some(&next @ (b',' | b';')) = cursor.rest().first() {
        if blank.line_break && !is_first && eat_last_rows(cursor) {
            break;
        } else if is_first || mark.is_some() {
            return Err(Cause::MissingValue.at(cursor.at));
        }
        mark = Some(next);
        cursor.at += 1;
        blank.line_break |= cursor.skip_blank().line_break;
    }
    Ok(Gap { start, blank, mark })
}

/// Takes the empty rows that a spreadsheet may leave at the end, where they shift nothing.
#[cold]
fn eat_last_rows(cursor: &mut Cursor) -> bool {
    let start = cursor.at;
    while cursor.eat_empty_row() {
        cursor.skip_blank();
    }
    if !cursor.is_at_end() {
        cursor.at = start;
    }
    cursor.is_at_end()
}

/// Reads a term that may stand in quotes.
#[inline(never)]
fn quoted<'a, T>(
    cursor: &mut Cursor<'a>,
    take: impl FnOnce(&mut Cursor<'a>) -> Result<T>,
) -> Result<T> {
    let start = cursor.at;
    let quote = cursor.open_quote();
    cursor.eat_while(|byte| byte == b' ');
    if quote.is_some_and(|quote| cursor.peek() == Some(quote.closer)) {
        return Err(Cause::MissingValue.at(start));
    }
    let term = take(cursor)?;
    cursor.close(
        quote,
        "the closing quote (quotes hold one number, without digit grouping)",
    )?;
    Ok(term)
}

fn close(cursor: &mut Cursor, bracket: Option<Opened>, call: Option<Opened>) -> Result<()> {
    cursor.close(bracket, "the closing bracket")?;
    if call.is_some() && cursor.eat(",") {
        cursor.skip_blank();
        if cursor.eat("dtype=") {
            cursor.eat_while(|byte| byte.is_ascii_alphanumeric());
        }
    }
    cursor.close(call, "the closing bracket")?;
    // PARI marks a column with `~`, and a statement may end in `;`.
    cursor.eat("~");
    cursor.eat(";");
    cursor.finish("the end after the closing bracket")
}

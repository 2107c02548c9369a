//! A list of terms: its brackets, quotes and separators.

use super::cursor::{Blank, Cursor, Opened};
use super::layout::{Gap, Layout};
use super::refusal::{Cause, Result};

/// How NumPy's `repr` begins.
pub const NUMPY_PREFIX: &str = "array([";

const BRACKETS: [(char, char); 3] = [('[', ']'), ('{', '}'), ('(', ')')];

/// Reads a list to the end of the text, and calls `take` to read each term.
pub fn walk<'a>(
    cursor: &mut Cursor<'a>,
    mut take: impl FnMut(&mut Cursor<'a>) -> Result<()>,
) -> Result<Layout<'a>> {
    let is_array = cursor.rest().starts_with(NUMPY_PREFIX.as_bytes()) && cursor.eat("array");
    let call = if is_array {
        cursor.open(&BRACKETS)
    } else {
        None
    };
    let bracket = cursor.open(&BRACKETS);
    let closer = bracket.map(|bracket| bracket.closer);
    let mut layout = Layout::new(cursor.text, bracket.is_some());
    loop {
        let gap = gap(cursor, layout.is_empty())?;
        let start = cursor.at;
        match cursor.peek() {
            next if next.is_none() || next == closer => {
                close(cursor, bracket, call)?;
                return layout.finish(gap);
            }
            _ if gap.start == start && !layout.is_empty() => {
                return Err(cursor.unexpected("a separator after an integer"));
            }
            Some('0'..='9' | '-') => take(cursor)?,
            _ => quoted(cursor, &mut take)?,
        }
        layout.add(gap, start..cursor.at)?;
    }
}

/// Reads what stands between two terms: blanks, and at most one comma or semicolon.
#[inline(always)]
fn gap(cursor: &mut Cursor, is_first: bool) -> Result<Gap> {
    let start = cursor.at;
    let (mut blank, mut mark) = (Blank::default(), None);
    // The commonest gaps, taken at one step.
    if let [byte @ (b' ' | b'\n'), b'-'..=b'9', ..] = *cursor.rest() {
        cursor.at += 1;
        blank.line_break = byte == b'\n';
        return Ok(Gap { start, blank, mark });
    }
    blank = cursor.skip_blank();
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
fn quoted<'a>(
    cursor: &mut Cursor<'a>,
    take: &mut impl FnMut(&mut Cursor<'a>) -> Result<()>,
) -> Result<()> {
    let start = cursor.at;
    let quote = cursor.open_quote();
    cursor.eat_while(|byte| byte == b' ');
    if quote.is_some_and(|quote| cursor.peek() == Some(quote.closer)) {
        return Err(Cause::MissingValue.at(start));
    }
    take(cursor)?;
    cursor.close(
        quote,
        "the closing quote (quotes hold one number, without digit grouping)",
    )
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

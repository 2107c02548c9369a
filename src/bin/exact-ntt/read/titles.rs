//! The titles and headers that stand above the numbers.

use super::cursor::Cursor;
use super::list::NUMPY_PREFIX;
use super::refusal::{Cause, Result, excerpt, line_and_column};

/// Words that programs print for a value. To skip one as a title would shift every degree.
const PLACEHOLDERS: [&str; 8] = [
    "nan", "inf", "infinity", "na", "null", "none", "true", "false",
];

/// Skips the leading lines that begin with a word of two letters or more or with `//`, with a note.
pub fn skip(cursor: &mut Cursor) -> Result<()> {
    let (mut first, mut count) = (None, 0);
    loop {
        cursor.skip_blank();
        if count > 0 && cursor.eat_empty_row() {
            continue;
        }
        let start = cursor.at;
        // An empty cell between titles is nothing, but above the numbers it is a missing value.
        while count > 0 && cursor.eat("\"\"") {
            cursor.eat_empty_row();
            cursor.skip_blank();
        }
        let is_array = cursor.rest().starts_with(NUMPY_PREFIX.as_bytes());
        cursor.open_quote();
        let is_next = |word: &[u8]| word.eq_ignore_ascii_case(b"n/a");
        if let Some(word) = cursor.rest().get(..3).filter(|word| is_next(word)) {
            return Err(Cause::Placeholder(excerpt(word)).at(start));
        } else if is_array || !begins_title(cursor.rest()) {
            cursor.at = start;
            break;
        }
        let line = cursor.eat_line();
        if let Some(word) = placeholder(line) {
            return Err(Cause::Placeholder(excerpt(word)).at(start));
        }
        first.get_or_insert(start);
        count += 1;
    }
    let Some(start) = first else {
        let is_empty = cursor.is_at_end();
        return if is_empty {
            Err(Cause::Empty.into())
        } else {
            Ok(())
        };
    };
    let title = excerpt(&cursor.text[start..]);
    if cursor.is_at_end() {
        return Err(Cause::OnlyTitles(title).at(start));
    }
    let (line, _) = line_and_column(cursor.text, start);
    cursor.notes.push(match count {
        1 => format!("skipped the title on line {line}: `{title}`"),
        _ => format!("skipped {count} lines of titles, from line {line}: `{title}`"),
    });
    Ok(())
}

fn begins_title(text: &[u8]) -> bool {
    if text.starts_with(b"//") {
        return true;
    }
    // Two characters take at most eight bytes. Those of a code page count as letters.
    let start = String::from_utf8_lossy(&text[..text.len().min(8)]);
    let is_letter = |c: &char| c.is_alphabetic() || *c == char::REPLACEMENT_CHARACTER;
    let is_code_page = start.chars().take(2).any(|c| !is_letter(&c))
        && matches!(text, [0x80..=0xff, 0x80..=0xff, ..])
        && is_broken(text);
    is_code_page || start.chars().take(2).filter(is_letter).count() == 2
}

/// Whether the first word is no UTF-8, though its first bytes may happen to be.
fn is_broken(text: &[u8]) -> bool {
    let word = text.split(u8::is_ascii_whitespace).next();
    word.is_some_and(|word| str::from_utf8(word).is_err())
}

/// The first word of a line whose words all stand for values.
fn placeholder(line: &[u8]) -> Option<&[u8]> {
    let words = line.split(|byte| byte.is_ascii() && !byte.is_ascii_alphabetic());
    let mut words = words.filter(|word| word.len() > 1);
    let is_placeholder = |word: &[u8]| {
        let matches = |known: &str| word.eq_ignore_ascii_case(known.as_bytes());
        PLACEHOLDERS.into_iter().any(matches)
    };
    let first = words.next().filter(|word| is_placeholder(word))?;
    words.all(is_placeholder).then_some(first)
}

//! One integer, which may be wrapped over lines or grouped in threes.

use super::cursor::Cursor;
use super::number::{Number, count_digits, digit_run};
use super::refusal::{Cause, Result, push, reserve};

/// Rows narrower than this are likelier a column of numbers than one that was wrapped.
const NARROWEST_WRAP: usize = 20;

/// A run of digits, and what parts it from the one before.
struct Piece {
    start: usize,
    digits: usize,
    /// A comma or a space.
    mark: Option<char>,
}

/// Reads one integer, as the decimal text `-?[0-9]+`.
pub fn factor(cursor: &mut Cursor) -> Result<String> {
    let bracket = cursor.open(&[('[', ']'), ('{', '}'), ('(', ')')]);
    cursor.skip_blank();
    let quote = cursor.open_quote();
    let start = cursor.at;
    let number = Number::scan(cursor)?;
    let mut pieces = vec![Piece {
        start,
        digits: count_digits(number.whole),
        mark: None,
    }];
    while let Some(piece) = next_piece(cursor, number.radix) {
        // In brackets, a separator makes a list.
        if !number.is_plain() || bracket.is_some() {
            return Err(Cause::NotOneInteger.at(piece.start));
        }
        push(&mut pieces, piece)?;
    }
    let span = cursor.since(start);
    cursor.close(quote, "the closing quote")?;
    cursor.close(bracket, "the closing bracket")?;
    cursor.skip_blank();
    cursor.eat_if(|c| matches!(c, ',' | ';'));
    cursor.finish("the end of the integer")?;
    if pieces.len() == 1 {
        let integer = number.integer()?;
        integer.note_if_rounded(cursor);
        return integer.decimal();
    }
    if pieces.iter().any(|piece| piece.mark.is_some()) {
        check_groups(&pieces, &number)?;
    } else if pieces[0].digits < NARROWEST_WRAP || !is_evenly_wrapped(&pieces) {
        cursor
            .notes
            .push(format!("joined {} lines into one integer", pieces.len()));
    }
    let digits = without_gaps(cursor, &pieces, span.len(), &number)?;
    let mut joined = number;
    joined.whole = &digits;
    joined.integer()?.decimal()
}

fn next_piece(cursor: &mut Cursor, radix: u32) -> Option<Piece> {
    let end = cursor.at;
    let mut blank = cursor.skip_blank();
    let has_comma = cursor.eat(",");
    if cursor.eat("\\") || has_comma {
        blank.line_break |= cursor.skip_blank().line_break;
    }
    let start = cursor.at;
    let mark = match cursor.text[end..start] {
        [b','] => Some(','),
        _ if blank.line_break => has_comma.then_some(','),
        // A tab, or a comma and a space, is never digit grouping.
        _ if has_comma || blank.tabs > 0 => Some('\t'),
        _ => Some(' '),
    };
    let digits = count_digits(digit_run(cursor, radix));
    if digits == 0 {
        cursor.at = end;
        return None;
    }
    Some(Piece {
        start,
        digits,
        mark,
    })
}

/// Checks for decimal groups of three with one kind of mark. A line may break anywhere.
fn check_groups(pieces: &[Piece], number: &Number) -> Result<()> {
    let kind = pieces.iter().find_map(|piece| piece.mark);
    let is_grouping = number.radix == 10 && kind != Some('\t') && number.whole[0] != b'0';
    let mut to_the_right = 0;
    for piece in pieces.iter().rev() {
        to_the_right += piece.digits;
        let is_in_place = is_grouping && piece.mark == kind && to_the_right % 3 == 0;
        if piece.digits > 3 || piece.mark.is_some() && !is_in_place {
            return Err(Cause::NotOneInteger.at(piece.start));
        }
    }
    Ok(())
}

/// Whether the rows have one width, but for a sign on the first and a shorter last.
fn is_evenly_wrapped(rows: &[Piece]) -> bool {
    let (first, last) = (rows[0].digits, rows[rows.len() - 1].digits);
    let middle = &rows[1..rows.len() - 1];
    last <= first + 3 && middle.iter().all(|row| row.digits.abs_diff(first) <= 3)
}

/// The digits of all the pieces. Comments between them may hold digits too, so each is read again.
fn without_gaps(
    cursor: &mut Cursor,
    pieces: &[Piece],
    room: usize,
    first: &Number,
) -> Result<Vec<u8>> {
    let mut digits = Vec::new();
    reserve(&mut digits, room)?;
    digits.extend_from_slice(first.whole);
    for piece in &pieces[1..] {
        cursor.at = piece.start;
        digits.extend_from_slice(digit_run(cursor, first.radix));
    }
    Ok(digits)
}

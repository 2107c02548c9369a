//! One integer, which may be wrapped over lines or grouped in threes.

use exact_ntt::bigint;
use exact_ntt::num_bigint::BigInt;
use exact_ntt::poly::text::SIGNS;

use super::formula;
use super::integers::Integers;
use super::lexicon::{BRACKETS, LINE_ENDS, QUOTES, numeral, unwrapped};
use super::readings::{self, Content};
use super::refusal::{Place, Result, push};
use super::source::{Need, Source};

/// Lines with fewer digits are likelier a column of numbers than one that was wrapped.
const LONG_LINE: usize = 20;
const MODULUS_BITS: u32 = 1 << 16;
const NOT_ONE: &str = "a factor is one integer, in groups of three digits or in even lines; \
                       `product` multiplies the integers of a list";

/// A run of digits, and what parts it from the one before.
struct Piece<'a> {
    digits: &'a str,
    len: usize,
    /// What groups the digits: a comma or a space. A tab stands for what never does.
    mark: Option<char>,
    starts_line: bool,
}

/// Reads one integer, as the decimal text `-?[0-9]+`.
pub fn factor(source: &mut Source) -> Result<String> {
    let text = unwrapped(source.data.trim().trim_end_matches([',', ';']), &QUOTES);
    // Text with a mark that the flags explain otherwise is read as a list or a table.
    let (dialect, has_column) = (source.choices.dialect, source.choices.column.is_some());
    let is_group = |c| dialect.thousands == Some(c) && ", ".contains(c);
    let is_other = |c| !is_group(c) && (".,".contains(c) || dialect.marks().contains(&Some(c)));
    let is_listed = dialect.marks() != [None; 3] && text.contains(is_other);
    let is_picked = has_column && !source.titles.is_empty();
    let text = if is_listed || is_picked { "" } else { text };
    if let Some(numeral) = numeral(unwrapped(text, &BRACKETS)).filter(|n| !n.could_be_grouped()) {
        numeral.check_integer(source.limit)?;
        source.note_rounded(numeral.if_rounded());
        return Ok(numeral.to_decimal()?);
    } else if let (false, Some((prefix, pieces))) = (has_column, split(text)?) {
        check_groups(&pieces, prefix)?;
        check_lines(&pieces, source)?;
        let joined = String::from_iter([prefix].into_iter().chain(pieces.iter().map(|p| p.digits)));
        let whole = numeral(&joined).ok_or_else(|| text.refuse(NOT_ONE))?;
        return Ok(whole.to_decimal()?);
    }
    readings::read(source, Need::Integers, &|shape, source| {
        let mut list = match shape {
            Content::Expression(found) => {
                return Ok(bigint::to_decimal(&formula::constant(&found, None)?));
            }
            shape => Integers::of_shape(shape, source)?,
        };
        match (&list.words[..], list.wide.pop()) {
            ([_], Some((_, wide))) => Ok(bigint::to_decimal(&wide)),
            ([word], None) => Ok(word.to_string()),
            _ => Err(source.data.trim().refuse(NOT_ONE)),
        }
    })
}

/// Reads a positive integer, or an expression that gives one.
pub fn modulus(source: &mut Source) -> Result<BigInt> {
    source.limit = source.limit.min(MODULUS_BITS);
    let value = match formula::parse(source) {
        Ok(expression) => formula::constant(&expression, None)?,
        Err(refusal) => bigint::from_decimal(&factor(source).map_err(|_| refusal)?)?,
    };
    if value <= BigInt::ZERO || value.bits() > MODULUS_BITS.into() {
        let cause =
            format!("a modulus is from 1 up, and not past the limit of {MODULUS_BITS} bits");
        return Err(source.data.refuse(cause));
    }
    Ok(value)
}

/// Reads an expression for an integer, which the call's modulus may reduce.
pub fn residue(source: &mut Source) -> Result<BigInt> {
    formula::constant(&formula::parse(source)?, source.choices.modulus.as_ref())
}

/// Reads a number of terms.
pub fn count(source: &mut Source) -> Result<usize> {
    let (count, limit) = (residue(source)?, source.limit);
    let count = u32::try_from(count).ok().filter(|&count| count <= limit);
    let cause = || {
        source
            .data
            .refuse(format!("a number of terms is from 0 up to {limit}"))
    };
    count.map(|count| count as usize).ok_or_else(cause)
}

/// The sign with any `0x`, and the pieces, if `text` is nothing but digits and gaps.
fn split(text: &str) -> Result<Option<(&str, Vec<Piece<'_>>)>> {
    let unsigned = text.strip_prefix(SIGNS).unwrap_or(text);
    let hex = unsigned.strip_prefix("0x").or(unsigned.strip_prefix("0X"));
    let is_digit = |c: char| c == '_' || c.is_digit(if hex.is_some() { 16 } else { 10 });
    let (prefix, mut rest) = text.split_at(text.len() - hex.unwrap_or(unsigned).len());
    let mut pieces = Vec::new();
    while !rest.is_empty() {
        let run = rest.trim_start_matches(|c: char| c.is_whitespace() || c == ',' || c == '\\');
        let (gap, digits) = (&rest[..rest.len() - run.len()], run.find(|c| !is_digit(c)));
        let (digits, after) = run.split_at(digits.unwrap_or(run.len()));
        let is_gap = gap.is_empty() == pieces.is_empty() && gap.matches(',').count() < 2;
        let mark = match gap {
            _ if digits.is_empty() || !is_gap => return Ok(None),
            "" | "," => gap.chars().next(),
            _ if gap.contains(LINE_ENDS) => gap.contains(',').then_some(','),
            _ => Some(if gap.contains([',', '\t']) { '\t' } else { ' ' }),
        };
        let piece = Piece {
            digits,
            len: digits.len() - digits.matches('_').count(),
            mark,
            starts_line: gap.contains(LINE_ENDS) && !gap.contains('\\'),
        };
        push(&mut pieces, piece)?;
        rest = after;
    }
    Ok((text.contains(char::is_numeric) && !pieces.is_empty()).then_some((prefix, pieces)))
}

/// Checks for decimal groups of three with one kind of mark. A line may break anywhere.
fn check_groups(pieces: &[Piece], prefix: &str) -> Result<()> {
    let kind = pieces.iter().find_map(|piece| piece.mark);
    let can_group = !prefix.contains('0') && !pieces[0].digits.starts_with('0');
    let mut to_the_right = 0;
    for piece in pieces.iter().rev().filter(|_| kind.is_some()) {
        to_the_right += piece.len;
        let is_in_place = can_group && piece.mark == kind && to_the_right % 3 == 0;
        if piece.len > 3 || piece.mark == Some('\t') || piece.mark.is_some() && !is_in_place {
            return Err(piece.digits.refuse(NOT_ONE));
        }
    }
    Ok(())
}

/// Refuses lines that nobody would wrap an integer in, and tells of those that may be several.
fn check_lines(pieces: &[Piece], source: &mut Source) -> Result<()> {
    let lines = Vec::from_iter(pieces.chunk_by(|_, next| !next.starts_line));
    // A first group counts as a whole one.
    let least = if lines.len() < pieces.len() { 3 } else { 0 };
    let width = |line: &&[Piece]| line.iter().map(|piece| piece.len.max(least)).sum();
    let mut widths: Vec<usize> = lines.iter().map(width).collect();
    let (widest, last) = (*widths.iter().max().unwrap_or(&0), widths.pop());
    // A sign or `0x` takes some of the first line.
    let is_full = |width: usize| width + if widest < LONG_LINE { 0 } else { 3 } >= widest;
    let (is_even, ends_full) = (widths.into_iter().all(is_full), last.is_some_and(is_full));
    // Commas that carry on over a line's end show that the number does.
    let is_carried = |line: &&[Piece]| match line {
        [first, second, ..] if first.len < 3 => second.mark == Some(','),
        _ => line[0].mark == Some(','),
    };
    let is_wrapped = is_even && (ends_full || 2 * widest >= LONG_LINE);
    if widest < LONG_LINE && !is_wrapped && !lines[1..].iter().all(is_carried) {
        return Err(lines[1][0].digits.refuse(NOT_ONE));
    }
    let count = lines.len();
    let note = format!("joined {count} lines into one integer; they may be two or more integers");
    let is_in_doubt = widest < LONG_LINE || !is_even || ends_full;
    source.note_if(count > 1 && is_in_doubt, note);
    Ok(())
}

//! Whether the separators of a list can mean anything else: grouped digits, a table or a count.

use std::ops::Range;

use exact_ntt::poly::text::SIGNS;

use super::lexicon::excerpt;
use super::refusal::{MISSING, Place, Refusal, Result};
use super::source::Source;

const MIXED: &str = "mixed separators: this could be grouped digits, decimal commas or a table \
                     with a cell missing; use one kind of separator, and none inside a number";

/// What stands between two terms.
#[derive(Clone, Copy, Default)]
pub struct Gap {
    pub start: usize,
    pub has_break: bool,
    pub tabs: usize,
    /// A comma or a semicolon.
    pub mark: Option<u8>,
}

/// The ways to part two terms.
#[derive(Clone, Copy)]
enum Separator {
    Space,
    Tab,
    Comma,
    /// A comma with a space after it, which is never inside a number.
    SpacedComma,
    Semicolon,
    Line,
    /// A line break with a comma or a semicolon.
    MarkedLine,
}

use Separator::{Comma, Line, MarkedLine, Semicolon, Space, SpacedComma, Tab};

/// What has been seen of a list's shape. Each place is an offset in `text`.
#[derive(Default)]
pub struct Layout<'a> {
    text: &'a str,
    pub bracketed: bool,
    previous: Range<usize>,
    terms: usize,
    first_seen: [Option<usize>; 7],
    /// Gaps of one comma or one space that could be inside a grouped number.
    group_like: usize,
    first_group: Option<Range<usize>>,
    /// Where the latest row starts, and the terms above it.
    row: (usize, usize),
    /// The number of rows, and of those with several terms.
    pub rows: usize,
    pub wide_rows: usize,
    /// The terms in the first row, and whether every row has as many.
    pub width: usize,
    pub is_even: bool,
    /// Whether a gap between rows is long enough to hide an empty one.
    pub has_long_break: bool,
}

impl<'a> Layout<'a> {
    pub fn new(text: &'a str, bracketed: bool) -> Self {
        let mut layout = Self::default();
        (layout.text, layout.bracketed, layout.is_even) = (text, bracketed, true);
        layout
    }

    /// Records a term, and the gap before it.
    #[inline(always)]
    pub fn add(&mut self, gap: Gap, term: Range<usize>) -> Result<()> {
        if self.terms > 0 {
            let separator = match (gap.mark, gap.has_break) {
                (None, true) => Line,
                (Some(_), true) => MarkedLine,
                (Some(b';'), _) => Semicolon,
                (Some(_), _) if term.start == gap.start + 1 => Comma,
                (Some(_), _) => SpacedComma,
                (None, _) if gap.tabs == 0 => Space,
                (None, _) if gap.tabs == 1 => Tab,
                (None, _) => {
                    let tabs = self.text[gap.start..].trim_start_matches(|c| c != '\t');
                    return Err(tabs[1..].refuse(MISSING));
                }
            };
            let first = *self.first_seen[separator as usize].get_or_insert(gap.start);
            match separator {
                Line | MarkedLine => {
                    self.has_long_break |= term.start > gap.start + 1;
                    self.end_row(term.start);
                }
                Tab if first < self.row.0 && !self.bracketed => return self.mixed(self.row.0),
                // Only so short a term, with its sign, can lead a group.
                Space | Comma if self.previous.len() <= 6 => self.check_group(separator, &term)?,
                _ => {}
            }
        }
        (self.terms, self.previous) = (self.terms + 1, term);
        Ok(())
    }

    #[inline(always)]
    fn end_row(&mut self, next: usize) {
        let terms = self.terms - std::mem::replace(&mut self.row, (next, self.terms)).1;
        self.width = if self.rows == 0 { terms } else { self.width };
        self.is_even &= terms == self.width;
        self.rows += 1;
        self.wide_rows += usize::from(terms > 1);
    }

    /// Looks at whether `term` could continue the digits of the term before it.
    fn check_group(&mut self, separator: Separator, term: &Range<usize>) -> Result<()> {
        let right = &self.text.as_bytes()[term.start..term.end.min(term.start + 4)];
        let digits = right.iter().take_while(|b| b.is_ascii_digit()).count();
        if digits != 3 && right[0] != b'0' {
            return Ok(());
        }
        let between = &self.text[self.previous.end..term.start];
        let is_typeset = ["\u{a0}", "\u{2009}", "\u{202f}"].contains(&between);
        let left = self.text[self.previous.clone()].trim_start_matches(SIGNS);
        let can_lead = left.len() <= 3 && left.bytes().all(|byte| byte.is_ascii_digit());
        if !can_lead || between.len() > 1 && !is_typeset {
            return Ok(());
        }
        // Nobody pads a term with zeros but not the one before it: these are `1,00` and `3 000`.
        let is_padded = right[0] == b'0' && !left.starts_with('0') && digits > 1;
        let is_suspect =
            is_padded && matches!(separator, Comma) || digits == 3 && (is_padded || is_typeset);
        let pair = self.previous.start..term.end;
        if is_suspect && !self.bracketed {
            return Err(could_be_grouping(&self.text[pair]));
        } else if digits == 3 {
            self.group_like += 1;
            self.first_group.get_or_insert(pair);
        }
        Ok(())
    }

    /// Checks the list as a whole. `last` is the gap after its last term.
    pub fn finish(mut self, last: Gap) -> Result<Self> {
        self.end_row(0);
        let seen = |separator: Separator| self.first_seen[separator as usize];
        let comma = seen(Comma).into_iter().chain(seen(SpacedComma)).min();
        let (mark, space) = (comma.or(seen(Semicolon)), seen(Space).or(seen(Tab)));
        // The rows of a table all end alike, but a wrapped list has no mark after its last.
        let is_table_like = last.mark.is_some() && self.wide_rows > 1 && !self.bracketed;
        let row_end = seen(Line).or(seen(MarkedLine).filter(|_| is_table_like));
        let in_a_row = mark.zip(space).or(comma.zip(seen(Semicolon)));
        if let Some((a, b)) = in_a_row.or(mark.zip(row_end).or(space.zip(seen(MarkedLine)))) {
            return self.mixed(a.max(b));
        } else if let Some(group) = self.first_group.clone() {
            let whole = &self.text[group.start..self.previous.end];
            let is_one_number = self.group_like + 1 == self.terms && last.mark.is_none();
            let can_lead = !whole.trim_start_matches(SIGNS).starts_with('0');
            if seen(SpacedComma).or(seen(Tab)).is_some() {
                return Err(could_be_grouping(&self.text[group]));
            } else if comma.is_some() && is_one_number && can_lead && !self.bracketed {
                return Err(could_be_grouping(whole));
            }
        }
        Ok(self)
    }

    fn mixed<T>(&self, place: usize) -> Result<T> {
        Err(self.text[place..].refuse(MIXED))
    }

    /// Tells where the rows suggest a table, or a count before the terms.
    pub fn note_doubts(&self, words: &[i64], source: &mut Source) {
        let (rows, terms, has_rows) = (self.rows, self.terms, self.rows > 1 && self.wide_rows > 0);
        let note = format!("read {rows} rows as one list of {terms} terms; --column reads a table");
        source.note_if(has_rows && !self.bracketed && !source.is_labelled, note);
        // FLINT prints the length, any modulus, and then two spaces.
        let start = self.text.get(..self.text.len().min(200)).unwrap_or("");
        let head = match start.split_once("  ") {
            _ if has_rows || rows > 3 => self.width,
            Some((head, rest)) if !rest.contains("  ") => head.split(' ').count(),
            _ => return,
        };
        let (first, left) = (*words.first().unwrap_or(&0), terms as i64 - head as i64);
        let is_degree = has_rows && head == 1 && first == left - 1;
        let is_count = head <= 2 && left > 0 && (first == left || is_degree);
        let note = format!("the {first} at the start is read as a term, though it may be a count");
        source.note_if(is_count && !self.bracketed, note);
    }
}

fn could_be_grouping(place: &str) -> Refusal {
    let text = excerpt(&place.replace(char::is_whitespace, " "));
    let (number, list) = (text.replace([',', ' '], ""), text.replace([',', ' '], ", "));
    let advice = format!("write {number} for one number, or [{list}] for a list");
    place.refuse(format!("`{text}` could be digit grouping; {advice}"))
}

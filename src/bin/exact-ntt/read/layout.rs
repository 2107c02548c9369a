//! Whether the separators of a list can mean anything else: grouped digits, or a table.

use std::ops::Range;

use super::cursor::Blank;
use super::refusal::{Cause, Refusal, Result, excerpt};

/// What stands between two terms.
#[derive(Clone, Copy)]
pub struct Gap {
    pub start: usize,
    pub blank: Blank,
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

/// What has been seen of a list's shape. Each place is the offset of a first occurrence.
pub struct Layout<'a> {
    text: &'a [u8],
    pub bracketed: bool,
    /// From the first term to the latest.
    span: Range<usize>,
    previous: Range<usize>,
    terms: usize,
    first_seen: [Option<usize>; 7],
    /// Gaps of one comma or one space that could be inside a grouped number.
    group_like: usize,
    first_group: Option<Range<usize>>,
    /// Where the latest row starts, and its terms so far.
    row: (usize, usize),
    row_has_tab: bool,
    rows_with_tabs: usize,
    /// The number of rows, and of those with several terms.
    pub rows: usize,
    pub wide_rows: usize,
    /// The first row that does not hold exactly two terms.
    pub not_a_pair: Option<usize>,
}

impl<'a> Layout<'a> {
    pub fn new(text: &'a [u8], bracketed: bool) -> Self {
        Self {
            text,
            bracketed,
            span: 0..0,
            previous: 0..0,
            terms: 0,
            first_seen: [None; 7],
            group_like: 0,
            first_group: None,
            row: (0, 0),
            row_has_tab: false,
            rows_with_tabs: 0,
            rows: 0,
            wide_rows: 0,
            not_a_pair: None,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.terms == 0
    }

    /// Records a term, and the gap before it.
    #[inline(always)]
    pub fn add(&mut self, gap: Gap, term: Range<usize>) -> Result<()> {
        if self.is_empty() {
            (self.span.start, self.row.0) = (term.start, term.start);
        } else {
            let separator = match (gap.mark, gap.blank.line_break) {
                (None, true) => Line,
                (Some(_), true) => MarkedLine,
                (Some(b';'), _) => Semicolon,
                (Some(_), _) if term.start == gap.start + 1 => Comma,
                (Some(_), _) => SpacedComma,
                (None, _) => match gap.blank.tabs {
                    0 => Space,
                    1 => Tab,
                    _ => return Err(Cause::MissingValue.at(term.start - 1)),
                },
            };
            self.first_seen[separator as usize].get_or_insert(gap.start);
            match separator {
                Line | MarkedLine => self.end_row(term.start)?,
                Tab => self.row_has_tab = true,
                // Only so short a term, with its sign, can lead a group.
                Space | Comma if self.previous.len() <= 6 => self.check_group(separator, &term)?,
                _ => {}
            }
        }
        self.terms += 1;
        self.row.1 += 1;
        self.span.end = term.end;
        self.previous = term;
        Ok(())
    }

    #[inline(always)]
    fn end_row(&mut self, next: usize) -> Result<()> {
        let (start, terms) = std::mem::replace(&mut self.row, (next, 0));
        self.rows += 1;
        self.wide_rows += usize::from(terms > 1);
        self.rows_with_tabs += usize::from(std::mem::take(&mut self.row_has_tab));
        if terms != 2 {
            self.not_a_pair.get_or_insert(start);
        }
        if self.rows_with_tabs > 1 && !self.bracketed {
            return Err(Cause::Table.at(start));
        }
        Ok(())
    }

    /// Looks at whether `term` could continue the digits of the term before it.
    fn check_group(&mut self, separator: Separator, term: &Range<usize>) -> Result<()> {
        let right = &self.text[term.clone()];
        let digits = right
            .iter()
            .take(4)
            .take_while(|b| b.is_ascii_digit())
            .count();
        if digits != 3 && right[0] != b'0' {
            return Ok(());
        }
        let between = &self.text[self.previous.end..term.start];
        let is_typeset = ["\u{a0}", "\u{2009}", "\u{202f}"]
            .map(str::as_bytes)
            .contains(&between);
        let left = unsigned(&self.text[self.previous.clone()]);
        let can_lead = left.len() <= 3 && left.iter().all(u8::is_ascii_digit);
        if !can_lead || between.len() > 1 && !is_typeset {
            return Ok(());
        }
        // Nobody pads a term with zeros but not the one before it: these are `1,00` and `3 000`.
        let is_padded = right[0] == b'0' && left[0] != b'0' && digits > 1;
        let is_suspect = match separator {
            Comma => is_padded,
            _ => digits == 3 && (is_padded || is_typeset),
        };
        let pair = self.previous.start..term.end;
        if is_suspect && !self.bracketed {
            return Err(self.could_be_grouping(pair));
        } else if digits == 3 {
            self.group_like += 1;
            self.first_group.get_or_insert(pair);
        }
        Ok(())
    }

    /// Checks the list as a whole. `last` is the gap after its last term.
    pub fn finish(mut self, last: Gap) -> Result<Self> {
        self.end_row(0)?;
        let seen = |separator: Separator| self.first_seen[separator as usize];
        let comma = seen(Comma).into_iter().chain(seen(SpacedComma)).min();
        let mark = comma.or(seen(Semicolon));
        let space = seen(Space).or(seen(Tab));
        // The rows of a table all end alike, but a wrapped list has no mark after its last.
        let is_table_like = last.mark.is_some() && self.wide_rows > 1 && !self.bracketed;
        let row_end = seen(Line).or(seen(MarkedLine).filter(|_| is_table_like));
        if let Some((a, b)) = mark.zip(space).or(comma.zip(seen(Semicolon))) {
            return Err(Cause::MixedSeparators.at(a.max(b)));
        } else if let Some((a, b)) = mark.zip(row_end).or(space.zip(seen(MarkedLine))) {
            return Err(Cause::Table.at(a.max(b)));
        }
        let Some(group) = self.first_group.clone() else {
            return Ok(self);
        };
        if seen(SpacedComma).or(seen(Tab)).is_some() {
            return Err(self.could_be_grouping(group));
        }
        let is_one_number = self.group_like + 1 == self.terms
            && unsigned(&self.text[self.span.clone()])[0] != b'0'
            && last.mark.is_none();
        if comma.is_some() && is_one_number && !self.bracketed {
            return Err(self.could_be_grouping(self.span.clone()));
        }
        Ok(self)
    }

    fn could_be_grouping(&self, place: Range<usize>) -> Refusal {
        let text = String::from_utf8_lossy(&self.text[place.clone()]);
        let text = text.replace(char::is_whitespace, " ");
        Cause::ListOrGrouping(excerpt(text.as_bytes())).at(place.start)
    }
}

fn unsigned(term: &[u8]) -> &[u8] {
    let mut signs = ["-", "+", "−", "–"].into_iter();
    let digits = signs.find_map(|sign| term.strip_prefix(sign.as_bytes()));
    digits.unwrap_or(term)
}

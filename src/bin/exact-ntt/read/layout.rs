//! The separators and rows of a list, and what they suggest that it may be instead.

use std::ops::Range;

use exact_ntt::poly::text::SIGNS;

use super::refusal::{MISSING, Place, Refusal, Result, could_be_grouping};
use super::source::Source;

const MIXED: &str = "mixed separators: this could be grouped digits, decimal commas or a table \
                     with a cell missing; use one kind of separator, and none inside a number";
const UNEVEN: &str = "--column needs rows that are equally long; is a cell missing?";

/// What stands between two terms.
#[derive(Clone, Copy, Default)]
pub struct Gap {
    pub start: usize,
    pub has_break: bool,
    pub tabs: usize,
    /// Whether a space follows the mark, as it never does inside a number.
    pub is_spaced: bool,
    /// A comma, a semicolon, or the delimiter that was given.
    pub mark: Option<char>,
}

/// The ways to part two terms.
#[derive(Clone, Copy)]
enum Separator {
    Space,
    Tab,
    Comma,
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
    /// Whether a flag gives the delimiter, which then groups no digits.
    pub is_told: bool,
    previous: Range<usize>,
    terms: usize,
    first_seen: [Option<usize>; 7],
    /// A separator before digits that no term would be written with, as in `1,00` and `3 000`.
    pub padded: Option<char>,
    /// Why the text cannot be taken for this list, though it can be split so.
    pub objection: Option<Refusal>,
    /// Where the latest row starts, and the terms above it.
    row: (usize, usize),
    /// The number of rows, and of those with several terms.
    pub rows: usize,
    pub wide_rows: usize,
    /// The terms in the first row, and whether every row has as many.
    pub width: usize,
    pub is_even: bool,
    /// Whether a gap between rows is long enough to hide an empty one.
    has_long_break: bool,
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
                (Some(mark), _) if mark != ',' => Semicolon,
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
                Tab if first < self.row.0 && !self.bracketed => self.mixed(self.row.0),
                Space | Comma if self.text.as_bytes()[term.start] == b'0' => {
                    self.check_padding(&term)
                }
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

    /// Nobody pads a term with zeros but not the one before it: these are `1,00` and `3 000`.
    fn check_padding(&mut self, term: &Range<usize>) {
        let (text, previous) = (self.text, self.previous.clone());
        let (left, right) = (&text[previous.clone()], &text[term.clone()]);
        let digits = right.bytes().take_while(u8::is_ascii_digit).count();
        let mark = text[previous.end..term.start].parse().ok();
        let is_padded = digits == 3 && mark.is_some() || digits > 1 && mark == Some(',');
        if is_padded && (left == "0" || !left.starts_with('0')) && !self.is_told && !self.bracketed
        {
            self.padded = mark;
            let left = left.trim_start_matches(SIGNS).parse();
            if self.objection.is_none() && matches!(left, Ok(1..1000)) {
                self.objection = Some(could_be_grouping(&text[previous.start..term.end]));
            }
        }
    }

    /// Checks the list as a whole. `last` is the gap after its last term.
    pub fn finish(mut self, last: Gap) -> Self {
        self.end_row(0);
        let first_seen = self.first_seen;
        let seen = |separator: Separator| first_seen[separator as usize];
        let comma = seen(Comma).into_iter().chain(seen(SpacedComma)).min();
        let (mark, space) = (comma.or(seen(Semicolon)), seen(Space).or(seen(Tab)));
        // The rows of a table all end alike, but a wrapped list has no mark after its last.
        let is_table_like = last.mark.is_some() && self.wide_rows > 1 && !self.bracketed;
        let row_end = seen(Line).or(seen(MarkedLine).filter(|_| is_table_like));
        let in_a_row = mark.zip(space).or(comma.zip(seen(Semicolon)));
        if let Some((a, b)) = in_a_row.or(mark.zip(row_end).or(space.zip(seen(MarkedLine)))) {
            self.mixed(a.max(b));
        }
        self
    }

    fn mixed(&mut self, place: usize) {
        let objection = || self.text[place..].refuse(MIXED).misfit();
        self.objection.get_or_insert_with(objection);
    }

    pub fn has_rows(&self) -> bool {
        self.rows > 1 && self.wide_rows > 0
    }

    /// What parts the terms of a row, and could be inside a number too.
    pub fn inner_marks(&self) -> Vec<char> {
        let seen = |(separator, mark)| self.first_seen[separator as usize].and(Some(mark));
        let marks = [(Comma, ','), (Space, ' ')];
        marks.into_iter().filter_map(seen).collect()
    }

    /// Refuses a list that is likelier a table or a column with a value missing.
    pub fn check(&self, source: &mut Source) -> Result<()> {
        let is_numbered = |column: &String| column.parse::<u8>().is_ok();
        let is_picked =
            source.is_named() || source.choices.column.as_ref().is_some_and(is_numbered);
        if let Some(objection) = &self.objection {
            return Err(objection.clone());
        } else if self.has_rows() && is_picked && !self.bracketed && !source.is_labelled {
            return Err(self.text.refuse(UNEVEN));
        } else if self.wide_rows > 0 || self.bracketed {
            return Ok(());
        }
        let (text, mut empty) = (self.text, None);
        if let (Some(title), false) = (source.titles.last().copied(), source.is_labelled) {
            empty = source.note_empty_row(title, source.data, "the first value");
        }
        if self.has_long_break {
            empty = empty.or(source.note_empty_row(text, &text[text.len()..], "a value"));
        }
        let missing = empty.filter(|_| source.choices.dialect.has_header);
        missing.map_or(Ok(()), |row| Err(row.refuse(MISSING)))
    }

    /// Tells where the rows suggest a table, or a count before the terms.
    pub fn note_doubts(&self, words: &[i64], source: &mut Source) {
        let (rows, terms, has_rows) = (self.rows, self.terms, self.has_rows());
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

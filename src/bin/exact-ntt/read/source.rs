//! An operand's text, what the call says about it, and the notes on it.

use exact_ntt::num_bigint::BigInt;

use super::lexicon::{DELIMITERS, excerpt, has_digit, line_and_column, lines, offset, words};
use super::notation::{Dialect, Notation};
use super::refusal::{Place, Refusal, Result};

/// The options of a call that bear on how its operands are read.
#[derive(Clone, Default)]
pub struct Choices {
    /// The name or number of a table's column.
    pub column: Option<String>,
    /// What an expression is reduced by as it is computed.
    pub modulus: Option<BigInt>,
    pub dialect: Dialect,
    /// Whether the text was typed in the call, and not read from a file.
    pub is_typed: bool,
}

/// What a call reads. Points are two columns of a table.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Need {
    #[default]
    Integers,
    Complex,
    Points,
}

/// One reading of a text is one copy of this.
#[derive(Clone, Default)]
pub struct Source<'a> {
    pub(super) choices: Choices,
    pub(super) limit: u32,
    pub(super) need: Need,
    pub(super) text: &'a str,
    /// The same lines and columns, without the comments.
    pub(super) bare: &'a str,
    /// The lines of that above a list or an expression, and the rest after any label such as `a =`.
    pub(super) titles: Vec<&'a str>,
    pub(super) data: &'a str,
    pub(super) is_labelled: bool,
    /// Whether it ended as a printed pandas series does, so that its first column is an index.
    pub(super) is_series: bool,
    pub(super) notation: Notation,
    pub(super) oddness: i32,
    pub(super) notes: Vec<String>,
}

impl<'a> Source<'a> {
    /// The data without blanks around it, if there is any.
    pub(super) fn data(&self) -> Result<&'a str> {
        let cause = "there are no numbers, only titles, or rows that are not equally long";
        match (&self.titles[..], self.data) {
            ([], "") => Err(Refusal::new("it is empty: there are no numbers to read")),
            ([first, ..], "") => Err(first.refuse(cause)),
            (_, data) => Ok(data.trim()),
        }
    }

    /// Whether a title has the name of the column that is asked for.
    pub(super) fn is_named(&self) -> bool {
        let mut names = self.titles.iter().flat_map(|title| words(title));
        names.any(|name| self.choices.column.as_deref() == Some(name))
    }

    fn position(&self, address: usize) -> Option<(usize, usize)> {
        line_and_column(self.bare, address).or_else(|| line_and_column(self.text, address))
    }

    pub(super) fn line_of(&self, place: &str) -> usize {
        self.position(place.as_ptr().addr()).map_or(0, |at| at.0)
    }

    pub(super) fn locate(&self, refusal: Refusal) -> Refusal {
        match refusal.address.and_then(|address| self.position(address)) {
            Some(position) => refusal.at(position),
            None => refusal,
        }
    }

    pub(super) fn in_notation(&self, notation: Notation) -> Self {
        let own = self.clone();
        Self { notation, ..own }
    }

    pub(super) fn weigh(&mut self, points: i32, is_due: bool) {
        self.oddness += points * i32::from(is_due);
    }

    pub(super) fn note_if(&mut self, is_due: bool, note: impl Into<String>) {
        self.notes.extend(is_due.then(|| note.into()));
    }

    /// Tells something of the line that `place` is on, if there is a place.
    pub(super) fn note_at(&mut self, place: Option<&str>, note: &str) {
        let note = place.map(|place| format!("line {} {note}", self.line_of(place)));
        self.notes.extend(note);
    }

    /// Tells of the first empty line from the start of `first` to that of `last`, and returns it.
    pub(super) fn note_empty_row(
        &mut self,
        first: &str,
        last: &str,
        value: &str,
    ) -> Option<&'a str> {
        let is_blank = |c| DELIMITERS.contains(&c) || self.choices.dialect.delimiter == Some(c);
        let rows = &self.bare[offset(self.bare, first)..offset(self.bare, last)];
        let row = lines(rows).find(|line| line.chars().all(is_blank));
        self.note_at(row, &format!("is empty, so {value} may be missing there"));
        row
    }

    /// Tells of parts that are passed over, all of one `kind`: titles or comments.
    pub(super) fn note_skipped(&mut self, kind: &str, parts: &[&str]) {
        let Some(first) = parts.first() else { return };
        let (shown, line) = (excerpt(first.trim()), self.line_of(first));
        let mut note = match parts.len() {
            1 => format!("skipped the {kind} on line {line}: `{shown}`"),
            count => format!("skipped {count} lines of {kind}s, from line {line}: `{shown}`"),
        };
        if let Some(last) = parts.iter().rfind(|&p| kind == "title" && has_digit(p)) {
            note += &format!("; no number on line {} is read as data", self.line_of(last));
        }
        self.notes.push(note);
    }

    pub(super) fn note_rounded(&mut self, numeral: Option<&str>) {
        let term = excerpt(numeral.unwrap_or(""));
        let doubt = "read exactly as written; it may have been rounded when it was saved";
        self.note_at(numeral, &format!("has `{term}`, {doubt}"));
    }
}

//! An operand's text, and what the stages have found out about it.

use exact_ntt::num_bigint::BigInt;

use super::lexicon::{excerpt, line_and_column};

/// The options of a call that bear on how its operands are read.
#[derive(Clone, Default)]
pub struct Choices {
    /// The name or number of a table's column.
    pub column: Option<String>,
    /// What an expression is reduced by as it is computed.
    pub modulus: Option<BigInt>,
}

#[derive(Default)]
pub struct Source<'a> {
    pub choices: Choices,
    pub(super) text: &'a str,
    /// The lines above the data.
    pub(super) titles: Vec<&'a str>,
    pub(super) data: &'a str,
    /// Whether a label such as `a =` stands before the data, which is then no table.
    pub(super) is_labelled: bool,
    /// Whether it ended as a printed pandas series does, so that its first column is an index.
    pub(super) is_series: bool,
    pub(super) limit: u32,
    pub(super) notes: Vec<String>,
}

impl Source<'_> {
    pub(super) fn note_if(&mut self, is_due: bool, note: impl Into<String>) {
        self.notes.extend(is_due.then(|| note.into()));
    }

    pub(super) fn line_of(&self, place: &str) -> usize {
        line_and_column(self.text, place.as_ptr().addr()).0
    }

    pub(super) fn note_rounded(&mut self, numeral: Option<&str>) {
        let Some(numeral) = numeral else { return };
        let (term, line) = (excerpt(numeral), self.line_of(numeral));
        let doubt = "it may have been rounded when it was saved";
        let note = format!("`{term}` on line {line} is read exactly as written; {doubt}");
        self.notes.push(note);
    }
}

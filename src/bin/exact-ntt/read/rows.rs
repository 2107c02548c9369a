//! A text split into rows and cells at one delimiter, with quotes as in CSV.

use std::ops::RangeInclusive;

use super::comments::is_spaced;
use super::lexicon::{LINE_ENDS, is_like_number, is_placeholder, numeral, split_line, words};
use super::notation::Dialect;
use super::refusal::{Result, push};
use super::source::{Need, Source};

pub struct Row<'a> {
    pub line: &'a str,
    pub cells: Vec<&'a str>,
    /// Whether it has a number in any notation, or a cell that stands for one.
    pub has_value: bool,
    /// Whether it begins with a `#` that may be a comment's or its first cell's.
    pub is_hashed: bool,
}

impl Row<'_> {
    /// The number of its cells, without the empty ones at its end.
    pub fn used(&self) -> usize {
        let last = self.cells.iter().rposition(|cell| !cell.is_empty());
        last.map_or(0, |last| last + 1)
    }

    /// The number in its first cell, behind any `#`.
    fn key(&self) -> Option<u32> {
        self.cells[0].trim_start_matches('#').parse().ok()
    }
}

/// Whether it is a number in any notation, and no name or unit such as `2nd` or `1/s`.
pub fn is_number(cell: &str) -> bool {
    let is_of_name = |c: char| c.is_alphabetic() && !"eEij".contains(c) || "/^".contains(c);
    numeral(cell).is_some() || is_like_number(cell) && !cell.contains(is_of_name)
}

/// Whether three rows or more begin with 0, 1, 2, … or with 1, 2, 3, ….
pub fn counts_up(rows: &[Row]) -> bool {
    let is_at = |(row, k): (&Row, usize)| row.cells[0].parse() == Ok(k);
    rows.len() >= 3 && (0..2).any(|first| rows.iter().zip(first..).all(is_at))
}

/// The keys of three rows or more, if each is one more than the last.
fn counted_keys<'a>(mut rows: impl Iterator<Item = &'a Row<'a>>) -> Option<RangeInclusive<u32>> {
    let first = rows.next()?.key()?;
    let next = |last: u32, row: &Row| row.key().filter(|key| key.checked_sub(last) == Some(1));
    let last = rows.try_fold(first, next)?;
    (last - first >= 2).then_some(first..=last)
}

/// The rows of a text that is taken for a table.
#[derive(Default)]
pub struct Sheet<'a> {
    pub rows: Vec<Row<'a>>,
    pub delimiter: char,
    /// The cells that every row of data has, and the most that one may fill.
    pub width: usize,
    widest: usize,
    /// The lines that begin with `#` and are no rows.
    pub comments: Vec<&'a str>,
}

impl<'a> Sheet<'a> {
    pub fn of(mut rows: Vec<Row<'a>>, delimiter: char, source: &Source) -> Option<Self> {
        rows.pop_if(|_| source.is_series);
        if delimiter == '|' {
            remove_frame(&mut rows);
        }
        while rows.pop_if(|row| row.used() == 0).is_some() {}
        let valued = || rows.iter().rev().filter(|row| row.has_value);
        let plain = || valued().filter(|row| !row.is_hashed);
        let widest = plain().next().or(rows.last())?.cells.len();
        // A delimiter at the end of every row begins no column.
        let alike = valued().filter(|row| row.cells.len() == widest || !row.is_hashed);
        let alike = alike.take_while(|row| row.cells.len() == widest);
        let width = alike.map(Row::used).max().filter(|_| widest > 1)?;
        let mut sheet = Self::default();
        (sheet.delimiter, sheet.width, sheet.widest) = (delimiter, width, widest);
        // Where `#` begins a cell of a text or unread column, the line is a row.
        let column = source.choices.column.as_deref();
        let is_first = |name| name == "1" || rows.iter().any(|row| row.cells[0] == name);
        let is_read = column.map_or(!rows[0].cells[0].is_empty(), is_first);
        let is_keyed = |row: &Row| is_like_number(row.cells[0]);
        let is_b_file = delimiter == ' ' && column == Some("2") && plain().all(is_keyed);
        let is_read = is_read || is_b_file || source.need == Need::Points;
        let is_numeric = is_read && plain().any(is_keyed);
        // But a row was commented out if the others count up, and one of them has its number.
        let has_hashed = rows.iter().any(|row| row.is_hashed);
        let keys = has_hashed.then(|| counted_keys(plain().rev())).flatten();
        let has_key = |key| keys.as_ref().is_some_and(|all| all.contains(&key));
        let is_replaced = |row: &Row| row.key().is_some_and(has_key);
        let is_cells =
            |row: &Row| sheet.is_full(row) && !is_spaced(row.cells[0]) && !is_replaced(row);
        let is_row = |row: &Row| !row.is_hashed || is_cells(row) && !(is_numeric && row.has_value);
        let comments = rows.extract_if(.., |row| !is_row(row));
        sheet.comments = comments.map(|row| row.line).collect();
        sheet.rows = rows;
        Some(sheet)
    }

    pub fn is_full(&self, row: &Row) -> bool {
        row.cells.len() >= self.width && row.used() <= self.widest
    }

    /// Whether it is no title that a spreadsheet padded with empty cells.
    pub fn is_filled(&self, row: &Row) -> bool {
        row.used() >= self.width.min(2)
    }

    /// Whether it is spaced as a sentence is, and the data is not.
    pub fn is_prose(&self, row: &Row) -> bool {
        let is_spaced = row.line.contains(", ") && !row.line.contains(",  ");
        self.delimiter == ',' && is_spaced && !self.rows[self.rows.len() - 1].line.contains(", ")
    }
}

/// Removes the rules that databases draw, and the bar that begins each row in Markdown.
fn remove_frame(rows: &mut Vec<Row>) {
    rows.retain(|row| !(row.line.contains("-+") && row.line.trim_matches(['-', '+']).is_empty()));
    let is_framed = |row: &Row| row.cells[0].is_empty() && row.used() < row.cells.len();
    if rows
        .iter()
        .all(|row| row.cells.len() == 1 || is_framed(row))
    {
        let framed = rows.iter_mut().filter(|row| row.cells.len() > 1);
        framed.for_each(|row| _ = row.cells.remove(0));
    }
}

/// The lines that are not blank; or none, if a quote is never closed and so swallows rows.
pub fn split(mut text: &str, delimiter: char, dialect: Dialect) -> Result<Vec<Row<'_>>> {
    let is_blank =
        |c: char| c.is_whitespace() && !LINE_ENDS.contains(&c) && (c != delimiter || c == ' ');
    let mut rows = Vec::new();
    while !text.is_empty() {
        let (line, mut cells) = (split_line(text).0, Vec::new());
        text = loop {
            text = text.trim_start_matches(is_blank);
            let Some((cell, rest)) = cell(text, delimiter) else {
                return Ok(Vec::new());
            };
            let is_padding = delimiter == ' ' && !cells.is_empty() && rest.len() == text.len();
            if !is_padding {
                push(&mut cells, cell)?;
            }
            let Some(next) = rest.strip_prefix(delimiter) else {
                break split_line(rest).1;
            };
            text = next;
        };
        if !line.chars().all(is_blank) {
            let has_value =
                cells.iter().any(|c| is_number(c)) || cells.iter().any(|c| is_placeholder(c));
            let is_open = dialect.comment.is_none() && cells[0].starts_with('#');
            let is_error = || words(cells[0]).take(1).any(is_placeholder) && !is_spaced(cells[0]);
            let row = Row {
                is_hashed: is_open && !line.trim_start().starts_with('"') && !is_error(),
                line,
                cells,
                has_value,
            };
            push(&mut rows, row)?;
        }
    }
    Ok(rows)
}

/// The cell that `text` begins with, and the text from the delimiter or the line's end on.
fn cell(text: &str, delimiter: char) -> Option<(&str, &str)> {
    let mut quoted = 0;
    while text[quoted..].starts_with('"') {
        quoted += text[quoted + 1..].find('"')? + 2;
    }
    let rest = text[quoted..].trim_start_matches(|c| c != delimiter && !LINE_ENDS.contains(&c));
    match text[..text.len() - rest.len()].trim_end() {
        cell if quoted > 0 && cell.len() == quoted => Some((cell[1..quoted - 1].trim(), rest)),
        cell => (!cell.contains(LINE_ENDS)).then_some((cell, rest)),
    }
}

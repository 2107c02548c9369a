//! The row where a table's data may begin, and the names above that.

use super::lexicon::{begins_with_word, has_digit, is_like_number, is_placeholder};
use super::rows::{Row, Sheet, counts_up, is_number};
use super::source::Choices;

/// The rows that can be part of a header: names, units, and one or two more.
const HEADER_ROWS: usize = 4;

/// The first row that could be data, and the first that could be nothing else.
pub fn starts(sheet: &Sheet, choices: &Choices) -> [usize; 2] {
    let (rows, dialect) = (&sheet.rows[..], choices.dialect);
    let (first, sure, is_headed) = Top::of(sheet).starts(choices);
    if is_headed || first + 1 >= rows.len() {
        return [first; 2];
    }
    // Names can be numbers too: pandas counts its columns from 0, and leaves the index unnamed.
    let (row, below) = (&rows[first], &rows[first + 1..]);
    let is_corner = row.cells[0].is_empty() && row.has_value && !below[0].cells[0].is_empty();
    let mut names = row.cells[usize::from(is_corner)..row.used()].iter();
    let is_counted = (0..names.len()).all(|k| names.next() == Some(&&*k.to_string()));
    let is_frame = is_corner && (is_counted || counts_up(below));
    let is_printed = is_counted && is_aligned(sheet, row, below);
    let has_header = first > 0 && (sheet.delimiter == ' ' || sheet.is_full(&rows[first - 1]));
    if is_frame || is_printed || dialect.has_header && !has_header {
        [first + 1; 2]
    } else if dialect.has_header || dialect.delimiter.is_some() {
        [first; 2]
    } else {
        let is_in_doubt = is_corner || row.is_hashed() && sheet.delimiter == ' ';
        [first, sure.max(first + usize::from(is_in_doubt))]
    }
}

/// The rows above the first that begins with a number. No others can be titles.
struct Top<'a> {
    sheet: &'a Sheet<'a>,
    len: usize,
    /// Whether the data begins with numbers, so that a row with a word there is likelier a title.
    is_keyed: bool,
    /// The columns that hold numbers and no words.
    numeric: Vec<usize>,
}

impl<'a> Top<'a> {
    fn of(sheet: &'a Sheet<'a>) -> Self {
        let len = sheet.rows.iter().take_while(|row| is_worded(row)).count();
        let (top, rest) = sheet.rows.split_at(len);
        let is_valued = |row: &&Row| sheet.is_full(row) && row.has_value;
        let is_plain = |row: &Row| row.is_hashed() || !is_worded(row) || row.cells[0].is_empty();
        let worded = top.iter().rev().take_while(|row| sheet.is_full(row));
        let is_keyed = rest.len() > worded.filter(is_valued).count() && rest.iter().all(is_plain);
        let data = if is_keyed { rest } else { &sheet.rows };
        let data = Vec::from_iter(data.iter().filter(is_valued));
        let is_numeric = |&k: &usize| {
            let mut cells = data.iter().map(|row| row.cells[k]);
            cells.clone().any(is_number) && cells.all(|cell| is_like_number(cell) || !is_word(cell))
        };
        let numeric = (0..sheet.width).filter(is_numeric).collect();
        Self {
            sheet,
            len,
            is_keyed,
            numeric,
        }
    }

    /// Whether some cell of the row passes `test` in a column of numbers.
    fn holds(&self, row: &Row, test: fn(&str) -> bool) -> bool {
        self.sheet.is_full(row) && self.numeric.iter().any(|&k| test(row.cells[k]))
    }

    /// Names and units have a word above a column of numbers, and no number.
    fn is_header(&self, row: &Row) -> bool {
        self.holds(row, is_word) && !row.has_value && !is_prose(self.sheet, row)
    }

    /// Whether it has the width of a row, or stands so close to worded rows that it may be one.
    fn is_row(&self, k: usize) -> bool {
        let (row, next) = (&self.sheet.rows[k], self.sheet.rows.get(k + 1));
        let is_rule = row.line.contains("---") || row.line.contains("===");
        let is_close = !self.is_keyed && next.is_none_or(|row| row.has_value);
        (self.sheet.is_full(row) || is_close) && !is_rule && !row.cells[0].ends_with(':')
    }

    /// Whether it is data beyond doubt: it has a value, or a cell that is spoilt or missing.
    fn is_sure(&self, k: usize) -> bool {
        let row = &self.sheet.rows[k];
        let above = self.sheet.rows[..k].last().filter(|row| row.used() > 1);
        let is_spoilt = match self.is_keyed {
            true => has_digit(row.cells[0]) && self.holds(row, str::is_empty),
            false => self.sheet.delimiter != ' ' && self.holds(row, has_number_in_it),
        };
        let is_missing = self.holds(row, is_placeholder);
        let is_valued = !self.is_keyed && row.has_value || is_missing && above.is_some();
        self.is_row(k) && (is_valued || is_spoilt && above.is_some_and(|row| self.is_header(row)))
    }

    /// The two starts if no row with a number first is skipped, and whether a header is above them.
    fn starts(&self, choices: &Choices) -> (usize, usize, bool) {
        let (sheet, rows, column) = (self.sheet, &self.sheet.rows, choices.column.as_deref());
        // The flags may show the header, whatever stands above it.
        let number = (1..=sheet.width).find(|k| column == Some(&k.to_string()));
        let is_named =
            |row: &Row| sheet.is_full(row) && row.cells.iter().any(|&c| Some(c) == column);
        let named = rows
            .iter()
            .take(self.len + 1)
            .position(is_named)
            .filter(|_| number.is_none());
        let is_header = |&k: &usize| self.is_header(&rows[k]);
        let shown = named.or((0..self.len)
            .find(is_header)
            .filter(|_| choices.dialect.has_header));
        let from = shown.map_or(0, |k| k + 1);
        let sure = (from..self.len)
            .find(|&k| self.is_sure(k))
            .unwrap_or(self.len.max(from));
        let is_names = |k: &usize| is_header(k) && rows[*k].used() >= sheet.width.min(2);
        let names = (from..sure).rfind(is_names).or(shown);
        // Any line of words has the cells of some table that spaces part.
        let is_loose = sheet.delimiter == ' ' && self.is_keyed;
        let is_headed = named.is_some() || names.is_some() && !is_loose;
        // A word is no data in a column that counts the rows, or whose numbers are read.
        let is_read = column.is_none() || number == Some(1) || counts_up(&rows[sure..]);
        let is_barred = self.is_keyed && self.numeric.contains(&0) && is_read;
        let could_be_data = |&k: &usize| {
            let row = &rows[k];
            let is_text =
                row.is_hashed() || begins_with_word(row.cells[0]) && !is_placeholder(row.cells[0]);
            let is_padded = row.used() == 0 && k > 0 || self.is_keyed && is_text && row.used() == 1;
            let is_words = !row.has_value && (self.holds(row, is_word) || !sheet.is_full(row));
            self.is_row(k) && (is_headed || !(is_barred && is_text || is_padded || is_words))
        };
        let first = (names.map_or(0, |k| k + 1)..sure)
            .skip_while(is_header)
            .find(could_be_data);
        (first.unwrap_or(sure), sure, is_headed)
    }
}

/// The rows right above `start` that have a name for each column, from the top down.
pub fn names<'a>(sheet: &Sheet<'a>, start: usize) -> Vec<Vec<&'a str>> {
    let (above, data) = sheet.rows.split_at(start);
    // R saves an index without a cell above it.
    let is_short =
        |row: &Row| row.cells.len() + 1 == sheet.width && !row.has_value && counts_up(data);
    if let Some(row) = above
        .last()
        .filter(|row| is_short(row) || is_aligned(sheet, row, data))
    {
        return vec![[&[""], &row.cells[..]].concat()];
    }
    // A spreadsheet pads a title with empty cells.
    let rows = above
        .iter()
        .rev()
        .take(HEADER_ROWS)
        .take_while(|row| sheet.is_full(row));
    let rows = Vec::from_iter(rows.filter(|row| row.used() >= sheet.width.min(2)));
    rows.iter().rev().map(|row| row.cells.clone()).collect()
}

/// Whether a row is spaced as a sentence is, and the data is not.
pub fn is_prose(sheet: &Sheet, row: &Row) -> bool {
    let is_spaced = |row: &Row| row.line.contains(", ") && !row.line.contains(",  ");
    sheet.delimiter == ','
        && is_spaced(row)
        && !sheet.rows[sheet.rows.len() - 1].line.contains(", ")
}

/// Whether it stands over all columns but the first, as pandas prints names beside an index.
fn is_aligned(sheet: &Sheet, row: &Row, data: &[Row]) -> bool {
    let is_flush = row.line.trim_end().len() == data[0].line.trim_end().len();
    sheet.delimiter == ' '
        && row.cells.len() + 1 == sheet.width
        && row.line.starts_with("  ")
        && is_flush
        && is_word(row.cells[0])
}

fn is_worded(row: &Row) -> bool {
    let first = row.cells[0];
    let is_remark = row.is_hashed() || first.starts_with("//");
    is_remark || !has_digit(first) || begins_with_word(first)
}

/// Whether it could be a name or a unit, as a blank, a dash, a `?` or `NaN` cannot.
fn is_word(cell: &str) -> bool {
    cell.contains(|c| !"-–—?.".contains(c)) && !is_placeholder(cell)
}

/// As `about 3` has.
fn has_number_in_it(cell: &str) -> bool {
    cell.split(' ').any(|w| w.starts_with(char::is_numeric))
}

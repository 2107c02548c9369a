//! The row where a table's data may begin, and the names above that.

use super::lexicon::{begins_with_word, has_digit, is_like_number, is_placeholder, offset};
use super::rows::{Row, Sheet, counts_up, is_number};
use super::source::Choices;

/// The rows that can be part of a header: names, units, and one or two more.
const HEADER_ROWS: usize = 4;

#[derive(PartialEq)]
enum Role {
    Title,
    Names,
    /// Data if a header is above it, and else perhaps a title.
    Doubtful,
    Data,
}

/// What the rows of data look like.
struct Columns<'a> {
    sheet: &'a Sheet<'a>,
    /// Whether they begin with numbers, so that a row with a word there is likelier a title.
    is_keyed: bool,
    /// The columns that hold numbers or keys, and no words.
    numeric: Vec<usize>,
}

/// The first row that could be data, and the first that could be nothing else.
pub fn starts(sheet: &Sheet, choices: &Choices) -> [usize; 2] {
    let (rows, column) = (&sheet.rows[..], choices.column.as_deref());
    let (dialect, is_spaced) = (choices.dialect, sheet.delimiter == ' ');
    let top = rows.iter().take_while(|row| is_worded(row)).count();
    let columns = Columns::of(sheet, top);
    let has_role = |k: usize, role| columns.role(k) == role;

    // The flags may show the header, whatever stands above it.
    let number = (1..=sheet.width).find(|k| column == Some(&k.to_string()));
    let name = column.filter(|_| number.is_none());
    let is_named = |row: &Row| sheet.is_full(row) && name.is_some_and(|n| row.cells.contains(&n));
    let named = rows.iter().take(top + 1).position(is_named);
    let told = (0..top).find(|&k| dialect.has_header && has_role(k, Role::Names));
    let from = named.or(told).map_or(0, |k| k + 1);
    let is_known = named.is_some() || told.is_some() && !is_spaced;
    let is_data = |&k: &usize| has_role(k, Role::Data) || is_known && columns.is_remark(&rows[k]);
    let sure = (from..top).find(is_data);
    let sure = sure.unwrap_or(top.max(from));
    let names = (from..sure).rfind(|&k| has_role(k, Role::Names));
    let from = names.map_or(from, |k| k + 1);
    // Any line of words has the cells of some table that spaces part.
    let is_headed = named.is_some() || from > 0 && !(is_spaced && columns.is_keyed);
    // A word is no data among keys that count the rows or are read.
    let is_read = column.is_none() || number == Some(1) || counts_up(&rows[sure..]);
    let is_barred = columns.is_keyed && !is_headed && is_read;
    let is_loose = |cell: &str| is_spaced && from == 0 && columns.is_keyed && !has_digit(cell);
    let is_title = |row: &Row| is_word(row.cells[0]) && (is_barred || is_loose(row.cells[0]));
    let first = (from..sure).find(|&k| has_role(k, Role::Doubtful) && !is_title(&rows[k]));
    let first = first.unwrap_or(sure);
    if is_headed || first + 1 >= rows.len() {
        return [first; 2];
    }

    // Names can be numbers too: pandas counts its columns from 0, and leaves the index unnamed.
    let (row, below) = (&rows[first], &rows[first + 1..]);
    let is_corner = row.cells[0].is_empty() && row.has_value && !below[0].cells[0].is_empty();
    let names = &row.cells[usize::from(is_corner)..row.used()];
    let is_counted = (0..names.len()).all(|k| names[k] == k.to_string());
    let is_frame = is_corner && (is_counted || counts_up(below));
    let is_printed = is_counted && aligned(sheet, row, below).is_some();
    let is_header = |row: &Row| sheet.is_full(row) || lacks_index(sheet, row, &rows[first..]);
    let has_header = first > 0 && (is_spaced || is_header(&rows[first - 1]));
    let is_in_doubt = is_corner && !is_spaced || row.is_hashed && is_spaced;
    if is_frame || is_printed || dialect.has_header && !has_header {
        [first + 1; 2]
    } else if dialect.has_header || dialect.delimiter.is_some() {
        [first; 2]
    } else {
        [first, sure.max(first + usize::from(is_in_doubt))]
    }
}

impl<'a> Columns<'a> {
    /// The first row that begins with a number is `top`.
    fn of(sheet: &'a Sheet<'a>, top: usize) -> Self {
        let (above, rest) = sheet.rows.split_at(top);
        let is_valued = |row: &&Row| sheet.is_full(row) && row.has_value;
        let worded = above.iter().rev().take_while(|row| sheet.is_full(row));
        let is_keyed = rest.len() > worded.filter(is_valued).count() && !rest.iter().any(is_worded);
        let data = if is_keyed { rest } else { &sheet.rows };
        let data = Vec::from_iter(data.iter().filter(is_valued));
        let is_numeric = |&k: &usize| {
            let mut cells = data.iter().map(|row| row.cells[k]);
            let has_numbers = cells.clone().any(is_number);
            k == 0 && is_keyed || has_numbers && cells.all(|c| is_like_number(c) || !is_word(c))
        };
        let numeric = (0..sheet.width).filter(is_numeric).collect();
        Self {
            sheet,
            is_keyed,
            numeric,
        }
    }

    /// Whether some cell of the row passes `test` in a column of numbers.
    fn holds(&self, row: &Row, test: fn(&str) -> bool) -> bool {
        self.sheet.is_full(row) && self.numeric.iter().any(|&k| test(row.cells[k]))
    }

    /// Whether it is a key with a word for its value, as `a,pending` is, and no row of units.
    fn is_remark(&self, row: &Row) -> bool {
        let key = row.cells[0].to_lowercase();
        let is_key = key.starts_with(char::is_alphabetic) && !key.starts_with("unit");
        let is_long = |cell: &str| cell.chars().count() > 3 && !cell.contains(['(', '[', '/']);
        !self.is_keyed && is_key && self.holds(row, is_long)
    }

    /// Of a row that does not begin with a number.
    fn role(&self, k: usize) -> Role {
        let (sheet, row) = (self.sheet, &self.sheet.rows[k]);
        let is_wordy = |row: &Row| self.holds(row, is_word) && !row.has_value;
        let is_names = |row: &Row| is_wordy(row) && sheet.is_filled(row) && !sheet.is_prose(row);
        let is_below_names = k > 0 && is_names(&sheet.rows[k - 1]);
        // An uneven line right above rows that begin with words may be one of them.
        let is_close = !self.is_keyed && sheet.rows.get(k + 1).is_none_or(|next| next.has_value);
        let is_rule =
            row.line.matches(['-', '=']).count() > 1 && !row.line.contains(char::is_alphanumeric);
        // As in `A1,` and `a,about 3`.
        let has_count = |cell: &str| cell.split(' ').any(|w| w.starts_with(char::is_numeric));
        let is_spoilt = match self.is_keyed {
            true => has_digit(row.cells[0]) && self.holds(row, str::is_empty),
            false => !sheet.is_full(row) || sheet.delimiter != ' ' && self.holds(row, has_count),
        };
        if is_rule || row.cells[0].ends_with(':') || !(sheet.is_full(row) || is_close) {
            Role::Title
        } else if row.has_value && !self.is_keyed || is_below_names && is_spoilt {
            Role::Data
        } else if is_names(row) {
            Role::Names
        } else if is_wordy(row)
            || !sheet.is_full(row)
            || row.used() == 0 && k > 0 && !is_below_names
        {
            Role::Title
        } else {
            Role::Doubtful
        }
    }
}

/// The rows right above `start` that have a name for each column, from the top down.
pub fn names<'a>(sheet: &Sheet<'a>, start: usize) -> Vec<Vec<&'a str>> {
    let (above, data) = sheet.rows.split_at(start);
    if let Some(names) = above.last().and_then(|row| aligned(sheet, row, data)) {
        return vec![names];
    } else if let Some(row) = above.last().filter(|row| lacks_index(sheet, row, data)) {
        return vec![[&[""], &row.cells[..]].concat()];
    }
    let full = above.iter().rev().take_while(|row| sheet.is_full(row));
    let rows = &above[start - full.take(HEADER_ROWS).count()..];
    let filled = rows.iter().filter(|row| sheet.is_filled(row));
    filled.map(|row| row.cells.clone()).collect()
}

/// The names that end where the cells below do, if none is over the first, as pandas prints them.
fn aligned<'a>(sheet: &Sheet, row: &Row<'a>, data: &[Row]) -> Option<Vec<&'a str>> {
    let (below, mut rest) = (&data[0], row.line.trim_end());
    let (mut names, mut start) = (Vec::new(), 0);
    if sheet.delimiter != ' ' || !rest.starts_with("  ") || !is_word(row.cells[0]) {
        return None;
    }
    for cell in &below.cells {
        let end = offset(below.line, cell) + cell.len();
        let width = below.line.get(start..end)?.chars().count();
        let (at, last) = rest.char_indices().nth(width.checked_sub(1)?)?;
        let name;
        ((name, rest), start) = (rest.split_at(at + last.len_utf8()), end);
        let is_flush = last != ' ' && !rest.starts_with(|c| c != ' ');
        let is_sound = if names.is_empty() {
            name.trim().is_empty()
        } else {
            is_flush
        };
        names.push(is_sound.then(|| name.trim())?);
    }
    (rest.is_empty() && names.len() == sheet.width).then_some(names)
}

/// Whether it lacks a cell above the rows' numbers, as R saves a header.
fn lacks_index(sheet: &Sheet, row: &Row, data: &[Row]) -> bool {
    row.cells.len() + 1 == sheet.width && !row.has_value && counts_up(data)
}

fn is_worded(row: &Row) -> bool {
    let first = row.cells[0];
    first.starts_with('#')
        || first.starts_with("//")
        || !has_digit(first)
        || begins_with_word(first)
}

/// Whether it could be a name or a unit, as a blank, a dash, a `?` or `NaN` cannot.
fn is_word(cell: &str) -> bool {
    cell.contains(|c| !"-–—?.".contains(c)) && !is_placeholder(cell)
}

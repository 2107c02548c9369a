//! Rows of equally many cells, and the choice of a column.

use super::lexicon::{DELIMITERS, LINE_ENDS, excerpt, is_operator, numeral, split_line};
use super::list::Terms;
use super::refusal::{MISSING, Place, Refusal, Result, push};
use super::source::Source;

/// The titles that can be part of a header: names, units, and an empty row or two.
const HEADER_ROWS: usize = 4;

#[derive(Default)]
pub struct Table<'a> {
    /// Row by row.
    cells: Vec<&'a str>,
    width: usize,
    delimiter: char,
    /// The titles right above that have as many cells, from the top down.
    header: Vec<Vec<&'a str>>,
    /// Where the text ceased to be a list, if it did.
    pub address: Option<usize>,
}

impl<'a> Table<'a> {
    /// Splits the data at the first delimiter that gives equal rows of several cells, if one does.
    /// With the header, there are two rows or more.
    pub fn split(source: &Source<'a>) -> Result<Option<Self>> {
        let is_sign = |cell: &&str| cell.contains(is_operator) || *cell == "-";
        let is_formula = |c: &&str| is_sign(c) && numeral(c).is_none() && !c.ends_with('j');
        let is_used = |&c: &char| !source.is_labelled && split_line(source.data).0.contains(c);
        for delimiter in DELIMITERS.into_iter().filter(is_used) {
            let mut table = Self::of_rows(source.data, delimiter)?;
            if table.width > 1 && !(delimiter == ' ' && table.cells.iter().any(is_formula)) {
                table.find_header(source)?;
                let has_rows = table.cells.len() > table.width || !table.header.is_empty();
                return Ok(has_rows.then_some(table));
            }
        }
        Ok(None)
    }

    /// Its cells are slices of `text`. It has none if the rows are uneven.
    fn of_rows(text: &'a str, delimiter: char) -> Result<Self> {
        let mut builder = csv::ReaderBuilder::new();
        builder.has_headers(false).flexible(true);
        builder.delimiter(delimiter as u8);
        let (mut reader, mut table) = (builder.from_reader(text.as_bytes()), Self::default());
        let (mut record, mut start) = (csv::StringRecord::new(), 0);
        while reader.read_record(&mut record).map_err(Refusal::new)? {
            let (end, before) = (reader.position().byte() as usize, table.cells.len());
            let mut row = text[std::mem::replace(&mut start, end)..end].trim_matches(LINE_ENDS);
            // A quote that is never closed would swallow every row below it.
            let is_open = row.contains(LINE_ENDS) && row.matches('"').count() % 2 == 1;
            let has_empty_cells = delimiter != ' ' && record.len() > 1;
            for field in record.iter().map(str::trim) {
                // Only up to its first quote is a cell written as it is read.
                let field = field.split_inclusive('"').next().unwrap_or(field);
                let Some(at) = row.find(field).filter(|_| !is_open) else {
                    return Ok(Self::default());
                };
                if has_empty_cells || !field.is_empty() || row.starts_with("\"\"") {
                    push(&mut table.cells, &row[at..at + field.len()])?;
                }
                row = &row[at + field.len()..];
            }
            match table.cells.len() - before {
                count if before == 0 => (table.width, table.delimiter) = (count, delimiter),
                count if count > 0 && count != table.width => return Ok(Self::default()),
                _ => {}
            }
        }
        Ok(table)
    }

    fn find_header(&mut self, source: &Source<'a>) -> Result<()> {
        if source.is_series {
            self.header.push(vec![""; self.width]);
            return Ok(());
        }
        let mut empty_row = None;
        for &title in source.titles.iter().rev().take(HEADER_ROWS) {
            let mut names = Self::of_rows(title, self.delimiter)?.cells;
            // R saves an index without a cell above it, and pandas prints one so.
            let is_aligned =
                title.starts_with("  ") && title.len() == split_line(source.data).0.len();
            let lacks_index = names.len() + 1 == self.width && (is_aligned || self.counts_up());
            if names.concat().is_empty() && self.header.is_empty() {
                empty_row = Some(title.refuse(MISSING));
                continue;
            } else if lacks_index && self.header.is_empty() {
                names.insert(0, "");
            }
            // A spreadsheet pads a title with empty cells.
            if names.len() != self.width || names[1..].concat().is_empty() {
                break;
            }
            self.header.insert(0, names);
        }
        let missing = empty_row.filter(|_| !self.header.is_empty());
        missing.map_or(Ok(()), Err)
    }

    fn column(&self, index: usize) -> impl Iterator<Item = &'a str> {
        self.cells[index..].iter().step_by(self.width).copied()
    }

    pub fn terms(&self, index: usize) -> Result<Terms<'a>> {
        let mut terms = Terms::default();
        self.column(index).try_for_each(|cell| terms.push(cell))?;
        Ok(terms)
    }

    pub fn name(&self, index: usize) -> Option<&'a str> {
        self.header.first().map(|names| names[index])
    }

    /// Whether the first column has no name while the others do, as pandas and R save an index.
    fn has_index(&self) -> bool {
        matches!(self.name(0), Some("" | "Unnamed: 0"))
    }

    /// Whether it is a table beyond doubt, although its cells would make a list too.
    pub fn is_evident(&self, source: &Source) -> bool {
        let has_rows = self.cells.len() > self.width;
        let is_header = |name| name == "re" || has_rows && str::len(name) == 1 || self.counts_up();
        self.has_index() || source.choices.column.is_some() || self.name(0).is_some_and(is_header)
    }

    /// Whether three rows or more begin with 0, 1, 2, … or with 1, 2, 3, ….
    fn counts_up(&self) -> bool {
        let from = |first: usize| self.column(0).zip(first..).all(|(c, k)| c.parse() == Ok(k));
        self.cells.len() >= 3 * self.width && (from(0) || from(1))
    }

    /// Whether the first of two columns of numbers counts the rows, as in an OEIS b-file.
    pub fn is_sequence(&self) -> bool {
        // Without a header, `1,200` above `2,400` and `1 000` above `2 000` are grouped digits.
        let is_group = |cell: &str| cell.len() == 3 && cell.bytes().all(|b| b.is_ascii_digit());
        let is_grouped = self.delimiter == ',' && self.column(1).all(is_group)
            || self.column(1).any(|c| is_group(c) && c.starts_with('0'));
        let is_pair = (2..self.width).all(|index| self.column(index).all(str::is_empty));
        let is_plain = !is_grouped || !self.header.is_empty();
        is_pair && is_plain && self.numbers() == [0, 1] && self.counts_up()
    }

    /// The columns with any cell that could be meant as a number, but for an index.
    pub fn numbers(&self) -> Vec<usize> {
        let columns = usize::from(self.has_index())..self.width;
        Vec::from_iter(columns.filter(|&index| self.column(index).any(is_like_number)))
    }

    /// The columns of the points and of the values.
    pub fn pair(&self, source: &mut Source) -> Result<[usize; 2]> {
        let (mut columns, values) = (self.numbers(), self.chosen(source)?);
        columns.retain(|&index| Some(index) != values);
        columns.extend(values);
        let pair = match columns[..] {
            [values] if self.has_index() && values > 0 => [0, values],
            [points, values] => [points, values],
            _ => return Err(self.refuse("it takes two, the points and the values")),
        };
        let [points, values] = pair.map(|index| self.describe(index));
        let note = format!("read column {points} as the points, and {values} as the values");
        source.notes.push(note);
        self.note_doubts(source);
        Ok(pair)
    }

    /// The one column to read.
    pub fn single(&self, source: &mut Source) -> Result<usize> {
        let (index, reason) = match (self.chosen(source)?, &self.numbers()[..]) {
            (Some(index), _) => (index, ""),
            (None, &[only]) if self.has_index() => (only, "column 1 is an index"),
            (None, &[only]) => (only, "the others hold no numbers"),
            _ if self.is_sequence() => (1, "column 1 counts the rows, so it is taken for an index"),
            _ => return Err(self.refuse("pick one with --column, or put one list in brackets")),
        };
        let note = format!("read column {}; {reason}", self.describe(index));
        source.note_if(!reason.is_empty(), note);
        self.note_doubts(source);
        Ok(index)
    }

    /// The column that `--column` names.
    fn chosen(&self, source: &mut Source) -> Result<Option<usize>> {
        let Some(wanted) = source.choices.column.clone() else {
            return Ok(None);
        };
        let named = |same: fn(&str, &str) -> bool| {
            let has_name = |&k: &usize| self.header.iter().any(|names| same(names[k], &wanted));
            Vec::from_iter((0..self.width).filter(has_name))
        };
        let (exact, loose) = (named(str::eq), named(str::eq_ignore_ascii_case));
        match (wanted.parse::<usize>(), &exact[..], &loose[..]) {
            (Ok(number @ 1..), ..) if number <= self.width => {
                let note = "--column is taken for a number, which counts from 1, and not a name";
                source.note_if(!exact.is_empty(), note);
                Ok(Some(number - 1))
            }
            (_, &[index], _) | (_, _, &[index]) => Ok(Some(index)),
            _ => Err(self.refuse(&format!("--column `{}` picks none", excerpt(&wanted)))),
        }
    }

    fn note_doubts(&self, source: &mut Source) {
        let mut first_row = self.cells.iter().zip(0..self.width);
        let is_numbered = first_row.clone().all(|(cell, k)| cell.parse() == Ok(k));
        let has_text = first_row.any(|(cell, _)| !cell.is_empty() && !is_like_number(cell));
        let is_bare = self.header.is_empty() && self.delimiter != ' ' && (is_numbered || has_text);
        source.note_if(is_bare, "found no header, so the first row is read as data");
        let is_total = |cell: &&str| ["total", "sum"].contains(&&*cell.to_lowercase());
        let has_total = self.cells.iter().rev().take(self.width).any(is_total);
        source.note_if(has_total, "the last row is read, but may be a total");
    }

    fn describe(&self, index: usize) -> String {
        match self.name(index) {
            None | Some("") => (index + 1).to_string(),
            Some(name) => format!("{} (`{}`)", index + 1, excerpt(name)),
        }
    }

    pub fn refuse(&self, advice: &str) -> Refusal {
        let columns = self.numbers();
        let listed = Vec::from_iter(columns.iter().take(20).map(|&k| self.describe(k))).join(", ");
        let doubt = self.name(0).map_or(" (or grouped digits)", |_| "");
        let found = format!("numbers in {} of its columns", columns.len());
        let cause = format!("this is a table{doubt} with {found}: {listed}; {advice}");
        let mut refusal = Refusal::new(cause.replace(": ;", ";"));
        refusal.address = self.address;
        refusal
    }
}

/// Refuses a cell.
pub fn not_a_number(cell: &str) -> Refusal {
    match cell {
        "" => cell.refuse(MISSING),
        _ if cell.contains([' ', ',']) => cell.refuse("this cell is not one plain number"),
        _ => cell.expected("a number"),
    }
}

/// Digits before any letter, but no date or time: `$5`, `1,5` and `5 mV` must not pass for text.
fn is_like_number(cell: &str) -> bool {
    let parts = Vec::from_iter(cell.splitn(4, ['-', '/', '.', ' ']));
    let is_year_or_day = |part: &str| part.len() != 3 && part.parse::<u16>().is_ok();
    let is_date = matches!(parts[..], [a, _, b] if is_year_or_day(a) && is_year_or_day(b));
    let first = cell.chars().find(|c| c.is_alphanumeric());
    numeral(cell).is_some()
        || first.is_some_and(char::is_numeric) && !is_date && !cell.contains(':')
}

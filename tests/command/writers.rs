//! Known numbers, written as programs and spreadsheets write them. The reader gives those or none.

use proptest::collection::vec;
use proptest::option::weighted;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::properties::config;
use crate::read::{self, Choices, Dialect};

/// A decimal mark, and what groups digits.
#[rustfmt::skip]
const LOCALES: [(char, char); 8] = [
    ('.', ','), (',', '.'), (',', ' '), (',', '\u{a0}'), (',', '\u{202f}'), ('.', '\''), ('.', '’'),
    ('٫', '٬'),
];
const DELIMITERS: [char; 8] = [',', ',', ';', ';', '\t', ' ', '|', '¦'];
#[rustfmt::skip]
const TITLES: [&str; 7] = [
    "Report", "Run 7 of 2024", "Größe der Terme", "Saved: 2024-01-15", "Results, second try",
    "// terms of (1+x)^2", "order: 3",
];
const COMMENTS: [&str; 4] = ["# checked", "# 7, 8", "## step 3;4", "# 1\t200"];
const NAMES: [&str; 6] = ["v", "Wert", "c0", "price (EUR)", "# of items", "系数"];
const UNITS: [&str; 4] = ["mV", "(kg)", "[-]", "%"];
#[rustfmt::skip]
const TEXTS: [&str; 14] = [
    "a", "blue", "Lee, A", "x; y", "as planned", "A1", "102", "#ff0000", "#7", "Room #2", "C# code",
    "2024-01-15", "say \"5\"", "",
];
#[rustfmt::skip]
const FAULTS: [&str; 14] = [
    "", "", "NaN", "n/a", "-", "#N/A", "#NV", "#WERT!", "#DIV/0!", "#Н/Д", "#¡VALOR!", "#YOK",
    "#####", "Err:502",
];

/// A column that is not read.
#[derive(Clone, Debug)]
enum Other {
    /// Counts from this, below a name or none.
    Index(usize, &'static str),
    Text(Vec<&'static str>),
    Numbers(Vec<i64>),
}

#[derive(Clone, Debug)]
struct Style {
    delimiter: char,
    locale: (char, char),
    is_grouped: bool,
    decimals: usize,
    quotes_all: bool,
    is_padded: bool,
    /// Whether a delimiter ends the header, and each row of data.
    last_delimiters: (bool, bool),
    line_end: &'static str,
}

#[derive(Clone, Debug)]
struct File {
    values: Vec<i64>,
    style: Style,
    /// A title, and whether empty cells pad it.
    title: Option<(&'static str, bool)>,
    /// The column's name, and any unit.
    header: Option<(&'static str, Option<&'static str>)>,
    before: Option<Other>,
    after: Option<Other>,
    comment: Option<(Index, &'static str)>,
    /// A cell that takes a value's place.
    fault: Option<(Index, &'static str)>,
}

/// Short terms and round ones are the most like something else.
fn values(len: impl Into<prop::collection::SizeRange>) -> impl Strategy<Value = Vec<i64>> {
    let round = (1..10i64, 0..7u32).prop_map(|(digit, zeros)| digit * 10i64.pow(zeros));
    let any_size = (any::<i64>(), 24..64).prop_map(|(x, shift)| x >> shift);
    let steps = (1..3i64, 0..3usize).prop_map(|(first, kind)| (first, [1, 1200, 1000][kind]));
    let free = vec(prop_oneof![0..4i64, 100..4000i64, round, any_size], len);
    (free, weighted(0.2, steps)).prop_map(|(free, steps)| match steps {
        Some((first, step)) => (first..).map(|k| k * step).take(free.len()).collect(),
        None => free,
    })
}

fn styles() -> impl Strategy<Value = Style> {
    let rarely = || prop::bool::weighted(0.2);
    let marks = (select(&DELIMITERS[..]), select(&LOCALES[..]));
    let digits = (any::<bool>(), select(&[0, 0, 0, 1, 2, 3][..]));
    let ends = select(&[(false, false), (false, false), (false, true), (true, true)][..]);
    let line_end = select(&["\n", "\r\n"][..]);
    (marks, digits, rarely(), rarely(), ends, line_end).prop_map(|all| Style {
        delimiter: all.0.0,
        locale: all.0.1,
        is_grouped: all.1.0,
        decimals: all.1.1,
        quotes_all: all.2,
        is_padded: all.3,
        last_delimiters: all.4,
        line_end: all.5,
    })
}

fn files() -> impl Strategy<Value = File> {
    // One plain word shows that the column holds text.
    let with_word = |(mut texts, at): (Vec<_>, usize)| {
        texts[at] = "red";
        Other::Text(texts)
    };
    let text = || (vec(select(&TEXTS[..]), 6), 1..3usize).prop_map(with_word);
    let numbers = || values(6).prop_map(Other::Numbers);
    let index = (0..2usize, select(&["", "n"][..])).prop_map(|(k, name)| Other::Index(k, name));
    let others = (
        weighted(0.7, prop_oneof![index, text(), numbers()]),
        weighted(0.4, prop_oneof![text(), numbers()]),
    );
    let above = (
        weighted(0.3, (select(&TITLES[..]), any::<bool>())),
        weighted(0.7, (select(&NAMES[..]), weighted(0.2, select(&UNITS[..])))),
    );
    let among = |parts: &'static [&'static str]| weighted(0.25, (any::<Index>(), select(parts)));
    let inserts = (among(&COMMENTS), among(&FAULTS));
    (values(3..=6), styles(), above, others, inserts).prop_map(|all| File {
        values: all.0,
        style: all.1,
        title: all.2.0,
        header: all.2.1,
        before: all.3.0,
        after: all.3.1,
        comment: all.4.0,
        fault: all.4.1,
    })
}

impl Style {
    fn number(&self, value: i64) -> String {
        let mut text = value.unsigned_abs().to_string();
        for at in (1..text.len()).rev().skip(2).step_by(3) {
            if self.is_grouped {
                text.insert(at, self.locale.1);
            }
        }
        if self.decimals > 0 {
            text = format!("{text}{}{}", self.locale.0, "0".repeat(self.decimals));
        }
        format!("{}{text}", if value < 0 { "-" } else { "" })
    }

    fn row(&self, cells: &[String], has_last_delimiter: bool) -> String {
        let is_spaced = self.delimiter == ' ';
        let written = cells.iter().enumerate().map(|(k, cell)| {
            let is_unseen = cell.is_empty() || k > 0 && cell.contains('#');
            let must_quote = cell.contains([self.delimiter, '"']) || is_spaced && is_unseen;
            let cell = match self.quotes_all || must_quote {
                true => format!("\"{}\"", cell.replace('"', "\"\"")),
                false => cell.clone(),
            };
            format!("{cell:>0$}", if self.is_padded { 9 } else { 0 })
        });
        let last = has_last_delimiter.then(String::new);
        Vec::from_iter(written.chain(last)).join(&self.delimiter.to_string())
    }
}

impl File {
    /// One row: `own` stands in the column that is read, and `other` gives the cells beside it.
    fn cells(&self, own: &str, other: impl Fn(&Other) -> String) -> Vec<String> {
        let [before, after] = [&self.before, &self.after].map(|column| column.iter().map(&other));
        before.chain([own.into()]).chain(after).collect()
    }

    fn text(&self) -> String {
        let (style, mut lines) = (&self.style, Vec::new());
        let (ends_header, ends_rows) = style.last_delimiters;
        match self.title {
            Some((title, true)) if style.delimiter != ' ' && self.header.is_some() => {
                let mut cells = self.cells("", |_| String::new());
                cells[0] = title.into();
                lines.push(style.row(&cells, ends_header));
            }
            // Without a header, a title has nothing to tell it from a row that spaces part.
            _ if style.delimiter == ' ' && self.header.is_none() => {}
            title => lines.extend(title.map(|title| title.0.into())),
        }
        if let Some((name, unit)) = self.header {
            let names = self.cells(name, |other| match other {
                Other::Index(_, name) => name.to_string(),
                Other::Text(_) => "label".into(),
                Other::Numbers(_) => "w".into(),
            });
            let units = unit.map(|unit| self.cells(unit, |_| "-".into()));
            let rows = [names].into_iter().chain(units);
            lines.extend(rows.map(|row| style.row(&row, ends_header)));
        }
        for (k, &value) in self.values.iter().enumerate() {
            // A blank last row cannot be seen.
            let rows = |fault: &str| self.values.len() - usize::from(fault.is_empty());
            let fault = self.fault.filter(|(at, fault)| at.index(rows(fault)) == k);
            let own = fault.map_or(style.number(value), |fault| fault.1.into());
            let cells = self.cells(&own, |other| match other {
                Other::Index(first, _) => (first + k).to_string(),
                Other::Text(texts) => texts[k].into(),
                Other::Numbers(numbers) => style.number(numbers[k]),
            });
            lines.push(style.row(&cells, ends_rows));
        }
        if let Some((at, comment)) = self.comment {
            lines.insert(at.index(lines.len() + 1), comment.into());
        }
        lines.join(style.line_end) + style.line_end
    }

    /// Whether no reader could tell it from another file.
    fn is_undecidable(&self) -> bool {
        let (text, is_spaced) = (self.text(), self.style.delimiter == ' ');
        let rows = text.lines().filter(|line| !COMMENTS.contains(line));
        let first = rows
            .into_iter()
            .nth(usize::from(self.title.is_some() && !is_spaced))
            .unwrap();
        let first = first.replace(['"', ' '], "");
        // It begins with an empty row, or with the header `,0` of pandas.
        let rest = first.strip_prefix(self.style.delimiter).unwrap_or(&first);
        let is_blank_start =
            self.header.is_none() && rest.trim_matches([self.style.delimiter, '0']).is_empty();
        // `##### Results` is a heading.
        is_blank_start || is_spaced && self.fault.is_some_and(|fault| fault.1 == "#####")
    }

    /// The ways to ask for the column, where the file has several.
    fn columns(&self) -> Vec<Option<String>> {
        let number = (1 + usize::from(self.before.is_some())).to_string();
        let name = self.header.map(|header| header.0.to_string());
        match self.before.is_some() || self.after.is_some() {
            true => [number].into_iter().chain(name).map(Some).collect(),
            false => vec![None],
        }
    }

    fn flags(&self) -> Dialect {
        Dialect {
            delimiter: Some(self.style.delimiter),
            decimal: Some(self.style.locale.0),
            thousands: Some(self.style.locale.1).filter(|_| self.style.is_grouped),
            has_header: self.header.is_some(),
            // Where the writer has no comments, a `#` is text.
            comment: Some(None).filter(|_| self.comment.is_none() && self.values.len() > 4),
        }
    }

    fn check(&self, column: Option<String>, flags: Option<Dialect>) -> Result<(), String> {
        // Only the flag makes so rare a character a delimiter.
        let flags = flags.or((self.style.delimiter == '¦').then(|| self.flags()));
        let is_asked = self.columns().contains(&column);
        let (text, mut choices) = (self.text(), Choices::default());
        (choices.column, choices.dialect) = (column.clone(), flags.unwrap_or_default());
        let outcome = read::parse_with(text.as_bytes(), 100, &choices, read::integers);
        let is_sound = match &outcome {
            Ok((list, _)) if list.words == self.values => true,
            Ok((_, notes)) => self.is_warned(&notes.concat(), &column, flags.is_some()),
            Err(_) => flags.is_none() || !is_asked || self.fault.is_some(),
        };
        let shown = outcome.map(|(list, notes)| (list.words, notes));
        let shown = shown.map_err(|refusal| refusal.to_string());
        let flags = flags.map(|d| (d.delimiter, d.decimal, d.thousands, d.has_header));
        let report = || format!("{text:?} {column:?} {flags:?} gave {shown:?}");
        is_sound.then_some(()).ok_or_else(report)
    }

    /// These texts far more often mean something else. They are read so, with a note.
    fn is_warned(&self, notes: &str, column: &Option<String>, has_flags: bool) -> bool {
        let is_lone = self.columns() == [None];
        let is_spaced = self.style.is_grouped && self.style.locale.1 == ' ' && !has_flags;
        let is_blank = self.fault.is_some_and(|fault| fault.1.is_empty());
        let is_counted = self.before.is_none() && self.values.windows(2).all(|w| w[1] == w[0] + 1);
        let is_wrapped = self.style.delimiter == ' ' && !is_lone && column.is_none();
        is_lone && is_spaced && notes.contains("--thousands space")
            || is_lone && is_blank && notes.contains("may be missing")
            || is_wrapped && notes.contains("as one list")
            || column.is_none() && is_counted && notes.contains(" an index")
    }
}

proptest! {
    #![proptest_config(config(5000))]

    #[test]
    fn a_file_gives_its_numbers_or_none_and_with_its_flags_gives_them(file in files()) {
        prop_assume!(!file.is_undecidable());
        let mut faults = Vec::new();
        for column in file.columns() {
            faults.extend(file.check(column.clone(), Some(file.flags())).err());
            faults.extend(file.check(column, None).err());
        }
        faults.extend(file.check(None, None).err());
        prop_assert!(faults.is_empty(), "{faults:#?}");
    }
}

//! Where the data begins: below any titles and headers, and after any label such as `a =`.
//!
//! A line is skipped only if it holds no data. In doubt it is data, for a later stage to refuse.

use exact_ntt::poly::text::{Expression, SIGNS};

use super::lexicon::{DELIMITERS, LINE_ENDS, is_operator, is_value, numeral, unescape};
use super::lexicon::{excerpt, split_line, words};
use super::list;
use super::refusal::{Place, Refusal, Result, push};
use super::source::Source;

/// A labelled number this long is no count, degree or word-sized modulus.
const LONG_NUMBER: usize = 21;

/// Parts the text into its titles and its data, with a note on the titles.
pub fn skip(source: &mut Source) -> Result<()> {
    let mut rest;
    (rest, source.is_series) = without_footer(source.text);
    let delimiter = std::cell::LazyCell::new(move || delimiter_of_named_rows(rest));
    source.data = loop {
        let start = rest.trim_start();
        let blanks = &rest[..rest.len() - start.len()];
        rest = &rest[blanks.rfind(LINE_ENDS).map_or(0, |end| end + 1)..];
        if rest.is_empty() || list::begins(start) && !is_frame_header(rest) {
            break rest;
        }
        let (line, below) = split_line(rest);
        if let Some(data) = after_label(line).map(|value| &rest[line.len() - value.len()..]) {
            source.is_labelled = is_labelled_data(data, source.limit);
            if source.is_labelled {
                break data;
            }
        } else if !is_frame_header(rest) && !is_title(rest, source)
            || delimiter.is_some_and(|delimiter| is_named_row(line, delimiter, &source.titles))
        {
            break rest;
        }
        push(&mut source.titles, line)?;
        rest = below;
    };
    let (first, count) = match (&source.titles[..], source.data) {
        ([], "") => return Err(Refusal::new("it is empty: there are no numbers to read")),
        ([], _) => return Ok(()),
        ([first, ..], "") => return Err(first.refuse("there are no numbers, only titles")),
        (titles, _) => (titles[0], titles.len()),
    };
    let (title, line) = (excerpt(first.trim()), source.line_of(first));
    let mut note = match count {
        1 => format!("skipped the title on line {line}: `{title}`"),
        _ => format!("skipped {count} lines of titles, from line {line}: `{title}`"),
    };
    let has_number = |title: &&&str| words(title).any(|word| numeral(word).is_some());
    if let Some(line) = source.titles.iter().rfind(has_number) {
        let line = source.line_of(line);
        note += &format!("; no number on line {line} is read as data");
    }
    source.notes.push(note);
    Ok(())
}

/// Drops the empty rows that a spreadsheet leaves at the end, and the last line of a pandas series.
/// Also tells whether there was such a line.
fn without_footer(text: &str) -> (&str, bool) {
    let full = text.trim_end_matches(|c: char| c.is_whitespace() || DELIMITERS.contains(&c));
    let end = full.get(full.len().saturating_sub(200)..);
    match end.and_then(|end| end.rsplit_once(LINE_ENDS)) {
        Some((_, last)) if last.contains("dtype: ") => {
            (full.trim_end_matches(last).trim_end(), true)
        }
        _ if full.is_empty() => (full, false),
        _ => (
            &text[..full.len() + split_line(&text[full.len()..]).0.len()],
            false,
        ),
    }
}

/// Whether the first line is the header of a pandas frame or an R one: it has no name over the
/// index, and may have numbers for the other names.
fn is_frame_header(text: &str) -> bool {
    let first = text.strip_prefix("\"\"").unwrap_or(text).chars().next();
    first
        .filter(|c| DELIMITERS.contains(c))
        .is_some_and(|mark| {
            let (line, below) = split_line(text);
            let (next, names) = (split_line(below).0, words(line).count());
            let is_numbered = words(line).zip(0..).all(|(name, k)| name == k.to_string());
            let is_indexed = names > 0 && words(next).count() > names && next.find(mark) > Some(0);
            let is_aligned = next.trim_end().len() == line.trim_end().len();
            let is_row = next.starts_with(char::is_alphanumeric);
            is_indexed && (mark != ' ' || is_numbered && is_aligned && is_row)
        })
}

/// What follows a label such as `a =`, `Out[3]:` or `let a: Vec<i64> =`.
fn after_label(line: &str) -> Option<&str> {
    fn after_one(text: &str) -> Option<&str> {
        let mut depth = 0;
        let end = text.find(|c| {
            depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
            depth == 0 && "=:".contains(c)
        });
        let (label, mark) = text.split_at(end.or_else(|| text.find("<-"))?);
        let rest = mark.strip_prefix("<-").unwrap_or(mark);
        let rest = rest.trim_start_matches([':', '=', '>']);
        let is_word =
            |text: &str| text.starts_with(|c: char| c.is_alphabetic() || "%>?$_\"".contains(c));
        let is_in_number = label.ends_with(char::is_numeric) && rest.starts_with(char::is_numeric);
        let is_time = is_in_number && mark.starts_with(':');
        let is_cells = label.replace(", ", "").contains(['\t', ';', ',']);
        let is_label = label.split('-').all(is_word) && !label.contains(is_operator);
        (is_label && !is_time && !is_cells).then(|| rest.trim_start())
    }
    let values = std::iter::successors(after_one(line.trim_start()), |value| after_one(value));
    values.take(3).last()
}

/// Whether the data begins after a label, or else the whole line is a title, as `order: 3` is.
fn is_labelled_data(text: &str, limit: u32) -> bool {
    let (value, below) = split_line(text);
    let is_short = |value: &str| value.len() < LONG_NUMBER && numeral(value).is_some();
    let goes_on = value.trim_end().ends_with(',') && !value.contains(",,");
    if value.trim().is_empty() || below.is_empty() {
        !value.trim().is_empty()
    } else if !goes_on && is_short(value.trim_end().trim_end_matches([',', ';'])) {
        // In `a0 = 1` above `a1 = 2`, neither is the other's title.
        let (next, further) = split_line(below.trim());
        further.is_empty() && after_label(next).is_some_and(is_short) || is_formula(text, limit)
    } else {
        list::begins(value) && words(value).take(2).all(is_value) || is_formula(text, limit)
    }
}

/// Whether the first line of `text`, which has no label, is a title, a header or a row of units.
fn is_title(text: &str, source: &Source) -> bool {
    let (line, below) = split_line(text);
    let (line, has_title) = (line.trim(), !source.titles.is_empty());
    if line.chars().all(|c| c == '"' || DELIMITERS.contains(&c)) {
        // Between titles `""` is nothing, but right above the numbers it is a missing value.
        return has_title && !(line.contains('"') && list::begins(below.trim_start()));
    } else if line.starts_with("//") || line.len() > 2 && line.chars().all(|c| "-= ".contains(c)) {
        return has_title || line.starts_with("//");
    }
    let ends_in_list = words(line).rev().take(3).all(is_value);
    begins_with_word(line) && !ends_in_list && !is_formula(text, source.limit)
}

fn begins_with_word(line: &str) -> bool {
    let line = line.trim_start_matches(|c| "\"'“‘([,;\t ".contains(c));
    // A lone byte of a code page could be a minus, and its pairs can pass for other UTF-8.
    let word = words(line).next().unwrap_or("");
    let is_letter = |c: char| c.is_alphabetic() || !c.is_ascii();
    let is_code_page = word.contains(|c| unescape(c).is_some())
        && word.chars().take(2).filter(|&c| is_letter(c)).count() == 2;
    is_code_page || line.starts_with(|c: char| c.is_alphabetic() || "%°>".contains(c))
}

/// Whether an expression begins on the first line of `text`.
fn is_formula(text: &str, limit: u32) -> bool {
    let text = text.trim_start().trim_start_matches(['"', '\'']);
    let (line, below) = split_line(text);
    let next = split_line(below.trim_start()).0;
    let is_sign = |c| is_operator(c) || SIGNS.contains(&c);
    let is_mark = |c| is_sign(c) || "(\"'".contains(c);
    let goes_on = next.starts_with(is_sign) && !words(next).all(is_value);
    match Expression::parse(line, limit).map(|expression| expression.variable) {
        parsed if below.is_empty() => parsed.is_ok() || line.contains(is_mark),
        Err(fault) if fault.place.is_empty() => !line.ends_with("--"),
        Err(_) => goes_on && line.contains(['^', '*']),
        Ok(_) if line.contains(is_operator) => true,
        Ok(Some(name)) if name.chars().count() == 1 && words(line).ne([name]) => true,
        // A word, a date or a number is a term only if the next line goes on from it.
        Ok(None) if next.starts_with('-') && !next.starts_with("- ") => false,
        Ok(_) => goes_on && Expression::parse(text.trim_end_matches(';'), limit).is_ok(),
    }
}

/// The delimiter of a table whose rows begin with text, as its last one `carol,3000` does.
fn delimiter_of_named_rows(text: &str) -> Option<char> {
    let last = text.rsplit_once(LINE_ENDS)?.1.trim();
    let delimiter = DELIMITERS.into_iter().find(|&c| last.contains(c))?;
    let is_formula = delimiter == ' ' && (last.contains(is_operator) || last.contains(" - "));
    let is_row = begins_with_word(last) && !list::begins(last) && after_label(last).is_none();
    (is_row && !is_formula && is_named_row(last, delimiter, &[])).then_some(delimiter)
}

/// Whether a line of such a table has a number. Beneath a header, so does one whose cell is empty
/// or spoilt, as `about 3` is.
fn is_named_row(line: &str, delimiter: char, above: &[&str]) -> bool {
    let is_full = |line: &&str| line.contains(delimiter) && !line.ends_with(delimiter);
    let has_header = delimiter != ' ' && above.last().is_some_and(is_full);
    let is_spoilt = |cell| words(cell).any(|word| word.starts_with(char::is_numeric));
    let mut cells = line.split(delimiter).skip(1);
    cells.any(|cell| is_value(cell.trim().trim_matches('"')) || has_header && is_spoilt(cell))
        || has_header && line.ends_with(delimiter)
}

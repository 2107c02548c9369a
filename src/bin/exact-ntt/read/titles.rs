//! Where a list or an expression begins: below any titles, and after any label such as `a =`.
//!
//! A line is skipped only if it holds no data. In doubt it is data, for a later step to refuse.

use exact_ntt::poly::text::{Expression, SIGNS};

use super::lexicon::{DELIMITERS, LINE_ENDS, begins_with_word, has_digit, is_like_number};
use super::lexicon::{is_operator, is_placeholder, is_value, numeral, offset, split_line, words};
use super::refusal::{Result, push};
use super::source::Source;
use super::{comments, list};

/// A labelled number this long is no count, degree or word-sized modulus.
const LONG_NUMBER: usize = 21;
/// More lines than this are the rows of a table, which has its own search.
const MOST_TITLES: usize = 1 << 14;

/// Parts the text into its titles and its data, with notes on the titles and on the `remarks`.
pub fn skip(source: &mut Source, remarks: &[&str]) -> Result<()> {
    let mut rest;
    (rest, source.is_series) = without_footer(source.bare);
    let dialect = source.choices.dialect;
    source.data = loop {
        let start = rest.trim_start();
        let blanks = &rest[..rest.len() - start.len()];
        rest = &rest[blanks.rfind(LINE_ENDS).map_or(0, |end| end + 1)..];
        // A header can pass for a comment, as `#count` does.
        let is_above = |remark: &&&str| offset(source.text, remark) < offset(source.bare, start);
        let is_name = |remark: &&str| !remark.contains(' ');
        let is_hidden =
            || dialect.comment.is_none() && remarks.iter().take_while(is_above).any(is_name);
        let is_header = dialect.has_header && source.titles.is_empty() && !is_hidden();
        let is_past = rest.is_empty() || source.titles.len() == MOST_TITLES;
        if is_past || list::begins(start) && !is_header {
            break rest;
        }
        let (line, below) = split_line(rest);
        if let Some(value) = after_label(line).filter(|_| !is_header) {
            let data = &rest[line.len() - value.len()..];
            source.is_labelled = is_labelled_data(data, source.limit);
            if source.is_labelled {
                break data;
            }
        } else if !is_header && !is_title(rest, source) {
            break rest;
        }
        push(&mut source.titles, line)?;
        rest = below;
    };
    let titles = source.titles.clone();
    // Nobody takes `# 7` in a plain list for data, but `#7` or `#NAME` may be.
    let is_told = |remark: &&str| match comments::is_spaced(remark) {
        true => has_digit(remark) && !titles.is_empty(),
        false => remark.contains(|c: char| c.is_numeric() || c.is_uppercase()),
    };
    let remarks = Vec::from_iter(remarks.iter().copied().filter(is_told));
    source.note_skipped("title", &titles);
    source.note_skipped("comment", &remarks);
    Ok(())
}

/// Drops the empty rows that a spreadsheet leaves at the end, and the last line of a pandas series.
/// Also tells whether there was such a line.
fn without_footer(text: &str) -> (&str, bool) {
    let full = text.trim_end_matches(|c: char| c.is_whitespace() || DELIMITERS.contains(&c));
    let end = full.get(full.len().saturating_sub(200)..);
    let last = end.and_then(|end| end.rsplit_once(LINE_ENDS));
    if let Some((_, last)) = last.filter(|last| last.1.contains("dtype: ")) {
        return (full.trim_end_matches(last).trim_end(), true);
    }
    let rest_of_line = split_line(&text[full.len()..]).0.len() * usize::from(!full.is_empty());
    (&text[..full.len() + rest_of_line], false)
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
    let mut words = line.split(|c: char| !c.is_alphanumeric() && c != ':');
    let is_error = words.any(|word| word.contains(':') && is_placeholder(word));
    values.take(3).last().filter(|_| !is_error)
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
    let line = line.trim_end_matches(|c| source.choices.dialect.delimiter == Some(c));
    if ["[-]", "(-)"].contains(&line.trim_matches('"')) {
        return true;
    } else if line.chars().all(|c| c == '"' || DELIMITERS.contains(&c)) {
        // Between titles `""` is nothing, but right above the numbers it is a missing value.
        return has_title && !(line.contains('"') && list::begins(below.trim_start()));
    } else if line.starts_with("//") || line.len() > 2 && line.chars().all(|c| "-= ".contains(c)) {
        return has_title || line.starts_with("//");
    }
    // With nothing else, `[i, 1]` is a list that starts with the imaginary unit.
    let after_unit = line
        .trim_start_matches(['[', '{', '('])
        .strip_prefix(['i', 'j']);
    if below.is_empty()
        && !has_title
        && after_unit.is_some_and(|rest| rest.starts_with([',', ';', ']', ' ']))
    {
        return false;
    }
    // Below `a 1`, `b -2` is a row and no difference.
    let ends_in_number = |line: &&str| words(line).next_back().is_some_and(is_like_number);
    let is_row = words(line).count() == 2 && ends_in_number(&line) && !line.contains(is_operator);
    let is_below_row = || is_row && source.titles.iter().rev().any(ends_in_number);
    let ends_in_list = words(line).rev().take(3).all(is_value);
    begins_with_word(line) && !ends_in_list && (is_below_row() || !is_formula(text, source.limit))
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
        // A slash is common in a header, as in `t/10`, so all that follows must go on from it.
        _ if line.contains('/') => {
            let is_open = line
                .trim_end()
                .ends_with(|c| is_sign(c) || "(/".contains(c));
            (goes_on || is_open)
                && Expression::parse(text.trim_end_matches([';', '"', '\'']), limit).is_ok()
        }
        Err(fault) if fault.place.is_empty() => !line.ends_with("--"),
        Err(_) => goes_on && line.contains(['^', '*']),
        Ok(_) if line.contains(is_operator) => true,
        Ok(Some(name)) if name.chars().count() == 1 && words(line).ne([name]) => true,
        // A word, a date or a number is a term only if the next line goes on from it.
        Ok(None) if next.starts_with('-') && !next.starts_with("- ") => false,
        Ok(_) => goes_on && Expression::parse(text.trim_end_matches(';'), limit).is_ok(),
    }
}

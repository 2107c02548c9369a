//! What stands among the data and is none: comments, fences, and the wrapping of PARI's residues.

use std::borrow::Cow;

use super::lexicon::{has_byte, has_digit, is_placeholder, is_value, lines, offset, words};
use super::notation::Dialect;
use super::source::Choices;

/// Takes each byte's place. It is white space, yet a line that holds it is no empty row.
const FORM_FEED: &str = "\x0c";

const WIDEST_CELL: usize = 16;

/// `text` with those blanked out, and its comments. In a table, a `#` can be part of a cell.
pub fn blank<'a>(text: &'a str, choices: &Choices, is_table: bool) -> (Cow<'a, str>, Vec<&'a str>) {
    let has_any = |signs: [&str; 5]| signs.iter().any(|sign| text.contains(sign));
    let is_bare = !has_byte(text, |byte| matches!(byte, b'#' | b'`' | b'(' | 0xef))
        || !has_any(["#", "`", "(*", "Mod(", "\u{feff}"]);
    if choices.dialect.comment.is_none() && is_bare {
        return (text.into(), Vec::new());
    }
    let (comments, mut bare) = (comments(text, choices, is_table), text.to_owned());
    let parts = comments.iter().copied().chain(frames(text, choices));
    for part in parts.flat_map(lines) {
        let at = offset(text, part);
        bare.replace_range(at..at + part.len(), &FORM_FEED.repeat(part.len()));
    }
    (bare.into(), comments)
}

/// Byte-order marks, fences, rules of `#####` around a comment, and all of `Mod(5, 7)` but the 5.
fn frames<'a>(text: &'a str, choices: &Choices) -> Vec<&'a str> {
    let mut frames = Vec::from_iter(text.matches('\u{feff}'));
    let modulus = choices.modulus.as_ref().map(|m| format!("{m})"));
    for (at, call) in text.match_indices("Mod(") {
        let end = text[at + call.len()..].trim_start_matches(char::is_numeric);
        let digits = end.strip_prefix(',').map(str::trim_start);
        if let Some(after) = modulus.as_ref().and_then(|m| digits?.strip_prefix(m)) {
            frames.extend([call, &end[..offset(end, after)]]);
        }
    }
    let lines = Vec::from_iter(lines(text).map(str::trim));
    for &line in &lines {
        let language = line.strip_prefix("```");
        let is_fence = language.is_some_and(|name| name.chars().all(char::is_alphabetic));
        let fence = line.strip_suffix("```").map(|kept| &line[kept.len()..]);
        frames.extend(if is_fence { Some(line) } else { fence });
    }
    // Next to the data, a lone `#####` is likelier a cell that was too narrow.
    let is_rule = |line: &str| line.starts_with('#') && line.bytes().all(|byte| byte == b'#');
    for block in lines.chunk_by(|above, line| above.starts_with('#') && line.starts_with('#')) {
        let is_boxed = is_rule(block[0]) && is_rule(block[block.len() - 1]);
        let is_apart =
            |k: usize| k + 1 < block.len() && (k > 0 || block.as_ptr() == lines.as_ptr());
        let has_remark = || block.iter().any(|line| !words(line).all(is_value));
        let rules = (0..block.len()).filter(|&k| {
            is_rule(block[k]) && (is_boxed || is_apart(k) || block[k].len() > WIDEST_CELL)
        });
        if block.len() > 1 && has_remark() {
            frames.extend(rules.map(|k| block[k]));
        }
    }
    frames
}

/// Each runs from its sign to the end of the line, or from `(*` to `*)`. None begins in quotes.
fn comments<'a>(text: &'a str, choices: &Choices, is_table: bool) -> Vec<&'a str> {
    let (dialect, is_asked) = (choices.dialect, choices.column.is_some());
    let is_used = dialect.marks().contains(&Some('#'));
    let sign = dialect.comment.unwrap_or(Some('#').filter(|_| !is_used));
    let last_close = text.rfind("*)").filter(|_| dialect.comment.is_none());
    let has_cells = is_table && dialect.comment.is_none();
    let (mut comments, mut done) = (Vec::new(), 0);
    for line in lines(text) {
        let is_delimited = has_cells && dialect.delimiters().any(|c| c != ' ' && line.contains(c));
        let mut is_quoted = false;
        for (at, c) in line.char_indices().filter(|(_, c)| !c.is_ascii_digit()) {
            let (start, (before, rest)) = (offset(text, line) + at, line.split_at(at));
            is_quoted ^= c == '"' && start >= done;
            let is_name = rest.starts_with("# of ")
                && before.trim_end().is_empty()
                && !has_digit(rest)
                && dialect.comment.is_none();
            let is_text = || is_name || has_cells && is_text(before, rest, is_delimited, is_asked);
            let comment = if is_quoted || start < done {
                continue;
            } else if rest.starts_with("(*") && !rest.starts_with("(*)") && last_close > Some(start)
            {
                text[start..].split_inclusive("*)").next().unwrap_or(rest)
            } else if Some(c) == sign && !is_error(before, rest, dialect) && !is_text() {
                rest
            } else {
                continue;
            };
            comments.push(comment);
            done = start + comment.len();
        }
    }
    comments
}

pub fn with_digits<'a>(some: &[&'a str], more: &[&'a str]) -> Vec<&'a str> {
    let all = some.iter().chain(more).copied();
    all.filter(|comment| has_digit(comment)).collect()
}

/// Whether `# ` or `## ` begins it, as it does most comments. `# of items` is a name.
pub fn is_spaced(comment: &str) -> bool {
    comment.trim_start_matches('#').starts_with(' ') && !comment.starts_with("# of ")
}

/// Whether `rest` begins with a spreadsheet's `#N/A` or `#####`, or within one.
fn is_error(before: &str, rest: &str, dialect: Dialect) -> bool {
    // A line can have a million signs, so each looks only so far.
    let rest = rest
        .char_indices()
        .nth(200)
        .map_or(rest, |end| &rest[..end.0]);
    let cell = words(rest).flat_map(|word| word.split(dialect.delimiter.unwrap_or('|')));
    let is_heading = || is_spaced(rest) && !words(rest).take(4).all(is_value);
    let is_apart = !before.ends_with(char::is_alphanumeric);
    before.ends_with('#') || is_apart && cell.take(1).any(is_placeholder) && !is_heading()
}

/// Whether `rest` could be text in a table, as in `#ff0000`, `Room #2` and `C# code`.
/// Where a column `is_asked` for, spaces part cells too.
fn is_text(before: &str, rest: &str, is_delimited: bool, is_asked: bool) -> bool {
    let is_id = rest[1..].starts_with(char::is_numeric) && before.ends_with(char::is_whitespace);
    if is_id && (is_asked || before.ends_with('\t'))
        || is_asked && before.ends_with(char::is_alphabetic)
    {
        return true;
    }
    let word = before.trim_end().trim_end_matches(char::is_numeric);
    let follows_number = word != before.trim_end() && !word.ends_with(char::is_alphabetic);
    let is_joined = before.ends_with(char::is_alphabetic) || !is_spaced(rest);
    is_joined && !follows_number && (is_delimited || before.trim_end().is_empty())
}

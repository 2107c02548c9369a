//! The terms of a list, among its brackets, quotes and separators.

use exact_ntt::poly::text::Numeral;

use super::layout::{Gap, Layout};
use super::lexicon::{BRACKETS, QUOTES, has_byte};
use super::notation::{Dialect, Notation, complex_term};
use super::refusal::{MISSING, Place, Result, push};
use super::source::{Need, Source};
use super::word::plain_word;

/// The calls that wrap a list and keep its order, which NumPy's `poly1d` does not.
const CALLS: &str =
    "array np.array numpy.array tensor matrix Matrix vector fmpz_poly Vecsmall List";
/// The types that wrap a term, without their sizes.
const TYPES: &str = "np.int np.uint np.float np.complex mpz Integer";

const MISSPELT: &str = "this number does not fit the flags; a group has three digits";

/// Terms that have been found, but not yet judged.
#[derive(Default)]
pub struct Terms<'a> {
    /// Every term, with 0 in the place of one that is no plain word.
    pub words: Vec<i64>,
    /// The text of those others, each with its index.
    pub spelled: Vec<(usize, &'a str)>,
}

impl<'a> Terms<'a> {
    pub fn push(&mut self, term: &'a str) -> Result<()> {
        push(&mut self.spelled, (self.words.len(), term))?;
        push(&mut self.words, 0)
    }
}

/// Whether `text` begins as a list does.
pub fn begins(text: &str) -> bool {
    let is_opener = |c: char| BRACKETS.iter().chain(&QUOTES).any(|pair| pair.0 == c);
    let first = after_call(text).0;
    let first = first.trim_start_matches(|c: char| c.is_whitespace() || is_opener(c));
    Numeral::scan(after_type(first).unwrap_or(first)).is_some()
        || first.starts_with(']')
        || first.starts_with("Mod(")
}

/// What follows `array(`, Rust's `vec!` or R's `c`, and whether a call was opened.
fn after_call(text: &str) -> (&str, bool) {
    let call = CALLS
        .split(' ')
        .find_map(|name| text.strip_prefix(name)?.strip_prefix('('));
    let prefix = ["vec!", "&", "c"].iter().find_map(|s| text.strip_prefix(s));
    let prefix = prefix.filter(|rest| rest.starts_with(['[', '(']));
    (call.or(prefix).unwrap_or(text), call.is_some())
}

/// What follows a term's type, as in `np.int64(` or `mpz(`.
fn after_type(text: &str) -> Option<&str> {
    text.chars().next().filter(char::is_ascii_alphabetic)?;
    let rest = TYPES.split(' ').find_map(|name| text.strip_prefix(name))?;
    rest.trim_start_matches(char::is_numeric).strip_prefix('(')
}

/// Takes the first of one of these pairs, and returns the second.
fn open(rest: &mut &str, pairs: &[(char, char)]) -> Option<char> {
    let &(opener, closer) = pairs.iter().find(|pair| rest.starts_with(pair.0))?;
    *rest = &rest[opener.len_utf8()..];
    Some(closer)
}

/// Finds the terms of a list that fills the data.
pub fn scan<'a>(source: &Source<'a>) -> Result<(Terms<'a>, Layout<'a>)> {
    let (text, dialect, notation) = (source.data()?, source.choices.dialect, source.notation);
    let is_complex = source.need == Need::Complex && has_byte(text, |b| matches!(b, b'i' | b'j'));
    Grammar {
        dialect,
        notation,
        is_complex,
    }
    .scan(text)
}

#[derive(Clone, Copy)]
struct Grammar {
    dialect: Dialect,
    notation: Notation,
    is_complex: bool,
}

impl Grammar {
    fn scan(self, text: &str) -> Result<(Terms<'_>, Layout<'_>)> {
        let (start, is_call) = after_call(text);
        // R puts the index of its first term before each line.
        let numbered = text.strip_prefix("[1] ").map(str::trim_start);
        let is_numbered = numbered.and_then(Numeral::scan).is_some();
        let is_bare = is_numbered || self.is_complex && complex_term(start).is_some();
        let (mut rest, mut terms) = (start, Terms::default());
        let closer = open(&mut rest, if is_bare { &[] } else { &BRACKETS });
        let mut layout = Layout::new(text, closer.is_some() || is_numbered);
        layout.is_told = self.dialect.delimiter.is_some();
        let has_words = !self.is_complex && self.notation.is_plain();
        let offset = |rest: &str| text.len() - rest.len();
        loop {
            let gap = self.gap(text, &mut rest, terms.words.len(), is_numbered)?;
            let at = offset(rest);
            if let Some(after) = closer.and_then(|closer| rest.strip_prefix(closer)) {
                check_end(after.trim_start(), is_call)?;
                return Ok((terms, layout.finish(gap)));
            } else if rest.is_empty() && (is_call || closer.is_some()) {
                let opener = if is_call { "(" } else { &start[..1] };
                return Err(start.refuse(format!("this `{opener}` is never closed")));
            } else if rest.is_empty() {
                let layout = layout.finish(gap);
                // In a table, a letter alone is a name.
                let mut names = terms
                    .spelled
                    .iter()
                    .filter(|term| matches!(term.1, "i" | "j"));
                if let Some((_, name)) = layout.has_rows().then(|| names.next()).flatten() {
                    return Err(name.expected("a number"));
                }
                return Ok((terms, layout));
            } else if !terms.words.is_empty() && (gap.start == at || !self.parts(gap, &layout)) {
                return Err(text[gap.start..].expected("a separator after a number"));
            } else if let Some((word, len)) = plain_word(rest.as_bytes()).filter(|_| has_words) {
                rest = &rest[len..];
                push(&mut terms.words, word)?;
            } else {
                terms.push(self.term(&mut rest, matches!(closer, Some(']' | '}')))?)?;
            }
            layout.add(gap, at..offset(rest))?;
            if has_words && self.dialect.may_delimit(' ') {
                let at = plain_run::<b' '>(text, offset(rest), &mut terms.words, &mut layout)?;
                rest = &text[plain_run::<b'\n'>(text, at, &mut terms.words, &mut layout)?..];
            }
        }
    }

    /// Whether the flags and the notation let this gap part two terms.
    #[inline(always)]
    fn parts(self, gap: Gap, layout: &Layout) -> bool {
        let mark = gap.mark.unwrap_or(if gap.tabs > 0 { '\t' } else { ' ' });
        let is_own = layout.bracketed && self.notation.is_plain();
        // A guess leaves its marks inside numbers, but for a comma with a space after it.
        let is_inside = self.notation.is_mark(mark) && self.dialect.delimiter != Some(mark);
        let is_free =
            self.dialect.may_delimit(mark) && (!is_inside || gap.is_spaced && !gap.has_break);
        is_own || is_free || gap.has_break && gap.mark.is_none()
    }

    /// Takes what follows so many terms: blanks, and at most one comma, semicolon or delimiter.
    #[inline(always)]
    fn gap(self, text: &str, rest: &mut &str, terms: usize, is_numbered: bool) -> Result<Gap> {
        let mut gap = Gap {
            start: text.len() - rest.len(),
            ..Gap::default()
        };
        while let Some(c) = rest.chars().next() {
            let is_mark = matches!(c, ',' | ';') || self.dialect.delimiter == Some(c);
            match c {
                '\n' | '\r' => gap.has_break = true,
                '\t' => gap.tabs += 1,
                ' ' => gap.is_spaced = gap.mark.is_some(),
                _ if is_mark && (terms == 0 || gap.mark.is_some()) => {
                    return Err(rest.refuse(MISSING));
                }
                _ if is_mark => gap.mark = Some(c),
                '[' if is_numbered && rest.starts_with(&format!("[{}]", terms + 1)) => {
                    *rest = rest.trim_start_matches(|c| c != ']');
                }
                _ if !c.is_whitespace() || self.notation.groups_by(c) => break,
                _ => {}
            }
            *rest = &rest[c.len_utf8()..];
        }
        Ok(gap)
    }

    /// Takes a term that may stand in quotes, in its type, or as the row of a one-column matrix.
    #[inline(never)]
    fn term<'a>(self, rest: &mut &'a str, may_be_row: bool) -> Result<&'a str> {
        let start = *rest;
        if let Some(closer) = open(rest, if may_be_row { &BRACKETS[..2] } else { &[] }) {
            let term = self.term(rest, false).ok();
            let closed = term.zip(rest.trim_start().strip_prefix(closer));
            let (term, after) = closed.ok_or_else(|| start.expected("a number"))?;
            *rest = after;
            return Ok(term);
        }
        let typed = after_type(start);
        *rest = typed.unwrap_or(start);
        let closer = typed.map(|_| ')').or_else(|| open(rest, &QUOTES));
        let inner = rest.trim_start_matches(' ');
        let delimiter = self.dialect.delimiter.filter(|_| closer.is_none());
        let is_apart = delimiter.is_none_or(|c| ",;\t |".contains(c));
        let len = match self.is_complex {
            _ if !(self.notation.is_plain() && is_apart) => self.notation.scan(inner, delimiter),
            true => complex_term(inner).map(|(_, after)| inner.len() - after.len()),
            false => Numeral::scan(inner).map(|term| term.text.len()),
        };
        let (term, after) = inner.split_at(len.ok_or_else(|| match closer {
            Some(closer) if inner.starts_with(closer) => start.refuse(MISSING),
            _ if !self.notation.is_plain() && begins(inner) => inner.refuse(MISSPELT).misfit(),
            _ => inner.expected("a number"),
        })?);
        let closed = closer.map_or(Some(after), |c| after.trim_start().strip_prefix(c));
        let what = "the term's end (quotes hold one number, without digit grouping)";
        *rest = closed.ok_or_else(|| after.expected(what))?;
        Ok(term)
    }
}

/// Reads plain words for as long as `SEPARATOR` alone parts them, as in most large files.
#[inline(always)]
fn plain_run<const SEPARATOR: u8>(
    text: &str,
    mut at: usize,
    words: &mut Vec<i64>,
    layout: &mut Layout,
) -> Result<usize> {
    while let Some((first, rest)) = text.as_bytes()[at..].split_first()
        && let Some((word, len)) = (*first == SEPARATOR).then(|| plain_word(rest)).flatten()
    {
        let mut gap = Gap::default();
        (gap.start, gap.has_break) = (at, SEPARATOR == b'\n');
        push(words, word)?;
        layout.add(gap, at + 1..at + 1 + len)?;
        at += 1 + len;
    }
    Ok(at)
}

/// Checks what follows the closing bracket.
fn check_end(mut rest: &str, is_call: bool) -> Result<()> {
    if is_call {
        let (options, after) = rest.rsplit_once(')').ok_or_else(|| rest.expected("`)`"))?;
        let name = options.trim_start_matches(|c: char| c == ',' || c.is_whitespace());
        let is_known = name.starts_with("dtype=") || name.starts_with("shape=");
        if name.is_empty() || is_known && !name.contains('[') {
            rest = after;
        }
    }
    // PARI marks a column with `~`, and a statement may end in `;`.
    match rest.trim_start_matches(['~', ';']).trim_start() {
        "" => Ok(()),
        rest => Err(rest.expected("the end after the closing bracket")),
    }
}

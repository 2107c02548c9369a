//! How a file is written, and how its numbers are spelled.

use std::borrow::Cow;
use std::fmt;
use std::iter::zip;

use exact_ntt::poly::text::{Numeral, SIGNS};

use super::lexicon::{DELIMITERS, excerpt};

/// No-break, figure, thin and narrow spaces, and the no-break space of the code pages.
const TYPESET_SPACES: &str = "\u{a0}\u{2007}\u{2009}\u{202f}\u{f7a0}";

/// What the flags say.
#[derive(Clone, Copy, Default, Debug)]
pub struct Dialect {
    pub delimiter: Option<char>,
    pub decimal: Option<char>,
    pub thousands: Option<char>,
    pub has_header: bool,
    /// `Some(None)` says that nothing begins a comment.
    pub comment: Option<Option<char>>,
}

impl Dialect {
    pub fn marks(self) -> [Option<char>; 3] {
        [self.delimiter, self.decimal, self.thousands]
    }

    /// Whether `mark` may part two cells or terms.
    pub(super) fn may_delimit(self, mark: char) -> bool {
        let is_free = ![self.decimal, self.thousands].contains(&Some(mark));
        self.delimiter.map_or(is_free, |given| given == mark)
    }

    /// Each that may part the cells of a table.
    pub(super) fn delimiters(self) -> impl Iterator<Item = char> {
        let other = self.delimiter.filter(|c| !DELIMITERS.contains(c));
        let all = DELIMITERS.into_iter().chain(other);
        all.filter(move |&c| self.may_delimit(c))
    }
}

/// As flags.
impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = ["delimiter", "decimal", "thousands"];
        let flags = zip(names, self.marks()).filter_map(|(name, mark)| match mark? {
            '\t' => Some(format!("--{name} tab")),
            c if c == ' ' || TYPESET_SPACES.contains(c) => Some(format!("--{name} space")),
            c => Some(format!("--{name} \"{}\"", excerpt(&c.to_string()))),
        });
        let header = self.has_header.then(|| "--header".into());
        f.write_str(&Vec::from_iter(flags.chain(header)).join(" "))
    }
}

#[derive(Clone, Copy, Default)]
pub struct Notation {
    /// None where points group the digits of whole numbers.
    pub decimal: Option<char>,
    pub thousands: Option<char>,
    /// Whether it has a mark that is neither given by a flag nor the usual point.
    pub is_guess: bool,
}

impl Notation {
    /// As in `1,234.5`.
    pub const GROUPED: Self = Self {
        decimal: Some('.'),
        thousands: Some(','),
        is_guess: true,
    };

    /// What the flags say, and else the usual point.
    pub fn of(dialect: Dialect) -> Self {
        Self::all(dialect, |_| false)[0]
    }

    /// Each that the flags allow, and whose other marks occur. The first is no guess.
    pub fn all(dialect: Dialect, occurs: impl Fn(char) -> bool) -> Vec<Self> {
        let choices = |given: Option<char>, usual, others: &str| {
            let others = others.chars().filter(|&c| given.is_none() && occurs(c));
            Vec::from_iter([given.or(usual)].into_iter().chain(others.map(Some)))
        };
        let groups = choices(dialect.thousands, None, &format!(",.'’ {TYPESET_SPACES}"));
        let mut all = Vec::new();
        for decimal in choices(dialect.decimal, Some('.'), ",") {
            let may_yield = decimal == Some('.') && dialect.decimal.is_none();
            for &thousands in groups.iter().filter(|&&mark| mark != decimal || may_yield) {
                let mut one = Self::GROUPED;
                one.decimal = decimal.filter(|_| decimal != thousands);
                (one.thousands, one.is_guess) = (thousands, !all.is_empty());
                all.push(one);
            }
        }
        all
    }

    /// The first of these numbers that has a mark, if its marks are guessed.
    pub fn first_guess<'a>(self, mut numbers: impl Iterator<Item = &'a str>) -> Option<&'a str> {
        let is_marked = |number: &&str| number.contains(|c| self.is_mark(c)) && self.spells(number);
        self.is_guess.then(|| numbers.find(is_marked))?
    }

    pub fn is_plain(self) -> bool {
        self.decimal == Some('.') && self.thousands.is_none()
    }

    pub fn is_typeset(self) -> bool {
        TYPESET_SPACES.contains(self.thousands.unwrap_or('_'))
    }

    /// Any space stands for the typeset ones too, since they look alike.
    pub fn groups_by(self, c: char) -> bool {
        let is_space = self.thousands.is_some_and(char::is_whitespace);
        self.thousands == Some(c) || is_space && TYPESET_SPACES.contains(c)
    }

    pub fn is_mark(self, c: char) -> bool {
        self.groups_by(c) || self.decimal == Some(c) && c != '.'
    }

    /// The length of the number that `text` begins with, which ends at any `delimiter`.
    pub fn scan(self, text: &str, delimiter: Option<char>) -> Option<usize> {
        // The first mark out of place ends it, so a long list is not searched to its end.
        let mut is_fraction = false;
        let ends = |&(at, c): &(usize, char)| {
            let is_end = c.is_whitespace() || ",;\"'”’]})".contains(c);
            let digits = text[at + c.len_utf8()..].bytes().take(4);
            let is_inside = is_end
                && !is_fraction
                && match digits.take_while(u8::is_ascii_digit).count() {
                    3 if self.groups_by(c) => true,
                    2 if self.groups_by(c) => !self.is_guess,
                    count => count > 0 && self.decimal == Some(c),
                };
            is_fraction |= self.decimal == Some(c);
            delimiter == Some(c) || is_end && !is_inside
        };
        let end = text.char_indices().find(ends);
        let len = end.map_or(text.len(), |end| end.0);
        self.spells(&text[..len]).then_some(len)
    }

    /// Whether all of `text` is one real or complex number. In a table, a letter alone is a name.
    pub fn spells(self, text: &str) -> bool {
        let is_whole = |plain: Cow<str>| complex_term(&plain).is_some_and(|term| term.1.is_empty());
        !matches!(text, "i" | "j") && self.respell(text).is_some_and(is_whole)
    }

    /// The same with a point and no groups, unless a mark is out of place.
    pub fn respell(self, number: &str) -> Option<Cow<'_, str>> {
        if number.contains('.') && self.decimal != Some('.') && !self.groups_by('.') {
            return None;
        } else if self.is_plain() || !number.contains(|c| self.is_mark(c)) {
            return Some(number.into());
        }
        let is_gap = |c| self.groups_by(c);
        let unsigned = number.trim_start_matches(SIGNS);
        let rest = unsigned.trim_start_matches(|c: char| c.is_ascii_digit() || is_gap(c));
        let whole = &unsigned[..unsigned.len() - rest.len()];
        let is_sound = match Vec::from_iter(whole.split(is_gap).map(str::len))[..] {
            [_] => true,
            _ if whole.starts_with('0') => false,
            [1..=3, ref middle @ .., 3] if middle.iter().all(|&len| len == 3) => true,
            // India's 12,34,567 is too like a list to be guessed.
            [1..=2, ref middle @ .., 3] => !self.is_guess && middle.iter().all(|&len| len == 2),
            _ => false,
        };
        let plain = || number.replace(is_gap, "").replace(|c| self.is_mark(c), ".");
        (is_sound && !rest.contains(is_gap)).then(|| plain().into())
    }
}

/// The real and the imaginary part of `1.5`, `-2j`, `i`, `1. +2.j` or `(1 + i)`, and the text after it.
pub fn complex_term(text: &str) -> Option<([Option<Numeral<'_>>; 2], &str)> {
    let inner = text.strip_prefix('(').unwrap_or(text);
    let (parts, rest) = match imaginary(inner, Numeral::scan) {
        Some((only, rest)) => ([None, Some(only)], rest),
        None => {
            let real = Numeral::scan(inner)?;
            let after = &inner[real.text.len()..];
            let signed = Some(after.trim_start_matches(' ')).filter(|rest| rest.starts_with(SIGNS));
            let second = signed.and_then(|signed| imaginary(signed, Numeral::scan_apart));
            (
                [Some(real), second.map(|second| second.0)],
                second.map_or(after, |second| second.1),
            )
        }
    };
    let closed = parts[1].and(rest.strip_prefix(')'));
    Some((parts, if inner == text { rest } else { closed? }))
}

/// The multiple of the imaginary unit that `text` begins with, and the text after it.
fn imaginary<'a>(
    text: &'a str,
    scan: fn(&'a str) -> Option<Numeral<'a>>,
) -> Option<(Numeral<'a>, &'a str)> {
    if let Some(numeral) = scan(text) {
        return Some((
            numeral,
            text[numeral.text.len()..].strip_prefix(['i', 'j'])?,
        ));
    }
    let unit = text
        .strip_prefix(SIGNS)
        .map_or(text, |rest| rest.trim_start_matches(' '));
    let rest = unit
        .strip_prefix(['i', 'j'])
        .filter(|rest| !rest.starts_with(char::is_alphanumeric))?;
    let is_negative = unit.len() < text.len() && !text.starts_with('+');
    Some((Numeral::scan(if is_negative { "-1" } else { "1" })?, rest))
}

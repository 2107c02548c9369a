//! Results, as text on standard output.

use std::io::{self, IsTerminal, Write};
use std::mem;

use clap::ValueEnum;
use exact_ntt::num_complex::Complex64;

use crate::digits::Integer;
use crate::failure::{Failure, Result};
use crate::status;

/// The terms that are spelled while those before them are written.
const BATCH: usize = 1 << 14;

/// The forms in which a list is printed.
#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    /// One line, parted by spaces
    List,
    /// One term a line
    Lines,
    /// A JSON array, in which a fraction is a string
    Json,
    /// Polynomial text, from the highest degree down
    Poly,
}

/// A number that can stand in a list.
pub trait Term: Sync {
    /// Appends the number's text.
    fn spell(&self, text: &mut Vec<u8>);

    fn is_zero(&self) -> bool;

    fn is_fraction(&self) -> bool {
        false
    }
}

impl<T: Integer> Term for T {
    #[inline(always)]
    fn spell(&self, text: &mut Vec<u8>) {
        self.append_to(text);
    }

    fn is_zero(&self) -> bool {
        num_traits::Zero::is_zero(self)
    }
}

/// The shortest text that reads back as the same value, with no `-0`.
pub fn real(value: f64) -> String {
    if value == 0.0 {
        "0".into()
    } else if (1e-5..1e16).contains(&value.abs()) {
        format!("{value}")
    } else {
        format!("{value:e}")
    }
}

/// Prints text, and ends its last line.
pub fn text(text: &str) -> Result<()> {
    stream(0, |_, _| {}, text.trim_end())
}

/// How to print a list.
pub struct Style {
    pub format: Format,
    /// For polynomial text: the variable, and the degree of the first term.
    pub variable: String,
    pub lowest: usize,
}

impl Style {
    /// Unless a format is asked for, text in a variable is answered in kind.
    pub fn new(format: Option<Format>, variable: Option<&str>) -> Self {
        Self {
            format: format.unwrap_or(variable.map_or(Format::List, |_| Format::Poly)),
            variable: variable.unwrap_or("x").into(),
            lowest: 0,
        }
    }
}

/// Prints a list.
pub fn list(terms: &[impl Term], style: &Style) -> Result<()> {
    let separator = match style.format {
        Format::Poly => return polynomial(terms, style),
        // Nothing at all could not be read back.
        _ if terms.is_empty() => return text("[]"),
        Format::Json => return json(terms),
        Format::List => b' ',
        Format::Lines => b'\n',
    };
    let spell = |index: usize, text: &mut Vec<u8>| {
        if index > 0 {
            text.push(separator);
        }
        terms[index].spell(text);
    };
    stream(terms.len(), spell, "")
}

fn json(terms: &[impl Term]) -> Result<()> {
    let spell = |index: usize, text: &mut Vec<u8>| {
        let quote = terms[index].is_fraction().then_some(b'"');
        text.extend_from_slice(if index == 0 { b"[" } else { b", " });
        text.extend(quote);
        terms[index].spell(text);
        text.extend(quote);
    };
    stream(terms.len(), spell, "]")
}

fn polynomial(terms: &[impl Term], style: &Style) -> Result<()> {
    let Some(top) = terms.iter().rposition(|term| !term.is_zero()) else {
        return text("0");
    };
    let spell = |index: usize, text: &mut Vec<u8>| {
        let (term, degree) = (&terms[top - index], style.lowest + top - index);
        if !term.is_zero() {
            monomial(text, term, &style.variable, degree, index == 0);
        }
    };
    stream(top + 1, spell, "")
}

fn monomial(text: &mut Vec<u8>, term: &impl Term, variable: &str, degree: usize, is_first: bool) {
    let start = text.len();
    term.spell(text);
    let negative = text[start] == b'-';
    let magnitude = start + usize::from(negative);
    if degree > 0 && term.is_fraction() {
        text.insert(magnitude, b'(');
        text.push(b')');
    } else if degree > 0 && text[magnitude..] == *b"1" {
        text.pop();
    }
    if !is_first {
        text.splice(start..magnitude, if negative { *b" - " } else { *b" + " });
    }
    if degree > 0 {
        text.extend_from_slice(variable.as_bytes());
    }
    if degree > 1 {
        text.push(b'^');
        (degree as u64).append_to(text);
    }
}

/// Prints one `re im` pair a line.
pub fn complex(values: &[Complex64]) -> Result<()> {
    let spell = |index: usize, text: &mut Vec<u8>| {
        let (line_break, value) = (if index > 0 { "\n" } else { "" }, values[index]);
        for part in [line_break, &real(value.re), " ", &real(value.im)] {
            text.extend_from_slice(part.as_bytes());
        }
    };
    stream(values.len(), spell, "")
}

/// Prints what `spell` appends for each index below `count`, then `last`, and ends the line.
fn stream(count: usize, spell: impl Fn(usize, &mut Vec<u8>) + Sync, last: &str) -> Result<()> {
    status::stage("printing");
    let (mut ready, mut next) = (Vec::new(), Vec::new());
    for start in (0..count).step_by(BATCH) {
        let batch = start..count.min(start + BATCH);
        let spell_batch = || batch.for_each(|index| spell(index, &mut next));
        rayon::join(spell_batch, || send(&ready)).1?;
        mem::swap(&mut ready, &mut next);
        next.clear();
    }
    [&ready[..], last.as_bytes(), b"\n"]
        .into_iter()
        .try_for_each(send)
}

fn send(text: &[u8]) -> Result<()> {
    let mut stdout = io::stdout().lock();
    // On a terminal the result shows its own progress, and a stage would write over it.
    if !text.is_empty() && stdout.is_terminal() {
        status::clear();
    }
    let sent = stdout.write_all(text).and_then(|()| stdout.flush());
    sent.map_err(Failure::Output)
}

//! Results, as text on standard output.

use std::io::{self, IsTerminal, Write};

use clap::ValueEnum;
use exact_ntt::num_bigint::BigInt;
use exact_ntt::num_complex::Complex64;
use num_traits::Zero;

use crate::failure::{Failure, Result};
use crate::status;

/// Text goes out in pieces of about this many bytes.
const PIECE: usize = 1 << 16;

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
pub trait Term {
    /// Appends the number's text.
    fn spell(&self, text: &mut Vec<u8>);

    fn is_fraction(&self) -> bool {
        false
    }
}

macro_rules! word_terms {
    ($($word:ty),*) => {$(
        impl Term for $word {
            fn spell(&self, text: &mut Vec<u8>) {
                text.extend_from_slice(itoa::Buffer::new().format(*self).as_bytes());
            }
        }
    )*};
}

word_terms!(u32, u64, i64, i128, usize);

impl Term for BigInt {
    fn spell(&self, text: &mut Vec<u8>) {
        match i128::try_from(self) {
            Ok(narrow) => narrow.spell(text),
            Err(_) => text.extend_from_slice(self.to_string().as_bytes()),
        }
    }
}

/// The shortest text that reads back as the same value, with no `-0`.
pub fn real(value: f64) -> String {
    if value.is_zero() {
        "0".into()
    } else if (1e-5..1e16).contains(&value.abs()) {
        format!("{value}")
    } else {
        format!("{value:e}")
    }
}

/// Text on its way to standard output.
struct Output {
    text: Vec<u8>,
}

impl Output {
    fn new() -> Self {
        // On a terminal the result shows its own progress, and a stage would write over it.
        if io::stdout().is_terminal() {
            status::clear();
        } else {
            status::stage("printing");
        }
        Self {
            text: Vec::with_capacity(2 * PIECE),
        }
    }

    fn push(&mut self, text: &str) {
        self.text.extend_from_slice(text.as_bytes());
    }

    fn send_if_full(&mut self) -> Result<()> {
        if self.text.len() >= PIECE {
            io::stdout()
                .write_all(&self.text)
                .map_err(Failure::Output)?;
            self.text.clear();
        }
        Ok(())
    }

    /// Sends the rest, then `last`, and ends the line.
    fn finish(self, last: &str) -> Result<()> {
        let mut stdout = io::stdout().lock();
        let parts = [&self.text[..], last.as_bytes(), b"\n"];
        let sent = parts.iter().try_for_each(|part| stdout.write_all(part));
        sent.and_then(|()| stdout.flush()).map_err(Failure::Output)
    }
}

/// Prints text, and ends its last line.
pub fn text(text: &str) -> Result<()> {
    Output::new().finish(text.trim_end())
}

/// Prints a list. `variable` is the letter for polynomial text.
pub fn list(terms: &[impl Term], format: Format, variable: char) -> Result<()> {
    let (opener, separator, closer) = match format {
        Format::Poly => return polynomial(terms, variable),
        // Nothing at all could not be read back.
        _ if terms.is_empty() => return text("[]"),
        Format::List => ("", b' ', ""),
        Format::Lines => ("", b'\n', ""),
        Format::Json => ("[", b',', "]"),
    };
    let mut output = Output::new();
    output.push(opener);
    for (index, term) in terms.iter().enumerate() {
        if index > 0 {
            output.text.push(separator);
            if format == Format::Json {
                output.push(" ");
            }
        }
        let quote = (format == Format::Json && term.is_fraction()).then_some(b'"');
        output.text.extend(quote);
        term.spell(&mut output.text);
        output.text.extend(quote);
        output.send_if_full()?;
    }
    output.finish(closer)
}

fn polynomial(terms: &[impl Term], variable: char) -> Result<()> {
    let (mut output, mut spelled, mut is_first) = (Output::new(), Vec::new(), true);
    for (degree, term) in terms.iter().enumerate().rev() {
        spelled.clear();
        term.spell(&mut spelled);
        let (sign, magnitude) = match (&spelled[..], is_first) {
            (b"0", _) => continue,
            ([b'-', magnitude @ ..], true) => ("-", magnitude),
            ([b'-', magnitude @ ..], false) => (" - ", magnitude),
            (magnitude, true) => ("", magnitude),
            (magnitude, false) => (" + ", magnitude),
        };
        is_first = false;
        output.push(sign);
        if degree > 0 && term.is_fraction() {
            output.text.extend([b"(", magnitude, b")"].concat());
        } else if degree == 0 || magnitude != b"1" {
            output.text.extend_from_slice(magnitude);
        }
        if degree > 0 {
            output.push(variable.encode_utf8(&mut [0; 4]));
        }
        if degree > 1 {
            output.push("^");
            degree.spell(&mut output.text);
        }
        output.send_if_full()?;
    }
    output.finish(if is_first { "0" } else { "" })
}

/// Prints one `re im` pair a line.
pub fn complex(values: &[Complex64]) -> Result<()> {
    let mut output = Output::new();
    for (index, value) in values.iter().enumerate() {
        let line_break = if index > 0 { "\n" } else { "" };
        for part in [line_break, &real(value.re), " ", &real(value.im)] {
            output.push(part);
        }
        output.send_if_full()?;
    }
    output.finish("")
}

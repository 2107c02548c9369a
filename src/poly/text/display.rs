//! Polynomials as text, from the highest degree down.

use std::fmt::{self, Alignment, Display, Formatter, Write};

use num_traits::Zero;

use crate::bigint;
use crate::parallel::checkpoint;
use crate::poly::integer::Poly;
use crate::poly::modular::ModPoly;
use crate::poly::residue::Residue;

/// From the highest degree down, as in `2x^3 + x^2 - 6x - 3`. A width pads it as it does a string.
///
/// ```
/// # use exact_ntt::poly::Poly;
/// assert_eq!(format!("{:>8}", Poly::new([-1, 2])), "  2x - 1");
/// ```
impl Display for Poly {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let terms = self.coefficients().iter().enumerate().rev();
        let terms = terms.filter(|(_, term)| !term.is_zero());
        write_padded(f, &mut terms.map(|(k, term)| (k, bigint::to_decimal(term))))
    }
}

/// As a [`Poly`] is printed, without the modulus.
impl<R: Residue> Display for ModPoly<R> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let terms = self.coefficients().iter().enumerate().rev();
        let terms = terms.filter(|&(_, term)| *term != R::default());
        write_padded(f, &mut terms.map(|(k, term)| (k, term.to_string())))
    }
}

/// The degree and the signed decimal coefficient of each term that is not zero.
type Terms<'a> = &'a mut dyn Iterator<Item = (usize, String)>;

/// `Formatter::pad` will not do: given a precision, it would cut terms off.
fn write_padded(f: &mut Formatter<'_>, terms: Terms) -> fmt::Result {
    let Some(width) = f.width() else {
        return write_terms(f, terms);
    };
    let mut text = String::new();
    write_terms(&mut text, terms)?;
    let padding = width.saturating_sub(text.len());
    let before = match f.align() {
        Some(Alignment::Right) => padding,
        Some(Alignment::Center) => padding / 2,
        Some(Alignment::Left) | None => 0,
    };
    let [before, after] = [before, padding - before].map(|len| f.fill().to_string().repeat(len));
    write!(f, "{before}{text}{after}")
}

fn write_terms(out: &mut dyn Write, terms: Terms) -> fmt::Result {
    let mut is_first = true;
    for (degree, coefficient) in terms {
        checkpoint(coefficient.len() + 16);
        let (sign, magnitude) = match coefficient.strip_prefix('-') {
            Some(magnitude) => (if is_first { "-" } else { " - " }, magnitude),
            None => (if is_first { "" } else { " + " }, &*coefficient),
        };
        is_first = false;
        out.write_str(sign)?;
        if degree == 0 || magnitude != "1" {
            out.write_str(magnitude)?;
        }
        match degree {
            0 => {}
            1 => out.write_str("x")?,
            _ => write!(out, "x^{degree}")?,
        }
    }
    out.write_str(if is_first { "0" } else { "" })
}

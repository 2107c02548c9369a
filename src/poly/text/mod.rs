//! Polynomials as text, both ways.
//!
//! Text is read three times: `syntax` checks the grammar, `size` bounds every value, and only then
//! does `value` compute. The command and the bindings read through the same items, which is the
//! only reason that they are public. They are no part of the library's interface.

mod count;
mod display;
mod division;
mod factorials;
mod fault;
mod fractions;
mod numeral;
mod pass;
mod size;
mod syntax;
mod terms;
mod value;

use std::str::FromStr;

use num_bigint::BigInt;
use num_traits::Zero;

use super::integer::Poly;
use crate::error::{Error, Result};
use fractions::{Fractions, Over};
use terms::{Ring, Terms};
use value::Evaluation;

pub use fault::{Cause, Fault, check_bits};
pub use numeral::{Numeral, SIGNS};
pub use syntax::Expression;

/// The largest degree, power of ten or number of factors that text may ask for.
pub const LIMIT: u32 = 100_000_000;

/// A series is taken this many terms further, at most, to find a divisor's first term.
const MOST_ZEROS: usize = 4096;

/// The terms of an expression by rising degree, as integers or as residues from 0 up.
///
/// Terms that cancel are left out, while one that is written as 0 stays.
pub fn expand<'a>(
    expression: &Expression<'a>,
    modulus: Option<&BigInt>,
) -> fault::Result<'a, Terms> {
    let ring = Ring {
        modulus,
        terms: None,
    };
    size::check(expression, ring, false)?;
    pass::run(expression, &Evaluation::new(ring, expression.text), modulus)
}

/// As [`expand`], for the degrees under `terms` of a series.
///
/// A divisor that starts at x^k needs k terms more, which shows only on the way. Then it starts again.
pub fn expand_series<'a>(
    expression: &Expression<'a>,
    modulus: Option<&BigInt>,
    terms: usize,
) -> fault::Result<'a, Terms> {
    let (mut spare, wanted) = (
        0,
        Ring {
            modulus,
            terms: Some(terms),
        },
    );
    loop {
        let working = terms.max(1).saturating_add(spare);
        fault::at_most(working as f64, expression.limit.into(), "terms")
            .map_err(|error| Cause::Refused(error).at(expression.text))?;
        let ring = Ring {
            modulus,
            terms: Some(working),
        };
        size::check(expression, ring, false)?;
        let evaluation = Evaluation::new(ring, expression.text);
        let mut value = pass::run(expression, &evaluation, modulus);
        let lost = evaluation.lost.get();
        // A divisor that shows no term takes all that were known.
        if lost <= spare || (lost == working && spare >= MOST_ZEROS && value.is_err()) {
            value.iter_mut().for_each(|value| wanted.cut(value));
            return value;
        }
        spare = lost.max(2 * spare);
    }
}

/// As [`expand`], over the fractions: the numerators, and a positive denominator for all.
pub fn expand_fractions<'a>(expression: &Expression<'a>) -> fault::Result<'a, (Terms, BigInt)> {
    size::check(expression, Ring::default(), true)?;
    let fractions = Fractions(Evaluation::new(Ring::default(), expression.text));
    let Over(numerators, denominator) = pass::run(expression, &fractions, None)?;
    Ok((numerators, denominator))
}

/// Reads an expression in integers and one variable, and expands it.
///
/// | It takes | As in |
/// |---|---|
/// | Sums, in any order | `1 - 2*t + 3000*t**2` |
/// | Products, with or without `*` | `3x`, `(x + 1)(x - 1)` |
/// | Exact quotients, from left to right | `(x^3 - 1)/(x - 1)`, `10!/(5!*5!)` |
/// | Powers, which group from the right | `(1 + theta)^10`, `2**3**4`, `X²`, `z^{12}` |
/// | Factorials | `30!` |
/// | Other spellings of an integer | `3_000`, `3e3`, `3000.0`, `0xBB8` |
///
/// `2e+3` is 2000, and `2e + 3` is a polynomial in e. `6/2(1 + 2)` is refused, as it has two readings.
/// Sizes are bounded, as if nothing cancelled, before any value is computed.
///
/// # Errors
/// [`InvalidPolynomial`](Error::InvalidPolynomial), also for a division that leaves a remainder,
/// [`DivisionByZero`](Error::DivisionByZero) or [`OutOfMemory`](Error::OutOfMemory).
/// [`TooLarge`](Error::TooLarge) for a degree, a power of ten or a factorial's argument past 10^8,
/// a value past 2·10^10 bits, an exponent past 2^17 bits, or nesting past 20,000 levels.
///
/// ```
/// # use exact_ntt::poly::Poly;
/// assert_eq!("2x(1500x - 1) + 1".parse(), Ok(Poly::new([1, -2, 3000])));
/// assert_eq!("(1 + t)^3 - 3!".parse(), Ok(Poly::new([-5, 3, 3, 1])));
/// assert_eq!("(x^2 - 1)/(x - 1)".parse(), Ok(Poly::new([1, 1])));
/// assert!("x + y".parse::<Poly>().is_err());
/// assert!("9^9^9^9".parse::<Poly>().is_err());
/// ```
impl FromStr for Poly {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        parse(text, None)
    }
}

/// As [`Poly::from_str`], with each step modulo a positive `modulus` if there is one.
pub fn parse(text: &str, modulus: Option<&BigInt>) -> Result<Poly> {
    let terms = Expression::parse(text, LIMIT).and_then(|parsed| expand(&parsed, modulus));
    let mut terms = terms.map_err(|fault| fault.into_error(text))?;
    terms.retain(|(_, coefficient)| !coefficient.is_zero());
    Ok(Poly::trimmed(terms::dense(terms, 0)?))
}

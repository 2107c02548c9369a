//! Polynomials as text, both ways.
//!
//! Text is read three times: `syntax` checks the grammar, `size` bounds every value, and only then
//! does `value` compute. The command reads its operands through the same items, which is the only
//! reason that they are public. They are no part of the library's interface.

mod display;
mod factorials;
mod fault;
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

pub use fault::{Cause, Fault};
pub use numeral::{Numeral, SIGNS};
pub use size::check_bits;
pub use syntax::Expression;

/// The largest degree, power of ten or number of factors that text may ask for.
pub const LIMIT: u32 = 100_000_000;

/// The terms of an expression by rising degree, as integers or as residues from 0 up.
///
/// Terms that cancel are left out, while one that is written as 0 stays.
pub fn expand<'a>(
    expression: &Expression<'a>,
    modulus: Option<&BigInt>,
) -> std::result::Result<Vec<(usize, BigInt)>, Fault<'a>> {
    size::check(expression, modulus)?;
    let place = expression.text;
    expression.read(&value::Evaluation { modulus, place })
}

/// Reads an expression in integers and one variable, and expands it.
///
/// | It takes | As in |
/// |---|---|
/// | Sums, in any order | `1 - 2*t + 3000*t**2` |
/// | Products, with or without `*` | `3x`, `(x + 1)(x - 1)` |
/// | Powers, which group from the right | `(1 + theta)^10`, `2**3**4`, `X²`, `z^{12}` |
/// | Factorials | `30!` |
/// | Other spellings of an integer | `3_000`, `3e3`, `3000.0`, `0xBB8` |
///
/// `2e+3` is 2000, and `2e + 3` is a polynomial in e. Every value's size is bounded, as if nothing
/// cancelled, before any is computed.
///
/// # Errors
/// [`InvalidPolynomial`](Error::InvalidPolynomial) or [`OutOfMemory`](Error::OutOfMemory).
/// [`TooLarge`](Error::TooLarge) for a degree, a power of ten or a factorial's argument past 10^8,
/// a value past 2·10^10 bits, an exponent past 2^17 bits, or nesting past 256 levels.
///
/// ```
/// # use exact_ntt::poly::Poly;
/// assert_eq!("2x(1500x - 1) + 1".parse(), Ok(Poly::new([1, -2, 3000])));
/// assert_eq!("(1 + t)^3 - 3!".parse(), Ok(Poly::new([-5, 3, 3, 1])));
/// assert!("x + y".parse::<Poly>().is_err());
/// assert!("9^9^9^9".parse::<Poly>().is_err());
/// ```
impl FromStr for Poly {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let terms = Expression::parse(text, LIMIT).and_then(|parsed| expand(&parsed, None));
        let mut terms = terms.map_err(|fault| fault.into_error(text))?;
        terms.retain(|(_, coefficient)| !coefficient.is_zero());
        Ok(Self::trimmed(terms::dense(terms, 0)?))
    }
}

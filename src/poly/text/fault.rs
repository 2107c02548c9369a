//! What is wrong with a text, and where.

use crate::buffer;
use crate::error::Error;

/// The bits that a value may have, for each unit of an expression's `limit`.
const BITS_PER_UNIT: u64 = 200;
/// A product holds its operands, its result and their transforms.
const COPIES: f64 = 4.0;

/// What is expected at a `/`.
pub const NO_REMAINDER: &str = "a division that leaves no remainder";

pub type Result<'a, T> = std::result::Result<T, Fault<'a>>;

/// Why a text was refused.
#[derive(Debug)]
pub struct Fault<'a> {
    /// The slice of the text that begins where it goes wrong: a numeral, a name, or all the rest.
    pub place: &'a str,
    /// What is wrong there.
    pub cause: Box<Cause>,
}

/// What can be wrong at a place.
#[derive(Debug)]
pub enum Cause {
    /// Something else should stand there.
    Expected(&'static str),
    /// The numeral has a fraction.
    NotInteger,
    /// The numeral is like `1.000`, which is a thousand in many countries.
    PointOrGrouping,
    /// The numeral is like `2e+1`, and the variable is e.
    PowerOfTenOrVariable,
    /// The name differs from an earlier one.
    SecondVariable,
    /// An exponent is negative.
    NegativeExponent,
    /// A size is past a limit, or its memory cannot be had.
    Refused(Error),
}

impl Cause {
    pub(super) fn at(self, place: &str) -> Fault<'_> {
        let cause = Box::new(self);
        Fault { place, cause }
    }
}

/// Refuses a count past its limit.
pub fn at_most(needed: f64, limit: u64, unit: &'static str) -> crate::error::Result<()> {
    if needed <= limit as f64 {
        return Ok(());
    }
    Err(Error::TooLarge {
        unit,
        needed: needed.ceil() as u128,
        limit,
    })
}

/// Checks that so many bits are within the limit, and that the memory to work on them can be had.
pub fn check_bits(bits: f64, limit: u32) -> crate::error::Result<()> {
    at_most(bits, BITS_PER_UNIT * u64::from(limit), "bits")?;
    buffer::check_available((COPIES * bits / 8.0) as u128)
}

impl Fault<'_> {
    /// The library's error. In a numeral, that points past the digits which are right.
    pub(super) fn into_error(self, text: &str) -> Error {
        let past_digits = self.place.trim_start_matches(|c: char| c.is_ascii_digit());
        let (place, expected) = match *self.cause {
            Cause::Expected(expected) => (self.place, expected),
            Cause::NotInteger => (past_digits, "an integer"),
            Cause::PointOrGrouping => (past_digits, "no point that could be digit grouping"),
            Cause::PowerOfTenOrVariable => (past_digits, "no power of ten beside the variable e"),
            Cause::SecondVariable => (self.place, "the same variable as before"),
            Cause::NegativeExponent => (self.place, "an exponent from 0 up"),
            Cause::Refused(error) => return error,
        };
        let position = place.as_ptr().addr() - text.as_ptr().addr();
        Error::InvalidPolynomial { position, expected }
    }
}

//! Causes of failure.

use std::fmt;

/// The result of a call that can refuse its input.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a call refused its input. The message says which value is wrong and what would work.
///
/// ```
/// use exact_ntt::{Error, convolve};
///
/// let error = convolve(&[1i64, 1 << 62], &[2]).unwrap_err();
/// assert!(matches!(error, Error::Overflow { index: 1, .. }));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The modulus is 0.
    #[non_exhaustive]
    ZeroModulus,
    /// A transform of length 0 was asked for.
    #[non_exhaustive]
    ZeroLength,
    /// A plan needs a prime.
    #[non_exhaustive]
    NotPrime {
        /// The number given.
        modulus: u64,
    },
    /// The prime has no root of unity of the order that the plan needs.
    #[non_exhaustive]
    NoRootOfUnity {
        /// The plan's length, or twice that for a negacyclic plan.
        order: u128,
        /// The prime given.
        prime: u64,
    },
    /// The caller's root does not have the order that the plan needs.
    #[non_exhaustive]
    WrongRootOrder {
        /// The root given.
        root: u64,
        /// The order that it must have.
        len: usize,
        /// The prime given.
        prime: u64,
    },
    /// No word-sized prime of that size has plans of that length.
    #[non_exhaustive]
    NoSuchPrime {
        /// The size asked for.
        bits: u32,
        /// The length asked for.
        len: usize,
    },
    /// A slice has the wrong length.
    #[non_exhaustive]
    WrongLength {
        /// The length that would work.
        expected: usize,
        /// The slice's length.
        found: usize,
    },
    /// A coefficient of the product does not fit the result type.
    #[non_exhaustive]
    Overflow {
        /// The lowest degree whose coefficient does not fit.
        index: usize,
        /// The result type.
        type_name: &'static str,
    },
    /// Two moduli of a basis share a factor.
    #[non_exhaustive]
    NotCoprime {
        /// The earlier modulus.
        first: u64,
        /// The later modulus.
        second: u64,
    },
    /// The operation must divide by a value that has no inverse.
    #[non_exhaustive]
    NotInvertible {
        /// The divisor.
        value: u64,
        /// The modulus, which shares a factor with it.
        modulus: u64,
    },
    /// The divisor is zero.
    #[non_exhaustive]
    DivisionByZero,
    /// Decimal text holds a character that is no digit.
    #[non_exhaustive]
    InvalidDigit {
        /// Where it stands, in bytes from 0.
        position: usize,
        /// The character.
        character: char,
    },
    /// Decimal text is empty, or only a sign.
    #[non_exhaustive]
    NoDigits,
    /// An unsigned integer was read from negative text.
    #[non_exhaustive]
    Negative,
    /// An operand of a floating convolution holds a NaN or an infinity.
    #[non_exhaustive]
    NotFinite {
        /// Which operand: "first" or "second".
        operand: &'static str,
        /// The lowest degree whose term is not finite.
        index: usize,
    },
    /// A term of a floating convolution could be too large for `f64`.
    #[non_exhaustive]
    FloatOverflow,
    /// Two operands have different moduli.
    #[non_exhaustive]
    UnequalModuli {
        /// The modulus that the result would have.
        first: u64,
        /// The other one.
        second: u64,
    },
    /// Two points are equal, or equal modulo the modulus.
    #[non_exhaustive]
    RepeatedPoint {
        /// The earlier point's index.
        first: usize,
        /// The later point's index.
        second: usize,
    },
    /// Two operands hold values at different points.
    #[non_exhaustive]
    UnequalPoints {
        /// The first index at which the points differ, or at which one list ends.
        index: usize,
    },
    /// The points cannot determine a polynomial of this degree.
    #[non_exhaustive]
    TooFewPoints {
        /// The degree that the polynomial may have.
        degree: usize,
        /// How many points there are.
        points: usize,
    },
    /// No polynomial of the stated degree has these values.
    #[non_exhaustive]
    DegreeExceeded {
        /// The degree stated.
        max_degree: usize,
        /// The first value that the earlier ones contradict.
        index: usize,
    },
    /// A series has a constant term that the operation does not allow.
    #[non_exhaustive]
    WrongConstantTerm {
        /// The constant term that would work: 1 for a logarithm, 0 for an exponential.
        expected: u64,
        /// The series' constant term.
        found: u64,
    },
    /// Text is not a polynomial in one variable.
    #[non_exhaustive]
    InvalidPolynomial {
        /// Where it goes wrong, in bytes from 0.
        position: usize,
        /// What could stand there.
        expected: &'static str,
    },
    /// A value that the operation needs to be at least 0 is negative.
    #[non_exhaustive]
    NegativeOperand {
        /// Which one, such as "radicand", "exponent" or "modulus".
        name: &'static str,
    },
    /// A quotient of polynomials over the integers has a fraction.
    #[non_exhaustive]
    FractionInQuotient {
        /// The degree of a coefficient that is no integer.
        degree: usize,
    },
    /// A series over the integers has no inverse, as its constant term is neither 1 nor −1.
    #[non_exhaustive]
    ConstantTermNotUnit,
    /// A series over the integers has no reversion, as its coefficient of x is neither 1 nor −1.
    #[non_exhaustive]
    LinearTermNotUnit,
    /// The operation is only defined modulo a prime.
    #[non_exhaustive]
    PrimeNeeded {
        /// What was asked for, such as "a square root".
        operation: &'static str,
        /// The modulus given.
        modulus: u64,
    },
    /// A range starts after its end.
    #[non_exhaustive]
    ReversedRange {
        /// Its start.
        start: usize,
        /// Its end.
        end: usize,
    },
    /// Two grids have different numbers of dimensions.
    #[non_exhaustive]
    UnequalRanks {
        /// The first grid's.
        first: usize,
        /// The second grid's.
        second: usize,
    },
    /// A grid's shape does not match its slice.
    #[non_exhaustive]
    WrongShape {
        /// The product of the shape's sides, or `u128::MAX` if it is larger.
        size: u128,
        /// The slice's length.
        found: usize,
    },
    /// A root of degree 0 was asked for.
    #[non_exhaustive]
    ZeroDegree,
    /// A radix is under 2, or too large.
    #[non_exhaustive]
    InvalidRadix {
        /// The radix given.
        radix: u32,
        /// The largest that works: 36 for text, and 256 for a list of digits.
        largest: u32,
    },
    /// A coset's shift is a multiple of the prime.
    #[non_exhaustive]
    ZeroShift,
    /// A bit-reversed order, or a plan on a big prime, needs a length that is a power of two.
    #[non_exhaustive]
    NotPowerOfTwo {
        /// The length given.
        len: usize,
    },
    /// A slice is no matrix of a plan's rows.
    #[non_exhaustive]
    UnevenRows {
        /// The plan's length.
        rows: usize,
        /// The slice's length.
        found: usize,
    },
    /// The input of an extension is not as wide as its result, with a divisor of its rows.
    #[non_exhaustive]
    UnevenExtension {
        /// The rows of the result.
        rows: usize,
        /// Its width.
        width: usize,
        /// The input's length.
        found: usize,
    },
    /// As [`NotPrime`](Self::NotPrime), for a modulus past a word.
    #[non_exhaustive]
    BigNotPrime {
        /// The size of the number given.
        bits: u64,
    },
    /// As [`NoRootOfUnity`](Self::NoRootOfUnity), for a prime past a word.
    #[non_exhaustive]
    BigNoRootOfUnity {
        /// The plan's length.
        order: usize,
        /// The largest power of two that works.
        largest: usize,
    },
    /// As [`WrongRootOrder`](Self::WrongRootOrder), for a root or a prime past a word.
    #[non_exhaustive]
    BigWrongRootOrder {
        /// The order that the root must have.
        len: usize,
    },
    /// As [`NotInvertible`](Self::NotInvertible), for a modulus past a word.
    #[non_exhaustive]
    BigNotInvertible {
        /// The size of the modulus.
        bits: u64,
    },
    /// As [`PrimeNeeded`](Self::PrimeNeeded), for a modulus past a word.
    #[non_exhaustive]
    BigPrimeNeeded {
        /// What was asked for, such as "a square root".
        operation: &'static str,
        /// The size of the modulus.
        bits: u64,
    },
    /// As [`UnequalModuli`](Self::UnequalModuli), where either is past a word.
    #[non_exhaustive]
    BigUnequalModuli {
        /// The size of the modulus that the result would have.
        first_bits: u64,
        /// The size of the other one.
        second_bits: u64,
    },
    /// As [`WrongConstantTerm`](Self::WrongConstantTerm), for a term that is negative or past a word.
    #[non_exhaustive]
    BigWrongConstantTerm {
        /// The constant term that would work.
        expected: u64,
        /// The size of the series' constant term.
        bits: u64,
    },
    /// The operation is not defined for the polynomial 0.
    #[non_exhaustive]
    ZeroPolynomial {
        /// What was asked for, such as "factoring".
        operation: &'static str,
    },
    /// A size is past a stated limit.
    #[non_exhaustive]
    TooLarge {
        /// What was counted, such as "terms".
        unit: &'static str,
        /// How many the job needs, or a lower bound on that.
        needed: u128,
        /// The most that are allowed.
        limit: u64,
    },
    /// The memory for the job cannot be had.
    #[non_exhaustive]
    OutOfMemory {
        /// The size of the request that failed.
        bytes: u128,
    },
}

impl Error {
    /// Refuses a slice of `found` terms where `expected` are needed.
    #[inline]
    pub(crate) fn check_len(expected: usize, found: usize) -> Result<()> {
        if found != expected {
            return Err(Self::WrongLength { expected, found });
        }
        Ok(())
    }
}

/// Ends the process as a failed allocation does, where there is no `Result` to return.
#[cold]
pub fn abort(error: Error) -> ! {
    eprintln!("exact-ntt: {error}");
    std::process::abort()
}

/// Fails as `BigInt` does: with a panic for bad input, and an [`abort`] where memory runs out.
#[inline(always)]
#[track_caller]
pub fn or_abort<T>(result: Result<T>) -> T {
    #[cold]
    #[track_caller]
    fn fail(error: &Error) -> ! {
        match error {
            Error::OutOfMemory { .. } => abort(error.clone()),
            Error::DivisionByZero => panic!("attempt to divide by zero"),
            _ => panic!("{error}"),
        }
    }
    match result {
        Ok(value) => value,
        Err(ref error) => fail(error),
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::ZeroModulus => write!(f, "the modulus is 0; any modulus from 1 up works"),
            Self::ZeroLength => write!(f, "the length is 0; a transform needs at least 1 term"),
            Self::NotPrime { modulus } => write!(
                f,
                "{modulus} is not prime; a transform needs a prime such as 998244353, \
                 while `convolve_mod`, `convolve_cyclic` and `convolve_negacyclic` take any modulus"
            ),
            Self::NoRootOfUnity { order, prime } => write!(
                f,
                "{order} does not divide {prime} - 1, so there is no root of unity of that order; \
                 `convolve_cyclic` and `convolve_negacyclic` multiply without one, \
                 and `ntt::find_prime` gives a prime that has one"
            ),
            Self::WrongRootOrder { root, len, prime } => write!(
                f,
                "{root} does not have order {len} modulo {prime}; \
                 `Plan::cyclic` and `Plan::negacyclic` pick a root that does"
            ),
            Self::NoSuchPrime { bits, len } => write!(
                f,
                "no prime of up to {bits} bits in a word is 1 modulo 2 * {len}; \
                 take more bits, up to 64, or a shorter length"
            ),
            Self::WrongLength { expected, found } => {
                write!(f, "a list has {found} terms where {expected} are needed")
            }
            Self::Overflow { index, type_name } => write!(
                f,
                "coefficient {index} of the product does not fit {type_name}; \
                 `convolve_wide` can return a wider type, up to BigInt"
            ),
            Self::NotCoprime { first, second } => write!(
                f,
                "the moduli {first} and {second} share a factor; they must be pairwise coprime"
            ),
            Self::NotInvertible { value, modulus } => write!(
                f,
                "this must divide by {value}, which has no inverse modulo {modulus}; \
                 a modulus coprime to it works"
            ),
            Self::DivisionByZero => write!(f, "the divisor is zero"),
            Self::InvalidDigit {
                position,
                character,
            } => write!(
                f,
                "{character:?} at position {position} is no digit; write an optional sign, then 0-9"
            ),
            Self::NoDigits => write!(f, "there are no digits; write an optional sign, then 0-9"),
            Self::Negative => write!(f, "the value is negative; read it as BigInt, not BigUint"),
            Self::NotFinite { operand, index } => write!(
                f,
                "term {index} of the {operand} operand is NaN or infinite; every term must be finite"
            ),
            Self::FloatOverflow => write!(
                f,
                "the product could overflow f64; scale an operand down by a power of two"
            ),
            Self::UnequalModuli { first, second } => write!(
                f,
                "the moduli {first} and {second} differ; all operands need the same one"
            ),
            Self::RepeatedPoint { first, second } => write!(
                f,
                "the point at index {second} repeats the one at index {first}; \
                 points must be distinct, after reduction if there is a modulus"
            ),
            Self::UnequalPoints { index } => write!(
                f,
                "the operands' points differ at index {index}; evaluate both at the same points"
            ),
            Self::TooFewPoints { degree, points } => write!(
                f,
                "{points} points cannot determine a polynomial of degree {degree}; it takes {}",
                *degree as u128 + 1
            ),
            Self::DegreeExceeded { max_degree, index } => write!(
                f,
                "no polynomial of degree at most {max_degree} has the values up to index {index}; \
                 state a higher degree"
            ),
            Self::WrongConstantTerm { expected, found } => write!(
                f,
                "the series has the constant term {found}, and this operation needs {expected}"
            ),
            Self::InvalidPolynomial { position, expected } => write!(
                f,
                "expected {expected} at position {position}; write a polynomial as 3x^2 - 2x + 1"
            ),
            Self::NegativeOperand { name } => write!(f, "the {name} is negative"),
            Self::FractionInQuotient { degree } => write!(
                f,
                "coefficient {degree} of the quotient is a fraction; \
                 a divisor whose leading coefficient is 1 or -1 always works"
            ),
            Self::ConstantTermNotUnit => write!(
                f,
                "the series has no inverse over the integers; its constant term must be 1 or -1"
            ),
            Self::LinearTermNotUnit => write!(
                f,
                "the series has no reversion over the integers; its coefficient of x must be 1 or -1"
            ),
            Self::PrimeNeeded { operation, modulus } => {
                write!(
                    f,
                    "{operation} needs a prime modulus, and {modulus} is not prime"
                )
            }
            Self::ReversedRange { start, end } => {
                write!(f, "the range {start}..{end} starts after its end")
            }
            Self::UnequalRanks { first, second } => write!(
                f,
                "the grids have {first} and {second} dimensions; give both as many, \
                 with sides of 1 where needed"
            ),
            Self::WrongShape { size, found } => write!(
                f,
                "a grid's shape has {size} cells, and its slice has {found} terms"
            ),
            Self::ZeroDegree => write!(f, "the root's degree is 0; any degree from 1 up works"),
            Self::InvalidRadix { radix, largest } => {
                write!(f, "the radix is {radix}; any from 2 to {largest} works")
            }
            Self::ZeroShift => write!(
                f,
                "the shift is zero modulo the prime; any other works, and 1 shifts nothing"
            ),
            Self::NotPowerOfTwo { len } => write!(
                f,
                "the length {len} is not a power of two; `Plan` takes it in natural order"
            ),
            Self::UnevenRows { rows, found } => write!(
                f,
                "{found} terms do not make a matrix of {rows} rows; its length must be a multiple of that"
            ),
            Self::UnevenExtension { rows, width, found } => write!(
                f,
                "{found} terms do not extend to a matrix of {rows} rows and {width} columns; \
                 they must fill as many columns, in a number of rows that divides {rows}"
            ),
            Self::BigNotPrime { bits } => write!(
                f,
                "the modulus of {bits} bits is not prime; a transform needs a prime, \
                 while `convolve_mod_big` takes any modulus"
            ),
            Self::BigNoRootOfUnity { order, largest } => write!(
                f,
                "{order} does not divide the prime less 1, so there is no root of unity of that order; \
                 powers of two up to {largest} work"
            ),
            Self::BigWrongRootOrder { len } => write!(
                f,
                "the root does not have order {len} modulo the prime; \
                 `BigPlan::cyclic` picks a root that does"
            ),
            Self::BigNotInvertible { bits } => write!(
                f,
                "this must divide by a value that has no inverse modulo the modulus of {bits} bits; \
                 it is zero, or the two share a factor"
            ),
            Self::BigPrimeNeeded { operation, bits } => write!(
                f,
                "{operation} needs a prime modulus, and this one of {bits} bits is not prime"
            ),
            Self::BigUnequalModuli {
                first_bits,
                second_bits,
            } => write!(
                f,
                "the moduli of {first_bits} and {second_bits} bits differ; all operands need the same one"
            ),
            Self::BigWrongConstantTerm { expected, bits } => write!(
                f,
                "the series has a constant term of {bits} bits, and this operation needs {expected}"
            ),
            Self::ZeroPolynomial { operation } => write!(
                f,
                "{operation} needs a polynomial that is not zero, and each term of this one \
                 is a multiple of the modulus"
            ),
            Self::TooLarge {
                unit,
                needed,
                limit,
            } => write!(f, "this needs {needed} {unit}, past the limit of {limit}"),
            Self::OutOfMemory { bytes } => {
                write!(f, "out of memory: {bytes} bytes could not be reserved")
            }
        }
    }
}

impl std::error::Error for Error {}

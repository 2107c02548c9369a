//! Linear recurrences modulo an integer.

use super::residue::Residue;
use crate::error::{Error, Result};

/// The shortest `c` for which the terms follow `a[i] = c[0]·a[i − 1] + … + c[d − 1]·a[i − d]`,
/// in O(n·log² n).
///
/// It is the only one of its length if there are at least `2·d` terms. Zeros give an empty list.
///
/// # Errors
/// [`NotInvertible`](Error::NotInvertible), which only a composite modulus can cause,
/// [`ZeroModulus`](Error::ZeroModulus), [`NegativeOperand`](Error::NegativeOperand) for the modulus,
/// [`TooLarge`](Error::TooLarge) or [`OutOfMemory`](Error::OutOfMemory).
///
/// ```
/// use exact_ntt::poly::find_recurrence;
///
/// assert_eq!(find_recurrence(&[0, 1, 2, 5, 12, 29], 1_000_000_007u32)?, [2, 1]);
/// # Ok::<(), exact_ntt::Error>(())
/// ```
#[doc(alias("berlekamp_massey", "minimal_polynomial", "lfsr"))]
pub fn find_recurrence<R: Residue>(terms: &[R], modulus: R) -> Result<Vec<R>> {
    let ring = modulus.ring()?;
    R::from_flat(ring.find_recurrence(&R::flattened(terms, &ring)?)?, &ring)
}

/// `count` terms from `a[start]` on, where `a[i] = c[0]·a[i − 1] + … + c[d − 1]·a[i − d]` and
/// `initial` is `a[0]` to `a[d − 1]`. Any modulus works.
///
/// It takes O(d·log d·log start + count·log d) time, and O(d·log start + count) memory.
///
/// # Errors
/// [`WrongLength`](Error::WrongLength) unless `initial` is as long as `c`,
/// [`ZeroModulus`](Error::ZeroModulus), [`NegativeOperand`](Error::NegativeOperand) for the modulus,
/// [`TooLarge`](Error::TooLarge) or [`OutOfMemory`](Error::OutOfMemory).
///
/// ```
/// use exact_ntt::poly::recurrence_terms;
///
/// // The last digits of Fibonacci numbers.
/// assert_eq!(recurrence_terms(&[0, 1], &[1, 1], 10, 3, 1000u32)?, [55, 89, 144]);
/// assert_eq!(recurrence_terms(&[0, 1], &[1, 1], 10u64.pow(18), 1, 1000u32)?, [875]);
/// # Ok::<(), exact_ntt::Error>(())
/// ```
#[doc(alias = "bostan_mori", alias = "kitamasa", alias = "nth_term")]
pub fn recurrence_terms<R: Residue>(
    initial: &[R],
    c: &[R],
    start: u64,
    count: usize,
    modulus: R,
) -> Result<Vec<R>> {
    let ring = modulus.ring()?;
    Error::check_len(c.len(), initial.len())?;
    let (initial, c) = (R::flattened(initial, &ring)?, R::flattened(c, &ring)?);
    R::from_flat(ring.recurrence_terms(&initial, &c, start, count)?, &ring)
}

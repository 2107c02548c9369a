//! Products of polynomials modulo a word.

use super::choice::{self, Cheapest, LEAST_PRIMES_COST, MAX_PIECES, MIN_PIECE_TERMS};
use super::{classical, product_len, short_words};
use crate::buffer;
use crate::error::Result;
use crate::modular::{Modulus, Word, Words, WordsMut, largest, reduced_with_largest};
use crate::product::{Bound, Pieces, Primes, ResidueSystem, Size};

/// The product of two polynomials modulo any `modulus` from 1 up, prime or not, at any length.
///
/// Inputs need not be reduced; the result is. It has `a.len() + b.len() − 1` terms, or none if an
/// operand is empty. The cost is O(n·log n). A prime that is 1 modulo a large power of two, such
/// as 998244353, is two to four times faster than other moduli.
///
/// # Errors
/// [`ZeroModulus`](crate::Error::ZeroModulus), [`TooLarge`](crate::Error::TooLarge) or
/// [`OutOfMemory`](crate::Error::OutOfMemory).
///
/// ```
/// use exact_ntt::convolve_mod;
///
/// assert_eq!(convolve_mod(&[1, 2, 3, 4], &[5, 6, 7, 8], 10u32)?, [5, 6, 4, 0, 1, 2, 2]);
/// # Ok::<(), exact_ntt::Error>(())
/// ```
pub fn convolve_mod<W: Word>(a: &[W], b: &[W], modulus: W) -> Result<Vec<W>> {
    let modulus = Modulus::new(modulus.into())?;
    let mut product = buffer::zeroed(product_len(a.len(), b.len())?)?;
    convolve_into(a, b, &modulus, &mut product)?;
    Ok(product)
}

/// As [`convolve_mod`], into a slice of the product's length.
#[inline]
pub fn convolve_into<W: Word>(a: &[W], b: &[W], modulus: &Modulus, out: &mut [W]) -> Result<()> {
    compiled_once(W::view(a), W::view(b), Some(modulus), W::view_mut(out))
}

/// The product of two polynomials modulo 2^32 or 2^64: each term is what wrapping arithmetic gives.
///
/// The cost is O(n·log n).
///
/// # Errors
/// [`TooLarge`](crate::Error::TooLarge) or [`OutOfMemory`](crate::Error::OutOfMemory).
///
/// ```
/// use exact_ntt::convolve_wrapping;
///
/// assert_eq!(convolve_wrapping(&[u64::MAX, 1], &[2, 1])?, [u64::MAX - 1, 1, 1]);
/// # Ok::<(), exact_ntt::Error>(())
/// ```
pub fn convolve_wrapping<W: Word>(a: &[W], b: &[W]) -> Result<Vec<W>> {
    let mut product = buffer::zeroed(product_len(a.len(), b.len())?)?;
    compiled_once(W::view(a), W::view(b), None, W::view_mut(&mut product))?;
    Ok(product)
}

/// Not generic, so that all beneath it is compiled in this crate, whatever the caller's profile.
fn compiled_once(
    a: Words<'_>,
    b: Words<'_>,
    modulus: Option<&Modulus>,
    out: WordsMut<'_>,
) -> Result<()> {
    fn run<W: Word>(a: &[W], b: &[W], modulus: Option<&Modulus>, out: &mut [W]) -> Result<()> {
        match modulus {
            _ if out.is_empty() => Ok(()),
            Some(modulus) => modulo(a, b, modulus, out),
            None => wrapping(a, b, out),
        }
    }
    match (a, b, out) {
        (Words::U32(a), Words::U32(b), WordsMut::U32(out)) => run(a, b, modulus, out),
        (Words::U64(a), Words::U64(b), WordsMut::U64(out)) => run(a, b, modulus, out),
        _ => unreachable!("all three have the caller's one type"),
    }
}

fn modulo<W: Word>(a: &[W], b: &[W], modulus: &Modulus, out: &mut [W]) -> Result<()> {
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    let schoolbook = Cheapest::new(a.len(), b.len(), modulus);
    if !schoolbook.beats(LEAST_PRIMES_COST) {
        if !schoolbook.beats(choice::direct_cost(modulus))
            && let Some(ring) = ResidueSystem::direct(modulus.value())
        {
            if ring.transform_len(a.len(), b.len()).is_some() {
                return ring.convolve(a, b, out);
            }
            if ring.max_terms() / 2 >= MIN_PIECE_TERMS
                && Pieces::count(&ring, short.len()) <= MAX_PIECES
            {
                return Pieces::cut(ring, *modulus, short)?.convolve(long, out);
            }
        }
        let (long, short) = (
            reduced_with_largest(long, modulus)?,
            reduced_with_largest(short, modulus)?,
        );
        let bound = bound(a.len().min(b.len()), long.1, short.1);
        if !Primes::cost(bound).is_some_and(|cost| schoolbook.beats(cost)) {
            return ResidueSystem::exact(modulus, bound, out.len())
                .convolve(&long.0, &short.0, out);
        }
    }
    short_words::schoolbook(schoolbook.method, [long, short], modulus, out)
}

/// `out` starts as zeros.
fn wrapping<W: Word>(a: &[W], b: &[W], out: &mut [W]) -> Result<()> {
    let bound = bound(a.len().min(b.len()), largest(a), largest(b));
    if let Some(method) = choice::classical(a.len(), b.len(), 1, bound) {
        // Wrapping sums have the same bits with a sign or without.
        return match (W::view(a), W::view(b), W::view_mut(out)) {
            (Words::U32(a), Words::U32(b), WordsMut::U32(out)) => {
                classical::add_product(method, a, b, out)
            }
            _ => classical::add_product::<i64>(
                method,
                buffer::cast(a),
                buffer::cast(b),
                buffer::cast_mut(out),
            ),
        };
    }
    ResidueSystem::wrapping(bound, out.len()).convolve(a, b, out)
}

#[inline]
fn bound(terms: usize, largest_a: u64, largest_b: u64) -> Bound {
    Bound::of_product(
        Size::unsigned(terms, largest_a as f64),
        Size::unsigned(terms, largest_b as f64),
    )
}

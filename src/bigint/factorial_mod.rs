//! Factorials modulo a word, by shifts of sample points (Bostan, Gaudry and Schost, 2007).
//!
//! The product of block x of d integers is a polynomial in x of degree d. So its first d + 1 values
//! give all later ones, by Lagrange's formula, and two blocks make one of twice the length.

use crate::buffer;
#[cfg(doc)]
use crate::error::Error;
use crate::error::Result;
use crate::modular::{WordModulus, prime_factors};
use crate::parallel::paced;
use crate::product::convolve_mod;
use crate::tuning::integer_algebra::{FIRST_FACTORIAL_BLOCK, PLAIN_FACTORIAL_MOD};

// From there up, a prime whose power in a word does not divide n! is over n/11. The sample points
// are under 2.3·√n, so their differences have inverses.
const _: () = assert!(PLAIN_FACTORIAL_MOD >= 1 << 12);

/// `n!` modulo any word, prime or not, in O(√n·log n) time and O(√n) memory.
///
/// It is quick too where the result is 0, and where n is just under a prime modulus.
///
/// # Errors
/// [`Error::ZeroModulus`] or [`Error::OutOfMemory`].
///
/// ```
/// use exact_ntt::bigint::factorial_mod;
///
/// assert_eq!(factorial_mod(200_000_000, 1_000_000_007)?, 933_245_637);
/// assert_eq!(factorial_mod(10u64.pow(18), u64::MAX)?, 0);
/// # Ok::<(), exact_ntt::Error>(())
/// ```
pub fn factorial_mod(n: u64, modulus: u64) -> Result<u64> {
    let whole = WordModulus::new(modulus)?;
    if n >= modulus {
        return Ok(0);
    } else if n <= PLAIN_FACTORIAL_MOD {
        return Ok(plain_product(0, n, &whole));
    }
    // The Chinese remainder theorem, on each power of a prime.
    let mut sum = 0;
    for prime in prime_factors(modulus) {
        let powers = || std::iter::successors(Some(prime), |power| power.checked_mul(prime));
        let exponent = powers()
            .take_while(|&power| modulus.is_multiple_of(power))
            .count();
        // Legendre's formula counts the prime in n!.
        if powers().map(|power| n / power).sum::<u64>() < exponent as u64 {
            let part = WordModulus::nonzero(prime.pow(exponent as u32));
            let others = modulus / part.value();
            let residue = part.mul(modulo_prime_power(n, prime, &part)?, part.inverse(others)?);
            sum = whole.add(sum, residue * others);
        }
    }
    Ok(sum)
}

fn modulo_prime_power(n: u64, prime: u64, modulus: &WordModulus) -> Result<u64> {
    if modulus.value() == prime && n > prime / 2 {
        // By Wilson's theorem, `n!·(p − 1 − n)!` is `(−1)^(n + 1)`.
        let inverse = modulus.inverse(modulo_prime_power(prime - 1 - n, prime, modulus)?)?;
        return Ok(if n.is_multiple_of(2) {
            modulus.sub(0, inverse)
        } else {
            inverse
        });
    } else if n <= PLAIN_FACTORIAL_MOD {
        return Ok(plain_product(0, n, modulus));
    }
    // The last blocks are no shorter than √n, so their first values cover n.
    let doublings = (n.isqrt() / FIRST_FACTORIAL_BLOCK).ilog2();
    let mut block = (n.isqrt() >> doublings) + 1;
    let (last, count) = (block << doublings, (n / (block << doublings)) as usize);
    buffer::check_available(100 * u128::from(last))?;
    let shifts = Shifts::new(
        buffer::checked_len((last + 2).max(2 * count as u64).into())?,
        modulus,
    )?;
    let first = |x| plain_product(x * block, (x + 1) * block, modulus);
    let mut values = Vec::from_iter((0..=block).map(first));
    while block < last {
        block *= 2;
        let len = if block < last {
            block as usize + 1
        } else {
            count
        };
        shifts.extend(&mut values, 2 * len)?;
        paced(0..len, 1).for_each(|x| values[x] = modulus.mul(values[2 * x], values[2 * x + 1]));
        values.truncate(len);
    }
    let rest = plain_product(count as u64 * last, n, modulus);
    Ok(modulus.mul(product(values.into_iter(), modulus), rest))
}

/// The product of any words, in chains that hide each other's latency.
fn product(words: impl Iterator<Item = u64>, modulus: &WordModulus) -> u64 {
    let step = |[a, b, c, d]: [u64; 4], word| [b, c, d, modulus.mul(a, word)];
    let [a, b, c, d] = words.fold([modulus.reduce(1); 4], step);
    modulus.mul(modulus.mul(a, b), modulus.mul(c, d))
}

/// The product of the integers past `start` and up to `end`, as many to a word as fit.
fn plain_product(start: u64, end: u64, modulus: &WordModulus) -> u64 {
    let run = u64::from(u64::BITS / (end.max(1).ilog2() + 1));
    let runs = (start..end).step_by(run as usize);
    product(
        runs.map(|before| (before + 1..end.min(before + run) + 1).product()),
        modulus,
    )
}

/// What Lagrange's formula needs on the first integers, which all have inverses.
struct Shifts<'a> {
    modulus: &'a WordModulus,
    factorials: Vec<u64>,
    inverse_factorials: Vec<u64>,
    inverses: Vec<u64>,
}

impl<'a> Shifts<'a> {
    /// For up to `len` points.
    fn new(len: usize, modulus: &'a WordModulus) -> Result<Self> {
        let (mut factorials, mut inverse_factorials) =
            (buffer::filled(len, 1)?, buffer::filled(len, 1)?);
        // The second list starts as `(len − 1)!/k!`, so that both chains run side by side.
        for (k, falling) in paced(1..len, 2).zip((1..len).rev()) {
            factorials[k] = modulus.mul(factorials[k - 1], k as u64);
            inverse_factorials[falling - 1] =
                modulus.mul(inverse_factorials[falling], falling as u64);
        }
        let times_unit = modulus.times(modulus.inverse(factorials[len - 1])?);
        paced(&mut inverse_factorials, 1).for_each(|x| *x = times_unit(*x));
        let inverse =
            |k: usize| modulus.mul(inverse_factorials[k], factorials[k.saturating_sub(1)]);
        Ok(Self {
            inverses: buffer::collected(paced(0..len, 1).map(inverse))?,
            modulus,
            factorials,
            inverse_factorials,
        })
    }

    /// Takes the values at 0 to d of a polynomial of degree d to `len` of them.
    ///
    /// That at x is `x!/(x − d − 1)!` times the sum of `±values[i] / (i!·(d − i)!·(x − i))`.
    fn extend(&self, values: &mut Vec<u64>, len: usize) -> Result<()> {
        let (modulus, known, over) = (self.modulus, values.len(), &self.inverse_factorials);
        let weights = buffer::collected(paced(0..known, 2).map(|i| {
            let size = modulus.mul(values[i], modulus.mul(over[i], over[known - 1 - i]));
            if (known - i) % 2 == 0 {
                modulus.sub(0, size)
            } else {
                size
            }
        }))?;
        buffer::pad(values, len)?;
        convolve_mod(
            &weights,
            &self.inverses[..len],
            modulus,
            known,
            &mut values[known..],
        )?;
        for (x, value) in paced(values.iter_mut().enumerate().skip(known), 2) {
            *value = modulus.mul(*value, modulus.mul(self.factorials[x], over[x - known]));
        }
        Ok(())
    }
}

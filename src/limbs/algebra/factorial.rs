//! Factorials from the binary digits of their primes' exponents (Borwein, 1985; Schönhage, 1994).

use std::f64::consts::E;

use crate::buffer::{self, Buffer};
use crate::error::Result;
use crate::limbs::arithmetic::trimmed;
use crate::limbs::power::PEAK_MEMORY;
use crate::limbs::product;
use crate::limbs::scratch::Scratch;
use crate::limbs::word_product::{multiply_in_place, multiply_words};
use crate::tuning::integer_algebra::PLAIN_FACTORIAL;

/// The odd parts of 1, 2, 3, …, multiplied for as long as they fit a word, each such word after
/// its last factor. They reach past [`PLAIN_FACTORIAL`].
static RUNS: [(u64, u64); PLAIN_FACTORIAL as usize / 5] = {
    let (mut runs, mut index, mut k) = ([(0, 1u64); _], 0, 1u64);
    while index < runs.len() {
        match runs[index].1.checked_mul(k >> k.trailing_zeros()) {
            Some(product) => (runs[index], k) = ((k, product), k + 1),
            None => index += 1,
        }
    }
    assert!(k > PLAIN_FACTORIAL + 1);
    runs
};

/// As [`factorial`], with no sieve, for n up to [`PLAIN_FACTORIAL`].
#[inline]
pub fn plain_factorial(scratch: &mut Scratch, n: u64) -> Result<(&[u64], u64)> {
    let runs = &RUNS[..RUNS.iter().take_while(|run| run.0 <= n).count()];
    let words = scratch.limbs(runs.len() + 1)?;
    (words.iter_mut().zip(runs)).for_each(|(word, run)| *word = run.1);
    let rest = runs.last().map_or(1, |run| run.0 + 1)..n + 1;
    words[runs.len()] = rest.map(|k| k >> k.trailing_zeros()).product();
    multiply_in_place(words)?;
    Ok((trimmed(words), n - u64::from(n.count_ones())))
}

/// The odd part of `n!`, and the number of zero bits below it, for n from 3 up.
///
/// One that is too long, or whose memory cannot be had, is refused before any work.
pub fn factorial(n: u64) -> Result<(Buffer, u64)> {
    // n! is over (n/e)^n.
    let len = buffer::checked_len((n as f64 * (n as f64 / E).log2() / 64.0) as u128)?;
    buffer::check_available(8 * PEAK_MEMORY * len as u128)?;

    // Each binary digit of the exponents squares the value, and multiplies it by some primes.
    let powers = odd_prime_powers(n)?;
    let mut words = buffer::reserved(powers.len() + 1)?;
    let mut odd = product(&[1], &[1])?;
    for bit in (0..=powers[0].1.ilog2()).rev() {
        let reaching = powers.iter().take_while(|power| power.1 >> bit != 0);
        let chosen = reaching.filter(|power| power.1 >> bit & 1 == 1);
        words.clear();
        words.extend(chosen.map(|power| power.0).chain([1]));
        let root = trimmed(&odd);
        odd = product(&product(root, root)?, multiply_words(&mut words)?)?;
    }
    Ok((odd, exponent(n, 2)))
}

/// The exponent of a prime in `n!`, by Legendre's formula.
fn exponent(mut n: u64, prime: u64) -> u64 {
    let mut sum = 0;
    while n >= prime {
        n /= prime;
        sum += n;
    }
    sum
}

/// Each odd prime up to n, with its exponent in `n!`. The primes rise, so the exponents fall.
fn odd_prime_powers(n: u64) -> Result<Vec<(u64, u64)>> {
    // Eratosthenes' sieve, where entry i stands for 2i + 1.
    let mut is_prime = buffer::filled(n.div_ceil(2) as usize, true)?;
    for i in 1..n.isqrt().div_ceil(2) as usize {
        if is_prime[i] {
            let multiples = is_prime[2 * i * (i + 1)..].iter_mut().step_by(2 * i + 1);
            multiples.for_each(|entry| *entry = false);
        }
    }
    let mut powers = buffer::reserved(is_prime.iter().filter(|&&entry| entry).count())?;
    let primes = (1..is_prime.len()).filter(|&i| is_prime[i]);
    let primes = primes.map(|i| 2 * i as u64 + 1);
    powers.extend(primes.map(|p| (p, exponent(n, p))));
    Ok(powers)
}

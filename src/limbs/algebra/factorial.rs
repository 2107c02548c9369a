//! Factorials from the binary digits of their primes' exponents (Borwein, 1985; Schönhage, 1994).

use std::f64::consts::E;

use crate::buffer::{self, Buffer};
use crate::error::Result;
use crate::limbs::arithmetic::{assign, scale, shift_up, trimmed};
use crate::limbs::product;
use crate::parallel;
use crate::tuning::integer_algebra::WORD_TREE;

/// The memory that the last product holds, in its own lengths: itself, its operands, and transforms.
const PEAK_MEMORY: u128 = 6;

/// `n!` for n from 3 up, which may have zero limbs on top.
///
/// One that is too long, or whose memory cannot be had, is refused before any work.
pub fn factorial(n: u64) -> Result<Vec<u64>> {
    // n! is over (n/e)^n.
    let len = buffer::checked_len((n as f64 * (n as f64 / E).log2() / 64.0) as u128)?;
    buffer::check_available(8 * PEAK_MEMORY * len as u128)?;

    // Each binary digit of the exponents squares the value, and multiplies it by some primes.
    let powers = odd_prime_powers(n)?;
    let mut words = buffer::reserved(powers.len())?;
    let mut odd = product_of_words(&[])?;
    for bit in (0..=powers[0].1.ilog2()).rev() {
        let reaching = powers.iter().take_while(|power| power.1 >> bit != 0);
        let chosen = reaching.filter(|power| power.1 >> bit & 1 == 1);
        pack(&mut words, chosen.map(|power| power.0));
        let root = trimmed(&odd);
        odd = product(&product(root, root)?, &product_of_words(&words)?)?;
    }

    let (odd, twos) = (trimmed(&odd), exponent(n, 2));
    let zero_limbs = (twos / 64) as usize;
    let mut value = buffer::zeroed(zero_limbs + odd.len() + 1)?;
    assign(&mut value[zero_limbs..], odd);
    shift_up(&mut value[zero_limbs..], (twos % 64) as u32);
    Ok(value)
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
    powers.extend(
        primes
            .map(|i| 2 * i as u64 + 1)
            .map(|p| (p, exponent(n, p))),
    );
    Ok(powers)
}

/// Replaces `words` by as few as have the same product as `factors`, taken in order.
fn pack(words: &mut Vec<u64>, factors: impl Iterator<Item = u64>) {
    words.clear();
    let mut word = 1u64;
    for factor in factors {
        word = word.checked_mul(factor).unwrap_or_else(|| {
            words.push(word);
            factor
        });
    }
    words.push(word);
}

/// By a balanced tree. The product may have zero limbs on top.
fn product_of_words(words: &[u64]) -> Result<Buffer> {
    if words.len() < WORD_TREE {
        let mut value = Buffer::new(words.len() + 1)?;
        value[0] = 1;
        for (index, &word) in words.iter().enumerate() {
            value[index + 1] = scale(&mut value[..=index], word, 0);
        }
        return Ok(value);
    }
    let (left, right) = words.split_at(words.len() / 2);
    let (left, right) = parallel::join(
        words.len().saturating_mul(64),
        || product_of_words(left),
        || product_of_words(right),
    );
    product(trimmed(&left?), trimmed(&right?))
}

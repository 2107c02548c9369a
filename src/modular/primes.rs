//! Primality, factors and roots of unity, for words.

use super::scalar::{WordModulus, gcd};

const SMALL_PRIMES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

/// Miller–Rabin on the first twelve primes, which no composite word passes (Sorenson and Webster).
pub fn is_prime(n: u64) -> bool {
    if n < 2 || SMALL_PRIMES.iter().any(|&p| n.is_multiple_of(p)) {
        return SMALL_PRIMES.contains(&n);
    }
    let modulus = WordModulus::nonzero(n);
    let twos = (n - 1).trailing_zeros();
    SMALL_PRIMES.iter().all(|&base| {
        let first = modulus.pow(base, n >> twos);
        let squares = std::iter::successors(Some(first), |&x| Some(modulus.mul(x, x)));
        first == 1 || squares.take(twos as usize).any(|x| x == n - 1)
    })
}

/// The distinct prime factors of `n ≥ 1`, in order.
pub fn prime_factors(n: u64) -> Vec<u64> {
    let (mut factors, mut pending) = (Vec::new(), vec![n]);
    while let Some(n) = pending.pop() {
        if is_prime(n) {
            if let Err(place) = factors.binary_search(&n) {
                factors.insert(place, n);
            }
        } else if n > 1 {
            let divisor = proper_divisor(n);
            pending.extend([divisor, n / divisor]);
        }
    }
    factors
}

/// A proper divisor of a composite, by Pollard's rho in about n^(1/4) steps.
fn proper_divisor(n: u64) -> u64 {
    if let Some(small) = (2..256).find(|&d| n.is_multiple_of(d)) {
        return small;
    }
    let modulus = WordModulus::nonzero(n);
    let mut offset = 1;
    loop {
        let step = |x: u64| modulus.add(modulus.mul(x, x), offset);
        let (mut slow, mut fast, mut divisor) = (2, 2, 1);
        while divisor == 1 {
            (slow, fast) = (step(slow), step(step(fast)));
            divisor = gcd(slow.abs_diff(fast), n);
        }
        if divisor != n {
            return divisor;
        }
        offset += 1;
    }
}

/// The least generator of the nonzero residues of a prime.
pub fn primitive_root(prime: &WordModulus) -> u64 {
    let order = prime.value() - 1;
    let factors = prime_factors(order);
    let generates = |&g: &u64| factors.iter().all(|&q| prime.pow(g, order / q) != 1);
    (1..=order)
        .find(generates)
        .expect("a prime has a generator")
}

/// A root of unity of an odd prime, of the largest order 2^k that there is, and that k.
pub fn two_power_root(prime: &WordModulus) -> (u64, u32) {
    let order = prime.value() - 1;
    let twos = order.trailing_zeros();
    let non_square = (2..=order).find(|&g| prime.pow(g, order / 2) == order);
    let non_square = non_square.expect("half of the residues are not squares");
    (prime.pow(non_square, order >> twos), twos)
}

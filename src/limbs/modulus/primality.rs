//! The test of Baillie, Pomerance, Selfridge and Wagstaff (1980). No composite is known to pass it.

use super::multiplier::Multiplier;
use super::reduction::LimbModulus;
use crate::error::Result;
use crate::limbs::algebra::sqrt;
use crate::limbs::arithmetic::{
    add, assign, bit_len, bits_from, compare, decrement, increment, trailing_zeros, trimmed,
};
use crate::limbs::division::remainder_by_word;
use crate::limbs::product;
use crate::limbs::scratch::Scratch;
use crate::limbs::shifts::shifted_down;
use crate::modular::{gcd, is_prime};

/// The odd primes up to 53, and those from there to 101, as two products.
const SMALL_PRIMES: [u64; 2] = [
    3 * 5 * 7 * 11 * 13 * 17 * 19 * 23 * 29 * 31 * 37 * 41 * 43 * 47 * 53,
    59 * 61 * 67 * 71 * 73 * 79 * 83 * 89 * 97 * 101,
];

/// Whether n may be prime. For one limb the answer is certain. The top limb is not zero.
pub fn is_probable_prime(n: &[u64]) -> Result<bool> {
    let has_factor_in = |&primes: &u64| gcd(primes, remainder_by_word(n, primes)) > 1;
    if n.len() < 2 {
        return Ok(n.first().is_some_and(|&word| is_prime(word)));
    } else if n[0].is_multiple_of(2) || SMALL_PRIMES.iter().any(has_factor_in) {
        return Ok(false);
    }
    let modulus = LimbModulus::new(n, bit_len(n))?;
    Ok(passes_miller_rabin(&modulus)? && !is_square(n)? && passes_lucas(&modulus)?)
}

fn is_square(n: &[u64]) -> Result<bool> {
    let mut scratch = Scratch::new();
    let root = scratch.limbs(n.len().div_ceil(2))?;
    sqrt(root, n)?;
    Ok(compare(&product(root, root)?, n).is_eq())
}

/// The strong test to base 2, for an odd n over 2. Where `n − 1 = odd·2^twos`, a prime has
/// `2^odd = 1`, or −1 among that and its next `twos − 1` squares.
fn passes_miller_rabin(modulus: &LimbModulus) -> Result<bool> {
    let (n, mut scratch) = (modulus.limbs(), Scratch::new());
    let mut rows = scratch.limbs(3 * n.len())?.chunks_exact_mut(n.len());
    let [odd, x, unit] = std::array::from_fn(|_| rows.next().unwrap_or_default());
    x.copy_from_slice(n);
    decrement(x);
    let twos = trailing_zeros(x);
    shifted_down(odd, x, twos);
    let mut multiplier = Multiplier::new(modulus, bit_len(n))?;
    multiplier.enter(unit, &[1])?;
    multiplier.enter(x, &[2])?;
    multiplier.pow(x, odd)?;
    if x == unit {
        return Ok(true);
    }
    modulus.negate(unit);
    for _ in 1..twos {
        if x == unit {
            break;
        }
        multiplier.mul(x, None)?;
    }
    Ok(x == unit)
}

/// The extra strong Lucas test (Grantham, 2001), for an odd n that is no square.
///
/// P is the least from 3 up with `P² − 4` no square by Jacobi's symbol, and `V(k) = α^k + α^−k` for
/// `α + 1/α = P`. Where `n + 1 = odd·2^twos`, a prime has `α^odd = ±1`, or 0 among `V(odd)` and
/// its next `twos − 2` doublings.
fn passes_lucas(modulus: &LimbModulus) -> Result<bool> {
    let (n, mut scratch) = (modulus.limbs(), Scratch::new());
    let mut parameter = 3;
    while let symbol @ 0.. = jacobi(parameter * parameter - 4, n) {
        if symbol == 0 {
            return Ok(n == [parameter + 2]);
        }
        parameter += 1;
    }
    let (above, rows) = scratch.limbs(5 * n.len() + 1)?.split_at_mut(n.len() + 1);
    let mut rows = rows.chunks_exact_mut(n.len());
    let [two, p, v, next] = std::array::from_fn(|_| rows.next().unwrap_or_default());
    assign(above, n);
    increment(above);
    let twos = trailing_zeros(above);
    let mut multiplier = Multiplier::new(modulus, bit_len(n))?;
    multiplier.enter(two, &[2])?;
    multiplier.enter(p, &[parameter])?;
    let mut product_less = |x: &mut [u64], y: Option<&[u64]>, less: &[u64]| {
        multiplier.mul(x, y).map(|()| modulus.sub(x, less))
    };

    // `V(2k) = V(k)² − 2`, and `V(2k + 1) = V(k)·V(k + 1) − P`.
    v.copy_from_slice(two);
    next.copy_from_slice(p);
    for place in (twos..bit_len(above)).rev() {
        let mut pair = [&mut *v, &mut *next];
        pair.swap(0, bits_from(above, place) as usize % 2);
        let [doubled, other] = pair;
        product_less(other, Some(doubled), p)?;
        product_less(doubled, None, two)?;
    }
    // `α^odd` is ±1 where `V(odd)` is ±2, and the next term is ±P.
    let cancels = |x: &[u64], y: &[u64], sum: &mut [u64]| {
        assign(sum, x);
        add(sum, y);
        compare(sum, n).is_eq()
    };
    if v == two && next == p || cancels(v, two, above) && cancels(next, p, above) {
        return Ok(true);
    }
    for _ in 1..twos {
        if trimmed(v).is_empty() {
            return Ok(true);
        }
        product_less(v, None, two)?;
    }
    Ok(false)
}

/// Jacobi's symbol of a word that is not zero over an odd n, by quadratic reciprocity.
fn jacobi(a: u64, n: &[u64]) -> i8 {
    let twos = a.trailing_zeros();
    let odd = a >> twos;
    let flips = (twos % 2 == 1 && matches!(n[0] % 8, 3 | 5)) != (odd % 4 == 3 && n[0] % 4 == 3);
    let rest = match remainder_by_word(n, odd) {
        0 => i8::from(odd == 1),
        rest => jacobi(rest, &[odd]),
    };
    if flips { -rest } else { rest }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The composites under 100,000 that pass each half are OEIS A001262 and A217719.
    #[test]
    fn each_half_passes_the_primes_and_its_known_pseudoprimes_alone() {
        let exceptions = |passes: fn(&LimbModulus) -> Result<bool>| {
            let odd = (5..100_000u64)
                .step_by(2)
                .filter(|n| n.isqrt().pow(2) != *n);
            let passes = |n| passes(&LimbModulus::new(&[n], 20).unwrap()).unwrap();
            Vec::from_iter(odd.filter(|&n| passes(n) != is_prime(n)))
        };
        let strong = [
            2047, 3277, 4033, 4681, 8321, 15841, 29341, 42799, 49141, 52633, 65281, 74665, 80581,
            85489, 88357, 90751,
        ];
        let lucas = [
            989, 3239, 5777, 10877, 27971, 29681, 30739, 31631, 39059, 72389, 73919, 75077,
        ];
        assert_eq!(exceptions(passes_miller_rabin), strong);
        assert_eq!(exceptions(passes_lucas), lucas);
    }
}

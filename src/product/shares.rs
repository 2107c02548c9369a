//! Coefficients as sums of shares, for a caller who wants them modulo a big integer: the explicit
//! Chinese remainder theorem (Montgomery and Silverman, 1990).
//!
//! With M the product of the primes, a coefficient x is `Σ yⱼ·M/pⱼ − q·M`, where the *share* yⱼ is
//! `x/(M/pⱼ)` modulo pⱼ. The caller needs only the residues of `M/pⱼ` and of M, and no step is
//! quadratic in the primes.

use super::garner::{BLOCK_WORDS, Residues};
use super::primes::{MAX_SHARES, Rung};

/// The fewest of the largest primes under 2^50 that hold every value under `2^bits`.
///
/// Each set's product is over 4/5 of its power of 2^50. So the values stay under 5/8 of it.
pub fn primes_for(bits: u64) -> usize {
    (bits + 1).div_ceil(50) as usize
}

/// Those primes, in the order of their shares.
pub fn share_primes(count: usize) -> impl Iterator<Item = u64> + Clone {
    let rung = Rung::of_digits(count);
    (0..count).map(move |place| rung.value(place))
}

impl Residues<'_> {
    /// The number of primes.
    pub fn primes(&self) -> usize {
        self.primes.len()
    }

    /// Calls `consume` with each coefficient's index, and its shares followed by q. The primes are
    /// at least [`primes_for`] the coefficients, which are not negative.
    #[inline]
    pub fn for_each_in_shares(&self, mut consume: impl FnMut(usize, &[u64])) {
        static ZEROS: [u64; BLOCK_WORDS] = [0; _];
        let (count, mut reciprocals) = (self.primes(), [0; MAX_SHARES]);
        for (reciprocal, prime) in reciprocals.iter_mut().zip(&**self.primes) {
            *reciprocal = prime.engine.modulus().quotient(1, 64);
        }
        self.in_blocks(
            |prime, _| (&ZEROS, std::slice::from_ref(&prime.inverse_of_others)),
            &mut |start, shares| {
                let mut words = [0; MAX_SHARES + 1];
                for index in 0..shares.len() {
                    // `Σ yⱼ/pⱼ` is `q + x/M`. This is that times 2^56, and each of its terms falls
                    // short by under 2^−13. So with 1/4 more it is from q up, and under q + 7/8.
                    let mut sum = 1 << 54;
                    for place in 0..count {
                        words[place] = shares.row(place)[index];
                        sum += (words[place] >> 8) * reciprocals[place];
                    }
                    words[count] = sum >> 56;
                    consume(start + index, &words[..=count]);
                }
            },
        );
    }
}

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;

    use super::*;
    use crate::modular::is_prime;

    #[test]
    fn each_set_is_over_four_fifths_of_its_power_of_two() {
        for count in 1..=MAX_SHARES {
            assert!(share_primes(count).all(is_prime));
            let product: BigUint = share_primes(count).product();
            assert!(5u8 * product > BigUint::from(4u8) << (50 * count));
            let bits = 50 * count as u64;
            assert_eq!([bits - 1, bits].map(primes_for), [count, count + 1]);
        }
    }
}

//! Square roots modulo a prime, by Tonelli and Shanks's method.

use crate::modular::{WordModulus, two_power_root};

/// The lesser square root of a residue that is not zero, modulo an odd prime.
pub fn sqrt(x: u64, prime: &WordModulus) -> Option<u64> {
    if x == 1 {
        return Some(1);
    }
    let mut twos = (prime.value() - 1).trailing_zeros();
    let power = prime.pow(x, prime.value() >> twos >> 1);
    let mut root = prime.mul(power, x);
    // Always `root² = x·error`. The order of `error` divides 2^twos, and that of `unity` is 2^twos.
    let (mut error, mut unity) = (prime.mul(root, power), None);
    let squares = |x| std::iter::successors(Some(x), |&x| Some(prime.mul(x, x)));
    while error != 1 {
        let order = squares(error).take(twos as usize).position(|x| x == 1)? as u32;
        let generator = unity.unwrap_or_else(|| two_power_root(prime).0);
        let step = prime.pow(generator, 1 << (twos - order - 1));
        let square = prime.mul(step, step);
        (root, error) = (prime.mul(root, step), prime.mul(error, square));
        (twos, unity) = (order, Some(square));
    }
    Some(root.min(prime.value() - root))
}

//! The greatest common divisor of two integers.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use crate::bigint::div_rem;
use crate::error::Result;

/// Euclid's algorithm while its quotients are long, and then the binary one of `num-bigint`.
pub fn gcd(a: &BigInt, nonzero: &BigInt) -> Result<BigInt> {
    let (mut larger, mut smaller) = (nonzero.abs(), div_rem(a, nonzero)?.1.abs());
    while !smaller.is_zero() {
        let rest = div_rem(&larger, &smaller)?.1;
        if !rest.is_zero() && smaller.bits() - rest.bits() < 64 {
            return Ok(num_integer::Integer::gcd(&smaller, &rest));
        }
        (larger, smaller) = (smaller, rest);
    }
    Ok(larger)
}

//! The example that prints π, against Machin's formula.

#[path = "../../docs/examples/pi.rs"]
#[expect(dead_code, reason = "its `main`")]
mod example;

use exact_ntt::Error;
use exact_ntt::num_bigint::BigInt;

/// `unit·arctan(1/x)`, off by under one for each term of its series.
fn arctan_of_inverse(x: i32, unit: &BigInt) -> BigInt {
    let (mut sum, mut power, mut divisor) = (BigInt::ZERO, unit / x, 1);
    while power.bits() > 0 {
        sum += &power / divisor;
        (power, divisor) = (power / -(x * x), divisor + 2);
    }
    sum
}

#[test]
fn the_digits_are_those_of_machins_formula() {
    let unit = BigInt::from(10).pow(20_020);
    let pi: BigInt = 16 * arctan_of_inverse(5, &unit) - 4 * arctan_of_inverse(239, &unit);
    let expected = pi.to_string().replacen('3', "3.", 1);
    // Six 9s follow the 761st decimal.
    for decimals in (0..100).chain(755..770).chain([5000, 20_000]) {
        assert!(example::pi(decimals).unwrap() == expected[..2 + decimals]);
    }
}

#[test]
fn too_many_digits_are_refused() {
    assert!(matches!(
        example::pi(usize::MAX),
        Err(Error::TooLarge { .. })
    ));
}

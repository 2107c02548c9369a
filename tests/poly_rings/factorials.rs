//! `factorial_mod`.

use exact_ntt::Error;
use exact_ntt::bigint::factorial_mod;

use crate::common::on_every_backend;

#[test]
fn factorials_agree_with_a_plain_loop() {
    // Primes and their powers that n passes, or comes near, and moduli that it never meets.
    let moduli = [
        1,
        2,
        1000,
        65_537,
        200_003,
        200_003 * 200_003,
        7 * 40_009 * 40_009 * 100_003,
        7001u64.pow(5),
        998_244_353,
        3 * 1_000_000_007,
        1 << 63,
        u64::MAX,
        u64::MAX - 58,
    ];
    // Both sides of the first threshold, of squares, and of each doubling of the blocks.
    let edges = [
        32_768, 35_005, 40_009, 65_536, 80_018, 100_001, 167_234, 200_003, 262_144, 400_006,
    ];
    on_every_backend(|| {
        for modulus in moduli {
            let mut expected = 1 % modulus;
            for n in 0..=400_008u64 {
                expected =
                    (u128::from(expected) * u128::from(n.max(1)) % u128::from(modulus)) as u64;
                if n < 300 || n % 9973 == 0 || edges.iter().any(|edge| n.abs_diff(*edge) < 3) {
                    assert_eq!(
                        factorial_mod(n, modulus),
                        Ok(expected),
                        "{n}! modulo {modulus}"
                    );
                }
            }
        }
    });
}

#[test]
fn huge_factorials_are_found_or_refused_at_once() {
    let prime = (1 << 61) - 1;
    assert_eq!(factorial_mod(200_000_000, 1_000_000_007), Ok(933_245_637));
    assert_eq!(
        [1, 2, 3].map(|k| factorial_mod(prime - k, prime)),
        [prime - 1, 1, prime / 2].map(Ok)
    );
    assert_eq!(factorial_mod(u64::MAX, prime), Ok(0));
    assert_eq!(factorial_mod(1 << 60, 4_294_967_291 * 4_294_967_279), Ok(0));
    assert!(matches!(
        factorial_mod(5, 0),
        Err(Error::ZeroModulus { .. })
    ));
}

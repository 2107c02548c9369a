//! Greatest common divisors, roots and primality.

use exact_ntt::Int;
use exact_ntt::num_bigint::BigInt;
use num_integer::Integer;
use num_rational::Ratio;
use num_traits::{One, Signed, Zero};
use proptest::prelude::*;

use crate::common::{for_all, on_every_backend};
use crate::values::{Plain, borders, pairs, random, rough, same, two_to};

fn check_gcds(a: BigInt, b: BigInt) {
    same!(a, b => [a.gcd(b), a.lcm(b)]);
    same!(a, b => { let (found, lcm) = a.extended_gcd_lcm(b); [found.gcd, found.x, found.y, lcm] });
    // Modulo ±1, `BigInt` may give the modulus itself.
    if b.abs() > BigInt::ONE {
        same!(a, b => a.modinv(b));
    }
}

#[test]
fn gcds_and_cofactors_are_those_of_bigint() {
    pairs().for_each(|(a, b)| check_gcds(a, b));
    for (a, b) in (-12..=12).flat_map(|a| (-12..=12).map(move |b| (a, b))) {
        for scale in [BigInt::ONE, two_to(62) - 1, random(1, 200)] {
            check_gcds(a * &scale, b * &scale);
        }
    }
    for_all(
        300,
        (any::<u64>(), 0..12usize, 0..12usize, 0..5usize),
        |(seed, n, m, k)| {
            let common = rough(seed / 2, k) + 1;
            check_gcds(rough(seed, n) * &common, -rough(!seed, m) * &common);
        },
    );
    check_gcds(random(1, 64 * 300) * 77, random(2, 64 * 280) * 77);
    assert_eq!(Int::from(-3).modinv(&Int::ONE), Some(Int::ZERO));
}

#[test]
fn roots_agree_at_the_borders() {
    for a in borders() {
        same!(a => [a.cbrt(), a.abs().sqrt(), a.nth_root(1), a.nth_root(u32::MAX)]);
        for n in [2, 3, 4, 5, 31, 63, 64, 65, 127, 128, 255, 256, 257] {
            same!(a => if n % 2 == 0 { a.abs() } else { a.clone() }.nth_root(n));
        }
    }
}

#[test]
fn roots_step_exactly_at_powers() {
    let check = |root: BigInt, n: u32| {
        let (power, root) = (Int::from(root.pow(n)), Int::from(root));
        let found = [-1, 0, 1].map(|offset| (&power + offset).nth_root(n));
        assert!(
            found == [&root - 1, root.clone(), root.clone()],
            "{root}^{n}"
        );
        let inside = &power + (&power >> (root.bits() + 1));
        assert!(inside.nth_root(n) == root, "{root}^{n}");
    };
    on_every_backend(|| {
        for bits in (2..200).chain([255, 256, 257, 511, 1000, 1500, 2048, 3000, 9000]) {
            for n in [2, 3, 4, 7, 64, 301]
                .into_iter()
                .filter(|&n| u64::from(n) * bits < 40_000)
            {
                for root in [
                    two_to(bits),
                    two_to(bits) - 1,
                    random(bits, bits),
                    rough(bits, bits as usize / 64) + 2,
                ] {
                    check(root, n);
                }
            }
        }
    });
}

#[test]
fn primes_pass_and_hard_composites_do_not() {
    let passes = |n: BigInt| Int::from(n).is_probable_prime();
    for n in -3..2000i32 {
        assert_eq!(passes(n.into()), n > 1 && (2..n).all(|k| n % k != 0), "{n}");
    }
    on_every_backend(|| {
        let mersenne = Vec::from_iter((2..1300).filter(|&k| passes(two_to(k) - 1)));
        assert_eq!(
            mersenne,
            [2, 3, 5, 7, 13, 17, 19, 31, 61, 89, 107, 127, 521, 607, 1279]
        );
        // Composite Fermat numbers, as Mersenne's, pass the strong test to base 2.
        assert!((5..11).all(|k| !passes(two_to(1 << k) + 1)));
        // The first primes past and before powers of two: OEIS A013597 and A013603.
        for (bits, past, before) in [
            (64, 13, 59),
            (128, 51, 159),
            (255, 95, 19),
            (256, 297, 189),
            (1024, 643, 105),
        ] {
            assert_eq!((0..).find(|&k| passes(two_to(bits) + k)), Some(past));
            assert_eq!((0..).find(|&k| passes(two_to(bits) - k)), Some(before));
        }
    });
    // Strong pseudoprimes to the first 12 and 13 primes (Sorenson and Webster, 2017), and a square.
    for text in ["318665857834031151167461", "3317044064679887385961981"] {
        assert!(!passes(text.parse().unwrap()));
    }
    assert!(!passes((two_to(89) - 1u8).pow(2)) && !passes(1 - two_to(89)));
}

#[test]
fn factorials_are_running_products_past_the_table_of_runs() {
    let mut product = BigInt::ONE;
    for n in 0..1010u64 {
        product *= n.max(1);
        assert!(
            exact_ntt::bigint::factorial(n) == Ok(Int::from(&product)),
            "{n}"
        );
    }
}

#[test]
fn ratios_and_complex_numbers_work() {
    use exact_ntt::num_complex::Complex;

    same!(=> {
        let term = |k: i32| Ratio::new(Z::from(1 - k % 2 * 2), Z::from(k));
        let sum = (1..200).map(term).fold(Ratio::zero(), |sum, term| sum + term);
        [sum.numer().clone(), sum.denom().clone(), sum.floor().to_integer()]
    });
    same!(=> Plain(Complex::new(Z::from(3), -Z::one()).powu(150).to_string()));
    #[cfg(feature = "num-bigint-04")]
    assert_eq!(
        num_traits::ToPrimitive::to_f64(&Ratio::new(Int::ONE << 300, Int::from(-3) << 299)),
        Some(-2.0 / 3.0)
    );
}

#[test]
fn inverses_modulo_powers_of_two_are_those_of_bigint() {
    for bits in [63, 64, 65, 128, 129, 191, 1000] {
        for a in [
            BigInt::ONE,
            two_to(bits) - 1,
            two_to(bits) + 1,
            random(1, 70),
            random(2, 3000),
        ] {
            for (a, modulus) in [(&a | BigInt::ONE, two_to(bits)), (a << 1, two_to(bits))] {
                for (x, y) in [(1, 1), (1, -1), (-1, 1), (-1, -1)] {
                    let (a, modulus): (BigInt, BigInt) = (&a * x, &modulus * y);
                    same!(a, modulus => a.modinv(modulus));
                }
            }
        }
    }
}

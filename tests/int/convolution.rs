//! `convolve` on `Int`s, whose short products take ways of their own, against sums of `BigInt`s.

use exact_ntt::num_bigint::BigInt;
use exact_ntt::{Algorithm, Int, convolve, convolve_range, convolve_with};

use crate::common::on_every_backend;
use crate::values::{random, rough, two_to};

fn check(a: &[BigInt], b: &[BigInt]) {
    let mut expected = vec![BigInt::ZERO; a.len() + b.len() - 1];
    for (i, x) in a.iter().enumerate() {
        (expected[i..].iter_mut().zip(b)).for_each(|(sum, y)| *sum += x * y);
    }
    let [x, y, product] =
        [a, b, &expected].map(|terms| Vec::from_iter(terms.iter().map(Int::from)));
    let y = if std::ptr::eq(a, b) { &x } else { &y };
    assert!(convolve(&x, y).unwrap() == product, "{a:x?} by {b:x?}");
    assert!(convolve(a, b).unwrap() == expected, "{a:x?} by {b:x?}");
    assert!(convolve_range::<_, Int>(&x, y, 1..product.len()).unwrap() == product[1..]);
}

/// The largest terms of each size make the largest sums that their words must hold.
#[test]
fn short_products_are_exact_at_the_edges_of_their_sums() {
    on_every_backend(|| {
        for bits in [
            0, 29, 30, 31, 32, 61, 62, 63, 64, 128, 129, 256, 257, 576, 577, 2000,
        ] {
            let largest: BigInt = two_to(bits) - 1;
            for (n, m) in [
                (1, 1),
                (1, 16),
                (3, 2),
                (8, 2),
                (5, 9),
                (16, 16),
                (17, 16),
                (17, 17),
                (2, 40),
            ] {
                let (a, b) = (vec![largest.clone(); n], vec![-&largest; m]);
                check(&a, &a);
                check(&a, &b);
                let mixed = |seed: u64| match seed % 3 {
                    0 => -random(seed, bits),
                    1 => random(seed, bits),
                    _ => rough(seed, bits as usize / 64),
                };
                check(
                    &Vec::from_iter((0..n as u64).map(mixed)),
                    &Vec::from_iter((7..7 + m as u64).map(mixed)),
                );
            }
        }
    });
}

#[test]
fn empty_lists_and_every_algorithm_work() {
    let (a, square) = (
        [Int::ONE << 200u8, Int::NEG_ONE],
        [Int::ONE << 400u16, -(Int::ONE << 201u8), Int::ONE],
    );
    assert!(convolve(&a, &[]).unwrap().is_empty() && convolve(&[], &a).unwrap().is_empty());
    for algorithm in [
        Algorithm::Schoolbook,
        Algorithm::Karatsuba,
        Algorithm::Ntt,
        Algorithm::Fft,
    ] {
        assert_eq!(convolve_with(algorithm, &a, &a).unwrap(), square);
    }
}

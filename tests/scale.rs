//! Many threads and the largest sizes.

mod common;

use common::{on_every_backend, trapezoid, value_at, words};
use exact_ntt::{convolve_mod, limbs};

/// A product of each kind, large enough to be shared between threads, checked at a point.
fn checked_products(seed: u64) -> [Vec<u64>; 3] {
    let len = 40_000 + 3001 * seed as usize;
    let (a, b) = (words(seed, len), words(seed + 100, 50_000));
    let [friendly, other] = [998_244_353, (1 << 61) - 1].map(|modulus| {
        let product = convolve_mod(&a, &b, modulus).unwrap();
        let at = |terms: &[u64]| u128::from(value_at(terms, 123_456_789, modulus));
        assert_eq!(at(&product), at(&a) * at(&b) % u128::from(modulus));
        product
    });
    let mut integer = vec![0; a.len() + b.len()];
    limbs::mul(&mut integer, &a, &b).unwrap();
    // Modulo 2^64 − 59, the radix 2^64 is 59.
    let modulus = u64::MAX - 58;
    let residue = |limbs: &[u64]| u128::from(value_at(limbs, 59, modulus));
    assert_eq!(
        residue(&integer),
        residue(&a) * residue(&b) % u128::from(modulus)
    );
    [friendly, other, integer]
}

#[cfg(feature = "parallel")]
fn on_threads<R: Send>(threads: usize, job: impl FnOnce() -> R + Send) -> R {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    pool.unwrap().install(job)
}

#[test]
#[cfg(feature = "parallel")]
fn results_do_not_depend_on_the_threads() {
    on_every_backend(|| {
        let alone = on_threads(1, || checked_products(60));
        for threads in [2, 3, 8] {
            assert!(on_threads(threads, || checked_products(60)) == alone);
        }
    });
}

#[test]
fn sixteen_callers_at_once_get_right_answers() {
    on_every_backend(|| {
        let start = &std::sync::Barrier::new(16);
        std::thread::scope(|scope| {
            for seed in 0..16 {
                scope.spawn(move || {
                    start.wait();
                    #[cfg(feature = "parallel")]
                    if seed % 2 == 0 {
                        rayon::join(|| checked_products(seed), || checked_products(seed + 16));
                    }
                    checked_products(seed);
                });
            }
        });
    });
}

#[test]
#[cfg(unix)]
fn a_forked_child_and_its_own_child_work_alone() {
    use common::fork::in_child;

    let expected = checked_products(1);
    in_child(|| {
        assert!(checked_products(1) == expected);
        in_child(|| assert!(checked_products(1) == expected));
    });
    assert!(checked_products(1) == expected);
}

#[test]
#[ignore = "takes 12 GB"]
fn maximal_terms_at_two_to_the_twenty_seventh() {
    let len = 1 << 27;
    for modulus in [998_244_353u32, 1_000_000_007] {
        let maximal = vec![modulus - 1; len + 1];
        // Unequal slices, so that the product is no square.
        let product = convolve_mod(&maximal[..len], &maximal[1..], modulus).unwrap();
        assert!(product.into_iter().map(u64::from).eq(trapezoid(len, len)));
    }
}

#[test]
#[ignore = "takes 13 GB"]
fn all_ones_at_a_hundred_million_limbs() {
    common::check_all_ones(100_000_001, 100_000_000);
}

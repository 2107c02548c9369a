//! The calls at the crate's root.

use exact_ntt::num_bigint::{BigInt, BigUint};
use exact_ntt::*;

use crate::common::words;
use crate::inputs::{FRIENDLY, WIDE, integer, integers, signed};
use crate::trials::{run, try_call};

#[test]
fn products_modulo_a_word() {
    run(|trials| {
        for (n, m) in [(1100, 3), (1100, 1100), (9000, 300)] {
            let (a, b) = (words(1, n), words(2, m));
            // Primes with a transform and without, one too wide for it, and an even number.
            for modulus in [FRIENDLY, 7681, WIDE, 0xffff_ffff_0000_0001, 1 << 40] {
                trials.operands = format!("on {n} by {m} modulo {modulus}");
                try_call!(trials, convolve_mod(&a, &b, modulus));
                try_call!(trials, convolve_mod_range(&a, &b, 300..1000, modulus));
                let prepare = || Prepared::new(&b, n, modulus);
                try_call!(trials, prepare().and_then(|b| b.convolve(&a)));
                if n == m {
                    try_call!(trials, convolve_cyclic(&a, &b, modulus));
                    try_call!(trials, convolve_negacyclic(&a[..1024], &b[..1024], modulus));
                }
            }
            try_call!(trials, convolve_wrapping(&a, &b));
        }
        trials.operands.clear();
        let (a, b) = (words(1, 1600), words(2, 900));
        try_call!(trials, convolve_mod_nd(&a, &[40, 40], &b, &[30, 30], WIDE));
        try_call!(
            trials,
            convolve_mod_nd(&a, &[800, 2], &b[..4], &[2, 2], WIDE)
        );
        // A prime stores more twiddles once it has computed them twice.
        let a = Vec::from_iter(words(1, 140_000).into_iter().map(|word| word as u32));
        let square = || convolve_mod(&a, &a, FRIENDLY as u32);
        try_call!(trials, square().and_then(|_| square()));
    });
}

#[test]
fn products_of_words() {
    run(|trials| {
        for (n, m, bits) in [(1100, 3, 20), (600, 600, 20), (600, 600, 50), (600, 70, 64)] {
            trials.operands = format!("on {n} by {m} of {bits} bits");
            let (a, b) = (signed(1, n, bits), signed(2, m, bits));
            try_call!(trials, convolve_wide::<_, BigInt>(&a, &b));
            try_call!(trials, convolve_range::<_, BigInt>(&a, &b, 100..600));
            try_call!(trials, residues(&a, WIDE));
            if bits == 20 {
                try_call!(trials, convolve(&a, &b));
            }
            if bits <= 50 {
                let [a, b] = [&a, &b].map(|f| Vec::from_iter(f.iter().map(|&x| i128::from(x))));
                try_call!(trials, convolve_with(Algorithm::Schoolbook, &a, &b));
                try_call!(trials, convolve_with(Algorithm::Karatsuba, &a, &b));
                try_call!(trials, convolve_with(Algorithm::Ntt, &a, &b));
                try_call!(trials, convolve_with(Algorithm::Fft, &a, &b));
            }
        }
        trials.operands.clear();
        let (a, b) = (signed(1, 1600, 20), signed(2, 900, 20));
        try_call!(trials, convolve_nd::<_, i64>(&a, &[40, 40], &b, &[30, 30]));
        try_call!(
            trials,
            convolve_nd::<_, i64>(&a, &[800, 2], &b[..4], &[2, 2])
        );
    });
}

#[test]
fn products_of_big_terms() {
    run(|trials| {
        let mut outliers = integers(1, 300, 1);
        outliers[7] = integer(1, 200);
        for (name, a, b) in [
            ("term by term", integers(1, 300, 3), integers(2, 2, 3)),
            ("on primes", integers(1, 200, 2), integers(2, 200, 2)),
            ("in slices", integers(1, 200, 40), integers(2, 200, 1)),
            ("as one integer", integers(1, 130, 30), integers(2, 130, 30)),
            ("with an outlier", outliers, integers(2, 300, 1)),
        ] {
            trials.operands = name.into();
            try_call!(trials, convolve(&a, &b));
            try_call!(trials, convolve_range::<_, BigInt>(&a, &b, 50..250));
            let modulus = integer(3, 2);
            try_call!(trials, convolve_mod_big(&a, &b, &modulus));
        }
        trials.operands.clear();
        let (a, b) = (integers(1, 600, 2), integers(2, 144, 2));
        let word = BigInt::from(WIDE);
        try_call!(trials, convolve_mod_big(&a, &b, &word));
        try_call!(trials, convolve_with(Algorithm::Karatsuba, &a[..150], &b));
        try_call!(trials, convolve_with(Algorithm::Fft, &a[..150], &b));
        try_call!(
            trials,
            convolve_nd::<_, BigInt>(&a, &[20, 30], &b, &[12, 12])
        );
        try_call!(
            trials,
            convolve_nd::<_, BigInt>(&a, &[20, 30], &b[..4], &[2, 2])
        );
    });
}

#[test]
fn products_of_huge_terms() {
    run(|trials| {
        let (x, y) = (integer(1, 600), integer(2, 600));
        // The wanted term is zero, so `num-bigint` allocates nothing.
        for y in [y, 5.into(), 1.into()] {
            let (a, b) = ([x.clone(), -&x], [y.clone(), y]);
            try_call!(trials, convolve_range::<_, BigUint>(&a, &b, 1..2));
            try_call!(trials, residues(&a, WIDE));
        }
        trials.foreign_bytes = 20_000;
        let (a, b) = (integers(1, 4, 600), integers(2, 4, 600));
        try_call!(trials, convolve(&a, &b));
        try_call!(trials, convolve_mod_big(&a, &b, &x));
        try_call!(trials, convolve_with(Algorithm::Karatsuba, &a, &b));
        try_call!(trials, convolve_nd::<_, BigInt>(&a, &[2, 2], &b, &[2, 2]));
        try_call!(trials, convolve_with(Algorithm::Fft, &a[..1], &b[..1]));
        let mut outliers = integers(1, 40, 1);
        outliers[7] = x;
        try_call!(trials, convolve(&outliers, &outliers));
    });
}

#[test]
#[cfg(feature = "parallel")]
fn products_on_threads() {
    run(|trials| {
        trials.threads = 3;
        let (a, b) = (signed(1, 20_000, 50), signed(2, 20_000, 50));
        try_call!(trials, convolve_wide::<_, i128>(&a, &b));
        let (a, b) = (words(1, 20_000), words(2, 20_000));
        try_call!(trials, convolve_mod(&a, &b, WIDE));
    });
}

//! The calls in `poly`.

use exact_ntt::num_bigint::BigInt;
use exact_ntt::poly::{ModPoly, PointValues, Poly, PolyModulus, find_recurrence, recurrence_terms};
use exact_ntt::{Int, bigint};

use crate::allocator::spared;
use crate::common::words;
use crate::inputs::{FRIENDLY, WIDE, integer, integers, series, signed};
use crate::trials::{run, try_call};

#[test]
fn modular_algebra() {
    run(|trials| {
        for modulus in [FRIENDLY, WIDE] {
            trials.operands = format!("modulo {modulus}");
            let [f, g, short] = [1300, 600, 3].map(|len| series(1, len, modulus));
            try_call!(trials, f.to_terms(2000));
            try_call!(trials, f.try_add(&g));
            try_call!(trials, f.try_sub(&g));
            try_call!(trials, f.try_mul(&g));
            try_call!(trials, g.pow(3));
            try_call!(trials, short.pow(400));
            try_call!(trials, f.div_rem(&g));
            try_call!(trials, f.div_rem(&short));
            try_call!(trials, f.taylor_shift(5));
            let factors = vec![short; 600];
            try_call!(trials, ModPoly::product(&factors, modulus));
            let (initial, c) = (words(1, 300), words(2, 300));
            try_call!(trials, recurrence_terms(&initial, &c, 3000, 600, modulus));
        }
        trials.operands.clear();
        let [f, g] = [900, 860].map(|len| series(1, len, FRIENDLY));
        try_call!(trials, f.gcd(&g));
        try_call!(trials, g.inverse_mod(&f));
        let terms = words(1, 1100);
        try_call!(trials, find_recurrence(&terms, FRIENDLY));
        // No factorial has an inverse.
        let f = series(1, 600, 1 << 20);
        try_call!(trials, f.taylor_shift(5));
    });
}

#[test]
fn cofactors_kept_moduli_and_factors() {
    run(|trials| {
        let [f, g] = [530, 520].map(|len| series(1, len, FRIENDLY));
        try_call!(trials, f.extended_gcd(&g));
        try_call!(trials, f.partial_gcd(&g, 400));
        try_call!(trials, f.resultant(&g));
        let (kept, short) = (|| PolyModulus::new(&f), series(1, 6, FRIENDLY));
        try_call!(trials, kept().and_then(|kept| kept.pow(&g, &Int::from(7))));
        try_call!(trials, kept().and_then(|kept| kept.compose(&short, &g)));
        // The roots of unity of order 128, and a square with a few long factors.
        let circle = ModPoly::new([vec![256], vec![0; 127], vec![1]].concat(), 257u64).unwrap();
        try_call!(trials, circle.factor());
        let square = series(1, 40, 2).pow(16).unwrap();
        try_call!(trials, square.factor());
        try_call!(trials, square.roots());
        let (key, ring) = (
            series(1, 2, 64),
            ModPoly::new([vec![1], vec![0; 519], vec![1]].concat(), 64).unwrap(),
        );
        try_call!(
            trials,
            (spared(|| &key * 2 + ring.pow(0).unwrap())).inverse_mod(&ring)
        );
        try_call!(trials, bigint::factorial_mod(400_000, WIDE));
    });
}

#[test]
fn modular_algebra_past_a_word() {
    run(|trials| {
        // Whole terms, and terms in slices.
        for (bits, len) in [(127u32, 300), (607, 60)] {
            trials.operands = format!("modulo 2^{bits} - 1");
            let prime = (Int::ONE << bits) - 1u8;
            let terms = Vec::from_iter(integers(1, len, 10).into_iter().map(Int::from));
            let poly = |len: usize| ModPoly::new(terms[..len].to_vec(), prime.clone()).unwrap();
            let (f, g) = (poly(len), poly(len / 2));
            try_call!(trials, f.try_sub(&g));
            try_call!(trials, f.try_mul(&g));
            try_call!(trials, f.div_rem(&g));
            try_call!(trials, f.to_terms(600));
            try_call!(
                trials,
                g.evaluate_many(&terms[..len / 2]).and_then(|_| f.pow(1))
            );
        }
    });
}

#[test]
fn modular_series() {
    run(|trials| {
        for modulus in [FRIENDLY, WIDE] {
            for len in [4, 700] {
                trials.operands = format!("on {len} terms modulo {modulus}");
                let (f, g) = (series(1, len, modulus), series(0, len, modulus));
                try_call!(trials, f.inverse_series(700));
                try_call!(trials, f.log_series(700));
                try_call!(trials, g.exp_series(700));
                try_call!(trials, f.pow_series(1 << 40, 700));
                try_call!(trials, g.pow_series(200, 700));
                try_call!(trials, f.sqrt_series(700));
            }
        }
        // By baby steps and giant steps, and by Kinoshita and Li's method.
        for len in [120, 410] {
            trials.operands = format!("on {len} terms");
            let (f, g) = (series(1, len, FRIENDLY), series(0, len, FRIENDLY));
            try_call!(trials, g.compose_series(&f, len));
            try_call!(trials, g.revert_series(len));
        }
        trials.operands.clear();
        // Words of 32 bits are widened and narrowed.
        let f = ModPoly::new(vec![1u32; 1100], FRIENDLY as u32).unwrap();
        try_call!(trials, f.log_series(1100));
    });
}

#[test]
fn modular_points() {
    run(|trials| {
        // On a tree, and without one.
        for (len, modulus) in [(600, FRIENDLY), (600, WIDE), (450, 1_000_000_007)] {
            trials.operands = format!("at {len} points modulo {modulus}");
            let (xs, ys) = (Vec::from_iter(0..len as u64), words(1, len));
            let f = series(1, len, modulus);
            try_call!(trials, ModPoly::interpolate(&xs, &ys, modulus));
            if len == 600 {
                try_call!(trials, f.evaluate_many(&xs));
            }
        }
        trials.operands.clear();
        let long = series(1, 70_000, FRIENDLY);
        try_call!(trials, long.evaluate_many(&[2, 3]));
        let (f, xs) = (series(1, 200, FRIENDLY), Vec::from_iter(0..600));
        let through_values = || {
            let a = f.at_points(&xs)?;
            let b = a.try_mul(&a)?.try_add(&a)?.try_sub(&a)?;
            let (xs, ys) = spared(|| (xs.clone(), b.values().to_vec()));
            PointValues::new(xs, ys, b.max_degree(), FRIENDLY)?.interpolate()
        };
        try_call!(trials, through_values());
    });
}

#[test]
fn integer_polynomials() {
    run(|trials| {
        let (f, g) = (Poly::new(signed(1, 300, 9)), Poly::new(signed(2, 140, 9)));
        let (line, ones) = (Poly::new([1, 1]), Poly::new([1; 200]));
        let spaced = |step, terms| (0..terms).map(move |k| i32::from(k % step == 0));
        let (sparse, sparser) = (Poly::new(spaced(2, 5)), Poly::new(spaced(150, 151)));
        try_call!(trials, f.pow(1));
        try_call!(trials, f.pow(3));
        try_call!(trials, line.pow(300));
        try_call!(trials, sparse.pow(70));
        // Miller's recurrence, in words and with a long history.
        let (gaps, wide_gaps) = (Poly::new(spaced(60, 61)) + &line, &sparser + &line);
        try_call!(trials, gaps.pow(9));
        try_call!(trials, wide_gaps.pow(9));
        for factors in [vec![f.clone()], vec![f.clone(); 3], vec![line.clone(); 300]] {
            try_call!(trials, Poly::product(&factors));
        }
        for divisor in [&line, &ones, &wide_gaps, &(&sparser + &ones)] {
            try_call!(trials, f.div_rem(&Poly::new(monic(divisor))));
        }
        try_call!(trials, line.div_rem(&f).and_then(|_| g.div_rem(&f)));
        for series in [&line, &ones, &wide_gaps, &Poly::new([1, -1, -1])] {
            let series = Poly::new(monic(series).into_iter().rev());
            try_call!(trials, series.inverse_series(600));
        }
        // Most of its terms are zeros on top.
        let cancelled = Poly::new([vec![1], vec![0; 399], vec![1]].concat());
        try_call!(trials, cancelled.inverse_series(800));
        for inner in [&line, &sparse, &Poly::new([0, 3]), &Poly::new([7])] {
            try_call!(trials, f.compose(inner).and_then(|_| f.pow(1)));
        }
        try_call!(trials, line.compose(&f));
    });
}

/// The coefficients, with 1 on top.
fn monic(f: &Poly) -> Vec<BigInt> {
    spared(|| [&f.coefficients()[..f.degree().unwrap()], &[1.into()]].concat())
}

#[test]
fn integer_interpolation() {
    run(|trials| {
        let xs = Vec::from_iter((0..200).map(BigInt::from));
        let values = |terms: Vec<i64>| {
            let at = |x| (terms.iter()).rfold(BigInt::ZERO, |sum, term| sum * x + term);
            Vec::from_iter(xs.iter().map(at))
        };
        for (method, ys) in [
            ("Newton's", values(signed(1, 10, 9))),
            ("on primes", values(signed(1, 200, 9))),
            ("Lagrange's", integers(1, 200, 1)),
        ] {
            trials.operands = method.into();
            try_call!(trials, Poly::interpolate(&xs, &ys));
        }
        trials.operands.clear();
        let squares = Vec::from_iter(xs[..60].iter().map(|x| x * x * x));
        try_call!(trials, Poly::interpolate(&squares, &xs[..60]));
    });
}

#[test]
fn polynomials_with_huge_terms() {
    run(|trials| {
        let (x, one) = (integer(1, 600), BigInt::from(1));
        // The results are short, so `num-bigint` allocates nothing large.
        let (f, root) = (Poly::new([-&x, one.clone()]), Poly::new([x.clone()]));
        let g = Poly::new([x.clone(), -&x, x.clone(), -&x]);
        let unit = Poly::new([1]);
        try_call!(trials, g.compose(&unit));
        trials.foreign_bytes = 64_000;
        try_call!(trials, f.compose(&root));
        try_call!(trials, g.compose(&root));
        try_call!(trials, g.compose(&f));
        let scaled = Poly::new([BigInt::ZERO, x.clone()]);
        try_call!(trials, g.compose(&scaled));
        try_call!(trials, f.pow(5));
        try_call!(trials, g.div_rem(&f));
        let series = Poly::new([one, x.clone()]);
        try_call!(trials, series.inverse_series(5));
        let (xs, ys) = (integers(1, 3, 600), integers(2, 3, 600));
        try_call!(trials, Poly::interpolate(&xs, &ys));
    });
}

#[test]
fn polynomial_text() {
    run(|trials| {
        let terms = (0..600).map(|k| format!("{k}x^{} - ({k} + x)", k * 7 % 400));
        for text in [
            Vec::from_iter(terms).join(" + "),
            "(x + 1)".repeat(200),
            "2 * x * ".repeat(1100) + "1",
            "(1 + x)^200 (1 + x^1000 + x^3000)^9".into(),
            format!("(1{})^2", " + x^100 + 1".repeat(200)),
            " ".repeat(40_000) + "(3)! + 3000!",
            "1_0".repeat(3000),
        ] {
            trials.operands = text.trim_start()[..12].into();
            try_call!(trials, text.parse::<Poly>());
        }
        trials.foreign_bytes = 40_000;
        for text in ["3^30000 * 5^30000 x", "1234567890123456789012345e20000"] {
            trials.operands = text.into();
            try_call!(trials, text.parse::<Poly>());
        }
    });
}

#[test]
#[cfg(feature = "parallel")]
fn polynomials_on_threads() {
    run(|trials| {
        trials.threads = 3;
        let (xs, ys) = (Vec::from_iter(0..4200), words(1, 4200));
        try_call!(trials, ModPoly::interpolate(&xs, &ys, FRIENDLY));
        let factors = vec![series(1, 1100, FRIENDLY); 4];
        try_call!(trials, ModPoly::product(&factors, FRIENDLY));
        let f = series(1, 4200, 1 << 10);
        try_call!(trials, f.taylor_shift(5));
        let factors = vec![Poly::new(signed(1, 2000, 9)); 4];
        try_call!(trials, Poly::product(&factors));
    });
}

//! Inputs on which a general method would lose to a simple one.

use exact_ntt::{
    Int, Prepared, bigint, convolve_cyclic, convolve_mod, ntt,
    num_bigint::BigUint,
    poly::{ModPoly, Poly, find_recurrence},
};
use flint3_sys as sys;
use rand::rngs::StdRng;

use crate::{
    crates::CONTEST_PRIME,
    fmpz_poly::Polynomial,
    gmp::Natural,
    heat::Heat,
    inputs::{Ours, bigints, biguint, limbs, uniform},
    nmod_poly::{Case, NmodPoly, rows_modulo},
    results::Times,
    sizes::Shape,
    track::Track,
};

const FULL_PRIME: u64 = u64::MAX - 58;

pub fn run(track: &mut Track) {
    kept_operands(track);
    compositions(track);
    rows_modulo(
        track,
        "shift modulo 2^64 - 59",
        &[17, 40, 100],
        FULL_PRIME,
        shift,
    );
    rows_modulo(
        track,
        "recurrence modulo 2^64 - 59",
        &[10, 100],
        FULL_PRIME,
        recurrence,
    );
    rows_modulo(track, "gcd modulo 2^64 - 59", &[30, 300], FULL_PRIME, gcd);
    rows_modulo(track, "gcd modulo 2", &[100, 1000], 2, gcd);
    even_moduli(track);
}

/// What is prepared races what is not.
fn kept_operands(track: &mut Track) {
    let modulus = (1u64 << 61) - 1;
    for len in [100, 4096] {
        track.row("Prepared on bytes", Shape::single(len), |heat, rng| {
            let [a, b] = [len; 2].map(|len| uniform(rng, len, 0..256));
            let prepared = Prepared::new(&a, len, modulus).unwrap();
            let mut field = heat.ours(|| prepared.convolve(&b).unwrap(), |c| c);
            field.peer(
                "convolve_mod",
                || || convolve_mod(&a, &b, modulus).unwrap(),
                |c| c,
            );
            field.time()
        });
    }
    for len in [4, 16, 32, 64, 119] {
        track.row("Plan::multiply", Shape::single(len), |heat, rng| {
            let [a, b] = [len; 2].map(|len| uniform(rng, len, 0..CONTEST_PRIME));
            let plan = ntt::Plan::cyclic(len, CONTEST_PRIME).unwrap();
            let mut field = heat.ours(|| plan.multiply(&a, &b).unwrap(), |c| c);
            let plain = || convolve_cyclic(&a, &b, CONTEST_PRIME).unwrap();
            field.peer("convolve_cyclic", || plain, |c| c);
            field.time()
        });
    }
}

fn compositions(track: &mut Track) {
    let inners: [(&str, &[i64]); 4] = [
        ("-x", &[0, -1]),
        ("12345x", &[0, 12345]),
        ("x^5", &[0, 0, 0, 0, 0, 1]),
        ("x + 1", &[1, 1]),
    ];
    for (name, inner) in inners {
        for len in [50, 5000] {
            track.row(
                &format!("series at {name}"),
                Shape::single(len),
                |heat, rng| {
                    let modulus = CONTEST_PRIME;
                    let mut case = Case {
                        len,
                        modulus,
                        heat,
                        rng,
                    };
                    let (f, theirs) = case.operand(&[], len);
                    let g = ModPoly::new(exact_ntt::residues(inner, modulus).unwrap(), modulus)
                        .unwrap();
                    let their_inner = NmodPoly::new(&g);
                    // FLINT's series take no constant term.
                    let flint = || match inner[0] {
                        0 => theirs.compose_series(&their_inner, len),
                        by => theirs.with_word(sys::nmod_poly_taylor_shift, by as u64),
                    };
                    case.race(|| f.compose_series(&g, len), flint)
                },
            );
        }
        for len in [50, 1000] {
            track.row(
                &format!("Poly at {name}"),
                Shape::single(len),
                |heat, rng| {
                    let (f, g) = (Poly::new(bigints(rng, len, 30)), Poly::new(inner.to_vec()));
                    let theirs = |f: &Poly| Polynomial::new(f.coefficients());
                    let mut field = heat.ours(|| f.compose(&g).unwrap(), |h| theirs(&h));
                    let (f, g) = (theirs(&f), theirs(&g));
                    field.peer("FLINT", || move || f.compose(&g), |h| h);
                    field.time()
                },
            );
        }
    }
}

fn shift(mut case: Case<u64>) -> Times {
    let ((f, theirs), by) = (case.operand(&[], case.len), case.words(1)[0]);
    case.race(
        || f.taylor_shift(by),
        || theirs.with_word(sys::nmod_poly_taylor_shift, by),
    )
}

fn recurrence(mut case: Case<u64>) -> Times {
    let (terms, modulus) = (case.words(case.len), case.modulus);
    let (_, flint) = case.operand(&[], 1);
    let mut field = case
        .heat
        .ours(|| find_recurrence(&terms, modulus).unwrap(), |c| c);
    // FLINT gives the characteristic polynomial.
    let read = |f: NmodPoly| {
        Vec::from_iter(
            f.into_terms()
                .iter()
                .rev()
                .skip(1)
                .map(|c| (modulus - c) % modulus),
        )
    };
    field.peer("FLINT", || || flint.minimal_polynomial(&terms), read);
    field.time()
}

fn gcd(case: Case<u64>) -> Times {
    let [f, g] = [(); 2].map(|()| {
        ModPoly::new(uniform(case.rng, case.len, 0..case.modulus), case.modulus).unwrap()
    });
    let theirs = [&f, &g].map(NmodPoly::new);
    case.race(
        || f.gcd(&g),
        || theirs[0].binary(sys::nmod_poly_gcd, &theirs[1]),
    )
}

fn even_moduli(track: &mut Track) {
    let odd =
        |rng: &mut StdRng, len: usize| biguint(&limbs(rng, 64 * len - 1)) | BigUint::from(1u8);
    for len in [2, 5, 16, 100] {
        // The limbs of the modulus's odd part.
        for (name, odd_len) in [("2^k", 0), ("an odd multiple of 2^k", len / 2)] {
            let modulus = |rng: &mut StdRng| match odd_len {
                0 => BigUint::from(1u8) << (64 * len),
                _ => odd(rng, odd_len) << (64 * (len - odd_len)),
            };
            track.row(
                &format!("power modulo {name}"),
                Shape::single(len),
                |heat, rng| power(heat, [odd(rng, len), odd(rng, len), modulus(rng)]),
            );
            track.row(
                &format!("inverse modulo {name}"),
                Shape::single(len),
                |heat, rng| {
                    let (a, modulus) = (odd(rng, len), modulus(rng));
                    let common = bigint::gcd(&a, &modulus).unwrap();
                    inverse(heat, [a / &common, modulus / &common])
                },
            );
        }
    }
    track.row("10^(7^12000) modulo 2^k", Shape::single(512), |heat, _| {
        power(
            heat,
            [
                10u8.into(),
                BigUint::from(7u8).pow(12_000),
                BigUint::from(1u8) << 32_768,
            ],
        )
    });
}

fn power(heat: Heat, operands: [BigUint; 3]) -> Times {
    let [base, exponent, modulus] = operands.clone().map(Int::from);
    let mut field = heat.ours(
        || bigint::pow_mod(&base, &exponent, &modulus).unwrap(),
        Int::unsigned,
    );
    let [base, exponent, modulus] = operands.each_ref().map(Natural::from_biguint);
    field.peer(
        "GMP",
        || move || base.pow_mod(&exponent, &modulus),
        |x| x.to_biguint(),
    );
    field.time()
}

fn inverse(heat: Heat, operands: [BigUint; 2]) -> Times {
    let [a, modulus] = operands.clone().map(Int::from);
    let mut field = heat.ours(
        || bigint::inverse_mod(&a, &modulus).unwrap().unwrap(),
        Int::unsigned,
    );
    let [a, modulus] = operands.each_ref().map(Natural::from_biguint);
    field.peer(
        "GMP",
        || move || a.inverse_mod(&modulus),
        |x| x.to_biguint(),
    );
    field.time()
}

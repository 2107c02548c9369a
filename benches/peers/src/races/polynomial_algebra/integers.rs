//! The rows of `Poly`.

use exact_ntt::{num_bigint::BigInt, poly::Poly};
use rand::rngs::StdRng;

use crate::{
    fmpz_poly::{Polynomial, integers},
    inputs::{bigints, pentagonal},
    sizes::Shape,
    track::Track,
};

pub fn run(track: &mut Track) {
    for (count, len, bits) in [(30, 3, 10), (300, 5, 30), (20, 1_000, 8)] {
        product(track, count, len, bits);
    }
    for count in [100, 2_000] {
        from_roots(track, count);
    }
    for (len, divisor_len, bits) in [
        (30, 30, 20),
        (300, 200, 64),
        (500, 500, 1_000),
        (3_000, 3_000, 20),
        (20_000, 20_000, 100),
        (10_000, 4, 50),
        (10, 5_000, 200),
    ] {
        quotient(track, len, divisor_len, bits);
    }
    for (len, inner_len, bits) in [
        (10, 10, 5),
        (50, 2, 1),
        (1_500, 2, 1),
        (300, 3, 10),
        (40, 100, 8),
    ] {
        composition(track, len, inner_len, bits);
    }
    for (len, terms, bits) in [
        (3, 10_000, 1),
        (50, 50, 4),
        (20, 1_000, 10),
        (1_500, 1_500, 2),
    ] {
        let text = format!("{len} terms of {bits} bits, to {terms}");
        inverse(track, Shape { size: terms, text }, |rng| {
            [vec![1.into()], bigints(rng, len - 1, bits)].concat()
        });
    }
    let text = "Euler's product, to 20000".to_owned();
    inverse(track, Shape { size: 20_000, text }, |_| pentagonal(20_000));
}

fn theirs(f: &Poly) -> Polynomial {
    Polynomial::new(f.coefficients())
}

fn random(rng: &mut StdRng, len: usize, bits: usize) -> Poly {
    Poly::new(bigints(rng, len, bits))
}

fn product(track: &mut Track, count: usize, len: usize, bits: usize) {
    let text = format!("{count} factors of {len} terms, {bits} bits");
    let size = count * len;
    track.row("Poly::product", Shape { size, text }, |heat, rng| {
        let factors = Vec::from_iter((0..count).map(|_| random(rng, len, bits)));
        let mut field = heat.ours(|| Poly::product(&factors).unwrap(), |f| theirs(&f));
        let copies = Vec::from_iter(factors.iter().map(theirs));
        field.peer("FLINT", || move || Polynomial::product(&copies), |f| f);
        field.time()
    });
}

fn from_roots(track: &mut Track, count: usize) {
    track.row(
        "Poly::product, linear",
        Shape::single(count),
        |heat, rng| {
            let roots = bigints(rng, count, 12);
            let factors = Vec::from_iter(roots.iter().map(|root| Poly::new([-root, 1.into()])));
            let mut field = heat.ours(|| Poly::product(&factors).unwrap(), |f| theirs(&f));
            let roots = integers(&roots);
            field.peer("FLINT", || move || Polynomial::from_roots(&roots), |f| f);
            field.time()
        },
    );
}

fn quotient(track: &mut Track, len: usize, divisor_len: usize, bits: usize) {
    let text = format!("{len} terms by {divisor_len}, {bits} bits");
    track.row("Poly::div_rem", Shape { size: len, text }, |heat, rng| {
        let b = random(rng, divisor_len, bits);
        let a = &b * random(rng, len, bits);
        let read = |(quotient, rest)| [theirs(&quotient), theirs(&rest)];
        let mut field = heat.ours(|| a.div_rem(&b).unwrap(), read);
        let (a, b) = (theirs(&a), theirs(&b));
        field.peer("FLINT", || move || a.div_rem(&b), |pair| pair);
        field.time()
    });
}

fn composition(track: &mut Track, len: usize, inner_len: usize, bits: usize) {
    let text = format!("{len} terms at {inner_len} of {bits} bits");
    track.row("Poly::compose", Shape { size: len, text }, |heat, rng| {
        let (f, g) = (random(rng, len, 30), random(rng, inner_len, bits));
        let mut field = heat.ours(|| f.compose(&g).unwrap(), |h| theirs(&h));
        let (f, g) = (theirs(&f), theirs(&g));
        field.peer("FLINT", || move || f.compose(&g), |h| h);
        field.time()
    });
}

fn inverse(track: &mut Track, shape: Shape, series: impl FnOnce(&mut StdRng) -> Vec<BigInt>) {
    let terms = shape.size;
    track.row("Poly::inverse_series", shape, |heat, rng| {
        let f = Poly::new(series(rng));
        let mut field = heat.ours(|| f.inverse_series(terms).unwrap(), |g| theirs(&g));
        let f = theirs(&f);
        field.peer("FLINT", || move || f.inverse_series(terms), |g| g);
        field.time()
    });
}

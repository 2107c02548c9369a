use exact_ntt::{Coefficient, Int, convolve, num_bigint::BigInt, poly::Poly};

use crate::{
    flint::{Integer, mul_polynomials},
    fmpz_poly::{Polynomial, integers},
    inputs::bigints,
    sizes::Shape,
    track::{Race, Track},
};

pub const RACE: Race = Race {
    name: "uneven-polynomials",
    work: "`convolve` on `BigInt`s of every shape, and `Poly`'s powers, values and interpolation",
    unit: "terms or points",
    run,
};

fn run(track: &mut Track) {
    products::<BigInt>(track);
    algebra(track);
    track.aside = Some("on Int");
    products::<Int>(track);
}

fn products<T: Coefficient + From<BigInt> + Into<BigInt>>(track: &mut Track) {
    for (len, sizes) in [
        (3, &[20, 100, 2_000, 50_000, 1_000_000][..]),
        (4, &[200, 700]),
        (10, &[20, 64, 300, 1_500, 10_000, 300_000]),
        (30, &[50, 130, 500, 1_200, 5_000]),
        (100, &[20, 64, 250, 1_000, 30_000]),
        (500, &[40, 150, 600]),
        (3_000, &[20, 100, 450]),
    ] {
        for &bits in sizes {
            product::<T>(track, "balanced", [len; 2], [bits; 2]);
        }
    }
    for (long, short, bits) in [
        (3_000, 2, 30),
        (3_000, 2, 200),
        (1_000, 3, 64),
        (1_000, 3, 3_000),
        (2_000, 12, 100),
        (2_000, 50, 1_000),
        (60, 2, 100_000),
    ] {
        product::<T>(track, "lopsided in length", [long, short], [bits; 2]);
    }
    for (lens, bits) in [
        ([8, 8], [200_000, 60]),
        ([40, 40], [3_000, 20]),
        ([300, 300], [20_000, 100]),
        ([1_000, 1_000], [1_000, 10]),
        ([2_000, 5], [20, 10_000]),
    ] {
        product::<T>(track, "lopsided in bits", lens, bits);
    }
}

fn algebra(track: &mut Track) {
    for (len, bits, exponent) in [
        (2, 1, 100),
        (2, 1, 5_000),
        (2, 100, 300),
        (3, 2, 40),
        (3, 8, 1_500),
        (8, 20, 100),
        (40, 4, 30),
        (300, 64, 5),
    ] {
        power(track, len, bits, exponent);
    }
    for (len, points, bits) in [
        (12, 12, 4),
        (100, 100, 7),
        (1_000, 300, 10),
        (300, 100, 64),
        (50, 20, 2_000),
        (30_000, 1, 40),
    ] {
        values(track, len, points, bits);
    }
    for (len, bits) in [(12, 10), (40, 64), (150, 30), (300, 1_000), (1_200, 64)] {
        interpolation(track, "interpolate, whole answer", len, bits, true);
    }
    for (len, bits) in [(12, 10), (60, 64), (400, 30)] {
        interpolation(track, "interpolate, random values", len, bits, false);
    }
}

fn product<T: Coefficient + From<BigInt> + Into<BigInt>>(
    track: &mut Track,
    work: &str,
    [n, m]: [usize; 2],
    bits: [usize; 2],
) {
    let text = format!("{n} x {m}, {} x {} bits", bits[0], bits[1]);
    track.row(work, Shape { size: n, text }, |heat, rng| {
        let (a, b) = (bigints(rng, n, bits[0]), bigints(rng, m, bits[1]));
        let [x, y] = [&a, &b].map(|terms| Vec::from_iter(terms.iter().cloned().map(T::from)));
        let read = |c: Vec<T>| integers(&Vec::from_iter(c.into_iter().map(T::into)));
        let mut field = heat.ours(|| convolve(&x, &y).unwrap(), read);
        let prepare = || {
            let (a, b) = (integers(&a), integers(&b));
            move || mul_polynomials(&a, &b)
        };
        field.peer("FLINT", prepare, |c| c);
        field.time()
    });
}

fn power(track: &mut Track, len: usize, bits: usize, exponent: u64) {
    let text = format!("{len} terms of {bits} bits, to the {exponent}");
    track.row("pow", Shape { size: len, text }, |heat, rng| {
        let f = Poly::new(bigints(rng, len, bits));
        let read = |power: Poly| Polynomial::new(power.coefficients());
        let mut field = heat.ours(|| f.pow(exponent).unwrap(), read);
        let theirs = read(f.clone());
        field.peer("FLINT", || move || theirs.pow(exponent), |power| power);
        field.time()
    });
}

fn values(track: &mut Track, len: usize, points: usize, bits: usize) {
    let text = format!("{len} terms at {points} points of {bits} bits");
    track.row("evaluate_many", Shape { size: len, text }, |heat, rng| {
        let (f, xs) = (Poly::new(bigints(rng, len, 40)), bigints(rng, points, bits));
        let mut field = heat.ours(|| f.evaluate_many(&xs), |ys| integers(&ys));
        let prepare = || {
            let (f, xs) = (Polynomial::new(f.coefficients()), integers(&xs));
            move || f.evaluate_many(&xs)
        };
        field.peer("FLINT", prepare, |ys| ys);
        field.time()
    });
}

/// At 0, 1, 2 and so on. The `bits` are the coefficients' if the answer `is_whole`, else the values'.
fn interpolation(track: &mut Track, work: &str, len: usize, bits: usize, is_whole: bool) {
    let text = format!("{len} points, {bits} bits");
    track.row(work, Shape { size: len, text }, |heat, rng| {
        let xs = Vec::from_iter((0..len).map(BigInt::from));
        let mut ys = bigints(rng, len, bits);
        if is_whole {
            ys = Poly::new(ys).evaluate_many(&xs);
        }
        let read = |(f, denominator): (Poly, BigInt)| {
            let numerator = Polynomial::new(f.coefficients());
            (numerator, Integer::from_bigint(&denominator))
        };
        let mut field = heat.ours(|| Poly::interpolate(&xs, &ys).unwrap(), read);
        let prepare = || {
            let (xs, ys) = (integers(&xs), integers(&ys));
            move || Polynomial::interpolate(&xs, &ys, is_whole)
        };
        field.peer("FLINT", prepare, |answer| answer);
        field.time()
    });
}

use exact_ntt::{num_bigint::BigInt, poly::Poly};
use rand::rngs::StdRng;

use crate::{
    flint,
    fmpz_poly::Polynomial,
    inputs::{bigints, pentagonal},
    sizes::Shape,
    track::{Race, Track},
};

pub const RACE: Race = Race {
    name: "integer-series",
    work: "`Poly`'s series: products, quotients, powers, products of many factors, composition, reversion and roots",
    unit: "the terms that are wanted",
    run,
};

/// A kind of series. Each starts with 1.
#[derive(Clone, Copy)]
enum Kind {
    /// Every term has so many bits.
    Dense(usize),
    /// So many terms, of so many bits.
    Short(usize, usize),
    /// Terms that gain about 2 bits each.
    Growing,
    /// `Π (1 − x^k)`, which has about 1.6·√n terms.
    Euler,
    /// Its inverse, whose terms have about 3.7·√n bits.
    Partitions,
}
use Kind::{Dense, Euler, Growing, Partitions, Short};

impl Kind {
    fn name(self) -> String {
        match self {
            Dense(bits) => format!("{bits} bits"),
            Short(len, bits) => format!("{len} terms of {bits} bits"),
            Growing => "growing".into(),
            Euler => "Euler's".into(),
            Partitions => "partitions".into(),
        }
    }

    fn series(self, rng: &mut StdRng, terms: usize) -> Poly {
        let later = match self {
            Dense(bits) => bigints(rng, terms - 1, bits),
            Short(len, bits) => bigints(rng, len - 1, bits),
            Growing => (1..terms).flat_map(|k| bigints(rng, 1, 2 * k)).collect(),
            Euler => return Poly::new(pentagonal(terms)),
            Partitions => return Euler.series(rng, terms).inverse_series(terms).unwrap(),
        };
        [BigInt::ONE].into_iter().chain(later).collect()
    }
}

type Ours = fn(&Poly, &Poly, usize) -> exact_ntt::Result<Poly>;
type Theirs = fn(&Polynomial, &Polynomial, usize) -> Polynomial;

fn run(track: &mut Track) {
    let all = &[20, 170, 1_900, 20_000][..];
    let (most, few) = (&[24, 300, 4_500][..], &[20, 110, 900][..]);
    for (a, b, sizes) in [
        (Dense(10), Dense(10), all),
        (Dense(200), Dense(200), all),
        (Growing, Growing, most),
        (Partitions, Partitions, &all[1..]),
        (Euler, Growing, &most[1..]),
    ] {
        let work = format!("product, {} by {}", a.name(), b.name());
        let operands = |rng: &mut _, terms| [a.series(rng, terms), b.series(rng, terms)];
        rows(
            track,
            &work,
            sizes,
            operands,
            Poly::mul_series,
            Polynomial::mul_series,
        );
    }
    for (a, b, sizes) in [
        (Dense(4), Dense(4), most),
        (Dense(20), Short(3, 2), all),
        (Dense(20), Short(12, 8), most),
        (Dense(1), Euler, &all[1..]),
        (Growing, Growing, few),
    ] {
        let work = format!("quotient, {} by {}", a.name(), b.name());
        let operands = |rng: &mut _, terms| [a.series(rng, terms), b.series(rng, terms)];
        rows(
            track,
            &work,
            sizes,
            operands,
            Poly::div_series,
            Polynomial::div_series,
        );
    }
    let multiple = |rng: &mut _, terms| {
        let [q, b] = [(); 2].map(|()| Dense(8).series(rng, terms));
        [q.mul_series(&b, terms).unwrap(), b]
    };
    rows(
        track,
        "quotient that stays small",
        few,
        multiple,
        Poly::div_series,
        Polynomial::div_series,
    );
    for (f, exponent, sizes) in [
        (Dense(8), 5, all),
        (Dense(3), 100, few),
        (Short(3, 1), 100_000, most),
        (Euler, 24, &all[1..]),
        (Growing, 3, few),
    ] {
        power(track, f, exponent, sizes);
    }
    for terms in [20, 210, 2_001, 9_000] {
        distinct_parts(track, terms);
    }
    for (count, len, bits, terms) in [
        (30, 2, 10, 20),
        (3_000, 2, 12, 400),
        (100, 60, 6, 250),
        (12, 6_000, 4, 6_000),
    ] {
        many_factors(track, count, len, bits, terms);
    }
    for (f, g, sizes) in [
        (Dense(8), Dense(3), few),
        (Dense(8), Short(2, 1), &[30, 400, 2_500][..]),
        (Short(6, 8), Dense(8), all),
        (Growing, Growing, &few[..2]),
    ] {
        let work = format!("composition, {} at {}", f.name(), g.name());
        let operands = |rng: &mut _, terms| [f.series(rng, terms), times_x(g.series(rng, terms))];
        rows(
            track,
            &work,
            sizes,
            operands,
            Poly::compose_series,
            Polynomial::compose_series,
        );
    }
    for (f, sizes) in [
        (Dense(3), few),
        (Short(3, 2), &[30, 400, 2_500][..]),
        (Euler, &few[1..]),
    ] {
        let work = format!("reversion, {}", f.name());
        let operands = |rng: &mut _, terms| [times_x(f.series(rng, terms)), Poly::zero()];
        rows(
            track,
            &work,
            sizes,
            operands,
            |f, _, n| f.revert_series(n),
            |f, _, n| f.revert_series(n),
        );
    }
    let (ours, theirs): (Ours, Theirs) = (
        |f, _, n| f.sqrt_series(n).map(Option::unwrap),
        |f, _, n| f.sqrt_series(n),
    );
    for (f, sizes) in [(Short(3, 3), most), (Dense(2), most)] {
        let operands =
            |rng: &mut _, terms| [f.series(rng, terms) * 4 - Poly::new([3]), Poly::zero()];
        rows(
            track,
            &format!("root, 1 + 4 times {}", f.name()),
            sizes,
            operands,
            ours,
            theirs,
        );
    }
    for (f, sizes) in [(Dense(10), few), (Growing, few)] {
        let operands = |rng: &mut _, terms| {
            [
                f.series(rng, terms).pow_series(2, terms).unwrap(),
                Poly::zero(),
            ]
        };
        rows(
            track,
            &format!("root of a square, {}", f.name()),
            sizes,
            operands,
            ours,
            theirs,
        );
    }
}

fn times_x(f: Poly) -> Poly {
    f * Poly::new([0, 1])
}

fn theirs(f: &Poly) -> Polynomial {
    Polynomial::new(f.coefficients())
}

fn rows(
    track: &mut Track,
    work: &str,
    sizes: &[usize],
    operands: impl Fn(&mut StdRng, usize) -> [Poly; 2],
    ours: impl Fn(&Poly, &Poly, usize) -> exact_ntt::Result<Poly>,
    peer: impl Fn(&Polynomial, &Polynomial, usize) -> Polynomial + Copy,
) {
    for &terms in sizes {
        track.row(work, Shape::single(terms), |heat, rng| {
            let [a, b] = operands(rng, terms);
            let mut field = heat.ours(|| ours(&a, &b, terms).unwrap(), |f| theirs(&f));
            let (a, b) = (theirs(&a), theirs(&b));
            field.peer("FLINT", || move || peer(&a, &b, terms), |f| f);
            field.time()
        });
        flint::release_integers();
    }
}

fn power(track: &mut Track, f: Kind, exponent: u64, sizes: &[usize]) {
    rows(
        track,
        &format!("power {exponent}, {}", f.name()),
        sizes,
        |rng, terms| [f.series(rng, terms), Poly::zero()],
        |f, _, terms| f.pow_series(exponent, terms),
        |f, _, terms| f.pow_series(exponent, terms),
    );
}

/// `Π (1 + x^k)`. The plain loop is told each k, and reads no factor.
fn distinct_parts(track: &mut Track, terms: usize) {
    track.row("factors, 1 + x^k", Shape::single(terms), |heat, _| {
        let factor = |k| Poly::new((0..=k).map(|degree| u8::from(degree % k == 0)));
        let factors = Vec::from_iter((1..terms).map(factor));
        let mut field = heat.ours(
            || Poly::product_series(&factors, terms).unwrap(),
            |f| theirs(&f),
        );
        field.peer("plain loop", || || Polynomial::distinct_parts(terms), |f| f);
        let copies = Vec::from_iter(factors.iter().map(theirs));
        field.peer(
            "FLINT",
            || move || Polynomial::product_series(&copies, terms),
            |f| f,
        );
        field.time()
    });
}

fn many_factors(track: &mut Track, count: usize, len: usize, bits: usize, terms: usize) {
    let work = format!("factors, {count} of {len} terms of {bits} bits");
    track.row(&work, Shape::single(terms), |heat, rng| {
        let factors = Vec::from_iter((0..count).map(|_| Short(len, bits).series(rng, len)));
        let mut field = heat.ours(
            || Poly::product_series(&factors, terms).unwrap(),
            |f| theirs(&f),
        );
        let copies = Vec::from_iter(factors.iter().map(theirs));
        field.peer(
            "FLINT",
            || move || Polynomial::product_series(&copies, terms),
            |f| f,
        );
        field.time()
    });
}

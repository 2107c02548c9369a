use exact_ntt::{num_bigint::BigInt, poly::Poly};
use flint3_sys as sys;
use rand::rngs::StdRng;

use crate::{
    flint,
    fmpz_poly::{Division, Polynomial},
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

type Ours<'a> = &'a dyn Fn(&Poly, &Poly, usize) -> exact_ntt::Result<Poly>;
/// One of FLINT's ways, and the most terms for which it is worth a try.
type Peer<'a> = (
    &'static str,
    usize,
    &'a dyn Fn(&Polynomial, &Polynomial, usize) -> Polynomial,
);

const ANY: usize = usize::MAX;

fn run(track: &mut Track) {
    products(track);
    quotients(track);
    powers(track);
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
    compositions(track);
    roots(track);
}

/// Sizes, by how fast the terms grow.
const ALL: &[usize] = &[20, 170, 1_900, 20_000];
const MOST: &[usize] = &[24, 300, 4_500];
const SOME: &[usize] = &[30, 400, 2_500];
const FEW: &[usize] = &[20, 110, 900];

fn products(track: &mut Track) {
    for (a, b, sizes) in [
        (Dense(10), Dense(10), ALL),
        (Dense(200), Dense(200), ALL),
        (Growing, Growing, MOST),
        (Partitions, Partitions, &ALL[1..]),
        (Euler, Growing, &MOST[1..]),
    ] {
        let work = format!("product, {} by {}", a.name(), b.name());
        let peers: &[Peer] = &[("FLINT", ANY, &Polynomial::mul_series)];
        rows(track, &work, sizes, pair(a, b), &Poly::mul_series, peers);
    }
}

fn quotients(track: &mut Track) {
    let by = |entry: Division| {
        move |a: &Polynomial, b: &Polynomial, terms| a.div_series(b, terms, entry)
    };
    let peers: &[Peer] = &[
        ("FLINT", ANY, &by(sys::fmpz_poly_div_series)),
        (
            "FLINT, term by term",
            2_000,
            &by(sys::fmpz_poly_div_series_basecase),
        ),
        (
            "FLINT, by halves",
            2_000,
            &by(sys::fmpz_poly_div_series_divconquer),
        ),
    ];
    for (a, b, sizes) in [
        (Dense(4), Dense(4), MOST),
        (Dense(20), Short(3, 2), ALL),
        (Dense(20), Short(12, 8), MOST),
        (Dense(1), Euler, &ALL[1..]),
        (Growing, Growing, FEW),
    ] {
        let work = format!("quotient, {} by {}", a.name(), b.name());
        rows(track, &work, sizes, pair(a, b), &Poly::div_series, peers);
    }
    let multiple = |rng: &mut _, terms| {
        let [q, b] = pair(Dense(8), Dense(8))(rng, terms);
        [q.mul_series(&b, terms).unwrap(), b]
    };
    rows(
        track,
        "quotient that stays small",
        FEW,
        multiple,
        &Poly::div_series,
        peers,
    );
}

fn powers(track: &mut Track) {
    for (f, exponent, sizes) in [
        (Dense(8), 5, ALL),
        (Dense(3), 100, FEW),
        (Short(3, 1), 100_000, MOST),
        (Euler, 24, &ALL[1..]),
        (Growing, 3, FEW),
    ] {
        let peers: &[Peer] = &[
            ("FLINT", ANY, &|f, _, terms| f.pow_series(exponent, terms)),
            ("FLINT, Miller", 4_500, &|f, _, terms| {
                f.miller([exponent as i64, 1], terms)
            }),
        ];
        let work = format!("power {exponent}, {}", f.name());
        rows(
            track,
            &work,
            sizes,
            single(f, |f, _| f),
            &|f, _, terms| f.pow_series(exponent, terms),
            peers,
        );
    }
}

fn compositions(track: &mut Track) {
    for (f, g, sizes) in [
        (Dense(8), Dense(3), FEW),
        (Dense(8), Short(2, 1), SOME),
        (Short(6, 8), Dense(8), ALL),
        (Growing, Growing, &FEW[..2]),
    ] {
        let work = format!("composition, {} at {}", f.name(), g.name());
        let operands = |rng: &mut _, terms| [f.series(rng, terms), times_x(g.series(rng, terms))];
        let peers: &[Peer] = &[("FLINT", ANY, &Polynomial::compose_series)];
        rows(track, &work, sizes, operands, &Poly::compose_series, peers);
    }
    for (f, sizes) in [(Dense(3), FEW), (Short(3, 2), SOME), (Euler, &FEW[1..])] {
        let work = format!("reversion, {}", f.name());
        let peers: &[Peer] = &[("FLINT", ANY, &|f, _, terms| f.revert_series(terms))];
        rows(
            track,
            &work,
            sizes,
            single(f, |f, _| times_x(f)),
            &|f, _, terms| f.revert_series(terms),
            peers,
        );
    }
}

fn roots(track: &mut Track) {
    let ours: Ours = &|f, _, terms| f.sqrt_series(terms).map(Option::unwrap);
    let peers: &[Peer] = &[
        ("FLINT", ANY, &|f, _, terms| f.sqrt_series(terms)),
        ("FLINT, Miller", ANY, &|f, _, terms| f.miller([1, 2], terms)),
    ];
    for f in [Short(3, 3), Dense(2)] {
        let work = format!("root, 1 + 4 times {}", f.name());
        rows(
            track,
            &work,
            MOST,
            single(f, |f, _| f * 4 - Poly::new([3])),
            ours,
            peers,
        );
    }
    for f in [Dense(10), Growing] {
        let work = format!("root of a square, {}", f.name());
        rows(
            track,
            &work,
            FEW,
            single(f, |f, terms| f.pow_series(2, terms).unwrap()),
            ours,
            peers,
        );
    }
}

fn pair(a: Kind, b: Kind) -> impl Fn(&mut StdRng, usize) -> [Poly; 2] {
    move |rng, terms| [a.series(rng, terms), b.series(rng, terms)]
}

/// The operand of a call that takes one, after a change.
fn single(f: Kind, change: fn(Poly, usize) -> Poly) -> impl Fn(&mut StdRng, usize) -> [Poly; 2] {
    move |rng, terms| [change(f.series(rng, terms), terms), Poly::zero()]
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
    ours: Ours,
    peers: &[Peer],
) {
    for &terms in sizes {
        track.row(work, Shape::single(terms), |heat, rng| {
            let [a, b] = operands(rng, terms);
            let mut field = heat.ours(|| ours(&a, &b, terms).unwrap(), |f| theirs(&f));
            for &(name, _, peer) in peers.iter().filter(|peer| terms <= peer.1) {
                let (a, b) = (theirs(&a), theirs(&b));
                field.peer(name, || move || peer(&a, &b, terms), |f| f);
            }
            field.time()
        });
        flint::release_integers();
    }
}

/// `Π (1 + x^k)`. The plain loop is told each k, and reads no factor.
fn distinct_parts(track: &mut Track, terms: usize) {
    let factor = |k| Poly::new((0..=k).map(|degree| u8::from(degree % k == 0)));
    let factors = |_: &mut _| (1..terms).map(factor).collect();
    product_row(
        track,
        "factors, 1 + x^k",
        terms,
        factors,
        Some(Polynomial::distinct_parts),
    );
}

fn many_factors(track: &mut Track, count: usize, len: usize, bits: usize, terms: usize) {
    let work = format!("factors, {count} of {len} terms of {bits} bits");
    let factors = |rng: &mut _| {
        (0..count)
            .map(|_| Short(len, bits).series(rng, len))
            .collect()
    };
    product_row(track, &work, terms, factors, None);
}

fn product_row(
    track: &mut Track,
    work: &str,
    terms: usize,
    factors: impl FnOnce(&mut StdRng) -> Vec<Poly>,
    plain_loop: Option<fn(usize) -> Polynomial>,
) {
    track.row(work, Shape::single(terms), |heat, rng| {
        let factors = factors(rng);
        let mut field = heat.ours(
            || Poly::product_series(&factors, terms).unwrap(),
            |f| theirs(&f),
        );
        if let Some(plain_loop) = plain_loop {
            field.peer("plain loop", || move || plain_loop(terms), |f| f);
        }
        let copies = Vec::from_iter(factors.iter().map(theirs));
        field.peer(
            "FLINT",
            || move || Polynomial::product_series(&copies, terms),
            |f| f,
        );
        field.time()
    });
}

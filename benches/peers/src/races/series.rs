use exact_ntt::poly::ModPoly;
use rand::{rngs::StdRng, seq::index};

use crate::{
    crates::CONTEST_PRIME as PRIME,
    flint::Modulus,
    inputs::{trim, uniform, widen},
    sizes::Shape,
    track::{Race, Track},
};

pub const RACE: Race = Race {
    name: "series",
    work: "`ModPoly` series, evaluation and interpolation, modulo 998244353",
    unit: "terms or points",
    run,
};

const LEAST: usize = 1_000;
const MOST_TERMS: usize = 500_000;
const MOST_POINTS: usize = 100_000;

type Poly = ModPoly<u32>;

fn run(track: &mut Track) {
    series(
        track,
        "inverse",
        3,
        Poly::inverse_series,
        Modulus::inverse_series,
    );
    series(track, "log", 1, Poly::log_series, Modulus::log_series);
    series(track, "exp", 0, Poly::exp_series, Modulus::exp_series);
    evaluate(track);
    interpolate(track);
}

fn series(
    track: &mut Track,
    work: &str,
    constant_term: u32,
    ours: fn(&Poly, usize) -> exact_ntt::Result<Poly>,
    flint: fn(&Modulus, &[u64]) -> Vec<u64>,
) {
    for len in track.sizes.spread(LEAST, MOST_TERMS, 4) {
        track.row(work, Shape::single(len), |heat, rng| {
            let mut terms = uniform(rng, len, 0..PRIME);
            terms[0] = constant_term;
            let (wide, modulus) = (widen(&terms), Modulus::new(PRIME.into()));
            let f = Poly::new(terms, PRIME).unwrap();
            let mut field = heat.ours(|| ours(&f, len).unwrap(), |g| widen(g.coefficients()));
            field.peer("FLINT", || || flint(&modulus, &wide), trim);
            field.time()
        });
    }
}

fn evaluate(track: &mut Track) {
    for len in track.sizes.spread(LEAST, MOST_POINTS, 4) {
        track.row("evaluate", Shape::single(len), |heat, rng| {
            let f = Poly::new(uniform(rng, len, 0..PRIME), PRIME).unwrap();
            let xs = points(rng, len);
            let mut field = heat.ours(|| f.evaluate_many(&xs).unwrap(), |ys| widen(&ys));
            let prepare = || {
                let (f, xs) = (widen(f.coefficients()), widen(&xs));
                let modulus = Modulus::new(PRIME.into());
                move || modulus.evaluate(&f, &xs)
            };
            field.peer("FLINT", prepare, |ys| ys);
            field.time()
        });
    }
}

fn interpolate(track: &mut Track) {
    for len in track.sizes.spread(LEAST, MOST_POINTS, 4) {
        track.row("interpolate", Shape::single(len), |heat, rng| {
            let (xs, ys) = (points(rng, len), uniform(rng, len, 0..PRIME));
            let ours = || Poly::interpolate(&xs, &ys, PRIME).unwrap();
            let mut field = heat.ours(ours, |f| widen(f.coefficients()));
            let prepare = || {
                let (xs, ys, modulus) = (widen(&xs), widen(&ys), Modulus::new(PRIME.into()));
                move || modulus.interpolate(&xs, &ys)
            };
            field.peer("FLINT", prepare, trim);
            field.time()
        });
    }
}

/// Distinct random residues.
fn points(rng: &mut StdRng, len: usize) -> Vec<u32> {
    index::sample(rng, PRIME as usize, len)
        .iter()
        .map(|x| x as u32)
        .collect()
}

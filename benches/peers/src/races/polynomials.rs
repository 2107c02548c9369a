use exact_ntt::{Coefficient, convolve};

use crate::{
    flint::{self, Integer},
    heat::Heat,
    inputs::{bigints, uniform},
    results::Times,
    sizes::Shape,
    track::{Race, Track},
};

pub const RACE: Race = Race {
    name: "polynomials",
    work: "`convolve` on signed coefficients",
    unit: "terms on the longer side",
    run,
};

const LEAST: usize = 1_000;
const MOST: usize = 1_000_000;
/// The size of a whole operand with `BigInt` coefficients.
const BITS_A_SIDE: usize = 10_000_000;

fn run(track: &mut Track) {
    let sizes = track.sizes;
    for (bits, stride) in [(4, 4), (10, 7), (16, 5), (20, 4)] {
        words(
            track,
            &format!("i64, {bits} bits"),
            bits,
            sizes.balanced(LEAST, MOST, stride),
        );
    }
    words(
        track,
        "i64, 12 bits, lopsided",
        12,
        sizes.lopsided(LEAST, MOST, 5),
    );

    for bits in sizes.spread(64, 200_000, 2) {
        let len = BITS_A_SIDE / bits;
        let shape = Shape {
            size: len,
            text: format!("{len} x {len}, {bits} bits"),
        };
        track.row("BigInt", shape, |heat, rng| {
            let [a, b] = [len; 2].map(|len| bigints(rng, len, bits));
            against_flint(heat, &a, &b, Integer::from_bigint)
        });
    }
}

fn words(track: &mut Track, work: &str, bits: u32, pairs: Vec<(usize, usize)>) {
    let bound = 1i64 << bits;
    for (n, m) in pairs {
        track.row(work, Shape::pair(n, m), |heat, rng| {
            let [a, b] = [n, m].map(|len| uniform(rng, len, 1 - bound..bound));
            against_flint(heat, &a, &b, |&term| term.into())
        });
    }
}

fn against_flint<T: Coefficient>(
    heat: Heat,
    a: &[T],
    b: &[T],
    convert: fn(&T) -> Integer,
) -> Times {
    let convert = |f: &[T]| Vec::from_iter(f.iter().map(convert));
    let mut field = heat.ours(|| convolve(a, b).unwrap(), |c| convert(&c));
    let prepare = || {
        let (a, b) = (convert(a), convert(b));
        move || flint::mul_polynomials(&a, &b)
    };
    field.peer("FLINT", prepare, |c| c);
    field.time()
}

use exact_ntt::num_bigint::BigUint;

use rand::rngs::StdRng;

use crate::{
    heat::Heat,
    integer_rows::{div_rem, from_decimal, number, to_decimal},
    results::Times,
    sizes::Shape,
    track::{Race, Track},
};

pub const RACE: Race = Race {
    name: "radix",
    work: "`bigint::from_decimal`, `to_decimal`, and `div_rem` of 2n digits by n",
    unit: "digits",
    run,
};

type Work = fn(Heat, &mut StdRng, usize) -> Times;

fn run(track: &mut Track) {
    let works: [(_, Work); _] = [
        ("from_decimal", from_decimal::<BigUint>),
        ("to_decimal", to_decimal::<BigUint>),
        ("div_rem", halves),
    ];
    for (name, work) in works {
        for digits in track.sizes.spread(100_000, 2_000_000, 2) {
            track.row(name, Shape::single(digits), |heat, rng| {
                work(heat, rng, digits)
            });
        }
    }
}

fn halves(heat: Heat, rng: &mut StdRng, digits: usize) -> Times {
    div_rem::<BigUint>(heat, &number(rng, 2 * digits), &number(rng, digits))
}

use rand::rngs::StdRng;

use super::{Race, Target};
use crate::{
    heat::Heat,
    integer_rows::{div_rem, from_decimal, number, to_decimal},
    results::Times,
    sizes::Shape,
    track::Track,
};

pub const RACE: Race = Race {
    name: "radix",
    work: "`bigint::from_decimal`, `to_decimal`, and `div_rem` of 2n digits by n",
    unit: "digits",
    target: Target {
        mean: 1.3,
        worst: 1.0,
    },
    narrow_target: None,
    run,
};

type Work = fn(Heat, &mut StdRng, usize) -> Times;

fn run(track: &mut Track) {
    let works: [(_, Work); _] = [
        ("from_decimal", from_decimal),
        ("to_decimal", to_decimal),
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
    div_rem(heat, &number(rng, 2 * digits), &number(rng, digits))
}

//! Integers of a few to a few hundred limbs, where overheads and base cases decide.

mod bases;
mod powers;
mod products;

use crate::{
    inputs::{biguint, limbs},
    integer_rows::{div_rem, from_decimal, to_decimal},
    sizes::Shape,
    track::{Race, Track},
};

pub const RACE: Race = Race {
    name: "short-integers",
    work: "`limbs::mul`, `bigint::*` and `crt::Basis` on short operands",
    unit: "limbs, digits, factors or moduli",
    run,
};

fn run(track: &mut Track) {
    products::run(track);
    divisions(track);
    powers::run(track);
    for digits in [100, 330, 850, 1100, 2500, 7000, 20_000] {
        let shape = || Shape::single(digits);
        track.row("from_decimal", shape(), |heat, rng| {
            from_decimal(heat, rng, digits)
        });
        track.row("to_decimal", shape(), |heat, rng| {
            to_decimal(heat, rng, digits)
        });
    }
    bases::run(track);
}

fn divisions(track: &mut Track) {
    let halves = [2, 4, 9, 20, 45, 90, 200, 350, 500].map(|len| (2 * len, len));
    let short_divisors = [
        (12, 1),
        (1000, 1),
        (1000, 2),
        (1000, 5),
        (2000, 30),
        (3000, 150),
    ];
    let short_quotients = [(31, 30), (501, 500), (310, 300), (2060, 2000)];
    for (work, lens, zeros) in [
        ("div_rem", &halves[..], 0),
        ("short divisor", &short_divisors, 0),
        ("short quotient", &short_quotients, 0),
        (
            "divisor with 397 low zeros",
            &[(800, 400), (1000, 500)],
            397,
        ),
    ] {
        for &(n, m) in lens {
            track.row(work, Shape::pair(n, m), |heat, rng| {
                // Most divisors are not normalised.
                let divisor = biguint(&limbs(rng, 64 * (m - zeros) - 5)) << (64 * zeros);
                div_rem(heat, &biguint(&limbs(rng, 64 * n)), &divisor)
            });
        }
    }
}

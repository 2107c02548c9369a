//! Integers of a few to a few hundred limbs, where overheads and base cases decide.

mod bases;
mod powers;
mod products;

use exact_ntt::{Int, num_bigint::BigUint};

use crate::{
    inputs::{Ours, biguint, limbs},
    integer_rows::{div_rem, from_decimal, to_decimal},
    sizes::Shape,
    track::{Race, Track},
};

pub const RACE: Race = Race {
    name: "short-integers",
    work: "`Int` and `crt::Basis` on short operands; aside, `limbs::mul` and `bigint::*`",
    unit: "limbs, digits, factors or moduli",
    run,
};

fn run(track: &mut Track) {
    products::of_limbs(track, products::on_int);
    functions::<Int>(track);
    bases::run(track);
    track.aside = Some("on slices and BigUint");
    products::of_limbs(track, products::on_slices);
    functions::<BigUint>(track);
}

fn functions<T: Ours>(track: &mut Track) {
    products::run::<T>(track);
    divisions::<T>(track);
    powers::run::<T>(track);
    for digits in [100, 330, 850, 1100, 2500, 7000, 20_000] {
        let shape = || Shape::single(digits);
        track.row("from_decimal", shape(), |heat, rng| {
            from_decimal::<T>(heat, rng, digits)
        });
        track.row("to_decimal", shape(), |heat, rng| {
            to_decimal::<T>(heat, rng, digits)
        });
    }
}

fn divisions<T: Ours>(track: &mut Track) {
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
                div_rem::<T>(heat, &biguint(&limbs(rng, 64 * n)), &divisor)
            });
        }
    }
}

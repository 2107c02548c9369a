use std::{f64::consts::LOG2_10, ffi::CString};

use exact_ntt::{bigint, num_bigint::BigUint};
use rand::rngs::StdRng;

use super::{Race, Target};
use crate::{
    flint::{Integer, Text},
    gmp::Natural,
    heat::Heat,
    inputs::{biguint, limbs, uniform},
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
        ("div_rem", div_rem),
    ];
    for (name, work) in works {
        for digits in track.sizes.spread(100_000, 2_000_000, 2) {
            track.row(name, Shape::single(digits), |heat, rng| {
                work(heat, rng, digits)
            });
        }
    }
}

fn from_decimal(heat: Heat, rng: &mut StdRng, digits: usize) -> Times {
    let bytes = [
        uniform(rng, 1, b'1'..b'9' + 1),
        uniform(rng, digits - 1, b'0'..b'9' + 1),
    ];
    let c_text = CString::new(bytes.concat()).unwrap();
    let text = c_text.to_str().unwrap();
    let mut field = heat.ours(
        || bigint::from_decimal::<BigUint>(text).unwrap(),
        |value| value,
    );
    field.peer(
        "FLINT",
        || || Integer::parse(&c_text),
        |value| biguint(&value.limbs()),
    );
    field.peer(
        "GMP",
        || || Natural::parse(&c_text),
        |value| value.to_biguint(),
    );
    field.time()
}

fn to_decimal(heat: Heat, rng: &mut StdRng, digits: usize) -> Times {
    let value = number(rng, digits);
    let mut field = heat.ours(|| bigint::to_decimal(&value), String::into_bytes);
    let prepare = || {
        let value = for_flint(&value);
        move || value.to_decimal()
    };
    field.peer("FLINT", prepare, Text::into_bytes);
    let prepare = || {
        let value = Natural::from_biguint(&value);
        move || value.to_decimal()
    };
    field.peer("GMP", prepare, |text| text);
    field.time()
}

fn div_rem(heat: Heat, rng: &mut StdRng, digits: usize) -> Times {
    let (a, b) = (number(rng, 2 * digits), number(rng, digits));
    let mut field = heat.ours(|| bigint::div_rem(&a, &b).unwrap(), |answer| answer);
    let prepare = || {
        let [a, b] = [&a, &b].map(for_flint);
        move || a.div_rem(&b)
    };
    field.peer("FLINT", prepare, |(q, r)| {
        (biguint(&q.limbs()), biguint(&r.limbs()))
    });
    let prepare = || {
        let [a, b] = [&a, &b].map(Natural::from_biguint);
        move || a.div_rem(&b)
    };
    field.peer("GMP", prepare, |(q, r)| (q.to_biguint(), r.to_biguint()));
    field.time()
}

fn number(rng: &mut StdRng, digits: usize) -> BigUint {
    biguint(&limbs(rng, (digits as f64 * LOG2_10) as usize))
}

fn for_flint(value: &BigUint) -> Integer {
    Integer::from_bigint(&value.clone().into())
}

//! Decimal conversion and division: rows that the races of long and of short integers share.

use std::{f64::consts::LOG2_10, ffi::CString};

use exact_ntt::{bigint, num_bigint::BigUint};
use rand::rngs::StdRng;

use crate::{
    flint::{Integer, Text},
    gmp::Natural,
    heat::Heat,
    inputs::{Ours, biguint, limbs, uniform},
    results::Times,
};

/// Past this dividend num-bigint is far behind.
const MOST_BITS_FOR_NUM_BIGINT: u64 = 1 << 18;

pub fn from_decimal<T: Ours>(heat: Heat, rng: &mut StdRng, digits: usize) -> Times {
    let bytes = [
        uniform(rng, 1, b'1'..b'9' + 1),
        uniform(rng, digits - 1, b'0'..b'9' + 1),
    ];
    let c_text = CString::new(bytes.concat()).unwrap();
    let text = c_text.to_str().unwrap();
    let mut field = heat.ours(|| bigint::from_decimal::<T>(text).unwrap(), T::unsigned);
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

pub fn to_decimal<T: Ours>(heat: Heat, rng: &mut StdRng, digits: usize) -> Times {
    let value = number(rng, digits);
    let ours = T::from(value.clone());
    let mut field = heat.ours(|| bigint::to_decimal(&ours), String::into_bytes);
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

pub fn div_rem<T: Ours>(heat: Heat, a: &BigUint, b: &BigUint) -> Times {
    let [x, y] = [a, b].map(|value| T::from(value.clone()));
    let mut field = heat.ours(
        || bigint::div_rem(&x, &y).unwrap(),
        |(q, r)| (q.unsigned(), r.unsigned()),
    );
    let prepare = || {
        let [a, b] = [a, b].map(for_flint);
        move || a.div_rem(&b)
    };
    field.peer("FLINT", prepare, |(q, r)| {
        (biguint(&q.limbs()), biguint(&r.limbs()))
    });
    let prepare = || {
        let [a, b] = [a, b].map(Natural::from_biguint);
        move || a.div_rem(&b)
    };
    field.peer("GMP", prepare, |(q, r)| (q.to_biguint(), r.to_biguint()));
    if a.bits() <= MOST_BITS_FOR_NUM_BIGINT {
        field.peer(
            "num-bigint",
            || || num_integer::Integer::div_rem(a, b),
            |answer| answer,
        );
    }
    field.time()
}

pub fn number(rng: &mut StdRng, digits: usize) -> BigUint {
    biguint(&limbs(rng, (digits as f64 * LOG2_10) as usize))
}

fn for_flint(value: &BigUint) -> Integer {
    Integer::from_bigint(&value.clone().into())
}

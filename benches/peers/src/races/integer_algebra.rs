use std::f64::consts::E;

use exact_ntt::{Int, bigint, num_bigint::BigUint};
use num_integer::Integer;
use rand::rngs::StdRng;

use crate::{
    gmp::Natural,
    heat::Heat,
    inputs::{Ours, biguint, limbs},
    results::Times,
    sizes::Shape,
    track::{Race, Track},
};

pub const RACE: Race = Race {
    name: "integer-algebra",
    work: "`bigint::sqrt`, `gcd`, `inverse_mod`, `pow_mod` and `factorial`. Short rows are on `Int` too",
    unit: "limbs",
    run,
};

/// `num-bigint` runs up to this many limbs.
const SHORT: usize = 100;

type Work = fn(Heat, &mut StdRng, usize) -> Times;

fn works<T: Ours>() -> [(&'static str, Work, usize); 5] {
    [
        ("sqrt", sqrt::<T>, 200_000),
        ("gcd", gcd::<T>, 200_000),
        ("inverse_mod", inverse_mod::<T>, 20_000),
        ("pow_mod", pow_mod::<T, 1>, 200_000),
        ("factorial", factorial::<T>, 200_000),
    ]
}

fn run(track: &mut Track) {
    short_rows::<Int>(track, "up to 100 limbs");
    short_rows::<BigUint>(track, "up to 100 limbs, on BigUint");
    track.aside = None;
    for (name, work, most) in works::<BigUint>() {
        for len in track.sizes.spread(200, most, 5) {
            track.row(name, Shape::single(len), |heat, rng| work(heat, rng, len));
        }
    }
}

fn short_rows<T: Ours>(track: &mut Track, aside: &'static str) {
    track.aside = Some(aside);
    let even = ("pow_mod, even modulus", pow_mod::<T, 0> as Work, SHORT);
    for (name, work, _) in works::<T>().into_iter().chain([even]) {
        for len in [1, 2, 3, 4, 7, 16, 32, SHORT] {
            track.row(name, Shape::single(len), |heat, rng| work(heat, rng, len));
        }
    }
}

/// Races one function of `N` operands, of which the first has the row's length.
fn race<T: Ours, const N: usize>(
    heat: Heat,
    operands: [BigUint; N],
    ours: fn(&[T; N]) -> T,
    gmp: fn(&[Natural; N]) -> Natural,
    num_bigint: fn(&[BigUint; N]) -> BigUint,
) -> Times {
    let own = operands.clone().map(T::from);
    let mut field = heat.ours(|| ours(&own), T::unsigned);
    let prepare = || {
        let operands = operands.each_ref().map(Natural::from_biguint);
        move || gmp(&operands)
    };
    field.peer("GMP", prepare, |value| value.to_biguint());
    if operands[0].iter_u64_digits().len() <= SHORT {
        field.peer("num-bigint", || || num_bigint(&operands), |value| value);
    }
    field.time()
}

fn number(rng: &mut StdRng, len: usize) -> BigUint {
    biguint(&limbs(rng, 64 * len))
}

fn sqrt<T: Ours>(heat: Heat, rng: &mut StdRng, len: usize) -> Times {
    race::<T, _>(
        heat,
        [number(rng, len)],
        |[a]| bigint::sqrt(a).unwrap(),
        |[a]| a.sqrt(),
        |[a]| a.sqrt(),
    )
}

fn gcd<T: Ours>(heat: Heat, rng: &mut StdRng, len: usize) -> Times {
    race::<T, _>(
        heat,
        [number(rng, len), number(rng, len)],
        |[a, b]| bigint::gcd(a, b).unwrap(),
        |[a, b]| a.gcd(b),
        |[a, b]| a.gcd(b),
    )
}

fn inverse_mod<T: Ours>(heat: Heat, rng: &mut StdRng, len: usize) -> Times {
    let (a, modulus) = (number(rng, len), number(rng, len));
    let common = bigint::gcd(&a, &modulus).unwrap();
    race::<T, _>(
        heat,
        [a / &common, modulus / &common],
        |[a, modulus]| bigint::inverse_mod(a, modulus).unwrap().unwrap(),
        |[a, modulus]| a.inverse_mod(modulus),
        |[a, modulus]| a.modinv(modulus).unwrap(),
    )
}

/// The exponent is shorter for longer moduli, so that GMP ends within seconds.
fn pow_mod<T: Ours, const PARITY: u8>(heat: Heat, rng: &mut StdRng, len: usize) -> Times {
    let exponent = biguint(&limbs(rng, (200_000 / len).clamp(6, 64 * len)));
    let modulus = (number(rng, len) >> 1 << 1) + PARITY;
    race::<T, _>(
        heat,
        [number(rng, len) >> 1, exponent, modulus],
        |[base, exponent, modulus]| bigint::pow_mod(base, exponent, modulus).unwrap(),
        |[base, exponent, modulus]| base.pow_mod(exponent, modulus),
        |[base, exponent, modulus]| base.modpow(exponent, modulus),
    )
}

/// The factorial that has about `len` limbs.
fn factorial<T: Ours>(heat: Heat, _: &mut StdRng, len: usize) -> Times {
    let is_long_enough = |&n: &u64| n as f64 * (n as f64 / E).log2() >= 64.0 * len as f64;
    let n = (1..).find(is_long_enough).unwrap();
    let mut field = heat.ours(|| bigint::factorial::<T>(n).unwrap(), T::unsigned);
    let prepare = || || Natural::factorial(n);
    field.peer("GMP", prepare, |value| value.to_biguint());
    field.time()
}

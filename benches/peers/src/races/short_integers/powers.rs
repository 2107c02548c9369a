//! Powers, and products of many small factors.

use exact_ntt::{bigint, num_bigint::BigUint};
use flint3_sys as sys;

use crate::{
    flint::{Integer, len},
    gmp::Natural,
    heat::Heat,
    inputs::{Ours, biguint, limbs},
    results::Times,
    sizes::Shape,
    track::Track,
};

pub fn run<T: Ours>(track: &mut Track) {
    let three_limbs = BigUint::from(7u8).pow(65);
    for (work, base, exponents) in [
        ("power of 3", 3u8.into(), &[300, 4000, 30_000][..]),
        ("power of 10", 10u8.into(), &[500, 9000]),
        ("power of 1024", 1024u16.into(), &[100, 20_000]),
        ("power of three limbs", three_limbs, &[5, 77]),
    ] {
        for &exponent in exponents {
            track.row(work, Shape::single(exponent), |heat, _| {
                power::<T>(heat, &base, exponent as u32)
            });
        }
    }
    for (count, bits) in [(20, 10), (1000, 10), (10_000, 20), (300, 64), (200, 150)] {
        track.row(
            &format!("factors of {bits} bits"),
            Shape::single(count),
            |heat, rng| {
                let factors: Vec<_> = (0..count).map(|_| biguint(&limbs(rng, bits))).collect();
                product::<T>(heat, &factors)
            },
        );
    }
}

fn power<T: Ours>(heat: Heat, base: &BigUint, exponent: u32) -> Times {
    let ours = T::from(base.clone());
    let mut field = heat.ours(|| bigint::pow(&ours, exponent.into()).unwrap(), T::unsigned);
    let prepare = || {
        let base = Natural::from_biguint(base);
        move || base.pow(exponent)
    };
    field.peer("GMP", prepare, |power| power.to_biguint());
    field.peer("num-bigint", || || base.pow(exponent), |power| power);
    field.time()
}

fn product<T: Ours>(heat: Heat, factors: &[BigUint]) -> Times {
    let ours = Vec::from_iter(factors.iter().cloned().map(T::from));
    let mut field = heat.ours(|| bigint::product(&ours), T::unsigned);
    let prepare = || {
        let convert = |factor: &BigUint| Integer::from_bigint(&factor.clone().into());
        let factors: Vec<_> = factors.iter().map(convert).collect();
        move || {
            let mut product = Integer::default();
            // SAFETY: an `Integer` is an `fmpz`, and FLINT reads as many as it is told.
            unsafe { sys::_fmpz_vec_prod(&mut product.0, factors.as_ptr().cast(), len(&factors)) };
            product
        }
    };
    field.peer("FLINT", prepare, |product| biguint(&product.limbs()));
    field.peer(
        "num-bigint",
        || || factors.iter().product(),
        |product| product,
    );
    field.time()
}

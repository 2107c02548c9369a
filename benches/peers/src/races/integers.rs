use malachite::Natural;

use crate::{
    flint, gmp,
    heat::Heat,
    inputs::{biguint, limbs, trim},
    results::Times,
    sizes::Shape,
    track::{Race, Track},
};

pub const RACE: Race = Race {
    name: "integers",
    work: "`limbs::mul`",
    unit: "limbs on the longer side",
    run,
};

const LEAST: usize = 32;
const MOST: usize = 2_000_000;
/// num-bigint has no transform. Past this length it is far behind, and one call takes seconds.
const MOST_FOR_NUM_BIGINT: usize = 100_000;

fn run(track: &mut Track) {
    for (work, (n, m)) in track.sizes.mixed(LEAST, MOST) {
        track.row(work, Shape::pair(n, m), |heat, rng| {
            multiply(heat, &limbs(rng, 64 * n), &limbs(rng, 64 * m))
        });
    }
}

fn multiply(heat: Heat, a: &[u64], b: &[u64]) -> Times {
    let ours = || {
        let mut product = vec![0; a.len() + b.len()];
        exact_ntt::limbs::mul(&mut product, a, b).unwrap();
        product
    };
    let mut field = heat.ours(ours, trim);
    field.peer("FLINT", || || flint::mul_limbs(a, b), trim);
    field.peer("GMP", || || gmp::mul_limbs(a, b), trim);
    let prepare = || {
        let [a, b] = [a, b].map(Natural::from_limbs_asc);
        move || &a * &b
    };
    field.peer("malachite", prepare, Natural::into_limbs_asc);
    if a.len() <= MOST_FOR_NUM_BIGINT {
        let prepare = || {
            let [a, b] = [a, b].map(biguint);
            move || &a * &b
        };
        field.peer("num-bigint", prepare, |product| product.to_u64_digits());
    }
    field.time()
}

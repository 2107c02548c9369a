//! Products and squares, against the peers' calls on limbs and on their integers.

use exact_ntt::{Int, bigint};
use flint3_sys::slong;

use crate::{
    flint::{filled, len},
    gmp::{self, Natural},
    heat::{Field, Heat},
    inputs::{Ours, biguint, limbs, trim},
    results::Times,
    sizes::Shape,
    track::Track,
};

// The bindings leave these out. Unlike the entry for long operands, they use the unrolled routines.
unsafe extern "C" {
    fn flint_mpn_mul(out: *mut u64, a: *const u64, n: slong, b: *const u64, m: slong) -> u64;
    fn flint_mpn_sqr(out: *mut u64, a: *const u64, n: slong) -> u64;
}

/// `race` takes a square as the same slice twice.
pub fn of_limbs(track: &mut Track, race: fn(Heat, &[u64], &[u64]) -> Times) {
    for n in (1..4).chain(track.sizes.spread(4, 400, 2)) {
        track.row("product", Shape::pair(n, n), |heat, rng| {
            race(heat, &limbs(rng, 64 * n), &limbs(rng, 64 * n))
        });
    }
    for n in (1..4).chain(track.sizes.spread(4, 400, 2)) {
        track.row("square", Shape::single(n), |heat, rng| {
            let a = limbs(rng, 64 * n);
            race(heat, &a, &a)
        });
    }
    for (n, m) in [
        (1000, 1),
        (3000, 2),
        (500, 5),
        (2000, 12),
        (900, 25),
        (5000, 70),
        (3000, 200),
    ] {
        track.row("lopsided", Shape::pair(n, m), |heat, rng| {
            race(heat, &limbs(rng, 64 * n), &limbs(rng, 64 * m))
        });
    }
}

pub fn run<T: Ours>(track: &mut Track) {
    for (n, m) in [
        (4, 4),
        (7, 7),
        (15, 15),
        (40, 40),
        (110, 110),
        (600, 1),
        (600, 3),
    ] {
        track.row("bigint::mul", Shape::pair(n, m), |heat, rng| {
            let [a, b] = [n, m].map(|len| biguint(&limbs(rng, 64 * len)));
            let [x, y] = [&a, &b].map(|value| T::from(value.clone()));
            let mut field = heat.ours(|| bigint::mul(&x, &y), T::unsigned);
            let prepare = || {
                let [a, b] = [&a, &b].map(Natural::from_biguint);
                move || a.mul(&b)
            };
            field.peer("GMP", prepare, |product| product.to_biguint());
            field.peer("num-bigint", || || &a * &b, |product| product);
            field.time()
        });
    }
}

pub fn on_int(heat: Heat, a: &[u64], b: &[u64]) -> Times {
    let [x, y] = [a, b].map(|limbs| Int::from_limbs(limbs.to_vec()));
    let y = if std::ptr::eq(a, b) { &x } else { &y };
    with_peers(
        heat.ours(|| &x * y, |product| product.limbs().to_vec()),
        a,
        b,
    )
}

pub fn on_slices(heat: Heat, a: &[u64], b: &[u64]) -> Times {
    let ours = || {
        let mut product = vec![0; a.len() + b.len()];
        exact_ntt::limbs::mul(&mut product, a, b).unwrap();
        product
    };
    with_peers(heat.ours(ours, trim), a, b)
}

fn with_peers<'a>(mut field: Field<'a, Vec<u64>>, a: &'a [u64], b: &'a [u64]) -> Times {
    // SAFETY: the longer operand is first, neither is empty, and FLINT writes the whole product.
    let flint = move || unsafe {
        filled(a.len() + b.len(), |out| {
            match std::ptr::eq(a, b) {
                true => flint_mpn_sqr(out, a.as_ptr(), len(a)),
                false => flint_mpn_mul(out, a.as_ptr(), len(a), b.as_ptr(), len(b)),
            };
        })
    };
    let gmp = move || match std::ptr::eq(a, b) {
        true => gmp::square_limbs(a),
        false => gmp::mul_limbs(a, b),
    };
    field.peer("FLINT", || flint, trim);
    field.peer("GMP", || gmp, trim);
    field.time()
}

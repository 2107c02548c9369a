mod big;
mod words;

use exact_ntt::bigint::factorial_mod;
use flint3_sys as sys;

use crate::{
    sizes::Shape,
    track::{Race, Track},
};

pub const RACE: Race = Race {
    name: "rings",
    work: "kept moduli, cofactors, roots and factors modulo a word; division, series and points modulo more; factorials",
    unit: "degrees, terms, or the number whose factorial is taken",
    run,
};

fn run(track: &mut Track) {
    words::run(track);
    big::run(track);
    for (label, prime, largest) in [
        ("998244353", 998_244_353, 400_000_000),
        ("2^61 - 1", (1 << 61) - 1, 30_000_000_000),
    ] {
        for n in [3_000, 200_000, 10_000_000, largest] {
            factorial(track, label, n, prime);
        }
    }
}

fn factorial(track: &mut Track, label: &str, n: u64, prime: u64) {
    track.row(
        &format!("factorial, {label}"),
        Shape::single(n as usize),
        |heat, _| {
            let mut field = heat.ours(|| factorial_mod(n, prime).unwrap(), |x| x);
            // SAFETY: these take and give words alone.
            let call = |entry: unsafe extern "C" fn(u64, u64, u64) -> u64| unsafe {
                let inverse = sys::n_preinvert_limb(prime);
                move || entry(n, prime, inverse)
            };
            field.peer("FLINT", || call(sys::n_factorial_fast_mod2_preinv), |x| x);
            field.peer(
                "FLINT, own choice",
                || call(sys::n_factorial_mod2_preinv),
                |x| x,
            );
            field.time()
        },
    );
}

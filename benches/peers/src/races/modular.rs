use exact_ntt::{Word, convolve_mod};

use crate::{
    crates::{self, CONTEST_PRIME},
    flint,
    heat::{Field, Heat},
    inputs::{uniform, widen},
    sizes::Shape,
    track::{Race, Track},
};

pub const RACE: Race = Race {
    name: "modular",
    work: "`convolve_mod`",
    unit: "terms on the longer side",
    run,
};

const LEAST: usize = 32;
const MOST: usize = 1 << 21;

fn run(track: &mut Track) {
    let sizes = track.sizes;
    ntt_prime(track, "998244353", sizes.balanced(LEAST, MOST, 2));
    ntt_prime(track, "998244353, lopsided", sizes.lopsided(LEAST, MOST, 5));
    other_prime(track, "10^9 + 7", 1_000_000_007u32);
    other_prime(track, "2^61 - 1", (1u64 << 61) - 1);
}

fn ntt_prime(track: &mut Track, work: &str, pairs: Vec<(usize, usize)>) {
    for (n, m) in pairs {
        track.row(work, Shape::pair(n, m), |heat, rng| {
            let [a, b] = [n, m].map(|len| uniform(rng, len, 0..CONTEST_PRIME));
            let mut field = against_flint(heat, &a, &b, CONTEST_PRIME);
            // With room for every term, a negacyclic product is a plain one.
            let len = (n + m - 1).next_power_of_two();
            crates::enter_tfhe(&mut field, [&a, &b], len, CONTEST_PRIME);
            crates::enter_ac_library(&mut field, &a, &b);
            field.time()
        });
    }
}

/// Of the peers, only FLINT takes a prime without roots of unity.
fn other_prime<W>(track: &mut Track, work: &str, prime: W)
where
    W: Word + Copy + Default + Into<u64> + PartialOrd + rand::distr::uniform::SampleUniform,
{
    for (n, m) in track.sizes.balanced(LEAST, MOST, 7) {
        track.row(work, Shape::pair(n, m), |heat, rng| {
            let [a, b] = [n, m].map(|len| uniform(rng, len, W::default()..prime));
            against_flint(heat, &a, &b, prime).time()
        });
    }
}

fn against_flint<'a, W>(heat: Heat, a: &'a [W], b: &'a [W], prime: W) -> Field<'a, Vec<u64>>
where
    W: Word + Copy + Into<u64>,
{
    let mut field = heat.ours(move || convolve_mod(a, b, prime).unwrap(), |c| widen(&c));
    let prepare = || {
        let (a, b, modulus) = (widen(a), widen(b), flint::Modulus::new(prime.into()));
        move || modulus.mul(&a, &b)
    };
    field.peer("FLINT", prepare, |c| c);
    field
}

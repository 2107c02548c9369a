use exact_ntt::{
    Word,
    ntt::{Plan, find_prime},
};
use rand::distr::uniform::SampleUniform;

use crate::{
    crates::{self, TfheWord},
    inputs::{uniform, widen},
    sizes::Shape,
    track::{Race, Track},
};

pub const RACE: Race = Race {
    name: "plans",
    work: "`ntt::Plan::multiply`, negacyclic",
    unit: "terms",
    run,
};

const LEAST_LOG: u32 = 10;
const MOST_LOG: u32 = 16;

fn run(track: &mut Track) {
    let prime = |bits| find_prime(bits, 1 << MOST_LOG).unwrap();
    modulo(track, "30 bits", u32::try_from(prime(30)).unwrap());
    modulo(track, "50 bits", prime(50));
    modulo(track, "62 bits", prime(62));
    modulo(track, "2^64 - 2^32 + 1", 0xffff_ffff_0000_0001u64);
}

fn modulo<W: Word + TfheWord + SampleUniform + PartialOrd>(
    track: &mut Track,
    work: &str,
    prime: W,
) {
    // tfhe-ntt has no other lengths than powers of two.
    for len in (LEAST_LOG..=MOST_LOG).map(|log| 1 << log) {
        track.row(work, Shape::single(len), |heat, rng| {
            let [a, b] = [len; 2].map(|len| uniform(rng, len, W::default()..prime));
            let plan = Plan::negacyclic(len, prime).unwrap();
            let mut field = heat.ours(|| plan.multiply(&a, &b).unwrap(), |c| widen(&c));
            crates::enter_tfhe(&mut field, [&a, &b], len, prime);
            field.time()
        });
    }
}

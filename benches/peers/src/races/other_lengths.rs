use aligned_vec::{AVec, CACHELINE_ALIGN};
use exact_ntt::{
    Word,
    ntt::{Plan, find_prime},
};
use rand::distr::uniform::SampleUniform;

use crate::{
    crates::{self, TfheWord},
    inputs::{uniform, widen},
    rust_fft::forward,
    sizes::Shape,
    track::{Race, Track},
};

pub const RACE: Race = Race {
    name: "other-lengths",
    work: "`fft::Plan::forward` off the long powers of two; `ntt::Plan`, negacyclic, whole and in steps",
    unit: "points or terms",
    run,
};

const SHORT: [usize; 4] = [64, 128, 256, 512];
const LONG: [usize; 3] = [1 << 10, 1 << 12, 1 << 15];

fn run(track: &mut Track) {
    let short = [12, 15, 24, 30, 48, 60, 100, 120, 243, 360];
    let long = [
        1000, 1536, 2187, 5005, 10_000, 44_100, 48_000, 100_000, 1_000_000,
    ];
    forward(track, "fft, smooth", short.into_iter().chain(long));
    forward(track, "fft, power of two", [16, 32, 64, 128, 256, 512]);
    let primes = [17, 31, 47, 97, 257, 1009, 4099, 10_007, 65_537, 999_983];
    forward(track, "fft, prime", primes);
    forward(
        track,
        "fft, large factor",
        [130, 365, 2054, 27_555, 65_545, 741_455],
    );

    let prime = |bits| find_prime(bits, LONG[2]).unwrap();
    let narrow = |bits| u32::try_from(prime(bits)).unwrap();
    negacyclic(track, "23 bits", 8_380_417u32, &[256]);
    negacyclic(track, "30 bits", narrow(30), &SHORT);
    negacyclic(track, "31 bits", narrow(31), &[&SHORT[..], &LONG].concat());
    negacyclic(track, "50 bits", prime(50), &SHORT);
    negacyclic(track, "62 bits", prime(62), &SHORT);
}

fn negacyclic<W: Word + TfheWord + SampleUniform>(
    track: &mut Track,
    bits: &str,
    prime: W,
    lens: &[usize],
) {
    let whole = |plan: &Plan<W>, a: &[W], b: &[W], _: &mut [W]| plan.multiply(a, b).unwrap();
    let ways = [
        ("whole", whole as fn(&_, &_, &_, &mut _) -> _),
        ("in steps", in_steps),
    ];
    for (way, multiply) in ways {
        for &len in lens {
            track.row(
                &format!("ntt, {bits}, {way}"),
                Shape::single(len),
                |heat, rng| {
                    let [a, b] = [len; 2].map(|len| uniform(rng, len, W::default()..prime));
                    let plan = Plan::negacyclic(len, prime).unwrap();
                    let mut scratch = AVec::<W>::from_slice(CACHELINE_ALIGN, &b);
                    let mut field =
                        heat.ours(|| multiply(&plan, &a, &b, &mut scratch), |c| widen(&c));
                    crates::enter_tfhe(&mut field, [&a, &b], len, prime);
                    field.time()
                },
            );
        }
    }
}

/// The same calls as tfhe-ntt's product, which also keeps its scratch.
fn in_steps<W: Word>(plan: &Plan<W>, a: &[W], b: &[W], scratch: &mut [W]) -> Vec<W> {
    let mut product = a.to_vec();
    scratch.copy_from_slice(b);
    plan.forward_unordered(&mut product).unwrap();
    plan.forward_unordered(scratch).unwrap();
    plan.multiply_pointwise(&mut product, scratch).unwrap();
    plan.inverse_unordered(&mut product).unwrap();
    product
}

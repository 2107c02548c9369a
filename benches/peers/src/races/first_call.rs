//! Each timing is a process of its own: this program again, with its job in a variable.

use std::{
    env,
    ffi::CString,
    hash::{DefaultHasher, Hash, Hasher},
    process::{self, Command},
};

use exact_ntt::{bigint, convolve_mod, limbs, num_bigint::BigUint};
use rand::{SeedableRng, rngs::StdRng};

use crate::{
    flint::{self, Integer},
    heat::now,
    inputs::{biguint, uniform, widen},
    results::{Time, Times},
    sizes::Shape,
    track::{Race, Track},
};

pub const RACE: Race = Race {
    name: "first-call",
    work: "One product or conversion in a fresh process, tables included",
    unit: "terms or limbs",
    run,
};

const JOB: &str = "PEERS_FIRST_CALL";
const WORKS: [&str; 5] = [
    "998244353",
    "1000000007",
    "limbs",
    "to_decimal",
    "from_decimal",
];
const PROCESSES: usize = 7;

fn run(track: &mut Track) {
    for work in WORKS {
        let is_text = work.ends_with("decimal");
        for size in [1000, 6000, 40_000, if is_text { 150_000 } else { 500_000 }] {
            track.row(work, Shape::single(size), |heat, _| {
                let names = &["exact-ntt", "FLINT"][..1 + usize::from(heat.with_peers)];
                let mut runs = vec![Vec::new(); names.len()];
                for _ in 0..PROCESSES {
                    for (name, runs) in names.iter().zip(&mut runs) {
                        runs.push(ask(&format!("{work} {size} {name}")));
                    }
                }
                let agree = runs.iter().flatten().all(|run| run.1 == runs[0][0].1);
                assert!(agree, "the entrants disagree on {}", heat.label);
                let mut times = names.iter().zip(runs).map(|(name, mut runs)| {
                    runs.sort_by(|a, b| a.0.total_cmp(&b.0));
                    let seconds = runs[PROCESSES / 2].0;
                    Time {
                        name: name.to_string(),
                        seconds,
                    }
                });
                Times {
                    ours: times.next().unwrap(),
                    peers: times.collect(),
                }
            });
        }
    }
}

/// The seconds that a fresh process takes for the job's call, and a hash of its answer.
fn ask(job: &str) -> (f64, u64) {
    let output = Command::new(env::current_exe().unwrap())
        .env(JOB, job)
        .output()
        .unwrap();
    let reply = String::from_utf8(output.stdout).unwrap();
    let (seconds, hash) = reply.trim().split_once(' ').expect("a time and a hash");
    (seconds.parse().unwrap(), hash.parse().unwrap())
}

/// Does the job that this process was started for, if there is one, and exits.
pub fn serve_if_asked() {
    let Ok(job) = env::var(JOB) else { return };
    let [work, size, entrant] = job.split(' ').collect::<Vec<_>>()[..] else {
        panic!("{JOB} is a work, a size and an entrant");
    };
    let (size, is_ours): (usize, _) = (size.parse().unwrap(), entrant == "exact-ntt");
    let rng = &mut StdRng::seed_from_u64(size as u64);
    let [a, b] = [size; 2].map(|len| uniform(rng, len, 1..work.parse().unwrap_or(u64::MAX)));
    match (work, is_ours) {
        ("limbs", true) => {
            let mul = || {
                let mut product = vec![0; 2 * size];
                limbs::mul(&mut product, &a, &b).map(|()| product).unwrap()
            };
            reply(mul, |c| c)
        }
        ("limbs", false) => reply(|| flint::mul_limbs(&a, &b), |c| c),
        ("to_decimal", true) => {
            let a = biguint(&a);
            reply(|| bigint::to_decimal(&a), String::into_bytes)
        }
        ("to_decimal", false) => {
            let a = Integer::from_bigint(&biguint(&a).into());
            reply(|| a.to_decimal(), flint::Text::into_bytes)
        }
        ("from_decimal", _) => {
            let text = String::from_iter(uniform(rng, 19 * size, '1'..':'));
            let for_c = CString::new(&*text).unwrap();
            match is_ours {
                true => reply(
                    || bigint::from_decimal::<BigUint>(&text).unwrap(),
                    |c| c.to_u64_digits(),
                ),
                false => reply(|| Integer::parse(&for_c), |c| c.limbs()),
            }
        }
        (modulus, true) => {
            let [a, b] = [a, b].map(|terms| Vec::from_iter(terms.iter().map(|&term| term as u32)));
            let modulus = modulus.parse().unwrap();
            reply(|| convolve_mod(&a, &b, modulus).unwrap(), |c| widen(&c))
        }
        (modulus, false) => {
            let modulus = flint::Modulus::new(modulus.parse().unwrap());
            reply(|| modulus.mul(&a, &b), |c| c)
        }
    }
}

fn reply<R, A: Hash>(call: impl FnOnce() -> R, read: impl FnOnce(R) -> A) -> ! {
    let start = now();
    let result = call();
    let seconds = now() - start;
    let mut hasher = DefaultHasher::new();
    read(result).hash(&mut hasher);
    println!("{seconds} {}", hasher.finish());
    process::exit(0)
}

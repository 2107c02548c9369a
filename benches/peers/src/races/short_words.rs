use exact_ntt::{Word, convolve, convolve_mod};

use crate::{
    flint::{self, Integer},
    heat::Heat,
    inputs::{uniform, widen},
    results::Times,
    sizes::Shape,
    track::{Race, Track},
};

pub const RACE: Race = Race {
    name: "short-words",
    work: "`convolve_mod` and `convolve` on short or lopsided operands, and on unfriendly moduli",
    unit: "terms on the longer side",
    run,
};

const MODULI: [(&str, u64); 8] = [
    ("2", 2),
    ("3", 3),
    ("251", 251),
    ("3329", 3329),
    ("998244353", 998_244_353),
    ("10^12", 1_000_000_000_000),
    ("2^62", 1 << 62),
    ("2^64 - 59", u64::MAX - 58),
];

fn run(track: &mut Track) {
    let short = [2, 3, 5, 9, 14, 23, 45, 90, 170, 400, 1000].map(|len| (len, len));
    let lopsided = [(5000, 2), (30_000, 7), (2000, 20), (50_000, 50)];
    for (name, modulus) in MODULI {
        for (n, m) in [
            &short[..],
            &lopsided,
            &[(12_000, 12_000), (300_000, 300_000)],
        ]
        .concat()
        {
            track.row(&format!("modulo {name}"), Shape::pair(n, m), |heat, rng| {
                let [a, b] = [n, m].map(|len| uniform(rng, len, 0..modulus));
                match u32::try_from(modulus) {
                    Ok(modulus) => modulo(heat, &a, &b, modulus),
                    Err(_) => modulo(heat, &a, &b, modulus),
                }
            });
        }
    }
    for bits in [8, 25] {
        for (n, m) in [&short[..], &lopsided].concat() {
            track.row(
                &format!("i64, {bits} bits"),
                Shape::pair(n, m),
                |heat, rng| {
                    let [a, b] = [n, m].map(|len| uniform(rng, len, -1 << bits..1i64 << bits));
                    let convert = |f: &[i64]| Vec::from_iter(f.iter().copied().map(Integer::from));
                    let mut field = heat.ours(|| convolve(&a, &b).unwrap(), |c| convert(&c));
                    let prepare = || {
                        let (a, b) = (convert(&a), convert(&b));
                        move || flint::mul_polynomials(&a, &b)
                    };
                    field.peer("FLINT", prepare, |c| c);
                    field.time()
                },
            );
        }
    }
}

fn modulo<W: Word + TryFrom<u64>>(heat: Heat, a: &[u64], b: &[u64], modulus: W) -> Times {
    let [x, y] =
        [a, b].map(|terms| Vec::from_iter(terms.iter().flat_map(|&term| W::try_from(term))));
    let mut field = heat.ours(|| convolve_mod(&x, &y, modulus).unwrap(), |c| widen(&c));
    let prepare = || {
        let modulus = flint::Modulus::new(modulus.into());
        move || modulus.mul(a, b)
    };
    field.peer("FLINT", prepare, |c| c);
    field.time()
}

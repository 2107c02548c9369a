//! What each method for products of words costs.

use std::ops::Range;

use crate::measure::{fit, in_rounds, nanoseconds, words};
use crate::modular::{Word, WordModulus};
use crate::product::{Request, convolve_integers, convolve_mod};
use crate::tuning::products::{
    Costs, LEVELS_IN_A_PRODUCT, Quadratic, SLIDING_SHARE, SLIDING_TERMS, costs, install,
};

/// Lengths around those at which schoolbook hands over.
const SHAPES: [(usize, usize); 11] = [
    (34, 33),
    (48, 44),
    (90, 90),
    (200, 180),
    (256, 256),
    (70, 3),
    (70, 16),
    (300, 8),
    (2000, 5),
    (2000, 30),
    (3000, 100),
];
/// How many terms of a middle product are wanted, and the products in each.
const FEW_TERMS: [(usize, usize); 5] = [(5, 50), (20, 70), (6, 300), (12, 1000), (8, 3000)];
/// Lengths of transforms, whose products fill them.
const LENS: [usize; 5] = [128, 256, 512, 1024, 4096];
/// A prime with transforms of its own under each of 2^30, 2^50 and 2^62.
const FRIENDLY: [u64; 3] = [998_244_353, (16380 << 36) + 1, (29 << 57) + 1];
/// A modulus for each kernel in lanes.
const IN_LANES: [u64; 4] = [251, 1_000_000_007, (1 << 49) - 1, (1 << 61) - 1];
/// Moduli whose sums take one, two and three words.
const IN_WORDS: [u64; 3] = [1_000_003, 1_000_000_000_000, u64::MAX - 58];
/// Moduli of half a word, and of a word.
const IN_LONG_DOTS: [u64; 2] = [1_000_000_007, u64::MAX - 58];
/// Moduli that take two and three primes under 2^50.
const ON_PRIMES: [(u64, f64); 3] = [
    ((1 << 43) - 1, 2.0),
    ((1 << 61) - 1, 3.0),
    (u64::MAX - 58, 3.0),
];

/// Busy spells last seconds, so each timing is the least of this many, far apart.
const ROUNDS: usize = 12;

pub fn measure() -> Costs {
    let stock = *costs();
    let measured = in_rounds(ROUNDS, || measure_once(stock));
    install(measured);
    measured
}

fn measure_once(stock: Costs) -> Costs {
    let transforms = Costs {
        lanes: [Quadratic::NEVER; 4],
        rows: Quadratic::NEVER,
        halves: Quadratic::NEVER,
        dots: [Quadratic::NEVER; 3],
        long_dots: [Quadratic::NEVER; 2],
        ..stock
    };
    let schoolbook = Costs {
        start: f64::INFINITY,
        ..transforms
    };
    let free = Quadratic(0.0, 0.0, 0.0);

    install(transforms);
    let fits = FRIENDLY.map(|prime| {
        fit(&LENS.map(|len| ([1.0, term_levels(len)], modulo(prime, len / 2, len / 2))))
    });
    let level = fits.map(|[_, level]| level);
    let mut samples = Vec::new();
    for (modulus, primes) in ON_PRIMES {
        samples.extend(LENS.map(|len| {
            let time = modulo(modulus, len / 2, len / 2) - primes * level[1] * term_levels(len);
            let (terms, is_scalar) = (len as f64, f64::from(modulus >> 62 > 0));
            (
                [
                    primes,
                    terms * primes * (primes + 1.0) / 2.0,
                    terms * is_scalar,
                ],
                time,
            )
        }));
    }
    let [start_on_primes, digit, scalar_sum] = fit(&samples);

    install(Costs {
        dots: [free; 3],
        ..schoolbook
    });
    let dots = IN_WORDS.map(|modulus| quadratic(SLIDING_SHARE, |n, m| modulo(modulus, n, m)));

    install(Costs {
        long_dots: [free; 2],
        ..schoolbook
    });
    let long_dots = IN_LONG_DOTS.map(|modulus| {
        let sample = |(terms, len): (usize, usize)| {
            let time = middle(modulus, [len + terms - 1, len], len - 1..len + terms - 1);
            ([1.0, terms as f64, (terms * len) as f64], time)
        };
        let [start, term, product] = fit(&FEW_TERMS.map(sample));
        Quadratic(start, term, product)
    });

    install(Costs {
        lanes: [free; 4],
        rows: free,
        dots: [Quadratic(1.0, 0.0, 0.0); 3],
        ..schoolbook
    });
    let lanes = std::array::from_fn(|kernel| match stock.lanes[kernel].0.is_finite() {
        true => quadratic(1.0, |n, m| modulo(IN_LANES[kernel], n, m)),
        false => Quadratic::NEVER,
    });
    let rows = quadratic(1.0, integers);
    install(Costs {
        halves: free,
        ..schoolbook
    });
    Costs {
        start: fits[0][0],
        start_on_primes,
        level,
        digit,
        scalar_sum,
        lanes,
        rows,
        halves: quadratic(1.0, integers),
        dots,
        long_dots,
        ..stock
    }
}

/// What the planner charges a level's cost for, in a product of `len` terms.
fn term_levels(len: usize) -> f64 {
    len as f64 * (3.0 * f64::from(len.ilog2()) + LEVELS_IN_A_PRODUCT)
}

/// Beside a short operand, a term counts for `sliding_share`.
fn quadratic(sliding_share: f64, time: impl Fn(usize, usize) -> f64) -> Quadratic {
    let sample = |(n, m)| {
        let share = if m <= SLIDING_TERMS {
            sliding_share
        } else {
            1.0
        };
        (
            [1.0, share * (n + m - 1) as f64, (n * m) as f64],
            time(n, m),
        )
    };
    let [start, term, product] = fit(&SHAPES.map(sample));
    Quadratic(start, term, product)
}

fn modulo(modulus: u64, n: usize, m: usize) -> f64 {
    middle(modulus, [n, m], 0..n + m - 1)
}

fn middle(modulus: u64, lens: [usize; 2], wanted: Range<usize>) -> f64 {
    fn in_words<W: Word>(modulus: WordModulus, lens: [usize; 2], wanted: Range<usize>) -> f64 {
        let residue = |word| W::truncate(modulus.reduce(word));
        let [a, b] = lens.map(|len| Vec::from_iter(words(len).map(residue)));
        let mut out = vec![W::default(); wanted.len()];
        nanoseconds(|| convolve_mod(&a, &b, &modulus, wanted.start, &mut out).unwrap())
    }
    match modulus >> 32 {
        0 => in_words::<u32>(WordModulus::nonzero(modulus), lens, wanted),
        _ => in_words::<u64>(WordModulus::nonzero(modulus), lens, wanted),
    }
}

fn integers(n: usize, m: usize) -> f64 {
    let [a, b] = [n, m].map(|len| Vec::from_iter(words(len).map(|word| word as i64 >> 44)));
    let mut out = vec![0i64; n + m - 1];
    nanoseconds(|| convolve_integers(&Request::whole(n, m), [&a, &b], true, &mut out).unwrap())
}

/// The table as Rust.
pub fn print(costs: &Costs) -> String {
    let one = |&Quadratic(start, term, product): &Quadratic| match start.is_finite() {
        true => format!("Quadratic({:?}, {term:.2}, {product:.4})", start.round()),
        false => "Quadratic::NEVER".into(),
    };
    let list = |all: &[Quadratic]| -> String {
        let lines = all.iter().map(|each| format!("        {},\n", one(each)));
        lines.collect()
    };
    let Costs {
        level,
        digit,
        scalar_sum,
        has_even_lanes,
        ..
    } = costs;
    let (start, rows) = (costs.start.round(), one(&costs.rows));
    let halves = one(&costs.halves);
    let (lanes, dots) = (list(&costs.lanes), list(&costs.dots));
    let (start_on_primes, long_dots) = (costs.start_on_primes.round(), list(&costs.long_dots));
    format!(
        "Costs {{
    start: {start:?},
    start_on_primes: {start_on_primes:?},
    level: {level:.3?},
    digit: {digit:.2},
    scalar_sum: {scalar_sum:.1},
    lanes: [\n{lanes}    ],
    has_even_lanes: {has_even_lanes},
    rows: {rows},
    halves: {halves},
    dots: [\n{dots}    ],
    long_dots: [\n{long_dots}    ],
}}"
    )
}

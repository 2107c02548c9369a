//! How products grow with their size, and what a second thread gains, as Markdown tables.

use std::hint::black_box;
use std::time::Instant;

use exact_ntt::ntt::{BigPlan, Order, Plan};
use exact_ntt::{convolve, convolve_mod, decimal, limbs};

#[path = "../tests/common/mod.rs"]
mod common;

const ROUNDS: usize = 7;

const BABY_BEAR: u32 = (15 << 27) + 1;
const BN254: &str = "21888242871839275222246405745257275088548364400416034343698204186575808495617";

/// A kind of product or transform.
#[derive(Clone, Copy)]
enum Job {
    Digits,
    Limbs,
    Integers {
        bits: u32,
    },
    Modulo(u32),
    /// An extension by 2 of so many columns, or their transform in an order.
    Columns(usize, Option<Order>),
    Big,
}

fn least_milliseconds<R>(mut call: impl FnMut() -> exact_ntt::Result<R>) -> f64 {
    let times = (0..ROUNDS).map(|_| {
        let start = Instant::now();
        black_box(call().unwrap());
        start.elapsed().as_secs_f64() * 1e3
    });
    times.fold(f64::INFINITY, f64::min)
}

fn operands<T, C: FromIterator<T>>(len: usize, convert: impl Fn(u64) -> T) -> [C; 2] {
    [1, 2].map(|seed| common::words(seed, len).into_iter().map(&convert).collect())
}

impl Job {
    fn name(self) -> String {
        match self {
            Self::Digits => "`decimal::mul`, digits".into(),
            Self::Limbs => "`limbs::mul`, limbs".into(),
            Self::Integers { bits } => format!("`convolve`, terms of {bits} bits"),
            Self::Modulo(modulus) => format!("`convolve_mod`, terms modulo {modulus}"),
            Self::Columns(width, None) => format!("`extend_columns` by 2, rows of {width}"),
            Self::Columns(width, Some(order)) => {
                format!("`forward_columns`, `{order:?}`, rows of {width}")
            }
            Self::Big => "`BigPlan::forward`, values of four limbs".into(),
        }
    }

    fn milliseconds(self, len: usize, threads: usize) -> f64 {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        pool.unwrap().install(|| match self {
            Self::Digits => {
                let [a, b]: [String; 2] =
                    operands(len, |word| char::from(b'0' + (word % 10) as u8));
                least_milliseconds(|| decimal::mul(&a, &b))
            }
            Self::Limbs => {
                let [a, b]: [Vec<_>; 2] = operands(len, |word| word);
                let mut product = vec![0; 2 * len];
                least_milliseconds(|| limbs::mul(&mut product, &a, &b))
            }
            Self::Integers { bits } => {
                let [a, b]: [Vec<_>; 2] = operands(len, |word| word as i64 >> (64 - bits));
                least_milliseconds(|| convolve(&a, &b))
            }
            Self::Modulo(modulus) => {
                let [a, b]: [Vec<_>; 2] = operands(len, |word| word as u32 % modulus);
                least_milliseconds(|| convolve_mod(&a, &b, modulus))
            }
            Self::Columns(width, order) => {
                let [mut a, b]: [Vec<_>; 2] = operands(len * width, |word| word as u32 % BABY_BEAR);
                let root = Plan::cyclic(len, BABY_BEAR).unwrap().root();
                let plan = Plan::coset(len, BABY_BEAR, root, 31).unwrap();
                least_milliseconds(|| match order {
                    Some(order) => plan.forward_columns(&mut a, order),
                    None => plan.extend_columns(&b[..b.len() / 2], &mut a, Order::BitReversed),
                })
            }
            Self::Big => {
                let plan = BigPlan::cyclic(len, &BN254.parse().unwrap()).unwrap();
                let mut values = common::words(1, 4 * len);
                least_milliseconds(|| plan.forward(&mut values, Order::Natural))
            }
        })
    }
}

fn main() {
    let [friendly, other] = [998_244_353, 1_000_000_007].map(Job::Modulo);
    println!("| Job | Length | One thread | Two | Gain |\n|---|---|---|---|---|");
    for (job, len) in [
        (Job::Limbs, 3_000_000),
        (Job::Integers { bits: 20 }, 1 << 22),
        (friendly, 1 << 22),
        (other, 1 << 22),
        (Job::Columns(1, Some(Order::BitReversed)), 1 << 24),
        (Job::Columns(100, Some(Order::BitReversed)), 1 << 18),
        (Job::Columns(100, Some(Order::Natural)), 1 << 18),
        (Job::Columns(32, None), 1 << 20),
        (Job::Big, 1 << 20),
    ] {
        let [one, two] = [1, 2].map(|threads| job.milliseconds(len, threads));
        let (name, gain) = (job.name(), one / two);
        println!("| {name} | {len} | {one:.0} ms | {two:.0} ms | {gain:.2} |");
    }
    println!("\n| One thread | 1 million a side | 10 million | Growth |\n|---|---|---|---|");
    let integers = Job::Integers { bits: 16 };
    for job in [Job::Digits, Job::Limbs, integers, friendly, other] {
        let [small, large] = [1_000_000, 10_000_000].map(|len| job.milliseconds(len, 1));
        let (name, growth) = (job.name(), large / small);
        println!("| {name} | {small:.1} ms | {large:.0} ms | {growth:.1} |");
    }
}

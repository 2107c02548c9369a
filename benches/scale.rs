//! How jobs grow with their size, what a second thread gains, and what a filter costs in blocks, as
//! Markdown tables.
//!
//! An argument keeps the jobs whose names contain it.

use std::hint::black_box;
use std::io::{BufRead, BufReader, Write, stdin};
use std::process::{Command, Stdio};
use std::time::Instant;

use exact_ntt::ntt::{BigPlan, Order, Plan};
use exact_ntt::poly::ModPoly;
use exact_ntt::{Int, Prepared, bigint, convolve, convolve_mod, decimal, fft, limbs};

#[path = "../tests/common/mod.rs"]
mod common;

const ROUNDS: usize = 5;
/// Names the job of a process that runs beside another.
const TWIN: &str = "SCALE_TWIN";

const FRIENDLY: u32 = 998_244_353;
const BABY_BEAR: u32 = (15 << 27) + 1;
const BN254: &str = "21888242871839275222246405745257275088548364400416034343698204186575808495617";

type Call = Box<dyn FnMut() + Send>;

struct Job {
    name: &'static str,
    /// Its largest size.
    len: usize,
    prepare: fn(usize) -> Call,
}

/// Each job has a name, its largest size, what it prepares for the size `$n`, and its call.
macro_rules! jobs {
    (|$n:ident| $($name:literal, $len:expr, $operands:pat = $prepare:expr => $call:expr;)*) => {
        &[$(Job {
            name: $name,
            len: $len,
            prepare: |$n| {
                let $operands = $prepare;
                Box::new(move || _ = black_box($call.unwrap()))
            },
        }),*]
    };
}

const MOST: usize = 10_000_000;

/// These take any size.
const GROWING: &[Job] = jobs! { |n|
    "`decimal::mul`, digits", 10 * MOST, [a, b] = digits(n) => decimal::mul(&a, &b);
    "`limbs::mul`, limbs", MOST, ([a, b], mut out) = (lists(n, |x| x), vec![0; 2 * n]) => limbs::mul(&mut out, &a, &b);
    "`bigint::div_rem`, limbs of the quotient", MOST / 4, [a, b] = [2 * n, n].map(integer) => bigint::div_rem(&a, &b);
    "`bigint::sqrt`, limbs", MOST / 2, a = integer(n) => bigint::sqrt(&a);
    "`bigint::to_decimal`, limbs", MOST / 4, a = integer(n) => Some(bigint::to_decimal(&a));
    "`bigint::from_decimal`, digits", 5 * MOST, [a, _] = digits(n) => bigint::from_decimal::<Int>(&a);
    "`convolve`, terms of 16 bits", MOST, [a, b] = lists(n, |x| x as i64 >> 48) => convolve(&a, &b);
    "`convolve`, `Int`s of 60 bits", MOST / 2, [a, b] = lists(n, |x| Int::from(x >> 4)) => convolve(&a, &b);
    "`convolve_mod`, terms modulo 998244353", MOST, [a, b] = lists(n, |x| x as u32 % FRIENDLY) => convolve_mod(&a, &b, FRIENDLY);
    "`convolve_mod`, terms modulo 10⁹ + 7", MOST, [a, b] = lists(n, |x| x as u32 % 1_000_000_007) => convolve_mod(&a, &b, 1_000_000_007);
    "`convolve_mod`, terms modulo 2⁶¹ − 1", MOST, [a, b] = lists(n, |x| x >> 4) => convolve_mod(&a, &b, (1 << 61) - 1);
    "`inverse_series`, terms modulo 998244353", MOST, f = series(1, n, FRIENDLY) => f.inverse_series(n);
    "`exp_series`, terms modulo 10⁹ + 7", MOST / 2, f = series(0, n, 1_000_000_007) => f.exp_series(n);
    "`fft::convolve`, terms", MOST, [a, b] = lists(n, |x| x as f64) => fft::convolve(&a, &b);
};

/// These take powers of two.
const PLANS: &[Job] = jobs! { |n|
    "`forward_columns`, `BitReversed`, rows of 1", 1 << 24, (plan, [mut a, _]) = matrix(n, 1) => plan.forward_columns(&mut a, Order::BitReversed);
    "`forward_columns`, `Natural`, rows of 100", 1 << 18, (plan, [mut a, _]) = matrix(n, 100) => plan.forward_columns(&mut a, Order::Natural);
    "`extend_columns` by 2, rows of 32", 1 << 20, (plan, [mut a, b]) = matrix(n, 32) => plan.extend_columns(&b[..b.len() / 2], &mut a, Order::BitReversed);
    "`BigPlan::forward`, values of four limbs", 1 << 20, (plan, mut a) = (BigPlan::cyclic(n, &BN254.parse().unwrap()).unwrap(), common::words(1, 4 * n)) => plan.forward(&mut a, Order::Natural);
};

fn lists<T>(len: usize, convert: impl Fn(u64) -> T) -> [Vec<T>; 2] {
    [1, 2].map(|seed| common::words(seed, len).into_iter().map(&convert).collect())
}

fn digits(len: usize) -> [String; 2] {
    lists(len, |word| b'0' + (word % 10) as u8).map(|bytes| String::from_utf8(bytes).unwrap())
}

fn integer(len: usize) -> Int {
    Int::from_limbs(common::words(len as u64, len))
}

fn series(first: u32, len: usize, modulus: u32) -> ModPoly<u32> {
    let [mut terms, _] = lists(len, |word| word as u32);
    terms[0] = first;
    ModPoly::new(terms, modulus).unwrap()
}

/// A plan on a coset of BabyBear, and two matrices for it.
fn matrix(rows: usize, width: usize) -> (Plan<u32>, [Vec<u32>; 2]) {
    let root = Plan::cyclic(rows, BABY_BEAR).unwrap().root();
    let plan = Plan::coset(rows, BABY_BEAR, root, 31).unwrap();
    (plan, lists(rows * width, |word| word as u32 % BABY_BEAR))
}

fn milliseconds(call: &mut Call, threads: usize) -> f64 {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    pool.unwrap().install(|| {
        let start = Instant::now();
        call();
        start.elapsed().as_secs_f64() * 1e3
    })
}

/// Makes one call for each line that comes in, and answers with its time.
fn serve(job: &Job) {
    let mut call = (job.prepare)(job.len);
    for _ in stdin().lines() {
        println!("{}", milliseconds(&mut call, 1));
    }
}

/// The least times on one thread, on two, and for each of two processes at once. They take turns.
fn on_two_cores(job: &Job) -> [f64; 3] {
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.env(TWIN, job.name);
    let command = command.stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut twins = [(); 2].map(|()| command.spawn().unwrap());
    let mut answers =
        (twins.each_mut()).map(|twin| BufReader::new(twin.stdout.take().unwrap()).lines());
    let mut call = (job.prepare)(job.len);
    let least = least_of(|| {
        (twins.iter()).for_each(|twin| writeln!(twin.stdin.as_ref().unwrap()).unwrap());
        let [first, second]: [f64; 2] =
            (answers.each_mut()).map(|lines| lines.next().unwrap().unwrap().parse().unwrap());
        let [one, two] = [1, 2].map(|threads| milliseconds(&mut call, threads));
        [one, two, first.max(second)]
    });
    assert!(twins.iter_mut().all(|twin| twin.wait().unwrap().success()));
    least
}

fn least_of<const N: usize>(mut round: impl FnMut() -> [f64; N]) -> [f64; N] {
    let lesser = |x: [f64; N], y: [f64; N]| std::array::from_fn(|k| x[k].min(y[k]));
    (0..ROUNDS).map(|_| round()).reduce(lesser).unwrap()
}

/// A signal's time in blocks of several lengths, over its time in one call.
fn filter_in_blocks(filter_len: usize, modulus: u32) {
    let [filter, signal] =
        [filter_len, 1 << 18].map(|len| series(1, len, modulus).into_coefficients());
    let blocks = [
        1 << 18,
        filter_len / 64,
        filter_len / 8,
        filter_len,
        3 * filter_len,
        15 * filter_len,
    ];
    let mut calls = blocks.map(|block| -> Call {
        let (filter, signal) = (
            Prepared::new(&filter, block, modulus).unwrap(),
            signal.clone(),
        );
        Box::new(move || {
            signal
                .chunks(block)
                .for_each(|block| _ = black_box(filter.convolve(block)))
        })
    });
    // These are short, so a busy spell could cover one set of rounds.
    let mut round = || calls.each_mut().map(|call| milliseconds(call, 1));
    let [whole, times @ ..] = least_of(|| least_of(&mut round));
    let cells = times.map(|time| format!("{:.1}", time / whole));
    println!(
        "| {filter_len} terms modulo {modulus} | {} |",
        cells.join(" | ")
    );
}

fn main() {
    if let Ok(name) = std::env::var(TWIN) {
        return (GROWING.iter().chain(PLANS))
            .filter(|job| job.name == name)
            .for_each(serve);
    }
    let filter = std::env::args().skip(1).find(|word| word != "--bench");
    let is_wanted = |job: &&Job| job.name.contains(filter.as_deref().unwrap_or_default());

    println!("| Filter | Blocks of 1/64 of it | 1/8 | 1 | 3 | 15 |\n|---|---|---|---|---|---|");
    for len in [256, 4096] {
        [FRIENDLY, 1_000_000_007]
            .into_iter()
            .for_each(|modulus| filter_in_blocks(len, modulus));
    }
    println!("\n| One thread | Size | Time | Over a tenth's | That over a hundredth's |");
    println!("|---|---|---|---|---|");
    for job @ Job { name, len, .. } in GROWING.iter().filter(is_wanted) {
        let mut calls = [100, 10, 1].map(|part| (job.prepare)(len / part));
        // The second of two calls finds the scratch that the first left.
        let warm = |call: &mut Call| milliseconds(call, 1).min(milliseconds(call, 1));
        let [small, middle, large] = least_of(|| calls.each_mut().map(warm));
        let (last, first) = (large / middle, middle / small);
        println!("| {name} | {len} | {large:.0} ms | {last:.1} | {first:.1} |");
    }
    println!("\n| Job | Size | Gain of two threads | Of two processes |\n|---|---|---|---|");
    for job @ Job { name, len, .. } in GROWING.iter().chain(PLANS).filter(is_wanted) {
        let [one, two, twins] = on_two_cores(job);
        let (threads, processes) = (one / two, 2.0 * one / twins);
        println!("| {name} | {len} | {threads:.2} | {processes:.2} |");
    }
}

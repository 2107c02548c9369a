//! Timing a call, and fitting a model to the times.

use std::cell::RefCell;
use std::hint::black_box;
use std::time::{Duration, Instant};

/// A busy machine only ever adds time, so the least of many short turns is the steadiest figure.
const TURNS: usize = 60;
const TURN: Duration = Duration::from_micros(100);

thread_local! {
    /// Within [`in_rounds`]: how many timings this round has taken, and the least of each so far.
    static ROUNDS: RefCell<Option<(usize, Vec<f64>)>> = const { RefCell::new(None) };
}

/// Repeats a job that always takes the same timings. Its last round gets the least of each.
pub fn in_rounds<R>(rounds: usize, job: impl Fn() -> R) -> R {
    let round = |_| {
        ROUNDS.with_borrow_mut(|kept| kept.get_or_insert_default().0 = 0);
        job()
    };
    let last = (0..rounds).map(round).reduce(|_, later| later).unwrap();
    ROUNDS.set(None);
    last
}

pub fn nanoseconds<R>(mut call: impl FnMut() -> R) -> f64 {
    let mut turn = |calls: u32| {
        let start = Instant::now();
        (0..calls).for_each(|_| drop(black_box(call())));
        start.elapsed()
    };
    let mut calls = 1;
    while turn(calls).min(turn(calls)) < TURN {
        calls *= 2;
    }
    let least = (0..TURNS).map(|_| turn(calls)).min().unwrap();
    let time = least.as_secs_f64() * 1e9 / f64::from(calls);
    ROUNDS.with_borrow_mut(|kept| {
        let Some((index, times)) = kept else {
            return time;
        };
        *index += 1;
        times.resize(times.len().max(*index), f64::INFINITY);
        times[*index - 1] = times[*index - 1].min(time);
        times[*index - 1]
    })
}

/// Words that look random.
pub fn words(len: usize) -> impl Iterator<Item = u64> {
    (1..=len as u64).map(|index| index.wrapping_mul(0x9e37_79b9_7f4a_7c15).swap_bytes())
}

/// The weights, none negative, by which each sample's counts best sum to its time. The errors are
/// relative, and their squares are minimised by coordinate descent.
pub fn fit<const N: usize>(samples: &[([f64; N], f64)]) -> [f64; N] {
    let mut weights = [0.0; N];
    for k in (0..N).cycle().take(10_000) {
        let (mut slope, mut curvature) = (0.0, 0.0);
        for (counts, time) in samples {
            let model: f64 = counts.iter().zip(&weights).map(|(n, w)| n * w).sum();
            slope += (1.0 - model / time) * counts[k] / time;
            curvature += (counts[k] / time).powi(2);
        }
        weights[k] = (weights[k] + slope / curvature).max(0.0);
    }
    weights
}

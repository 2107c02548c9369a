//! `fft::Plan` at lengths of every kind, against RustFFT and the definition, and at its limit.
#![allow(unsafe_code)]

mod common;

use std::alloc::{GlobalAlloc, Layout, System};

use common::{for_all, on_every_backend, words};
use exact_ntt::Error;
use exact_ntt::fft::Plan;
use exact_ntt::num_complex::Complex64;
use proptest::prelude::*;

const UNIT: f64 = f64::EPSILON / 2.0;

/// Refuses large allocations, so that the longest plans fail alike on every machine.
struct Capped;

#[global_allocator]
static ALLOCATOR: Capped = Capped;

// SAFETY: it is the system's allocator, but for some refusals.
unsafe impl GlobalAlloc for Capped {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if layout.size() > 256 << 20 {
            return std::ptr::null_mut();
        }
        // SAFETY: the caller's promises are passed on.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, start: *mut u8, layout: Layout) {
        // SAFETY: the caller's promises are passed on.
        unsafe { System.dealloc(start, layout) }
    }
}

fn noise(len: usize) -> Vec<Complex64> {
    let part = |word: u64| word as i64 as f64;
    let words = words(len as u64, 2 * len);
    let points = words
        .chunks(2)
        .map(|z| Complex64::new(part(z[0]), part(z[1])));
    points.collect()
}

/// The relative RMS distance, in units of 2^−53.
fn distance(values: &[Complex64], truth: &[Complex64]) -> f64 {
    let errors = values.iter().zip(truth).map(|(x, y)| (x - y).norm_sqr());
    (errors.sum::<f64>() / truth.iter().map(Complex64::norm_sqr).sum::<f64>()).sqrt() / UNIT
}

/// Checks that both libraries agree, and returns what a round trip loses in ours and in RustFFT.
fn round_trip_errors(len: usize) -> [f64; 2] {
    let input = noise(len);
    let (mut ours, mut theirs) = (input.clone(), input.clone());
    let (plan, mut planner) = (Plan::new(len).unwrap(), rustfft::FftPlanner::new());
    assert_eq!(plan.len(), len);
    plan.forward(&mut ours).unwrap();
    planner.plan_fft_forward(len).process(&mut theirs);
    // This holds both errors. Without vectors, RustFFT's is nearly twice ours.
    assert!(distance(&ours, &theirs) < 16.0, "length {len}");
    plan.inverse(&mut ours).unwrap();
    planner.plan_fft_inverse(len).process(&mut theirs);
    theirs.iter_mut().for_each(|value| *value /= len as f64);
    [ours, theirs].map(|values| distance(&values, &input))
}

#[test]
fn accuracy_is_level_with_rustfft() {
    on_every_backend(|| {
        // Smooth, odd, with a looped radix, Rader's, Bluestein's, and those two as leaves.
        let long = [44_100, 19_683, 29_791, 12_289, 10_007, 6 * 1009, 27_555];
        let (mut our_total, mut their_total) = (0.0, 0.0);
        for len in (20..400).chain(long) {
            let [ours, theirs] = round_trip_errors(len);
            assert!(ours < 2.0 * theirs, "length {len}: {ours} against {theirs}");
            (our_total, their_total) = (our_total + ours, their_total + theirs);
        }
        assert!(
            our_total < 1.1 * their_total,
            "{our_total} against {their_total}"
        );
    });
}

#[test]
fn any_mix_of_factors_agrees_with_rustfft() {
    let primes = vec![2, 2, 2, 3, 3, 5, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 83];
    let factors = prop::collection::vec(prop::sample::select(primes), 0..8);
    for_all(120, factors, |factors| {
        let extend = |len, factor| {
            if len * factor < 30_000 {
                len * factor
            } else {
                len
            }
        };
        let [error, _] = round_trip_errors(factors.into_iter().fold(1, extend));
        assert!(error < 12.0);
    });
}

#[test]
fn what_is_not_finite_spreads_and_leaves_no_trace() {
    on_every_backend(|| {
        for len in [7, 45, 74, 83, 360, 512] {
            let (plan, mut values) = (Plan::new(len).unwrap(), noise(len));
            values[len / 2].re = f64::NAN;
            plan.forward(&mut values).unwrap();
            assert!(values.iter().all(|value| value.is_nan()), "length {len}");
            assert!(round_trip_errors(len)[0] < 12.0, "length {len}");
        }
    });
}

#[test]
fn every_length_has_the_stated_limit() {
    let limit = 1 << if usize::BITS < 64 { 26 } else { 34 };
    for len in limit - 50..=limit {
        assert!(
            matches!(Plan::new(len), Err(Error::OutOfMemory { .. })),
            "{len}"
        );
    }
    assert!(matches!(Plan::new(limit + 1), Err(Error::TooLarge { .. })));
}

//! The calls in `ntt` and `fft`.

use exact_ntt::num_complex::Complex64;
use exact_ntt::{Result, fft, ntt};

use crate::allocator::spared;
use crate::common::words;
use crate::inputs::signed;
use crate::trials::{run, try_call};

/// Changes a copy of `values`, which a failure must leave as it was.
fn in_place<T: Clone + PartialEq>(
    values: &[T],
    change: impl FnOnce(&mut [T]) -> Result<()>,
) -> Result<Vec<T>> {
    let mut copy = spared(|| values.to_vec());
    let outcome = change(&mut copy);
    assert!(
        outcome.is_ok() || copy == values,
        "{outcome:?} changed them"
    );
    outcome.map(|()| copy)
}

fn bits(reals: impl IntoIterator<Item = f64>) -> Vec<u64> {
    spared(|| reals.into_iter().map(f64::to_bits).collect())
}

/// Every call on a plan, which builds its tables as it goes. Each that fails is tried again.
fn use_plan(plan: ntt::Plan<u64>, a: &[u64]) -> Result<Vec<Vec<u64>>> {
    let calls: [&dyn Fn() -> Result<Vec<u64>>; 7] = [
        &|| in_place(a, |values| plan.forward(values)),
        &|| in_place(a, |values| plan.inverse(values)),
        &|| in_place(a, |values| plan.forward_unordered(values)),
        &|| in_place(a, |values| plan.inverse_unordered(values)),
        &|| in_place(a, |values| plan.multiply_pointwise(values, a)),
        &|| in_place(a, |values| plan.multiply_assign(values, a)),
        &|| plan.multiply(a, a),
    ];
    let twice = |call: &dyn Fn() -> Result<_>| call().or_else(|_| call());
    calls.into_iter().map(twice).collect()
}

#[test]
fn exact_plans() {
    run(|trials| {
        for (len, width) in [
            (256, 30),
            (2048, 30),
            (2048, 50),
            (1024, 64),
            (600, 30),
            (600, 62),
        ] {
            trials.operands = format!("on {len} terms of {width} bits");
            let (a, prime) = (words(1, len), || ntt::find_prime(width, 2 * len));
            let cyclic = || ntt::Plan::cyclic(len, prime()?);
            try_call!(trials, cyclic().and_then(|plan| use_plan(plan, &a)));
            let negacyclic = || {
                let root = ntt::Plan::negacyclic(len, prime()?)?.root();
                ntt::Plan::with_root(2 * len, prime()?, root)?;
                ntt::Plan::negacyclic_with_root(len, prime()?, root)
            };
            try_call!(trials, negacyclic().and_then(|plan| plan.multiply(&a, &a)));
        }
    });
}

#[test]
fn floating_plans() {
    run(|trials| {
        // A power of two, small factors, the largest radix, Rader's, Bluestein's, and one nested.
        for len in [4096, 3000, 31 * 29, 1009, 1019, 12 * 83] {
            trials.operands = format!("on {len} points");
            let point = |word| Complex64::new(word as f64, 1.0);
            let values = Vec::from_iter(signed(1, len, 20).into_iter().map(point));
            let both_ways = || {
                let plan = fft::Plan::new(len)?;
                let values = in_place(&values, |values| plan.forward(values))?;
                let values = in_place(&values, |values| plan.inverse(values))?;
                Ok(bits(values.iter().flat_map(|z| [z.re, z.im])))
            };
            try_call!(trials, both_ways());
        }
    });
}

#[test]
fn floating_products() {
    run(|trials| {
        // Term by term, whole, wrapped and in blocks.
        for (n, m) in [(1000, 5), (1000, 1000), (1100, 1100), (9000, 100)] {
            trials.operands = format!("on {n} by {m}");
            let (a, b) = (signed(1, n, 25), signed(2, m, 25));
            try_call!(trials, fft::convolve_exact(&a, &b));
            let figures = |it: fft::CrossCheck| bits([it.max_error, it.bound]);
            try_call!(trials, fft::cross_check(&a, &b).map(figures));
            // One operand must be scaled.
            let a = Vec::from_iter(a.iter().map(|&x| x as f64 * 1e250));
            let b = Vec::from_iter(b.iter().map(|&x| x as f64));
            try_call!(trials, fft::convolve(&a, &b).map(bits));
        }
    });
}

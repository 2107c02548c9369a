//! The calls in `ntt` and `fft`.

use exact_ntt::ntt::Order;
use exact_ntt::num_bigint::BigUint;
use exact_ntt::num_complex::Complex64;
use exact_ntt::{Result, Word, fft, ntt};

use crate::allocator::{in_use, refusing, spared};
use crate::child::report;
use crate::common::{on_every_backend, words};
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
fn columns_and_big_plans() {
    run(|trials| {
        for (len, bits) in [(1 << 15, 31), (1 << 15, 50), (600, 50)] {
            trials.operands = format!("on {len} rows of {bits} bits");
            let (a, order) = (words(1, 3 * len), Order::Natural);
            let on_a_coset = || {
                let prime = ntt::find_prime(bits, len)?;
                let plan = ntt::Plan::coset(len, prime, ntt::Plan::cyclic(len, prime)?.root(), 5)?;
                let a = in_place(&a, |rows| plan.forward_columns(rows, order))?;
                let a = in_place(&a, |rows| plan.inverse_columns(rows, order))?;
                let a = in_place(&a, |out| plan.extend_columns(&a[..a.len() / 2], out, order))?;
                plan.multiply(&a[..len], &a[len..2 * len])
            };
            try_call!(trials, on_a_coset());
        }
        for (len, limbs) in [(1 << 16, 4), (1 << 10, 1)] {
            trials.operands = format!("on {len} values of {limbs} limbs");
            let (a, prime) = (words(1, len * limbs), big_prime(limbs));
            let both_ways = || {
                let plan = ntt::BigPlan::cyclic(len, &prime)?;
                let a = in_place(&a, |values| plan.forward(values, Order::Natural))?;
                in_place(&a, |values| plan.inverse(values, Order::BitReversed))
            };
            try_call!(trials, both_ways());
        }
    });
}

fn big_prime(limbs: usize) -> BigUint {
    match limbs {
        4 => (BigUint::from(0x1000_003bu32) << 220) + 1u8,
        _ => 998_244_353u32.into(),
    }
}

/// The bytes that dropping a plan frees, once every call has made its tables; those that a plan on
/// another shift adds; and the large requests of calls on a wider matrix.
fn footprints<W: Word + From<u32> + TryFrom<u64>>(len: usize, bits: u32) -> Result<[usize; 3]> {
    let prime = W::try_from(ntt::find_prime(bits, len)?).unwrap_or_default();
    let (mut matrix, source) = (vec![W::from(1); 19 * len], vec![W::from(1); 19 * len / 2]);
    let mut use_up = |plan: &ntt::Plan<W>, width: usize| {
        let (matrix, source) = (&mut matrix[..width * len], &source[..width * len / 2]);
        plan.forward_columns(matrix, Order::Natural)?;
        plan.inverse_columns(matrix, Order::BitReversed)?;
        plan.extend_columns(source, matrix, Order::BitReversed)
    };
    let plans = [
        ntt::Plan::cyclic(len, prime)?,
        ntt::Plan::negacyclic(len, prime)?,
    ];
    for (plan, width) in plans
        .iter()
        .flat_map(|plan| [1, 1, 1, 1, 8, 8, 8].map(|it| (plan, it)))
    {
        use_up(plan, width)?;
    }
    let before = in_use();
    let shifted = ntt::Plan::coset(len, prime, plans[0].root(), W::from(5))?;
    let (done, requests) = refusing(0..0, || use_up(&shifted, 19));
    let added = done.map(|()| in_use() - before)?;
    drop(shifted);
    let freed = plans.map(|plan| {
        let before = in_use();
        drop(plan);
        before - in_use()
    });
    Ok([freed[0].max(freed[1]), added, requests])
}

#[test]
fn tables_are_small_and_shared_and_warm_calls_allocate_nothing() {
    on_every_backend(|| {
        for (len, bits) in [12, 13, 15]
            .into_iter()
            .flat_map(|log| [30, 31, 32, 50, 64].map(|it| (1 << log, it)))
        {
            let outcome = report(1, || {
                let (column, sizes) = match bits {
                    ..=32 => (4 * len, footprints::<u32>(len, bits).unwrap()),
                    _ => (8 * len, footprints::<u64>(len, bits).unwrap()),
                };
                let is_small =
                    (8000..=2 * column).contains(&sizes[0]) && sizes[1] < 2000 && sizes[2] == 0;
                if is_small {
                    "small".into()
                } else {
                    format!("{sizes:?}")
                }
            });
            assert_eq!(outcome, "small", "{len} rows of {bits} bits");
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

//! Series over the integers: their peak, and the failure of each allocation.

use exact_ntt::Result;
use exact_ntt::num_bigint::BigInt;
use exact_ntt::poly::{ModPoly, Poly};

use crate::allocator::peak;
use crate::child::report;
use crate::inputs::{integer, signed};
use crate::trials::{run, try_call};

fn bytes(f: &Poly) -> usize {
    let bytes = |term: &BigInt| size_of::<BigInt>() + term.bits() as usize / 8;
    f.coefficients().iter().map(bytes).sum()
}

fn starting(start: &[i64], rest: Vec<i64>) -> Poly {
    Poly::new([start, &rest].concat())
}

#[test]
fn the_peak_is_within_eight_times_the_operands_and_the_result() {
    let check = |name: &str, operands: &[&Poly], call: &(dyn Fn() -> Result<Poly> + Sync)| {
        let ratio = report(1, || {
            let (held, (result, most)) =
                (operands.iter().map(|f| bytes(f)).sum::<usize>(), peak(call));
            ((most + held) as f64 / (held + bytes(&result.unwrap())) as f64).to_string()
        });
        assert!(
            ratio.parse::<f64>().is_ok_and(|ratio| ratio <= 8.0),
            "{name}: {ratio}"
        );
    };
    let n = 4000;
    let growing = Poly::new((0..n).map(|k| {
        if k > 0 {
            integer(k as u64, k / 25 + 1)
        } else {
            BigInt::ONE
        }
    }));
    let (small, catalan) = (starting(&[1], signed(1, 2 * n, 3)), Poly::new([0, 1, -1]));
    let fourfold = &small * 4 - Poly::new([3]);
    check("product", &[&growing; 2], &|| {
        growing.mul_series(&growing, n)
    });
    check("power", &[&growing], &|| growing.pow_series(3, n));
    check("inverse", &[&small], &|| small.inverse_series(2 * n));
    check("root", &[&fourfold], &|| {
        fourfold.sqrt_series(2 * n).map(Option::unwrap)
    });
    check("reversion", &[&catalan], &|| catalan.revert_series(6000));
    let (outer, inner) = (small.truncated(2500), starting(&[0], signed(2, 2500, 3)));
    check("composition", &[&outer, &inner], &|| {
        outer.compose_series(&inner, 2500)
    });
}

#[test]
fn integer_series() {
    run(|trials| {
        let (f, g) = (
            starting(&[1], signed(1, 300, 2)),
            starting(&[0, 1], signed(2, 140, 1)),
        );
        let binomial = |k: usize| starting(&[1], [vec![0; k], vec![1]].concat());
        let (sparse, fourfold) = (
            binomial(150) + Poly::new([0, -1, -1]),
            &f * 4 - Poly::new([3]),
        );
        let wide = sparse.inverse_series(600).unwrap();
        try_call!(trials, wide.mul_series(&sparse, 600));
        try_call!(trials, g.div_series(&f, 300));
        try_call!(trials, sparse.pow_series(1000, 200));
        try_call!(trials, f.pow_series(3, 300));
        try_call!(trials, fourfold.sqrt_series(300));
        try_call!(trials, f.compose_series(&g, 130));
        try_call!(trials, sparse.compose_series(&g, 160));
        try_call!(trials, g.revert_series(130));
        let factors = Vec::from_iter((0..520).map(binomial).chain([f.clone(), g]));
        try_call!(trials, Poly::product_series(&factors, 530));
        let modular = |f: &Poly| {
            ModPoly::new(exact_ntt::residues(f.coefficients(), 7u64).unwrap(), 7).unwrap()
        };
        let factors = Vec::from_iter(factors[515..].iter().map(modular));
        try_call!(trials, ModPoly::product_series(&factors, 600, 7));
        for text in [
            "(1 - x^600)/(1 - x)".into(),
            "1^(".repeat(300) + "1" + &")".repeat(300),
        ] {
            try_call!(trials, text.parse::<Poly>());
        }
    });
}

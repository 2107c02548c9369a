//! Calls under a cap on all memory, where many small requests count too.

use std::hash::Hash;

use exact_ntt::num_bigint::BigInt;
use exact_ntt::poly::Poly;
use exact_ntt::{Error, Result, bigint, convolve_nd, convolve_wide};

use crate::allocator::capped;
use crate::child::report;
use crate::inputs::{integer, integers, signed};
use crate::trials::digest;

const MIB: usize = 1 << 20;

/// The digest of a call's answer, or `None` for `OutOfMemory`.
fn under<T: Hash>(cap: usize, call: impl Fn() -> Result<T> + Sync) -> Option<u64> {
    let outcome = report(1, || match capped(cap, &call) {
        Ok(answer) => digest(&answer).to_string(),
        Err(Error::OutOfMemory { .. }) => "refused".into(),
        Err(error) => error.to_string(),
    });
    let fail = |_| panic!("under {cap} bytes: {outcome:?}");
    (outcome != "refused").then(|| outcome.parse().unwrap_or_else(fail))
}

/// Raises the cap from 1 MiB, which is too little, until the call succeeds.
fn squeeze<T: Hash>(call: impl Fn() -> Result<T> + Sync) {
    assert_eq!(under(MIB, &call), None);
    let mut caps = std::iter::successors(Some(MIB), |cap| Some(cap + cap / 6));
    assert_eq!(
        caps.find_map(|cap| under(cap, &call)),
        under(1 << 30, &call)
    );
}

#[test]
fn a_series_that_cannot_be_held_is_refused() {
    let f = Poly::new([1; 100]);
    assert_eq!(under(16 * MIB, || f.inverse_series(50_000_000)), None);
    squeeze(|| f.inverse_series(60_000));
}

#[test]
fn many_short_integers_are_refused() {
    // From some term on, 1/((1 − x)^7) needs two limbs.
    let f = Poly::new([1, -7, 21, -35, 35, -21, 7, -1]);
    squeeze(|| f.inverse_series(120_000));
    let a = signed(1, 120_000, 60);
    squeeze(|| convolve_wide::<_, BigInt>(&a, &a[..2]));
    let a = integers(1, 120_000, 2);
    squeeze(|| convolve_nd::<_, BigInt>(&a, &[300, 400], &a[..1], &[1, 1]));
    let (f, divisor) = (Poly::new(a), Poly::new([1]));
    squeeze(|| f.pow(1));
    squeeze(|| f.div_rem(&divisor));
}

#[test]
fn long_integers_are_refused() {
    let (a, b) = (integer(1, 400_000), integer(2, 2));
    squeeze(|| bigint::div_rem(&a, &b));
    squeeze(|| bigint::pow(&BigInt::from(2), 20_000_000));
    let (f, g) = (Poly::new([a.clone(), a]), Poly::new([0, 3]));
    squeeze(|| f.compose(&g));
    let digits = format!("0x{}", "f".repeat(3_000_000));
    squeeze(|| digits.parse::<Poly>());
}

#[test]
fn text_takes_memory_in_line_with_its_result() {
    let n = 100_000;
    for (piece, times, last, terms) in [
        ("x+", n, "1", vec![1, n]),
        ("(x+1)+", n, "0", vec![n, n]),
        ("-2x^2+(1)!+", n, "0", vec![n, 0, -2 * n]),
        ("1*", n, "x", vec![0, 1]),
        ("(-1)(2-1)", n, "x", vec![0, 1]),
        ("2^80000-2^80000+", 300, "1", vec![1]),
    ] {
        let text = piece.repeat(times as usize) + last;
        let found = under(2 * MIB, || text.parse::<Poly>());
        assert_eq!(found, Some(digest(&Poly::new(terms))), "{piece}");
    }
    let nested = format!("2({}1)^1", "x+".repeat(n as usize));
    let found = under(2 * MIB, || nested.parse::<Poly>());
    assert_eq!(found, Some(digest(&Poly::new([2, 2 * n]))));
    let text = String::from_iter((0..50_000).map(|k| format!("+x^{k}")));
    squeeze(|| text.parse::<Poly>());
}

//! The rows of `ModPoly`.

use exact_ntt::Word;
use flint3_sys as sys;

use crate::{
    nmod_poly::{Case, NmodPoly, Work, rows, work},
    results::Times,
    track::Track,
};

pub fn run(track: &mut Track) {
    let kinds: [(&str, Work); 6] = [
        ("square root", work!(sqrt)),
        ("series composition", work!(compose)),
        ("reversion", work!(revert)),
        ("gcd of coprimes", work!(gcd, 0)),
        ("gcd of half the degree", work!(gcd, 50)),
        ("modular inverse", work!(inverse_mod)),
    ];
    for (name, work) in kinds {
        rows(track, name, &track.sizes.spread(20, 20_000, 7), work);
    }
}

fn sqrt<W: Word + TryFrom<u64>>(mut case: Case<W>) -> Times {
    let len = case.len;
    let (f, theirs) = case.operand(&[1], len);
    case.race(
        || f.sqrt_series(len).map(Option::unwrap),
        || theirs.series(sys::nmod_poly_sqrt_series, len),
    )
}

fn compose<W: Word + TryFrom<u64>>(mut case: Case<W>) -> Times {
    let len = case.len;
    let (f, g) = (case.operand(&[], len), case.operand(&[0], len));
    case.race(
        || f.0.compose_series(&g.0, len),
        || f.1.compose_series(&g.1, len),
    )
}

fn revert<W: Word + TryFrom<u64>>(mut case: Case<W>) -> Times {
    let len = case.len;
    let (f, theirs) = case.operand(&[0], len);
    case.race(
        || f.revert_series(len),
        || theirs.series(sys::nmod_poly_revert_series, len),
    )
}

/// A common factor has `percent` of the operands' degree.
fn gcd<W: Word + TryFrom<u64>>(mut case: Case<W>, percent: usize) -> Times {
    let degree = case.len * percent / 100;
    let (common, _) = case.operand(&[], degree + 1);
    let [a, b] = [(); 2].map(|()| case.operand(&[], case.len - degree).0 * &common);
    let theirs = [&a, &b].map(NmodPoly::new);
    case.race(
        || a.gcd(&b),
        || theirs[0].binary(sys::nmod_poly_gcd, &theirs[1]),
    )
}

fn inverse_mod<W: Word + TryFrom<u64>>(mut case: Case<W>) -> Times {
    let (f, g) = (case.operand(&[], case.len - 1), case.operand(&[], case.len));
    case.race(
        || f.0.inverse_mod(&g.0).map(Option::unwrap),
        || f.1.binary(sys::nmod_poly_invmod, &g.1),
    )
}

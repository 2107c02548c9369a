use exact_ntt::{Word, poly::ModPoly};
use flint3_sys as sys;

use crate::{
    inputs::widen,
    nmod_poly::{Case, NmodPoly, Work, rows, work},
    results::Times,
    track::{Race, Track},
};

pub const RACE: Race = Race {
    name: "short-series",
    work: "Each `ModPoly` operation from 20 terms up, on three kinds of prime, and long results from a few terms",
    unit: "terms or points",
    run,
};

/// No limit on an operand's terms.
const ALL: usize = usize::MAX;

fn run(track: &mut Track) {
    let dense: [(&str, Work); 10] = [
        ("inverse", work!(inverse, ALL)),
        ("log", work!(log, ALL)),
        ("exp", work!(exp, ALL)),
        ("truncated power", work!(pow_series, ALL)),
        ("division", work!(divide, ALL)),
        ("shift", work!(shift)),
        ("one value", work!(evaluate)),
        ("many values", work!(evaluate_many)),
        ("interpolate", work!(interpolate)),
        ("linear factors", work!(product)),
    ];
    for (name, work) in dense {
        rows(track, name, &track.sizes.spread(20, 40_000, 7), work);
    }
    let sparse: [(&str, Work); 8] = [
        ("inverse of 4 terms", work!(inverse, 4)),
        ("inverse of 50 terms", work!(inverse, 50)),
        ("log of 5 terms", work!(log, 5)),
        ("exp of 3 terms", work!(exp, 3)),
        ("truncated power of 6 terms", work!(pow_series, 6)),
        ("power of 3 terms", work!(pow)),
        ("division by 2 terms", work!(divide, 2)),
        ("division by 9 terms", work!(divide, 9)),
    ];
    for (name, work) in sparse {
        rows(track, name, &track.sizes.spread(100, 300_000, 17), work);
    }
}

fn inverse<W: Word + TryFrom<u64>>(mut case: Case<W>, terms: usize) -> Times {
    let len = case.len;
    let (f, theirs) = case.operand(&[], len.min(terms));
    case.race(
        || f.inverse_series(len),
        || theirs.series(sys::nmod_poly_inv_series, len),
    )
}

fn log<W: Word + TryFrom<u64>>(mut case: Case<W>, terms: usize) -> Times {
    let len = case.len;
    let (f, theirs) = case.operand(&[1], len.min(terms));
    case.race(
        || f.log_series(len),
        || theirs.series(sys::nmod_poly_log_series, len),
    )
}

fn exp<W: Word + TryFrom<u64>>(mut case: Case<W>, terms: usize) -> Times {
    let len = case.len;
    let (f, theirs) = case.operand(&[0], len.min(terms));
    case.race(
        || f.exp_series(len),
        || theirs.series(sys::nmod_poly_exp_series, len),
    )
}

fn pow_series<W: Word + TryFrom<u64>>(mut case: Case<W>, terms: usize) -> Times {
    let (len, exponent) = (case.len, case.len as u64);
    let (f, theirs) = case.operand(&[], len.min(terms));
    case.race(
        || f.pow_series(exponent, len),
        || theirs.pow_series(exponent, len),
    )
}

fn pow<W: Word + TryFrom<u64>>(mut case: Case<W>) -> Times {
    let exponent = case.len as u64 / 2;
    let (f, theirs) = case.operand(&[], 3);
    case.race(
        || f.pow(exponent),
        || theirs.with_word(sys::nmod_poly_pow, exponent),
    )
}

fn shift<W: Word + TryFrom<u64>>(mut case: Case<W>) -> Times {
    let ((f, theirs), by) = (case.operand(&[], case.len), case.words(1)[0]);
    case.race(
        || f.taylor_shift(by),
        || theirs.with_word(sys::nmod_poly_taylor_shift, by.into()),
    )
}

fn divide<W: Word + TryFrom<u64>>(mut case: Case<W>, terms: usize) -> Times {
    let divisor_len = terms.min(case.len / 2);
    let (a, b) = (case.operand(&[], case.len), case.operand(&[], divisor_len));
    let read = |(q, r): (ModPoly<W>, ModPoly<W>)| [q, r].map(|f| widen(f.coefficients()));
    let mut field = case.heat.ours(|| a.0.div_rem(&b.0).unwrap(), read);
    field.peer(
        "FLINT",
        || || a.1.div_rem(&b.1),
        |parts| parts.map(NmodPoly::into_terms),
    );
    field.time()
}

fn evaluate<W: Word + TryFrom<u64>>(mut case: Case<W>) -> Times {
    let ((f, theirs), x) = (case.operand(&[], case.len), case.words(1)[0]);
    let mut field = case
        .heat
        .ours(|| f.evaluate(std::hint::black_box(x)), Into::into);
    field.peer("FLINT", || || theirs.evaluate(x.into()), |y| y);
    field.time()
}

fn evaluate_many<W: Word + TryFrom<u64>>(mut case: Case<W>) -> Times {
    let ((f, theirs), xs) = (case.operand(&[], case.len), case.words(case.len));
    let wide = widen(&xs);
    let mut field = case
        .heat
        .ours(|| f.evaluate_many(&xs).unwrap(), |ys| widen(&ys));
    field.peer("FLINT", || || theirs.evaluate_many(&wide), |ys| ys);
    field.time()
}

fn interpolate<W: Word + TryFrom<u64>>(mut case: Case<W>) -> Times {
    let (modulus, (_, flint)) = (case.modulus, case.operand(&[], 1));
    let points = rand::seq::index::sample(case.rng, 1 << 29, case.len);
    let xs = Vec::from_iter(points.iter().map(|x| Case::word(x as u64)));
    let ys = case.words(case.len);
    let wide = [widen(&xs), widen(&ys)];
    case.race(
        || ModPoly::interpolate(&xs, &ys, modulus),
        || flint.interpolate(&wide[0], &wide[1]),
    )
}

fn product<W: Word + TryFrom<u64>>(mut case: Case<W>) -> Times {
    let (modulus, (_, flint)) = (case.modulus, case.operand(&[], 1));
    let roots = widen(&case.words(case.len));
    let factor = |root| [modulus.into() - root, 1].map(Case::word).to_vec();
    let factors = Vec::from_iter(
        roots
            .iter()
            .map(|&root| ModPoly::new(factor(root), modulus).unwrap()),
    );
    case.race(
        || ModPoly::product(&factors, modulus),
        || flint.with_roots(&roots),
    )
}

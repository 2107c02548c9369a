//! The rows modulo a word.

use exact_ntt::{
    Int, Word,
    poly::{ModPoly, PolyModulus},
};
use flint3_sys as sys;

use crate::{
    crates::CONTEST_PRIME,
    flint::Integer,
    inputs::{limbs, widen},
    nmod_poly::{Case, Factors, NmodPoly, Preinverted, Work, rows_on, work},
    results::Times,
    track::Track,
};

const EXPONENT_BITS: usize = 200;

pub fn run(track: &mut Track) {
    let kinds: [(&str, Work); 9] = [
        ("kept product", work!(product)),
        ("kept power", work!(power, false)),
        ("kept power of x", work!(power, true)),
        ("kept composition", work!(compose)),
        ("cofactors", work!(cofactors)),
        ("resultant", work!(resultant)),
        ("roots of a random one", work!(roots, false)),
        ("roots of a split one", work!(roots, true)),
        ("factors", work!(factors)),
    ];
    let (primes, sizes) = (
        [("7", 7), ("998244353", CONTEST_PRIME)],
        track.sizes.spread(20, 10_000, 7),
    );
    for (name, work) in kinds {
        rows_on(primes, track, name, &sizes, work);
    }
}

fn kept<W: Word + TryFrom<u64>>(case: &mut Case<W>) -> (PolyModulus<W>, Preinverted) {
    let (ours, theirs) = case.operand(&[], case.len + 1);
    (PolyModulus::new(&ours).unwrap(), Preinverted::new(theirs))
}

fn product<W: Word + TryFrom<u64>>(mut case: Case<W>) -> Times {
    let (kept, [f, g]) = (
        kept(&mut case),
        [(); 2].map(|()| case.operand(&[], case.len)),
    );
    let entry = sys::nmod_poly_mulmod_preinv;
    case.race(
        || kept.0.mul(&f.0, &g.0),
        || kept.1.binary(entry, &f.1, &g.1),
    )
}

fn power<W: Word + TryFrom<u64>>(mut case: Case<W>, is_x: bool) -> Times {
    let (kept, exponent) = (
        kept(&mut case),
        Int::from_limbs(limbs(case.rng, EXPONENT_BITS)),
    );
    let base = if is_x {
        case.operand(&[0, 1], 2)
    } else {
        case.operand(&[], case.len)
    };
    let mut theirs = Integer::from_bigint(&exponent.clone().into());
    let flint = || match is_x {
        true => kept.1.pow_of_x(&mut theirs),
        false => kept.1.pow(&base.1, &mut theirs),
    };
    case.race(|| kept.0.pow(&base.0, &exponent), flint)
}

fn compose<W: Word + TryFrom<u64>>(mut case: Case<W>) -> Times {
    let (kept, [f, g]) = (
        kept(&mut case),
        [(); 2].map(|()| case.operand(&[], case.len)),
    );
    let entry = sys::nmod_poly_compose_mod_brent_kung_preinv;
    case.race(
        || kept.0.compose(&f.0, &g.0),
        || kept.1.binary(entry, &f.1, &g.1),
    )
}

fn cofactors<W: Word + TryFrom<u64>>(mut case: Case<W>) -> Times {
    let [f, g] = [(); 2].map(|()| case.operand(&[], case.len + 1));
    let read = |(g, s, t): (ModPoly<W>, _, _)| [g, s, t].map(|f| widen(f.coefficients()));
    let mut field = case.heat.ours(|| f.0.extended_gcd(&g.0).unwrap(), read);
    field.peer(
        "FLINT",
        || || f.1.extended_gcd(&g.1),
        |all| all.map(NmodPoly::into_terms),
    );
    field.time()
}

fn resultant<W: Word + TryFrom<u64>>(mut case: Case<W>) -> Times {
    let [f, g] = [(); 2].map(|()| case.operand(&[], case.len + 1));
    let mut field = case.heat.ours(|| f.0.resultant(&g.0).unwrap(), W::into);
    field.peer("FLINT", || || f.1.resultant(&g.1), |x| x);
    field.time()
}

fn roots<W: Word + TryFrom<u64>>(mut case: Case<W>, is_split: bool) -> Times {
    let (mut f, prime) = (case.operand(&[], case.len + 1).0, case.modulus);
    if is_split {
        let line = |&term: &W| ModPoly::new(vec![term, Case::<W>::word(1)], prime).unwrap();
        f = ModPoly::product(
            &Vec::from_iter(f.coefficients()[1..].iter().map(line)),
            prime,
        )
        .unwrap();
    }
    let theirs = NmodPoly::new(&f);
    let read = |lines: Factors| {
        let root = |(line, _): &(Vec<u64>, _)| (prime.into() - line[0]) % prime.into();
        let mut roots = Vec::from_iter(lines.sorted().iter().map(root));
        roots.sort();
        roots
    };
    let mut field = case.heat.ours(|| f.roots().unwrap(), |roots| widen(&roots));
    field.peer("FLINT", || || theirs.roots(), read);
    field.time()
}

fn factors<W: Word + TryFrom<u64>>(mut case: Case<W>) -> Times {
    let (f, theirs) = case.operand(&[], case.len + 1);
    let read = |factors: Vec<(ModPoly<W>, usize)>| {
        Vec::from_iter(
            factors
                .iter()
                .map(|(f, power)| (widen(f.coefficients()), *power)),
        )
    };
    let mut field = case.heat.ours(|| f.factor().unwrap(), read);
    field.peer("FLINT", || || theirs.factor(), Factors::sorted);
    field.time()
}

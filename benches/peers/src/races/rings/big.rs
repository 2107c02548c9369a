//! The rows modulo a prime past a word.

use exact_ntt::{Int, poly::ModPoly};
use flint3_sys as sys;
use rand::rngs::StdRng;

use crate::{
    gr_poly::{Evaluation, Field, GrPoly, Interpolation, Series},
    heat::Heat,
    inputs::limbs,
    results::Times,
    sizes::Shape,
    track::Track,
};

/// Past this many points, FLINT's quadratic entries are hopeless.
const MAX_QUADRATIC: usize = 600;

type Poly = ModPoly<Int>;
type Work = fn(Case) -> Times;

struct Case<'a> {
    len: usize,
    prime: &'a Int,
    /// FLINT's two rings, with the names of their usual entries and their quadratic ones.
    fields: [(Field, [&'static str; 2]); 2],
    heat: Heat,
    rng: &'a mut StdRng,
}

pub fn run(track: &mut Track) {
    let kinds: [(&str, Work); 6] = [
        ("quotient by half the length", |case| {
            quotient(case.len / 2, case)
        }),
        ("quotient by a line", |case| quotient(2, case)),
        ("inverse series", |case| {
            series(case, 1, Poly::inverse_series, sys::gr_poly_inv_series)
        }),
        ("exponential", |case| {
            series(case, 0, Poly::exp_series, sys::gr_poly_exp_series)
        }),
        ("evaluation", evaluation),
        ("interpolation", interpolation),
    ];
    // The second is the order of the curve BLS12-381.
    let scalars = b"73eda753299d7d483339d80809a1d80553bda402fffe5bfeffffffff00000001";
    let mersenne = |bits: u32| (Int::ONE << bits) - 1u8;
    for prime in &[
        mersenne(127),
        Int::parse_bytes(scalars, 16).unwrap(),
        mersenne(521),
    ] {
        let fields = [
            (
                Field::new(prime, false),
                ["FLINT fmpz_mod", "FLINT fmpz_mod, quadratic"],
            ),
            (
                Field::new(prime, true),
                ["FLINT mpn_mod", "FLINT mpn_mod, quadratic"],
            ),
        ];
        for (name, work) in kinds {
            for len in track.sizes.spread(20, 10_000, 7) {
                let label = format!("{name}, {} bits", prime.bits());
                track.row(&label, Shape::single(len), |heat, rng| {
                    work(Case {
                        len,
                        prime,
                        fields,
                        heat,
                        rng,
                    })
                });
            }
        }
    }
}

impl Case<'_> {
    fn terms(&mut self, len: usize) -> Vec<Int> {
        let bits = self.prime.bits() as usize + 64;
        Vec::from_iter((0..len).map(|_| Int::from_limbs(limbs(self.rng, bits)) % self.prime))
    }

    fn polynomial(&self, terms: &[Int]) -> Poly {
        ModPoly::new(terms.to_vec(), self.prime.clone()).unwrap()
    }

    /// Races a call on two lists against FLINT's usual entry, and its quadratic one if given.
    fn race<E: Copy>(
        self,
        ours: impl FnMut() -> Vec<Int>,
        lists: [&[Int]; 2],
        entries: &[E],
        call: impl Fn(E, &[GrPoly; 2]) -> GrPoly,
    ) -> Times {
        let (mut field, call) = (self.heat.ours(ours, |terms| terms), &call);
        for (ring, names) in self.fields {
            let count = if self.len <= MAX_QUADRATIC { 2 } else { 1 };
            for (name, &entry) in names.into_iter().zip(entries).take(count) {
                let lists = lists.map(|terms| ring.polynomial(terms));
                field.peer(name, || move || call(entry, &lists), GrPoly::into_terms);
            }
        }
        field.time()
    }
}

fn quotient(divisor_len: usize, mut case: Case) -> Times {
    let (a, mut b) = (case.terms(case.len), case.terms(divisor_len));
    if divisor_len == 2 {
        b[1] = Int::ONE;
    }
    let ours = [&a, &b].map(|terms| case.polynomial(terms));
    let read = |both: (Poly, Poly)| <[Poly; 2]>::from(both).map(Poly::into_coefficients);
    let mut field = case.heat.ours(|| ours[0].div_rem(&ours[1]).unwrap(), read);
    for (ring, [name, _]) in case.fields {
        let [a, b] = [&a, &b].map(|terms| ring.polynomial(terms));
        field.peer(
            name,
            || move || a.div_rem(&b),
            |both| both.map(GrPoly::into_terms),
        );
    }
    field.time()
}

fn series(
    mut case: Case,
    first: u8,
    ours: fn(&Poly, usize) -> exact_ntt::Result<Poly>,
    entry: Series,
) -> Times {
    let (len, mut terms) = (case.len, case.terms(case.len));
    terms[0] = first.into();
    let f = case.polynomial(&terms);
    let ours = || ours(&f, len).unwrap().into_coefficients();
    case.race(ours, [&terms, &[]], &[entry], |entry, [f, _]| {
        f.series(entry, len)
    })
}

fn evaluation(mut case: Case) -> Times {
    let (terms, xs) = (case.terms(case.len), case.terms(case.len));
    let f = case.polynomial(&terms);
    let entries: [Evaluation; 2] = [
        sys::gr_poly_evaluate_vec_fast,
        sys::gr_poly_evaluate_vec_iter,
    ];
    case.race(
        || f.evaluate_many(&xs).unwrap(),
        [&terms, &xs],
        &entries,
        |entry, [f, xs]| f.evaluate(entry, xs),
    )
}

fn interpolation(mut case: Case) -> Times {
    let (xs, ys, prime) = (case.terms(case.len), case.terms(case.len), case.prime);
    let ours = || {
        Poly::interpolate(&xs, &ys, prime.clone())
            .unwrap()
            .into_coefficients()
    };
    let entries: [Interpolation; 2] = [
        sys::gr_poly_interpolate_fast,
        sys::gr_poly_interpolate_newton,
    ];
    case.race(ours, [&xs, &ys], &entries, |entry, [xs, ys]| {
        xs.interpolate(entry, ys)
    })
}

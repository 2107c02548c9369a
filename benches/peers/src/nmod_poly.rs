//! FLINT's `nmod_poly_t`, and rows that race it against `ModPoly`.

use std::mem::MaybeUninit;

use exact_ntt::{Word, poly::ModPoly};
use flint3_sys::{self as sys, nmod_poly_struct, slong};
use rand::rngs::StdRng;

use crate::{
    crates::CONTEST_PRIME,
    flint::len,
    heat::Heat,
    inputs::{uniform, widen},
    results::Times,
    sizes::Shape,
    track::Track,
};

pub struct NmodPoly(nmod_poly_struct);

type Out = *mut nmod_poly_struct;
type In = *const nmod_poly_struct;

impl NmodPoly {
    fn zero(modulus: sys::nmod_t) -> Self {
        let mut poly = MaybeUninit::uninit();
        // SAFETY: `nmod_poly_init_mod` writes every field.
        unsafe {
            sys::nmod_poly_init_mod(poly.as_mut_ptr(), modulus);
            Self(poly.assume_init())
        }
    }

    pub fn new<W: Word>(f: &ModPoly<W>) -> Self {
        let terms = widen(f.coefficients());
        let mut poly = Self::zero(crate::flint::Modulus::new(f.modulus().into()).raw());
        // SAFETY: there is room for the terms, which are reduced and trimmed.
        unsafe {
            sys::nmod_poly_fit_length(&mut poly.0, len(&terms).max(1));
            poly.0.coeffs.copy_from(terms.as_ptr(), terms.len());
        }
        poly.0.length = len(&terms);
        poly
    }

    pub fn into_terms(self) -> Vec<u64> {
        // SAFETY: that many terms are set.
        Vec::from_iter((0..self.0.length).map(|k| unsafe { *self.0.coeffs.add(k as usize) }))
    }

    /// A new polynomial with this modulus, which `write` sets.
    fn result<R>(&self, write: impl FnOnce(Out) -> R) -> Self {
        let mut result = Self::zero(sys::nmod_t { ..self.0.mod_ });
        write(&mut result.0);
        result
    }

    pub fn series(&self, entry: unsafe extern "C" fn(Out, In, slong), terms: usize) -> Self {
        // SAFETY: both are valid and distinct. FLINT aborts on a wrong constant term.
        self.result(|out| unsafe { entry(out, &self.0, terms as slong) })
    }

    pub fn with_word(&self, entry: unsafe extern "C" fn(Out, In, u64), word: u64) -> Self {
        // SAFETY: both are valid and distinct.
        self.result(|out| unsafe { entry(out, &self.0, word) })
    }

    pub fn binary<R>(&self, entry: unsafe extern "C" fn(Out, In, In) -> R, other: &Self) -> Self {
        // SAFETY: all are valid, and the result is distinct.
        self.result(|out| unsafe { entry(out, &self.0, &other.0) })
    }

    pub fn pow_series(&self, exponent: u64, terms: usize) -> Self {
        // SAFETY: both are valid and distinct.
        self.result(|out| unsafe {
            sys::nmod_poly_pow_trunc(out, &self.0, exponent, terms as slong)
        })
    }

    pub fn compose_series(&self, inner: &Self, terms: usize) -> Self {
        let entry = sys::nmod_poly_compose_series;
        // SAFETY: all are valid, and the result is distinct.
        self.result(|out| unsafe { entry(out, &self.0, &inner.0, terms as slong) })
    }

    pub fn div_rem(&self, divisor: &Self) -> [Self; 2] {
        let [mut quotient, mut remainder] = [(); 2].map(|()| self.result(drop));
        // SAFETY: all four are valid and distinct.
        unsafe { sys::nmod_poly_divrem(&mut quotient.0, &mut remainder.0, &self.0, &divisor.0) };
        [quotient, remainder]
    }

    pub fn evaluate(&self, x: u64) -> u64 {
        // SAFETY: the polynomial is valid.
        unsafe { sys::nmod_poly_evaluate_nmod(&self.0, x) }
    }

    pub fn evaluate_many(&self, xs: &[u64]) -> Vec<u64> {
        let entry = sys::nmod_poly_evaluate_nmod_vec;
        // SAFETY: it writes one value for each point.
        unsafe { crate::flint::filled(xs.len(), |ys| entry(ys, &self.0, xs.as_ptr(), len(xs))) }
    }

    /// With this polynomial's modulus.
    pub fn interpolate(&self, xs: &[u64], ys: &[u64]) -> Self {
        assert_eq!(xs.len(), ys.len());
        let entry = sys::nmod_poly_interpolate_nmod_vec;
        // SAFETY: it reads one value for each point.
        self.result(|out| unsafe { entry(out, xs.as_ptr(), ys.as_ptr(), len(xs)) })
    }

    /// With this polynomial's modulus.
    pub fn with_roots(&self, roots: &[u64]) -> Self {
        let entry = sys::nmod_poly_product_roots_nmod_vec;
        // SAFETY: it reads that many roots.
        self.result(|out| unsafe { entry(out, roots.as_ptr(), len(roots)) })
    }
}

impl Drop for NmodPoly {
    fn drop(&mut self) {
        // SAFETY: the polynomial is valid, and is not used again.
        unsafe { sys::nmod_poly_clear(&mut self.0) };
    }
}

/// One row's size, modulus and source of operands.
pub struct Case<'a, W> {
    pub len: usize,
    pub modulus: W,
    pub heat: Heat,
    pub rng: &'a mut StdRng,
}

impl<W: Word + TryFrom<u64>> Case<'_, W> {
    pub fn word(value: u64) -> W {
        W::try_from(value).unwrap_or_default()
    }

    /// Random residues that are not zero.
    pub fn words(&mut self, len: usize) -> Vec<W> {
        let words = uniform(self.rng, len, 1..self.modulus.into());
        words.into_iter().map(Self::word).collect()
    }

    /// A random polynomial of `len` terms that starts with `first`, for us and for FLINT.
    pub fn operand(&mut self, first: &[u64], len: usize) -> (ModPoly<W>, NmodPoly) {
        let first = first.iter().map(|&term| Self::word(term));
        let terms = first.chain(self.words(len)).take(len).collect();
        let ours = ModPoly::new(terms, self.modulus).unwrap();
        let theirs = NmodPoly::new(&ours);
        (ours, theirs)
    }

    /// Races two calls that give one polynomial.
    pub fn race(
        self,
        mut ours: impl FnMut() -> exact_ntt::Result<ModPoly<W>>,
        flint: impl FnMut() -> NmodPoly,
    ) -> Times {
        let mut field = self
            .heat
            .ours(|| ours().unwrap(), |f| widen(f.coefficients()));
        field.peer("FLINT", || flint, NmodPoly::into_terms);
        field.time()
    }
}

/// A kind of row, in both words.
pub type Work = (fn(Case<u32>) -> Times, fn(Case<u64>) -> Times);

/// Runs `work` on each size, modulo a friendly prime, a narrow one and a wide one.
pub fn rows(track: &mut Track, name: &str, sizes: &[usize], (narrow, wide): Work) {
    for (label, modulus) in [("998244353", CONTEST_PRIME), ("10^9 + 7", 1_000_000_007)] {
        rows_modulo(track, &format!("{name}, {label}"), sizes, modulus, narrow);
    }
    rows_modulo(
        track,
        &format!("{name}, 2^61 - 1"),
        sizes,
        (1 << 61) - 1,
        wide,
    );
}

fn rows_modulo<W: Word>(
    track: &mut Track,
    name: &str,
    sizes: &[usize],
    modulus: W,
    work: fn(Case<W>) -> Times,
) {
    for &len in sizes {
        track.row(name, Shape::single(len), |heat, rng| {
            work(Case {
                len,
                modulus,
                heat,
                rng,
            })
        });
    }
}

/// The [`Work`] of a function that is generic over the word, with any further arguments.
macro_rules! work {
    ($run:ident $(, $argument:expr)*) => {
        (|case| $run(case $(, $argument)*), |case| $run(case $(, $argument)*))
    };
}
pub(crate) use work;

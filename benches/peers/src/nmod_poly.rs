//! FLINT's `nmod_poly_t`, and rows that race it against `ModPoly`.

use std::mem::MaybeUninit;

use exact_ntt::{Word, poly::ModPoly};
use flint3_sys::{self as sys, nmod_poly_struct, slong};
use rand::rngs::StdRng;

use crate::{
    crates::CONTEST_PRIME,
    flint::{Integer, len},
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

/// Common divisors, roots and factors.
impl NmodPoly {
    /// That of a sequence, with this polynomial's modulus.
    pub fn minimal_polynomial(&self, terms: &[u64]) -> Self {
        let mut state = MaybeUninit::uninit();
        // SAFETY: the state is set up before its use and freed after it, and the modulus is prime.
        self.result(|out| unsafe {
            let state = state.as_mut_ptr();
            sys::nmod_berlekamp_massey_init(state, self.0.mod_.n);
            sys::nmod_berlekamp_massey_add_points(state, terms.as_ptr(), len(terms));
            sys::nmod_berlekamp_massey_reduce(state);
            sys::nmod_poly_make_monic(out, (*state).V1.as_ptr());
            sys::nmod_berlekamp_massey_clear(state);
        })
    }

    pub fn extended_gcd(&self, other: &Self) -> [Self; 3] {
        let [mut g, mut s, mut t] = [(); 3].map(|()| self.result(drop));
        // SAFETY: all five are valid, and the results are distinct.
        unsafe { sys::nmod_poly_xgcd(&mut g.0, &mut s.0, &mut t.0, &self.0, &other.0) };
        [g, s, t]
    }

    pub fn resultant(&self, other: &Self) -> u64 {
        // SAFETY: both are valid.
        unsafe { sys::nmod_poly_resultant(&self.0, &other.0) }
    }

    /// The linear factors, each once.
    pub fn roots(&self) -> Factors {
        // SAFETY: both are valid, and the modulus is prime.
        Factors::written_by(|out| unsafe { sys::nmod_poly_roots(out, &self.0, 0) })
    }

    pub fn factor(&self) -> Factors {
        // SAFETY: both are valid, and the modulus is prime.
        Factors::written_by(|out| unsafe { sys::nmod_poly_factor(out, &self.0) })
    }
}

pub struct Factors(sys::nmod_poly_factor_struct);

impl Factors {
    fn written_by<R>(write: impl FnOnce(*mut sys::nmod_poly_factor_struct) -> R) -> Self {
        let mut factors = Self(Default::default());
        // SAFETY: it writes every field.
        unsafe { sys::nmod_poly_factor_init(&mut factors.0) };
        write(&mut factors.0);
        factors
    }

    /// Each one's terms and power, by degree and then by terms.
    pub fn sorted(self) -> Vec<(Vec<u64>, usize)> {
        // SAFETY: there are that many factors and powers, and each factor has its length of terms.
        let mut factors = Vec::from_iter((0..self.0.num as usize).map(|k| unsafe {
            let factor = &*self.0.p.add(k);
            let terms = std::slice::from_raw_parts(factor.coeffs, factor.length as usize);
            (terms.to_vec(), *self.0.exp.add(k) as usize)
        }));
        factors.sort_by_key(|(terms, _)| (terms.len(), terms.clone()));
        factors
    }
}

impl Drop for Factors {
    fn drop(&mut self) {
        // SAFETY: they are valid, and are not used again.
        unsafe { sys::nmod_poly_factor_clear(&mut self.0) };
    }
}

/// A modulus, and the inverse of its reverse, for the `_preinv` calls. Operands are remainders.
pub struct Preinverted(NmodPoly, NmodPoly);

impl Preinverted {
    pub fn new(f: NmodPoly) -> Self {
        // SAFETY: both are valid and distinct.
        let reverse = f.result(|out| unsafe { sys::nmod_poly_reverse(out, &f.0, f.0.length) });
        let inverse = reverse.series(sys::nmod_poly_inv_series, f.0.length as usize);
        Self(f, inverse)
    }

    pub fn binary(
        &self,
        entry: unsafe extern "C" fn(Out, In, In, In, In),
        a: &NmodPoly,
        b: &NmodPoly,
    ) -> NmodPoly {
        // SAFETY: all are valid, and the result is distinct.
        a.result(|out| unsafe { entry(out, &a.0, &b.0, &self.0.0, &self.1.0) })
    }

    pub fn pow(&self, base: &NmodPoly, exponent: &mut Integer) -> NmodPoly {
        let entry = sys::nmod_poly_powmod_fmpz_binexp_preinv;
        // SAFETY: all are valid, and the result is distinct.
        base.result(|out| unsafe { entry(out, &base.0, &mut exponent.0, &self.0.0, &self.1.0) })
    }

    pub fn pow_of_x(&self, exponent: &mut Integer) -> NmodPoly {
        let entry = sys::nmod_poly_powmod_x_fmpz_preinv;
        // SAFETY: all are valid, and the result is distinct.
        (self.0).result(|out| unsafe { entry(out, &mut exponent.0, &self.0.0, &self.1.0) })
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
pub fn rows(track: &mut Track, name: &str, sizes: &[usize], work: Work) {
    let primes = [("998244353", CONTEST_PRIME), ("10^9 + 7", 1_000_000_007)];
    rows_on(primes, track, name, sizes, work);
}

/// The same, with these primes before the wide one.
pub fn rows_on(
    primes: [(&str, u32); 2],
    track: &mut Track,
    name: &str,
    sizes: &[usize],
    (narrow, wide): Work,
) {
    for (label, modulus) in primes {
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

/// The same, on one modulus.
pub fn rows_modulo<W: Word>(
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

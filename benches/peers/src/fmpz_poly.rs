//! Safe calls to FLINT's polynomials over the integers. Each allocates its result.

use std::slice;

use exact_ntt::num_bigint::BigInt;
use flint3_sys::{self as sys, fmpq_poly_struct, fmpz_poly_struct};

use crate::flint::{Integer, len};

/// An `fmpz_poly_t`, whose fields are all zero for zero.
#[derive(Default)]
pub struct Polynomial(fmpz_poly_struct);

pub type Division = unsafe extern "C" fn(
    *mut fmpz_poly_struct,
    *const fmpz_poly_struct,
    *const fmpz_poly_struct,
    sys::slong,
);

pub fn integers(values: &[BigInt]) -> Vec<Integer> {
    values.iter().map(Integer::from_bigint).collect()
}

impl Polynomial {
    fn written_by(write: impl FnOnce(*mut fmpz_poly_struct)) -> Self {
        let mut result = Self::default();
        write(&raw mut result.0);
        result
    }

    pub fn new(terms: &[BigInt]) -> Self {
        Self::written_by(|out| {
            for (degree, term) in (0..).zip(integers(terms)) {
                // SAFETY: both are valid, and FLINT grows the polynomial.
                unsafe { sys::fmpz_poly_set_coeff_fmpz(out, degree, &term.0) };
            }
        })
    }

    pub fn mul(&self, other: &Self) -> Self {
        // SAFETY: all three are valid.
        Self::written_by(|out| unsafe { sys::fmpz_poly_mul(out, &self.0, &other.0) })
    }

    /// FLINT has no entry for this, so it is a balanced tree of its products. There are factors.
    pub fn product(factors: &[Self]) -> Self {
        match factors.split_at(factors.len() / 2) {
            ([], [only]) => only.pow(1),
            ([a], [b]) => a.mul(b),
            ([a], rest) => a.mul(&Self::product(rest)),
            (left, right) => Self::product(left).mul(&Self::product(right)),
        }
    }

    pub fn from_roots(roots: &[Integer]) -> Self {
        let entry = sys::fmpz_poly_product_roots_fmpz_vec;
        // SAFETY: an `Integer` is an `fmpz`.
        Self::written_by(|out| unsafe { entry(out, roots.as_ptr().cast(), len(roots)) })
    }

    pub fn pow(&self, exponent: u64) -> Self {
        // SAFETY: both are valid.
        Self::written_by(|out| unsafe { sys::fmpz_poly_pow(out, &self.0, exponent) })
    }

    pub fn div_rem(&self, divisor: &Self) -> [Self; 2] {
        let [mut quotient, mut rest] = <[Self; 2]>::default();
        // SAFETY: all four are valid and distinct.
        unsafe { sys::fmpz_poly_divrem(&mut quotient.0, &mut rest.0, &self.0, &divisor.0) };
        [quotient, rest]
    }

    pub fn compose(&self, inner: &Self) -> Self {
        // SAFETY: all three are valid.
        Self::written_by(|out| unsafe { sys::fmpz_poly_compose(out, &self.0, &inner.0) })
    }

    pub fn inverse_series(&self, terms: usize) -> Self {
        // SAFETY: both are valid.
        Self::written_by(|out| unsafe { sys::fmpz_poly_inv_series(out, &self.0, terms as _) })
    }

    pub fn mul_series(&self, other: &Self, terms: usize) -> Self {
        // SAFETY: all three are valid.
        Self::written_by(|out| unsafe { sys::fmpz_poly_mullow(out, &self.0, &other.0, terms as _) })
    }

    pub fn div_series(&self, divisor: &Self, terms: usize, entry: Division) -> Self {
        // SAFETY: all three are valid.
        Self::written_by(|out| unsafe { entry(out, &self.0, &divisor.0, terms as _) })
    }

    /// The power `[n, d]` by Miller's recurrence, which FLINT has among its generic polynomials.
    pub fn miller(&self, [num, den]: [i64; 2], terms: usize) -> Self {
        // SAFETY: over the context of integers, both kinds of polynomial have the same three fields.
        // Each part of the exponent is small, so it is its own `fmpz`.
        Self::written_by(|out| unsafe {
            let (mut context, f) = (sys::gr_ctx_struct::default(), (&raw const self.0).cast());
            sys::gr_ctx_init_fmpz(&mut context);
            let entry = sys::gr_poly_pow_series_fmpq_recurrence;
            assert_eq!(
                entry(
                    out.cast(),
                    f,
                    &sys::fmpq { num, den },
                    terms as _,
                    &mut context
                ),
                0
            );
        })
    }

    pub fn pow_series(&self, exponent: u64, terms: usize) -> Self {
        // SAFETY: both are valid.
        Self::written_by(|out| unsafe {
            sys::fmpz_poly_pow_trunc(out, &self.0, exponent, terms as _)
        })
    }

    /// As [`product`](Self::product), with each step cut short.
    pub fn product_series(factors: &[Self], terms: usize) -> Self {
        match factors.split_at(factors.len() / 2) {
            ([], [only]) => only.pow_series(1, terms),
            ([a], [b]) => a.mul_series(b, terms),
            ([a], rest) => a.mul_series(&Self::product_series(rest, terms), terms),
            (left, right) => Self::product_series(left, terms)
                .mul_series(&Self::product_series(right, terms), terms),
        }
    }

    /// `Π (1 + x^k)` by the plain loop, in place on FLINT's integers, from the highest k down.
    pub fn distinct_parts(terms: usize) -> Self {
        // SAFETY: it gets `terms` valid coefficients, and each index is under that.
        Self::written_by(|out| unsafe {
            sys::fmpz_poly_fit_length(out, terms as _);
            let counts = (*out).coeffs;
            (*counts, (*out).length) = (1, terms as _);
            for k in (1..terms).rev() {
                for n in (k..terms).rev() {
                    sys::fmpz_add(counts.add(n), counts.add(n), counts.add(n - k));
                }
            }
        })
    }

    pub fn compose_series(&self, inner: &Self, terms: usize) -> Self {
        // SAFETY: all three are valid, and the races' inner series have no constant term.
        Self::written_by(|out| unsafe {
            sys::fmpz_poly_compose_series(out, &self.0, &inner.0, terms as _)
        })
    }

    pub fn revert_series(&self, terms: usize) -> Self {
        // SAFETY: both are valid.
        Self::written_by(|out| unsafe { sys::fmpz_poly_revert_series(out, &self.0, terms as _) })
    }

    pub fn sqrt_series(&self, terms: usize) -> Self {
        // SAFETY: both are valid.
        Self::written_by(|out| {
            assert_ne!(
                unsafe { sys::fmpz_poly_sqrt_series(out, &self.0, terms as _) },
                0
            )
        })
    }

    pub fn evaluate_many(&self, xs: &[Integer]) -> Vec<Integer> {
        let mut values = Vec::from_iter(xs.iter().map(|_| Integer::default()));
        let out = values.as_mut_ptr().cast();
        // SAFETY: an `Integer` is an `fmpz`, and there is one for each point.
        unsafe { sys::fmpz_poly_evaluate_fmpz_vec(out, &self.0, xs.as_ptr().cast(), len(xs)) };
        values
    }

    /// The numerator and the denominator, by the faster entry if the answer `is_whole`.
    pub fn interpolate(xs: &[Integer], ys: &[Integer], is_whole: bool) -> (Self, Integer) {
        assert_eq!(xs.len(), ys.len());
        let (count, xs, ys) = (len(xs), xs.as_ptr().cast(), ys.as_ptr().cast());
        if is_whole {
            // SAFETY: an `Integer` is an `fmpz`, and both lists have `count` of them.
            let write = |out| unsafe { sys::fmpz_poly_interpolate_fmpz_vec(out, xs, ys, count) };
            return (Self::written_by(write), 1.into());
        }
        let mut answer = fmpq_poly_struct {
            den: [1],
            ..Default::default()
        };
        // SAFETY: as above, and the answer starts as a valid zero.
        unsafe { sys::fmpq_poly_interpolate_fmpz_vec(&mut answer, xs, ys, count) };
        let numerator = fmpz_poly_struct {
            coeffs: answer.coeffs,
            alloc: answer.alloc,
            length: answer.length,
        };
        (Self(numerator), Integer(answer.den[0]))
    }

    fn terms(&self) -> &[Integer] {
        match self.0.length {
            0 => &[],
            // SAFETY: an `Integer` is an `fmpz`, and the polynomial owns this many.
            len => unsafe { slice::from_raw_parts(self.0.coeffs.cast(), len as usize) },
        }
    }
}

impl PartialEq for Polynomial {
    fn eq(&self, other: &Self) -> bool {
        self.terms() == other.terms()
    }
}

impl Drop for Polynomial {
    fn drop(&mut self) {
        // SAFETY: it is valid, and is not used again.
        unsafe { sys::fmpz_poly_clear(&mut self.0) };
    }
}

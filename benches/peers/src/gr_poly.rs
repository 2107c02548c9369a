//! FLINT's generic polynomials, on either of its rings for a big modulus.

use std::ffi::c_int;

use exact_ntt::{Int, num_bigint::BigInt};
use flint3_sys::{self as sys, fmpz, gr_ctx_struct, gr_poly_struct, gr_vec_struct, slong};

use crate::{flint::Integer, inputs::trim};

// The bindings leave this out.
unsafe extern "C" {
    fn gr_ctx_init_mpn_mod(context: Context, modulus: *const fmpz) -> c_int;
}

type Context = *mut gr_ctx_struct;
type Out = *mut gr_poly_struct;
type In = *const gr_poly_struct;
pub type Series = unsafe extern "C" fn(Out, In, slong, Context) -> c_int;
pub type Evaluation =
    unsafe extern "C" fn(*mut gr_vec_struct, In, *const gr_vec_struct, Context) -> c_int;
pub type Interpolation =
    unsafe extern "C" fn(Out, *const gr_vec_struct, *const gr_vec_struct, Context) -> c_int;

/// A prime field. It is never freed, so its polynomials can hold it.
#[derive(Clone, Copy)]
pub struct Field(Context);

/// A polynomial, or a vector: both have the same three fields.
pub struct GrPoly(gr_poly_struct, Field);

fn integer(value: &Int) -> Integer {
    Integer::from_bigint(&BigInt::from(value.clone()))
}

impl Field {
    /// `mpn_mod` if its terms are `in_limbs`, and else `fmpz_mod`.
    pub fn new(prime: &Int, in_limbs: bool) -> Self {
        let (context, prime): (Context, _) = (Box::into_raw(Box::default()), integer(prime));
        // SAFETY: either call writes the whole context, or says that it has not.
        unsafe {
            match in_limbs {
                true => assert_eq!(gr_ctx_init_mpn_mod(context, &prime.0), 0),
                false => sys::gr_ctx_init_fmpz_mod(context, &prime.0),
            }
            sys::gr_ctx_set_is_field(context, sys::truth_t_T_TRUE);
        }
        Self(context)
    }

    fn written_by(self, write: impl FnOnce(Out) -> c_int) -> GrPoly {
        // A polynomial whose fields are all zero is zero.
        let mut result = GrPoly(Default::default(), self);
        assert_eq!(write(&mut result.0), 0);
        result
    }

    /// The last term is not zero.
    pub fn polynomial(self, terms: &[Int]) -> GrPoly {
        self.written_by(|out| {
            // SAFETY: all are valid, and FLINT grows the polynomial.
            let set = |(k, term)| unsafe {
                sys::gr_poly_set_coeff_fmpz(out, k, &integer(term).0, self.0)
            };
            (0..).zip(terms).map(set).sum()
        })
    }
}

impl GrPoly {
    fn vector(&self) -> *const gr_vec_struct {
        (&raw const self.0).cast()
    }

    pub fn into_terms(mut self) -> Vec<Int> {
        Vec::from_iter((0..self.0.length).map(|k| {
            let (mut term, context) = (Integer::default(), self.1.0);
            // SAFETY: there are that many terms.
            unsafe {
                sys::gr_get_fmpz(
                    &mut term.0,
                    sys::gr_poly_entry_ptr(&mut self.0, k, context),
                    context,
                )
            };
            Int::from_limbs(trim(term.limbs()))
        }))
    }

    pub fn div_rem(&self, divisor: &Self) -> [Self; 2] {
        let mut rest = self.1.written_by(|_| 0);
        // SAFETY: all four are valid and distinct.
        let divide =
            |out| unsafe { sys::gr_poly_divrem(out, &mut rest.0, &self.0, &divisor.0, self.1.0) };
        [self.1.written_by(divide), rest]
    }

    pub fn series(&self, entry: Series, terms: usize) -> Self {
        // SAFETY: both are valid and distinct.
        (self.1).written_by(|out| unsafe { entry(out, &self.0, terms as slong, self.1.0) })
    }

    pub fn evaluate(&self, entry: Evaluation, xs: &Self) -> Self {
        // SAFETY: all are valid, and a vector is laid out as a polynomial.
        (self.1).written_by(|out| unsafe { entry(out.cast(), &self.0, xs.vector(), self.1.0) })
    }

    pub fn interpolate(&self, entry: Interpolation, ys: &Self) -> Self {
        // SAFETY: all are valid, and a vector is laid out as a polynomial.
        (self.1).written_by(|out| unsafe { entry(out, self.vector(), ys.vector(), self.1.0) })
    }
}

impl Drop for GrPoly {
    fn drop(&mut self) {
        // SAFETY: it is valid, and is not used again.
        unsafe { sys::gr_poly_clear(&mut self.0, self.1.0) };
    }
}

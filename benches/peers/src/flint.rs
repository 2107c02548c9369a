//! Safe calls to FLINT's fastest entries. Each allocates its result.

use std::{
    ffi::{CStr, c_char, c_void},
    mem::MaybeUninit,
    ptr,
};

use exact_ntt::num_bigint::{BigInt, Sign};
use flint3_sys::{self as sys, fmpz, nmod_t, slong};

// The bindings leave these out.
unsafe extern "C" {
    static flint_version: c_char;
    fn get_default_mpn_ctx() -> *mut c_void;
    fn _flint_mpn_mul(out: *mut u64, a: *const u64, n: slong, b: *const u64, m: slong) -> u64;
}

/// Fails to link if FLINT was built without `fft_small`, which would make it an easy peer.
pub fn require_fast_path() {
    // SAFETY: it takes no arguments, and sets up this thread's tables.
    unsafe { get_default_mpn_ctx() };
}

pub fn version() -> String {
    // SAFETY: the symbol is a constant C string.
    unsafe { CStr::from_ptr(&raw const flint_version) }
        .to_string_lossy()
        .into_owned()
}

pub fn len<T>(slice: &[T]) -> slong {
    slice.len() as slong
}

/// A vector that `fill` writes, with no time spent on clearing it first.
///
/// # Safety
/// `fill` must write all `len` words.
pub unsafe fn filled(len: usize, fill: impl FnOnce(*mut u64)) -> Vec<u64> {
    let mut words = Vec::with_capacity(len);
    fill(words.as_mut_ptr());
    // SAFETY: the caller has written them.
    unsafe { words.set_len(len) };
    words
}

pub fn mul_limbs(a: &[u64], b: &[u64]) -> Vec<u64> {
    assert!(a.len() >= b.len() && b.len() > 16);
    // SAFETY: the lengths are as FLINT requires, and it writes the whole product.
    unsafe {
        filled(a.len() + b.len(), |out| {
            _flint_mpn_mul(out, a.as_ptr(), len(a), b.as_ptr(), len(b));
        })
    }
}

/// Polynomials modulo a word, on reduced coefficients.
pub struct Modulus(nmod_t);

type SeriesEntry = unsafe extern "C" fn(*mut u64, *const u64, slong, slong, nmod_t);

impl Modulus {
    pub fn new(modulus: u64) -> Self {
        assert!(modulus > 0);
        let mut context = MaybeUninit::uninit();
        // SAFETY: `nmod_init` writes every field.
        unsafe {
            sys::nmod_init(context.as_mut_ptr(), modulus);
            Self(context.assume_init())
        }
    }

    /// FLINT takes this by value, and the bindings do not make it `Copy`.
    pub fn raw(&self) -> nmod_t {
        nmod_t { ..self.0 }
    }

    pub fn mul(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        assert!(a.len() >= b.len() && !b.is_empty());
        // SAFETY: the lengths are as FLINT requires, and it writes the whole product.
        unsafe {
            filled(a.len() + b.len() - 1, |out| {
                sys::_nmod_poly_mul(out, a.as_ptr(), len(a), b.as_ptr(), len(b), self.raw());
            })
        }
    }

    pub fn inverse_series(&self, f: &[u64]) -> Vec<u64> {
        self.series(sys::_nmod_poly_inv_series, f)
    }

    pub fn log_series(&self, f: &[u64]) -> Vec<u64> {
        self.series(sys::_nmod_poly_log_series, f)
    }

    pub fn exp_series(&self, f: &[u64]) -> Vec<u64> {
        self.series(sys::_nmod_poly_exp_series, f)
    }

    fn series(&self, entry: SeriesEntry, f: &[u64]) -> Vec<u64> {
        assert!(!f.is_empty());
        // SAFETY: each of the three entries reads and writes as many terms as it is told.
        unsafe {
            filled(f.len(), |out| {
                entry(out, f.as_ptr(), len(f), len(f), self.raw())
            })
        }
    }

    pub fn evaluate(&self, f: &[u64], xs: &[u64]) -> Vec<u64> {
        let entry = sys::_nmod_poly_evaluate_nmod_vec_fast;
        // SAFETY: it writes one value for each point.
        unsafe {
            filled(xs.len(), |out| {
                entry(out, f.as_ptr(), len(f), xs.as_ptr(), len(xs), self.raw())
            })
        }
    }

    pub fn interpolate(&self, xs: &[u64], ys: &[u64]) -> Vec<u64> {
        assert_eq!(xs.len(), ys.len());
        let entry = sys::_nmod_poly_interpolate_nmod_vec_fast;
        // SAFETY: it reads one value and writes one coefficient for each point.
        unsafe {
            filled(xs.len(), |out| {
                entry(out, xs.as_ptr(), ys.as_ptr(), len(xs), self.raw())
            })
        }
    }
}

/// An `fmpz`: a small value in place, or a tagged pointer that this owns. Zero is the word 0.
#[derive(Default)]
#[repr(transparent)]
pub struct Integer(pub fmpz);

impl Integer {
    pub fn parse(text: &CStr) -> Self {
        let mut value = Self::default();
        // SAFETY: the text ends in a zero byte.
        let status = unsafe { sys::fmpz_set_str(&mut value.0, text.as_ptr(), 10) };
        assert_eq!(status, 0, "not a decimal number");
        value
    }

    pub fn to_decimal(&self) -> Text {
        // SAFETY: given no buffer, FLINT allocates one.
        Text(unsafe { sys::fmpz_get_str(ptr::null_mut(), 10, &self.0) })
    }

    pub fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        let (mut quotient, mut remainder) = <(Self, Self)>::default();
        // SAFETY: all four are valid and distinct.
        unsafe { sys::fmpz_tdiv_qr(&mut quotient.0, &mut remainder.0, &self.0, &divisor.0) };
        (quotient, remainder)
    }

    /// The limbs of a positive value, or one zero limb for zero.
    pub fn limbs(&self) -> Vec<u64> {
        // SAFETY: the value is not negative, and FLINT writes as many limbs as it is told.
        unsafe {
            assert!(sys::fmpz_sgn(&self.0) >= 0);
            let size = sys::fmpz_size(&self.0).max(1);
            filled(size as usize, |out| {
                sys::fmpz_get_ui_array(out, size, &self.0)
            })
        }
    }

    pub fn from_bigint(value: &BigInt) -> Self {
        let (sign, limbs) = value.to_u64_digits();
        let mut integer = Self::default();
        let raw = &raw mut integer.0;
        // SAFETY: a value with a sign has at least one limb, and `fmpz_neg` works in place.
        unsafe {
            if sign != Sign::NoSign {
                sys::fmpz_set_ui_array(raw, limbs.as_ptr(), len(&limbs));
            }
            if sign == Sign::Minus {
                sys::fmpz_neg(raw, raw);
            }
        }
        integer
    }
}

impl From<i64> for Integer {
    fn from(value: i64) -> Self {
        let mut integer = Self::default();
        // SAFETY: the target is a valid zero.
        unsafe { sys::fmpz_set_si(&mut integer.0, value) };
        integer
    }
}

impl PartialEq for Integer {
    fn eq(&self, other: &Self) -> bool {
        // SAFETY: both are valid.
        unsafe { sys::fmpz_equal(&self.0, &other.0) != 0 }
    }
}

impl Drop for Integer {
    fn drop(&mut self) {
        // FLINT inlines this test for the pointer's tag, so it pays for no call on small values.
        if self.0 >> 62 == 1 {
            // SAFETY: the value is valid, and is not used again.
            unsafe { sys::fmpz_clear(&mut self.0) };
        }
    }
}

pub fn mul_polynomials(a: &[Integer], b: &[Integer]) -> Vec<Integer> {
    assert!(a.len() >= b.len() && !b.is_empty());
    let mut product = Vec::new();
    product.resize_with(a.len() + b.len() - 1, Integer::default);
    let out = product.as_mut_ptr().cast();
    // SAFETY: an `Integer` is an `fmpz`, and the lengths are as FLINT requires.
    unsafe { sys::_fmpz_poly_mul(out, a.as_ptr().cast(), len(a), b.as_ptr().cast(), len(b)) };
    product
}

/// A C string that FLINT allocated.
pub struct Text(*mut c_char);

impl Text {
    pub fn into_bytes(self) -> Vec<u8> {
        // SAFETY: the string lives until `self` is dropped.
        unsafe { CStr::from_ptr(self.0) }.to_bytes().to_vec()
    }
}

impl Drop for Text {
    fn drop(&mut self) {
        // SAFETY: the string is FLINT's, and is not used again.
        unsafe { sys::flint_free(self.0.cast()) };
    }
}

/// Frees the integers that FLINT keeps for reuse. After a large row they would slow the next.
pub fn release_integers() {
    // SAFETY: it touches only FLINT's list of unused integers.
    unsafe { sys::_fmpz_cleanup() };
}

//! Safe calls to GMP's fastest entries. Each allocates its result.

use std::{ffi::CStr, mem::MaybeUninit, slice};

use exact_ntt::num_bigint::BigUint;
use gmp_mpfr_sys::gmp;

use crate::{flint::filled, inputs::biguint};

pub fn version() -> String {
    format!(
        "{}.{}.{}",
        gmp::VERSION,
        gmp::VERSION_MINOR,
        gmp::VERSION_PATCHLEVEL
    )
}

pub fn mul_limbs(a: &[u64], b: &[u64]) -> Vec<u64> {
    assert!(a.len() >= b.len() && !b.is_empty());
    // SAFETY: the lengths are as GMP requires, and it writes the whole product.
    unsafe {
        filled(a.len() + b.len(), |out| {
            gmp::mpn_mul(out, a.as_ptr(), a.len() as _, b.as_ptr(), b.len() as _);
        })
    }
}

pub fn square_limbs(a: &[u64]) -> Vec<u64> {
    assert!(!a.is_empty());
    // SAFETY: GMP writes the whole square.
    unsafe {
        filled(2 * a.len(), |out| {
            gmp::mpn_sqr(out, a.as_ptr(), a.len() as _)
        })
    }
}

/// An `mpz_t` that is not negative.
pub struct Natural(pub gmp::mpz_t);

impl Natural {
    pub fn zero() -> Self {
        let mut value = MaybeUninit::uninit();
        // SAFETY: `mpz_init` writes every field.
        unsafe {
            gmp::mpz_init(value.as_mut_ptr());
            Self(value.assume_init())
        }
    }

    pub fn parse(digits: &CStr) -> Self {
        let mut value = Self::zero();
        // SAFETY: the text ends in a zero byte.
        let status = unsafe { gmp::mpz_set_str(&mut value.0, digits.as_ptr(), 10) };
        assert_eq!(status, 0, "not a decimal number");
        value
    }

    pub fn to_decimal(&self) -> Vec<u8> {
        // SAFETY: GMP asks for two bytes more than its estimate, and writes a C string there.
        unsafe {
            let mut text = Vec::<u8>::with_capacity(gmp::mpz_sizeinbase(&self.0, 10) + 2);
            let start = gmp::mpz_get_str(text.as_mut_ptr().cast(), 10, &self.0);
            text.set_len(CStr::from_ptr(start).count_bytes());
            text
        }
    }

    pub fn mul(&self, other: &Self) -> Self {
        let mut product = Self::zero();
        // SAFETY: all three are valid.
        unsafe { gmp::mpz_mul(&mut product.0, &self.0, &other.0) };
        product
    }

    pub fn pow(&self, exponent: u32) -> Self {
        let mut power = Self::zero();
        // SAFETY: both are valid.
        unsafe { gmp::mpz_pow_ui(&mut power.0, &self.0, exponent.into()) };
        power
    }

    pub fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        let (mut quotient, mut remainder) = (Self::zero(), Self::zero());
        // SAFETY: all four are valid and distinct.
        unsafe { gmp::mpz_tdiv_qr(&mut quotient.0, &mut remainder.0, &self.0, &divisor.0) };
        (quotient, remainder)
    }

    pub fn from_biguint(value: &BigUint) -> Self {
        let limbs = value.to_u64_digits();
        let mut natural = Self::zero();
        // SAFETY: GMP reads that many native words of 8 bytes, the least significant first.
        unsafe {
            gmp::mpz_import(
                &mut natural.0,
                limbs.len(),
                -1,
                8,
                0,
                0,
                limbs.as_ptr().cast(),
            )
        };
        natural
    }

    pub fn to_biguint(&self) -> BigUint {
        // SAFETY: the value has `mpz_size` limbs, which live as long as it does.
        let limbs =
            unsafe { slice::from_raw_parts(gmp::mpz_limbs_read(&self.0), gmp::mpz_size(&self.0)) };
        biguint(limbs)
    }
}

impl Drop for Natural {
    fn drop(&mut self) {
        // SAFETY: the value is valid, and is not used again.
        unsafe { gmp::mpz_clear(&mut self.0) };
    }
}

//! GMP's roots, gcds, modular powers and factorials, and π from them.

use gmp_mpfr_sys::gmp;

use crate::gmp::Natural;

/// A new value, written by one of GMP's functions from the given operands.
macro_rules! mpz {
    ($function:ident($($operand:expr),*)) => {{
        let mut value = Natural::zero();
        // SAFETY: the result and the operands are valid, and the result is none of them.
        unsafe { gmp::$function(&mut value.0, $($operand),*) };
        value
    }};
}

/// As `mpz!`, where the result replaces the first operand.
macro_rules! update {
    ($value:expr, $function:ident($operand:expr)) => {{
        let value = &raw mut $value.0;
        // SAFETY: both are valid, and GMP lets a result be an operand.
        unsafe { gmp::$function(value, value, $operand) };
    }};
}

impl Natural {
    pub fn sqrt(&self) -> Self {
        mpz!(mpz_sqrt(&self.0))
    }

    pub fn gcd(&self, other: &Self) -> Self {
        mpz!(mpz_gcd(&self.0, &other.0))
    }

    /// The inverse must exist.
    pub fn inverse_mod(&self, modulus: &Self) -> Self {
        mpz!(mpz_invert(&self.0, &modulus.0))
    }

    pub fn pow_mod(&self, exponent: &Self, modulus: &Self) -> Self {
        mpz!(mpz_powm(&self.0, &exponent.0, &modulus.0))
    }

    pub fn factorial(n: u64) -> Self {
        mpz!(mpz_fac_ui(n))
    }

    fn bits(&self) -> u64 {
        // SAFETY: the value is valid.
        unsafe { gmp::mpz_sizeinbase(&self.0, 2) as u64 }
    }
}

/// `split` of `docs/examples/pi.rs`, with the sign of each p(k) moved into `t`.
fn split(start: u64, end: u64, is_last: bool) -> [Natural; 3] {
    if end - start == 1 {
        let k = start;
        let mut p = mpz!(mpz_set_ui((6 * k - 5) * (2 * k - 1)));
        update!(p, mpz_mul_ui(6 * k - 1));
        let mut q = mpz!(mpz_set_ui(k.pow(3)));
        update!(q, mpz_mul_ui(640_320u64.pow(3) / 24));
        let t = mpz!(mpz_mul_ui(&p.0, 13_591_409 + 545_140_134 * k));
        return [p, q, t];
    }
    let middle = start.midpoint(end);
    let [mut p, mut q, mut t] = split(start, middle, false);
    let [right_p, right_q, mut right_t] = split(middle, end, is_last);
    update!(t, mpz_mul(&right_q.0));
    update!(right_t, mpz_mul(&p.0));
    // The terms alternate and fall, so `t` stays positive.
    if (middle - start) % 2 == 1 {
        update!(t, mpz_sub(&right_t.0));
    } else {
        update!(t, mpz_add(&right_t.0));
    }
    update!(q, mpz_mul(&right_q.0));
    if !is_last {
        update!(p, mpz_mul(&right_p.0));
    }
    [p, q, t]
}

/// The digits of the example's `scaled_pi`, by the same steps.
pub fn scaled_pi(decimals: u64) -> Vec<u8> {
    let mut radicand = mpz!(mpz_ui_pow_ui(100, decimals));
    update!(radicand, mpz_mul_ui(10_005));
    let root = radicand.sqrt();
    let [_, mut q, t] = split(1, decimals / 14 + 2, true);
    let mut sum = mpz!(mpz_mul_ui(&q.0, 13_591_409));
    update!(sum, mpz_sub(&t.0));
    let excess = q.bits().saturating_sub(root.bits());
    update!(sum, mpz_tdiv_q_2exp(excess));
    update!(q, mpz_tdiv_q_2exp(excess));
    update!(q, mpz_mul(&root.0));
    update!(q, mpz_mul_ui(426_880));
    mpz!(mpz_tdiv_q(&q.0, &sum.0)).to_decimal()
}

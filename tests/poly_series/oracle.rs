//! Series in `num-bigint`, term by term, and kinds of operands.

use exact_ntt::num_bigint::BigInt;
use exact_ntt::poly::Poly;
use num_traits::Zero;

use crate::common::words;

pub fn mul(a: &Poly, b: &Poly, terms: usize) -> Poly {
    let mut product = vec![BigInt::ZERO; terms];
    for (i, x) in a.coefficients().iter().enumerate().take(terms) {
        for (sum, y) in product[i..].iter_mut().zip(b.coefficients()) {
            if !x.is_zero() && !y.is_zero() {
                *sum += x * y;
            }
        }
    }
    Poly::new(product)
}

pub fn pow(f: &Poly, exponent: u64, terms: usize) -> Poly {
    let Some(top) = exponent.checked_ilog2() else {
        return Poly::new(vec![1; terms.min(1)]);
    };
    (0..=top).rev().fold(Poly::new([1]), |power, bit| {
        let square = mul(&power, &power, terms);
        if exponent >> bit & 1 == 1 {
            mul(&square, f, terms)
        } else {
            square
        }
    })
}

pub fn compose(f: &Poly, g: &Poly, terms: usize) -> Poly {
    let step = |sum, term: &BigInt| mul(&sum, g, terms) + Poly::new([term.clone()]);
    cut(&f.coefficients().iter().rfold(Poly::zero(), step), terms)
}

pub fn cut(f: &Poly, terms: usize) -> Poly {
    Poly::new((0..terms.min(f.coefficients().len())).map(|k| f.coefficient(k)))
}

/// `Σ term·x^degree`.
pub fn sparse<T: Into<BigInt>>(terms: impl IntoIterator<Item = (usize, T)>) -> Poly {
    let mut all = Vec::new();
    for (degree, term) in terms {
        all.resize(all.len().max(degree + 1), BigInt::ZERO);
        all[degree] += term.into();
    }
    Poly::new(all)
}

pub fn shifted(f: &Poly, by: usize) -> Poly {
    sparse((by..).zip(f.coefficients().iter().cloned()))
}

/// With this constant term in place of its own.
pub fn starting(f: &Poly, constant: i64) -> Poly {
    f + Poly::new([constant - f.coefficient(0)])
}

/// Terms of either sign, where that of degree k has up to `bits(k)` bits.
pub fn random(seed: u64, len: usize, bits: impl Fn(usize) -> usize) -> Poly {
    let term = |k: usize| {
        let limbs = words(seed * 1_000_003 + k as u64, bits(k) / 64 + 1);
        let bytes = Vec::from_iter(limbs.iter().flat_map(|limb| limb.to_le_bytes()));
        let value = BigInt::from_signed_bytes_le(&bytes) >> (63 - bits(k) % 64);
        value * u8::from(bits(k) > 0)
    };
    Poly::new((0..len).map(term))
}

/// `Π (1 − x^k)`, by the pentagonal number theorem.
pub fn euler(terms: usize) -> Poly {
    let all =
        (-(terms as i64)..terms as i64).map(|k| ((k * (3 * k - 1) / 2) as usize, 1 - 2 * (k & 1)));
    sparse(all.filter(|term| term.0 < terms))
}

//! The `convolve` call: it picks the narrowest type that is sure to hold the product.

use exact_ntt::num_bigint::BigInt;
use exact_ntt::{convolve_mod, convolve_wide, convolve_with};

use crate::arguments::{Algorithm, Options, Pair};
use crate::calls::{read_modulus, read_pair};
use crate::failure::Result;
use crate::print::{self, Format};
use crate::read::Integers;
use crate::status;
use crate::terms::{big, collect, reduce, residues};

/// A product, in the type that it was computed in.
enum Product {
    U32(Vec<u32>),
    U64(Vec<u64>),
    I64(Vec<i64>),
    I128(Vec<i128>),
    Big(Vec<BigInt>),
}

/// Multiplies two polynomials, and prints the product in the form that they came in.
pub fn run(operands: &Pair, options: &Options, algorithm: Algorithm) -> Result<()> {
    let modulus = read_modulus(options.modulus.as_deref())?;
    let (a, b) = read_pair(operands)?;
    let variable = a.variable.or(b.variable);
    let as_given = variable.map_or(Format::List, |_| Format::Poly);
    let (format, variable) = (options.format.unwrap_or(as_given), variable.unwrap_or('x'));
    status::stage("multiplying");
    let product = match modulus {
        Some(modulus) => modular(a, b, &modulus, algorithm)?,
        None => exact(a, b, algorithm)?,
    };
    match product {
        Product::U32(terms) => print::list(&terms, format, variable),
        Product::U64(terms) => print::list(&terms, format, variable),
        Product::I64(terms) => print::list(&terms, format, variable),
        Product::I128(terms) => print::list(&terms, format, variable),
        Product::Big(terms) => print::list(&terms, format, variable),
    }
}

fn modular(a: Integers, b: Integers, modulus: &BigInt, algorithm: Algorithm) -> Result<Product> {
    if algorithm == Algorithm::Auto {
        if let Ok(m) = u32::try_from(modulus) {
            return Ok(Product::U32(convolve_mod(
                &residues(a, m)?,
                &residues(b, m)?,
                m,
            )?));
        } else if let Ok(m) = u64::try_from(modulus) {
            return Ok(Product::U64(convolve_mod(
                &residues(a, m)?,
                &residues(b, m)?,
                m,
            )?));
        }
    }
    // A wide modulus, or a chosen algorithm, goes by way of the exact product.
    let reduced = |terms: Vec<BigInt>| collect(terms.into_iter().map(|x| reduce(x, modulus)));
    let (a, b) = (reduced(big(a)?)?, reduced(big(b)?)?);
    Ok(Product::Big(reduced(convolve_with(
        algorithm.into(),
        &a,
        &b,
    )?)?))
}

fn exact(a: Integers, b: Integers, algorithm: Algorithm) -> Result<Product> {
    let bound = term_bound(&a, &b);
    let (x, y, chosen) = (&a.words, &b.words, algorithm.into());
    Ok(if bound <= i64::MAX as u128 {
        Product::I64(convolve_with(chosen, x, y)?)
    } else if bound <= i128::MAX as u128 && algorithm == Algorithm::Auto {
        Product::I128(convolve_wide(x, y)?)
    } else {
        Product::Big(convolve_with(chosen, &big(a)?, &big(b)?)?)
    })
}

/// `min(n, m)·max|a|·max|b|`, which no term passes, or `u128::MAX` if a term is wide.
fn term_bound(a: &Integers, b: &Integers) -> u128 {
    if !a.wide.is_empty() || !b.wide.is_empty() {
        return u128::MAX;
    }
    let largest = |words: &[i64]| words.iter().map(|x| x.unsigned_abs()).max().unwrap_or(0) as u128;
    let summands = a.words.len().min(b.words.len()) as u128;
    (largest(&a.words) * largest(&b.words)).saturating_mul(summands)
}

impl From<Algorithm> for exact_ntt::Algorithm {
    fn from(name: Algorithm) -> Self {
        match name {
            Algorithm::Auto => Self::Auto,
            Algorithm::Schoolbook => Self::Schoolbook,
            Algorithm::Karatsuba => Self::Karatsuba,
            Algorithm::Ntt => Self::Ntt,
            Algorithm::Fft => Self::Fft,
        }
    }
}

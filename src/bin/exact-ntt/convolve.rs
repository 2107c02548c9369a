//! The `convolve` call: it picks the narrowest type that is sure to hold the product.

use std::ops::Range;

use exact_ntt::num_bigint::BigInt;
use exact_ntt::{Coefficient, convolve_mod_big, convolve_mod_range, convolve_range, convolve_with};

use crate::arguments::{Algorithm, Convolve};
use crate::failure::Result;
use crate::print::{self, Style};
use crate::read::{self, Integers};
use crate::terms::{big, collect, residues};
use crate::{operand, status};

/// A product, in the type that it was computed in.
enum Product {
    U32(Vec<u32>),
    U64(Vec<u64>),
    I64(Vec<i64>),
    I128(Vec<i128>),
    Big(Vec<BigInt>),
}

/// Multiplies two polynomials, and prints the product in the form that they came in.
pub fn run(arguments: Convolve) -> Result<()> {
    let (options, algorithm) = (arguments.options, arguments.algorithm);
    let choices = operand::choices(arguments.files, options.modulus.as_deref())?;
    let (start, end) = match arguments.range {
        Some(range) => operand::read("--range", &range, &choices, read::degrees)?,
        None => (0, None),
    };
    let (a, b) = operand::read_pair(&arguments.operands, &choices)?;
    let range = start..end.unwrap_or(product_len(&a, &b).max(start));
    let variable = a.variable.as_deref().or(b.variable.as_deref());
    let mut style = Style::new(options.format, variable);
    style.lowest = start;
    status::stage("multiplying");
    let product = match choices.modulus {
        Some(modulus) => modular(a, b, &modulus, algorithm, range)?,
        None => exact(a, b, algorithm, range)?,
    };
    match product {
        Product::U32(terms) => print::list(&terms, &style),
        Product::U64(terms) => print::list(&terms, &style),
        Product::I64(terms) => print::list(&terms, &style),
        Product::I128(terms) => print::list(&terms, &style),
        Product::Big(terms) => print::list(&terms, &style),
    }
}

fn product_len(a: &Integers, b: &Integers) -> usize {
    match (a.words.len(), b.words.len()) {
        (0, _) | (_, 0) => 0,
        (a, b) => a + b - 1,
    }
}

fn modular(
    a: Integers,
    b: Integers,
    modulus: &BigInt,
    algorithm: Algorithm,
    range: Range<usize>,
) -> Result<Product> {
    if algorithm == Algorithm::Auto {
        if let Ok(m) = u32::try_from(modulus) {
            let (a, b) = (residues(a, m)?, residues(b, m)?);
            return Ok(Product::U32(convolve_mod_range(&a, &b, range, m)?));
        } else if let Ok(m) = u64::try_from(modulus) {
            let (a, b) = (residues(a, m)?, residues(b, m)?);
            return Ok(Product::U64(convolve_mod_range(&a, &b, range, m)?));
        } else if range == (0..product_len(&a, &b)) {
            return Ok(Product::Big(convolve_mod_big(&big(a)?, &big(b)?, modulus)?));
        }
    }
    // A chosen algorithm, or a range with a long modulus, goes by way of the exact product.
    let reduced = |terms: Vec<BigInt>| convolve_mod_big(&terms, &[1.into()], modulus);
    let (a, b) = (reduced(big(a)?)?, reduced(big(b)?)?);
    Ok(Product::Big(reduced(part(algorithm, &a, &b, range)?)?))
}

fn exact(a: Integers, b: Integers, algorithm: Algorithm, range: Range<usize>) -> Result<Product> {
    let bound = term_bound(&a, &b);
    Ok(if bound <= i64::MAX as u128 {
        Product::I64(part(algorithm, &a.words, &b.words, range)?)
    } else if bound <= i128::MAX as u128 && algorithm == Algorithm::Auto {
        Product::I128(convolve_range(&a.words, &b.words, range)?)
    } else {
        Product::Big(part(algorithm, &big(a)?, &big(b)?, range)?)
    })
}

/// The terms in `range`. A chosen algorithm computes the others too.
fn part<T>(algorithm: Algorithm, a: &[T], b: &[T], range: Range<usize>) -> Result<Vec<T>>
where
    T: Coefficient + Default,
{
    if algorithm == Algorithm::Auto {
        return Ok(convolve_range(a, b, range)?);
    }
    let mut all = convolve_with(algorithm.into(), a, b)?;
    collect(range.map(|degree| all.get_mut(degree).map(std::mem::take).unwrap_or_default()))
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

//! The convolution of reals, as a right-angle convolution (Crandall and Fagin, 1994).
//!
//! Modulo `x^n − i`, a real polynomial of `2n` terms has its low half as real parts and its high
//! half as imaginary parts. So one complex product of length `n` is a real one modulo `x^2n + 1`.

use std::borrow::Cow;

use super::bound::{Measured, measure, scale};
use super::spectrum::Spectrum;
use super::strategy::Strategy;
use crate::buffer::{Buffer, cast_mut, reserved, zeroed};
use crate::error::Result;
use crate::float_mode::in_default;
use crate::simd::vectorised;
use crate::tuning::floating::SCHOOLBOOK_RUN;

/// The convolution of two lists of reals: `a.len() + b.len() − 1` terms, or none if one is empty.
///
/// No term is further from the truth than [`error_bound`](super::error_bound). The error follows
/// `‖a‖₂·‖b‖₂`, so the operands may differ in scale, but small terms beside large ones lose digits.
/// It takes O(n·log m) time for lengths `n ≥ m`.
///
/// # Errors
/// - [`NotFinite`](crate::Error::NotFinite) for a NaN or an infinity.
/// - [`FloatOverflow`](crate::Error::FloatOverflow) where a term could pass `f64::MAX`.
/// - [`TooLarge`](crate::Error::TooLarge) or [`OutOfMemory`](crate::Error::OutOfMemory).
///
/// ```
/// let product = exact_ntt::fft::convolve(&[0.5, 1.0], &[4.0, 2.0, 1.0])?;
/// assert_eq!(product, [2.0, 5.0, 2.5, 1.0]);
/// # Ok::<(), exact_ntt::Error>(())
/// ```
pub fn convolve(a: &[f64], b: &[f64]) -> Result<Vec<f64>> {
    in_default(|| scale_and_multiply(a, b))
}

fn scale_and_multiply(a: &[f64], b: &[f64]) -> Result<Vec<f64>> {
    let Measured { exponents, bound } = measure(a, b)?;
    if a.is_empty() || b.is_empty() {
        return Ok(Vec::new());
    }
    if bound == 0.0 {
        return zeroed(a.len() + b.len() - 1);
    }
    let (a, b) = (scaled(a, -exponents[0])?, scaled(b, -exponents[1])?);
    let mut product = multiply(&a, &b, Strategy::choose)?;
    let exponent = exponents[0] + exponents[1];
    if exponent != 0 {
        product
            .iter_mut()
            .for_each(|term| *term = scale(*term, exponent));
    }
    Ok(product)
}

fn scaled(values: &[f64], exponent: i32) -> Result<Cow<'_, [f64]>> {
    if exponent == 0 {
        return Ok(Cow::Borrowed(values));
    }
    let mut copy = reserved(values.len())?;
    copy.extend(values.iter().map(|&value| scale(value, exponent)));
    Ok(Cow::Owned(copy))
}

/// The product of operands that are not empty, by the strategy for their lengths, longer first.
pub fn multiply(a: &[f64], b: &[f64], choose: fn(usize, usize) -> Strategy) -> Result<Vec<f64>> {
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    let mut product = zeroed(long.len() + short.len() - 1)?;
    match choose(long.len(), short.len()) {
        Strategy::Schoolbook => schoolbook(long, short, &mut product),
        Strategy::Whole { size } => Negacyclic::new(size, short)?.multiply(long, &mut product)?,
        Strategy::Wrapped { size } => wrapped(size, long, short, &mut product)?,
        Strategy::Blocks { size } => blocks(size, long, short, &mut product)?,
    }
    Ok(product)
}

/// Adds the product to `product`.
fn schoolbook(long: &[f64], short: &[f64], product: &mut [f64]) {
    vectorised(
        #[inline(always)]
        || {
            for (index, run) in long.chunks(SCHOOLBOOK_RUN).enumerate() {
                for (degree, factor) in short.iter().enumerate() {
                    let sums = &mut product[index * SCHOOLBOOK_RUN + degree..];
                    for (sum, term) in sums.iter_mut().zip(run) {
                        *sum += factor * term;
                    }
                }
            }
        },
    );
}

/// The terms past `size` were subtracted from the first ones. They depend only on as many top
/// terms of each operand, so a small product finds them.
fn wrapped(size: usize, long: &[f64], short: &[f64], product: &mut [f64]) -> Result<()> {
    let (low, high) = product.split_at_mut(size);
    Negacyclic::new(size, short)?.multiply(long, low)?;
    let excess = high.len();
    let [a, b] = [long, short].map(|operand| &operand[operand.len() - excess..]);
    high.copy_from_slice(&multiply(a, b, Strategy::choose)?[excess - 1..]);
    add(low, high);
    Ok(())
}

fn blocks(size: usize, long: &[f64], short: &[f64], product: &mut [f64]) -> Result<()> {
    let factor = Negacyclic::new(size, short)?;
    let mut overlap = Buffer::new(short.len() - 1)?;
    let overlap = cast_mut(&mut overlap);
    let step = size - overlap.len();
    for (index, block) in long.chunks(step).enumerate() {
        let terms = &mut product[index * step..][..block.len() + overlap.len()];
        overlap.copy_from_slice(&terms[..short.len() - 1]);
        factor.multiply(block, terms)?;
        add(terms, overlap);
    }
    Ok(())
}

fn add(sums: &mut [f64], terms: &[f64]) {
    sums.iter_mut()
        .zip(terms)
        .for_each(|(sum, term)| *sum += term);
}

/// One real operand, transformed for products modulo `x^size + 1`. No slice is longer than `size`.
struct Negacyclic {
    half: usize,
    spectrum: Spectrum,
}

impl Negacyclic {
    fn new(size: usize, operand: &[f64]) -> Result<Self> {
        let half = size / 2;
        let spectrum = Spectrum::new(half, operand.split_at(half.min(operand.len())).into())?;
        Ok(Self { half, spectrum })
    }

    fn multiply(&self, operand: &[f64], product: &mut [f64]) -> Result<()> {
        let operand = operand.split_at(self.half.min(operand.len()));
        let product = product.split_at_mut(self.half.min(product.len()));
        self.spectrum.multiply(operand.into(), product.into())
    }
}

//! Inverses and powers modulo a power of two. Here B is 2^64.

use crate::error::Result;
use crate::limbs::arithmetic::{
    add, add_multiple, assign, bit_len, bits_from, decrement, lowest, negate, scale,
    trailing_zeros, trimmed,
};
use crate::limbs::mul_into;
use crate::limbs::scratch::Scratch;
use crate::limbs::shifts::{keep_low_bits, shifted_down};
use crate::modular::inverse_mod_word;

/// Multiplies x by y, or by itself, modulo `B^x.len()`. `product` has the limbs of both.
#[inline]
pub fn mul(x: &mut [u64], y: Option<&[u64]>, product: &mut [u64]) -> Result<()> {
    let y = y.unwrap_or(x);
    mul_into(&mut product[..x.len() + y.len()], x, y)?;
    assign(x, product);
    Ok(())
}

/// Writes the inverse of an odd value modulo `B^out.len()`, by Newton's method.
///
/// If `odd·x` is `1 + e·B^k`, the next k limbs of the inverse are those of `−x·e`.
pub fn invert(out: &mut [u64], odd: &[u64]) -> Result<()> {
    let (len, mut scratch) = (out.len(), Scratch::new());
    if len == 1 {
        out[0] = inverse_mod_word(odd[0]);
        return Ok(());
    }
    let ((low, high), odd) = (out.split_at_mut(len.div_ceil(2)), lowest(odd, len));
    invert(low, odd)?;
    let product = scratch.limbs(low.len() + len)?;
    mul_into(&mut product[..low.len() + odd.len()], low, odd)?;
    assign(high, &product[low.len()..][..odd.len()]);
    mul(high, Some(&low[..high.len()]), product)?;
    negate(high);
    Ok(())
}

/// Writes `base^exponent` modulo `2^bits`, in as many limbs as that takes. The exponent is not zero.
///
/// Squares take in the low r bits of the exponent. They leave `base^(2^r)`, which is `1 + t` for a
/// multiple t of `2^(r + 2)`, so its power has few terms by the binomial theorem. With r near
/// `√bits`, that makes about `2.5·√bits` products.
pub fn pow(out: &mut [u64], base: &[u64], exponent: &[u64], bits: u64) -> Result<()> {
    let base = trimmed(lowest(base, out.len()));
    let times = if bit_len(exponent) > 64 {
        u64::MAX
    } else {
        exponent[0]
    };
    if base.is_empty() || trailing_zeros(base).saturating_mul(times) >= bits {
        out.fill(0);
        return Ok(());
    }
    // An odd base has an order that divides `2^bits`. An even one has an exponent under `bits`.
    let steps = bit_len(exponent).min(bits);
    let by_series = base[0] % 2 == 1 && steps > 2 * bits.isqrt() + 8;
    let squares = if by_series { bits.isqrt() } else { steps };
    let mut scratch = Scratch::new();
    let (square, product) = scratch.limbs(3 * out.len())?.split_at_mut(out.len());
    assign(square, base);
    assign(out, &[1]);
    for place in 0..squares {
        if bits_from(exponent, place) % 2 == 1 {
            mul(out, Some(trimmed(square)), product)?;
        }
        if by_series || place + 1 < squares {
            mul(square, None, product)?;
        }
    }
    if by_series {
        decrement(square);
        binomial_series(square, exponent, squares, bits)?;
        mul(out, Some(square), product)?;
    }
    keep_low_bits(out, bits);
    Ok(())
}

/// Turns t, a multiple of `2^(r + 2)`, into `(1 + t)^e` modulo `2^bits`, for `e = exponent >> r`.
///
/// Horner's rule runs on `1 + e·t·(1 + (e − 1)·t/2·(1 + …))` over a common denominator. That ends as
/// the factorial of the number of terms, and has fewer twos than that: so many more bits are kept.
fn binomial_series(t: &mut [u64], exponent: &[u64], r: u64, bits: u64) -> Result<()> {
    let terms = bits / (r + 2);
    let (len, mut scratch) = ((bits + terms).div_ceil(64) as usize, Scratch::new());
    let (factor, rest) = scratch.limbs(5 * len)?.split_at_mut(len);
    let (numerator, rest) = rest.split_at_mut(len);
    let (denominator, product) = rest.split_at_mut(len);
    // `factor` is `(e + 1 − term)·t`.
    shifted_down(factor, exponent, r);
    negate(factor);
    add(factor, &[terms]);
    negate(factor);
    mul(factor, Some(t), product)?;
    assign(numerator, &[1]);
    assign(denominator, &[1]);
    for term in (1..=terms).rev() {
        add(factor, t);
        mul(numerator, Some(factor), product)?;
        add_multiple(numerator, denominator, term);
        scale(denominator, term, 0);
    }
    let (twos, (odd, inverse)) = (trailing_zeros(denominator), product.split_at_mut(len));
    shifted_down(odd, denominator, twos);
    invert(inverse, odd)?;
    shifted_down(t, numerator, twos);
    factor.copy_from_slice(inverse);
    mul(t, Some(factor), product)
}

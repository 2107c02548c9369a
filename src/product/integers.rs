//! Products over the integers: from digits to the caller's type, with signs.

use std::sync::atomic::{AtomicUsize, Ordering};

use num_bigint::{BigInt, Sign};

use super::garner::{BLOCK_WORDS, Fill};
use super::magnitudes::magnitudes;
use super::{Bound, Digits, Primes, Residues, Size};
use crate::buffer;
use crate::error::{Error, Result};
use crate::simd;
use crate::transform::{Limbs, Operand};

/// A type that coefficients are returned in. Each conversion fails if the value does not fit.
pub(crate) trait Target: Default + Send {
    const NAME: &'static str;

    fn zeros(len: usize) -> Result<Vec<Self>>;
    fn from_i128(value: i128) -> Option<Self>;
    /// The magnitude may have zero limbs on top.
    fn from_limbs(negative: bool, magnitude: &[u64]) -> Option<Self>;

    #[inline(always)]
    fn from_i64(value: i64) -> Option<Self> {
        Self::from_i128(value.into())
    }

    fn from_bigint(value: BigInt) -> Option<Self> {
        let (sign, magnitude) = value.to_u64_digits();
        Self::from_limbs(sign == Sign::Minus, &magnitude)
    }

    fn overflow(index: usize) -> Error {
        Error::Overflow {
            index,
            type_name: Self::NAME,
        }
    }
}

macro_rules! primitive_target {
    ($($type:ty),*) => {$(
        impl Target for $type {
            const NAME: &'static str = stringify!($type);

            #[inline]
            fn zeros(len: usize) -> Result<Vec<Self>> {
                buffer::zeroed(len)
            }
            #[inline(always)]
            fn from_i64(value: i64) -> Option<Self> {
                Self::try_from(value).ok()
            }
            #[inline(always)]
            fn from_i128(value: i128) -> Option<Self> {
                Self::try_from(value).ok()
            }
            #[inline]
            fn from_limbs(negative: bool, magnitude: &[u64]) -> Option<Self> {
                if magnitude.iter().skip(2).any(|&limb| limb != 0) {
                    return None;
                }
                let size = magnitude.iter().take(2).rfold(0, |high: u128, &limb| high << 64 | u128::from(limb));
                if negative {
                    Self::from_i128(0i128.checked_sub_unsigned(size)?)
                } else {
                    Self::try_from(size).ok()
                }
            }
        }
    )*};
}
primitive_target!(i32, u32, i64, u64, i128, u128);

macro_rules! big_target {
    ($crate_name:ident $(, $from_bigint:item)?) => {
        impl Target for $crate_name::BigUint {
            const NAME: &'static str = "BigUint";

            fn zeros(len: usize) -> Result<Vec<Self>> {
                buffer::filled(len, Self::default())
            }
            fn from_i128(value: i128) -> Option<Self> {
                Self::try_from(value).ok()
            }
            #[inline]
            fn from_limbs(negative: bool, magnitude: &[u64]) -> Option<Self> {
                let value = with_u32_digits(magnitude, Self::from_slice);
                (!negative || value.bits() == 0).then_some(value)
            }
        }

        impl Target for $crate_name::BigInt {
            const NAME: &'static str = "BigInt";

            $($from_bigint)?

            fn zeros(len: usize) -> Result<Vec<Self>> {
                buffer::filled(len, Self::default())
            }
            #[inline]
            fn from_i64(value: i64) -> Option<Self> {
                Some(value.into())
            }
            #[inline]
            fn from_i128(value: i128) -> Option<Self> {
                Some(value.into())
            }
            #[inline]
            fn from_limbs(negative: bool, magnitude: &[u64]) -> Option<Self> {
                let sign = if negative {
                    $crate_name::Sign::Minus
                } else {
                    $crate_name::Sign::Plus
                };
                Some(Self::from_biguint(
                    sign,
                    Target::from_limbs(false, magnitude)?,
                ))
            }
        }
    };
}
big_target!(
    num_bigint,
    fn from_bigint(value: BigInt) -> Option<Self> {
        Some(value)
    }
);
#[cfg(feature = "num-bigint-04")]
big_target!(num_bigint_04);

/// Calls `build` with the limbs as the 32-bit digits that `num-bigint` takes, less zero limbs on top.
#[inline]
fn with_u32_digits<R>(limbs: &[u64], build: impl FnOnce(&[u32]) -> R) -> R {
    let limbs = &limbs[..limbs
        .iter()
        .rposition(|&limb| limb != 0)
        .map_or(0, |top| top + 1)];
    if cfg!(target_endian = "little") {
        return build(buffer::cast(limbs));
    }
    let halves = limbs
        .iter()
        .flat_map(|&limb| [limb as u32, (limb >> 32) as u32]);
    build(&halves.collect::<Vec<u32>>())
}

/// The product of two operands whose coefficients the primes hold, with a sign if `signed`.
pub fn signed_product<T: Target>(
    primes: &Primes,
    a: Operand<'_>,
    b: Operand<'_>,
    signed: bool,
) -> Result<Vec<T>> {
    let mut product = T::zeros(a.len() + b.len() - 1)?;
    let first_overflow = AtomicUsize::new(usize::MAX);
    let convert = &|residues: Residues<'_>, mut index: usize, mut out: &mut [T]| {
        residues.for_each_block(|digits| {
            let block;
            (block, out) = std::mem::take(&mut out).split_at_mut(digits.len());
            if let Some(place) = recombine(primes, signed, digits, block) {
                first_overflow.fetch_min(index + place, Ordering::Relaxed);
            }
            index += digits.len();
        });
    };
    super::convolve(
        primes,
        a,
        b,
        &mut Fill {
            out: &mut product,
            index: 0,
            convert,
        },
    )?;
    match first_overflow.into_inner() {
        usize::MAX => Ok(product),
        index => Err(T::overflow(index)),
    }
}

/// Fills `out` from the digits, and returns the first place whose value does not fit.
fn recombine<T: Target>(
    primes: &Primes,
    signed: bool,
    digits: Digits<'_>,
    out: &mut [T],
) -> Option<usize> {
    let last = primes.len() - 1;
    let (largest, tops) = (primes.value(last) as i64, digits.row(last));
    let sign_limit = if signed { largest / 2 } else { largest };
    // Signs are random, so a mask beats a branch.
    let centre = move |top: u64| top as i64 - (largest & (sign_limit - top as i64) >> 63);
    match last {
        0 => simd::vectorised(
            #[inline(always)]
            || {
                // With no early exit, the loop runs in vectors.
                let mut all_fit = true;
                for (out, &top) in out.iter_mut().zip(tops) {
                    let value = T::from_i64(centre(top));
                    all_fit &= value.is_some();
                    *out = value.unwrap_or_default();
                }
                let overflows = |&top: &u64| T::from_i64(centre(top)).is_none();
                (!all_fit).then(|| tops.iter().position(overflows))?
            },
        ),
        1 => {
            let radix = i128::from(primes.value(0) as i64);
            let mut terms = out.iter_mut().zip(digits.row(0)).zip(tops);
            terms.position(|((out, &low), &top)| {
                let value = T::from_i128(i128::from(centre(top)) * radix + i128::from(low));
                value.map(|value| *out = value).is_none()
            })
        }
        _ => {
            let mut limbs = [0; BLOCK_WORDS];
            let values = magnitudes(primes, sign_limit as u64, digits, &mut limbs).zip(tops);
            out.iter_mut().zip(values).position(|(out, (limbs, &top))| {
                let value = T::from_limbs(centre(top) < 0, limbs);
                value.map(|value| *out = value).is_none()
            })
        }
    }
}

/// Any `i64`, as one biased limb.
pub struct Signed<'a>(pub &'a [i64]);

impl Limbs for Signed<'_> {
    fn width(&self) -> usize {
        1
    }

    fn is_biased(&self) -> bool {
        true
    }

    fn read(&self, _: usize, start: usize, out: &mut [u64]) {
        for (out, &term) in out.iter_mut().zip(&self.0[start..]) {
            *out = term as u64 ^ 1 << 63;
        }
    }
}

/// The product of two operands that are not empty, always by the transform.
pub fn integer_product(a: &[i64], b: &[i64]) -> Result<Vec<BigInt>> {
    let terms = buffer::checked_len(a.len() as u128 + b.len() as u128 - 1)?;
    let size = |terms: &[i64]| {
        let max = terms
            .iter()
            .map(|term| term.unsigned_abs())
            .max()
            .unwrap_or(0);
        Size {
            has_negative: true,
            ..Size::unsigned(terms.len(), max as f64)
        }
    };
    let primes = Primes::for_words(Bound::of_product(size(a), size(b)), terms);
    signed_product(
        &primes,
        Operand::limbs(&Signed(a), a.len()),
        Operand::limbs(&Signed(b), b.len()),
        true,
    )
}

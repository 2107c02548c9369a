//! The types that exact coefficients are returned in.

use super::footprint::Footprint;
use crate::buffer;
use crate::error::Result;
use crate::parallel::in_stages;

/// A type that coefficients are returned in. Each conversion fails if the value does not fit.
pub trait Target: Footprint + Default + Send + 'static {
    const NAME: &'static str;

    fn from_i128(value: i128) -> Option<Self>;
    /// The magnitude may have zero limbs on top.
    fn from_limbs(negative: bool, magnitude: &[u64]) -> Option<Self>;

    /// As [`from_limbs`](Self::from_limbs), with an error where the type can report a lack of memory.
    #[inline(always)]
    fn try_from_limbs(negative: bool, magnitude: &[u64]) -> Result<Option<Self>> {
        Ok(Self::from_limbs(negative, magnitude))
    }

    fn zeros(len: usize) -> Result<Vec<Self>> {
        let mut zeros = buffer::reserved(len)?;
        in_stages(len, |part| zeros.extend(part.map(|_| Self::default())));
        Ok(zeros)
    }

    #[inline(always)]
    fn from_i64(value: i64) -> Option<Self> {
        Self::from_i128(value.into())
    }
}

/// The value of these limbs, if it has at most two.
#[inline(never)]
fn double_word(limbs: &[u64]) -> Option<u128> {
    let limb = |place: usize| u128::from(*limbs.get(place).unwrap_or(&0));
    (limbs.iter().skip(2).all(|&limb| limb == 0)).then(|| limb(1) << 64 | limb(0))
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
                let size = double_word(magnitude)?;
                if negative {
                    Self::from_i128(0i128.checked_sub_unsigned(size)?)
                } else {
                    Self::try_from(size).ok()
                }
            }
        }
    )*};
}
primitive_target!(i8, i16, i32, i64, i128, isize);
primitive_target!(u8, u16, u32, u64, u128, usize);

/// Signs are random, so this does not branch.
macro_rules! signed {
    ($crate_name:ident, $negative:expr, $size:expr) => {{
        use $crate_name::Sign::{Minus, Plus};
        let sign = std::hint::select_unpredictable($negative, Minus, Plus);
        Some(Self::from_biguint(sign, $size))
    }};
}

macro_rules! big_target {
    ($crate_name:ident) => {
        impl Target for $crate_name::BigUint {
            const NAME: &'static str = "BigUint";

            fn from_i128(value: i128) -> Option<Self> {
                Self::try_from(value).ok()
            }
            #[inline]
            fn from_limbs(negative: bool, magnitude: &[u64]) -> Option<Self> {
                let value = match *magnitude {
                    [limb] => limb.into(),
                    [low, high] => (u128::from(high) << 64 | u128::from(low)).into(),
                    _ => with_u32_digits(magnitude, Self::from_slice),
                };
                (!negative || value.bits() == 0).then_some(value)
            }
        }

        impl Target for $crate_name::BigInt {
            const NAME: &'static str = "BigInt";

            #[inline]
            fn from_i64(value: i64) -> Option<Self> {
                // `from_biguint` does not always inline, and here its call would double the cost.
                let size = Self::from(value.unsigned_abs());
                Some(if value < 0 { -size } else { size })
            }
            #[inline]
            fn from_i128(value: i128) -> Option<Self> {
                match i64::try_from(value) {
                    Ok(word) => Self::from_i64(word),
                    Err(_) => signed!($crate_name, value < 0, value.unsigned_abs().into()),
                }
            }
            #[inline]
            fn from_limbs(negative: bool, magnitude: &[u64]) -> Option<Self> {
                signed!($crate_name, negative, Target::from_limbs(false, magnitude)?)
            }
        }
    };
}
big_target!(num_bigint);
#[cfg(feature = "num-bigint-04")]
big_target!(num_bigint_04);

/// Calls `build` with the limbs as the 32-bit digits that `num-bigint` takes, less zero limbs on top.
#[inline]
fn with_u32_digits<R>(limbs: &[u64], build: impl FnOnce(&[u32]) -> R) -> R {
    let top = limbs.iter().rposition(|&limb| limb != 0);
    let limbs = &limbs[..top.map_or(0, |top| top + 1)];
    if cfg!(target_endian = "little") {
        return build(buffer::cast(limbs));
    }
    let halves = |&limb: &u64| [limb as u32, (limb >> 32) as u32];
    build(&Vec::from_iter(limbs.iter().flat_map(halves)))
}

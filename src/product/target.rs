//! The types that exact coefficients are returned in.

use num_bigint::{BigInt, Sign};

use super::footprint::Footprint;
use crate::buffer;
use crate::error::Result;

/// A type that coefficients are returned in. Each conversion fails if the value does not fit.
pub trait Target: Footprint + Default + Send {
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
primitive_target!(
    i8, u8, i16, u16, i32, u32, i64, u64, isize, usize, i128, u128
);

/// Signs are random, so this does not branch.
macro_rules! sign {
    ($crate_name:ident, $negative:expr) => {
        std::hint::select_unpredictable(
            $negative,
            $crate_name::Sign::Minus,
            $crate_name::Sign::Plus,
        )
    };
}

macro_rules! big_target {
    ($crate_name:ident $(, $from_bigint:item)?) => {
        impl Target for $crate_name::BigUint {
            const NAME: &'static str = "BigUint";

            fn zeros(len: usize) -> Result<Vec<Self>> {
                buffer::collected((0..len).map(|_| Self::default()))
            }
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

            $($from_bigint)?

            fn zeros(len: usize) -> Result<Vec<Self>> {
                buffer::collected((0..len).map(|_| Self::default()))
            }
            #[inline]
            fn from_i64(value: i64) -> Option<Self> {
                Some(Self::from_biguint(sign!($crate_name, value < 0), value.unsigned_abs().into()))
            }
            #[inline]
            fn from_i128(value: i128) -> Option<Self> {
                Some(Self::from_biguint(sign!($crate_name, value < 0), value.unsigned_abs().into()))
            }
            #[inline]
            fn from_limbs(negative: bool, magnitude: &[u64]) -> Option<Self> {
                let sign = sign!($crate_name, negative);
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

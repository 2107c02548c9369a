//! What a coefficient allocates. `num-bigint` aborts where that fails, so it is asked for first.

use crate::buffer;
use crate::error::Result;
use crate::modular::Word;

pub(crate) trait Footprint {
    /// Whether its values allocate.
    const IS_BIG: bool = false;

    /// What a copy allocates, at most.
    #[inline]
    fn heap_bytes(&self) -> u128 {
        0
    }
}

macro_rules! footprints {
    (none: $($type:ty),*) => {$(impl Footprint for $type {})*};
    (limbs: $($type:ty),*) => {$(
        impl Footprint for $type {
            const IS_BIG: bool = true;

            #[inline]
            fn heap_bytes(&self) -> u128 {
                buffer::integer_bytes(self.iter_u64_digits().len())
            }
        }
    )*};
}
impl<W: Word> Footprint for W {}
footprints!(none: i8, u8, i16, u16, i32, i64, isize, usize, i128, u128);
footprints!(limbs: num_bigint::BigInt, num_bigint::BigUint);
#[cfg(feature = "num-bigint-04")]
footprints!(limbs: num_bigint_04::BigInt, num_bigint_04::BigUint);

/// Stands in front of clones of `terms`.
#[inline]
pub(crate) fn check_copies<'a, T: Footprint + 'a>(
    terms: impl IntoIterator<Item = &'a T>,
) -> Result<()> {
    match T::IS_BIG {
        true => buffer::check_headroom(terms.into_iter().map(T::heap_bytes).sum()),
        false => Ok(()),
    }
}

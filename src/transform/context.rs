//! What the loops know of one prime.

use super::butterflies::Slot;
use super::engine::Direction;
use super::twiddles::Twiddles;
use crate::modular::{Constant, Field, WordModulus};
use crate::simd::Vector;

/// The transform modulo one prime, in one field's lanes.
pub struct Transform<F: Field> {
    pub field: F,
    pub modulus: WordModulus,
    pub forward: Twiddles<F::Lane>,
    pub inverse: Twiddles<F::Lane>,
    /// Entry k undoes what a product over 2^k leaves multiplies by.
    pub scales: Vec<Constant>,
    /// `2^64`.
    pub limb_radix: Constant,
}

/// `2^(shift − k)` for each k up to `levels`.
#[inline(never)]
fn scales(
    modulus: &WordModulus,
    shift: u32,
    levels: u32,
    constant: fn(&WordModulus, u64) -> Constant,
) -> Vec<Constant> {
    let (half, mut scale) = (modulus.value().div_ceil(2), modulus.power_of_two(shift));
    let mut scales = vec![Constant::default(); levels as usize + 1];
    for entry in &mut scales {
        (*entry, scale) = (constant(modulus, scale), modulus.mul(scale, half));
    }
    scales
}

impl<F: Field> Transform<F> {
    /// For a root of order `2^levels`, which is also the most leaves. Each way stores at most
    /// `room` bytes of twiddles beyond its first.
    pub fn new(field: F, modulus: WordModulus, root: u64, levels: u32, room: usize) -> Self {
        let inverse_root = modulus.pow(root, (1 << levels) - 1);
        Self {
            field,
            modulus,
            forward: Twiddles::new(Box::new(field), modulus, root, levels, room),
            inverse: Twiddles::new(Box::new(field), modulus, inverse_root, levels, room),
            scales: scales(&modulus, F::DOT_SHIFT, levels, F::constant),
            limb_radix: F::constant(&modulus, modulus.power_of_two(64)),
        }
    }

    #[inline]
    pub fn twiddles(&self, direction: Direction) -> &Twiddles<F::Lane> {
        match direction {
            Direction::Forward => &self.forward,
            Direction::Inverse => &self.inverse,
        }
    }

    #[inline(always)]
    pub fn vectors<'a>(&self, data: &'a [u64]) -> &'a [F::Vector] {
        F::Vector::view(self.field.cpu(), data)
    }

    #[inline(always)]
    pub fn vectors_mut<'a>(&self, data: &'a mut [u64]) -> &'a mut [F::Vector] {
        F::Vector::view_mut(self.field.cpu(), data)
    }

    #[inline(always)]
    pub fn slots<'a>(&self, data: &'a mut [F::Lane]) -> &'a mut [Slot<F>] {
        F::Vector::view_unaligned_mut(self.field.cpu(), data)
    }
}

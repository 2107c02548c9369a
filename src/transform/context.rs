//! What the loops know of one prime.

use super::engine::Order;
use super::twiddles::Twiddles;
use crate::modular::{Constant, Field, Modulus};
use crate::simd::Vector;

/// The transform modulo one prime, in one field's lanes.
#[derive(Debug)]
pub struct Transform<F: Field> {
    pub field: F,
    pub modulus: Modulus,
    /// The base-2 logarithm of the root's order, and so of the most leaves.
    pub levels: u32,
    pub forward: Twiddles<F>,
    pub inverse: Twiddles<F>,
    /// Entry k undoes what a product over 2^k leaves multiplies by.
    pub scales: Vec<Constant>,
    /// `2^64`.
    pub limb_radix: Constant,
}

impl<F: Field> Transform<F> {
    pub fn new(field: F, modulus: Modulus, root: u64, levels: u32) -> Self {
        let (half, mut scale) = (
            modulus.value().div_ceil(2),
            modulus.power_of_two(F::DOT_SHIFT),
        );
        let mut scales = vec![Constant::default(); levels as usize + 1];
        for entry in &mut scales {
            (*entry, scale) = (F::constant(&modulus, scale), modulus.mul(scale, half));
        }
        let inverse_root = modulus.pow(root, (1 << levels) - 1);
        Self {
            field,
            modulus,
            levels,
            forward: Twiddles::new(field, modulus, root, levels),
            inverse: Twiddles::new(field, modulus, inverse_root, levels),
            scales,
            limb_radix: F::constant(&modulus, modulus.power_of_two(64)),
        }
    }

    #[inline]
    pub fn twiddles(&self, order: Order) -> &Twiddles<F> {
        match order {
            Order::Forward => &self.forward,
            Order::Inverse => &self.inverse,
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
}

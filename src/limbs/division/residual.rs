//! Residuals `x − a·b`, in which most of the product cancels, by a wrap-around product. Here B is 2^64.

use crate::buffer::Buffer;
use crate::error::Result;
use crate::limbs::arithmetic::{
    add, assign, decrement, increment, is_negative, lowest, sub, trimmed,
};
use crate::limbs::prepared::{PreparedInteger, wrap_around};
use crate::limbs::transformed::Transformed;
use crate::tuning::limbs::kept_transform_pays;

/// A factor a, for residuals `x − a·b` that are known to be under `B^width / 4` in size.
///
/// Such a residual follows from its residue modulo `B^len − 1` and its low `width − len` limbs.
/// So a width just past a power of two does not need the next one.
pub struct Residuals<'a> {
    factor: PreparedInteger<'a>,
    /// The limbs of a that the wrapped length falls short by.
    low: PreparedInteger<'a>,
    width: usize,
}

impl<'a> Residuals<'a> {
    /// For operands b of about `other_len` limbs.
    pub fn new(limbs: &'a [u64], other_len: usize, width: usize) -> Result<Self> {
        let above = Transformed::wrapped_len(limbs.len(), width);
        let below = above / 2;
        let missing = width.saturating_sub(below);
        // The low limbs' product is twice as long as they are, and has its overheads.
        let is_cheaper = below + missing / 2 * 5 < above.min(limbs.len() + other_len);
        let wraps_below = kept_transform_pays(limbs.len(), other_len)
            && is_cheaper
            && Transformed::wrapped_len(limbs.len().min(below), below) == below;
        let factor = match wraps_below {
            true => PreparedInteger::wrapping_at(limbs, other_len, below)?,
            false => PreparedInteger::wrapping(limbs, other_len, width)?,
        };
        let missing = if wraps_below { missing } else { 0 };
        let low = PreparedInteger::whole(lowest(limbs, missing), missing.min(other_len))?;
        Ok(Self { factor, low, width })
    }

    /// The same factor, with limbs of its own.
    pub fn into_owned(self) -> Result<Residuals<'static>> {
        Ok(Residuals {
            factor: self.factor.into_owned()?,
            low: self.low.into_owned()?,
            width: self.width,
        })
    }

    pub fn factor(&self) -> &PreparedInteger<'a> {
        &self.factor
    }

    /// `x − a·b` in two's complement, in at least `width` limbs.
    pub fn difference(&self, x: &[u64], b: &[u64]) -> Result<Buffer> {
        let b = trimmed(b);
        let product = self.factor.mul(b)?;
        let len = product.len();
        if len >= self.factor.len() + b.len() {
            return low_difference(x, &product, self.width);
        }
        let missing = self.width.saturating_sub(len);
        let mut difference = Buffer::new(len + missing)?;
        let (residue, multiple) = difference.split_at_mut(len);
        wrap_around(residue, x);
        if sub(residue, &product) {
            decrement(residue);
        }
        if missing > 0 {
            // Adding `t·(B^len − 1)` takes t from the low limbs: choose the t that makes them right.
            self.low.mul_part(multiple, lowest(b, missing), 0)?;
            sub(multiple, lowest(x, missing));
            add(multiple, &residue[..missing]);
            let borrow = sub(residue, multiple);
            if borrow {
                decrement(multiple);
            }
        }
        // That is modulo `B^(len + missing) − B^missing`.
        if is_negative(&difference) {
            increment(&mut difference[missing..]);
        }
        Ok(difference)
    }
}

/// `x − y` modulo `B^len`.
fn low_difference(x: &[u64], y: &[u64], len: usize) -> Result<Buffer> {
    let mut difference = Buffer::new(len)?;
    assign(&mut difference, x);
    sub(&mut difference, lowest(y, len));
    Ok(difference)
}

#[cfg(test)]
mod tests {
    use num_bigint::BigInt;

    use super::*;
    use crate::product::Target;

    #[test]
    fn the_largest_differences_of_either_sign_are_exact() {
        let integer = |limbs: &[u64]| BigInt::from_limbs(false, limbs).unwrap();
        for width in (120..140)
            .chain((140..530).step_by(13))
            .chain([255, 256, 257])
        {
            let (a, b) = (vec![!0; width - 1], vec![!0; width / 2 + 30]);
            let residuals = Residuals::new(&a, b.len(), width).unwrap();
            let largest: BigInt = (BigInt::from(1) << (64 * width - 2)) - 1;
            for expected in [-&largest, (-1).into(), 0.into(), 1.into(), largest] {
                let x = (integer(&a) * integer(&b) + &expected).to_u64_digits().1;
                let difference = residuals.difference(&x, &b).unwrap();
                let sign = BigInt::from(is_negative(&difference)) << (64 * difference.len());
                assert!(integer(&difference) - sign == expected, "{width} limbs");
            }
        }
    }
}

//! One operand of several products, of which only a part may be wanted. Here B is 2^64.

use std::borrow::Cow;

use super::arithmetic::{add, assign, decrement, increment, is_negative, lowest, sub, trimmed};
use super::thresholds::{KEPT_TRANSFORM, LOPSIDED};
use super::{Transformed, mul_into};
use crate::buffer::Buffer;
use crate::error::Result;

pub struct Factor<'a> {
    limbs: Cow<'a, [u64]>,
    /// The longest operand that the transform takes.
    other_len: usize,
    transformed: Option<Transformed>,
}

fn transform_pays(a: usize, b: usize) -> bool {
    a.min(b) >= KEPT_TRANSFORM && a.max(b) / LOPSIDED < a.min(b)
}

impl<'a> Factor<'a> {
    /// For whole products with operands of about `other_len` limbs. Zero prepares nothing.
    pub fn whole(limbs: impl Into<Cow<'a, [u64]>>, other_len: usize) -> Result<Self> {
        let limbs = limbs.into();
        let pays = transform_pays(limbs.len(), other_len);
        let transformed = pays.then(|| Transformed::new(&limbs, other_len));
        Ok(Self {
            transformed: transformed.transpose()?,
            limbs,
            other_len,
        })
    }

    /// For products that may wrap around, at `at_least` limbs or more.
    pub fn wrapping(limbs: &'a [u64], other_len: usize, at_least: usize) -> Result<Self> {
        let len = Transformed::wrapped_len(limbs.len(), at_least);
        if !transform_pays(limbs.len(), other_len) || len >= limbs.len() + other_len {
            return Self::whole(limbs, other_len);
        }
        Self::wrapping_at(limbs, other_len, len)
    }

    /// `len` is a length at which products can wrap.
    fn wrapping_at(limbs: &'a [u64], other_len: usize, len: usize) -> Result<Self> {
        let transformed = with_folded(limbs, len, |limbs| Transformed::wrapped(limbs, len))?;
        Ok(Self {
            limbs: limbs.into(),
            other_len,
            transformed: Some(transformed),
        })
    }

    pub fn limbs(&self) -> &[u64] {
        &self.limbs
    }

    /// The transform, unless `b` is too long for it or so short that three new ones cost less.
    fn transform_for(&self, b: &[u64]) -> Option<&Transformed> {
        let whole = self.limbs.len() + b.len();
        let fits = b.len() <= self.other_len && transform_pays(self.limbs.len(), b.len());
        let transformed = self.transformed.as_ref()?;
        (fits && whole >= transformed.len() / 3 * 2).then_some(transformed)
    }

    /// The whole product, in at least the limbs of both operands.
    pub fn mul(&self, b: &[u64]) -> Result<Buffer> {
        match self.transform_for(b) {
            Some(transformed) if transformed.len() >= self.limbs.len() + b.len() => {
                wrapped_product(transformed, b)
            }
            _ => whole_product(&self.limbs, b),
        }
    }

    /// The product: whole if the result has the limbs of both operands, else modulo `B^len − 1`
    /// for the result's length.
    pub fn mul_wrapping(&self, b: &[u64]) -> Result<Buffer> {
        match self.transform_for(b) {
            Some(transformed) => wrapped_product(transformed, b),
            None => whole_product(&self.limbs, b),
        }
    }
}

pub fn whole_product(a: &[u64], b: &[u64]) -> Result<Buffer> {
    let mut product = Buffer::new(a.len() + b.len())?;
    mul_into(&mut product, a, b)?;
    Ok(product)
}

fn wrapped_product(a: &Transformed, b: &[u64]) -> Result<Buffer> {
    let mut product = Buffer::new(a.len())?;
    with_folded(b, a.len(), |b| a.mul(&mut product, b))?;
    Ok(product)
}

/// Writes `value` modulo `B^out.len() − 1`.
fn fold(out: &mut [u64], value: &[u64]) {
    assign(out, value);
    for piece in value.chunks(out.len()).skip(1) {
        if add(out, piece) {
            increment(out);
        }
    }
}

/// Calls `action` with `value` modulo `B^len − 1`.
fn with_folded<R>(
    value: &[u64],
    len: usize,
    action: impl FnOnce(&[u64]) -> Result<R>,
) -> Result<R> {
    if value.len() <= len {
        return action(value);
    }
    let mut folded = Buffer::new(len)?;
    fold(&mut folded, value);
    action(&folded)
}

/// A factor a, for differences `x − a·b` that are known to be under `B^width / 4` in size.
///
/// Such a difference follows from its residue modulo `B^len − 1` and its low `width − len` limbs.
/// So a width just past a power of two does not need the next one.
pub struct Cancelling<'a> {
    factor: Factor<'a>,
    /// The limbs of a that the wrapped length falls short by.
    low: Factor<'a>,
    width: usize,
}

impl<'a> Cancelling<'a> {
    /// For operands b of about `other_len` limbs.
    pub fn new(limbs: &'a [u64], other_len: usize, width: usize) -> Result<Self> {
        let above = Transformed::wrapped_len(limbs.len(), width);
        let below = above / 2;
        let missing = width.saturating_sub(below);
        // The low limbs' product is twice as long as they are, and has its overheads.
        let is_cheaper = below + missing / 2 * 5 < above.min(limbs.len() + other_len);
        let wraps_below = transform_pays(limbs.len(), other_len)
            && is_cheaper
            && Transformed::wrapped_len(limbs.len().min(below), below) == below;
        let (factor, missing) = match wraps_below {
            true => (Factor::wrapping_at(limbs, other_len, below)?, missing),
            false => (Factor::wrapping(limbs, other_len, width)?, 0),
        };
        let low = Factor::whole(lowest(limbs, missing), missing.min(other_len))?;
        Ok(Self { factor, low, width })
    }

    pub fn factor(&self) -> &Factor<'a> {
        &self.factor
    }

    /// `x − a·b` in two's complement, in at least `width` limbs.
    pub fn difference(&self, x: &[u64], b: &[u64]) -> Result<Buffer> {
        let b = trimmed(b);
        let product = self.factor.mul_wrapping(b)?;
        let len = product.len();
        if len >= self.factor.limbs.len() + b.len() {
            return low_difference(x, &product, self.width);
        }
        let missing = self.width.saturating_sub(len);
        let mut difference = Buffer::new(len + missing)?;
        let (residue, multiple) = difference.split_at_mut(len);
        fold(residue, x);
        if sub(residue, &product) {
            decrement(residue);
        }
        if missing > 0 {
            // Adding `t·(B^len − 1)` takes t from the low limbs: choose the t that makes them right.
            let low = low_difference(x, &self.low.mul(lowest(b, missing))?, missing)?;
            let t = low_difference(residue, &low, missing)?;
            multiple.copy_from_slice(&t);
            sub(&mut difference, &t);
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

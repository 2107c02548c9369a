//! One operand of several products, of which only a part may be wanted. Here B is 2^64.

use std::borrow::Cow;

use super::arithmetic::{add, assign, decrement, increment, is_negative, lowest, sub, trimmed};
use super::thresholds::kept_transform_pays;
use super::{Transformed, mul_into};
use crate::buffer::Buffer;
use crate::error::Result;

pub struct Factor<'a> {
    limbs: Cow<'a, [u64]>,
    /// The longest operand that the transform takes.
    other_len: usize,
    transformed: Option<Transformed>,
}

impl<'a> Factor<'a> {
    /// For whole products with operands of about `other_len` limbs. Zero prepares nothing.
    pub fn whole(limbs: impl Into<Cow<'a, [u64]>>, other_len: usize) -> Result<Self> {
        let limbs = limbs.into();
        let pays = kept_transform_pays(limbs.len(), other_len);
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
        if !kept_transform_pays(limbs.len(), other_len) || len >= limbs.len() + other_len {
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

    /// The transform, unless `b` is too long for it, or three new ones cost less for `b` and the
    /// `needed` limbs of this factor.
    fn transform_for(&self, needed: usize, b: &[u64]) -> Option<&Transformed> {
        let fits = b.len() <= self.other_len && kept_transform_pays(needed, b.len());
        let transformed = self.transformed.as_ref()?;
        (fits && needed + b.len() >= transformed.len() / 3 * 2).then_some(transformed)
    }

    /// The product: whole if the result has the limbs of both operands, as it does for a
    /// [`whole`](Self::whole) factor, else modulo `B^len − 1` for the result's length.
    pub fn mul(&self, b: &[u64]) -> Result<Buffer> {
        match self.transform_for(self.limbs.len(), b) {
            Some(transformed) => wrapped_product(transformed, b),
            None => whole_product(&self.limbs, b),
        }
    }

    /// Writes the product over `B^start`, modulo `B^out.len()`. It is exact where `start` is 0.
    ///
    /// Otherwise it is too small by under `1 + 3/B`: the fraction, and the low ends of both operands
    /// and of the product. Where `out` stops short of the product's top, that may wrap around to
    /// below `start`, and add under 1.
    pub fn mul_part(&self, out: &mut [u64], b: &[u64], start: usize) -> Result<()> {
        let (a, b) = (trimmed(&self.limbs), trimmed(b));
        let negligible =
            |own: &[u64], other: &[u64]| start.saturating_sub(other.len() + 1).min(own.len());
        let (a_cut, b_cut) = (negligible(a, b), negligible(b, a));
        let (b, start) = (&b[b_cut..], start - b_cut);
        let (whole, end) = (a.len() + b.len(), start + out.len());
        let spares_part =
            |len: usize| whole <= len || end.max(whole - start).max(a.len()).max(b.len()) <= len;
        match self.transform_for(a.len() - a_cut, b) {
            Some(kept) if spares_part(kept.len()) => kept.mul_part(out, b, start),
            _ => {
                let product = whole_product(&a[a_cut..], b)?;
                assign(out, product.get(start - a_cut..).unwrap_or_default());
                Ok(())
            }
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
        let wraps_below = kept_transform_pays(limbs.len(), other_len)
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
        let product = self.factor.mul(b)?;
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
    use crate::crt::Target;

    fn integer(limbs: &[u64]) -> BigInt {
        BigInt::from_limbs(false, limbs).unwrap()
    }

    /// All ones make the most of everything that a part leaves out.
    #[test]
    fn a_part_is_within_its_bound() {
        for (n, m) in [(5, 9), (100, 128), (300, 100), (200, 500)] {
            let (a, b) = (vec![!0; n], vec![!0; m]);
            let product = integer(&a) * integer(&b);
            for factor in [Factor::whole(&a[..], m), Factor::wrapping(&a, m, m)] {
                let factor = factor.unwrap();
                for (start, len) in (0..n + m + 9).flat_map(|start| [(start, 7), (start, m)]) {
                    let mut part = vec![1; len];
                    factor.mul_part(&mut part, &b, start).unwrap();
                    // The error plus 2, in units of 1/B, and modulo the part's length.
                    let error = ((integer(&part) + 2) << 64) - (&product << 64 >> (64 * start));
                    let error: BigInt = error & ((BigInt::from(1) << (64 * len + 64)) - 1);
                    let range = if start == 0 {
                        2 << 64..(2 << 64) + 1
                    } else {
                        (1 << 64) - 3..(3 << 64) + 1
                    };
                    assert!(
                        range.contains(&u128::try_from(error).unwrap()),
                        "{n} by {m} from {start}"
                    );
                }
            }
        }
    }

    #[test]
    fn the_largest_differences_of_either_sign_are_exact() {
        for width in (120..140)
            .chain((140..530).step_by(13))
            .chain([255, 256, 257])
        {
            let (a, b) = (vec![!0; width - 1], vec![!0; width / 2 + 30]);
            let cancelling = Cancelling::new(&a, b.len(), width).unwrap();
            let largest: BigInt = (BigInt::from(1) << (64 * width - 2)) - 1;
            for expected in [-&largest, (-1).into(), 0.into(), 1.into(), largest] {
                let x = (integer(&a) * integer(&b) + &expected).to_u64_digits().1;
                let difference = cancelling.difference(&x, &b).unwrap();
                let sign = BigInt::from(is_negative(&difference)) << (64 * difference.len());
                assert!(integer(&difference) - sign == expected, "{width} limbs");
            }
        }
    }
}

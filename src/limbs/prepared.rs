//! One operand of several products, of which only a part may be wanted. Here B is 2^64.

use std::borrow::Cow;

use super::arithmetic::{add, assign, increment, trimmed};
use super::multiply::product;
use super::transformed::Transformed;
use crate::buffer::{self, Buffer};
use crate::error::Result;
use crate::product::least_period;
use crate::tuning::limbs::kept_transform_pays;

/// A factor, with its transform where that pays.
pub struct PreparedInteger<'a> {
    limbs: Cow<'a, [u64]>,
    /// The longest operand that the transform takes.
    other_len: usize,
    transformed: Option<Transformed>,
}

impl<'a> PreparedInteger<'a> {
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
    pub fn wrapping_at(limbs: &'a [u64], other_len: usize, len: usize) -> Result<Self> {
        let transformed = with_wrapped(limbs, len, |limbs| Transformed::wrapped(limbs, len))?;
        Ok(Self {
            limbs: limbs.into(),
            other_len,
            transformed: Some(transformed),
        })
    }

    /// The same factor, with limbs of its own.
    pub fn into_owned(self) -> Result<PreparedInteger<'static>> {
        let limbs = match self.limbs {
            Cow::Borrowed(limbs) => buffer::copied(limbs)?,
            Cow::Owned(limbs) => limbs,
        };
        Ok(PreparedInteger {
            limbs: limbs.into(),
            other_len: self.other_len,
            transformed: self.transformed,
        })
    }

    pub fn limbs(&self) -> &[u64] {
        &self.limbs
    }

    pub fn len(&self) -> usize {
        self.limbs.len()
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
            None => product(&self.limbs, b),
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
        let period = least_period(whole, start..end.min(whole)).max(a.len().max(b.len()));
        match self.transform_for(a.len() - a_cut, b) {
            Some(kept) if period <= kept.len() => kept.mul_part(out, b, start),
            _ => {
                let product = product(&a[a_cut..], b)?;
                assign(out, product.get(start - a_cut..).unwrap_or_default());
                Ok(())
            }
        }
    }
}

fn wrapped_product(a: &Transformed, b: &[u64]) -> Result<Buffer> {
    let mut product = Buffer::new(a.len())?;
    with_wrapped(b, a.len(), |b| a.mul(&mut product, b))?;
    Ok(product)
}

/// Writes `value` modulo `B^out.len() − 1`.
pub fn wrap_around(out: &mut [u64], value: &[u64]) {
    assign(out, value);
    for piece in value.chunks(out.len()).skip(1) {
        if add(out, piece) {
            increment(out);
        }
    }
}

/// Calls `job` with `value` modulo `B^len − 1`.
fn with_wrapped<R>(value: &[u64], len: usize, job: impl FnOnce(&[u64]) -> Result<R>) -> Result<R> {
    if value.len() <= len {
        return job(value);
    }
    let mut wrapped = Buffer::new(len)?;
    wrap_around(&mut wrapped, value);
    job(&wrapped)
}

#[cfg(test)]
mod tests {
    use num_bigint::BigInt;

    use super::*;
    use crate::product::Target;

    fn integer(limbs: &[u64]) -> BigInt {
        BigInt::from_limbs(false, limbs).unwrap()
    }

    /// All ones make the most of everything that a part leaves out.
    #[test]
    fn a_part_is_within_its_bound() {
        for (n, m) in [(5, 9), (100, 128), (300, 100), (200, 500)] {
            let (a, b) = (vec![!0; n], vec![!0; m]);
            let product = integer(&a) * integer(&b);
            for factor in [
                PreparedInteger::whole(&a[..], m),
                PreparedInteger::wrapping(&a, m, m),
            ] {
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
}

//! Products that are added to a value in its place, for the inner loops of the layers above.

use super::storage::{Int, SignedLimbs};
use crate::error::Result;
use crate::limbs::arithmetic::{add, add_multiple, negate, sub, sub_multiple, trimmed};
use crate::limbs::mul_into;
use crate::limbs::scratch::Scratch;
use crate::limbs::short_dot::{MAX_WIDTH, short_dot};
use crate::tuning::integer_polynomials::padding_pays;

impl Int {
    /// Adds `x·factor`.
    #[inline]
    pub(crate) fn add_multiple(&mut self, x: SignedLimbs<'_>, factor: i64) -> Result<()> {
        self.add_row(
            x.negative != (factor < 0),
            x.magnitude,
            factor.unsigned_abs(),
        )
    }

    /// Adds `x·y`.
    #[inline]
    pub(crate) fn add_product(&mut self, x: SignedLimbs<'_>, y: SignedLimbs<'_>) -> Result<()> {
        let (negative, x, y) = (x.negative != y.negative, x.magnitude, y.magnitude);
        match (x, y) {
            ([], _) | (_, []) => Ok(()),
            (magnitude, [1]) | ([1], magnitude) => self.add_limbs(SignedLimbs {
                negative,
                magnitude,
            }),
            (long, &[factor]) | (&[factor], long) => self.add_row(negative, long, factor),
            _ => self.add_long_product(negative, x, y),
        }
    }

    /// Adds `Σ x·y`, where the two factors have at most these `widths` in limbs.
    #[inline]
    pub(crate) fn add_dot<'a>(
        &mut self,
        mut pairs: impl Iterator<Item = (SignedLimbs<'a>, SignedLimbs<'a>)>,
        widths: [usize; 2],
    ) -> Result<()> {
        let width = widths[0].max(widths[1]);
        if width > MAX_WIDTH || !padding_pays(widths) {
            return pairs.try_for_each(|(x, y)| self.add_product(x, y));
        }
        let pairs = pairs.map(
            #[inline(always)]
            |(x, y)| [(x.negative, x.magnitude), (y.negative, y.magnitude)],
        );
        let (negative, limbs) = match width {
            ..=1 => short_dot::<1>(pairs),
            2 => short_dot::<2>(pairs),
            3 => short_dot::<3>(pairs),
            _ => short_dot::<MAX_WIDTH>(pairs),
        };
        let sum = SignedLimbs::new(negative, &limbs[..2 * width + 1]);
        match self.len() {
            0 => sum.to_int().map(|sum| *self = sum),
            _ => self.add_limbs(sum),
        }
    }

    fn add_long_product(&mut self, negative: bool, x: &[u64], y: &[u64]) -> Result<()> {
        let len = x.len() + y.len();
        if self.len() == 0 {
            *self = Self::written(negative, len, |product| mul_into(product, x, y))?;
            return Ok(());
        }
        let mut scratch = Scratch::new();
        let product = scratch.limbs(len)?;
        mul_into(product, x, y)?;
        self.add_limbs(SignedLimbs::new(negative, product))
    }

    fn add_row(&mut self, negative: bool, long: &[u64], factor: u64) -> Result<()> {
        if let &[word] = long {
            return self.accumulate(
                &Self::small(negative, u128::from(word) * u128::from(factor)),
                false,
            );
        }
        let own = if self.len() == 0 {
            negative
        } else {
            self.is_minus()
        };
        self.edit(long.len(), |limbs| {
            let (low, high) = limbs.split_at_mut(long.len());
            if own == negative {
                let above = add_multiple(low, long, factor);
                return (
                    own,
                    if high.is_empty() {
                        above
                    } else {
                        add(high, &[above]).into()
                    },
                );
            }
            let above = sub_multiple(low, long, factor);
            let owed = if high.is_empty() {
                above
            } else {
                sub(high, &[above]).into()
            };
            if owed == 0 {
                return (own, 0);
            }
            // The value is the limbs, less what is owed above them.
            let borrow = !trimmed(limbs).is_empty();
            negate(limbs);
            (!own, owed - u64::from(borrow))
        })
    }
}

//! The half-gcd of Schönhage, in Möller's form (2008). Here B is 2^64.
//!
//! Each step takes a multiple of one value from the other, and keeps both at or over a power of B,
//! the floor. So the first pair is M times the present one, for a matrix M of determinant 1 with no
//! negative entry. That makes the entries small, and no step has to be undone.

use super::lehmer::WordMatrix;
use super::matrix;
use super::pair::Pair;
use crate::error::Result;
use crate::limbs::arithmetic::{add, assign, compare, decrement, increment, negate, sub, trimmed};
use crate::limbs::division::divide;
use crate::limbs::product;
use crate::parallel::checkpoint;
use crate::tuning::integer_algebra::{HALF_GCD, top_len};

/// Euclid's algorithm under way.
pub struct Euclid {
    pub pair: Pair,
    /// Those rows of M that are wanted.
    pub rows: Vec<Pair>,
}

impl Euclid {
    /// Neither value is zero.
    pub fn new(pair: Pair, rows: Vec<Pair>) -> Self {
        Self { pair, rows }
    }

    /// Goes on until both values have at most `len` limbs, or both are the gcd.
    pub fn reduce_to(&mut self, len: usize) -> Result<()> {
        while self.pair.len() > len {
            if let Some(top) = top_len(self.pair.len(), !self.rows.is_empty()) {
                self.reduce_top(self.pair.len() - top)?;
            }
            if !self.lehmer_step(0)? && !self.division_step(0)? {
                break;
            }
        }
        Ok(())
    }

    /// Takes a pair of n limbs down to the floor `B^s`, where s is `⌊n/2⌋ + 1`: until it has s + 1
    /// limbs, or its difference is under the floor. The entries of M are then under `B^(s − 1)`.
    fn halve(pair: Pair) -> Result<Option<Self>> {
        let (len, floor) = (pair.len(), pair.len() / 2 + 1);
        if pair.values().iter().any(|value| value.len() <= floor) {
            return Ok(None);
        }
        let identity = vec![Pair::new(&[1], &[0])?, Pair::new(&[0], &[1])?];
        let mut this = Self::new(pair, identity);
        if len >= HALF_GCD {
            this.reduce_top(len / 2)?;
            while this.pair.len() > len / 4 * 3 + 3 {
                if !this.step(floor)? {
                    return Ok(Some(this));
                }
            }
            this.reduce_top(2 * floor + 1 - this.pair.len())?;
        }
        while this.step(floor)? {}
        Ok(Some(this))
    }

    /// Halves the limbs from `start` up, and takes the same steps on the whole.
    ///
    /// Those limbs stay at `B^s` or more, and the ones below change them by under an entry of the
    /// matrix. So the whole stays over `B^(start + s − 1)`.
    fn reduce_top(&mut self, start: usize) -> Result<()> {
        let [a, b] = self.pair.padded();
        let Some(top) = Self::halve(Pair::new(&a[start..], &b[start..])?)? else {
            return Ok(());
        };
        // For the low limbs, `(b, B^start − a)·M` is `(m₁₀·B^start + b′, m₁₁·B^start − a′)`, where
        // `(a′, b′)` is `M⁻¹·(a, b)`. That is one more row to multiply, and nothing is negative.
        let mut low = Pair::new(&b[..start], &a[..start])?;
        low.update(start + 1, |[_, a]| {
            negate(a);
            increment(&mut a[start..]);
            Ok(())
        })?;
        self.rows.push(low);
        matrix::multiply(&mut self.rows, &top.rows)?;
        let low = self.rows.remove(self.rows.len() - 1);

        let ([m10, m11], [for_b, for_a]) = (top.rows[1].values(), low.values());
        self.pair.update(self.pair.len(), |[a, b]| {
            for (value, high) in [&mut *a, &mut *b].into_iter().zip(top.pair.values()) {
                value[..start].fill(0);
                assign(&mut value[start..], high);
            }
            add(&mut a[start..], m11);
            sub(a, for_a);
            sub(&mut b[start..], m10);
            add(b, for_b);
            Ok(())
        })
    }

    /// One step towards `B^floor`, unless the pair is within a limb of that and Lehmer's has none.
    fn step(&mut self, floor: usize) -> Result<bool> {
        checkpoint(self.pair.len());
        Ok(self.lehmer_step(floor)? || self.pair.len() > floor + 1 && self.division_step(floor)?)
    }

    /// Takes the steps that the top 128 bits show. Returns whether there were any.
    fn lehmer_step(&mut self, floor: usize) -> Result<bool> {
        let (len, [a, b]) = (self.pair.len(), self.pair.padded());
        // The values stay over B times the last bit taken, so that is at least `B^(floor − 1)`.
        let shift = match len > floor + 1 {
            true => (a[len - 1] | b[len - 1]).leading_zeros(),
            false => 0,
        };
        let leading = |value: &[u64]| {
            let limb = |depth| u128::from(len.checked_sub(depth).map_or(0, |at| value[at]));
            (limb(1) << 64 | limb(2)) << shift | limb(3) >> (64 - shift)
        };
        let matrix = match (a, b) {
            (&[a], &[b]) if floor == 0 && (a | b) >> 63 == 0 => WordMatrix::finishing([a, b]),
            _ => WordMatrix::reducing([leading(a), leading(b)]),
        };
        let Some(matrix) = matrix else {
            return Ok(false);
        };
        self.pair.update(len, |values| {
            matrix.reduce(values);
            Ok(())
        })?;
        for row in &mut self.rows {
            row.update(row.len() + 1, |values| {
                matrix.multiply(values);
                Ok(())
            })?;
        }
        Ok(true)
    }

    /// Takes as many of the smaller value from the larger as leave `B^floor`. Returns whether
    /// that is any.
    fn division_step(&mut self, floor: usize) -> Result<bool> {
        let [a, b] = self.pair.padded();
        let larger = usize::from(compare(a, b).is_lt());
        let quotient = self.pair.update(self.pair.len(), |mut values| {
            values.swap(0, larger);
            let [rest, divisor] = values;
            decrement(&mut rest[floor..]);
            let quotient = match compare(rest, divisor).is_ge() {
                true => Some(divide(rest, trimmed(divisor))?),
                false => None,
            };
            increment(&mut rest[floor..]);
            Ok(quotient)
        })?;
        let Some(quotient) = quotient else {
            return Ok(false);
        };
        for row in &mut self.rows {
            let multiple = product(row.values()[larger], trimmed(&quotient))?;
            row.update(row.len().max(multiple.len()) + 1, |values| {
                Ok(add(values[1 - larger], &multiple))
            })?;
        }
        Ok(true)
    }
}

//! Composition modulo a polynomial, in Brent and Kung's baby steps and giant steps (1978).

use super::divisor::{Divisor, Factor};
use super::rows::Rows;
use crate::buffer::{self, copied};
use crate::error::Result;
use crate::poly::ring::{Lists, Ring};
use crate::tuning::modular_polynomials::MAX_BABY_STEP_LIMBS;

/// The map from each f to the remainder of `f(inner)`.
pub struct Substitution {
    /// The first powers of `inner`.
    babies: Rows,
    /// The next one.
    giant: Factor,
}

impl Substitution {
    /// For a divisor that is not constant, and so many `uses` on up to `terms` terms each.
    ///
    /// With k baby steps that takes `k + uses·terms/k` products.
    pub fn new(
        ring: &impl Ring,
        divisor: &Divisor,
        inner: &[u64],
        terms: usize,
        uses: usize,
    ) -> Result<Self> {
        let affordable = (MAX_BABY_STEP_LIMBS / ring.width() / divisor.degree()).max(terms.isqrt());
        let most = terms.saturating_mul(uses).isqrt().min(affordable).max(1);
        let steps = terms.div_ceil(terms.div_ceil(most).max(1)).max(1);
        let mut babies = Rows::new(ring, steps, divisor.degree())?;
        let inner = divisor.factor(ring, divisor.reduce(ring, copied(inner)?)?)?;
        let mut power = copied(ring.one())?;
        for index in 0..steps {
            babies.set(ring, index, 0, &power);
            power = divisor.mul_by(ring, &power, &inner)?;
        }
        let giant = divisor.factor(ring, power)?;
        Ok(Self { babies, giant })
    }

    /// Horner's rule in the giant step, on combinations of the baby steps.
    pub fn apply(&self, ring: &impl Ring, divisor: &Divisor, f: &[u64]) -> Result<Vec<u64>> {
        let (parts, mut sum) = (self.babies.combinations(ring, f)?, Vec::new());
        for part in parts.rchunks_exact(divisor.degree() * ring.width()) {
            sum = divisor.mul_by(ring, &sum, &self.giant)?;
            buffer::pad(&mut sum, part.len())?;
            ring.add_terms(&mut sum, part);
        }
        ring.trim(&mut sum);
        Ok(sum)
    }
}

/// The remainder of `f(inner)`.
pub fn compose(ring: &impl Ring, divisor: &Divisor, f: &[u64], inner: &[u64]) -> Result<Vec<u64>> {
    if divisor.degree() == 0 {
        return Ok(Vec::new());
    }
    Substitution::new(ring, divisor, inner, ring.len(f), 1)?.apply(ring, divisor, f)
}

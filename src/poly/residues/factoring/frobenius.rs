//! Frobenius's map modulo a polynomial: `f^q = f(x^q)`, for q a power of the prime p.

use crate::buffer::copied;
use crate::error::Result;
use crate::limbs::arithmetic::bit_len;
use crate::poly::residues::divisor::Divisor;
use crate::poly::residues::substitution::Substitution;
use crate::poly::ring::{Lists, Ring};
use crate::tuning::modular_polynomials::powering_pays;

/// The map for `q = p^steps`.
pub enum Frobenius {
    Powers { steps: usize },
    Substitution(Substitution),
}

impl Frobenius {
    /// For so many `uses`, where `image` is x^q.
    pub fn new(
        ring: &impl Ring,
        divisor: &Divisor,
        image: &[u64],
        steps: usize,
        uses: usize,
    ) -> Result<Self> {
        let (bits, degree) = (bit_len(ring.modulus()), divisor.degree());
        if powering_pays(bits.saturating_mul(steps as u64), degree, uses) {
            return Ok(Self::Powers { steps });
        }
        Substitution::new(ring, divisor, image, degree, uses).map(Self::Substitution)
    }

    pub fn apply(&self, ring: &impl Ring, divisor: &Divisor, f: &[u64]) -> Result<Vec<u64>> {
        match self {
            Self::Powers { steps } => {
                (0..*steps).try_fold(copied(f)?, |f, _| divisor.pow(ring, &f, ring.modulus()))
            }
            Self::Substitution(map) => map.apply(ring, divisor, f),
        }
    }
}

/// `f + f^p + … ` to `count` terms, by doubling (von zur Gathen and Shoup, 1992). Modulo a factor
/// of that degree it is a constant. `image` is x^p.
pub fn trace(
    ring: &impl Ring,
    divisor: &Divisor,
    image: &[u64],
    f: &[u64],
    count: usize,
) -> Result<Vec<u64>> {
    let odd_steps = count.count_ones() as usize - 1;
    let once = (odd_steps > 0).then(|| Frobenius::new(ring, divisor, image, 1, 2 * odd_steps));
    let once = once.transpose()?;
    // The sum has `count >> (bit + 1)` terms, and `power` is x to that power of p.
    let (mut sum, mut power) = (copied(f)?, copied(image)?);
    for bit in (0..count.ilog2()).rev() {
        // The last round has no use for the next power.
        let (terms, uses) = (count >> (bit + 1), if bit > 0 { 2 } else { 1 });
        let doubling = Frobenius::new(ring, divisor, &power, terms, uses)?;
        let later = doubling.apply(ring, divisor, &sum)?;
        ring.accumulate(&mut sum, &later)?;
        let one_more = once.as_ref().filter(|_| count >> bit & 1 == 1);
        if let Some(once) = one_more {
            sum = once.apply(ring, divisor, &sum)?;
            ring.accumulate(&mut sum, f)?;
        }
        if bit > 0 {
            for map in [&doubling].into_iter().chain(one_more) {
                power = map.apply(ring, divisor, &power)?;
            }
        }
    }
    Ok(sum)
}

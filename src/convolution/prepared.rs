//! One operand, transformed once, for many products.

use std::fmt;
use std::sync::Arc;

use super::lengths::product_len;
use super::words::convolve_by;
use crate::buffer::{self, Buffer};
use crate::error::Result;
use crate::modular::{Word, WordModulus, largest, reduce, reduced_with_largest};
use crate::product::{Plan, Request, Reuse, cost_modulo};
use crate::transform::Operand;

/// One operand of [`convolve_mod`](crate::convolve_mod), transformed once for many products.
///
/// Each product then takes two transforms in place of three. Clones share the transform.
///
/// Feed a filter blocks of about three times its length, or longer. Each call gives as many terms
/// as the filter and the block have together, so shorter blocks cost more for each sample.
///
/// ```
/// use exact_ntt::Prepared;
///
/// let filter = Prepared::new(&[1, 2, 1], 1000, 998_244_353u32)?;
/// assert_eq!(filter.convolve(&[1, 1])?, [1, 3, 3, 1]);
/// assert_eq!(filter.convolve(&[1; 1000])?[500], 4);
/// # Ok::<(), exact_ntt::Error>(())
/// ```
#[derive(Clone)]
pub struct Prepared<W> {
    terms: Arc<Vec<W>>,
    modulus: WordModulus,
    other_len: usize,
    /// None of its terms is larger.
    largest: u64,
    /// The cheapest first. There is none where a fresh product costs less.
    kept: Arc<Vec<Kept>>,
}

/// The operand's spectrum, on the primes that hold its products by terms of up to `largest_other`.
struct Kept {
    plan: Plan,
    spectrum: Buffer,
    largest_other: u64,
    /// Of a product by the expected number of terms.
    cost: f64,
}

impl<W: Word> Prepared<W> {
    /// Prepares `a` for operands of about `other_len` terms. Other lengths work too.
    ///
    /// It costs one transform of the product's length. Where the terms of `a` are far under the
    /// modulus, a second and cheaper one serves operands whose terms are as small.
    ///
    /// # Errors
    /// As [`convolve_mod`](crate::convolve_mod) with an operand of `other_len` terms.
    ///
    /// ```
    /// # use exact_ntt::Prepared;
    /// assert!(Prepared::new(&[1, 2, 3], 100, 0u32).is_err());
    /// ```
    pub fn new(a: &[W], other_len: usize, modulus: W) -> Result<Self> {
        let modulus = WordModulus::new(modulus.into())?;
        let product_len = product_len(a.len(), other_len)?;
        let mut terms = buffer::copied(a)?;
        reduce(&mut terms, &modulus);
        let (largest, mut kept) = (largest(&terms), Vec::new());
        if product_len > 0 {
            kept = spectra(Operand::words(&terms), largest, other_len, &modulus)?;
        }
        Ok(Self {
            terms: Arc::new(terms),
            modulus,
            other_len,
            largest,
            kept: Arc::new(kept),
        })
    }

    /// The same product as [`convolve_mod`](crate::convolve_mod) gives, in O(n·log n).
    ///
    /// # Errors
    /// [`TooLarge`](crate::Error::TooLarge) or [`OutOfMemory`](crate::Error::OutOfMemory).
    ///
    /// ```
    /// # use exact_ntt::Prepared;
    /// assert_eq!(Prepared::new(&[1, 2], 2, 7u32)?.convolve(&[3, 4])?, [3, 3, 1]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn convolve(&self, b: &[W]) -> Result<Vec<W>> {
        let (a, modulus) = (&self.terms[..], &self.modulus);
        let (b, largest) = match self.kept.last() {
            None => return convolve_by(a, b, modulus),
            Some(kept) if kept.plan.is_direct() => (b.into(), kept.largest_other),
            Some(_) => reduced_with_largest(b, modulus)?,
        };
        let terms = product_len(a.len(), b.len())?;
        let holding = self.kept.iter().find(|kept| largest <= kept.largest_other);
        let serves =
            |kept: &&Kept| terms > 0 && kept.plan.takes(terms) && self.pays(kept, b.len(), largest);
        let Some(Kept { plan, spectrum, .. }) = holding.filter(serves) else {
            return convolve_by(a, &b, modulus);
        };
        let mut product = buffer::zeroed(terms)?;
        let other = Operand::words(&b);
        plan.run_with(spectrum, other, 0..terms, &mut plan.storing(&mut product))?;
        Ok(product)
    }

    /// Whether it beats a fresh product by `len` terms up to `largest`, which may be fewer or
    /// smaller than expected.
    fn pays(&self, kept: &Kept, len: usize, largest: u64) -> bool {
        let (request, window) = (Request::whole(self.terms.len(), len), kept.plan.len());
        let expected = self.terms.len() + self.other_len;
        let cost = kept.cost * request.terms().max(window) as f64 / expected as f64;
        len >= self.other_len && largest >= kept.largest_other / 2
            || cost < cost_modulo(&request, self.modulus.value(), [self.largest, largest])
    }
}

/// One for other operands whose terms have no more bits than `largest`, if that is cheaper, and
/// one for any.
fn spectra(
    a: Operand<'_>,
    largest: u64,
    other_len: usize,
    modulus: &WordModulus,
) -> Result<Vec<Kept>> {
    // Only the other operand can be cut into windows. Only then may it be longer than expected.
    let request = match Request::whole(a.len(), other_len) {
        request if a.len() <= other_len => request.reusing(Reuse::Short, 1),
        request => request.reusing(Reuse::Any, 1),
    };
    let mut all: Vec<Kept> = Vec::new();
    let alike = u64::MAX >> (largest | 1).leading_zeros();
    for largest_other in [u64::MAX, alike].map(|most| most.min(modulus.value() - 1)) {
        if let Some((plan, cost)) = Plan::if_reuse_pays(&request, modulus, [largest, largest_other])
            && all.first().is_none_or(|any| cost < any.cost)
        {
            let spectrum = plan.transformed(a)?;
            let kept = Kept {
                plan,
                spectrum,
                largest_other,
                cost,
            };
            all.insert(0, kept);
        }
    }
    Ok(all)
}

impl<W> fmt::Debug for Prepared<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut prepared = f.debug_struct("Prepared");
        prepared
            .field("len", &self.terms.len())
            .field("other_len", &self.other_len);
        prepared.field("modulus", &self.modulus.value()).finish()
    }
}

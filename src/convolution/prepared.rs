//! One operand, transformed once, for many products.

use std::fmt;
use std::sync::Arc;

use super::lengths::product_len;
use crate::buffer::{self, Buffer};
use crate::error::Result;
use crate::modular::{Word, WordModulus, reduce, reduced};
use crate::product::{self, Plan, Request, Reuse};
use crate::transform::Operand;
use crate::tuning::products::prepared_pays;

/// One operand of [`convolve_mod`](crate::convolve_mod), transformed once for many products.
///
/// Each product then takes two transforms in place of three. Clones share the transform.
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
    /// With its spectrum. None where a fresh product costs less.
    plan: Option<Arc<(Plan, Buffer)>>,
}

impl<W: Word> Prepared<W> {
    /// Prepares `a` for operands of about `other_len` terms. Other lengths work too.
    ///
    /// It costs one transform of the product's length.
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
        let plan = (product_len > 0).then(|| kept(Operand::words(&terms), other_len, &modulus));
        Ok(Self {
            terms: Arc::new(terms),
            modulus,
            other_len,
            plan: plan.flatten().transpose()?.map(Arc::new),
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
        let mut product = buffer::zeroed(product_len(self.terms.len(), b.len())?)?;
        match self.plan.as_deref() {
            Some((plan, kept))
                if prepared_pays(self.other_len, b.len()) && plan.takes(product.len()) =>
            {
                let b = match plan.is_direct() {
                    true => b.into(),
                    false => reduced(b, &self.modulus)?,
                };
                let (other, wanted) = (Operand::words(&b), 0..product.len());
                plan.run_with(kept, other, wanted, &mut plan.storing(&mut product))?;
            }
            _ => product::convolve_mod(&self.terms, b, &self.modulus, 0, &mut product)?,
        }
        Ok(product)
    }
}

fn kept(a: Operand<'_>, other_len: usize, modulus: &WordModulus) -> Option<Result<(Plan, Buffer)>> {
    // Only the other operand can be cut into windows. Only then may it be longer than expected.
    let request = match Request::whole(a.len(), other_len) {
        request if a.len() <= other_len => request.reusing(Reuse::Short, 1),
        request => request.reusing(Reuse::Any, 1),
    };
    let plan = Plan::if_reuse_pays(&request, modulus)?;
    Some(plan.transformed(a).map(|spectrum| (plan, spectrum)))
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

//! One operand, transformed once, for many products.

use std::fmt;
use std::sync::Arc;

use super::choice::{Cheapest, LEAST_PRIMES_COST};
use super::{convolve_into, product_len};
use crate::buffer;
use crate::error::Result;
use crate::modular::{Modulus, Word, reduced};
use crate::product::{Bound, Pieces, ResidueSystem};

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
    modulus: Modulus,
    other_len: usize,
    /// None where the products are too short for a transform.
    transformed: Option<Arc<Pieces>>,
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
        let modulus = Modulus::new(modulus.into())?;
        let product_len = product_len(a.len(), other_len)?;
        let terms = buffer::collected(
            a.iter()
                .map(|&term| W::truncate(modulus.reduce(term.into()))),
        )?;
        let mut transformed = None;
        if product_len > 0 && !Cheapest::new(a.len(), other_len, &modulus).beats(LEAST_PRIMES_COST)
        {
            let bound = Bound::of_sums(a.len(), modulus.value() - 1);
            // Only the other operand is cut, so a long `a` takes the product's whole length.
            let len_on = |ring: &ResidueSystem| match a.len() <= other_len {
                true => ring.transform_len(a.len(), other_len),
                false => (product_len as u64 <= ring.max_terms()).then_some(product_len),
            };
            let direct =
                ResidueSystem::direct(modulus.value()).filter(|ring| len_on(ring).is_some());
            let ring = direct.unwrap_or_else(|| ResidueSystem::exact(&modulus, bound, product_len));
            let len = len_on(&ring).unwrap_or(product_len);
            transformed = Some(Arc::new(Pieces::whole(ring, modulus, &terms, len)?));
        }
        Ok(Self {
            terms: Arc::new(terms),
            modulus,
            other_len,
            transformed,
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
        // A fresh product wins for a far shorter operand, or one that would be cut very fine.
        let suits = b.len() > self.other_len / 4
            && (b.len() / 2 < self.other_len || self.terms.len() <= self.other_len);
        match &self.transformed {
            Some(pieces) if suits && pieces.ring().is_direct() => {
                pieces.convolve(b, &mut product)?
            }
            Some(pieces) if suits => pieces.convolve(&reduced(b, &self.modulus)?, &mut product)?,
            _ => convolve_into(&self.terms, b, &self.modulus, &mut product)?,
        }
        Ok(product)
    }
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

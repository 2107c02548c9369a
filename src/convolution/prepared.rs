//! One operand, transformed once, for many products.

use std::fmt;
use std::sync::Arc;

use super::lengths::product_len;
use crate::buffer;
use crate::error::Result;
use crate::modular::{Modulus, Word, reduced};
use crate::product::{
    self, Bound, Domain, Layout, Method, Primes, Request, ResidueSystem, Spectrum, choose,
    choose_layout, run_prepared,
};
use crate::transform::{Operand, Shape};
use crate::tuning::products::{costs, prepared_pays};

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
    transformed: Option<Arc<Transformed>>,
}

struct Transformed {
    system: ResidueSystem,
    spectrum: Spectrum,
    /// The longest operand that the transform serves.
    max_other_len: usize,
}

impl Transformed {
    fn new(terms: Operand<'_>, other_len: usize, modulus: &Modulus) -> Result<Option<Self>> {
        let request = Request::whole(terms.len(), other_len);
        let bound = Bound::of_sums(terms.len(), modulus.value() - 1);
        let domain = Domain::Modulo {
            modulus: modulus.value(),
            max_terms: Primes::max_terms_if_prime(modulus.value()),
        };
        if let Method::Schoolbook(_) = choose(&request, domain, bound, costs()).0 {
            return Ok(None);
        }
        // Only the other operand can be cut into windows.
        let (shape, max_other_len) = match choose_layout(&request, u64::MAX, costs()) {
            Layout::OverlapSave { len, piece } if piece == terms.len() => {
                (Shape::cyclic(len), usize::MAX)
            }
            _ => (Shape::truncated(request.terms()), other_len),
        };
        let system = ResidueSystem::new(modulus, bound, shape.terms());
        let spectrum = Spectrum::new(system.primes(), shape, terms)?;
        Ok(Some(Self {
            system,
            spectrum,
            max_other_len,
        }))
    }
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
        let transformed = match product_len {
            0 => None,
            _ => Transformed::new(Operand::words(&terms), other_len, &modulus)?.map(Arc::new),
        };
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
        match self.transformed.as_deref() {
            Some(kept)
                if prepared_pays(self.other_len, b.len()) && b.len() <= kept.max_other_len =>
            {
                let b = if kept.system.is_direct() {
                    b.into()
                } else {
                    reduced(b, &self.modulus)?
                };
                kept.system.fill(&mut product, |deliver| {
                    run_prepared(
                        &kept.spectrum,
                        self.terms.len(),
                        Operand::words(&b),
                        deliver,
                    )
                })?;
            }
            _ => product::convolve_mod(&self.terms, b, &self.modulus, 0, &mut product)?,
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

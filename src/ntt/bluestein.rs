//! Plans of any other length, as one convolution (Bluestein, 1970).
//!
//! With `T(k) = k(k − 1)/2`, the exponent `jk` is `T(j + k) − T(j) − T(k)`. So the transform is a
//! correlation with the chirp `ω^T(k)`, between two scalings by its inverse.

use super::Domain;
use crate::buffer;
use crate::error::Result;
use crate::modular::{Modulus, Word, reduced};
use crate::product::{Bound, ResidueSystem, Spectrum};
use crate::transform::{MIN_CYCLIC_LEN, Operand, Shape};

#[derive(Debug)]
pub struct Bluestein {
    domain: Domain,
    ring: ResidueSystem,
    /// `ω^T(k)` for `k < 2·len − 1`.
    chirp: Spectrum,
    /// `ω^−T(k)` for `k < len`.
    inverse_chirp: Vec<u64>,
}

/// `root^T(k)` for `k < len`.
fn chirp(prime: &Modulus, root: u64, len: usize) -> Result<Vec<u64>> {
    let (mut value, mut step) = (1, 1);
    buffer::collected((0..len).map(|_| {
        let current = value;
        (value, step) = (prime.mul(value, step), prime.mul(step, root));
        current
    }))
}

impl Bluestein {
    pub fn new(domain: &Domain) -> Result<Self> {
        let Domain {
            len,
            prime,
            root,
            negacyclic,
        } = *domain;
        let root = if negacyclic {
            prime.mul(root, root)
        } else {
            root
        };
        let terms = (2 * len - 1).next_power_of_two().max(MIN_CYCLIC_LEN);
        let ring = ResidueSystem::new(&prime, Bound::of_sums(len, prime.value() - 1), terms);
        Ok(Self {
            domain: *domain,
            chirp: ring.transform(Shape::cyclic(terms), &chirp(&prime, root, 2 * len - 1)?)?,
            inverse_chirp: chirp(&prime, prime.inverse(root)?, len)?,
            ring,
        })
    }

    /// The cyclic transform of `first·ratio^j·values[j]`.
    fn transform<W: Word>(&self, values: &mut [W], first: u64, ratio: u64) -> Result<()> {
        let (prime, mut room) = (&self.domain.prime, self.chirp.allocate_alike()?);
        let mut scale = first;
        for (value, &chirp) in values.iter_mut().zip(&self.inverse_chirp) {
            *value = W::truncate(prime.mul(prime.mul(scale, chirp), (*value).into()));
            scale = prime.mul(scale, ratio);
        }
        values.reverse();
        // The product has `3·len − 2` terms, and what wraps around lands before the ones we want.
        let product = room.convolve_with(Operand::words(values), &self.chirp);
        self.ring.store(product, values.len() - 1, values);
        for (value, &chirp) in values.iter_mut().zip(&self.inverse_chirp) {
            *value = W::truncate(prime.mul(chirp, (*value).into()));
        }
        Ok(())
    }

    pub fn forward<W: Word>(&self, values: &mut [W]) -> Result<()> {
        let twist = if self.domain.negacyclic {
            self.domain.root
        } else {
            1
        };
        self.transform(values, 1, twist)
    }

    /// A second transform gives `len` times the coefficients, with indices negated.
    pub fn inverse<W: Word>(&self, values: &mut [W]) -> Result<()> {
        let Domain {
            prime,
            root,
            negacyclic,
            ..
        } = self.domain;
        self.transform(values, self.domain.inverse_len(), 1)?;
        values[1..].reverse();
        if negacyclic {
            let (untwist, mut scale) = (prime.inverse(root)?, 1);
            for value in values {
                *value = W::truncate(prime.mul(scale, (*value).into()));
                scale = prime.mul(scale, untwist);
            }
        }
        Ok(())
    }

    pub fn multiply_pointwise<W: Word>(&self, a: &mut [W], b: &[W]) {
        let prime = &self.domain.prime;
        for (x, &y) in a.iter_mut().zip(b) {
            *x = W::truncate(prime.mul(prime.reduce((*x).into()), y.into()));
        }
    }

    /// The plain product, with its upper half wrapped around.
    pub fn multiply<W: Word>(&self, a: &[W], b: &[W]) -> Result<Vec<W>> {
        let Domain {
            len,
            prime,
            negacyclic,
            ..
        } = self.domain;
        let mut product: Vec<W> = buffer::zeroed(2 * len - 1)?;
        self.ring
            .convolve(&reduced(a, &prime)?, &reduced(b, &prime)?, &mut product)?;
        let (low, high) = product.split_at_mut(len);
        let wrap = if negacyclic {
            Modulus::sub
        } else {
            Modulus::add
        };
        for (term, &wrapped) in low.iter_mut().zip(&*high) {
            *term = W::truncate(wrap(&prime, (*term).into(), wrapped.into()));
        }
        product.truncate(len);
        Ok(product)
    }
}

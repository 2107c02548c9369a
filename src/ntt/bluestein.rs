//! Plans of any other length, as one convolution (Bluestein, 1970).
//!
//! With `T(k) = k(k − 1)/2`, the exponent `jk` is `T(j + k) − T(j) − T(k)`. So the transform is a
//! middle product with the chirp `ω^T(k)`, between two scalings by its inverse.

use super::domain::Domain;
use crate::buffer;
use crate::error::Result;
use crate::modular::{Modulus, Word};
use crate::product::{Bound, ResidueSystem, Spectrum, cyclic_len};
use crate::transform::{Operand, Shape};

#[derive(Debug)]
pub struct Bluestein {
    domain: Domain,
    system: ResidueSystem,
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
        let terms = cyclic_len([2 * len - 1, len], len - 1..2 * len - 1);
        let system = ResidueSystem::new(&prime, Bound::of_sums(len, prime.value() - 1), terms);
        Ok(Self {
            domain: *domain,
            chirp: system.transform(Shape::cyclic(terms), &chirp(&prime, root, 2 * len - 1)?)?,
            inverse_chirp: chirp(&prime, prime.inverse(root)?, len)?,
            system,
        })
    }

    /// The cyclic transform of `first·ratio^j·values[j]`.
    fn transform<W: Word>(&self, values: &mut [W], first: u64, ratio: u64) -> Result<()> {
        let (prime, mut spectrum) = (&self.domain.prime, self.chirp.allocate_alike()?);
        let mut scale = first;
        for (value, &chirp) in values.iter_mut().zip(&self.inverse_chirp) {
            *value = W::truncate(prime.mul(prime.mul(scale, chirp), (*value).into()));
            scale = prime.mul(scale, ratio);
        }
        values.reverse();
        let product = spectrum.convolve_with(Operand::words(values), &self.chirp);
        self.system.store(product, values.len() - 1, values);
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
}

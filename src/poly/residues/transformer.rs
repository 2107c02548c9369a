//! The way into spectra and out of them, for algorithms that keep some between products.

use crate::buffer;
use crate::modular::{Modulus, Word};
use crate::product::{Bound, Primes, ResidueSystem, Residues};
use crate::transform::Operand;

/// The primes for products modulo one modulus, and the cheapest way to read terms into them.
pub struct Transformer {
    system: ResidueSystem,
    /// Whether reduced terms are under every prime, and so need no second reduction.
    is_small: bool,
}

impl Transformer {
    /// For transforms of up to `len` terms, where no term sums more than `products` products.
    pub fn new(modulus: &Modulus, products: usize, len: usize) -> Self {
        let bound = Bound::of_sums(products, modulus.value() - 1);
        let system = ResidueSystem::new(modulus, bound, len);
        let primes = system
            .primes()
            .iter()
            .map(|prime| prime.engine.modulus().value());
        let is_small = modulus.value() <= primes.fold(i64::MAX as u64, u64::min);
        Self { system, is_small }
    }

    pub fn primes(&self) -> &Primes {
        self.system.primes()
    }

    /// Fills `out` with a finished product's terms from `start` on.
    pub fn store<W: Word>(&self, product: Residues<'_>, start: usize, out: &mut [W]) {
        self.system.store(product, start, out);
    }

    /// Reduced terms, ready to be transformed.
    pub fn operand<'a, W: Word>(&self, terms: &'a [W]) -> Operand<'a> {
        match self.is_small && size_of::<W>() == 8 {
            true => Operand::small(buffer::cast(terms)),
            false => Operand::words(terms),
        }
    }
}

//! Products modulo any word: directly where it is a friendly prime, else exactly and then reduced.

use super::bound::Bound;
use super::garner::{Fill, Residues};
use super::primes::Primes;
use super::run::Deliver;
use super::spectrum::Spectrum;
use super::weights::{Weights, sum_wrapping};
use crate::error::Result;
use crate::modular::{Modulus, Word, WordsMut};
use crate::transform::{Operand, Shape};

/// How residues become words modulo the caller's modulus.
#[derive(Clone, Debug)]
enum Reduction {
    /// The modulus is the one prime.
    Direct,
    /// Modulo 2^32 or 2^64.
    Wrapping,
    Modulo(Weights),
}

/// The primes for products of polynomials modulo one modulus, and the way back from them.
#[derive(Clone, Debug)]
pub struct ResidueSystem {
    primes: Primes,
    reduction: Reduction,
}

impl ResidueSystem {
    /// For transforms of up to `terms` terms, whose exact results are within `bound`.
    pub fn new(modulus: &Modulus, bound: Bound, terms: usize) -> Self {
        match Primes::of_modulus(modulus.value()) {
            Some(prime) if terms as u64 <= prime.max_terms() => Self::on_prime(prime),
            _ => Self::on_primes(Primes::for_words(bound, terms), modulus, bound.signed),
        }
    }

    /// Modulo the one prime of a set. Operands then need not be reduced.
    #[inline]
    pub fn on_prime(primes: Primes) -> Self {
        let reduction = Reduction::Direct;
        Self { primes, reduction }
    }

    /// On primes that hold the exact results, with their signs if `signed`.
    #[inline]
    pub fn on_primes(primes: Primes, modulus: &Modulus, signed: bool) -> Self {
        let reduction = Reduction::Modulo(Weights::new(&primes, modulus, signed));
        Self { primes, reduction }
    }

    /// Modulo the size of the word that results are stored in.
    pub fn wrapping(primes: Primes) -> Self {
        let reduction = Reduction::Wrapping;
        Self { primes, reduction }
    }

    pub fn primes(&self) -> &Primes {
        &self.primes
    }

    pub fn is_direct(&self) -> bool {
        matches!(self.reduction, Reduction::Direct)
    }

    /// Transforms `a`, which has at most the shape's terms.
    pub fn transform<W: Word>(&self, shape: Shape, a: &[W]) -> Result<Spectrum> {
        Spectrum::new(&self.primes, shape, Operand::words(a))
    }

    /// Fills `out` with the terms that `produce` delivers.
    pub fn fill<W: Word, R>(&self, out: &mut [W], produce: impl FnOnce(Deliver<'_>) -> R) -> R {
        let convert =
            |residues: Residues<'_>, _, out: &mut [W]| self.reduce(residues, W::view_mut(out));
        let mut sink = Fill::new(out, &convert);
        produce(&mut |residues| residues.deliver(&mut sink))
    }

    /// Fills `out` with a finished product's terms from `start` on.
    pub fn store<W: Word>(&self, product: Residues<'_>, start: usize, out: &mut [W]) {
        let terms = product.range(start..start + out.len());
        self.fill(out, |deliver| deliver(terms));
    }

    fn reduce(&self, residues: Residues<'_>, out: WordsMut<'_>) {
        match (&self.reduction, out) {
            (Reduction::Direct, out) => residues.store(out),
            (_, WordsMut::U32(out)) => self.reduce_digits(residues, out),
            (_, WordsMut::U64(out)) => self.reduce_digits(residues, out),
        }
    }

    fn reduce_digits<W: Word>(&self, residues: Residues<'_>, mut out: &mut [W]) {
        residues.for_each_block(|digits| {
            let block;
            (block, out) = std::mem::take(&mut out).split_at_mut(digits.len());
            match &self.reduction {
                Reduction::Modulo(weights) => weights.sum(digits, block),
                _ => sum_wrapping(&self.primes, digits, block),
            }
        });
    }
}

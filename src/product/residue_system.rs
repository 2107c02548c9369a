//! Products modulo any word: directly where it is a friendly prime, else exactly and then reduced.

use super::garner::Fill;
use super::run::transform_len;
use super::weights::{Weights, sum_wrapping};
use super::{Bound, Finished, Primes, Residues, Spectrum};
use crate::error::Result;
use crate::modular::{GOLDILOCKS, Modulus, WIDE_LIMIT, Word, WordsMut};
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
    #[inline]
    pub fn new(modulus: &Modulus, bound: Bound, terms: usize) -> Self {
        let direct = Self::direct(modulus.value()).filter(|ring| terms as u64 <= ring.max_terms());
        direct.unwrap_or_else(|| Self::exact(modulus, bound, terms))
    }

    /// On the modulus itself, if it is a friendly prime. Operands then need not be reduced.
    #[inline]
    pub fn direct(modulus: u64) -> Option<Self> {
        if Self::prefers_exact(modulus) {
            return None;
        }
        Primes::of_modulus(modulus).map(Self::on_prime)
    }

    /// Whether the prime would get one lane, and three medium primes on vectors beat that.
    #[inline]
    pub fn prefers_exact(prime: u64) -> bool {
        prime >= WIDE_LIMIT && prime != GOLDILOCKS && Primes::medium(1)[0].engine.lanes() > 2
    }

    /// Modulo the one prime of a set.
    #[inline]
    pub fn on_prime(primes: Primes) -> Self {
        Self {
            primes,
            reduction: Reduction::Direct,
        }
    }

    /// On the fixed primes, whatever the modulus is.
    #[inline]
    pub fn exact(modulus: &Modulus, bound: Bound, terms: usize) -> Self {
        let primes = Primes::for_words(bound, terms);
        let reduction = Reduction::Modulo(Weights::new(&primes, modulus, bound.signed));
        Self { primes, reduction }
    }

    /// Modulo the size of the word that results are stored in.
    pub fn wrapping(bound: Bound, terms: usize) -> Self {
        Self {
            primes: Primes::for_words(bound, terms),
            reduction: Reduction::Wrapping,
        }
    }

    pub fn primes(&self) -> &Primes {
        &self.primes
    }

    pub fn is_direct(&self) -> bool {
        matches!(self.reduction, Reduction::Direct)
    }

    /// The longest transform.
    #[inline]
    pub fn max_terms(&self) -> u64 {
        self.primes.max_terms()
    }

    /// The transform length that [`convolve`](Self::convolve) takes for these lengths, if it can.
    #[inline]
    pub fn transform_len(&self, a: usize, b: usize) -> Option<usize> {
        transform_len(a.max(b), a.min(b), self.max_terms())
    }

    /// Transforms `a`, which has at most the shape's terms.
    pub fn transform<W: Word>(&self, shape: Shape, a: &[W]) -> Result<Spectrum> {
        Spectrum::new(&self.primes, shape, Operand::words(a))
    }

    /// Fills `out` with all of `a·b`. Neither is empty.
    #[inline]
    pub fn convolve<W: Word>(&self, a: &[W], b: &[W], out: &mut [W]) -> Result<()> {
        let (a, b) = (Operand::words(a), Operand::words(b));
        let convert =
            &|residues: Residues<'_>, _, out: &mut [W]| self.reduce(residues, W::view_mut(out));
        super::convolve(
            &self.primes,
            a,
            b,
            &mut Fill {
                out,
                index: 0,
                convert,
            },
        )
    }

    /// Fills `out` with a finished product's terms from `start` on.
    pub fn store<W: Word>(&self, product: Finished<'_>, start: usize, out: &mut [W]) {
        let range = start..start + out.len();
        let convert =
            &|residues: Residues<'_>, _, out: &mut [W]| self.reduce(residues, W::view_mut(out));
        product.deliver(
            range,
            &mut Fill {
                out,
                index: 0,
                convert,
            },
        );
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

//! Products modulo any word: directly where it is a friendly prime, else exactly and then reduced.

use super::garner::Fill;
use super::product::transform_len;
use super::{Bound, Digits, Finished, Primes, Residues, Spectrum};
use crate::error::Result;
use crate::modular::{Field, Fields, MEDIUM_LIMIT, Modulus, WIDE_LIMIT, Word, WordsMut};
use crate::simd::{self, Cpu, with_cpu};
use crate::transform::{ALIGNMENT, Operand, Shape};

/// Sums of up to 2^34 products of words are under 2^162, which four primes hold.
const MAX_DIGITS: usize = 4;

/// How residues become words modulo the caller's modulus.
#[derive(Clone, Debug)]
enum Reduction {
    /// The modulus is the one prime.
    Direct,
    /// Modulo 2^32 or 2^64.
    Wrapping,
    Modulo {
        modulus: Modulus,
        /// What each digit is worth.
        weights: [u64; MAX_DIGITS],
        /// A top digit past this marks a negative value, which takes `correction`.
        sign_limit: u64,
        correction: u64,
    },
}

/// The primes for products of polynomials modulo one modulus, and the way back from them.
#[derive(Clone, Debug)]
pub struct Ring {
    primes: Primes,
    reduction: Reduction,
}

impl Ring {
    /// For transforms of up to `terms` terms, whose exact results are within `bound`.
    #[inline]
    pub fn new(modulus: &Modulus, bound: Bound, terms: usize) -> Self {
        let direct = Self::direct(modulus.value()).filter(|ring| terms as u64 <= ring.max_terms());
        direct.unwrap_or_else(|| Self::exact(modulus, bound, terms))
    }

    /// On the modulus itself, if it is a friendly prime. Operands then need not be reduced.
    #[inline]
    pub fn direct(modulus: u64) -> Option<Self> {
        if modulus >= WIDE_LIMIT && Self::prefers_exact() {
            return None;
        }
        Primes::of_modulus(modulus).map(Self::on_prime)
    }

    /// Whether three medium primes on vectors beat a full-word prime on its one lane.
    pub fn prefers_exact() -> bool {
        Primes::medium(1)[0].engine.lanes() > 2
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
        let (mut weights, mut product) = ([0; MAX_DIGITS], modulus.reduce(1));
        for (place, weight) in weights[..primes.len()].iter_mut().enumerate() {
            (*weight, product) = (product, modulus.mul(product, primes.value(place)));
        }
        let reduction = Reduction::Modulo {
            modulus: *modulus,
            weights,
            sign_limit: if bound.signed {
                primes.value(primes.len() - 1) / 2
            } else {
                u64::MAX
            },
            correction: modulus.sub(0, product),
        };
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
        let count = self.primes.len();
        residues.for_each_block(|digits| {
            let block;
            (block, out) = std::mem::take(&mut out).split_at_mut(digits.len());
            match self.reduction {
                Reduction::Modulo {
                    ref modulus,
                    ref weights,
                    sign_limit,
                    correction,
                } => {
                    if modulus.value() < MEDIUM_LIMIT && sign_limit == u64::MAX {
                        with_cpu!(|cpu| sum_in_lanes(
                            cpu.medium(modulus),
                            modulus,
                            &weights[..count],
                            digits,
                            block
                        ));
                    } else {
                        sum_in_words(
                            modulus,
                            &weights[..count],
                            (sign_limit, correction),
                            digits,
                            block,
                        );
                    }
                }
                _ => sum_wrapping(&self.primes, digits, block),
            }
        });
    }
}

/// Digits are under 2^50, which a medium field multiplies whatever its modulus.
fn sum_in_lanes<F: Field, W: Word>(
    field: F,
    modulus: &Modulus,
    weights: &[u64],
    digits: Digits<'_>,
    out: &mut [W],
) {
    let mut terms = [Default::default(); MAX_DIGITS];
    for (place, &weight) in weights.iter().enumerate() {
        terms[place] = (digits.padded_row(place), F::constant(modulus, weight));
    }
    field.cpu().run(
        #[inline(always)]
        move || {
            let (first, later) = (terms[0], &terms[1..weights.len()]);
            let mut words = [0; ALIGNMENT];
            for (index, out) in out.chunks_mut(F::LANES).enumerate() {
                let start = index * F::LANES;
                let mut sum = field.mul(
                    field.load_small(&first.0[start..]),
                    field.broadcast(first.1),
                );
                for &(row, weight) in later {
                    let term = field.mul(field.load_small(&row[start..]), field.broadcast(weight));
                    sum = field.tighten(field.add(sum, term));
                }
                match W::view_mut(out) {
                    WordsMut::U32(out) if out.len() == F::LANES => field.store_u32(sum, out),
                    WordsMut::U64(out) if out.len() == F::LANES => field.store_u64(sum, out),
                    _ => {
                        field.store_u64(sum, &mut words);
                        out.iter_mut()
                            .zip(words)
                            .for_each(|(out, word)| *out = W::truncate(word));
                    }
                }
            }
        },
    );
}

/// A sum is under `(4·2^50 + 1)·modulus`, so one division reduces it.
fn sum_in_words<W: Word>(
    modulus: &Modulus,
    weights: &[u64],
    (sign_limit, correction): (u64, u64),
    digits: Digits<'_>,
    out: &mut [W],
) {
    let (modulus, top) = (*modulus, weights.len() - 1);
    // Missing digits read the top row and weigh nothing.
    let terms: [(&[u64], u64); MAX_DIGITS] = std::array::from_fn(|place| {
        (
            digits.row(place.min(top)),
            weights.get(place).copied().unwrap_or(0),
        )
    });
    simd::vectorised(
        #[inline(always)]
        move || {
            for (index, out) in out[..digits.len()].iter_mut().enumerate() {
                let negative = terms[MAX_DIGITS - 1].0[index] > sign_limit;
                let mut sum = u128::from(std::hint::select_unpredictable(negative, correction, 0));
                for (row, weight) in terms {
                    sum += u128::from(row[index]) * u128::from(weight);
                }
                *out = W::truncate(modulus.div_rem(sum).1);
            }
        },
    );
}

fn sum_wrapping<W: Word>(primes: &Primes, digits: Digits<'_>, out: &mut [W]) {
    out.fill(W::default());
    simd::vectorised(
        #[inline(always)]
        move || {
            for place in (0..primes.len()).rev() {
                let prime = primes.value(place);
                for (sum, &digit) in out.iter_mut().zip(digits.row(place)) {
                    *sum = W::truncate((*sum).into().wrapping_mul(prime).wrapping_add(digit));
                }
            }
        },
    );
}

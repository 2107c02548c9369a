//! Plans of any other length, as one convolution: the chirp z-transform (Bluestein, 1970).
//!
//! With `T(k) = k(k − 1)/2`, the exponent `jk` is `T(j + k) − T(j) − T(k)`. So the transform is a
//! middle product with the chirp `ω^T(k)`, between two scalings by its inverse.

use super::domain::Domain;
use super::job::{Job, Step};
use super::storage;
use crate::buffer::{self, Buffer};
use crate::error::Result;
use crate::modular::{WordModulus, Words, WordsMut};
use crate::parallel::paced;
use crate::product::{Plan, Request, Reuse, convolve_mod};
use crate::transform::{Operand, Shift};

/// A negacyclic transform is the cyclic one, on `ω = ψ²`, of the terms times `ψ^j`. For a cyclic
/// plan, `ψ` is 1 below.
pub struct Bluestein {
    domain: Domain,
    /// `ω^T(k)` for `k < 2·len − 1`.
    chirp: Chirp,
    /// `ω^−T(k)`: the scaling on the side of the values.
    inverse_chirp: Vec<u64>,
    /// That times `ψ^k`, for coefficients on their way in.
    twisted: Vec<u64>,
    /// That times `ψ^−j/len`, for coefficient `j = −k mod len` on its way out.
    untwisted: Vec<u64>,
}

/// The chirp, in the form that the planner's method takes.
enum Chirp {
    Terms(Vec<u64>),
    Transformed(Box<Plan>, Buffer),
}

/// `first·ratio^k·root^T(k)` for `k < len`.
fn chirp(prime: &WordModulus, [first, ratio, root]: [u64; 3], len: usize) -> Result<Vec<u64>> {
    let (mut terms, mut term, mut step) = (buffer::reserved(len)?, first, ratio);
    for _ in paced(0..len, 2) {
        terms.push(term);
        (term, step) = (prime.mul(term, step), prime.mul(step, root));
    }
    Ok(terms)
}

impl Chirp {
    fn new(prime: &WordModulus, root: u64, len: usize) -> Result<Self> {
        let terms = chirp(prime, [1, 1, root], 2 * len - 1)?;
        let request = Request::part(terms.len(), len, len - 1..terms.len());
        let (request, largest) = (request.reusing(Reuse::Any, 1), [prime.value() - 1; 2]);
        let Some((plan, _)) = Plan::if_reuse_pays(&request, prime, largest) else {
            return Ok(Self::Terms(terms));
        };
        let spectrum = plan.transformed(Operand::words(&terms))?;
        Ok(Self::Transformed(Box::new(plan), spectrum))
    }
}

impl Bluestein {
    pub fn new(domain: &Domain) -> Result<Self> {
        let (len, prime) = (domain.len, &domain.prime);
        let (twist, root) = match domain.negacyclic {
            true => (domain.root, prime.mul(domain.root, domain.root)),
            false => (1, domain.root),
        };
        let (inverse_root, inverse_len) = (prime.inverse(root)?, domain.inverse_len());
        // But for `k = 0`, `ψ^−j` is `ψ^−len·ψ^k`, and `ψ^len` is its own inverse.
        let first = prime.mul(inverse_len, prime.pow(twist, len as u64));
        let mut untwisted = chirp(prime, [first, twist, inverse_root], len)?;
        untwisted[0] = inverse_len;
        Ok(Self {
            domain: *domain,
            chirp: Chirp::new(prime, root, len)?,
            inverse_chirp: chirp(prime, [1, 1, inverse_root], len)?,
            twisted: chirp(prime, [1, twist, inverse_root], len)?,
            untwisted,
        })
    }

    /// Does a job on `out`. An extension starts from `source`. Up to two rows, both orders are the same.
    pub fn run(&self, job: Job<'_>, source: Option<Words<'_>>, out: WordsMut<'_>) -> Result<()> {
        let shorter = match (job.step, job.width, job.coset) {
            (Step::Forward, 1, None) => return self.forward(out),
            (Step::Inverse, 1, None) => return self.inverse(out),
            (Step::Extend(rows), ..) => Some(Self::new(&self.domain.subgroup(rows))?),
            _ => None,
        };
        // In a copy, so that a failure leaves every column as it was.
        let each_column = |matrix: &mut [u64], width: usize| {
            let mut column = Buffer::new(self.domain.len)?;
            for start in 0..width {
                storage::copy_rows(&matrix[start..], &mut column, [width, 1]);
                self.on_column(job, shorter.as_ref(), &mut column)?;
                storage::copy_rows(&column, &mut matrix[start..], [1, width]);
            }
            Ok(())
        };
        let widths = [job.width; 2];
        match out {
            WordsMut::U32(out) => {
                storage::in_copies(source.map(Words::cast), out, widths, &each_column)
            }
            WordsMut::U64(out) => {
                storage::in_copies(source.map(Words::cast), out, widths, &each_column)
            }
        }
    }

    /// An extension's coefficients come from the `shorter` plan.
    fn on_column(&self, job: Job<'_>, shorter: Option<&Self>, column: &mut [u64]) -> Result<()> {
        if let Step::Inverse = job.step {
            self.inverse(WordsMut::U64(column))?;
            self.shift(column, job.coset.map(|coset| &coset.inverse));
            return Ok(());
        }
        if let Some(shorter) = shorter {
            let (terms, zeros) = column.split_at_mut(shorter.domain.len);
            shorter.inverse(WordsMut::U64(terms))?;
            zeros.fill(0);
        }
        self.shift(column, job.coset.map(|coset| &coset.forward));
        self.forward(WordsMut::U64(column))
    }

    /// Multiplies term j by `shift^j`.
    fn shift(&self, terms: &mut [u64], shift: Option<&Shift>) {
        let (Some(shift), prime, mut power) = (shift, &self.domain.prime, 1) else {
            return;
        };
        for term in terms {
            (*term, power) = (prime.mul(power, *term), prime.mul(power, shift.powers[1]));
        }
    }

    fn forward(&self, values: WordsMut<'_>) -> Result<()> {
        let sums = self.correlate(values.as_words(), &self.twisted)?;
        self.scale(&sums, &self.inverse_chirp, false, values);
        Ok(())
    }

    /// A second transform gives `len` times the coefficients, with indices negated.
    fn inverse(&self, values: WordsMut<'_>) -> Result<()> {
        let sums = self.correlate(values.as_words(), &self.inverse_chirp)?;
        self.scale(&sums, &self.untwisted, true, values);
        Ok(())
    }

    /// Starts with `Σ values[j]·weights[j]·ω^T(j + k)`, for each k.
    fn correlate(&self, values: Words<'_>, weights: &[u64]) -> Result<Buffer> {
        let (prime, len) = (&self.domain.prime, weights.len());
        let mut scratch = Buffer::with_rows(2, len)?;
        let (sums, reversed) = scratch.split_at_mut(len);
        for (j, (term, &weight)) in reversed.iter_mut().rev().zip(paced(weights, 1)).enumerate() {
            *term = prime.mul(weight, word(values, j));
        }
        match &self.chirp {
            Chirp::Terms(chirp) => convolve_mod(chirp, reversed, prime, len - 1, sums)?,
            Chirp::Transformed(plan, chirp) => {
                let (other, wanted) = (Operand::words(reversed), len - 1..2 * len - 1);
                plan.run_with(chirp, other, wanted, &mut plan.storing(sums))?;
            }
        }
        Ok(scratch)
    }

    fn scale(&self, sums: &[u64], weights: &[u64], negate_indices: bool, mut out: WordsMut<'_>) {
        for (k, (&sum, &weight)) in sums.iter().zip(paced(weights, 1)).enumerate() {
            let is_negated = negate_indices && k > 0;
            let index = if is_negated { weights.len() - k } else { k };
            set_word(&mut out, index, self.domain.prime.mul(weight, sum));
        }
    }

    /// Multiplies each word of `out` by that of `b`, or adds to it the product of `a`'s and `b`'s.
    pub fn multiply_pointwise(&self, mut out: WordsMut<'_>, a: Option<Words<'_>>, b: Words<'_>) {
        let prime = &self.domain.prime;
        for k in 0..b.len() {
            let (own, factor) = (
                prime.reduce(word(out.as_words(), k)),
                prime.reduce(word(b, k)),
            );
            let result = match a {
                Some(a) => prime.add(own, prime.mul(factor, word(a, k))),
                None => prime.mul(factor, own),
            };
            set_word(&mut out, k, result);
        }
    }
}

fn word(words: Words<'_>, index: usize) -> u64 {
    match words {
        Words::U32(words) => words[index].into(),
        Words::U64(words) => words[index],
    }
}

/// `residue` fits, as the prime does.
fn set_word(words: &mut WordsMut<'_>, index: usize, residue: u64) {
    match words {
        WordsMut::U32(words) => words[index] = residue as u32,
        WordsMut::U64(words) => words[index] = residue,
    }
}

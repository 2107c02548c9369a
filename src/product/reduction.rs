//! From a coefficient's residues to one word: its residue modulo the caller's modulus.

use super::garner::{Digits, Residues};
use super::primes::Primes;
use crate::modular::{Class, Field, Word, WordModulus, WordsMut, with_field};
use crate::simd::with_cpu;

/// Sums of up to 2^34 products of words are under 2^162, which four primes hold.
const MAX_DIGITS: usize = 4;

/// How residues become words.
#[derive(Clone, Debug)]
pub enum Reduction {
    /// The modulus is the one prime. Operands then need not be reduced.
    Direct,
    /// Modulo the size of the word that results are stored in.
    Wrapping,
    Modulo(Weights),
}

impl Reduction {
    /// Fills `out` with the first coefficients.
    pub fn store(&self, residues: Residues<'_>, out: WordsMut<'_>) {
        out.for_each_piece(&|start, out| {
            let run = residues.range(start..start + out.len());
            match (self, out) {
                (Self::Direct, out) => {
                    (run.primes[0].engine).store(run.data, run.shape, run.start, out)
                }
                (_, WordsMut::U32(out)) => self.sum_digits(run, out),
                (_, WordsMut::U64(out)) => self.sum_digits(run, out),
            }
        });
    }

    fn sum_digits<W: Word>(&self, residues: Residues<'_>, out: &mut [W]) {
        residues.for_each_block(&mut |start, digits| match self {
            Self::Modulo(weights) => weights.sum(digits, &mut out[start..][..digits.len()]),
            _ => sum_wrapping(digits, &mut out[start..][..digits.len()]),
        });
    }
}

/// What each digit is worth, modulo one modulus.
#[derive(Clone, Copy, Debug)]
pub struct Weights {
    modulus: WordModulus,
    values: [u64; MAX_DIGITS],
    count: usize,
    /// A top digit past this marks a negative value, which takes `correction`.
    sign_limit: u64,
    correction: u64,
}

impl Weights {
    pub fn new(primes: &Primes, modulus: &WordModulus, signed: bool) -> Self {
        let (mut values, mut product, count) = ([0; MAX_DIGITS], modulus.reduce(1), primes.len());
        for (place, value) in values[..count].iter_mut().enumerate() {
            (*value, product) = (product, modulus.mul(product, primes.value(place)));
        }
        let middle = primes.value(count - 1) / 2;
        Self {
            modulus: *modulus,
            values,
            count,
            sign_limit: if signed { middle } else { u64::MAX },
            correction: modulus.sub(0, product),
        }
    }

    /// Fills `out` with the residue of each coefficient.
    fn sum<W: Word>(&self, digits: Digits<'_>, out: &mut [W]) {
        if Class::of(self.modulus.value()).has_spare_bits() && self.sign_limit == u64::MAX {
            return self.sum_in_any_lanes(digits, W::view_mut(out));
        }
        match self.count {
            ..=2 => sum_in_words::<W, 2>(self, digits, out),
            3 => sum_in_words::<W, 3>(self, digits, out),
            _ => sum_in_words::<W, 4>(self, digits, out),
        }
    }

    fn sum_in_any_lanes(&self, digits: Digits<'_>, out: WordsMut<'_>) {
        with_cpu!(|cpu| with_field!(digits, cpu, self.modulus.value(), |new| {
            sum_in_lanes(new(&self.modulus), self, digits, out)
        }, else unreachable!("the class has spare bits")))
    }
}

fn sum_in_lanes<F: Field>(field: F, weights: &Weights, digits: Digits<'_>, mut out: WordsMut<'_>) {
    let (modulus, weights) = (&weights.modulus, &weights.values[..weights.count]);
    let mut terms = [Default::default(); MAX_DIGITS];
    for (place, &weight) in weights.iter().enumerate() {
        terms[place] = (digits.padded_row(place), F::constant(modulus, weight));
    }
    field.run(
        #[inline(always)]
        move || {
            let (first, later) = (terms[0], &terms[1..weights.len()]);
            for start in (0..out.len()).step_by(F::LANES) {
                let mut sum = field.mul_digits(&first.0[start..], field.broadcast(first.1));
                for &(row, weight) in later {
                    let term = field.mul_digits(&row[start..], field.broadcast(weight));
                    sum = field.tighten(field.add(sum, term));
                }
                out.store(field, start, sum);
            }
        },
    );
}

/// A sum is under `(4·2^50 + 1)·modulus`, so one division reduces it. Missing digits weigh 0.
fn sum_in_words<W: Word, const COUNT: usize>(weights: &Weights, digits: Digits<'_>, out: &mut [W]) {
    let (modulus, sign_limit) = (weights.modulus, weights.sign_limit);
    let (mut rows, mut values) = ([&[][..]; COUNT], [0; COUNT]);
    for place in 0..COUNT {
        rows[place] = digits.row(place.min(weights.count - 1));
        values[place] = modulus.shifted(weights.values[place]);
    }
    let correction = modulus.shifted(weights.correction);
    for (index, out) in out[..digits.len()].iter_mut().enumerate() {
        let negative = rows[COUNT - 1][index] > sign_limit;
        let mut sum = u128::from(std::hint::select_unpredictable(negative, correction, 0));
        for place in 0..COUNT {
            sum += u128::from(rows[place][index]) * u128::from(values[place]);
        }
        *out = W::truncate(modulus.div_rem_shifted(sum).1);
    }
}

/// Fills `out` with the low bits of each coefficient.
fn sum_wrapping<W: Word>(digits: Digits<'_>, out: &mut [W]) {
    out.fill(W::default());
    for place in (0..digits.count()).rev() {
        let prime = digits.radix(place);
        for (sum, &digit) in out.iter_mut().zip(digits.row(place)) {
            *sum = W::truncate((*sum).into().wrapping_mul(prime).wrapping_add(digit));
        }
    }
}

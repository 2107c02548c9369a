//! The one plan: the primes and the transform for a request, and the steps on them.

use std::ops::Range;
use std::sync::Arc;

use super::bound::Bound;
use super::choice::{Choice, Scalars, choose, choose_transform};
use super::garner::Residues;
use super::prices::{Cut, Prices};
use super::primes::{Prime, Primes, Rung};
use super::reduction::{Reduction, Weights};
use super::request::{Request, Reuse, Wrap};
use crate::buffer::Buffer;
use crate::error::Result;
use crate::modular::{Word, WordModulus};
use crate::parallel::checkpoint;
use crate::transform::{Engine, MIN_CYCLIC_LEN, Multiplicand, Operand, Shape, Steps};
use crate::tuning::products::costs;

/// How a request is carried out by transforms.
///
/// [`run`](Self::run) does all of it. A caller that reuses transforms takes the steps itself, on
/// *spectra*: aligned runs of [`words`](Self::words) words, each with a transform on every prime.
/// Products are not multiplied again, since each goes back through exactly one scaling.
pub struct Plan {
    pub(super) primes: Primes,
    pub(super) shape: Shape,
    /// The terms of the shorter operand that meet each window, if the longer is cut into such.
    pub(super) piece: Option<usize>,
    pub(super) wanted: Range<usize>,
    /// The words for each prime: those that hold a transform, and those that make one.
    pub(super) strides: [usize; 2],
    bound: Bound,
    reduction: Reduction,
}

impl Plan {
    /// For reduced operands, and results modulo a word.
    pub fn modulo(request: &Request, modulus: &WordModulus) -> Self {
        let bound = request.bound([modulus.value() - 1; 2]);
        let choice = choose_transform(request, tested(modulus), bound, costs());
        let choice = choice.expect("four primes hold any sum of products of words");
        Self::of_choice(choice.0, request, modulus)
    }

    /// As [`modulo`](Self::modulo), for operands whose terms are up to these, with its cost. None
    /// unless what the request reuses makes it the cheapest way.
    pub fn if_reuse_pays(
        request: &Request,
        modulus: &WordModulus,
        largest: [u64; 2],
    ) -> Option<(Self, f64)> {
        let (scalars, bound) = (tested(modulus), request.bound(largest));
        let (choice, cost) = choose_transform(request, scalars, bound, costs())?;
        let fresh = request.clone().reusing(Reuse::Nothing, 1);
        let pays = cost < choose(&fresh, scalars, bound, costs()).1;
        pays.then(|| (Self::of_choice(choice, request, modulus), cost))
    }

    /// For any words as operands, and results modulo an engine's prime and `x^len ± 1`. The engine
    /// has that transform.
    pub fn on_engine(engine: Arc<dyn Engine>, wrap: Wrap, len: usize) -> Self {
        let (request, prime) = (Request::wrapped(wrap, len, len), *engine.modulus());
        let (cut, bound) = (Cut::Wrapped { len }, request.bound([u64::MAX; 2]));
        if len >= MIN_CYCLIC_LEN && Primes::is_too_wide(prime.value()) {
            let rung = Rung::holding(bound).find(|rung| 2 * len as u64 <= rung.max_terms());
            let choice = Choice::OnPrimes(rung.expect("four primes hold it"), cut);
            return Self::of_choice(choice, &request, &prime);
        }
        Self::new(Primes::single(engine), cut, &request, bound).reducing(Reduction::Direct)
    }

    /// For results over the integers, unless no primes hold the `bound` on them.
    pub fn exact(request: &Request, bound: Bound) -> Option<Self> {
        let scalars = Scalars::Integers { fit_i32: false };
        match choose_transform(request, scalars, bound, costs())? {
            (Choice::OnPrimes(rung, cut), _) => Some(Self::new(rung.primes(), cut, request, bound)),
            _ => None,
        }
    }

    /// For results whose bound [fits](Bound::fits_digits) `count` digits. As integers, they have signs.
    pub fn in_digits(request: &Request, count: usize) -> Self {
        let rung = Rung::of_digits(count);
        let cheapest = Prices::of_rung(rung, costs()).cheapest(request, rung.max_terms());
        let (cut, _) = cheapest.expect("these primes have every allowed length");
        let (magnitude, signed) = (f64::INFINITY, true);
        Self::new(rung.primes(), cut, request, Bound { magnitude, signed })
    }

    /// For a choice of transforms, whose modulus has been tested if they run on that.
    pub(super) fn of_choice(choice: Choice, request: &Request, modulus: &WordModulus) -> Self {
        let bound = request.bound([modulus.value() - 1; 2]);
        match choice {
            Choice::OnModulus(cut) => {
                let prime = Primes::of_modulus(modulus.value()).expect("the modulus was tested");
                Self::new(prime, cut, request, bound).reducing(Reduction::Direct)
            }
            Choice::OnPrimes(rung, cut) => {
                let weights = Weights::new(&rung.primes(), modulus, bound.signed);
                Self::new(rung.primes(), cut, request, bound).reducing(Reduction::Modulo(weights))
            }
            Choice::Schoolbook(_) => unreachable!("it has no plan"),
        }
    }

    pub(super) fn new(primes: Primes, cut: Cut, request: &Request, bound: Bound) -> Self {
        let (shape, piece) = cut.shape_and_piece(request);
        let strides = primes.iter().fold([0; 2], |[kept, all], prime| {
            let own = prime.engine.kept_and_all_words(shape);
            [kept.max(own.0), all.max(own.1)]
        });
        Self {
            primes,
            shape,
            piece,
            wanted: request.wanted.clone(),
            strides,
            bound,
            reduction: Reduction::Wrapping,
        }
    }

    fn reducing(self, reduction: Reduction) -> Self {
        Self { reduction, ..self }
    }

    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// The terms in a transform.
    pub fn len(&self) -> usize {
        self.shape.terms()
    }

    /// Whether it runs on the modulus itself, so that operands need not be reduced.
    pub fn is_direct(&self) -> bool {
        matches!(self.reduction, Reduction::Direct)
    }

    /// Terms that are smaller in size than this can be read as [`Operand::small`].
    pub fn least_prime(&self) -> u64 {
        self.primes.value(0).min(i64::MAX as u64)
    }

    /// The words of a spectrum.
    pub fn words(&self) -> usize {
        self.primes.len().saturating_mul(self.strides[1])
    }

    /// Memory for `count` spectra, one after another, with no meaning yet.
    pub fn spectra(&self, count: usize) -> Result<Buffer> {
        Buffer::with_rows(count, self.words())
    }

    /// The spectrum of an operand of at most [`len`](Self::len) terms.
    pub fn transformed(&self, operand: Operand<'_>) -> Result<Buffer> {
        let mut spectrum = self.spectra(1)?;
        self.transform(&mut spectrum, operand);
        Ok(spectrum)
    }

    /// As [`transformed`](Self::transformed), into `out`.
    pub fn transform(&self, out: &mut [u64], operand: Operand<'_>) {
        self.step(out, Some(operand), Multiplicand::Nothing, Steps::Forward);
    }

    /// Makes `out` the product of two spectra, or adds that to the product that it is.
    pub fn multiply(&self, out: &mut [u64], factors: [&[u64]; 2], accumulate: bool) {
        let product = Multiplicand::Others(factors, accumulate);
        self.step(out, None, product, Steps::Neither);
    }

    /// Makes a spectrum its product with another.
    pub fn multiply_by(&self, spectrum: &mut [u64], other: &[u64]) {
        let other = Multiplicand::Transformed(other);
        self.step(spectrum, None, other, Steps::Neither);
    }

    /// Adds one product to another.
    pub fn add(&self, sum: &mut [u64], other: &[u64]) {
        for (start, prime) in (0..).step_by(self.strides[1]).zip(&*self.primes) {
            (prime.engine).add(&mut sum[start..], self.shape, &other[start..]);
        }
    }

    /// Takes a product back to its coefficients, or a spectrum `times` another in the same walk.
    pub fn finish<'a>(&'a self, spectrum: &'a mut [u64], times: Option<&[u64]>) -> Residues<'a> {
        let multiplicand = times.map_or(Multiplicand::Nothing, Multiplicand::Transformed);
        self.step(spectrum, None, multiplicand, Steps::Inverse);
        self.residues(spectrum, self.strides[1])
    }

    /// [`transform`](Self::transform) into `scratch` and [`finish`](Self::finish) times `kept`, in one walk.
    pub fn convolve_with<'a>(
        &'a self,
        scratch: &'a mut [u64],
        operand: Operand<'_>,
        kept: &[u64],
    ) -> Residues<'a> {
        let kept = Multiplicand::Transformed(kept);
        self.step(scratch, Some(operand), kept, Steps::Both);
        self.residues(scratch, self.strides[1])
    }

    /// Fills `out` with a finished product's terms from `start` on, each as one word.
    pub fn store<W: Word>(&self, product: Residues<'_>, start: usize, out: &mut [W]) {
        let terms = product.range(start..start + out.len());
        debug_assert_eq!(terms.len(), out.len());
        self.reduction.store(terms, W::view_mut(out));
    }

    fn step(&self, data: &mut [u64], operand: Option<Operand>, mut by: Multiplicand, steps: Steps) {
        checkpoint(self.words());
        let rows = data[..self.words()].chunks_exact_mut(self.strides[1]);
        for (row, Prime { engine, .. }) in rows.zip(&*self.primes) {
            let own;
            (own, by) = by.split_at(row.len());
            if let Some(operand) = operand {
                engine.load(row, self.shape, operand);
            }
            engine.run(row, self.shape, own, steps);
        }
    }

    pub(super) fn residues<'a>(&'a self, data: &'a [u64], stride: usize) -> Residues<'a> {
        Residues {
            primes: &self.primes,
            shape: self.shape,
            bound: self.bound,
            data,
            stride,
            start: 0,
            len: self.len(),
        }
    }
}

/// Residues of a modulus, with its own transforms only if it is prime.
fn tested(modulus: &WordModulus) -> Scalars {
    match Primes::of_modulus(modulus.value()) {
        Some(_) => Scalars::modulo(modulus.value()),
        None => Scalars::composite(modulus.value()),
    }
}

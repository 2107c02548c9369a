//! [`Ring`] for a modulus of several limbs.

use std::iter::zip;

use super::modulus::LimbRing;
use super::slices::Sliced;
use super::value::{Sum, Term};
use super::{euclid, points};
use crate::buffer;
use crate::error::{Error, Result};
use crate::limbs::arithmetic::bit_len;
use crate::limbs::modulus::Pairs;
use crate::parallel::{checkpoint, paced};
use crate::poly::residues::inversion::invert;
use crate::poly::ring::{Arithmetic, LeafStep, Lists, Pair, Ring, STRIP};
use crate::product::{Plan, Prices, Request, Residues, Wrap};
use crate::transform::Operand;
use crate::tuning::modular_polynomials::{LIMBS, Thresholds, limb_costs};

impl LimbRing {
    fn terms<'a>(&self, f: &'a [u64]) -> std::slice::ChunksExact<'a, u64> {
        f.chunks_exact(self.width())
    }

    fn terms_mut<'a>(&self, f: &'a mut [u64]) -> impl DoubleEndedIterator<Item = &'a mut [u64]> {
        paced(f.chunks_exact_mut(self.width()), self.width())
    }
}

impl Arithmetic for LimbRing {
    type Residue = Term;
    type Sum = Sum;

    #[inline(always)]
    fn width(&self) -> usize {
        self.limbs()
    }
    fn one(&self) -> &[u64] {
        &self.zero_one[self.width()..]
    }
    fn thresholds(&self) -> &Thresholds {
        &LIMBS
    }

    fn residue(&self, word: u64) -> Term {
        self.edited(&Term::default(), |term| term[0] = word)
    }
    #[inline]
    fn get(&self, f: &[u64], k: usize) -> Term {
        Term::new(self.low(self.high(f, k), 1))
    }
    #[inline]
    fn set(&self, f: &mut [u64], k: usize, x: &Term) {
        f[self.at(k..k + 1)].copy_from_slice(self.view(x));
    }
    fn add(&self, x: &Term, y: &Term) -> Term {
        self.edited(x, |x| self.add_to(x, self.view(y)))
    }
    fn sub(&self, x: &Term, y: &Term) -> Term {
        self.edited(x, |x| self.modulus.sub(x, self.view(y)))
    }
    fn mul(&self, x: &Term, y: &Term) -> Term {
        self.edited(x, |x| self.multiply(x, self.view(y)))
    }
    fn times<'a>(&'a self, x: &'a Term) -> impl Fn(&Term) -> Term {
        let add_product = self.multiplier(self.view(x), usize::MAX);
        move |y| self.edited(&Term::default(), |out| add_product(out, self.view(y)))
    }
    fn inverse(&self, x: &Term) -> Result<Term> {
        self.invert(x)
    }

    #[inline]
    fn plus(&self, mut sum: Sum, x: &Term, y: &Term) -> Sum {
        self.add_products(&mut sum, Pairs::in_step(self.view(x), self.view(y)));
        sum
    }
    #[inline]
    fn plus_product_term(&self, mut sum: Sum, a: &[u64], b: &[u64]) -> Sum {
        self.add_products(
            &mut sum,
            Pairs::opposed(a, b, self.len(b).saturating_sub(1)),
        );
        sum
    }
    #[inline]
    fn reduce(&self, mut sum: Sum) -> Term {
        self.edited(&Term::default(), |term| self.write_sum(term, &mut sum))
    }

    fn add_terms(&self, a: &mut [u64], b: &[u64]) {
        zip(self.terms_mut(a), self.terms(b)).for_each(|(x, y)| self.add_to(x, y));
    }
    fn sub_terms(&self, a: &mut [u64], b: &[u64]) {
        zip(self.terms_mut(a), self.terms(b)).for_each(|(x, y)| self.modulus.sub(x, y));
    }
    fn negate(&self, f: &mut [u64]) {
        self.terms_mut(f).for_each(|x| self.modulus.negate(x));
    }
    fn scale(&self, f: &mut [u64], factor: &Term) {
        if self.view(factor) != self.one() {
            let add_product = self.multiplier(self.view(factor), self.len(f));
            for term in self.terms_mut(f) {
                let x = Term::new(term);
                term.fill(0);
                add_product(term, self.view(&x));
            }
        }
    }
    fn add_product_term(&self, f: &mut [u64], a: &[u64], b: &[u64]) {
        let pairs = Pairs::opposed(a, b, self.len(b).saturating_sub(1));
        self.add_products_to(&mut f[..self.width()], pairs);
    }
    fn divide_by_line(&self, f: &mut [u64], root: &Term) {
        let add_product = self.multiplier(self.view(root), self.len(f));
        self.terms_mut(f).rev().reduce(|above, term| {
            add_product(term, above);
            term
        });
    }

    fn convolve(&self, a: &[u64], b: &[u64], start: usize, out: &mut [u64]) -> Result<()> {
        self.product([a, b], start, out)
    }
    fn convolve_cyclic(&self, a: &[u64], b: &[u64], out: &mut [u64]) -> Result<()> {
        let request = Request::wrapped(Wrap::Cyclic, self.len(out), self.len(out));
        self.by_transform(request, [a, b], out)
    }
    fn product_cost(&self, request: &Request) -> f64 {
        let by_terms = self.sums_cost(request.wanted.len() as f64, request.products());
        by_terms.min(self.price_list(request).product(request))
    }
    fn sums_cost(&self, sums: f64, products: f64) -> f64 {
        limb_costs::schoolbook(products, sums, self.width())
    }
    fn prices(&self, request: &Request) -> Prices {
        self.price_list(request)
    }
    fn plan(&self, request: &Request) -> Plan {
        self.plan_for(request)
    }
    fn read<T>(&self, _: &Plan, f: &[u64], step: impl FnOnce(Operand<'_>) -> T) -> T {
        step(Sliced::new(f, self.slicing()).operand())
    }
    fn store(&self, _: &Plan, product: Residues<'_>, start: usize, out: &mut [u64]) {
        let places = self.slicing().places;
        self.write_terms(
            product.range(start * places..(start + self.len(out)) * places),
            out,
        );
    }
}

impl Ring for LimbRing {
    fn modulus(&self) -> &[u64] {
        self.modulus.limbs()
    }
    fn pow(&self, x: &Term, exponent: u64) -> Term {
        checkpoint(64 * self.width());
        let bits = (0..u64::BITS - exponent.leading_zeros()).rev();
        bits.fold(self.residue(1), |root, bit| match self.mul(&root, &root) {
            square if exponent >> bit & 1 == 1 => self.mul(&square, x),
            square => square,
        })
    }
    fn dot(&self, a: &[u64], b: &[u64]) -> Sum {
        let mut sum = Sum::default();
        self.add_products(&mut sum, Pairs::in_step(a, b));
        sum
    }
    fn add_combination(&self, weights: &[u64], strip: &[u64], out: &mut [u64]) {
        let (a, b, step) = (weights, strip, STRIP as isize);
        for (first, term) in self.terms_mut(out).enumerate() {
            self.add_products_to(term, Pairs { a, b, first, step });
        }
    }

    fn mul_terms(&self, a: &mut [u64], b: &[u64]) {
        zip(self.terms_mut(a), self.terms(b)).for_each(|(x, y)| self.multiply(x, y));
    }
    fn div_terms(&self, a: &mut [u64], b: &[u64]) -> Result<()> {
        let mut inverses = buffer::copied(b)?;
        let halvings = self.len(b).max(1).ilog2() as usize;
        invert(
            self,
            &mut inverses,
            &mut self.zeros(self.len(b) + halvings)?,
        )?;
        self.mul_terms(a, &inverses);
        Ok(())
    }
    fn divide_by_degrees(&self, f: &mut [u64]) -> Result<()> {
        let mut terms = zip(self.terms_mut(f), 0..).skip(2);
        terms.try_for_each(|(term, degree)| self.divide_by_word(term, degree))
    }

    fn times_degrees(&self, f: &[u64]) -> Result<Vec<u64>> {
        let (mut terms, mut degree) = (buffer::copied(f)?, Term::zero(self.width()));
        for term in self.terms_mut(&mut terms) {
            self.multiply(term, self.view(&degree));
            degree[0] += 1;
        }
        Ok(terms)
    }

    fn evaluate_each(&self, f: &[u64], xs: &mut [u64]) -> Result<()> {
        points::evaluate_each(self, f, xs)
    }
    /// A power and a row, of which there are `√terms` each, take as long as three sums each.
    fn evaluation_cost(&self, terms: usize, points: usize) -> f64 {
        let (sums, products) = (6 * terms.isqrt(), terms + 2 * terms.isqrt());
        points as f64 * self.sums_cost(sums as f64, products as f64)
    }
    fn on_leaves(&self, step: LeafStep, xs: &[u64], data: &mut [u64]) -> Result<()> {
        points::on_leaves(self, step, xs, data)
    }

    fn cancel_top_terms(&self, pairs: &mut [Pair]) -> Result<Option<Term>> {
        euclid::cancel_top_terms(self, pairs)
    }

    fn check_prime(&self, operation: &'static str) -> Result<()> {
        let bits = self.bits;
        (self.is_prime()?.then_some(())).ok_or(Error::BigPrimeNeeded { operation, bits })
    }

    fn check_constant_term(&self, f: &[u64], expected: u64) -> Result<()> {
        let term = self.get(f, 0);
        match (bit_len(&term), term[0]) {
            (..=64, found) if found == expected => Ok(()),
            (..=64, found) => Err(Error::WrongConstantTerm { expected, found }),
            (bits, _) => Err(Error::BigWrongConstantTerm { expected, bits }),
        }
    }

    /// A term is nilpotent if every prime of the modulus divides it. No prime is in the modulus
    /// `bits` times, so a product that is not zero has fewer such factors.
    fn power_terms(&self, f: &[u64], exponent: u64, terms: u128) -> u128 {
        let ends = |exponent: u64| {
            let counts = |&k: &usize| self.pow(&self.get(f, k), exponent) != Term::default();
            Some([
                (0..self.len(f)).find(counts)?,
                (0..self.len(f)).rfind(counts)?,
            ])
        };
        let spare = exponent.min(self.bits - 1);
        let outermost = ends(1);
        let lasting = (exponent > spare).then(|| ends(self.bits)).flatten();
        let [least, most] = [0, 1].map(|side| {
            let sum = |ends: Option<[usize; 2]>, count: u64| match count {
                0 => Some(0),
                _ => Some(ends?[side] as u128 * u128::from(count)),
            };
            Some(sum(outermost, spare)? + sum(lasting, exponent - spare)?)
        });
        match least.zip(most) {
            Some((least, most)) if least < terms => terms.min(most + 1),
            _ => 0,
        }
    }
}

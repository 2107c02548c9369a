//! Every algorithm on a ring of two limbs, against schoolbook on `num-bigint`.

use num_bigint::{BigInt, BigUint};

use super::{composition, division, exponential, gcd, inversion, points};
use super::{power, product, recurrence, root, shift};
use crate::common::words;
use crate::error::{Error, Result};
use crate::modular::WordModulus;
use crate::poly::ring::{Arithmetic, LEAF, LeafStep, Lists, Ring};
use crate::product::{Bound, Plan, Prices, Request, Residues};
use crate::transform::{Limbs, Operand};
use crate::tuning::modular_polynomials::{Thresholds, thresholds};

/// The integers modulo the prime `2^127 − 1`, in the plainest way.
struct Mersenne(BigUint);

type Terms = Vec<BigUint>;

fn terms(f: &[u64]) -> Terms {
    let term = |limbs: &[u64]| (BigUint::from(limbs[1]) << 64u32) + limbs[0];
    f.chunks_exact(2).map(term).collect()
}

fn flat(terms: &[BigUint]) -> Vec<u64> {
    let limbs = |term: &BigUint| {
        let mut limbs = term.iter_u64_digits();
        [0; 2].map(|_| limbs.next().unwrap_or(0))
    };
    terms.iter().flat_map(limbs).collect()
}

struct Flat<'a>(&'a [u64]);

impl Limbs for Flat<'_> {
    fn width(&self) -> usize {
        2
    }
    fn is_biased(&self) -> bool {
        false
    }
    fn read(&self, limb: usize, start: usize, out: &mut [u64]) {
        for (k, out) in out.iter_mut().enumerate() {
            *out = self.0[2 * (start + k) + limb];
        }
    }
}

impl Mersenne {
    fn new() -> Self {
        Self(BigUint::from(u128::MAX >> 1))
    }

    /// Terms with no pattern, but that every seventh is the largest.
    fn random(&self, seed: u64, len: usize) -> Vec<u64> {
        let mut terms = terms(&words(seed, 2 * len));
        terms.iter_mut().for_each(|term| *term %= &self.0);
        (terms.iter_mut().step_by(7)).for_each(|term| *term = &self.0 - 1u8);
        flat(&terms)
    }

    fn schoolbook(&self, a: &[u64], b: &[u64], len: usize) -> Vec<u64> {
        let (mut sums, b) = (vec![BigUint::ZERO; len], terms(b));
        for (i, x) in terms(a).iter().enumerate().take(len) {
            (sums[i..].iter_mut().zip(&b)).for_each(|(sum, y)| *sum += x * y);
        }
        flat(&Terms::from_iter(sums.into_iter().map(|sum| sum % &self.0)))
    }

    fn value(&self, f: &[u64], x: &BigUint) -> BigUint {
        (terms(f).iter().rev()).fold(BigUint::ZERO, |sum, term| (sum * x + term) % &self.0)
    }

    /// `f(g)` to `len` terms, by Horner's rule.
    fn composed(&self, f: &[u64], g: &[u64], len: usize) -> Vec<u64> {
        f.chunks(2).rev().fold(Vec::new(), |sum, term| {
            let mut sum = self.schoolbook(self.trimmed(&sum), g, len);
            self.add_terms(&mut sum, term);
            sum
        })
    }

    fn zip(&self, a: &mut [u64], b: &[u64], step: fn(&Self, &BigUint, &BigUint) -> BigUint) {
        for (k, (x, y)) in terms(a).iter().zip(&terms(b)).enumerate() {
            self.set(a, k, &step(self, x, y));
        }
    }

    /// `Π (1 − x·t)`.
    fn lines<'a>(&self, xs: impl Iterator<Item = &'a BigUint>, len: usize) -> Vec<u64> {
        xs.fold(self.one().to_vec(), |product, x| {
            self.schoolbook(&product, &flat(&[1u8.into(), self.neg(x)]), len)
        })
    }
}

impl Arithmetic for Mersenne {
    type Residue = BigUint;
    type Sum = BigUint;

    fn width(&self) -> usize {
        2
    }
    fn one(&self) -> &[u64] {
        &[1, 0]
    }
    /// The lowest there are, so that short inputs take every method.
    fn thresholds(&self) -> &Thresholds {
        thresholds(&WordModulus::nonzero(12289))
    }
    fn residue(&self, word: u64) -> BigUint {
        word.into()
    }
    fn get(&self, f: &[u64], k: usize) -> BigUint {
        let term = self.low(self.high(f, k), 1);
        terms(term).pop().unwrap_or_default()
    }
    fn set(&self, f: &mut [u64], k: usize, x: &BigUint) {
        f[self.at(k..k + 1)].copy_from_slice(&flat(std::slice::from_ref(x)));
    }
    fn add(&self, x: &BigUint, y: &BigUint) -> BigUint {
        (x + y) % &self.0
    }
    fn sub(&self, x: &BigUint, y: &BigUint) -> BigUint {
        (x + &self.0 - y) % &self.0
    }
    fn mul(&self, x: &BigUint, y: &BigUint) -> BigUint {
        x * y % &self.0
    }
    fn times(&self, x: &BigUint) -> impl Fn(&BigUint) -> BigUint {
        move |y| self.mul(x, y)
    }
    fn inverse(&self, x: &BigUint) -> Result<BigUint> {
        x.modinv(&self.0).ok_or(Error::DivisionByZero)
    }

    fn plus(&self, sum: BigUint, x: &BigUint, y: &BigUint) -> BigUint {
        sum + x * y
    }
    fn plus_product_term(&self, sum: BigUint, a: &[u64], b: &[u64]) -> BigUint {
        sum + self.dot(a, &self.reversed(b, self.len(a)).unwrap())
    }
    fn reduce(&self, sum: BigUint) -> BigUint {
        sum % &self.0
    }

    fn add_terms(&self, a: &mut [u64], b: &[u64]) {
        self.zip(a, b, Self::add);
    }
    fn sub_terms(&self, a: &mut [u64], b: &[u64]) {
        self.zip(a, b, Self::sub);
    }
    fn negate(&self, f: &mut [u64]) {
        self.scale(f, &(&self.0 - 1u8));
    }

    fn convolve(&self, a: &[u64], b: &[u64], start: usize, out: &mut [u64]) -> Result<()> {
        let product = self.schoolbook(a, b, start + self.len(out));
        out.copy_from_slice(self.high(&product, start));
        Ok(())
    }
    fn convolve_cyclic(&self, a: &[u64], b: &[u64], out: &mut [u64]) -> Result<()> {
        let product = self.schoolbook(a, b, a.len());
        out.copy_from_slice(&product[..a.len()]);
        self.add_terms(out, &product[a.len()..]);
        Ok(())
    }
    fn prices(&self, _: &Request) -> Prices {
        Prices::in_digits(6)
    }
    fn plan(&self, request: &Request) -> Plan {
        let bound = Bound::of_sums(request.sums * request.short, 2f64.powi(127));
        Plan::exact(request, bound).unwrap()
    }
    fn read<T>(&self, _: &Plan, f: &[u64], step: impl FnOnce(Operand<'_>) -> T) -> T {
        step(Operand::limbs(&Flat(f), self.len(f)))
    }
    fn store(&self, _: &Plan, product: Residues<'_>, start: usize, out: &mut [u64]) {
        let mut sums = vec![BigInt::ZERO; self.len(out)];
        let wanted = product.range(start..start + sums.len());
        crate::product::Output::recombine(&mut sums, 0, wanted).unwrap();
        self.fill(out, |k| sums[k].magnitude() % &self.0);
    }
}

impl Ring for Mersenne {
    fn pow(&self, x: &BigUint, exponent: u64) -> BigUint {
        x.modpow(&exponent.into(), &self.0)
    }
    fn sqrt(&self, x: &BigUint) -> Option<BigUint> {
        let root = x.modpow(&((&self.0 + 1u8) >> 2), &self.0);
        (self.mul(&root, &root) == *x).then(|| self.neg(&root).min(root))
    }
    fn dot(&self, a: &[u64], b: &[u64]) -> BigUint {
        let b = terms(self.low(b, self.len(a)));
        terms(a).iter().zip(b).map(|(x, y)| x * y).sum()
    }
    fn count_from(&self, first: u64, f: &mut [u64]) {
        self.fill(f, |k| BigUint::from(first) + k);
    }
    fn mul_terms(&self, a: &mut [u64], b: &[u64]) {
        self.zip(a, b, Self::mul);
    }
    fn div_terms(&self, a: &mut [u64], b: &[u64]) -> Result<()> {
        let mut inverses = b.to_vec();
        inversion::invert(self, &mut inverses, &mut self.zeros(self.len(b) + 64)?)?;
        self.mul_terms(a, &inverses);
        Ok(())
    }
    fn divide_by_degrees(&self, f: &mut [u64]) -> Result<()> {
        inversion::divide_in_batches(self, f)
    }
    fn scale(&self, f: &mut [u64], factor: &BigUint) {
        self.mul_terms(f, &flat(&vec![factor.clone(); self.len(f)]));
    }

    fn evaluate_each(&self, f: &[u64], points: &mut [u64]) {
        let xs = terms(points);
        self.fill(points, |k| self.value(f, &xs[k]));
    }
    fn on_leaves(&self, step: LeafStep, points: &[u64], data: &mut [u64]) {
        let leaves = data.chunks_mut(data.len() / (self.len(points) / LEAF));
        for (xs, data) in terms(points).chunks(LEAF).zip(leaves) {
            let others = |k: usize| self.lines(xs[..k].iter().chain(&xs[k + 1..]), LEAF);
            let given = data.to_vec();
            match step {
                LeafStep::Build => data.copy_from_slice(&self.lines(xs.iter(), LEAF + 1)),
                LeafStep::Evaluate => self.fill(data, |k| {
                    self.plus_product_term(BigUint::ZERO, &others(k), &given) % &self.0
                }),
                LeafStep::Combine => {
                    data.fill(0);
                    for (k, weight) in given.chunks(2).enumerate() {
                        self.add_terms(data, &self.schoolbook(weight, &others(k), LEAF));
                    }
                }
            }
        }
    }

    fn check_prime(&self, _: &'static str) -> Result<()> {
        Ok(())
    }
    fn check_constant_term(&self, f: &[u64], expected: u64) -> Result<()> {
        assert_eq!(self.get(f, 0), expected.into());
        Ok(())
    }
    fn check_degrees(&self, _: usize) -> Result<()> {
        Ok(())
    }
    fn power_terms(&self, f: &[u64], exponent: u64, terms: u128) -> u128 {
        terms.min((self.len(f) as u128 - 1) * u128::from(exponent) + 1)
    }
}

/// On both sides of the thresholds for working term by term, and for a remainder that wraps.
const LENS: [usize; 4] = [5, 40, 129, 250];

fn with_constant(mut f: Vec<u64>, constant: u64) -> Vec<u64> {
    f[..2].copy_from_slice(&[constant, 0]);
    f
}

#[test]
fn quotients_multiply_back() -> Result<()> {
    let ring = &Mersenne::new();
    for len in LENS {
        let (a, b) = (ring.random(1, 3 * len), ring.random(2, len));
        let [quotient, remainder] = division::div_rem(ring, &a, &b)?;
        let mut whole = ring.schoolbook(&quotient, &b, 3 * len);
        ring.add_terms(&mut whole, &remainder);
        assert!(whole == a && remainder.len() < b.len(), "{len}");
        for f in [&b, ring.low(&b, 3)] {
            let one = ring.schoolbook(&division::inverse(ring, f, len)?, f, len);
            assert_eq!(ring.trimmed(&one), ring.one(), "{len}");
        }
    }
    Ok(())
}

#[test]
fn series_meet_their_equations() -> Result<()> {
    let ring = &Mersenne::new();
    for (len, short) in LENS.into_iter().flat_map(|len| [(len, len), (len, 3)]) {
        let f = with_constant(ring.random(3, short), 0);
        let g = exponential::exp(ring, &f, len)?;
        let growth = ring.schoolbook(&ring.times_degrees(&f)?, &g, len);
        assert!(
            ring.times_degrees(&g)? == growth && g[..2] == [1, 0],
            "{len}"
        );
        assert_eq!(ring.trimmed(&exponential::log(ring, &g, len)?), f);

        let f = with_constant(f, 9);
        let root = root::sqrt(ring, &f, len)?.unwrap();
        assert_eq!(ring.trimmed(&ring.schoolbook(&root, &root, len)), f);

        let cube = ring.schoolbook(&ring.schoolbook(&f, &f, len), &f, len);
        assert_eq!(power::pow(ring, &f, 3, Some(len))?, ring.trimmed(&cube));
        // The factor x and the gaps take the way for a series in x².
        let mut spaced = ring.zeros(2 * short)?;
        ring.restride(&f, 1, &mut spaced[2..], 2);
        let square = ring.schoolbook(&spaced, &spaced, 4 * short - 1);
        assert_eq!(power::pow(ring, &spaced, 2, None)?, square);
        let high = (0..7).fold(f.clone(), |f, _| ring.schoolbook(&f, &f, len));
        assert_eq!(power::pow(ring, &f, 128, Some(len))?, ring.trimmed(&high));
    }
    Ok(())
}

#[test]
fn compositions_agree_with_horners_rule() -> Result<()> {
    let ring = &Mersenne::new();
    for len in [5, 40, 131] {
        let (f, g) = (ring.random(4, len), ring.random(5, len.min(6)));
        assert!(composition::compose(ring, &f, &g, len)? == ring.composed(&f, &g, len));
        let (by, line) = (ring.get(&g, 0), [&g[..2], ring.one()].concat());
        assert!(shift::taylor_shift(ring, &f, &by)? == ring.composed(&f, &line, len));
        let g = with_constant(g, 0);
        let x = ring.composed(&g, &composition::revert(ring, &g, len)?, len);
        assert_eq!(ring.trimmed(&x), [0, 0, 1, 0], "{len}");
    }
    Ok(())
}

#[test]
fn values_agree_with_horners_rule() -> Result<()> {
    let ring = &Mersenne::new();
    for len in [5, 40, 128, 330] {
        let f = ring.random(6, len);
        let xs = Terms::from_iter((1..=len).map(|k| (&ring.0 - 1u8) / k));
        let ys = flat(&Terms::from_iter(xs.iter().map(|x| ring.value(&f, x))));
        assert!(points::evaluate_many(ring, &f, flat(&xs))? == ys, "{len}");
        assert!(points::interpolate(ring, &flat(&xs), ys)? == f, "{len}");
        let whole = product::product(ring, &Vec::from_iter(f.chunks(6)))?;
        let values = f.chunks(6).map(|factor| ring.value(factor, &xs[1]));
        let value = values.product::<BigUint>() % &ring.0;
        assert_eq!(ring.value(&whole, &xs[1]), value);
    }
    Ok(())
}

#[test]
fn euclid_finds_common_factors_inverses_and_recurrences() -> Result<()> {
    let ring = &Mersenne::new();
    for len in [5, 140, 410] {
        let (a, b) = (ring.random(7, len), ring.random(8, len - 1));
        let common = [&ring.random(9, 3), ring.one()].concat();
        let times = |f: &[u64]| ring.schoolbook(f, &common, ring.len(f) + 3);
        assert_eq!(gcd::gcd(ring, &times(&a), &times(&b))?, common);
        let inverse = gcd::inverse_mod(ring, &b, &a)?.unwrap();
        let product = ring.schoolbook(&inverse, &b, 2 * len);
        let [_, one] = division::div_rem(ring, &product, &a)?;
        assert_eq!(ring.trimmed(&one), ring.one());
    }
    for order in [3, 70] {
        let (c, mut sequence) = (ring.random(10, order), ring.random(11, order));
        for _ in order..600 {
            let next = ring.plus_product_term(BigUint::ZERO, &c, &sequence) % &ring.0;
            sequence.extend(flat(&[next]));
        }
        assert!(recurrence::find(ring, ring.low(&sequence, 2 * order))? == c);
        let far = recurrence::terms(ring, ring.low(&sequence, order), &c, 591, 9)?;
        assert_eq!(far, ring.high(&sequence, 591));
    }
    Ok(())
}

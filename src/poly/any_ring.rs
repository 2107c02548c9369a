//! The ring of any modulus, and the way into the algorithms on it.

use std::sync::Arc;

use super::limbs::LimbRing;
use super::residues::divisor::Divisor;
use super::residues::factoring::{self, Factors};
use super::residues::gcd::{self, Combination, Inversion};
use super::residues::{
    composition, division, exponential, linear, points, power, product, recurrence, reversion,
    root, shift, substitution,
};
use super::ring::{Arithmetic, Lists, Ring};
use crate::buffer;
use crate::error::{Error, Result};
use crate::int::SignedLimbs;
use crate::limbs::arithmetic::bit_len;
use crate::modular::WordModulus;
use crate::parallel::paced;

/// The integers modulo a word, or modulo more. Lists of terms are flat, as in [`Ring`].
#[derive(Clone)]
pub enum AnyRing {
    Words(WordModulus),
    Limbs(Arc<LimbRing>),
}

/// Evaluates `$body` with `$ring` bound to the ring itself.
macro_rules! with_ring {
    ($any:expr, |$ring:ident| $body:expr) => {
        match $any {
            AnyRing::Words($ring) => $body,
            AnyRing::Limbs(shared) => {
                let $ring = &**shared;
                $body
            }
        }
    };
}

/// Declares each algorithm as a method. That is not generic, so it is compiled once for each ring
/// and in this crate, whatever the caller's profile.
macro_rules! algorithms {
    ($($name:ident($($argument:ident: $type:ty),*) -> $result:ty = $algorithm:expr;)*) => {
        impl AnyRing {$(
            #[inline(never)]
            pub fn $name(&self, $($argument: $type),*) -> Result<$result> {
                with_ring!(self, |ring| $algorithm(ring, $($argument),*))
            }
        )*}
    };
}

type Terms = Vec<u64>;

algorithms! {
    sum(a: &[u64], b: &[u64], subtracts: bool) -> Terms = linear::sum;
    scaled(f: &[u64], factor: &[u64]) -> Terms = linear::scaled;
    derivative(f: &[u64]) -> Terms = Ring::derivative;
    multiply(a: &[u64], b: &[u64]) -> Terms = product::multiply;
    low_product(a: &[u64], b: &[u64], terms: usize) -> Terms = product::low_product;
    product(factors: &[&[u64]], terms: usize) -> Terms = product::product;
    div_rem(a: &[u64], b: &[u64]) -> [Terms; 2] = division::div_rem;
    pow(f: &[u64], exponent: u64, terms: Option<usize>) -> Terms = power::pow;
    taylor_shift(f: &[u64], by: &[u64]) -> Terms = shift::taylor_shift;
    evaluate_many(f: &[u64], xs: Terms) -> Terms = points::evaluate_many;
    interpolate(xs: &[u64], ys: Terms) -> Terms = points::interpolate;

    inverse(f: &[u64], terms: usize) -> Terms = division::inverse;
    quotient(h: &[u64], f: &[u64], terms: usize) -> Terms = division::div_series;
    log(f: &[u64], terms: usize) -> Terms = exponential::log;
    exp(f: &[u64], terms: usize) -> Terms = exponential::exp;
    sqrt(f: &[u64], terms: usize) -> Option<Terms> = root::sqrt;
    compose(f: &[u64], g: &[u64], terms: usize) -> Terms = composition::compose;
    revert(f: &[u64], terms: usize) -> Terms = reversion::revert;
    find_recurrence(terms: &[u64]) -> Terms = recurrence::find;
    recurrence_terms(initial: &[u64], c: &[u64], start: u64, count: usize) -> Terms = recurrence::terms;

    gcd(a: &[u64], b: &[u64]) -> Terms = gcd::gcd;
    extended_gcd(a: &[u64], b: &[u64]) -> Combination = gcd::extended_gcd;
    partial_gcd(a: &[u64], b: &[u64], degree: usize) -> Combination = gcd::partial_gcd;
    resultant(a: &[u64], b: &[u64]) -> Terms = gcd::resultant;
    inversion(f: &[u64], divisor: &[u64]) -> Inversion = gcd::inverse_mod;

    divisor(f: &[u64]) -> Divisor = Divisor::new;
    reduce(divisor: &Divisor, f: &[u64]) -> Terms = |ring, by: &Divisor, f| by.reduce(ring, buffer::copied(f)?);
    mul_mod(divisor: &Divisor, a: &[u64], b: &[u64]) -> Terms = |ring, by: &Divisor, a, b| by.mul(ring, a, b);
    pow_mod(divisor: &Divisor, f: &[u64], exponent: &[u64]) -> Terms = |ring, by: &Divisor, f, e| by.pow(ring, f, e);
    compose_mod(divisor: &Divisor, f: &[u64], inner: &[u64]) -> Terms = substitution::compose;

    roots(f: &[u64]) -> Terms = factoring::roots;
    factor(f: &[u64]) -> Factors = factoring::factor;
    is_irreducible(f: &[u64]) -> bool = factoring::is_irreducible;
}

impl AnyRing {
    pub fn new(modulus: SignedLimbs<'_>) -> Result<Self> {
        match *modulus.magnitude {
            [] => Err(Error::ZeroModulus),
            _ if modulus.negative => Err(Error::NegativeOperand { name: "modulus" }),
            [word] => Ok(Self::Words(WordModulus::nonzero(word))),
            _ => LimbRing::shared(modulus.magnitude).map(Self::Limbs),
        }
    }

    /// The ring of a caller whose terms are words.
    #[inline]
    pub fn words(&self) -> &WordModulus {
        match self {
            Self::Words(modulus) => modulus,
            Self::Limbs(_) => unreachable!("the modulus was a word"),
        }
    }

    /// Its limbs, of which each term has as many.
    #[inline]
    pub fn modulus(&self) -> &[u64] {
        with_ring!(self, |ring| ring.modulus())
    }

    pub fn one(&self) -> &[u64] {
        with_ring!(self, |ring| Arithmetic::<u64>::one(ring))
    }

    pub fn trim(&self, f: &mut Vec<u64>) {
        with_ring!(self, |ring| ring.trim(f));
    }

    /// Refuses another modulus.
    #[inline]
    pub fn check_same(&self, other: &Self) -> Result<()> {
        match (self, other) {
            (Self::Words(first), Self::Words(second)) if first.value() == second.value() => Ok(()),
            _ => self.compare_moduli(other),
        }
    }

    fn compare_moduli(&self, other: &Self) -> Result<()> {
        match (self.modulus(), other.modulus()) {
            (&[first], &[second]) if first != second => Err(Error::UnequalModuli { first, second }),
            (first, second) if first == second => Ok(()),
            (first, second) => Err(Error::BigUnequalModuli {
                first_bits: bit_len(first),
                second_bits: bit_len(second),
            }),
        }
    }

    /// Writes the residue of any integer.
    pub fn write_residue(&self, out: &mut [u64], value: SignedLimbs<'_>) -> Result<()> {
        match self {
            Self::Limbs(ring) => return ring.take(out, value.negative, value.magnitude),
            Self::Words(ring) => out[0] = value.residue(ring),
        }
        Ok(())
    }

    /// The residues of any integers.
    pub fn residues<'a>(
        &self,
        values: impl ExactSizeIterator<Item = SignedLimbs<'a>>,
    ) -> Result<Terms> {
        let width = self.modulus().len();
        let mut terms = buffer::zeroed(values.len().saturating_mul(width))?;
        for (term, value) in terms.chunks_exact_mut(width).zip(paced(values, width)) {
            self.write_residue(term, value)?;
        }
        Ok(terms)
    }
}

impl PartialEq for AnyRing {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.modulus() == other.modulus()
    }
}

impl Eq for AnyRing {}

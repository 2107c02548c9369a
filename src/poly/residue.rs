//! The types that hold a modulus and its residues, and their ways into flat lists of limbs.

use std::fmt::{Debug, Display};
use std::hash::Hash;

use super::any_ring::AnyRing;
use super::words::conversion::{narrowed, residues, widened};
use super::words::{self, points, termwise};
use crate::buffer;
use crate::convolution::convolve_by;
use crate::error::{Result, or_abort};
use crate::int::Int;
use crate::limbs::arithmetic::{assign, compare};
use crate::limbs::scratch::Scratch;
use crate::modular::{Word, WordModulus, reduce};
use crate::parallel::paced;

/// A type that holds a modulus and its residues: `u32`, `u64` or [`Int`].
///
/// The trait is sealed. An `Int` whose modulus fits a word takes the same algorithms as a word.
///
/// ```
/// use exact_ntt::poly::{ModPoly, Residue};
/// use exact_ntt::{Int, Result};
///
/// fn count_roots<R: Residue>(terms: Vec<R>, prime: R) -> Result<usize> {
///     Ok(ModPoly::new(terms, prime)?.roots()?.len())
/// }
/// assert_eq!(count_roots(vec![1, 0, 1], 7u32)?, 0);
/// assert_eq!(count_roots(vec![Int::ONE, Int::ZERO, Int::ONE], (Int::ONE << 255u32) - 19)?, 2);
/// # Ok::<(), exact_ntt::Error>(())
/// ```
#[expect(private_bounds)]
pub trait Residue:
    Sealed + Clone + Default + Debug + Display + Ord + Hash + Send + Sync + 'static
{
}

impl<W: Word> Residue for W {}
impl Residue for Int {}

/// What the crate needs of one. Lists are reduced, unless it says otherwise.
///
/// The steps that are provided take near to linear time, so words take them with no wider copy.
pub(crate) trait Sealed: Sized {
    fn ring(&self) -> Result<AnyRing>;
    /// The value of limbs that fit the type.
    fn from_limbs(limbs: &[u64]) -> Result<Self>;
    /// Reduces any values in their places.
    fn reduce(values: &mut [Self], ring: &AnyRing) -> Result<()>;
    /// The residues of any values, as a flat list.
    fn flattened(values: &[Self], ring: &AnyRing) -> Result<Vec<u64>>;
    /// The terms as a flat list, copied only if they are not one.
    fn flat<'a>(terms: &'a [Self], ring: &AnyRing, scratch: &'a mut Scratch) -> Result<&'a [u64]>;
    /// Appends the terms to a flat list that has room for them.
    fn append(terms: &[Self], ring: &AnyRing, list: &mut Vec<u64>);
    fn from_flat(terms: Vec<u64>, ring: &AnyRing) -> Result<Vec<Self>>;
    /// A copy, cut or filled with zeros to `len`.
    fn resized(terms: &[Self], len: usize) -> Result<Vec<Self>>;

    /// Lends `job` the terms as a flat list.
    fn lend<T>(terms: &[Self], ring: &AnyRing, job: impl FnOnce(&[u64]) -> Result<T>) -> Result<T> {
        job(Self::flat(terms, ring, &mut Scratch::new())?)
    }

    /// The same for two lists. One that is given twice is lent twice, so its square is seen as such.
    fn lend_both<T>(
        [a, b]: [&[Self]; 2],
        ring: &AnyRing,
        job: impl FnOnce(&[u64], &[u64]) -> Result<T>,
    ) -> Result<T> {
        Self::lend(a, ring, |first| match std::ptr::eq(a, b) {
            true => job(first, first),
            false => Self::lend(b, ring, |second| job(first, second)),
        })
    }

    fn sum(both: [&[Self]; 2], subtracts: bool, ring: &AnyRing) -> Result<Vec<Self>> {
        Self::from_flat(
            Self::lend_both(both, ring, |a, b| ring.sum(a, b, subtracts))?,
            ring,
        )
    }

    fn product(both: [&[Self]; 2], ring: &AnyRing) -> Result<Vec<Self>> {
        Self::from_flat(
            Self::lend_both(both, ring, |a, b| ring.multiply(a, b))?,
            ring,
        )
    }

    /// Those that are not `wanted` may be left empty.
    fn quotient_and_remainder(
        both: [&[Self]; 2],
        wanted: [bool; 2],
        ring: &AnyRing,
    ) -> Result<[Vec<Self>; 2]> {
        let [quotient, remainder] = Self::lend_both(both, ring, |a, b| ring.div_rem(a, b))?;
        let terms = |flat, is_wanted| {
            if is_wanted {
                Self::from_flat(flat, ring)
            } else {
                Ok(Vec::new())
            }
        };
        Ok([terms(quotient, wanted[0])?, terms(remainder, wanted[1])?])
    }

    fn inverse_series(f: &[Self], terms: usize, ring: &AnyRing) -> Result<Vec<Self>> {
        let f = &f[..f.len().min(terms.max(1))];
        Self::from_flat(Self::lend(f, ring, |f| ring.inverse(f, terms))?, ring)
    }

    fn derivative(f: &[Self], ring: &AnyRing) -> Vec<Self> {
        or_abort(Self::lend(f, ring, |f| {
            Self::from_flat(ring.derivative(f)?, ring)
        }))
    }

    /// The value at any `x`.
    fn value(f: &[Self], x: Self, ring: &AnyRing) -> Self {
        let value = |f: &[u64]| ring.evaluate_many(f, Self::flattened(&[x], ring)?);
        or_abort(Self::lend(f, ring, value).and_then(|value| Self::from_limbs(&value)))
    }
}

impl<W: Word> Sealed for W {
    #[inline]
    fn ring(&self) -> Result<AnyRing> {
        WordModulus::new((*self).into()).map(AnyRing::Words)
    }

    fn from_limbs(limbs: &[u64]) -> Result<W> {
        Ok(W::truncate(limbs[0]))
    }

    fn reduce(values: &mut [W], ring: &AnyRing) -> Result<()> {
        reduce(values, ring.words());
        Ok(())
    }

    fn flattened(values: &[W], ring: &AnyRing) -> Result<Vec<u64>> {
        residues(values, ring.words())
    }

    fn flat<'a>(terms: &'a [W], _: &AnyRing, scratch: &'a mut Scratch) -> Result<&'a [u64]> {
        widened(W::view(terms), scratch)
    }

    #[inline]
    fn append(terms: &[W], _: &AnyRing, list: &mut Vec<u64>) {
        list.extend(terms.iter().map(|&term| term.into()));
    }

    fn from_flat(terms: Vec<u64>, _: &AnyRing) -> Result<Vec<W>> {
        narrowed(terms)
    }

    fn resized(terms: &[W], len: usize) -> Result<Vec<W>> {
        buffer::resized(terms, len)
    }

    fn sum([a, b]: [&[W]; 2], subtracts: bool, ring: &AnyRing) -> Result<Vec<W>> {
        let mut sum = buffer::resized(a, a.len().max(b.len()))?;
        let step = if subtracts {
            termwise::subtract
        } else {
            termwise::add
        };
        step(&mut sum, b, ring.words());
        Ok(sum)
    }

    fn product([a, b]: [&[W]; 2], ring: &AnyRing) -> Result<Vec<W>> {
        convolve_by(a, b, ring.words())
    }

    fn quotient_and_remainder(
        [a, b]: [&[W]; 2],
        _: [bool; 2],
        ring: &AnyRing,
    ) -> Result<[Vec<W>; 2]> {
        words::div_rem(ring.words(), a, b)
    }

    fn inverse_series(f: &[W], terms: usize, ring: &AnyRing) -> Result<Vec<W>> {
        words::inverse(ring.words(), f, terms)
    }

    fn derivative(f: &[W], ring: &AnyRing) -> Vec<W> {
        let (terms, modulus) = (f.iter().zip(0..).skip(1), ring.words());
        Vec::from_iter(paced(terms, 1).map(|(&term, k)| W::truncate(modulus.mul(term.into(), k))))
    }

    fn value(f: &[W], x: W, ring: &AnyRing) -> W {
        let modulus = ring.words();
        W::truncate(points::evaluate(
            W::view(f),
            modulus.reduce(x.into()),
            modulus,
        ))
    }
}

impl Sealed for Int {
    fn ring(&self) -> Result<AnyRing> {
        AnyRing::new(self.lend())
    }

    fn from_limbs(limbs: &[u64]) -> Result<Int> {
        Int::copied(false, limbs)
    }

    fn reduce(values: &mut [Int], ring: &AnyRing) -> Result<()> {
        let modulus = ring.modulus();
        for value in paced(values, modulus.len()) {
            if value.is_minus() || compare(value.limbs(), modulus).is_ge() {
                *value = Int::written(false, modulus.len(), |out| {
                    ring.write_residue(out, value.lend())
                })?;
            }
        }
        Ok(())
    }

    fn flattened(values: &[Int], ring: &AnyRing) -> Result<Vec<u64>> {
        ring.residues(values.iter().map(Int::lend))
    }

    fn flat<'a>(terms: &'a [Int], ring: &AnyRing, scratch: &'a mut Scratch) -> Result<&'a [u64]> {
        let width = ring.modulus().len();
        let limbs = scratch.limbs(terms.len().saturating_mul(width))?;
        paced(limbs.chunks_exact_mut(width).zip(terms), width)
            .for_each(|(out, term)| assign(out, term.limbs()));
        Ok(limbs)
    }

    fn append(terms: &[Int], ring: &AnyRing, list: &mut Vec<u64>) {
        for term in terms {
            let end = list.len() + ring.modulus().len();
            list.extend_from_slice(term.limbs());
            list.resize(end, 0);
        }
    }

    fn from_flat(terms: Vec<u64>, ring: &AnyRing) -> Result<Vec<Int>> {
        buffer::try_collected(
            paced(terms.chunks_exact(ring.modulus().len()), 8).map(|term| Int::copied(false, term)),
        )
    }

    fn resized(terms: &[Int], len: usize) -> Result<Vec<Int>> {
        let copy = |k: usize| terms.get(k).map_or(Ok(Int::ZERO), Int::try_clone);
        buffer::try_collected((0..len).map(copy))
    }
}

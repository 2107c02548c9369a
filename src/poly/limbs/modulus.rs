//! A modulus past a word, with its arithmetic on the limbs of single terms.

use std::sync::Arc;

use super::value::{Sum, Term};
use crate::buffer::{self, MAX_TERMS};
use crate::cache::{on_this_thread, per_thread};
use crate::error::{Error, Result, or_abort};
use crate::int::Int;
use crate::limbs::arithmetic::{
    add, add_multiple, assign, bit_len, compare_limbs, scale, sub, trimmed,
};
use crate::limbs::division::{divide_by_word, divide_exactly_by_word, remainder_by_word};
use crate::limbs::modulus::{
    LimbModulus, MAX_SHORT_LIMBS, Pairs, ShortModulus, Weight, is_probable_prime,
};
use crate::limbs::mul_into;
use crate::modular::WordModulus;
use crate::product::{MAX_SHARES, limbs_for, primes_for, share_primes};

/// A thread remembers its last modulus, and the last whose primality it tested, if they have up to this many limbs.
const MAX_REMEMBERED_LIMBS: usize = 256;
/// A term of a product sums at most 2 to this power products of terms.
const MAX_SUM_BITS: u64 = MAX_TERMS.ilog2() as u64 + 2;

// So a short modulus never needs more primes than there are, nor one of more than two sets.
const _: () = assert!(128 * MAX_SHORT_LIMBS as u64 + MAX_SUM_BITS < 50 * MAX_SHARES as u64);
const _: () = assert!(MAX_SUM_BITS <= 50);

per_thread!(static LAST_TESTED: (Vec<u64>, bool) = (Vec::new(), false));

/// The integers modulo m, for an m of two limbs or more.
pub struct LimbRing {
    pub(super) modulus: LimbModulus,
    pub(super) bits: u64,
    pub(super) short: Option<Short>,
    /// The terms 0 and 1.
    pub(super) zero_one: Vec<u64>,
}

/// What a modulus of up to [`MAX_SHORT_LIMBS`] has besides.
pub(super) struct Short {
    pub modulus: ShortModulus,
    /// For each set of primes that its products take: the residues of each `M/p`, and of `−M`.
    pub weights: [Vec<Weight>; 2],
}

fn weights(modulus: &LimbModulus, primes: usize) -> Result<Vec<Weight>> {
    let mut product = [0; limbs_for(MAX_SHARES)];
    product[0] = 1;
    for prime in share_primes(primes) {
        scale(&mut product, prime, 0);
    }
    buffer::try_collected(share_primes(primes).chain([1]).map(|divisor| {
        let (mut quotient, mut weight) = (product, [0; _]);
        divide_by_word(&mut quotient, divisor);
        let residue = &mut weight[..modulus.limbs().len()];
        modulus.take_residue(residue, divisor == 1, &mut quotient)?;
        Ok(weight)
    }))
}

impl LimbRing {
    /// The top limb is not zero.
    pub fn shared(limbs: &[u64]) -> Result<Arc<Self>> {
        per_thread!(static LAST: Option<Arc<LimbRing>> = None);
        let last = on_this_thread(&LAST, |last| last.clone()).flatten();
        if let Some(ring) = last.filter(|ring| ring.modulus.limbs() == limbs) {
            return Ok(ring);
        }
        let ring = Arc::new(Self::new(limbs)?);
        if ring.is_remembered() {
            on_this_thread(&LAST, |last| *last = Some(ring.clone()));
        }
        Ok(ring)
    }

    fn new(limbs: &[u64]) -> Result<Self> {
        let (modulus, bits) = (LimbModulus::new(limbs, u64::MAX)?, bit_len(limbs));
        let short = || {
            let fewest = primes_for(2 * bits);
            Ok(Short {
                modulus: ShortModulus::new(limbs)?,
                weights: [
                    weights(&modulus, fewest)?,
                    weights(&modulus, MAX_SHARES.min(fewest + 1))?,
                ],
            })
        };
        let mut zero_one = buffer::zeroed(2 * limbs.len())?;
        zero_one[limbs.len()] = 1;
        Ok(Self {
            short: (limbs.len() <= MAX_SHORT_LIMBS).then(short).transpose()?,
            modulus,
            bits,
            zero_one,
        })
    }

    #[inline(always)]
    pub(super) fn limbs(&self) -> usize {
        self.zero_one.len() / 2
    }

    /// Writes the residue of `±value`.
    pub fn take(&self, out: &mut [u64], negative: bool, value: &[u64]) -> Result<()> {
        self.modulus.residue(out, negative, value)
    }

    /// Whether a thread remembers this ring, and whether its modulus is prime.
    pub(super) fn is_remembered(&self) -> bool {
        self.limbs() <= MAX_REMEMBERED_LIMBS
    }

    /// The answer of [`is_prime`](Self::is_prime), if it was this thread's last.
    pub(super) fn known_primality(&self) -> Option<bool> {
        let own = |last: &mut (Vec<u64>, bool)| (last.0 == self.modulus.limbs()).then_some(last.1);
        on_this_thread(&LAST_TESTED, own).flatten()
    }

    /// By Baillie and PSW's test, which costs more than a short job.
    pub(super) fn is_prime(&self) -> Result<bool> {
        if let Some(is_prime) = self.known_primality() {
            return Ok(is_prime);
        }
        let (limbs, is_prime) = (
            self.modulus.limbs(),
            is_probable_prime(self.modulus.limbs())?,
        );
        if self.is_remembered() {
            on_this_thread(&LAST_TESTED, |last| *last = (limbs.to_vec(), is_prime));
        }
        Ok(is_prime)
    }

    /// A term's limbs. Only the default has fewer than the modulus.
    #[inline(always)]
    pub(super) fn view<'a>(&'a self, x: &'a Term) -> &'a [u64] {
        (x.get(..self.limbs())).unwrap_or(&self.zero_one[..self.limbs()])
    }

    /// The term that `edit` makes of a copy of `x`.
    #[inline(always)]
    pub(super) fn edited(&self, x: &Term, edit: impl FnOnce(&mut [u64])) -> Term {
        let mut term = x.clone();
        edit(term.padded(self.limbs()));
        term
    }

    #[inline]
    pub(super) fn add_to(&self, x: &mut [u64], y: &[u64]) {
        if add(x, y) || compare_limbs(x, self.modulus.limbs()).is_ge() {
            sub(x, self.modulus.limbs());
        }
    }

    #[inline]
    pub(super) fn multiply(&self, x: &mut [u64], y: &[u64]) {
        if let (Some(short), &[word]) = (&self.short, trimmed(y)) {
            return short.modulus.mul_word(x, word);
        }
        let mut product = Sum::default();
        self.add_products(&mut product, Pairs::in_step(x, y));
        self.write_sum(x, &mut product);
    }

    /// Prepares `y` for so many `uses` of a step that takes `sum` and x to `sum + x·y`.
    pub(super) fn multiplier(&self, y: &[u64], uses: usize) -> impl Fn(&mut [u64], &[u64]) {
        let short = self.short.as_ref().filter(|_| uses > y.len());
        let prepared = short.map(|short| (&short.modulus, short.modulus.multiples(y)));
        move |out, x| match &prepared {
            Some((modulus, multiples)) => modulus.mul_add(out, x, multiples),
            None => self.add_products_to(out, Pairs::in_step(x, y)),
        }
    }

    #[inline]
    pub(super) fn add_products(&self, sum: &mut Sum, pairs: Pairs<'_>) {
        match &self.short {
            Some(short) => short.modulus.add_products(sum, pairs),
            None => self.add_long_products(sum, pairs),
        }
    }

    #[inline(never)]
    fn add_long_products(&self, sum: &mut Sum, pairs: Pairs<'_>) {
        let (len, sum) = (2 * self.limbs(), sum.padded(2 * self.limbs() + 1));
        let product = &mut Sum::zero(len)[..len];
        let width = self.limbs();
        let term = |index: usize| pairs.b.get(index.checked_mul(width)?..)?.get(..width);
        pairs.for_each(pairs.a.chunks_exact(width), term, |x, y| {
            or_abort(mul_into(product, x, y));
            add(sum, product);
        });
    }

    /// Writes the residue of a sum of products.
    #[inline]
    pub(super) fn write_products(&self, out: &mut [u64], pairs: Pairs<'_>) {
        let mut sum = Sum::default();
        self.add_products(&mut sum, pairs);
        self.write_sum(out, &mut sum);
    }

    /// Adds a sum of products to a term.
    #[inline]
    pub(super) fn add_products_to(&self, term: &mut [u64], pairs: Pairs<'_>) {
        let mut sum = Sum::new(term);
        self.add_products(&mut sum, pairs);
        self.write_sum(term, &mut sum);
    }

    /// Writes the residue of a sum, which it may spoil.
    #[inline]
    pub(super) fn write_sum(&self, out: &mut [u64], sum: &mut Sum) {
        match &self.short {
            Some(short) => short.modulus.reduce(out, sum),
            None => or_abort(self.modulus.take_residue(out, false, sum)),
        }
    }

    /// Divides a term by a word: with the right multiple of the modulus added, that is exact.
    pub(super) fn divide_by_word(&self, x: &mut [u64], word: u64) -> Result<()> {
        let (divisor, modulus) = (WordModulus::new(word)?, self.modulus.limbs());
        let unit = divisor.inverse(remainder_by_word(modulus, word));
        let unit = unit.map_err(|_| Error::BigNotInvertible { bits: self.bits })?;
        let factor = divisor.sub(0, divisor.mul(unit, remainder_by_word(x, word)));
        let mut sum = Sum::new(x);
        let sum = sum.padded(x.len() + 1);
        sum[x.len()] = add_multiple(sum, modulus, factor);
        divide_exactly_by_word(sum, word);
        assign(x, sum);
        Ok(())
    }

    pub(super) fn invert(&self, x: &Term) -> Result<Term> {
        if self.view(x) == &self.zero_one[self.limbs()..] {
            return Ok(x.clone());
        }
        let modulus = Int::copied(false, self.modulus.limbs())?;
        let inverse = Int::copied(false, x)?.try_modinv(&modulus)?;
        let inverse = inverse.ok_or(Error::BigNotInvertible { bits: self.bits })?;
        Ok(self.edited(x, |term| assign(term, inverse.limbs())))
    }
}

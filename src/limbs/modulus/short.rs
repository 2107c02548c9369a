//! Sums of products modulo an m of a few limbs, odd or even, with no scratch. Here B is 2^64.
//!
//! Words times kept residues add up to a value that is only a little longer than m. One step of
//! Barrett's reduction (1986) then takes off the rest.

use crate::error::Result;
use crate::limbs::arithmetic::{assign, bit_len, compare_limbs, double_word, negate, sub};
use crate::limbs::division::divide_into;
use crate::limbs::shifts::funnel;
use crate::simd::Column;

/// The most limbs in the modulus.
pub const MAX_SHORT_LIMBS: usize = 9;

/// A residue, with zeros on top.
pub type Weight = [u64; MAX_SHORT_LIMBS];
/// The residues of some value times each power of B.
pub type Multiples = [Weight; MAX_SHORT_LIMBS + 1];
/// A value under `2^68·m`.
type Long = [u64; MAX_SHORT_LIMBS + 2];

/// A modulus of n limbs, from 2 up.
pub struct ShortModulus {
    limbs: Weight,
    /// `B^n − m`.
    negated: Weight,
    len: usize,
    /// `⌊2^(bits + 126) / m⌋`.
    reciprocal: u128,
    /// The residues of `B^n` to `B^(2n)`.
    powers: Multiples,
}

/// Pairs of terms: each of `a` with the term of `b` at `first`, `first + step` and so on.
#[derive(Clone, Copy)]
pub struct Pairs<'a> {
    pub a: &'a [u64],
    pub b: &'a [u64],
    pub first: usize,
    /// It may be negative. The pairs end where either list does.
    pub step: isize,
}

impl<'a> Pairs<'a> {
    /// The terms of each that have one index.
    pub fn in_step(a: &'a [u64], b: &'a [u64]) -> Self {
        Self {
            a,
            b,
            first: 0,
            step: 1,
        }
    }

    /// The terms of `a` from 0 up, and those of `b` from `first` down.
    pub fn opposed(a: &'a [u64], b: &'a [u64], first: usize) -> Self {
        let step = -1;
        Self { a, b, first, step }
    }

    /// Calls `visit` with each pair, where `a` and `b` give the terms of the two lists.
    #[inline(always)]
    pub fn for_each<T>(
        self,
        a: impl Iterator<Item = T>,
        b: impl Fn(usize) -> Option<T>,
        mut visit: impl FnMut(T, T),
    ) {
        let mut index = self.first;
        for x in a {
            let Some(y) = b(index) else { return };
            visit(x, y);
            index = index.wrapping_add_signed(self.step);
        }
    }
}

/// Calls a method that takes the modulus's length as a constant, so that its loops unroll.
macro_rules! unrolled {
    ($this:ident.$method:ident $arguments:tt) => {
        match $this.len {
            2 => $this.$method::<2> $arguments,
            3 => $this.$method::<3> $arguments,
            4 => $this.$method::<4> $arguments,
            5 => $this.$method::<5> $arguments,
            6 => $this.$method::<6> $arguments,
            7 => $this.$method::<7> $arguments,
            8 => $this.$method::<8> $arguments,
            _ => $this.$method::<MAX_SHORT_LIMBS> $arguments,
        }
    };
}

impl ShortModulus {
    /// The top limb is not zero.
    pub fn new(modulus: &[u64]) -> Result<Self> {
        let (len, top) = (modulus.len(), bit_len(modulus) as usize + 126);
        let (mut power, mut quotient) = ([0; MAX_SHORT_LIMBS + 2], [0; 3]);
        power[top / 64] = 1 << (top % 64);
        divide_into(&mut quotient, &mut power[..len + 2], modulus)?;
        let mut this = Self {
            limbs: [0; _],
            negated: [0; _],
            len,
            reciprocal: double_word(&quotient[..2]),
            powers: [[0; _]; _],
        };
        assign(&mut this.limbs, modulus);
        this.negated = this.limbs;
        negate(&mut this.negated[..len]);
        let (mut power, mut below): (Weight, Long) = ([0; _], [0; _]);
        below[len] = 1;
        unrolled!(this.finish(&mut power, below));
        this.powers = this.multiples(&power[..len]);
        Ok(this)
    }

    /// Prepares a residue for [`mul_add`](Self::mul_add).
    pub fn multiples(&self, x: &[u64]) -> Multiples {
        let mut multiples = [[0; _]; _];
        assign(&mut multiples[0], x);
        for k in 0..self.len {
            let mut shifted: Long = [0; _];
            shifted[1..=MAX_SHORT_LIMBS].copy_from_slice(&multiples[k]);
            unrolled!(self.finish(&mut multiples[k + 1], shifted));
        }
        multiples
    }

    /// Adds the products of the pairs to a sum of `2n + 1` limbs, which holds 2^64 of them.
    #[inline]
    pub fn add_products(&self, sum: &mut [u64], pairs: Pairs<'_>) {
        unrolled!(self.add_products_of(sum, pairs))
    }

    /// Writes the residue of a sum of `2n + 1` limbs.
    #[inline]
    pub fn reduce(&self, out: &mut [u64], sum: &[u64]) {
        unrolled!(self.fold(out, Some(sum), &sum[self.len..], &self.powers))
    }

    /// Turns a residue into that of its sum with `x·y`, from the multiples of y.
    #[inline]
    pub fn mul_add(&self, sum: &mut [u64], x: &[u64], multiples: &Multiples) {
        unrolled!(self.fold(sum, None, x, multiples))
    }

    /// Turns a residue into that of its product with a word.
    #[inline]
    pub fn mul_word(&self, x: &mut [u64], word: u64) {
        unrolled!(self.mul_word_of(x, word))
    }

    /// Writes the residue of `Σ words[j]·weights[j]`, for up to 2^13 words under 2^50.
    #[inline]
    pub fn combine(&self, out: &mut [u64], words: &[u64], weights: &[Weight]) {
        unrolled!(self.combine_of(out, words, weights))
    }

    /// One pass over the pairs for each two columns, whose sums stay in registers.
    #[inline(never)]
    fn add_products_of<const N: usize>(&self, sum: &mut [u64], pairs: Pairs<'_>) {
        let (sum, mut even) = (&mut sum[..=2 * N], Column::default());
        let (a, b) = (pairs.a.as_chunks::<N>().0, pairs.b.as_chunks::<N>().0);
        macro_rules! passes {
            ($($pass:literal)*) => {$(
                if $pass < N {
                    let (column, mut odd) = (2 * $pass, Column::new(sum[2 * $pass + 1]));
                    even.add(Column::new(sum[column]));
                    pairs.for_each(a.iter(), |index| b.get(index), #[inline(always)] |x, y| {
                        for i in 0..N {
                            if i <= column && column - i < N {
                                even.add_product(x[i], y[column - i]);
                            }
                            if i <= column + 1 && column + 1 - i < N {
                                odd.add_product(x[i], y[column + 1 - i]);
                            }
                        }
                    });
                    sum[column] = even.pop();
                    even.add(odd);
                    sum[column + 1] = even.pop();
                }
            )*};
        }
        passes!(0 1 2 3 4 5 6 7 8);
        sum[2 * N] += even.pop();
    }

    /// Writes the residue of `low + Σ words[i]·multiples[i]`, for N words or one more. The default
    /// for the N limbs of `low` is `out`. They are under `B·m`, and so is each of the products.
    #[inline(never)]
    fn fold<const N: usize>(
        &self,
        out: &mut [u64],
        low: Option<&[u64]>,
        words: &[u64],
        multiples: &Multiples,
    ) {
        let (low, top) = (&low.unwrap_or(out)[..N], words.get(N).map_or(0, |&top| top));
        let (mut value, mut column): (Long, _) = ([0; _], Column::default());
        for k in 0..N {
            column.add(Column::new(low[k]));
            for (&word, multiple) in words[..N].iter().zip(multiples) {
                column.add_product(word, multiple[k]);
            }
            column.add_product(top, multiples[N][k]);
            value[k] = column.pop();
        }
        (value[N], value[N + 1]) = (column.pop(), column.pop());
        self.finish::<N>(out, value);
    }

    #[inline(never)]
    fn mul_word_of<const N: usize>(&self, x: &mut [u64], word: u64) {
        let (mut value, mut column): (Long, _) = ([0; _], Column::default());
        for (place, &limb) in value.iter_mut().zip(&x[..N]) {
            column.add_product(word, limb);
            *place = column.pop();
        }
        value[N] = column.pop();
        self.finish::<N>(x, value);
    }

    /// A column is under 2^127.
    #[inline(never)]
    fn combine_of<const N: usize>(&self, out: &mut [u64], words: &[u64], weights: &[Weight]) {
        let mut columns = [0; N];
        for (&word, weight) in words.iter().zip(weights) {
            for k in 0..N {
                columns[k] += u128::from(word) * u128::from(weight[k]);
            }
        }
        let (mut value, mut carry): (Long, _) = ([0; _], 0);
        for k in 0..N {
            carry += columns[k];
            (value[k], carry) = (carry as u64, carry >> 64);
        }
        value[N] = carry as u64;
        self.finish::<N>(out, value);
    }

    /// The quotient is about `⌊value / 2^(bits − 60)⌋·reciprocal / 2^186`. Each of its five roundings
    /// loses under 2^−58. So its whole part is right, unless its fraction is within 2^−55 of 1. Then
    /// it may be one short, and under 2m is left.
    #[inline(always)]
    fn finish<const N: usize>(&self, out: &mut [u64], value: Long) {
        let shift = self.limbs[N - 1].leading_zeros();
        let limb = |k: usize| u128::from(funnel(value[k], value[k - 1], shift));
        let top = limb(N + 1) << 124 | limb(N) << 60 | limb(N - 1) >> 4;
        let halves = |x: u128| (x as u64 as u128, x >> 64);
        let (x, y) = (halves(top), halves(self.reciprocal));
        let estimate = x.1 * y.1 + ((x.1 * y.0) >> 64) + ((x.0 * y.1) >> 64);
        let (quotient, fraction) = (estimate >> 58, (estimate as u64) << 6);

        // Only the low N + 1 limbs count, and there `−m` is `B^N − m` with all ones on top.
        let ([low, high], mut column) = (
            [quotient as u64, (quotient >> 64) as u64],
            Column::default(),
        );
        for (k, limb) in out[..N].iter_mut().enumerate() {
            column.add(Column::new(value[k]));
            column.add_product(low, self.negated[k]);
            if k > 0 {
                column.add_product(high, self.negated[k - 1]);
            }
            *limb = column.pop();
        }
        if fraction.leading_ones() >= 55 {
            column.add_product(high, self.negated[N - 1]);
            self.correct(
                &mut out[..N],
                column.pop().wrapping_add(value[N]).wrapping_sub(low),
            );
        }
    }

    #[cold]
    fn correct(&self, rest: &mut [u64], top: u64) {
        let modulus = &self.limbs[..self.len];
        if top != 0 || compare_limbs(rest, modulus).is_ge() {
            sub(rest, modulus);
        }
    }
}

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;

    use super::*;
    use crate::common::words;

    fn value(limbs: &[u64]) -> BigUint {
        (limbs.iter().rev()).fold(BigUint::ZERO, |sum, &limb| (sum << 64u32) + limb)
    }

    fn limbs(value: BigUint, len: usize) -> Vec<u64> {
        let mut limbs = value.to_u64_digits();
        limbs.resize(len, 0);
        limbs
    }

    #[test]
    fn the_largest_sums_and_those_beside_multiples_are_reduced() {
        for len in 2..=MAX_SHORT_LIMBS {
            let lows = [vec![0; len - 1], vec![!0; len - 1], words(1, len - 1)];
            for (low, top) in (lows.iter()).flat_map(|low| [1, 2, 1 << 63, !0].map(|k| (low, k))) {
                let all = [&low[..], &[top]].concat();
                let (modulus, m) = (ShortModulus::new(&all).unwrap(), value(&all));
                let (most, mut out) = (value(&vec![!0; 2 * len + 1]), vec![0; len]);
                let multiples = [1, 2, 3].map(|k| &most / &m / BigUint::from(3u8).pow(k * k) * &m);
                let near = multiples.iter().flat_map(|x| [x - 1u8, x.clone(), x + 1u8]);
                for sum in near.chain([most, m.clone(), BigUint::ZERO]) {
                    modulus.reduce(&mut out, &limbs(sum.clone(), 2 * len + 1));
                    assert_eq!(value(&out), sum % &m);
                }
                let weight: Weight = limbs(&m - 1u8, MAX_SHORT_LIMBS).try_into().unwrap();
                let (count, word) = (1 << 13, (1 << 50) - 1);
                modulus.combine(&mut out, &vec![word; count], &vec![weight; count]);
                assert_eq!(value(&out), (&m - 1u8) * word * count % &m);
            }
        }
    }
}

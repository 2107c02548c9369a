//! Schoolbook modulo a word: in vectors where the modulus has a field, else a product at a time.

use super::choice::Schoolbook;
use super::short_lanes::{Leaves, in_lanes};
use crate::error::Result;
use crate::modular::{Fields, Modulus, Narrow, Word};
use crate::simd::{self, with_cpu};

/// Fills `out` with `long·short` modulo `modulus`. Neither is empty.
#[inline]
pub fn schoolbook<W: Word>(
    method: Schoolbook,
    operands @ [long, short]: [&[W]; 2],
    modulus: &Modulus,
    out: &mut [W],
) -> Result<()> {
    match method {
        Schoolbook::Narrow => with_cpu!(|cpu| in_lanes(Narrow::new(cpu, modulus), operands, out)),
        Schoolbook::Medium => {
            with_cpu!(|cpu| in_lanes(Leaves::new(cpu.medium(modulus), modulus), operands, out))
        }
        Schoolbook::Wide => {
            with_cpu!(|cpu| in_lanes(Leaves::new(cpu.wide(modulus), modulus), operands, out))
        }
        Schoolbook::Words => {
            simd::vectorised(
                #[inline(always)]
                || by_words(long, short, modulus, out),
            );
            Ok(())
        }
    }
}

#[inline(always)]
fn by_words<W: Word>(a: &[W], b: &[W], modulus: &Modulus, out: &mut [W]) {
    let bits = |words: &[W]| u128::from(words.iter().fold(0, |all, &word| all | word.into()));
    if size_of::<W>() <= 4 || (bits(a) * bits(b)).checked_mul(b.len() as u128).is_some() {
        add_up::<W, false>(a, b, modulus, out);
    } else {
        add_up::<W, true>(a, b, modulus, out);
    }
}

/// A sum of products of words. Unless it `CARRIES`, it stays under 2^128.
#[derive(Clone, Copy, Default)]
struct Sum<const CARRIES: bool> {
    low: u128,
    carries: u64,
}

impl<const CARRIES: bool> Sum<CARRIES> {
    #[inline(always)]
    fn add_product<W: Word>(&mut self, x: W, y: W) {
        let product = u128::from(x.into()) * u128::from(y.into());
        let carry;
        (self.low, carry) = self.low.overflowing_add(product);
        self.carries += u64::from(CARRIES && carry);
    }

    /// With `radix` as 2^64 reduced, the two words fold to under `modulus·2^64`.
    #[inline(always)]
    fn reduce<W: Word>(self, modulus: &Modulus, radix: u64) -> W {
        let mut high = self.low >> 64;
        if CARRIES {
            high = modulus
                .reduce_wide(u128::from(self.carries) << 64 | high)
                .into();
        }
        let folded = high * u128::from(radix) + u128::from(self.low as u64);
        W::truncate(modulus.div_rem(folded).1)
    }
}

/// Two neighbouring terms at a time: they share their factors, and halve the loops.
#[inline(always)]
fn add_up<W: Word, const CARRIES: bool>(a: &[W], b: &[W], modulus: &Modulus, out: &mut [W]) {
    let (modulus, radix) = (&{ *modulus }, modulus.power_of_two(64));
    for (pair, terms) in out.chunks_mut(2).enumerate() {
        let k = 2 * pair;
        let (first, end) = ((k + 1).saturating_sub(b.len()), a.len().min(k + 1));
        let [mut even, mut odd] = [Sum::<CARRIES>::default(); 2];
        // Term k takes `a[i]·b[k − i]`, and term k + 1 takes `a[i]·b[k + 1 − i]`.
        let mut above = b.get(k + 1 - first).copied().unwrap_or_default();
        let (xs, ys) = (&a[first..end], &b[k + 1 - end..][..end - first]);
        for i in 0..xs.len() {
            let (x, y) = (xs[i], ys[xs.len() - 1 - i]);
            even.add_product(x, y);
            odd.add_product(x, above);
            above = y;
        }
        terms[0] = even.reduce(modulus, radix);
        if let Some(term) = terms.get_mut(1) {
            odd.add_product(a.get(end).copied().unwrap_or_default(), above);
            *term = odd.reduce(modulus, radix);
        }
    }
}

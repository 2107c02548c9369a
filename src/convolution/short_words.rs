//! Schoolbook modulo a word: in vectors for a narrow modulus, else a product at a time.

use crate::buffer::{self, Buffer};
use crate::error::Result;
use crate::modular::{Field, Modulus, NARROW_LIMIT, Narrow, RUN, Word, Words, WordsMut};
use crate::simd::{self, Cpu, Vector, with_cpu};
use crate::transform::ALIGNMENT;

/// Terms of the product that the vectors find at a time, so that their factors stay in cache.
const BLOCK: usize = 2048;
/// Fewer products than this do not pay for copying the operands.
const MIN_PRODUCTS_IN_LANES: usize = 48;

/// Fills `out` with `long·short` modulo `modulus`. Neither is empty.
#[inline]
pub fn schoolbook<W: Word>(
    long: &[W],
    short: &[W],
    modulus: &Modulus,
    out: &mut [W],
) -> Result<()> {
    let products = long.len().saturating_mul(short.len());
    if modulus.value() < NARROW_LIMIT && products >= MIN_PRODUCTS_IN_LANES {
        let reach = short.len().next_multiple_of(ALIGNMENT);
        // Two lanes a word: the weights, a block, its reach back, and zeros on both sides.
        let mut scratch = Buffer::new(reach + out.len().min(BLOCK) / 2 + 2 * ALIGNMENT)?;
        let (weights, window) = buffer::cast_mut::<u64, u32>(&mut scratch).split_at_mut(reach);
        with_cpu!(|cpu| cpu.run(
            #[inline(always)]
            move || in_lanes(
                Narrow::new(cpu, modulus),
                [long, short],
                weights,
                window,
                out
            )
        ));
    } else {
        simd::vectorised(
            #[inline(always)]
            || by_words(long, short, modulus, out),
        );
    }
    Ok(())
}

/// Fills the start of `lanes` with the words, reduced, and zeros up to a whole vector.
#[inline(always)]
fn load<C: Cpu, W: Word>(field: Narrow<C>, words: &[W], lanes: &mut [u32]) {
    let width = Narrow::<C>::LANES;
    for (words, lanes) in words.chunks(width).zip(lanes.chunks_exact_mut(width)) {
        let mut padded = [W::default(); ALIGNMENT];
        let whole = if words.len() == width {
            words
        } else {
            padded[..words.len()].copy_from_slice(words);
            &padded
        };
        let loose = match W::view(whole) {
            Words::U32(words) => field.load_u32(words),
            Words::U64(words) => field.load_u64(words),
        };
        field.weights(loose).store(lanes);
    }
}

/// Fills `out`, which is at most a vector long, from a tight vector.
#[inline(always)]
fn store<C: Cpu, W: Word>(field: Narrow<C>, sum: C::U32, out: &mut [W]) {
    let mut padded = [W::default(); ALIGNMENT];
    let is_whole = out.len() == Narrow::<C>::LANES;
    match W::view_mut(if is_whole { out } else { &mut padded }) {
        WordsMut::U32(words) => field.store_u32(sum, words),
        WordsMut::U64(words) => field.store_u64(sum, words),
    }
    if !is_whole {
        out.copy_from_slice(&padded[..out.len()]);
    }
}

#[inline(always)]
fn in_lanes<C: Cpu, W: Word>(
    field: Narrow<C>,
    [long, short]: [&[W]; 2],
    weights: &mut [u32],
    window: &mut [u32],
    out: &mut [W],
) {
    let (lanes, reach) = (Narrow::<C>::LANES, short.len().next_multiple_of(RUN));
    weights[reach - RUN..reach].fill(0);
    load(field, short, weights);
    window[..ALIGNMENT].fill(0);
    for (block, out) in out.chunks_mut(BLOCK).enumerate() {
        let start = block * BLOCK;
        let first = start.saturating_sub(reach);
        let terms = &long[first..long.len().min(start + BLOCK)];
        window[ALIGNMENT + terms.len()..][..2 * ALIGNMENT].fill(0);
        load(field, terms, &mut window[ALIGNMENT..]);
        for (index, out) in out.chunks_mut(lanes).enumerate() {
            // Only the runs of weights that meet a term.
            let place = start - first + index * lanes;
            let low = (place + 1).saturating_sub(terms.len()) / RUN * RUN;
            let high = reach.min((place + lanes).next_multiple_of(RUN));
            let centre = ALIGNMENT + place;
            let shifts = &window[centre - high..centre - low + lanes];
            store(field, field.long_dot(shifts, &weights[low..high]), out);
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

//! Schoolbook modulo a word: in vectors for a narrow modulus, else a product at a time.

use crate::buffer::{self, Buffer};
use crate::error::Result;
use crate::modular::{Field, Modulus, NARROW_LIMIT, Narrow, RUN, Word, reduced};
use crate::simd::{Cpu, with_cpu};
use crate::transform::ALIGNMENT;

/// Terms of the longer operand that the vectors take at a time, so that they stay in cache.
const BLOCK: usize = 2048;
/// Fewer products than this do not pay for copying the operands.
const MIN_PRODUCTS_IN_LANES: usize = 48;

/// Fills `out` with `long·short` modulo `modulus`. Neither is empty.
pub fn schoolbook<W: Word>(
    long: &[W],
    short: &[W],
    modulus: &Modulus,
    out: &mut [W],
) -> Result<()> {
    if modulus.value() < NARROW_LIMIT
        && long.len().saturating_mul(short.len()) >= MIN_PRODUCTS_IN_LANES
    {
        let short = reduced(short, modulus)?;
        return with_cpu!(|cpu| in_lanes(Narrow::new(cpu, modulus), modulus, long, &short, out));
    }
    by_words(long, short, modulus, out);
    Ok(())
}

/// Copies `words` into `padded` from `start` on, between zeros.
#[inline(always)]
fn pad<W: Word>(words: &[W], start: usize, padded: &mut [u32]) {
    padded.fill(0);
    for (lane, &word) in padded[start..].iter_mut().zip(words) {
        *lane = word.into() as u32;
    }
}

fn in_lanes<C: Cpu, W: Word>(
    field: Narrow<C>,
    modulus: &Modulus,
    long: &[W],
    short: &[W],
    out: &mut [W],
) -> Result<()> {
    let lanes = Narrow::<C>::LANES;
    let reach = short.len().next_multiple_of(RUN);
    let block = BLOCK.min(out.len().next_multiple_of(ALIGNMENT));
    let mut scratch = Buffer::new(reach + block)?;
    let (weights, rest) = buffer::cast_mut::<u64, u32>(&mut scratch).split_at_mut(reach);
    let (window, sums) = rest.split_at_mut(reach + block);
    pad(short, 0, weights);
    for (start, out) in (0..).step_by(BLOCK).zip(out.chunks_mut(BLOCK)) {
        // Place `reach + j` of the window holds term `start + j`.
        let first = usize::saturating_sub(start, reach);
        let terms = reduced(
            &long[first.min(long.len())..long.len().min(start + BLOCK)],
            modulus,
        )?;
        field.cpu().run(
            #[inline(always)]
            || {
                let offset = reach + first - start;
                pad(&terms, offset, window);
                for j in (0..out.len()).step_by(lanes) {
                    // Only the weights that meet a term of the window, in whole runs.
                    let low = (reach + j + 1)
                        .saturating_sub(offset + terms.len())
                        .min(reach)
                        / RUN
                        * RUN;
                    let high = (reach + j + lanes - offset)
                        .next_multiple_of(RUN)
                        .min(reach);
                    let sum = field.long_dot(
                        &window[reach + j - high..reach + j - low + lanes],
                        &weights[low..high],
                    );
                    field.store_u32(sum, &mut sums[j..]);
                }
                for (term, &sum) in out.iter_mut().zip(&*sums) {
                    *term = W::truncate(sum.into());
                }
            },
        );
    }
    Ok(())
}

/// A sum of products of any words.
#[derive(Clone, Copy, Default)]
struct Sum {
    low: u128,
    carries: u64,
}

impl Sum {
    #[inline(always)]
    fn add_product<W: Word>(&mut self, x: W, y: W) {
        let carry;
        (self.low, carry) = self
            .low
            .overflowing_add(u128::from(x.into()) * u128::from(y.into()));
        self.carries += u64::from(size_of::<W>() > 4 && carry);
    }

    #[inline(always)]
    fn reduce<W: Word>(self, modulus: &Modulus) -> W {
        let high = u128::from(self.carries) << 64 | self.low >> 64;
        let high = if high < modulus.value().into() {
            high as u64
        } else {
            modulus.reduce_wide(high)
        };
        W::truncate(
            modulus
                .div_rem(u128::from(high) << 64 | u128::from(self.low as u64))
                .1,
        )
    }
}

/// Two neighbouring terms at a time: they share their factors, and halve the loops.
fn by_words<W: Word>(a: &[W], b: &[W], modulus: &Modulus, out: &mut [W]) {
    crate::simd::vectorised(
        #[inline(always)]
        || {
            for (k, terms) in (0usize..).step_by(2).zip(out.chunks_mut(2)) {
                let (first, end) = ((k + 1).saturating_sub(b.len()), a.len().min(k + 1));
                let (mut even, mut odd) = (Sum::default(), Sum::default());
                // Term k takes `a[i]·b[k − i]`, and term k + 1 takes `a[i]·b[k + 1 − i]`.
                let mut above = b.get(k + 1 - first).copied().unwrap_or_default();
                for (&x, &y) in a[first..end]
                    .iter()
                    .zip(b[k + 1 - end..=k - first].iter().rev())
                {
                    even.add_product(x, y);
                    odd.add_product(x, above);
                    above = y;
                }
                terms[0] = even.reduce(modulus);
                if let Some(term) = terms.get_mut(1) {
                    odd.add_product(a.get(end).copied().unwrap_or_default(), above);
                    *term = odd.reduce(modulus);
                }
            }
        },
    );
}

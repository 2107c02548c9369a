//! A few terms of a product, each as a sum over the operands.

use super::slices::{skipped, truncated};
use super::thresholds::{MIN_BLOCK, TAIL_RUN};
use crate::modular::{Field, Modulus, NARROW_LIMIT, Narrow, Word};
use crate::simd::{Cpu, with_cpu};

/// `Σ a[i]·b[last − i]` over the last terms of `b`, as far as both go.
#[inline]
pub fn product_term<W: Word>(a: &[W], b: &[W], modulus: &Modulus) -> u64 {
    // At most 2^34 products, each in two halves under 2^64.
    let pairs = a.iter().zip(b.iter().rev());
    let (low, high) = pairs.fold((0u128, 0u128), |(low, high), (&x, &y)| {
        let product = u128::from(x.into()) * u128::from(y.into());
        (low + u128::from(product as u64), high + (product >> 64))
    });
    let high = modulus.reduce_wide(high + (low >> 64));
    modulus.reduce_wide(u128::from(high) << 64 | u128::from(low as u64))
}

/// The `len ≤ MIN_BLOCK` terms of `known·factor` that follow `known`, which is whole blocks.
pub fn tail_carry<W: Word>(
    known: &[W],
    factor: &[W],
    len: usize,
    modulus: &Modulus,
) -> [u64; MIN_BLOCK] {
    let mut sums = [0; MIN_BLOCK];
    if len > 0 && modulus.value() < NARROW_LIMIT {
        with_cpu!(|cpu| in_lanes(Narrow::new(cpu, modulus), known, factor, len, &mut sums));
    } else {
        for (k, sum) in sums[..len].iter_mut().enumerate() {
            *sum = product_term(skipped(factor, k + 1), known, modulus);
        }
    }
    sums
}

fn in_lanes<C: Cpu, W: Word>(
    field: Narrow<C>,
    known: &[W],
    factor: &[W],
    len: usize,
    sums: &mut [u64; MIN_BLOCK],
) {
    #[inline(always)]
    fn narrow<W: Word>(words: &[W], lanes: &mut [u32]) {
        for (lane, &word) in lanes.iter_mut().zip(words) {
            *lane = word.into() as u32;
        }
        lanes[words.len()..].fill(0);
    }
    let (mut weights, mut window) = ([0; TAIL_RUN], [0; TAIL_RUN + MIN_BLOCK]);
    field.cpu().run(
        #[inline(always)]
        || {
            for (run, start) in known
                .rchunks(TAIL_RUN)
                .zip((0..factor.len()).step_by(TAIL_RUN))
            {
                let weights = &mut weights[..run.len()];
                narrow(run, weights);
                narrow(truncated(&factor[start..], window.len()), &mut window);
                for k in (0..len).step_by(Narrow::<C>::LANES) {
                    let dot = field.long_dot(&window[k..], weights);
                    let sum = field.add(field.tighten(field.load_u64(&sums[k..])), dot);
                    field.store_u64(field.tighten(sum), &mut sums[k..]);
                }
            }
        },
    );
}

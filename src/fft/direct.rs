//! The transform of a short odd length by its definition, for the radices that have no codelet.
//!
//! As in the odd codelets, terms `j` and `−j` are folded first. But here a vector holds adjacent
//! frequencies of one column, so a single column fills it.

use num_complex::Complex64;

use super::codelets::add_sub_i;
use super::roots::root;
use crate::buffer::reserved;
use crate::error::Result;
use crate::simd::{ComplexVector, Slot};

/// The largest radix.
pub const MAX_RADIX: usize = 31;
/// Vectors of frequencies that are summed side by side, to hide the latency of each sum.
const VECTORS: usize = 2;

/// The sum and the difference of terms `j` and `−j`, from `j = 1` up.
pub type Folded = [[Complex64; 2]; MAX_RADIX / 2];

/// The cosines and sines that [`transform`] reads, in its order, for vectors of `points`.
pub fn weights(radix: usize, points: usize) -> Result<Vec<Complex64>> {
    let (half, group) = (radix / 2, VECTORS * points);
    let mut weights = reserved(2 * half * half.next_multiple_of(group))?;
    for first in (1..half + 1).step_by(group) {
        for j in 1..half + 1 {
            for index in 0..2 * group {
                let w = root((j * (first + index % group) % radix) as u64, radix as u64);
                let weight = if index < group { w.re } else { w.im };
                weights.push(Complex64::new(weight, weight));
            }
        }
    }
    Ok(weights)
}

/// Writes frequency `k` of the terms `term(0..radix)` to `target[k·stride]`, after reading them all.
///
/// The last group of frequencies may pass the middle, and then repeats some. `radix` is over a group.
#[inline(always)]
pub fn transform<V: ComplexVector>(
    cpu: V::Cpu,
    (radix, mut weights): (usize, &[Complex64]),
    term: impl Fn(usize) -> Complex64,
    folded: &mut Folded,
    (target, stride): (&[Slot], usize),
) {
    let (folded, first) = (&mut folded[..radix / 2], term(0));
    let mut total = first;
    for (j, pair) in folded.iter_mut().enumerate() {
        let (low, high) = (term(1 + j), term(radix - 1 - j));
        *pair = [low + high, low - high];
        total += pair[0];
    }
    target[0].set(total);
    let (mut up, mut down) = (0, radix * stride);
    while !weights.is_empty() {
        let mut cosines = [V::splat(cpu, first.re, first.im); VECTORS];
        let mut sines = [V::splat(cpu, 0.0, 0.0); VECTORS];
        let group;
        (group, weights) = weights.split_at(folded.len() * 2 * VECTORS * V::POINTS);
        for ([sum, difference], row) in folded
            .iter()
            .zip(group.chunks_exact(2 * VECTORS * V::POINTS))
        {
            let sum = V::splat(cpu, sum.re, sum.im);
            let difference = V::splat(cpu, difference.re, difference.im);
            for v in 0..VECTORS {
                cosines[v] = sum.mul_add(V::load(cpu, &row[v * V::POINTS..]), cosines[v]);
                sines[v] =
                    difference.mul_add(V::load(cpu, &row[(VECTORS + v) * V::POINTS..]), sines[v]);
            }
        }
        for v in 0..VECTORS {
            let [positive, negative] = add_sub_i(cpu, cosines[v], sines[v]);
            for point in 0..V::POINTS {
                (up, down) = (up + stride, down - stride);
                positive.store_point(point, &target[up]);
                negative.store_point(point, &target[down]);
            }
        }
    }
}

//! Codelets: the transforms of the lengths that serve as radices, on several columns at once.

use std::f64::consts::FRAC_1_SQRT_2;

use num_complex::Complex64;

use super::roots::root;
use crate::simd::ComplexVector;

/// Up to this radix, each has a codelet of its own.
pub const MAX_UNROLLED: usize = 12;
/// Up to this one, the primes share the loops of [`odd`].
pub const MAX_RADIX: usize = 31;

/// Transforms `x`, of `R ≤ MAX_UNROLLED` rows.
#[inline(always)]
pub fn unrolled<V: ComplexVector, const R: usize>(cpu: V::Cpu, x: &mut [V]) {
    match R {
        2 => (x[0], x[1]) = (x[0] + x[1], x[0] - x[1]),
        4 => [x[0], x[1], x[2], x[3]] = four(cpu, [x[0], x[1], x[2], x[3]]),
        6 => good_thomas::<V, 2, 3>(cpu, x),
        8 => eight(cpu, x),
        10 => good_thomas::<V, 2, 5>(cpu, x),
        12 => good_thomas::<V, 4, 3>(cpu, x),
        _ => odd::<V, R>(cpu, x, &const { small_matrix(R) }),
    }
}

/// `[a + i·b, a − i·b]`.
#[inline(always)]
fn add_sub_i<V: ComplexVector>(cpu: V::Cpu, a: V, b: V) -> [V; 2] {
    let swapped = b.swap();
    [
        swapped.mul_add(V::splat(cpu, -1.0, 1.0), a),
        swapped.mul_add(V::splat(cpu, 1.0, -1.0), a),
    ]
}

#[inline(always)]
fn four<V: ComplexVector>(cpu: V::Cpu, [a, b, c, d]: [V; 4]) -> [V; 4] {
    let (even, odd) = (a + c, b + d);
    let [third, first] = add_sub_i(cpu, a - c, b - d);
    [even + odd, first, even - odd, third]
}

#[inline(always)]
fn eight<V: ComplexVector>(cpu: V::Cpu, x: &mut [V]) {
    let scale = V::splat(cpu, FRAC_1_SQRT_2, FRAC_1_SQRT_2);
    let (first, third) = (x[1] - x[5], x[3] - x[7]);
    let (real, imaginary) = ((first - third) * scale, (first + third) * scale);
    let (difference, quarter) = (x[0] - x[4], x[2] - x[6]);
    [x[0], x[2], x[4], x[6]] = four(cpu, [x[0] + x[4], x[1] + x[5], x[2] + x[6], x[3] + x[7]]);
    [x[7], x[1]] = add_sub_i(cpu, difference + real, quarter + imaginary);
    [x[3], x[5]] = add_sub_i(cpu, difference - real, quarter - imaginary);
}

/// The prime-factor algorithm (Good; Thomas): coprime lengths combine without twiddles.
#[inline(always)]
fn good_thomas<V: ComplexVector, const A: usize, const B: usize>(cpu: V::Cpu, x: &mut [V]) {
    let mut grid = [[x[0]; B]; A];
    for b in 0..B {
        let mut column = [x[0]; A];
        for a in 0..A {
            column[a] = x[(a * B + b * A) % (A * B)];
        }
        unrolled::<V, A>(cpu, &mut column);
        for (row, value) in grid.iter_mut().zip(column) {
            row[b] = value;
        }
    }
    for row in &mut grid {
        unrolled::<V, B>(cpu, row);
    }
    for k in 0..A * B {
        x[k] = grid[k % A][k % B];
    }
}

/// Transforms `x`, of odd length up to `MAX`, by the definition, given its [`matrix_entry`]s.
///
/// Rows `j` and `−j` meet conjugate roots, so their sum needs only cosines and their difference
/// only sines. Those sums serve the frequencies `k` and `−k` alike.
#[inline(always)]
pub fn odd<V: ComplexVector, const MAX: usize>(cpu: V::Cpu, x: &mut [V], matrix: &[Complex64]) {
    let (first, half, last) = (x[0], x.len() / 2, x.len() - 1);
    let mut folded = [first; MAX];
    let pairs = &mut folded.as_chunks_mut().0[..half];
    for j in 0..half {
        pairs[j] = [x[1 + j] + x[last - j], x[1 + j] - x[last - j]];
        x[0] = x[0] + pairs[j][0];
    }
    for k in 0..half {
        let roots = &matrix[k * half..][..half];
        let Complex64 { re, im } = roots[0];
        let mut cosines = pairs[0][0].mul_add(V::splat(cpu, re, re), first);
        let mut sines = pairs[0][1] * V::splat(cpu, im, im);
        for j in 1..half {
            let Complex64 { re, im } = roots[j];
            cosines = pairs[j][0].mul_add(V::splat(cpu, re, re), cosines);
            sines = pairs[j][1].mul_add(V::splat(cpu, im, im), sines);
        }
        [x[1 + k], x[last - k]] = add_sub_i(cpu, cosines, sines);
    }
}

/// `root(j·k, radix)`, for `j` and `k` from 1 to `radix/2`, row by row.
pub const fn matrix_entry(radix: usize, index: usize) -> Complex64 {
    let (j, k) = (index / (radix / 2) + 1, index % (radix / 2) + 1);
    root((j * k % radix) as u64, radix as u64)
}

const SMALL_ENTRIES: usize = (MAX_UNROLLED / 2).pow(2);

const fn small_matrix(radix: usize) -> [Complex64; SMALL_ENTRIES] {
    let (mut matrix, mut index) = ([Complex64::ZERO; SMALL_ENTRIES], 0);
    while index < SMALL_ENTRIES {
        matrix[index] = matrix_entry(radix, index);
        index += 1;
    }
    matrix
}

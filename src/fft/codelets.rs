//! Codelets: the transforms of the lengths that serve as radices, on several columns at once.

use std::f64::consts::FRAC_1_SQRT_2;

use num_complex::Complex64;

use super::roots::root;
use crate::simd::ComplexVector;

/// Transforms `x`, of `R` rows.
#[inline(always)]
pub fn codelet<V: ComplexVector, const R: usize>(cpu: V::Cpu, x: &mut [V]) {
    let roots = &const { roots::<R>() };
    match R {
        2 => (x[0], x[1]) = (x[0] + x[1], x[0] - x[1]),
        3 => three(cpu, x, roots[1]),
        4 => [x[0], x[1], x[2], x[3]] = four(cpu, [x[0], x[1], x[2], x[3]]),
        6 => good_thomas::<V, 2, 3>(cpu, x),
        8 => eight(cpu, x),
        9 => nine(cpu, x, roots),
        10 => good_thomas::<V, 2, 5>(cpu, x),
        12 => good_thomas::<V, 4, 3>(cpu, x),
        _ => odd(cpu, x, roots),
    }
}

const fn roots<const R: usize>() -> [Complex64; R] {
    let (mut roots, mut power) = ([Complex64::ZERO; R], 0);
    while power < R {
        roots[power] = root(power as u64, R as u64);
        power += 1;
    }
    roots
}

/// `[a + i·b, a − i·b]`.
#[inline(always)]
pub fn add_sub_i<V: ComplexVector>(cpu: V::Cpu, a: V, b: V) -> [V; 2] {
    let swapped = b.swap();
    [
        swapped.mul_add(V::splat(cpu, -1.0, 1.0), a),
        swapped.mul_add(V::splat(cpu, 1.0, -1.0), a),
    ]
}

#[inline(always)]
fn three<V: ComplexVector>(cpu: V::Cpu, x: &mut [V], Complex64 { re, im }: Complex64) {
    let (sum, swapped) = (x[1] + x[2], (x[1] - x[2]).swap());
    let middle = sum.mul_add(V::splat(cpu, re, re), x[0]);
    x[0] = x[0] + sum;
    x[1] = swapped.mul_add(V::splat(cpu, -im, im), middle);
    x[2] = swapped.mul_add(V::splat(cpu, im, -im), middle);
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
        codelet::<V, A>(cpu, &mut column);
        for (row, value) in grid.iter_mut().zip(column) {
            row[b] = value;
        }
    }
    for row in &mut grid {
        codelet::<V, B>(cpu, row);
    }
    for k in 0..A * B {
        x[k] = grid[k % A][k % B];
    }
}

/// One step of Cooley and Tukey, on a grid of 3 by 3.
#[inline(always)]
fn nine<V: ComplexVector>(cpu: V::Cpu, x: &mut [V], roots: &[Complex64]) {
    let mut grid = [[x[0]; 3]; 3];
    for b in 0..3 {
        let mut column = [x[b], x[3 + b], x[6 + b]];
        three(cpu, &mut column, roots[3]);
        for a in 0..3 {
            let (value, Complex64 { re, im }) = (column[a], roots[a * b]);
            grid[a][b] = match a * b {
                0 => value,
                _ => value.mul_add(V::splat(cpu, re, re), value.swap() * V::splat(cpu, -im, im)),
            };
        }
    }
    for (a, row) in grid.iter_mut().enumerate() {
        three(cpu, row, roots[3]);
        [x[a], x[3 + a], x[6 + a]] = *row;
    }
}

/// An odd length, by the definition.
///
/// Rows `j` and `−j` meet conjugate roots, so their sum needs only cosines and their difference
/// only sines. Those sums serve the frequencies `k` and `−k` alike.
#[inline(always)]
fn odd<V: ComplexVector, const R: usize>(cpu: V::Cpu, x: &mut [V], roots: &[Complex64; R]) {
    let (first, mut sums, mut differences) = (x[0], [x[0]; R], [x[0]; R]);
    for j in 1..R / 2 + 1 {
        (sums[j], differences[j]) = (x[j] + x[R - j], x[j] - x[R - j]);
        x[0] = x[0] + sums[j];
    }
    for k in 1..R / 2 + 1 {
        let Complex64 { re, im } = roots[k];
        let mut cosines = sums[1].mul_add(V::splat(cpu, re, re), first);
        let mut sines = differences[1] * V::splat(cpu, im, im);
        for j in 2..R / 2 + 1 {
            let Complex64 { re, im } = roots[j * k % R];
            cosines = sums[j].mul_add(V::splat(cpu, re, re), cosines);
            sines = differences[j].mul_add(V::splat(cpu, im, im), sines);
        }
        [x[k], x[R - k]] = add_sub_i(cpu, cosines, sines);
    }
}

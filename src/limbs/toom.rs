//! Products by evaluation and interpolation: Karatsuba's method, and Toom-3 with the interpolation
//! of Bodrato and Zanoni, "Integer and polynomial multiplication" (2007).
//!
//! An operand is cut into the coefficients of a polynomial. A square is the same slice twice.

use super::arithmetic::{
    add, assign, compare, decrement, difference, increment, mul_add, sub, sub_multiple, trimmed,
};
use super::scratch::Scratch;
use super::shifts::{shift_down, shift_up};
use crate::buffer::Buffer;
use crate::error::Result;

/// Writes a product of shorter operands.
type Multiply = fn(&mut [u64], &[u64], &[u64]) -> Result<()>;

/// Writes `|a − b|`, and returns whether `a − b` is negative. `out` is as long as `a`, `b` no longer.
fn distance(out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    let negative = compare(a, b).is_lt();
    if negative {
        assign(out, b);
        sub(out, a);
    } else {
        difference(out, a, b);
    }
    negative
}

/// Three products of halves: the middle term is `a₀b₀ + a₁b₁ − (a₀ − a₁)(b₀ − b₁)`.
///
/// `b` is no longer than `a`, and longer than its low half.
#[inline(never)]
pub fn karatsuba(out: &mut [u64], a: &[u64], b: &[u64], multiply: Multiply) -> Result<()> {
    let half = a.len().div_ceil(2);
    let ((a0, a1), (b0, b1)) = (a.split_at(half), b.split_at(half));
    let mut scratch = Scratch::new();
    let cross = scratch.limbs(2 * half)?;
    let (low, high) = out.split_at_mut(2 * half);

    let (a_distance, b_distance) = low.split_at_mut(half);
    let a_negative = distance(a_distance, a0, a1);
    let (b_negative, b_distance) = match std::ptr::eq(a, b) {
        true => (a_negative, &*a_distance),
        false => (distance(b_distance, b0, b1), &*b_distance),
    };
    multiply(cross, a_distance, b_distance)?;
    multiply(low, a0, b0)?;
    multiply(high, a1, b1)?;

    // In quarters, `out` is `q₀, q₁, q₂, q₃`. Adding `a₀b₀ + a₁b₁` to the middle two makes them
    // `q₀ + (q₁ + q₂)` and `(q₁ + q₂) + q₃`, which share a sum.
    let ((q0, q1), (q2, q3)) = (low.split_at_mut(half), high.split_at_mut(half));
    let shared = add(q2, q1);
    q1.copy_from_slice(q2);
    let into_q2 = u64::from(shared) + u64::from(add(q1, q0));
    let mut into_q3 = i32::from(shared) + i32::from(add(q2, q3)) + i32::from(add(q2, &[into_q2]));
    let (middle, q3) = out[half..].split_at_mut(2 * half);
    into_q3 += match a_negative == b_negative {
        true => -i32::from(sub(middle, cross)),
        false => i32::from(add(middle, cross)),
    };
    if into_q3 < 0 {
        decrement(q3);
    }
    for _ in 0..into_q3 {
        increment(q3);
    }
    Ok(())
}

/// Five products of thirds: the values at 0, 1, −1, 2 and ∞.
///
/// `b` is no longer than `a`, and longer than its two low thirds.
#[inline(never)]
pub fn toom3(out: &mut [u64], a: &[u64], b: &[u64], multiply: Multiply) -> Result<()> {
    let third = a.len().div_ceil(3);
    // An operand's values are under 7 times a third's bound, so one more limb holds them.
    let len = third + 1;
    let mut scratch = Buffer::new(14 * len)?;
    let (c1, scratch) = scratch.split_at_mut(2 * len);
    let (products, values) = scratch.split_at_mut(6 * len);
    let (a_values, b_values) = values.split_at_mut(3 * len);
    let a_negative = evaluate(a_values, a);
    let (b_negative, b_values) = match std::ptr::eq(a, b) {
        true => (a_negative, &*a_values),
        false => (evaluate(b_values, b), &*b_values),
    };
    let values = a_values.chunks_exact(len).zip(b_values.chunks_exact(len));
    for (product, (x, y)) in products.chunks_exact_mut(2 * len).zip(values) {
        multiply(product, x, y)?;
    }
    let (c0, rest) = out.split_at_mut(2 * third);
    let (gap, c4) = rest.split_at_mut(2 * third);
    multiply(c0, &a[..third], &b[..third])?;
    multiply(c4, &a[2 * third..], &b[2 * third..])?;

    // The product is `c₀ + c₁x + … + c₄x⁴`. Its values at 1 and at 2 turn into c₂ and c₃.
    let (c2, rest) = products.split_at_mut(2 * len);
    let (at_minus_one, c3) = rest.split_at_mut(2 * len);
    let take_off = if a_negative == b_negative { sub } else { add };
    take_off(c3, at_minus_one);
    divide_by_three(c3); // c₁ + c₂ + 3c₃ + 5c₄
    c1.copy_from_slice(c2);
    take_off(c1, at_minus_one);
    shift_down(c1, 1); // c₁ + c₃
    sub(c2, c0); // c₁ + c₂ + c₃ + c₄
    sub(c3, c2);
    shift_down(c3, 1); // c₃ + 2c₄
    sub(c2, c1);
    sub(c2, c4);
    let borrow = sub_multiple(c3, c4, 2);
    sub(&mut c3[c4.len()..], &[borrow]);
    sub(c1, c3);

    let (c2, c2_top) = c2.split_at(2 * third);
    gap.copy_from_slice(c2);
    add(c4, trimmed(c2_top));
    add(&mut out[third..], trimmed(c1));
    add(&mut out[3 * third..], trimmed(c3));
    Ok(())
}

/// Writes the values of `a₀ + a₁x + a₂x²` at 1, −1 and 2. Returns whether the second is negative.
fn evaluate(values: &mut [u64], a: &[u64]) -> bool {
    let len = values.len() / 3;
    let (a0, rest) = a.split_at(len - 1);
    let (a1, a2) = rest.split_at(len - 1);
    let (at_one, rest) = values.split_at_mut(len);
    let (at_minus_one, at_two) = rest.split_at_mut(len);
    assign(at_one, a0);
    add(at_one, a2);
    let negative = distance(at_minus_one, at_one, a1);
    add(at_one, a1);
    at_two.copy_from_slice(at_one);
    add(at_two, a2);
    shift_up(at_two, 1);
    sub(at_two, a0);
    negative
}

/// Divides a multiple of 3. With `m = (B − 1)/3` for B = 2^64, the quotient q has `q = q·B − a·m`,
/// so each limb follows from the one below by subtractions alone.
fn divide_by_three(a: &mut [u64]) {
    let mut next = 0u64;
    for limb in a {
        let (low, high) = mul_add(*limb, u64::MAX / 3, 0, 0);
        let borrow;
        (*limb, borrow) = next.overflowing_sub(low);
        next = limb.wrapping_sub(high).wrapping_sub(borrow.into());
    }
}

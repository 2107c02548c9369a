//! Schoolbook and Karatsuba, for short operands.

use std::ops::Range;

use crate::modular::{Modulus, Word};

/// The indices i of the products `a[i]·b[k − i]` that make term k.
#[inline(always)]
fn diagonal(a: usize, b: usize, k: usize) -> Range<usize> {
    (k + 1).saturating_sub(b)..a.min(k + 1)
}

/// Fills `out` with `a·b` modulo `modulus`. Any words will do: a sum is kept in three.
pub fn schoolbook_mod<W: Word>(a: &[W], b: &[W], modulus: &Modulus, out: &mut [W]) {
    for (k, term) in out.iter_mut().enumerate() {
        let range = diagonal(a.len(), b.len(), k);
        let others = &b[k + 1 - range.end..=k - range.start];
        let (mut sum, mut carries) = (0u128, 0u64);
        for (&x, &y) in a[range].iter().zip(others.iter().rev()) {
            let carry;
            (sum, carry) = sum.overflowing_add(u128::from(x.into()) * u128::from(y.into()));
            carries += u64::from(size_of::<W>() > 4 && carry);
        }
        if carries > 0 {
            let high = modulus.reduce_wide(u128::from(carries) << 64 | sum >> 64);
            sum = u128::from(high) << 64 | u128::from(sum as u64);
        }
        *term = W::truncate(modulus.reduce_wide(sum));
    }
}

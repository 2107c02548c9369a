//! Roots of any degree n, by Newton's method at a precision that doubles.

use crate::error::Result;
use crate::limbs::arithmetic::{
    add_multiple, assign, bit_len, bits_from, compare, decrement, increment, trimmed,
};
use crate::limbs::division::{divide_by_word, divide_into};
use crate::limbs::power::power;
use crate::limbs::scratch::Scratch;
use crate::limbs::shifts::{shifted_down, shifted_up};

/// The bits of a root that doubles give. They only guess: exact powers settle the answer.
const GUESSED_BITS: u64 = 46;
/// The bits that a step leaves unused, so that the last one is rarely too large.
const GUARD_BITS: u64 = 8;
// A step then gains some bits, whatever the degree.
const _: () = assert!(GUESSED_BITS > u32::BITS as u64 + GUARD_BITS);

/// Writes `⌊a^(1/n)⌋` in `⌈a.len() / n⌉` limbs, where n is at least 2 and `a` at least `2^n`.
pub fn nth_root(out: &mut [u64], a: &[u64], n: u32) -> Result<()> {
    let (n, mut scratch) = (u64::from(n), Scratch::new());
    // An estimate may need one more bit than the root.
    let root = scratch.limbs(out.len() + 1)?;
    estimate(root, a, n, 0)?;
    // From any guess, Newton's step gives no less than the root: it is an arithmetic mean, of
    // values whose geometric mean is the root. Only a bare guess can be too small.
    while bit_len(a).div_ceil(n) <= GUESSED_BITS && !is_too_large(root, a, n)? {
        increment(root);
    }
    while is_too_large(root, a, n)? {
        decrement(root);
    }
    assign(out, root);
    Ok(())
}

fn is_too_large(root: &[u64], a: &[u64], n: u64) -> Result<bool> {
    let (mut first, mut second) = (Scratch::new(), Scratch::new());
    let (odd, twos) = power(&mut first, trimmed(root), n)?;
    let top = second.limbs(a.len())?;
    shifted_down(top, a, twos);
    Ok(compare(odd, top).is_gt())
}

/// Writes the root without its `dropped` lowest bits, off by about 1.
///
/// A step takes x to `((n − 1)·x + a / x^(n − 1)) / n`, and an error e to under `n·e² / 2x`.
fn estimate(out: &mut [u64], a: &[u64], n: u64, dropped: u64) -> Result<()> {
    let bits = bit_len(a).div_ceil(n) - dropped;
    if bits <= GUESSED_BITS {
        let below = bit_len(a).saturating_sub(64);
        let whole = (below as i64 - (n * (bits + dropped - 1)) as i64) as f64;
        let mantissa = (((bits_from(a, below) as f64).log2() + whole) / n as f64).exp2();
        assign(
            out,
            &[((mantissa * (1u64 << (bits - 1)) as f64) as u64).max(1)],
        );
        return Ok(());
    }
    let gained = (bits - u64::from(n.ilog2()) - GUARD_BITS) / 2;
    estimate(out, a, n, dropped + gained)?;

    let (rough, mut first, mut second) = (trimmed(out), Scratch::new(), Scratch::new());
    let (divisor, twos) = power(&mut first, rough, n - 1)?;
    let unused = n * dropped + (n - 1) * gained + twos;
    // One more limb than the root needs holds n times it.
    let len = bits as usize / 64 + 2;
    let rest_len = divisor
        .len()
        .max(bit_len(a).saturating_sub(unused).div_ceil(64) as usize);
    let quotient_len = rest_len + 1 - divisor.len();
    let limbs = second.limbs(rest_len + len + len.max(quotient_len))?;
    let (rest, limbs) = limbs.split_at_mut(rest_len);
    let (x, sum) = limbs.split_at_mut(len);
    shifted_down(rest, a, unused);
    sum[quotient_len..].fill(0);
    divide_into(&mut sum[..quotient_len], rest, divisor)?;
    shifted_up(x, rough, gained);
    add_multiple(sum, x, n - 1);
    divide_by_word(sum, n);
    assign(out, sum);
    Ok(())
}

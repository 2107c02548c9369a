//! Shifts, in place by part of a limb, or into other limbs by any distance.

use super::arithmetic::clear;

/// Under this many limbs, vectors would wait for the single limbs that were just written.
const SCALAR_LIMBS: usize = 6;

/// The high limb of `(high, low) << bits`, for under 64 bits.
#[inline(always)]
pub fn funnel(high: u64, low: u64, bits: u32) -> u64 {
    high << bits | low >> 1 >> (63 - bits)
}

/// Shifts up by under 64 bits. Returns the bits that leave the top limb.
#[inline]
pub fn shift_up(a: &mut [u64], bits: u32) -> u64 {
    if bits == 0 {
        return 0;
    }
    let mut below = 0;
    for x in a {
        (*x, below) = (*x << bits | below >> (64 - bits), *x);
    }
    below >> (64 - bits)
}

/// Shifts down by under 64 bits.
#[inline]
pub fn shift_down(a: &mut [u64], bits: u32) {
    if bits == 0 || a.is_empty() {
        return;
    }
    for place in 1..a.len() {
        a[place - 1] = a[place - 1] >> bits | a[place] << (64 - bits);
    }
    a[a.len() - 1] >>= bits;
}

/// Fills `out` with the low limbs of `a·2^bits`, where `bits / 64` is at most its length.
pub fn shifted_up(out: &mut [u64], a: &[u64], bits: u64) {
    let (zeros, out) = out.split_at_mut((bits / 64) as usize);
    clear(zeros);
    let Some((lowest, out)) = out.split_first_mut() else {
        return;
    };
    let bits = (bits % 64) as u32;
    *lowest = a.first().map_or(0, |low| low << bits);
    map_neighbours(out, a, |low, high| funnel(high, low, bits));
}

/// Fills `out` with the low limbs of `⌊a / 2^bits⌋`.
pub fn shifted_down(out: &mut [u64], a: &[u64], bits: u64) {
    let (a, bits) = (&a[(bits / 64).min(a.len() as u64) as usize..], bits % 64);
    map_neighbours(out, a, |low, high| low >> bits | high << 1 << (63 - bits));
}

/// Fills `out` with `join` of each limb and the next. Past the end of `a`, limbs are zeros.
#[inline(always)]
fn map_neighbours(out: &mut [u64], a: &[u64], join: impl Fn(u64, u64) -> u64) {
    let Some((&top, _)) = a.split_last() else {
        return clear(out);
    };
    let (pairs, rest) = out.split_at_mut(out.len().min(a.len() - 1));
    let (lows, highs) = (&a[..pairs.len()], &a[1..=pairs.len()]);
    if pairs.len() < SCALAR_LIMBS {
        for place in (0..SCALAR_LIMBS).take_while(|&place| place < lows.len()) {
            pairs[place] = join(lows[place], highs[place]);
        }
    } else {
        for (x, (&low, &high)) in pairs.iter_mut().zip(lows.iter().zip(highs)) {
            *x = join(low, high);
        }
    }
    if let [last, zeros @ ..] = rest {
        *last = join(top, 0);
        clear(zeros);
    }
}

/// Reduces modulo `2^bits`.
#[inline]
pub fn keep_low_bits(a: &mut [u64], bits: u64) {
    let whole = (bits / 64).min(a.len() as u64) as usize;
    if let [partial, zeros @ ..] = &mut a[whole..] {
        *partial &= (1 << (bits % 64)) - 1;
        clear(zeros);
    }
}

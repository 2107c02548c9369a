//! Digits of 1 to 8 bits, which are only moved: eight at a time, each eight within a word.

use crate::limbs::arithmetic::bits_from;

/// For each of three steps: how far apart its halves lie when packed and as bytes, and a mask of
/// the low halves.
fn steps(bits: u32) -> [(u32, u32, u64); 3] {
    let step = |digits: u32, ones: u64| {
        (
            digits * bits,
            digits * 8,
            ((1 << (digits * bits)) - 1) * ones,
        )
    };
    [
        step(4, 1),
        step(2, 1 << 32 | 1),
        step(1, 0x0001_0001_0001_0001),
    ]
}

/// Fills `out`, which is whole eights, with the digits of `value`, the highest first.
pub fn unpack(out: &mut [u8], value: &[u64], bits: u32) {
    let steps = steps(bits);
    for (eight, index) in out.as_chunks_mut().0.iter_mut().rev().zip(0..) {
        let spread = |x: u64, &(packed, apart, mask): &_| x & mask | (x >> packed & mask) << apart;
        let word = bits_from(value, index * 8 * u64::from(bits));
        *eight = steps.iter().fold(word, spread).to_be_bytes();
    }
}

/// Undoes [`unpack`], for any number of digits. `out` is long enough for them.
pub fn pack(out: &mut [u64], digits: &[u8], bits: u32) {
    let (steps, (head, eights)) = (steps(bits), digits.as_rchunks());
    let head = head
        .iter()
        .fold(0, |high, &digit| high << 8 | u64::from(digit));
    let words = eights.iter().rev().map(|&eight| u64::from_be_bytes(eight));
    let (mut places, mut pending, mut count) = (out.iter_mut(), 0u128, 0);
    for word in words.chain([head]) {
        let gather = |x: u64, &(packed, apart, mask): &_| x & mask | (x >> apart & mask) << packed;
        pending |= u128::from(steps.iter().rfold(word, gather)) << (count % 64);
        count += 8 * bits;
        if count >= 64 {
            places
                .next()
                .into_iter()
                .for_each(|place| *place = pending as u64);
            (pending, count) = (pending >> 64, count - 64);
        }
    }
    places.for_each(|place| *place = std::mem::take(&mut pending) as u64);
}

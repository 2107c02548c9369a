//! The common term, read fast: an optional `-` and up to 18 digits, eight bytes at a step.

/// A 1 in each byte.
const EACH: u64 = 0x0101_0101_0101_0101;

const POWERS_OF_TEN: [u64; 9] = [
    1,
    10,
    100,
    1_000,
    10_000,
    100_000,
    1_000_000,
    10_000_000,
    100_000_000,
];

/// The value and length of such a term, if `text` begins with one and then a separator.
///
/// The last few of a text are left, for want of a window.
#[inline(always)]
pub fn plain_word(text: &[u8]) -> Option<(i64, usize)> {
    let window: &[u8; 32] = text.first_chunk()?;
    let negative = window[0] == b'-';
    let first = usize::from(negative);
    let (mut value, mut count) = leading_digits(window[first..].first_chunk()?);
    for step in [8, 16] {
        if count == step {
            let (low, more) = leading_digits(window[first + step..].first_chunk()?);
            value = value.wrapping_mul(POWERS_OF_TEN[more]).wrapping_add(low);
            count += more;
        }
    }
    let ends_term = matches!(
        window[first + count],
        b' ' | b'\n' | b'\r' | b'\t' | b',' | b';'
    );
    // Up to 18 digits are below 2^63, so nothing has wrapped.
    if !(ends_term && (1..=18).contains(&count)) {
        return None;
    }
    let value = value as i64;
    Some((if negative { -value } else { value }, first + count))
}

/// The value and the number of the digits that eight bytes begin with, found without a branch.
#[inline(always)]
fn leading_digits(bytes: &[u8; 8]) -> (u64, usize) {
    let values = u64::from_le_bytes(*bytes) ^ (EACH * u64::from(b'0'));
    // A byte from 10 up has its top bit set already, or gains it when 118 is added.
    let others = (values | values.wrapping_add(EACH * 118)) & (EACH * 0x80);
    let count = others.trailing_zeros() / 8;
    // Shift zeros in ahead of the digits, then join neighbours three times.
    let ones = values.unbounded_shl(64 - 8 * count);
    let twos = (ones * 10 + (ones >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (twos * 100 + (twos >> 16)) & 0x0000_ffff_0000_ffff;
    ((fours & 0xffff) * 10_000 + (fours >> 32), count as usize)
}

//! Moduli and operands, chosen by a fuzzer's bytes.

use exact_ntt::num_bigint::{BigInt, Sign};
use libfuzzer_sys::arbitrary::{Result, Unstructured};

/// Primes with short and long transforms, and moduli at the edge of each lane.
#[rustfmt::skip]
const MODULI: [u64; 14] = [
    1, 2, 257, 7681, 998_244_353, 1_000_000_007, 2_013_265_921, 2_147_295_233, 4_293_918_721,
    u32::MAX as u64, (1 << 61) - 1, 0xffff_ffff_0000_0001, u64::MAX - 58, u64::MAX,
];

/// One of [`MODULI`], or any from 1 up.
pub fn modulus(input: &mut Unstructured) -> Result<u64> {
    Ok(match input.arbitrary()? {
        true => *input.choose(&MODULI)?,
        false => (input.arbitrary::<u64>()? >> input.int_in_range(0..=63)?).max(1),
    })
}

/// A short pattern of extreme and chosen words, repeated or stirred, and cut to some width.
pub fn operand(input: &mut Unstructured, max_len: usize, modulus: u64) -> Result<Vec<u64>> {
    let len = input.int_in_range(0..=max_len)? >> input.int_in_range(0..=4)?;
    let extremes = [
        u64::MAX,
        0,
        1,
        1 << 63,
        (1 << 63) - 1,
        modulus - 1,
        modulus / 2,
    ];
    let mut pattern = Vec::new();
    for _ in 0..input.int_in_range(1..=5)? {
        pattern.push(match input.arbitrary()? {
            true => input.arbitrary()?,
            false => *input.choose(&extremes)?,
        });
    }
    let (is_stirred, is_signed): (bool, bool) = input.arbitrary()?;
    let shift = input.int_in_range(0..=127u32)?.saturating_sub(64);
    let term = |i: usize| {
        let noise = (i as u64 * u64::from(is_stirred)).pow(3);
        let word = pattern[i % pattern.len()] ^ noise.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        match is_signed {
            true => (word as i64 >> shift) as u64,
            false => word >> shift,
        }
    };
    Ok((0..len).map(term).collect())
}

/// An integer of either sign, whose limbs are an [`operand`].
pub fn integer(input: &mut Unstructured, max_limbs: usize) -> Result<BigInt> {
    let limbs = operand(input, max_limbs, 1 << 32)?;
    let bytes = Vec::from_iter(limbs.into_iter().flat_map(u64::to_le_bytes));
    let sign = *input.choose(&[Sign::Plus, Sign::Minus])?;
    Ok(BigInt::from_bytes_le(sign, &bytes))
}

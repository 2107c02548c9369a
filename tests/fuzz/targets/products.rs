//! The fast products against schoolbook. The bytes choose the call, the lengths and the terms.
#![no_main]

use exact_ntt::num_bigint::BigInt;
use exact_ntt::{convolve, convolve_mod, convolve_wide, convolve_wrapping, limbs};
use libfuzzer_sys::arbitrary::{Result, Unstructured};

/// Several times the length at which the last product turns to the transform.
const MAX_TERMS: usize = 2200;

/// Primes with short and long transforms, and moduli at the edge of each lane.
#[rustfmt::skip]
const MODULI: [u64; 14] = [
    1, 2, 257, 7681, 998_244_353, 1_000_000_007, 2_013_265_921, 2_147_295_233, 4_293_918_721,
    u32::MAX as u64, (1 << 61) - 1, 0xffff_ffff_0000_0001, u64::MAX - 58, u64::MAX,
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = check(&mut Unstructured::new(bytes));
});

fn check(input: &mut Unstructured) -> Result<()> {
    let call = input.int_in_range(0..=3)?;
    let modulus = match input.arbitrary()? {
        true => *input.choose(&MODULI)?,
        false => (input.arbitrary::<u64>()? >> input.int_in_range(0..=63)?).max(1),
    };
    let a = operand(input, modulus)?;
    let b = match input.ratio(1, 8)? {
        true => a.clone(),
        false => operand(input, modulus)?,
    };
    // Equal operands are one slice, as a square would be.
    let b = if a == b { &a } else { &b };
    match call {
        0 => check_signed(&a, b),
        1 => check_modular(&a, b, modulus),
        2 => check_wrapping(&a, b),
        _ => check_limbs(&a, b),
    }
    Ok(())
}

/// A short pattern of extreme and chosen words, repeated or stirred, and cut to some width.
fn operand(input: &mut Unstructured, modulus: u64) -> Result<Vec<u64>> {
    let len = input.int_in_range(0..=MAX_TERMS)? >> input.int_in_range(0..=4)?;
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

/// Each coefficient as `high·2^64 + low`, from the products of terms in that form.
fn schoolbook(a: &[u64], b: &[u64], product: impl Fn(u64, u64) -> (i128, u64)) -> Vec<BigInt> {
    if a.is_empty() || b.is_empty() {
        return Vec::new();
    }
    let mut sums = vec![(0i128, 0u128); a.len() + b.len() - 1];
    for (i, &x) in a.iter().enumerate() {
        for (sum, &y) in sums[i..].iter_mut().zip(b) {
            let (high, low) = product(x, y);
            *sum = (sum.0.wrapping_add(high), sum.1.wrapping_add(low.into()));
        }
    }
    let joined = |(high, low)| (BigInt::from(high) << 64) + low;
    sums.into_iter().map(joined).collect()
}

fn unsigned_schoolbook(a: &[u64], b: &[u64]) -> Vec<BigInt> {
    schoolbook(a, b, |x, y| {
        let product = u128::from(x) * u128::from(y);
        ((product >> 64) as i128, product as u64)
    })
}

/// The terms as `T`, if they all fit.
fn narrowed<T: TryFrom<BigInt>>(terms: &[BigInt]) -> Option<Vec<T>> {
    terms.iter().map(|x| x.clone().try_into().ok()).collect()
}

fn reduced<T: TryFrom<BigInt>>(terms: &[BigInt], modulus: u128) -> Option<Vec<T>> {
    narrowed(&terms.iter().map(|x| x % modulus).collect::<Vec<_>>())
}

fn low_halves(words: &[u64]) -> Vec<u32> {
    words.iter().map(|&word| word as u32).collect()
}

fn check_signed(a: &[u64], b: &[u64]) {
    let exact = schoolbook(a, b, |x, y| {
        let product = i128::from(x as i64) * i128::from(y as i64);
        (product >> 64, product as u64)
    });
    let [a, b] = [a, b].map(|words| words.iter().map(|&x| x as i64).collect::<Vec<_>>());
    assert_eq!(convolve(&a, &b).ok(), narrowed(&exact));
    assert_eq!(convolve_wide(&a, &b).ok(), narrowed::<i128>(&exact));
    let [a, b] = [a, b].map(|terms| terms.into_iter().map(BigInt::from).collect::<Vec<_>>());
    assert_eq!(convolve(&a, &b), Ok(exact));
}

fn check_modular(a: &[u64], b: &[u64], modulus: u64) {
    let exact = unsigned_schoolbook(a, b);
    assert_eq!(
        convolve_mod(a, b, modulus).ok(),
        reduced(&exact, modulus.into())
    );
    if let Ok(modulus) = u32::try_from(modulus) {
        let (a, b) = (low_halves(a), low_halves(b));
        let [x, y] = [&a, &b].map(|halves| halves.iter().map(|&x| x.into()).collect::<Vec<_>>());
        let expected = reduced(&unsigned_schoolbook(&x, &y), modulus.into());
        assert_eq!(convolve_mod(&a, &b, modulus).ok(), expected);
    }
}

fn check_wrapping(a: &[u64], b: &[u64]) {
    let exact = unsigned_schoolbook(a, b);
    assert_eq!(convolve(a, b).ok(), narrowed(&exact));
    assert_eq!(convolve_wrapping(a, b).ok(), reduced(&exact, 1 << 64));
    let halves = convolve_wrapping(&low_halves(a), &low_halves(b));
    assert_eq!(halves.ok(), reduced(&exact, 1 << 32));
}

fn check_limbs(a: &[u64], b: &[u64]) {
    let mut expected = vec![0; a.len() + b.len()];
    for (i, &x) in a.iter().enumerate() {
        let mut carry = 0;
        for (limb, &y) in expected[i..].iter_mut().zip(b) {
            let sum = u128::from(x) * u128::from(y) + u128::from(*limb) + carry;
            (*limb, carry) = (sum as u64, sum >> 64);
        }
        expected[i + b.len()] = carry as u64;
    }
    let mut product = vec![u64::MAX; expected.len()];
    limbs::mul(&mut product, a, b).unwrap();
    assert_eq!(product, expected);
}

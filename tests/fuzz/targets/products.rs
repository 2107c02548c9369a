//! The fast products against schoolbook. The bytes choose the call, the lengths and the terms.
#![no_main]

use exact_ntt::num_bigint::BigInt;
use exact_ntt::{convolve, convolve_mod, convolve_wide, convolve_wrapping, limbs};
use exact_ntt_fuzz::operands::{modulus, operand};
use exact_ntt_fuzz::oracles::{narrowed, reduced, signed_schoolbook, unsigned_schoolbook};
use libfuzzer_sys::arbitrary::{Result, Unstructured};

/// Several times the length at which the last product turns to the transform.
const MAX_TERMS: usize = 2200;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = check(&mut Unstructured::new(bytes));
});

fn check(input: &mut Unstructured) -> Result<()> {
    let call = input.int_in_range(0..=3)?;
    let modulus = modulus(input)?;
    let a = operand(input, MAX_TERMS, modulus)?;
    let b = match input.ratio(1, 8)? {
        true => a.clone(),
        false => operand(input, MAX_TERMS, modulus)?,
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

fn low_halves(words: &[u64]) -> Vec<u32> {
    words.iter().map(|&word| word as u32).collect()
}

fn check_signed(a: &[u64], b: &[u64]) {
    let exact = signed_schoolbook(a, b);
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

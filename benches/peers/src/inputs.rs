//! Random operands, and conversions between the entrants' types.

use exact_ntt::{
    bigint,
    num_bigint::{BigInt, BigUint},
};
use rand::{Rng, distr::uniform::SampleUniform, rngs::StdRng};

/// A type that we enter with: `Int`, or `BigUint`.
pub trait Ours: bigint::Integer + From<BigUint> + Into<BigInt> {
    fn unsigned(self) -> BigUint {
        self.into().try_into().unwrap()
    }
}

impl<T: bigint::Integer + From<BigUint> + Into<BigInt>> Ours for T {}

/// `len` values drawn evenly from a range.
pub fn uniform<T>(rng: &mut StdRng, len: usize, range: std::ops::Range<T>) -> Vec<T>
where
    T: SampleUniform + PartialOrd + Clone,
{
    (0..len).map(|_| rng.random_range(range.clone())).collect()
}

/// The limbs of an integer of exactly `bits` bits.
pub fn limbs(rng: &mut StdRng, bits: usize) -> Vec<u64> {
    let mut limbs: Vec<u64> = (1..bits.div_ceil(64)).map(|_| rng.random()).collect();
    limbs.push((rng.random::<u64>() | 1 << 63) >> (bits.next_multiple_of(64) - bits));
    limbs
}

pub fn biguint(limbs: &[u64]) -> BigUint {
    BigUint::new(
        limbs
            .iter()
            .flat_map(|&limb| [limb as u32, (limb >> 32) as u32])
            .collect(),
    )
}

/// `len` integers of exactly `bits` bits, and of either sign.
pub fn bigints(rng: &mut StdRng, len: usize, bits: usize) -> Vec<BigInt> {
    let signed = |_| {
        let magnitude = BigInt::from(biguint(&limbs(rng, bits)));
        if rng.random() { magnitude } else { -magnitude }
    };
    (0..len).map(signed).collect()
}

pub fn widen<W: Copy + Into<u64>>(words: &[W]) -> Vec<u64> {
    words.iter().map(|&word| word.into()).collect()
}

/// Drops the zeros at the top, which some entrants keep and others do not.
pub fn trim(mut words: Vec<u64>) -> Vec<u64> {
    words.truncate(
        words
            .iter()
            .rposition(|&word| word != 0)
            .map_or(0, |top| top + 1),
    );
    words
}

/// `Π (1 − x^k)`, whose inverse counts partitions.
pub fn pentagonal(len: usize) -> Vec<BigInt> {
    let mut terms = vec![BigInt::ZERO; len];
    for k in -(len as i64)..len as i64 {
        if let Some(term) = terms.get_mut((k * (3 * k - 1) / 2) as usize) {
            *term = (1 - 2 * (k & 1)).into();
        }
    }
    terms
}

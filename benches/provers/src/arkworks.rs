//! Our big plans on arkworks' field elements, where they lie.

use ark_ff::{BigInteger, Fp256, MontBackend, MontConfig, PrimeField};
use ark_poly::Radix2EvaluationDomain;
use exact_ntt::ntt::BigPlan;
use exact_ntt::num_bigint::BigUint;

pub type Element<P> = Fp256<MontBackend<P, 4>>;

/// The limbs of the elements, in Montgomery's form. Only a plan may write to them.
pub fn limbs_mut<P: MontConfig<4>>(values: &mut [Element<P>]) -> &mut [u64] {
    const { assert!(size_of::<Element<P>>() == 32 && align_of::<Element<P>>() == align_of::<u64>()) };
    // SAFETY: an element holds `[u64; 4]`, and by its size nothing else. A plan leaves reduced limbs.
    unsafe { std::slice::from_raw_parts_mut(values.as_mut_ptr().cast(), 4 * values.len()) }
}

/// The plan on a domain's own points.
pub fn plan<F: PrimeField>(domain: &Radix2EvaluationDomain<F>) -> BigPlan {
    let values = [
        F::MODULUS,
        domain.group_gen.into_bigint(),
        domain.offset.into_bigint(),
    ];
    let [prime, root, shift] = values.map(|value| BigUint::from_bytes_le(&value.to_bytes_le()));
    BigPlan::coset(domain.size as usize, &prime, &root, &shift).expect("arkworks has this coset")
}

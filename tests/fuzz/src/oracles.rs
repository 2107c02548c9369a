//! Products by the schoolbook.

use exact_ntt::num_bigint::BigInt;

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

pub fn signed_schoolbook(a: &[u64], b: &[u64]) -> Vec<BigInt> {
    schoolbook(a, b, |x, y| {
        let product = i128::from(x as i64) * i128::from(y as i64);
        (product >> 64, product as u64)
    })
}

pub fn unsigned_schoolbook(a: &[u64], b: &[u64]) -> Vec<BigInt> {
    schoolbook(a, b, |x, y| {
        let product = u128::from(x) * u128::from(y);
        ((product >> 64) as i128, product as u64)
    })
}

/// The terms as `T`, if they all fit.
pub fn narrowed<T: TryFrom<BigInt>>(terms: &[BigInt]) -> Option<Vec<T>> {
    terms.iter().map(|x| x.clone().try_into().ok()).collect()
}

pub fn reduced<T: TryFrom<BigInt>>(terms: &[BigInt], modulus: u128) -> Option<Vec<T>> {
    narrowed(&terms.iter().map(|x| x % modulus).collect::<Vec<_>>())
}

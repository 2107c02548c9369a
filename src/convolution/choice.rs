//! Every threshold of the front door. Costs are in cycles, as measured with AVX2.

/// Operands shorter than this are multiplied term by term, even within Karatsuba's method.
pub const KARATSUBA_MIN_TERMS: usize = 32;

/// The most pieces that an operand is cut into to stay on a friendly prime. Their products grow
/// as the square of this, and soon cost more than the two or three primes of an exact product.
pub const MAX_PIECES: usize = 4;
/// Pieces shorter than this cost more to start than to run.
pub const MIN_PIECE_TERMS: u64 = 1 << 14;

/// What [`Primes::cost`](crate::crt::Primes::cost) gives for one narrow prime, the least there is.
pub const LEAST_PRIMES_COST: usize = 2;

/// Whether `a` by `b` word-sized terms are cheaper one by one than on primes of this cost.
#[inline]
pub fn prefers_schoolbook(a: usize, b: usize, primes_cost: usize) -> bool {
    const PER_OUTPUT: u64 = 10;
    const TRANSFORM_START: u64 = 150;
    const TRANSFORM_PER_OUTPUT: u64 = 5;
    let (products, outputs) = ((a as u64).saturating_mul(b as u64), (a + b) as u64);
    let transform = primes_cost as u64 * (TRANSFORM_START + TRANSFORM_PER_OUTPUT * outputs);
    products.saturating_add(PER_OUTPUT * outputs) < transform
}

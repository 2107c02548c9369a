//! Thresholds of roots, gcds, modular powers and factorials of integers, in limbs.

use super::limbs::on_this_backend;

/// The length from which a half-gcd recurses. It needs 16 limbs to be right.
pub const HALF_GCD: usize = 120;
const _: () = assert!(HALF_GCD >= 16);
/// The lengths from which a gcd, and one that keeps a cofactor, call the half-gcd.
const GCD: usize = 400;
const EXTENDED_GCD: usize = 250;
/// The entries from which a half-gcd's matrix is transformed once for all its products.
const SHARED_TRANSFORMS: usize = 60;
/// The modulus from which a power leaves Montgomery's reduction, and from which it takes Barrett's.
const MONTGOMERY: usize = 130;
const KEPT_RECIPROCAL: usize = 130;
/// Up to this modulus, a kept reciprocal pays with no transform.
const SHORT_RECIPROCAL: usize = 10;
/// The modulus `2^k ± 1` from which shifts beat a division, and from which they beat Montgomery's.
pub const FOLDED_MODULUS: usize = 3;
const FOLDED_POWER: usize = 9;
// Its lowest limb must tell its form.
const _: () = assert!(FOLDED_MODULUS >= 2);

/// Up to this n, the factors of `n!` are multiplied as they are, with no sieve.
pub const PLAIN_FACTORIAL: u64 = 1000;

/// How many top limbs of a pair of `len` go to the half-gcd next, if any do.
pub fn top_len(len: usize, keeps_cofactor: bool) -> Option<usize> {
    let least = if keeps_cofactor { EXTENDED_GCD } else { GCD };
    (len >= least).then_some(len / 2)
}

/// Whether Montgomery's quadratic reduction is the fastest for an odd modulus. It takes a division
/// to start.
pub fn montgomery_pays(len: usize, products: u64, is_folded: bool) -> bool {
    len < if is_folded { FOLDED_POWER } else { MONTGOMERY } && products > 4
}

/// Whether two short products beat a division, whose limbs wait for each other.
pub fn short_reciprocal_pays(len: usize, uses: u64) -> bool {
    (2..=SHORT_RECIPROCAL).contains(&len) && uses > 8
}

/// Whether a modulus repays its reciprocal to full precision, and the transforms of both.
pub fn kept_reciprocal_pays(len: usize, uses: u64) -> bool {
    on_this_backend(len, len, |len, _| len >= KEPT_RECIPROCAL) && uses > 2
}

/// Whether a power by an even modulus is found apart for its odd part and its power of two.
pub fn split_modulus_pays(odd_bits: u64, twos: u64, exponent_bits: u64) -> bool {
    let is_faster = odd_bits < 64 * MONTGOMERY as u64 || twos > odd_bits / 8;
    odd_bits == 1 || is_faster && exponent_bits > 8
}

/// The longest window for an exponent of this many bits. At most 6, for a table of 32 residues.
///
/// A window of w bits costs `2^(w − 1)` products for the table, and one for every w + 1 bits.
pub fn window_bits(exponent_bits: u64) -> u64 {
    let longer_from = [18, 24, 80, 240, 672];
    1 + longer_from.partition_point(|&bits| bits < exponent_bits) as u64
}

/// Whether a matrix with entries of one length and rows of another gains by sharing transforms.
pub fn shared_transforms_pay(entry_len: usize, row_len: usize) -> bool {
    on_this_backend(entry_len, row_len, |a, b| a.min(b) >= SHARED_TRANSFORMS)
}

/// Up to this n, `n!` modulo a word takes each factor in turn.
pub const PLAIN_FACTORIAL_MOD: u64 = 1 << 15;
/// Past that, its first blocks have from this many factors to twice as many.
pub const FIRST_FACTORIAL_BLOCK: u64 = 16;

/// From this many limbs, a pass of products repays the call into a back end's instructions.
pub const MIN_DISPATCHED_LIMBS: usize = 12;

//! Linear combinations of rows of residues, reduced once.

use crate::modular::{Sum, WordModulus};
use crate::poly::ring::STRIP;
use crate::simd::{self, Column};

/// `out[j] += Σ weights[i]·strip[i·STRIP + j]`.
pub fn add_combination(weights: &[u64], strip: &[u64], out: &mut [u64], modulus: &WordModulus) {
    let (rows, modulus) = (strip.as_chunks::<STRIP>().0, &{ *modulus });
    if modulus.value() < 1 << 31 {
        for (term, sum) in out.iter_mut().zip(in_halves(weights, rows, modulus)) {
            *term = modulus.reduce_word(sum + *term);
        }
        return;
    }
    for (column, terms) in (0..STRIP - 1).step_by(2).zip(out.chunks_mut(2)) {
        let mut sums = [Column::new(terms[0]), Column::new(terms[terms.len() - 1])];
        for (&weight, row) in weights.iter().zip(rows) {
            sums[0].add_product(weight, row[column]);
            sums[1].add_product(weight, row[column + 1]);
        }
        (terms.iter_mut().zip(sums)).for_each(|(term, sum)| *term = Sum::from(sum).reduce(modulus));
    }
}

/// For a modulus under 2^31: sums that are congruent, and leave room for a residue more.
///
/// A run of rows adds under `2^63 − 2^32`. Before the next, the high half of each sum is multiplied
/// by the residue of 2^32, which leaves it under `2^32·modulus`.
#[inline(never)]
fn in_halves(weights: &[u64], rows: &[[u64; STRIP]], modulus: &WordModulus) -> [u64; STRIP] {
    let run = 1 << (2 * modulus.value().leading_zeros() - 65).min(30);
    let (radix, half) = (modulus.reduce_word(1 << 32), |x: u64| u64::from(x as u32));
    simd::vectorised(
        #[inline(always)]
        move || {
            let (mut sums, mut room) = ([0; STRIP], run);
            for (&weight, row) in weights.iter().zip(rows) {
                if room == 0 {
                    sums = sums.map(|sum| half(sum) + (sum >> 32) * half(radix));
                    room = run;
                }
                for (sum, &term) in sums.iter_mut().zip(row) {
                    *sum += half(weight) * half(term);
                }
                room -= 1;
            }
            sums
        },
    )
}

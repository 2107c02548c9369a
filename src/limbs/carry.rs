//! Between integers and polynomials: split limbs into chunks, and carry coefficients into limbs.

use std::mem;

use super::arithmetic::{add, mul_add};
use super::chunks::Chunks;
use crate::buffer;
use crate::buffer::Gathered;
use crate::error::Result;
use crate::product::{Digits, Primes, Residues, Sink};
use crate::simd::{self, add_with_carry};
use crate::transform::{Limbs, Operand};

/// A coefficient is under 2^200, so what is carried past it fits four limbs.
pub type Spill = [u64; 4];

/// Chunks of every width fill whole limbs in groups of this many.
const GROUP: usize = 8;
/// Limbs that a group of the widest chunks fills.
const GROUP_LIMBS: usize = 11;

/// An integer as the polynomial whose value at `2^bits` it is.
pub struct Chunked<'a> {
    limbs: &'a [u64],
    chunks: Chunks,
}

impl<'a> Chunked<'a> {
    pub fn new(limbs: &'a [u64], chunks: Chunks) -> Self {
        Self { limbs, chunks }
    }

    pub fn operand(&self) -> Operand<'_> {
        match self.chunks {
            Chunks::Bits64 => Operand::words(self.limbs),
            chunks => Operand::limbs(self, chunks.count(self.limbs.len())),
        }
    }
}

impl Limbs for Chunked<'_> {
    fn width(&self) -> usize {
        2
    }

    fn is_biased(&self) -> bool {
        false
    }

    fn read(&self, limb: usize, start: usize, out: &mut [u64]) {
        let (bits, bytes) = (self.chunks.bits(), buffer::cast::<u64, u8>(self.limbs));
        let mask = u64::MAX >> if limb == 0 { 0 } else { 128 - bits };
        // Chunks are whole bytes, so all but the last few words are one load.
        let places = (start * (bits / 8) + 8 * limb..).step_by(bits / 8);
        for (out, place) in out.iter_mut().zip(places) {
            *out = mask
                & match bytes.get(place..).and_then(<[u8]>::first_chunk) {
                    Some(&word) if cfg!(target_endian = "little") => u64::from_le_bytes(word),
                    _ => {
                        let limb =
                            |index: usize| u128::from(self.limbs.get(index).copied().unwrap_or(0));
                        ((limb(place / 8 + 1) << 64 | limb(place / 8)) >> (place % 8 * 8)) as u64
                    }
                };
        }
    }
}

/// Adds up coefficients, each a chunk above the last, and writes the limbs that are final.
pub struct LimbSink<'a> {
    /// The limbs not yet written, and the index of the first.
    out: &'a mut [u64],
    index: usize,
    spill: Spill,
    chunks: Chunks,
    primes: &'a Primes,
    /// What other threads' sinks had left to carry, and at which limb.
    unfinished: &'a Gathered<(usize, Spill)>,
}

/// Fills `out` with the sum of the coefficients that `produce` gives. Returns what is past `out`.
///
/// Coefficients come in multiples of 8 until the last, and start within `out`.
pub fn with_carries(
    out: &mut [u64],
    primes: &Primes,
    chunks: Chunks,
    produce: impl FnOnce(&mut LimbSink<'_>) -> Result<()>,
) -> Result<Spill> {
    let unfinished = Gathered::new();
    let mut carry = LimbSink {
        out,
        index: 0,
        spill: [0; 4],
        chunks,
        primes,
        unfinished: &unfinished,
    };
    produce(&mut carry)?;
    let mut past = carry.spill;
    for limb in carry.out {
        (*limb, past) = (past[0], [past[1], past[2], past[3], 0]);
    }
    for (index, spill) in unfinished.into_list()? {
        let (within, beyond) = spill.split_at(spill.len().min(out.len() - index));
        let overflow = add(&mut out[index..], within);
        add(&mut past, beyond);
        add(&mut past, &[overflow.into()]);
    }
    Ok(past)
}

impl<'a> LimbSink<'a> {
    /// The next `len` limbs, or as many as are left.
    fn next_limbs(&mut self, len: usize) -> &'a mut [u64] {
        let (len, limbs) = (len.min(self.out.len()), mem::take(&mut self.out));
        let next;
        (next, self.out) = limbs.split_at_mut(len);
        self.index += len;
        next
    }

    /// Coefficients of three digits, a limb apart.
    fn carry_limbs(&mut self, digits: Digits<'_>) {
        let (p0, p1) = (self.primes.value(0), self.primes.value(1));
        let (p01_low, p01_high) = mul_add(p0, p1, 0, 0);
        let (out, spill) = (self.next_limbs(digits.len()), &mut self.spill);
        simd::vectorised(
            #[inline(always)]
            move || {
                let (mut next, mut later) = (spill[0], spill[1]);
                let terms = digits.row(0).iter().zip(digits.row(1)).zip(digits.row(2));
                for (limb, ((&d0, &d1), &d2)) in out.iter_mut().zip(terms) {
                    // Under 2^50 + 2^100 + 2^114.
                    let low = u128::from(d0)
                        + u128::from(d1) * u128::from(p0)
                        + u128::from(d2) * u128::from(p01_low);
                    let (middle, high) = mul_add(d2, p01_high, (low >> 64) as u64, 0);
                    // Only these three sums wait for the coefficient before.
                    let mut carry;
                    (*limb, carry) = add_with_carry(low as u64, next, false);
                    (next, carry) = add_with_carry(middle, later, carry);
                    later = add_with_carry(high, 0, carry).0;
                }
                (spill[0], spill[1]) = (next, later);
            },
        );
    }

    /// Coefficients of four digits, `BITS` apart.
    fn carry_chunks<const BITS: usize>(&mut self, digits: Digits<'_>) {
        let primes = [0, 1, 2].map(|place| self.primes.value(place));
        let rows = [0, 1, 2, 3].map(|place| digits.row(place));
        simd::vectorised(
            #[inline(always)]
            move || {
                let mut spill = self.spill;
                for start in (0..digits.len()).step_by(GROUP) {
                    let mut limbs = [0; GROUP_LIMBS + 1];
                    for step in 0..GROUP {
                        let digit =
                            |place: usize| rows[place].get(start + step).copied().unwrap_or(0);
                        let sum = horner(primes, [digit(0), digit(1), digit(2), digit(3)], spill);
                        // The chunk is the sum's low `BITS`, laid down after the chunks before it.
                        let chunk =
                            (u128::from(sum[1]) << 64 | u128::from(sum[0])) & ((1 << BITS) - 1);
                        let (index, shift) = (step * BITS / 64, step * BITS % 64);
                        limbs[index] |= (chunk << shift) as u64;
                        limbs[index + 1] = (chunk >> (64 - shift)) as u64;
                        if shift + BITS > 128 {
                            limbs[index + 2] = (chunk >> (128 - shift)) as u64;
                        }
                        let above = |low: u64, high: u64| low >> (BITS - 64) | high << (128 - BITS);
                        spill = [above(sum[1], sum[2]), above(sum[2], sum[3]), 0, 0];
                    }
                    let out = self.next_limbs(BITS * GROUP / 64);
                    match out.first_chunk_mut::<GROUP_LIMBS>() {
                        Some(out) => out.copy_from_slice(&limbs[..GROUP_LIMBS]),
                        None => out.copy_from_slice(&limbs[..out.len()]),
                    }
                }
                self.spill = spill;
            },
        );
    }
}

/// `d₀ + p₀·(d₁ + p₁·(d₂ + p₂·d₃))`, plus a carry of two limbs. It is under 2^201.
#[inline(always)]
fn horner([p0, p1, p2]: [u64; 3], [d0, d1, d2, d3]: [u64; 4], carry: Spill) -> Spill {
    let (x0, x1) = mul_add(d3, p2, d2, 0);
    let (y0, high) = mul_add(x0, p1, d1, 0);
    let (y1, y2) = mul_add(x1, p1, high, 0);
    let (z0, high) = mul_add(y0, p0, d0, 0);
    let (z1, high) = mul_add(y1, p0, high, 0);
    let (z2, z3) = mul_add(y2, p0, high, 0);
    let (z0, overflow) = add_with_carry(z0, carry[0], false);
    let (z1, overflow) = add_with_carry(z1, carry[1], overflow);
    let (z2, overflow) = add_with_carry(z2, 0, overflow);
    [z0, z1, z2, z3 + u64::from(overflow)]
}

impl Sink for LimbSink<'_> {
    fn take(&mut self, residues: Residues<'_>) {
        residues.for_each_block(|digits| match self.chunks {
            Chunks::Bits64 => self.carry_limbs(digits),
            Chunks::Bits88 => self.carry_chunks::<88>(digits),
            Chunks::Bits80 => self.carry_chunks::<80>(digits),
        });
    }

    fn fork(&mut self, terms: usize) -> Self {
        let index = self.index;
        let out = self.next_limbs(terms / GROUP * (self.chunks.bits() * GROUP / 64));
        Self {
            out,
            index,
            spill: mem::take(&mut self.spill),
            ..*self
        }
    }

    fn finish(self) {
        self.unfinished.push((self.index, self.spill));
    }
}

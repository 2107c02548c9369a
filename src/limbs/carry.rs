//! Between integers and polynomials: split limbs into chunks, and carry coefficients into limbs.

use super::arithmetic::{add, mul_add};
use super::chunks::Chunks;
use crate::error::Result;
use crate::product::{Deliver, Digits, Residues};
use crate::simd::{self, add_with_carry};
use crate::transform::{Limbs, Operand};
use crate::{buffer, parallel};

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
        let at = |index: usize| u128::from(self.limbs.get(index).copied().unwrap_or(0));
        // Chunks are whole bytes, so all but the last few words are one load.
        let (step, first) = (bits / 8, start * (bits / 8) + 8 * limb);
        let loads = bytes.get(first..).unwrap_or_default().chunks_exact(step);
        let whole = loads.len().min(out.len()) * usize::from(cfg!(target_endian = "little"));
        for (out, chunk) in out[..whole].iter_mut().zip(loads) {
            *out = u64::from_le_bytes(*chunk.first_chunk().expect("a chunk is over a word")) & mask;
        }
        for (out, place) in out[whole..]
            .iter_mut()
            .zip((first + whole * step..).step_by(step))
        {
            *out = ((at(place / 8 + 1) << 64 | at(place / 8)) >> (place % 8 * 8)) as u64 & mask;
        }
    }
}

/// The base in which coefficients are carried into words.
pub trait Radix: Sync {
    /// The words that `terms` coefficients fill.
    fn words(&self, terms: usize) -> usize;
    /// Adds up coefficients and `spill`, writes their words as far as `out` goes, and spills the rest.
    fn carry(&self, digits: Digits<'_>, spill: &mut Spill, out: &mut [u64]);
    /// Adds `spill` to `out`, and returns what is past it.
    fn add(&self, out: &mut [u64], spill: Spill) -> Spill;
}

/// Fills `out` with the sum of the coefficients that `produce` gives. Returns what is past `out`.
///
/// Coefficients come in multiples of 8 until the last, and start within `out`.
pub fn with_carries(
    out: &mut [u64],
    radix: &dyn Radix,
    produce: &mut dyn FnMut(Deliver<'_>) -> Result<()>,
) -> Result<Spill> {
    let (mut spill, mut end) = ([0; 4], 0);
    produce(&mut |index, terms| {
        end = out.len().min(radix.words(index + terms.len()));
        spill = carry_run(radix, terms, spill, &mut out[radix.words(index)..end]);
        Ok(())
    })?;
    out[end..].fill(0);
    Ok(radix.add(&mut out[end..], spill))
}

/// As [`Radix::carry`], on several threads if the coefficients are many.
fn carry_run(radix: &dyn Radix, terms: Residues<'_>, mut spill: Spill, out: &mut [u64]) -> Spill {
    if let Some(([first, later], bytes)) = terms.halves() {
        let (low, high) = out.split_at_mut(radix.words(first.len()));
        let first = || carry_run(radix, first, spill, low);
        let (middle, mut top) =
            parallel::join(bytes, first, || carry_run(radix, later, [0; 4], high));
        add(&mut top, &radix.add(high, middle));
        return top;
    }
    terms.for_each_block(&mut |start, digits| {
        radix.carry(digits, &mut spill, &mut out[radix.words(start)..]);
    });
    spill
}

impl Radix for Chunks {
    fn words(&self, terms: usize) -> usize {
        match self {
            Self::Bits64 => terms,
            _ => terms.div_ceil(GROUP) * (self.bits() * GROUP / 64),
        }
    }

    fn carry(&self, digits: Digits<'_>, spill: &mut Spill, out: &mut [u64]) {
        match self {
            Self::Bits64 => carry_limbs(digits, spill, out),
            Self::Bits88 => carry_chunks::<88>(digits, spill, out),
            Self::Bits80 => carry_chunks::<80>(digits, spill, out),
        }
    }

    fn add(&self, out: &mut [u64], spill: Spill) -> Spill {
        let (within, beyond) = spill.split_at(spill.len().min(out.len()));
        let mut past = [add(out, within).into(), 0, 0, 0];
        add(&mut past, beyond);
        past
    }
}

/// Coefficients of three digits, a limb apart.
fn carry_limbs(digits: Digits<'_>, spill: &mut Spill, out: &mut [u64]) {
    let p0 = digits.radix(0);
    let (p01_low, p01_high) = mul_add(p0, digits.radix(1), 0, 0);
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
fn carry_chunks<const BITS: usize>(digits: Digits<'_>, carried: &mut Spill, out: &mut [u64]) {
    let primes = [digits.radix(0), digits.radix(1), digits.radix(2)];
    let rows = [digits.row(0), digits.row(1), digits.row(2), digits.row(3)];
    let starts = (0..digits.len()).step_by(GROUP);
    simd::vectorised(
        #[inline(always)]
        move || {
            let mut spill = *carried;
            for (start, out) in starts.zip(out.chunks_mut(BITS * GROUP / 64)) {
                let mut limbs = [0; GROUP_LIMBS + 1];
                for step in 0..GROUP {
                    let digit = |place: usize| rows[place].get(start + step).copied().unwrap_or(0);
                    let sum = horner(primes, [digit(0), digit(1), digit(2), digit(3)], spill);
                    // The chunk is the sum's low `BITS`, laid down after the chunks before it.
                    let chunk = (u128::from(sum[1]) << 64 | u128::from(sum[0])) & ((1 << BITS) - 1);
                    let (index, shift) = (step * BITS / 64, step * BITS % 64);
                    limbs[index] |= (chunk << shift) as u64;
                    limbs[index + 1] = (chunk >> (64 - shift)) as u64;
                    if shift + BITS > 128 {
                        limbs[index + 2] = (chunk >> (128 - shift)) as u64;
                    }
                    let above = |low: u64, high: u64| low >> (BITS - 64) | high << (128 - BITS);
                    spill = [above(sum[1], sum[2]), above(sum[2], sum[3]), 0, 0];
                }
                match out.first_chunk_mut::<GROUP_LIMBS>() {
                    Some(out) => out.copy_from_slice(&limbs[..GROUP_LIMBS]),
                    None => out.copy_from_slice(&limbs[..out.len()]),
                }
            }
            *carried = spill;
        },
    );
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

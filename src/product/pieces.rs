//! One operand, transformed once in pieces, for products with operands of any length.
//!
//! With one piece this is a prepared operand. With several, a product reaches past its prime's
//! longest transform: pieces that land on the same terms add up before they go back.

use super::{ResidueSystem, Spectrum};
use crate::buffer;
use crate::error::Result;
use crate::modular::{Modulus, Word};
use crate::transform::{Operand, Shape};

#[derive(Debug)]
pub struct Pieces {
    ring: ResidueSystem,
    modulus: Modulus,
    spectra: Vec<Spectrum>,
    /// Terms in each piece of this operand.
    len: usize,
    /// Terms in each piece of the other. With several spectra it equals `len`.
    other_len: usize,
}

impl Pieces {
    /// All of `a`, for a transform of `terms ≥ a.len()` terms.
    pub fn whole<W: Word>(
        ring: ResidueSystem,
        modulus: Modulus,
        a: &[W],
        terms: usize,
    ) -> Result<Self> {
        Self::new(ring, modulus, a, a.len(), terms + 1 - a.len())
    }

    /// `a` in the fewest equal pieces whose products fit the ring's longest transform.
    pub fn cut<W: Word>(ring: ResidueSystem, modulus: Modulus, a: &[W]) -> Result<Self> {
        let len = a.len().div_ceil(Self::count(&ring, a.len()));
        Self::new(ring, modulus, a, len, len)
    }

    /// How many pieces [`cut`](Self::cut) makes of `len` terms.
    pub fn count(ring: &ResidueSystem, len: usize) -> usize {
        (len as u64).div_ceil(ring.max_terms() / 2) as usize
    }

    fn new<W: Word>(
        ring: ResidueSystem,
        modulus: Modulus,
        a: &[W],
        len: usize,
        other_len: usize,
    ) -> Result<Self> {
        let shape = Shape::truncated(len + other_len - 1);
        let spectra = a
            .chunks(len)
            .map(|piece| ring.transform(shape, piece))
            .collect::<Result<_>>()?;
        Ok(Self {
            ring,
            modulus,
            spectra,
            len,
            other_len,
        })
    }

    pub fn ring(&self) -> &ResidueSystem {
        &self.ring
    }

    /// Fills `out` with the whole product by `b`, which is not empty.
    pub fn convolve<W: Word>(&self, b: &[W], out: &mut [W]) -> Result<()> {
        let mut sum = self.spectra[0].allocate_alike()?;
        let pieces = b.len().div_ceil(self.other_len);
        let piece = |index: usize| {
            Operand::words(b).slice(index * self.other_len..(index + 1) * self.other_len)
        };
        // The other operand's latest pieces, newest first, and room for one product.
        let count = self.spectra.len();
        let rooms = if count > 1 { count + 1 } else { 0 };
        let mut recent = (0..rooms)
            .map(|_| sum.allocate_alike())
            .collect::<Result<Vec<_>>>()?;
        let mut spill: Vec<W> = buffer::zeroed(if pieces + count > 2 { self.len - 1 } else { 0 })?;

        for index in 0..pieces + count - 1 {
            let product = match recent.split_last_mut() {
                None => sum.convolve_with(piece(index), &self.spectra[0]),
                Some((term, recent)) => {
                    recent.rotate_right(1);
                    if index < pieces {
                        recent[0].set(piece(index));
                    }
                    let first = (index + 1).saturating_sub(pieces);
                    sum.set_product(&recent[first], &self.spectra[first]);
                    let pairs = recent.iter().zip(&self.spectra).take(index + 1);
                    for (piece, spectrum) in pairs.skip(first + 1) {
                        term.set_product(piece, spectrum);
                        sum.add(term);
                    }
                    sum.finish()
                }
            };
            let place = &mut out[index * self.other_len..];
            let len = place.len().min(self.len + self.other_len - 1);
            // The first terms overlap the product before.
            let overlap = if index > 0 { len.min(self.len - 1) } else { 0 };
            self.ring.store(product, 0, &mut spill[..overlap]);
            self.ring.store(product, overlap, &mut place[overlap..len]);
            for (term, &addend) in place.iter_mut().zip(&spill[..overlap]) {
                *term = W::truncate(self.modulus.add((*term).into(), addend.into()));
            }
        }
        Ok(())
    }
}

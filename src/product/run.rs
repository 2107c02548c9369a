//! A plan carried out whole: it lays two operands into transforms, and hands on what is wanted.

use std::ops::Range;

use super::garner::{Deliver, Residues};
use super::output::Output;
use super::plan::Plan;
use super::prices::overlap;
use super::request::least_period;
use crate::buffer::Buffer;
use crate::error::Result;
use crate::modular::Word;
use crate::parallel::checkpoint;
use crate::transform::{ALIGNMENT, Operand};

impl Plan {
    /// Writes the wanted terms, as integers.
    pub fn write(&self, operands: [Operand<'_>; 2], out: &mut dyn Output) -> Result<()> {
        self.run(operands, &mut |index, terms| out.recombine(index, terms))
    }

    /// What stores each run of the wanted terms in `out`.
    pub fn storing<W: Word>(&self, out: &mut [W]) -> impl FnMut(usize, Residues) -> Result<()> {
        |index, terms| {
            self.store(terms, 0, &mut out[index..][..terms.len()]);
            Ok(())
        }
    }

    /// Delivers the wanted terms.
    pub fn run(&self, [a, b]: [Operand<'_>; 2], deliver: Deliver<'_>) -> Result<()> {
        let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
        let wanted = self.wanted.clone();
        match self.piece {
            None => deliver(0, self.convolve(&mut None, long, short)?.range(wanted)),
            Some(piece) if piece < short.len() => self.in_pieces(piece, [long, short], deliver),
            Some(_) => self.run_with(&self.transformed(short)?, long, wanted, deliver),
        }
    }

    /// The product on one transform, in the least `memory`. A square is transformed once.
    ///
    /// Each prime works in its own row and in the memory after it, which later primes have yet to use.
    /// So k primes take k rows and one transform, which is at most a third longer than a row.
    pub fn convolve<'a>(
        &'a self,
        memory: &'a mut Option<Buffer>,
        a: Operand<'_>,
        b: Operand<'_>,
    ) -> Result<Residues<'a>> {
        let (b, [stride, work]) = ((!a.is_same_as(&b)).then_some(b), self.strides);
        let rows = self.primes.len() - usize::from(b.is_none());
        let words = stride.saturating_mul(rows).saturating_add(work);
        checkpoint(words);
        let data = memory.insert(Buffer::new(words)?);
        for (place, prime) in self.primes.iter().enumerate() {
            (prime.engine).convolve(&mut data[place * stride..], self.shape, a, b);
        }
        Ok(self.residues(data, stride))
    }

    /// Whether [`run_with`](Self::run_with) can take a product of `terms` terms.
    pub fn takes(&self, terms: usize) -> bool {
        self.piece.is_some() || terms <= self.len()
    }

    /// Delivers the `wanted` terms of the product of `other` and the operand whose spectrum is `kept`.
    pub fn run_with(
        &self,
        kept: &[u64],
        other: Operand<'_>,
        wanted: Range<usize>,
        deliver: Deliver<'_>,
    ) -> Result<()> {
        let scratch = &mut self.spectra(1)?[..];
        let Some(piece) = self.piece else {
            return deliver(0, self.convolve_with(scratch, other, kept).range(wanted));
        };
        for (index, start, fresh) in windows(self.len(), piece, wanted) {
            let window = other.window(start, overlap(piece), fresh.end);
            let product = self.convolve_with(scratch, window, kept);
            deliver(index, product.range(fresh))?;
        }
        Ok(())
    }

    /// The products of all pieces add up before they go back. So a narrow range takes little memory,
    /// and a product can be longer than its primes' longest transform.
    fn in_pieces(&self, piece: usize, [long, short]: [Operand; 2], deliver: Deliver) -> Result<()> {
        let windows = windows(self.len(), piece, self.wanted.clone());
        let count = short.len().div_ceil(piece);
        // The pieces' transforms are kept only if a second window will use them.
        let places = windows.clone().nth(1).map_or(1, |_| count);
        let (mut pieces, mut sum) = (self.spectra(places)?, self.spectra(1)?);
        let mut window = self.spectra(1)?;
        for (index, start, fresh) in windows {
            for k in 0..count {
                let spectrum = &mut pieces[k % places * self.words()..];
                if index == 0 {
                    self.transform(spectrum, short.slice(k * piece..(k + 1) * piece));
                }
                let terms = long.window(start, overlap(piece) + k * piece, fresh.end);
                if k == 0 || terms.len() > 0 {
                    self.transform(&mut window, terms);
                    self.multiply(&mut sum, [&window, spectrum], k > 0);
                }
            }
            deliver(index, self.finish(&mut sum, None).range(fresh))?;
        }
        Ok(())
    }
}

/// The windows of overlap-save (Stockham, 1966) for `wanted`: how many of those come before each,
/// the term of the product that follows its overlap, and where its wanted terms lie in the transform.
fn windows(
    len: usize,
    piece: usize,
    Range { start: first, end }: Range<usize>,
) -> impl Iterator<Item = (usize, usize, Range<usize>)> + Clone {
    let overlap = overlap(piece);
    assert!(least_period(len + piece - 1, overlap..len) <= len);
    let starts = (first - first % ALIGNMENT..end).step_by(len - overlap);
    starts.map(move |start| {
        let fresh = overlap + first.saturating_sub(start)..len.min(overlap + end - start);
        (start.saturating_sub(first), start, fresh)
    })
}

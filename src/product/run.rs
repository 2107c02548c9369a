//! The executor: it lays two operands into transforms, and hands on the residues that are wanted.

use std::ops::Range;

use super::choice::{Layout, choose_layout, overlap};
use super::garner::{Residues, Sink};
use super::one_shot::Product;
use super::primes::Primes;
use super::request::{Request, Ring, least_period};
use super::spectrum::Spectrum;
use crate::buffer;
use crate::error::Result;
use crate::transform::{ALIGNMENT, Operand, Shape};
use crate::tuning::products::costs;

/// Takes the wanted terms in runs, in order.
pub type Deliver<'a> = &'a mut dyn FnMut(Residues<'_>);

/// Gives `sink` those of the `wanted` coefficients that `a·b` has: at least one.
pub fn convolve(
    primes: &Primes,
    [a, b]: [Operand<'_>; 2],
    wanted: Range<usize>,
    sink: &mut impl Sink,
) -> Result<()> {
    let end = wanted.end.min(a.len() + b.len() - 1);
    let request = Request::part(a.len(), b.len(), wanted.start..end);
    let layout = choose_layout(&request, primes.max_terms(), costs());
    run(layout, primes, &request, [a, b], &mut |terms| {
        terms.deliver(sink)
    })
}

/// Delivers the wanted terms. Only [`Layout::Wrapped`] works in a ring.
pub fn run(
    layout: Layout,
    primes: &Primes,
    request: &Request,
    [a, b]: [Operand<'_>; 2],
    deliver: Deliver<'_>,
) -> Result<()> {
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    let wanted = request.wanted.clone();
    let shape = match layout {
        Layout::Truncated => Shape::truncated(request.terms()),
        Layout::Wrapped { len } if request.ring == Ring::Negacyclic => Shape::negacyclic(len),
        Layout::Wrapped { len } => Shape::cyclic(len),
        Layout::OverlapSave { len, piece } if piece >= short.len() => {
            let short = Spectrum::new(primes, Shape::cyclic(len), short)?;
            return overlap_save(&short, piece, long, wanted, deliver);
        }
        Layout::OverlapSave { len, piece } => {
            let sum = Spectrum::allocate(primes, Shape::cyclic(len))?;
            return overlap_save_in_pieces(sum, piece, [long, short], wanted, deliver);
        }
    };
    deliver(
        Product::new(primes, shape, long, short)?
            .residues()
            .range(wanted),
    );
    Ok(())
}

/// Delivers the whole product of `other` and an operand of `len` terms that is transformed already.
/// Unless the transform has room for that product, it is cyclic and longer than `len`'s overlap.
pub fn run_prepared(
    prepared: &Spectrum,
    len: usize,
    other: Operand<'_>,
    deliver: Deliver<'_>,
) -> Result<()> {
    let terms = len + other.len() - 1;
    if terms > prepared.shape().terms() {
        return overlap_save(prepared, len, other, 0..terms, deliver);
    }
    deliver(
        prepared
            .allocate_alike()?
            .convolve_with(other, prepared)
            .range(0..terms),
    );
    Ok(())
}

/// The windows of overlap-save (Stockham, 1966) for `wanted`: the term of the product that follows
/// each one's overlap, and where its wanted terms lie in the transform.
fn windows(
    len: usize,
    piece: usize,
    wanted: Range<usize>,
) -> impl Iterator<Item = (usize, Range<usize>)> {
    let (overlap, first) = (overlap(piece), wanted.start - wanted.start % ALIGNMENT);
    assert!(least_period(len + piece - 1, overlap..len) <= len);
    (first..wanted.end)
        .step_by(len - overlap)
        .map(move |start| {
            let skipped = wanted.start.saturating_sub(start);
            (
                start,
                overlap + skipped..len.min(overlap + wanted.end - start),
            )
        })
}

fn overlap_save(
    short: &Spectrum,
    piece: usize,
    long: Operand<'_>,
    wanted: Range<usize>,
    deliver: Deliver<'_>,
) -> Result<()> {
    let mut product = short.allocate_alike()?;
    for (start, fresh) in windows(short.shape().terms(), piece, wanted) {
        let window = long.window(start, overlap(piece), fresh.end);
        deliver(product.convolve_with(window, short).range(fresh));
    }
    Ok(())
}

/// The products of all pieces add up before they go back. So a narrow range takes little memory,
/// and a product can be longer than its primes' longest transform.
fn overlap_save_in_pieces(
    mut sum: Spectrum,
    piece: usize,
    [long, short]: [Operand<'_>; 2],
    wanted: Range<usize>,
    deliver: Deliver<'_>,
) -> Result<()> {
    let (len, count) = (sum.shape().terms(), short.len().div_ceil(piece));
    // The pieces' transforms are kept only if a second window will use them.
    let is_reused = windows(len, piece, wanted.clone()).nth(1).is_some();
    let mut pieces = buffer::reserved(if is_reused { count } else { 1 })?;
    for _ in 0..if is_reused { count } else { 1 } {
        pieces.push(sum.allocate_alike()?);
    }
    let mut window = sum.allocate_alike()?;
    for (number, (start, fresh)) in windows(len, piece, wanted).enumerate() {
        for index in 0..count {
            let transformed = &mut pieces[if is_reused { index } else { 0 }];
            if number == 0 {
                transformed.set(short.slice(index * piece..(index + 1) * piece));
            }
            let terms = long.window(start, overlap(piece) + index * piece, fresh.end);
            if index == 0 {
                window.set(terms);
                sum.set_product(&window, transformed);
            } else if terms.len() > 0 {
                window.set(terms);
                sum.add_product(&window, transformed);
            }
        }
        deliver(sum.finish().range(fresh));
    }
    Ok(())
}

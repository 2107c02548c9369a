//! What the methods for big coefficients cost: a plan's prices, and their own linear work.
//!
//! Costs are in nanoseconds, and widths in limbs.

use std::ops::Range;

use crate::buffer::MAX_TERMS;
use crate::product::{MAX_PRIMES, Prices, Request, Reuse, least_period};
use crate::tuning::integer_polynomials::{
    HORNER_SHARE, LEVELS_IN_READING, PASSES_ON_PRIMES, SLICE_COST, SLOT_COST,
};
use crate::tuning::products::costs;

/// A request on `primes` primes, and Horner's rule on the digits of its terms.
fn product_cost(request: &Request, primes: usize) -> f64 {
    let horner = HORNER_SHARE * (primes * primes) as f64 * costs().dots[2].2;
    Prices::in_digits(primes).product(request) + request.wanted.len() as f64 * horner
}

/// The `wanted` limbs of a product of two integers.
fn integer_cost([a, b]: [f64; 2], wanted: Range<f64>) -> f64 {
    let by_limbs = costs().dots[2].cost(0.0, a * b);
    if a.min(b) < 12.0 {
        return by_limbs;
    }
    let in_lanes = costs().lanes[2].cost(a + b, 1.3 * a * b);
    let len = |width: f64| (width as usize).min(MAX_TERMS);
    let part = Request::reaching([len(a), len(b)], len(wanted.start)..len(wanted.end));
    let by_transform = part.map_or(f64::INFINITY, |(_, part)| product_cost(&part, 3));
    by_limbs.min(in_lanes).min(by_transform)
}

/// Adding the product of two terms to a sum.
pub fn term_product_cost(widths @ [a, b]: [f64; 2]) -> f64 {
    match a.max(b) {
        wider @ ..=4.0 if wider <= 2.0 * a.min(b) => 5.0 + 0.7 * wider * wider,
        _ => integer_cost(widths, 0.0..a + b) + 0.3 * (a + b) - 12.0,
    }
}

/// A method that pays for the widest term at every place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dense {
    Primes,
    /// On primes, with the wider operand's terms in slices of so many limbs.
    Slices(usize),
    Kronecker,
}

/// The cheapest method for operands of these lengths and bits, and its cost. The products of two
/// terms that matter have at most `top` bits.
pub fn dense_method(request: &Request, lens: [usize; 2], bits: [u64; 2], top: u64) -> (Dense, f64) {
    let (wide, narrow) = if bits[0] < bits[1] { (1, 0) } else { (0, 1) };
    let sum_bits = u64::from(request.short.ilog2()) + 2;
    let primes_for = |product_bits: u64| {
        let primes = (product_bits + sum_bits).div_ceil(50);
        (primes <= MAX_PRIMES as u64).then_some(primes as usize)
    };
    let limbs = |bits: u64| (bits / 64 + 1) as f64;
    let (n, m) = (lens[wide] as f64, lens[narrow] as f64);
    let wanted = request.wanted.len() as f64;
    let reading = LEVELS_IN_READING * costs().level[1];

    let slot = limbs(top + sum_bits);
    let packing = (n + m + wanted) * (SLOT_COST[0] + SLOT_COST[1] * slot);
    let start = request.wanted.start as f64 * slot;
    let cost = packing + integer_cost([n * slot, m * slot], start..start + wanted * slot);
    let mut best = (Dense::Kronecker, cost);
    if let Some(primes) = primes_for(top) {
        let residues = reading * (n * limbs(bits[wide]) + m * limbs(bits[narrow]));
        let cost = PASSES_ON_PRIMES * (primes as f64 * residues + product_cost(request, primes));
        if cost < best.1 {
            best = (Dense::Primes, cost);
        }
    }
    let each_slice = request.clone().reusing(Reuse::Any, 1);
    for step in 2..=8.min(bits[wide] / 128) {
        let Some(primes) = primes_for(64 * step + bits[narrow]) else {
            break;
        };
        let passes = n * step as f64 * (1.0 + primes as f64 * reading)
            + wanted * (SLICE_COST[0] + SLICE_COST[1] * primes as f64);
        // The narrow operand's transform is half a slice's work.
        let slices = (bits[wide] + 1).div_ceil(64 * step) as f64 + 0.5;
        let cost = slices * (product_cost(&each_slice, primes) + passes);
        if cost < best.1 {
            best = (Dense::Slices(step as usize), cost);
        }
    }
    best
}

/// About the most scratch that a method holds, for products of `top` bits.
pub fn dense_bytes(method: Dense, request: &Request, top: u64) -> f64 {
    let period = least_period(request.terms(), request.wanted.clone());
    // Each copies the operands and the wanted terms. The transforms of slices are narrow.
    let transformed = match method {
        Dense::Kronecker => 4 * period,
        Dense::Primes => 2 * period,
        Dense::Slices(_) => 0,
    };
    (request.terms() + request.wanted.len() + transformed) as f64 * (top / 8 + 16) as f64
}

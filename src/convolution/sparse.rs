//! Products by an operand that has few terms, or light ones: the other slides past them.

use std::ops::Range;

use super::costs::term_product_cost;
use super::terms::{BigTerms, write_term};
use super::window::{Taps, Window};
use crate::error::Result;
use crate::int::{Int, SignedLimbs};
use crate::product::{Output, Request};
use crate::tuning::integer_polynomials::WINDOW_COST;

/// What [`product`] costs. Neither operand is zero.
pub fn cost(request: &Request, taps: &BigTerms<'_>, other: &BigTerms<'_>) -> f64 {
    let (count, width) = (taps.count() as f64, other.mean_width());
    let each = match taps.bits() < 63 && Window::is_light(1 << taps.bits()) {
        true => WINDOW_COST[1] * width,
        false => term_product_cost([taps.limbs() as f64 / count, width]).max(0.0),
    };
    let sums = request.wanted.len().max(other.len()) as f64 * WINDOW_COST[2] * (width + 8.0);
    sums + request.products() * count / taps.len() as f64 * (WINDOW_COST[0] + each)
}

/// Writes the wanted terms of the product of `a` and the polynomial that has these terms, at rising
/// degrees.
pub fn product<'a>(
    a: &BigTerms<'_>,
    terms: impl Iterator<Item = (usize, SignedLimbs<'a>)>,
    wanted: Range<usize>,
    out: &mut dyn Output,
) -> Result<()> {
    let (mut taps, mut reach) = (Taps::default(), 0);
    for (degree, term) in terms {
        taps.push(degree, term.to_int()?)?;
        reach = degree + 1;
    }
    let (mut window, mut pushed) = (Window::new(reach), 0);
    for (index, k) in wanted.enumerate() {
        while pushed < a.len().min(k + 1) {
            window.push(a.get(pushed))?;
            pushed += 1;
        }
        let mut sum = Int::ZERO;
        window.add_taps(&mut sum, &taps, k + 1 - pushed..k + 1)?;
        write_term(out, index, sum.lend())?;
    }
    Ok(())
}

//! Where each method for products of limbs takes over from the one before.

use std::iter::successors;

use crate::limbs::mul_into;
use crate::measure::{nanoseconds, words};
use crate::tuning::limbs::{
    Crossover, LANES_LIMIT, NEVER, ProductThresholds, TINY_PRODUCT, crossover, install,
    product_thresholds,
};

/// The longer operand of a lopsided product.
const LONG: usize = 6000;
/// The longest operand that the lanes take as the shorter one.
const MOST: usize = LANES_LIMIT - 1;
const ALWAYS: Crossover = crossover(0, 0);

/// The two lengths of a product, from the shorter. A square has no second.
type Shape = fn(usize) -> (usize, Option<usize>);
/// A balanced product, and a square.
const BALANCED: [Shape; 2] = [|len| (len, Some(len)), |len| (len, None)];
const LOPSIDED: Shape = |len| (LONG, Some(len));

pub fn measure() -> ProductThresholds {
    let has_lanes = product_thresholds().lanes[0].balanced != NEVER;
    let mut table = ProductThresholds {
        lanes: [Crossover::NEVER; 2],
        karatsuba: [NEVER; 2],
        toom: [NEVER; 2],
        transform: Crossover::NEVER,
    };
    let least = TINY_PRODUCT + 1;
    if has_lanes {
        let lanes = |table: &mut ProductThresholds, _| table.lanes = [ALWAYS; 2];
        let lopsided = takeover(table, LOPSIDED, 2, lanes) - 1;
        table.lanes = BALANCED.map(|shape| {
            let balanced = takeover(table, shape, least, lanes);
            crossover(balanced, lopsided.min(balanced - 1))
        });
    }
    // A recursive method is tried for one level, above the best of the others.
    table.karatsuba = BALANCED
        .map(|shape| takeover(table, shape, least, |table, len| table.karatsuba = [len; 2]));
    table.toom =
        BALANCED.map(|shape| takeover(table, shape, least, |table, len| table.toom = [len; 2]));
    let [balanced, lopsided] = [BALANCED[0], LOPSIDED]
        .map(|shape| takeover(table, shape, least, |table, _| table.transform = ALWAYS).min(MOST));
    table.transform = crossover(balanced, lopsided.min(balanced) - 1);
    table
}

/// The length, from `least` up, at which changing the table saves the most over all longer ones.
fn takeover(
    table: ProductThresholds,
    shape: Shape,
    least: usize,
    change: impl Fn(&mut ProductThresholds, usize),
) -> usize {
    let lens = successors(Some(MOST), |len| Some(len - 1 - len / 16));
    let (mut saving, mut best) = (0.0, (0.0, NEVER));
    for len in lens.take_while(|&len| len >= least) {
        let mut changed = table;
        change(&mut changed, len);
        saving += (time(table, shape(len)) / time(changed, shape(len))).ln();
        if saving > best.0 {
            best = (saving, len);
        }
    }
    best.1
}

fn time(table: ProductThresholds, (n, m): (usize, Option<usize>)) -> f64 {
    install(table);
    let (a, other) = (
        Vec::from_iter(words(n)),
        m.map(|m| Vec::from_iter(words(m))),
    );
    let b = other.as_ref().unwrap_or(&a);
    let mut out = vec![0; n + b.len()];
    nanoseconds(|| mul_into(&mut out, &a, b).unwrap())
}

/// The table as Rust.
pub fn print(table: &ProductThresholds) -> String {
    let one = |Crossover { balanced, lopsided }| match balanced {
        NEVER => "Crossover::NEVER".into(),
        _ => format!("crossover({balanced}, {lopsided})"),
    };
    let two = |lens: [usize; 2]| format!("{lens:?}").replace(&NEVER.to_string(), "NEVER");
    let ([product, square], transform) = (table.lanes.map(one), one(table.transform));
    let (karatsuba, toom) = (two(table.karatsuba), two(table.toom));
    format!(
        "ProductThresholds {{
    lanes: [{product}, {square}],
    karatsuba: {karatsuba},
    toom: {toom},
    transform: {transform},
}}"
    )
}

//! The algorithms beneath [`ModPoly`](super::ModPoly), on slices of reduced words.

mod blocks;
mod degrees;
mod division;
mod dots;
mod inversion;
mod lanes;
mod leaves;
mod points;
mod product;
mod series;
mod shift;
mod slices;
mod termwise;
mod thresholds;
mod tree;

use std::any::Any;

pub use degrees::power_terms;
pub use slices::{resized, trimmed};

use crate::error::Result;
use crate::modular::{Modulus, Word};

type Termwise<W> = fn(&mut [W], &[W], &Modulus);
type Binary<W, R = Vec<W>> = fn(&[W], &[W], &Modulus) -> Result<R>;
type Series<W> = fn(&[W], usize, &Modulus) -> Result<Vec<W>>;
type Product<W> = fn(&[&[W]], &Modulus) -> Result<Vec<W>>;
type Shift<W> = fn(&[W], u64, &Modulus) -> Result<Vec<W>>;
type Power<W> = fn(&[W], u64, usize, &Modulus) -> Result<Vec<W>>;

/// The algorithms for one word. Generic callers reach them through this table, so that they are
/// compiled in this crate, whatever the caller's profile.
pub struct Algorithms<W> {
    pub add: Termwise<W>,
    pub subtract: Termwise<W>,
    pub multiply_termwise: Termwise<W>,
    pub multiply: Binary<W>,
    pub div_rem: Binary<W, [Vec<W>; 2]>,
    pub product: Product<W>,
    pub taylor_shift: Shift<W>,
    pub evaluate: fn(&[W], u64, &Modulus) -> u64,
    pub evaluate_many: Binary<W>,
    pub interpolate: Binary<W>,
    pub inverse: Series<W>,
    pub log: Series<W>,
    pub exp: Series<W>,
    pub pow: Power<W>,
}

impl<W: Word> Algorithms<W> {
    const ALL: Self = Self {
        add: termwise::add,
        subtract: termwise::subtract,
        multiply_termwise: termwise::multiply,
        multiply: product::multiply,
        div_rem: division::div_rem,
        product: product::product,
        taylor_shift: shift::taylor_shift,
        evaluate: points::evaluate,
        evaluate_many: points::evaluate_many,
        interpolate: points::interpolate,
        inverse: series::inverse,
        log: series::log,
        exp: series::exp,
        pow: series::pow,
    };
}

pub fn algorithms<W: Word>() -> &'static Algorithms<W> {
    static FOR_U32: Algorithms<u32> = Algorithms::ALL;
    static FOR_U64: Algorithms<u64> = Algorithms::ALL;
    let tables: [&'static dyn Any; 2] = [&FOR_U32, &FOR_U64];
    let table = tables.into_iter().find_map(<dyn Any>::downcast_ref);
    table.expect("a word is u32 or u64")
}

//! Sizes spread over a range: powers of two, sizes just past them, odd ones and lopsided pairs.

use std::iter::repeat;

/// The size of a row's operands.
#[derive(Clone)]
pub struct Shape {
    /// The place on the plot's horizontal axis.
    pub size: usize,
    pub text: String,
}

impl Shape {
    pub fn single(size: usize) -> Self {
        Self {
            size,
            text: size.to_string(),
        }
    }

    pub fn pair(long: usize, short: usize) -> Self {
        Self {
            size: long,
            text: format!("{long} x {short}"),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Sizes {
    pub fine: bool,
}

impl Sizes {
    /// Both ends of a range, and sizes between them.
    ///
    /// Each doubling offers its power of two, a size just past it and an odd size. Every
    /// `stride`-th is taken, so a stride that 3 does not divide meets all three kinds. A fine
    /// sweep has three odd sizes, a quarter of a doubling apart, and takes everything.
    pub fn spread(self, least: usize, most: usize, stride: usize) -> Vec<usize> {
        let doublings = (least.ilog2()..=most.ilog2()).flat_map(|log| {
            let power = 1usize << log;
            let quarters = if self.fine {
                1..=3
            } else {
                1 + log % 3..=1 + log % 3
            };
            let odd =
                move |quarter| (power as f64 * (f64::from(quarter) / 4.0).exp2()) as usize | 1;
            [power, power + 1 + log as usize / 2]
                .into_iter()
                .chain(quarters.map(odd))
        });
        let stride = if self.fine { 1 } else { stride };
        let between = doublings.filter(|&size| least < size && size < most);
        let between = between.skip(stride - 1).step_by(stride);
        [least].into_iter().chain(between).chain([most]).collect()
    }

    /// The sizes of [`Self::spread`], on both sides of a product.
    pub fn balanced(self, least: usize, most: usize, stride: usize) -> Vec<(usize, usize)> {
        self.spread(least, most, stride)
            .into_iter()
            .map(|size| (size, size))
            .collect()
    }

    /// Pairs within the range, the longer first, whose ratios run from 3 to 1000.
    pub fn lopsided(self, least: usize, most: usize, stride: usize) -> Vec<(usize, usize)> {
        let ratios = [3, 100, 10, 1000, 30].into_iter().cycle();
        let longs = self.spread(4 * least, most, stride).into_iter();
        longs
            .zip(ratios)
            .map(|(long, ratio)| (long, least.max(long / ratio)))
            .collect()
    }

    /// Balanced pairs, then a few lopsided ones, each after the name of its kind.
    pub fn mixed(self, least: usize, most: usize) -> Vec<(&'static str, (usize, usize))> {
        let balanced = repeat("balanced").zip(self.balanced(least, most, 2));
        balanced
            .chain(repeat("lopsided").zip(self.lopsided(least, most, 5)))
            .collect()
    }
}

//! The choice of algorithms for a length, as a plain value.

use std::cmp::Reverse;

use super::direct::MAX_RADIX;
use crate::modular::is_prime;
use crate::tuning::floating::{
    PERMUTATION_COST, POINTWISE_COST, POWER_OF_TWO_MIN_LEN, pass_cost, power_of_two_cost,
};

/// Radices that pay for some lengths and not for others, so that each count of them is tried.
const OPTIONAL_RADICES: [usize; 4] = [12, 10, 6, 4];
/// Radices that take whatever they can of the rest, in this order.
const GREEDY_RADICES: [usize; 13] = [8, 9, 2, 3, 5, 7, 11, 13, 17, 19, 23, 29, MAX_RADIX];
/// Bluestein's convolution is one of these times a power of two.
const ODD_PARTS: [usize; 10] = [1, 3, 5, 7, 9, 15, 25, 27, 45, 81];

/// How to transform. A length is smooth if it has no prime factor over [`MAX_RADIX`].
#[derive(Debug, PartialEq)]
pub enum Recipe {
    PowerOfTwo {
        len: usize,
    },
    /// Mixed radices, from the leaves up.
    Smooth {
        radices: Vec<usize>,
    },
    /// Mixed radices, on leaves that take all the large prime factors.
    Nested {
        leaf: Box<Self>,
        radices: Vec<usize>,
    },
    /// A prime, on the smooth length below it.
    Rader {
        inner: Box<Self>,
    },
    /// Any length, on a smooth one of about twice as many points.
    Bluestein {
        len: usize,
        inner: Box<Self>,
    },
}

impl Recipe {
    /// The fastest for `len ≥ 1` points.
    pub fn choose(len: usize) -> Self {
        let rough = rough_part(len);
        if rough == 1 {
            return Self::smooth(len);
        }
        if rough < len {
            let leaf = Box::new(Self::choose(rough));
            let radices = radices(len / rough, &OPTIONAL_RADICES);
            return Self::Nested { leaf, radices };
        }
        let bluestein = |odd: usize| {
            let inner_len = odd * (2 * len - 2).div_ceil(odd).next_power_of_two();
            let inner = Box::new(Self::smooth(inner_len));
            Self::Bluestein { len, inner }
        };
        let mut best = bluestein(ODD_PARTS[0]);
        for &odd in &ODD_PARTS[1..] {
            best = best.or_cheaper(bluestein(odd));
        }
        if rough_part(len - 1) == 1 && is_prime(len as u64) {
            let inner = Box::new(Self::smooth(len - 1));
            best = best.or_cheaper(Self::Rader { inner });
        }
        best
    }

    fn smooth(len: usize) -> Self {
        if len.is_power_of_two() && len >= POWER_OF_TWO_MIN_LEN {
            return Self::PowerOfTwo { len };
        }
        let mut radices = radices(len, &OPTIONAL_RADICES);
        // The leaves need no twiddles, so they take a large radix. An even one fills every later
        // stage's vectors.
        let rank = |&index: &usize| (radices[index] % 2, Reverse(radices[index]));
        if let Some(leaf) = (0..radices.len()).min_by_key(rank) {
            radices.swap(0, leaf);
        }
        Self::Smooth { radices }
    }

    fn or_cheaper(self, other: Self) -> Self {
        if other.cost() < self.cost() {
            other
        } else {
            self
        }
    }

    /// The points that it transforms.
    pub fn len(&self) -> usize {
        match self {
            Self::PowerOfTwo { len } | Self::Bluestein { len, .. } => *len,
            Self::Smooth { radices } => radices.iter().product(),
            Self::Nested { leaf, radices } => leaf.len() * radices.iter().product::<usize>(),
            Self::Rader { inner } => inner.len() + 1,
        }
    }

    /// In nanoseconds.
    fn cost(&self) -> f64 {
        let len = self.len() as f64;
        let convolution = |inner: &Self| 2.0 * inner.cost() + inner.len() as f64 * POINTWISE_COST;
        match self {
            Self::PowerOfTwo { len } => power_of_two_cost(*len),
            Self::Smooth { radices } => len * cost_per_point(radices),
            Self::Nested { leaf, radices } => {
                len * (PERMUTATION_COST + leaf.cost() / leaf.len() as f64 + cost_per_point(radices))
            }
            Self::Rader { inner } => convolution(inner) + 2.0 * len * PERMUTATION_COST,
            Self::Bluestein { inner, .. } => convolution(inner) + 2.0 * len * POINTWISE_COST,
        }
    }
}

/// The product of the prime factors that are no radix.
fn rough_part(mut len: usize) -> usize {
    take_radices(&mut len);
    len
}

/// Divides `len` by every one of [`GREEDY_RADICES`] as often as it can, and lists them.
fn take_radices(len: &mut usize) -> Vec<usize> {
    let mut radices = Vec::new();
    for &radix in &GREEDY_RADICES {
        while len.is_multiple_of(radix) {
            *len /= radix;
            radices.push(radix);
        }
    }
    radices
}

/// The cheapest radices whose product is the smooth `len`.
fn radices(mut len: usize, optional: &[usize]) -> Vec<usize> {
    let Some((&radix, others)) = optional.split_first() else {
        return take_radices(&mut len);
    };
    let without = radices(len, others);
    if !len.is_multiple_of(radix) {
        return without;
    }
    let mut with = radices(len / radix, optional);
    with.push(radix);
    if cost_per_point(&with) < cost_per_point(&without) {
        with
    } else {
        without
    }
}

fn cost_per_point(radices: &[usize]) -> f64 {
    radices.iter().map(|&radix| pass_cost(radix)).sum()
}

#[cfg(test)]
mod tests {
    use super::Recipe::{self, *};
    use super::*;
    use crate::buffer::MAX_TERMS;

    #[test]
    fn each_kind_of_length_gets_its_algorithm() {
        let len = POWER_OF_TWO_MIN_LEN;
        assert_eq!(Recipe::choose(len), PowerOfTwo { len });
        assert!(matches!(Recipe::choose(len / 2), Smooth { .. }));
        let smooth = |radices: &[usize]| Smooth {
            radices: radices.to_vec(),
        };
        assert_eq!(Recipe::choose(1), smooth(&[]));
        assert_eq!(Recipe::choose(31), smooth(&[31]));
        assert_eq!(Recipe::choose(1000), smooth(&[10, 10, 10]));
        assert!(matches!(Recipe::choose(37), Rader { .. }));
        assert!(matches!(Recipe::choose(10_007), Bluestein { .. }));
        assert!(matches!(Recipe::choose(37 * 41), Bluestein { .. }));
        let (leaf, radices) = (Box::new(Recipe::choose(1009)), vec![6]);
        assert_eq!(Recipe::choose(6 * 1009), Nested { leaf, radices });
    }

    #[test]
    fn every_recipe_has_its_length() {
        for len in (1..3000).chain(MAX_TERMS - 50..=MAX_TERMS) {
            let recipe = Recipe::choose(len);
            assert_eq!(recipe.len(), len);
            if let Bluestein { inner, .. } = recipe {
                assert!((2 * len - 2..3 * len).contains(&inner.len()), "{len}");
            }
        }
    }
}

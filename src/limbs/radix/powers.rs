//! The powers of five that the trees split by, and their reciprocals.
//!
//! They do not depend on the value, so those of the lower levels are kept for the process.

use std::borrow::Cow;

use super::sizes::{digits_at, fraction_len};
use super::text::{GROUP, GROUP_BASE};
use crate::buffer;
use crate::cache::Once;
use crate::error::Result;
use crate::limbs::arithmetic::{scale, trimmed};
use crate::limbs::division;
use crate::limbs::multiply::product;
use crate::tuning::limbs::{KEPT_LEVELS, LEAF_DIGITS, TOP_PIECES};

type Constant = Cow<'static, [u64]>;

/// One constant for each of the lower levels.
type Levels = [Once<Vec<u64>>; KEPT_LEVELS];

static POWERS: Levels = [const { Once::new() }; _];
static RECIPROCALS: Levels = [const { Once::new() }; _];

fn at(
    kept: &'static Levels,
    level: usize,
    make: &dyn Fn() -> Result<Vec<u64>>,
) -> Result<Constant> {
    match kept.get(level) {
        Some(kept) => Ok(kept.get_or_try(make)?.into()),
        None => Ok(make()?.into()),
    }
}

/// `5^digits_at(level)` for each level, up to the first whose nodes cover `digits` in few pieces.
pub fn powers_of_five(digits: usize) -> Result<Vec<Constant>> {
    let mut powers = vec![at(&POWERS, 0, &leaf_power)?];
    while digits_at(powers.len() - 1) < digits.div_ceil(TOP_PIECES) {
        let root = &powers[powers.len() - 1];
        let square = || buffer::copied(trimmed(&product(root, root)?));
        powers.push(at(&POWERS, powers.len(), &square)?);
    }
    Ok(powers)
}

fn leaf_power() -> Result<Vec<u64>> {
    let mut power = buffer::filled(1, 1)?;
    for _ in 0..LEAF_DIGITS / GROUP {
        let carry = scale(&mut power, GROUP_BASE >> GROUP, 0);
        power.extend((carry != 0).then_some(carry));
    }
    Ok(power)
}

/// The reciprocal of the power of five of `level`, to the precision of that level's fractions.
pub fn reciprocal(level: usize, power: &[u64]) -> Result<Constant> {
    let precision = fraction_len(digits_at(level));
    let make = || division::reciprocal(power, precision);
    at(&RECIPROCALS, level, &make)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn all_that_is_kept_is_under_four_mebibytes() {
        let powers = powers_of_five(TOP_PIECES * digits_at(KEPT_LEVELS)).unwrap();
        let kept = powers
            .iter()
            .enumerate()
            .filter(|(_, power)| matches!(power, Cow::Borrowed(_)));
        let limbs =
            kept.map(|(level, power)| power.len() + reciprocal(level, power).unwrap().len());
        assert_eq!(powers.len(), KEPT_LEVELS + 1);
        assert!(8 * limbs.sum::<usize>() < 4 << 20);
    }
}

//! The powers of the radix that the trees split by, and their reciprocals.
//!
//! They do not depend on the value, so those of the lower levels are kept for the process.

use std::borrow::Cow;

use super::base::{LEAF_GROUPS, Radix};
use crate::buffer;
use crate::cache::Once;
use crate::error::Result;
use crate::limbs::arithmetic::{scale, trimmed};
use crate::limbs::division;
use crate::limbs::multiply::product;
use crate::tuning::limbs::{KEPT_DECIMAL_LEVELS, KEPT_LEVELS, TOP_PIECES};

type Constant = Cow<'static, [u64]>;

/// A level's power and its reciprocal.
type Level = [Once<Vec<u64>>; 2];

/// The kept levels of a radix. Only those of text have any.
fn kept_levels(radix: &Radix) -> &'static [Level] {
    static DECIMAL: [Level; KEPT_DECIMAL_LEVELS] = [const { [Once::new(), Once::new()] }; _];
    static OTHERS: [[Level; KEPT_LEVELS]; 37] =
        [const { [const { [Once::new(), Once::new()] }; _] }; _];
    match radix.is_decimal() {
        true => &DECIMAL,
        false => OTHERS.get(radix.base as usize).map_or(&[], |levels| levels),
    }
}

fn kept_or_made(
    place: Option<&'static Once<Vec<u64>>>,
    make: &dyn Fn() -> Result<Vec<u64>>,
) -> Result<Constant> {
    match place {
        Some(kept) => Ok(kept.get_or_try(make)?.into()),
        None => Ok(make()?.into()),
    }
}

/// The power for each level, up to the first whose nodes cover `digits` in few pieces.
pub fn powers(radix: &Radix, digits: usize) -> Result<Vec<Constant>> {
    let place = |level: usize| kept_levels(radix).get(level).map(|[power, _]| power);
    let mut powers = vec![kept_or_made(place(0), &|| leaf_power(radix))?];
    while radix.digits_at(powers.len() - 1) < digits.div_ceil(TOP_PIECES) {
        let root = &powers[powers.len() - 1];
        let square = || buffer::copied(trimmed(&product(root, root)?));
        powers.push(kept_or_made(place(powers.len()), &square)?);
    }
    Ok(powers)
}

fn leaf_power(radix: &Radix) -> Result<Vec<u64>> {
    let mut power = [0; LEAF_GROUPS];
    power[0] = 1;
    for len in 1..=radix.digits_at(0) / radix.group {
        scale(&mut power[..len], radix.group_base, 0);
    }
    buffer::copied(trimmed(&power[radix.zeros_at(0)..]))
}

/// The reciprocal of the power of `level`, to the precision of that level's fractions.
pub fn reciprocal(radix: &Radix, level: usize, power: &[u64]) -> Result<Constant> {
    let place = kept_levels(radix)
        .get(level)
        .map(|[_, reciprocal]| reciprocal);
    let precision = radix.fraction_len(radix.digits_at(level));
    kept_or_made(place, &|| division::reciprocal(power, precision))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn kept_bytes(base: u32) -> usize {
        let radix = Radix::of(base).unwrap();
        let levels = kept_levels(radix).len();
        let powers = powers(radix, TOP_PIECES * radix.digits_at(levels)).unwrap();
        assert!(powers.len() == levels + 1 && matches!(powers[levels], Cow::Owned(_)));
        let reciprocal = |level: usize| reciprocal(radix, level, &powers[level]).unwrap();
        let limbs = (0..levels).map(|level| powers[level].len() + reciprocal(level).len());
        8 * limbs.sum::<usize>()
    }

    #[test]
    fn all_that_is_kept_is_under_four_mebibytes_and_one_for_other_radices() {
        let others = (3..=256u32).filter(|&base| base != 10 && !base.is_power_of_two());
        assert!(kept_bytes(10) < 4 << 20 && others.map(kept_bytes).sum::<usize>() < 1 << 20);
    }
}

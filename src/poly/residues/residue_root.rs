//! Square roots modulo a prime, by Tonelli and Shanks's method.

use std::iter::successors;

use crate::buffer;
use crate::error::Result;
use crate::limbs::arithmetic::{trailing_zeros, trimmed};
use crate::limbs::shifts::shifted_down;
use crate::poly::ring::{Lists, Ring};

/// `x` to an exponent of any size.
pub fn power<R: Ring>(ring: &R, x: &R::Residue, exponent: &[u64]) -> R::Residue {
    let parts = trimmed(exponent)
        .iter()
        .rev()
        .map(|&limb| ring.pow(x, limb));
    let shifted = |power| ring.pow(&ring.pow(&power, 1 << 32), 1 << 32);
    let power = parts.reduce(|power, part| ring.mul(&shifted(power), &part));
    power.unwrap_or_else(|| ring.residue(1))
}

/// The lesser square root of a residue that is not zero, modulo an odd prime.
pub fn sqrt<R: Ring>(ring: &R, x: &R::Residue) -> Result<Option<R::Residue>> {
    let one = ring.residue(1);
    if *x == one {
        return Ok(Some(one));
    }
    // The prime is `odd·2^twos + 1`, and `odd` is `2·half + 1`.
    let (mut order, mut half) = (buffer::copied(ring.modulus())?, ring.zeros(1)?);
    order[0] -= 1;
    let mut twos = trailing_zeros(&order) as usize;
    shifted_down(&mut half, &order, twos as u64 + 1);
    let root_and_error = |x: &R::Residue| {
        let power = power(ring, x, &half);
        let root = ring.mul(&power, x);
        (root.clone(), ring.mul(&root, &power))
    };
    let squares = |x: &R::Residue| successors(Some(x.clone()), |x| Some(ring.mul(x, x)));
    let log_order = |x: &R::Residue, most: usize| squares(x).take(most).position(|x| x == one);

    // Always `root² = x·error`. The order of `error` divides 2^twos, and that of `unity` is 2^twos.
    let ((mut root, mut error), mut unity) = (root_and_error(x), None);
    while error != one {
        let Some(order) = log_order(&error, twos) else {
            return Ok(None);
        };
        let mut odd_powers = (2..).map(|k| root_and_error(&ring.residue(k)).1);
        let generator = unity.or_else(|| odd_powers.find(|x| log_order(x, twos).is_none()));
        let generator = generator.expect("half of the residues are not squares");
        let step = (1..twos - order).fold(generator, |x, _| ring.mul(&x, &x));
        let square = ring.mul(&step, &step);
        (root, error) = (ring.mul(&root, &step), ring.mul(&error, &square));
        (twos, unity) = (order, Some(square));
    }
    Ok(Some(ring.neg(&root).min(root)))
}

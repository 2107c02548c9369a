//! Roots of unity with a proven error. They rest on `+ − × ÷` alone, not on the system's `sin`.

use std::f64::consts::TAU;

use num_complex::Complex64;

/// No [`root`] is further than this from the truth, in units of 2^−53.
pub const ROOT_ERROR: f64 = 1.0;

/// The roots of this order are tabled, and every other is a small turn away from one of them.
const ANCHOR_ORDER: u64 = 256;
const QUADRANT: usize = ANCHOR_ORDER as usize / 4;

/// The anchors in the first quadrant, each as its nearest double and the remainder.
static ANCHORS: [[Complex64; 2]; QUADRANT] = {
    let mut anchors = [[Complex64::ZERO; 2]; QUADRANT];
    let mut k = 0;
    while k < QUADRANT {
        anchors[k] = anchor(k);
        k += 1;
    }
    anchors
};

/// `e^(−2πi·k/256)` within 2^−57, by Taylor's series in integers with 63 bits of fraction.
const fn anchor(k: usize) -> [Complex64; 2] {
    const ONE: u128 = 1 << 63;
    const HALF_PI: u128 = 0xc90f_daa2_2168_c234;
    let angle = HALF_PI * k as u128 / QUADRANT as u128;
    // The angle and each of the 26 terms are off by under 2 units, and the tail is under 1.
    let mut sums = [0; 4];
    let (mut term, mut power) = (ONE, 0);
    while power < 26 {
        sums[power % 4] += term as i128;
        power += 1;
        term = term * angle / ONE / power as u128;
    }
    let (re, im) = (sums[0] - sums[2], sums[3] - sums[1]);
    let (re_rest, im_rest) = (re - re as f64 as i128, im - im as f64 as i128);
    let one = ONE as f64;
    [
        Complex64::new(re as f64 / one, im as f64 / one),
        Complex64::new(re_rest as f64 / one, im_rest as f64 / one),
    ]
}

/// `e^(−2πi·power/order)`, for `power ≤ order ≤ 2^53`. Exact at 1, −1, i and −i.
pub const fn root(power: u64, order: u64) -> Complex64 {
    let nearest = (ANCHOR_ORDER * power + order / 2) / order;
    let rest = (ANCHOR_ORDER * power) as i64 - (nearest * order) as i64;
    // At most π/256, so the roundings in `nudge = e^(−i·angle) − 1` count for little.
    let angle = rest as f64 / order as f64 * (TAU / ANCHOR_ORDER as f64);
    let square = angle * angle;
    let nudge = Complex64::new(
        square * (-1.0 / 2.0 + square * (1.0 / 24.0 - square * (1.0 / 720.0))),
        angle * square * (1.0 / 6.0 - square * (1.0 / 120.0 - square * (1.0 / 5040.0))) - angle,
    );
    let [high, low] = ANCHORS[nearest as usize % QUADRANT];
    let re = high.re + (low.re + (high.re * nudge.re - high.im * nudge.im));
    let im = high.im + (low.im + (high.re * nudge.im + high.im * nudge.re));
    match nearest as usize / QUADRANT % 4 {
        0 => Complex64::new(re, im),
        1 => Complex64::new(im, -re),
        2 => Complex64::new(-re, -im),
        _ => Complex64::new(-im, re),
    }
}

#[cfg(test)]
mod tests {
    use num_bigint::BigInt;
    use num_traits::{FromPrimitive, ToPrimitive};

    use super::*;

    /// The distance from `root` to the truth, by a series with 120 bits of fraction.
    fn error(power: u64, order: u64) -> f64 {
        const TAU_FIXED: u128 = 0x6487_ed51_10b4_611a_6263_3145_c06e_0e68 >> 4;
        let angle = BigInt::from(TAU_FIXED) * power / order;
        let mut sums = [BigInt::ZERO; 4];
        let mut term = BigInt::from(1u128 << 120);
        for k in 0..70 {
            sums[k % 4] += &term;
            term = ((term * &angle) >> 120) / (k + 1);
        }
        let off = |value: f64, truth: BigInt| {
            let fixed = BigInt::from_f64(value * (1u128 << 120) as f64).unwrap();
            (fixed - truth).to_f64().unwrap() / (1u128 << 67) as f64
        };
        let Complex64 { re, im } = root(power, order);
        off(re, &sums[0] - &sums[2]).hypot(off(im, &sums[3] - &sums[1]))
    }

    #[test]
    fn roots_are_within_their_bound() {
        // The odd powers at order 512 are the furthest from an anchor.
        for order in [1, 3, 512, 1009, 1 << 20, (1 << 36) - 5, 1 << 53] {
            let step = (order / 1000) | 1;
            for power in (0..=order / step).map(|k| k * step) {
                assert!(error(power, order) < 0.9 * ROOT_ERROR, "{power}/{order}");
            }
        }
        assert_eq!(root(3, 4), Complex64::I);
    }
}

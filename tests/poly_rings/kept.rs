//! `PolyModulus`.

use exact_ntt::poly::{ModPoly, PolyModulus};
use exact_ntt::{Int, Result};
use num_bigint::BigInt;

use crate::common::on_every_backend;
use crate::oracle::*;

/// Each with degrees on both sides of its table's limit, of a strip, and of a power of two.
fn cases() -> Vec<(Ring, &'static [usize])> {
    vec![
        (word(2), &[0, 1, 2, 112, 113]),
        (word(998_244_353), &[3, 33, 96, 97, 128, 129]),
        (word(1 << 31), &[5, 72]),
        (word(u64::MAX), &[1, 31, 73]),
        (near(64, 0), &[0, 1, 24, 25]),
        (near(255, -19), &[2, 32, 33]),
        (near(700, -1), &[3, 32]),
    ]
}

#[test]
fn remainders_products_and_powers_agree_with_long_division() {
    on_every_backend(|| {
        for (ring, degrees) in cases() {
            for &degree in degrees {
                let f = ring.add(&[], -1, &ring.monic(1, degree));
                let kept = PolyModulus::new(&ring.poly(&f)).unwrap();
                for len in [
                    0,
                    degree,
                    degree + 1,
                    degree + degree / 4 + 1,
                    2 * degree,
                    2 * degree + 1,
                ] {
                    let g = ring.random(2, len);
                    assert_eq!(
                        terms(&kept.reduce(&ring.poly(&g)).unwrap()),
                        ring.div_rem(&g, &f).1
                    );
                }
                let (a, b) = (ring.random(3, degree), ring.random(4, degree + 2));
                assert_eq!(
                    terms(&kept.mul(&ring.poly(&a), &ring.poly(&b)).unwrap()),
                    ring.mul_mod(&a, &b, &f)
                );
                for (base, exponent) in [
                    (&b[..], 0),
                    (&b, 1),
                    (&a, 3),
                    (&b[..2], 1001),
                    (&[], 0),
                    (&[], 2),
                ] {
                    let power = kept.pow(&ring.poly(base), &exponent.into()).unwrap();
                    assert_eq!(
                        terms(&power),
                        ring.pow_mod(base, &exponent.into(), &f),
                        "{ring:?}, {degree}"
                    );
                }
            }
        }
    });
}

#[test]
fn every_width_of_window_gives_the_power() -> Result<()> {
    let ring = word(998_244_353);
    for (degree, bits) in [(3, 20), (3, 30), (3, 100), (3, 300), (3, 700), (97, 100)] {
        let (f, base) = (ring.monic(1, degree), ring.random(2, degree));
        let exponent: BigInt = near(bits, 0).random(1, 1).remove(0) << 3;
        let power =
            PolyModulus::new(&ring.poly(&f))?.pow(&ring.poly(&base), &exponent.clone().into())?;
        assert_eq!(terms(&power), ring.pow_mod(&base, &exponent, &f));
    }
    let kept = PolyModulus::new(&ModPoly::new(vec![1, 0, 1], 7u32)?)?;
    let power = kept.pow(&ModPoly::new(vec![2, 1], 7)?, &(Int::ONE << 70u32))?;
    assert_eq!(power.coefficients(), [4]);
    Ok(())
}

#[test]
fn composition_agrees_with_horners_rule() -> Result<()> {
    for (ring, degrees) in cases() {
        for (&degree, len) in degrees
            .iter()
            .flat_map(|degree| [(degree, 0), (degree, 1), (degree, 27)])
        {
            let (f, outer, inner) = (
                ring.monic(1, degree),
                ring.random(2, len),
                ring.random(3, degree + 1),
            );
            let step = |sum: Terms, term: &BigInt| {
                ring.div_rem(
                    &ring.add(&ring.mul(&sum, &inner), 1, std::slice::from_ref(term)),
                    &f,
                )
                .1
            };
            let found = PolyModulus::new(&ring.poly(&f))?
                .compose(&ring.poly(&outer), &ring.poly(&inner))?;
            assert_eq!(
                terms(&found),
                outer.iter().rfold(Vec::new(), step),
                "{ring:?}, {degree}"
            );
        }
    }
    Ok(())
}

/// Modulo x + 1, every second power of x is −1. So half of the rows of a combination add the
/// largest product there is. With `inner = 1 − x` modulo `x² − x`, all but the first do.
#[test]
fn combinations_hold_the_largest_sums() {
    on_every_backend(|| {
        for modulus in [
            3,
            1 << 16,
            (1 << 30) - 1,
            1 << 30,
            (1 << 31) - 1,
            1 << 31,
            u64::MAX,
        ] {
            let poly = |terms: Vec<u64>| ModPoly::new(terms, modulus).unwrap();
            let (top, len) = (modulus - 1, 40_000);
            let kept = PolyModulus::new(&poly(vec![1, 1])).unwrap();
            let value = kept
                .compose(&poly([0, top].repeat(len)), &poly(vec![0, 1]))
                .unwrap();
            assert_eq!(value, poly(vec![len as u64]));
            let kept = PolyModulus::new(&poly(vec![0, top, 1])).unwrap();
            let value = kept
                .compose(&poly(vec![top; len]), &poly(vec![1, top]))
                .unwrap();
            assert_eq!(
                value,
                -poly(vec![len as u64, 0]) + poly(vec![0, len as u64 - 1])
            );
        }
    });
}

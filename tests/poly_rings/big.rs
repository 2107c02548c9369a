//! The older methods of `ModPoly`, on a modulus of any size.

use std::collections::HashSet;
use std::panic::{RefUnwindSafe, UnwindSafe};

use exact_ntt::poly::{ModPoly, PolyModulus, find_recurrence, recurrence_terms};
use exact_ntt::{Error, Int, Result, Word};
use num_bigint::BigInt;

use crate::common::on_every_backend;
use crate::oracle::*;

/// On both sides of the thresholds for working term by term, and for a remainder that wraps.
const LENS: [usize; 4] = [5, 48, 129, 250];

/// Runs a test on each prime, and one of a word. The widest get only the shorter lengths.
fn on_primes(lens: &[usize], test: impl Fn(&Ring, usize) -> Result<()>) {
    for ring in big_primes().iter().chain([&word(1_000_000_007)]) {
        let count = lens.len() - usize::from(ring.0.bits() > 256);
        for &len in &lens[..count] {
            test(ring, len).unwrap_or_else(|error| panic!("{ring:?}, {len}: {error}"));
        }
    }
}

fn starting(constant: u8, mut f: Terms) -> Terms {
    f[0] = constant.into();
    f
}

/// Each term of the product of `(m − 1)`s is the largest that its primes must hold.
#[test]
fn products_are_right_at_the_edge_of_each_set_of_primes() {
    on_every_backend(|| {
        // With 128 terms a side, `25·k − 4` bits are the most that k primes take.
        let edges = (3..=23).flat_map(|primes| [25 * primes - 4, 25 * primes - 3]);
        for bits in edges.chain([65, 128, 576, 577, 640, 641, 1280, 1300, 5200]) {
            for ring in [near(bits, -1), near(bits - 1, 0)] {
                for [n, m] in [[128, 128], [700, 64], [3, 2]] {
                    let [a, b] = [n, m].map(|len| ring.poly(&vec![&ring.0 - 1; len]));
                    let expected = crate::common::trapezoid(n, m).map(Int::from);
                    assert!(
                        (a * b).into_coefficients().into_iter().eq(expected),
                        "{bits} bits, {n} by {m}"
                    );
                }
            }
        }
    });
}

#[test]
fn quotients_agree_with_long_division() {
    on_every_backend(|| {
        on_primes(&LENS, |ring, len| {
            let a = ring.random(1, 2 * len + 7);
            for b in [ring.random(2, len), ring.monic(3, 1)] {
                let (quotient, rest) = ring.poly(&a).div_rem(&ring.poly(&b))?;
                assert!(
                    (terms(&quotient), terms(&rest)) == ring.div_rem(&a, &b),
                    "{ring:?}, {len}"
                );
                let inverse = terms(&ring.poly(&b).inverse_series(len)?);
                assert_eq!(ring.low(&inverse, &b, len), [1.into()], "{ring:?}, {len}");
            }
            Ok(())
        })
    });
}

#[test]
fn series_meet_their_equations() {
    on_primes(&LENS, |ring, len| {
        for short in [len, 3] {
            let f = ring.poly(&starting(0, ring.random(3, short)));
            let g = f.exp_series(len)?;
            let growth = ring.low(&terms(&f.derivative()), &terms(&g), len - 1);
            let slope = ring.reduced(terms(&g).into_iter().zip(0..).skip(1).map(|(x, k)| x * k));
            assert!(slope == growth && g.coefficient(0) == Int::ONE);
            assert_eq!(g.log_series(len)?, f);

            let root = ring.random(4, short);
            let square = ring.poly(&ring.low(&root, &root, len));
            let lesser = root.clone().min(ring.add(&[], -1, &root));
            assert_eq!(terms(&square.sqrt_series(len)?.unwrap()), lesser);
            let high = (0..4).fold(terms(&square), |f, _| ring.low(&f, &f, len));
            assert_eq!(terms(&ring.poly(&root).pow_series(32, len)?), high);
        }
        // The factor x and the gaps take the way for a series in x².
        let spaced = ring.reduced([0, 3, 0, -1, 0, 5]);
        assert_eq!(
            terms(&ring.poly(&spaced).pow(2)?),
            ring.mul(&spaced, &spaced)
        );
        Ok(())
    });
}

#[test]
fn compositions_agree_with_horners_rule() {
    on_primes(&[5, 128, 129, 140], |ring, len| {
        let composed = |f: &[BigInt], g: &[BigInt]| {
            let step =
                |sum: Terms, term| ring.add(&ring.low(&sum, g, len), 1, std::slice::from_ref(term));
            f.iter().rfold(Vec::new(), step)
        };
        let (f, g) = (ring.random(4, len), ring.random(5, 4));
        assert!(terms(&ring.poly(&f).compose_series(&ring.poly(&g), len)?) == composed(&f, &g));
        let shifted = ring.poly(&f).taylor_shift(Int::from(-3))?;
        assert!(terms(&shifted) == composed(&f, &ring.reduced([-3, 1])));
        let g = starting(0, g);
        assert_eq!(
            composed(&g, &terms(&ring.poly(&g).revert_series(len)?)),
            ring.reduced([0, 1])
        );
        Ok(())
    });
}

/// Past the baby steps and giant steps of both.
#[test]
fn long_compositions_undo_reversions() -> Result<()> {
    for ring in [near(64, 13), near(607, -1)] {
        let (f, len) = (ring.poly(&starting(0, ring.random(4, 301))), 301);
        let inverse = f.revert_series(len)?;
        assert_eq!(
            terms(&f.compose_series(&inverse, len)?),
            ring.reduced([0, 1])
        );
        assert!(inverse.truncated(200) == f.revert_series(200)?);
    }
    Ok(())
}

#[test]
fn values_agree_with_horners_rule() {
    on_primes(&[1, 15, 90, 91, 129, 330], |ring, len| {
        let f = ring.random(6, len);
        let xs = Terms::from_iter((1..=len).map(|k| -(&ring.0 - 1u8) / k));
        let (ys, ours) = (
            Terms::from_iter(xs.iter().map(|x| ring.value(&f, x))),
            ring.poly(&f),
        );
        assert!(big(&ours.evaluate_many(&ints(&xs))?) == ys);
        assert_eq!(BigInt::from(ours.evaluate(xs[0].clone().into())), ys[0]);
        assert!(ModPoly::interpolate(&ints(&xs), &ints(&ys), ring.int())? == ours);
        let factors = Vec::from_iter(f.chunks(3).map(|factor| ring.poly(factor)));
        let expected = f
            .chunks(3)
            .fold(ring.reduced([1]), |all, factor| ring.mul(&all, factor));
        assert!(terms(&ModPoly::product(&factors, ring.int())?) == expected);
        Ok(())
    });
}

#[test]
fn recurrences_are_found_and_followed() {
    on_primes(&[3, 20, 70], |ring, order| {
        let (c, mut sequence) = (ring.random(10, order), ring.random(11, order));
        for _ in order..600 {
            let products = c.iter().zip(sequence.iter().rev()).map(|(x, y)| x * y);
            sequence.push(products.sum::<BigInt>() % &ring.0);
        }
        let (c, sequence) = (ints(&c), ints(&sequence));
        assert!(find_recurrence(&sequence[..2 * order], ring.int())? == c);
        assert!(recurrence_terms(&sequence[..order], &c, 591, 9, ring.int())? == sequence[591..]);
        Ok(())
    });
}

#[test]
fn a_power_of_nilpotent_terms_stays_short() -> Result<()> {
    let ring = near(70, 0);
    let mut power = ring.reduced([1]);
    // The order of 1 + 2x divides 2^76.
    let f = ring.reduced([1, 2]);
    for _ in 0..64 {
        power = ring.mul(&ring.mul(&power, &power), &f);
    }
    assert_eq!(terms(&ring.poly(&f).pow(u64::MAX)?), power);
    let even = ring.poly(&ring.reduced([0, 2]));
    assert_eq!(
        [69, 70, u64::MAX].map(|k| even.pow(k).unwrap().degree()),
        [Some(69), None, None]
    );
    assert_eq!(terms(&ring.poly(&[]).pow(0)?), [1.into()]);
    Ok(())
}

#[test]
fn a_series_has_a_root_modulo_an_odd_composite() -> Result<()> {
    let root = ModPoly::new(vec![1, 1], 9u32)?.sqrt_series(5)?.unwrap();
    assert_eq!(root.coefficients(), [1, 5, 1, 4, 2]);
    for ring in [word(3 * 5 * 49), word(u64::MAX), near(200, -1)] {
        for (len, short) in [(0, 9), (1, 9), (300, 2), (300, 300)] {
            let f = starting(1, ring.random(1, short));
            let root = terms(&ring.poly(&f).sqrt_series(len)?.unwrap());
            assert_eq!(ring.low(&root, &root, len), ring.low(&f, &[1.into()], len));
            assert!(len == 0 || root[0] == 1.into());
        }
    }
    Ok(())
}

#[test]
fn operators_take_scalars_and_divide() -> Result<()> {
    let (f, line) = (
        ModPoly::new(vec![3, 0, 1], 7u32)?,
        ModPoly::new(vec![1, 1], 7)?,
    );
    assert_eq!(format!("{}, {}", &f / &line, &f % &line), "x + 6, 4");
    assert_eq!([&f * 9, 9 * &f, f.clone() * 9], [&f + &f, &f + &f, &f + &f]);
    let mut g = f.clone();
    g *= 3;
    g /= &line;
    g %= line;
    assert_eq!(g.into_coefficients(), [1]);

    let ring = near(130, -5);
    let f = ring.poly(&ring.reduced([-1, 2]));
    assert_eq!(Int::from(-1) * &f, -&f);
    assert_eq!((&f * ring.int()).degree(), None);
    let one = f.pow(0)?;
    assert_eq!(
        [(&f * &f + &one) / &f, (&f * &f + &one) % &f],
        [f.clone(), one]
    );
    assert_eq!(f.to_string(), format!("2x + {}", &ring.0 - 1));
    assert_eq!(
        (f.modulus(), f.to_terms(3)?[2].clone()),
        (ring.int(), Int::ZERO)
    );
    let other = near(130, -7).poly(&ring.reduced([2]));
    assert_eq!(
        HashSet::from([&f - &f, &f * Int::ZERO, &other - &other]).len(),
        2
    );
    Ok(())
}

#[test]
fn code_on_any_word_still_sees_plain_values() {
    fn plain<T: Send + Sync + Clone + UnwindSafe + RefUnwindSafe + Unpin>(value: T) -> T {
        value
    }
    fn first<W: Word + UnwindSafe + RefUnwindSafe + Unpin>(terms: Vec<W>, modulus: W) -> u64 {
        let f = plain(ModPoly::new(terms, modulus).unwrap());
        plain(PolyModulus::new(&f).unwrap());
        (&f * &f).coefficient(0).into()
    }
    assert_eq!(first(vec![3, 1], 7u32), 2);
}

#[test]
fn each_refusal_names_its_cause() {
    let (ring, prime) = (near(70, 0), near(127, -1));
    let [even, zero] = [ring.poly(&ring.reduced([4, 2])), prime.poly(&[])];
    let (line, small) = (
        prime.poly(&prime.reduced([-1, 1])),
        word(10).poly(&[3.into()]),
    );
    let kept = PolyModulus::new(&line).unwrap();
    let twice = ints(&[5.into(), &prime.0 + 5]);
    let cases: [(Option<Error>, &str); 17] = [
        (ModPoly::new(vec![], Int::ZERO).err(), "modulus is 0"),
        (
            ModPoly::new(vec![], -ring.int()).err(),
            "modulus is negative",
        ),
        (even.try_add(&line).err(), "moduli of 71 and 127 bits"),
        (kept.reduce(&small).err(), "moduli of 127 and 4 bits"),
        (
            kept.compose(&line, &even).err(),
            "moduli of 127 and 71 bits",
        ),
        (
            even.inverse_series(3).err(),
            "no inverse modulo the modulus of 71 bits",
        ),
        (
            PolyModulus::new(&even).err(),
            "no inverse modulo the modulus of 71 bits",
        ),
        (PolyModulus::new(&zero).err(), "divisor is zero"),
        (kept.pow(&line, &Int::NEG_ONE).err(), "exponent is negative"),
        (
            even.log_series(3).err(),
            "constant term 4, and this operation needs 1",
        ),
        (
            line.exp_series(3).err(),
            "constant term of 127 bits, and this operation needs 0",
        ),
        (
            even.sqrt_series(3).err(),
            "this one of 71 bits is not prime",
        ),
        (even.roots().err(), "finding roots needs a prime"),
        (
            small.factor().err(),
            "factoring needs a prime modulus, and 10 is not",
        ),
        (
            zero.is_irreducible().err(),
            "needs a polynomial that is not zero",
        ),
        (
            ModPoly::interpolate(&twice, &twice, prime.int()).err(),
            "index 1 repeats",
        ),
        (line.inverse_series(usize::MAX).err(), "past the limit"),
    ];
    for (error, part) in cases {
        let message = error.expect(part).to_string();
        assert!(message.contains(part), "{message:?} lacks {part:?}");
    }
}

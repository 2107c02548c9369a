//! What only the Python package calls: some cells of a product of grids, and jobs that are stopped.

mod common;

use common::{for_all, words};
use exact_ntt::bindings::{Along, Axis, convolve_along, convolve_mod_along};
use exact_ntt::num_bigint::BigInt;
use exact_ntt::{Error, residues};
use proptest::prelude::*;
use proptest::sample::select;

/// Of both signs, and half of them at an end of the range.
fn integers(seed: u64, len: usize, bits: u32) -> Vec<BigInt> {
    let integer = |word: u64| match word % 4 {
        0 => -(BigInt::from(1) << bits),
        1 => (BigInt::from(1) << bits) - 1,
        _ => (BigInt::from(word as i64) << bits) >> 63,
    };
    words(seed, len).into_iter().map(integer).collect()
}

/// Each pair of cells is sent to its place, if that is wanted.
fn schoolbook(a: &[BigInt], b: &[BigInt], axes: &[Axis]) -> Vec<BigInt> {
    let place = |mut i: usize, mut j: usize| {
        let (mut place, mut stride) = (0, 1);
        for axis in axes.iter().rev() {
            let [n, m] = axis.sides;
            let met = match axis.along {
                Along::Linear => i % n + j % m,
                Along::Circular => (i % n + j % m) % n,
                Along::Paired => Some(i % n).filter(|&i| i == j % m)?,
            };
            let offset = met.checked_sub(axis.start)?;
            let is_wanted = offset % axis.step == 0 && offset / axis.step < axis.count;
            place += stride * is_wanted.then_some(offset / axis.step)?;
            (i, j, stride) = (i / n, j / m, stride * axis.count);
        }
        Some(place)
    };
    let mut cells = vec![BigInt::ZERO; axes.iter().map(|axis| axis.count).product()];
    for (i, x) in a.iter().enumerate() {
        for (j, y) in b.iter().enumerate() {
            place(i, j).inspect(|&place| cells[place] += x * y);
        }
    }
    cells
}

fn axis(longest: usize) -> impl Strategy<Value = Axis> {
    let along = select(vec![
        Along::Linear,
        Along::Linear,
        Along::Circular,
        Along::Paired,
    ]);
    let part =
        proptest::option::weighted(0.7, (0..9999usize, 0..9999usize, select(vec![1, 1, 2, 7])));
    (along, 1..=longest, 1..=longest, part).prop_map(|(along, n, m, part)| {
        let mut axis = Axis::whole(along, [n, if along == Along::Paired { n } else { m }]);
        if let Some((start, count, step)) = part {
            (axis.start, axis.step) = (start % axis.count, step);
            axis.count = 1 + count % (axis.count - axis.start).div_ceil(step);
        }
        axis
    })
}

#[test]
fn the_wanted_cells_are_those_of_the_whole_product() {
    use proptest::collection::vec;
    let axes = prop_oneof![
        vec(axis(400), 0..2),
        vec(axis(24), 2),
        vec(axis(7), 3),
        vec(axis(3), 5)
    ];
    let moduli = select(vec![1, 256, 998_244_353, 1_000_000_007, u64::MAX - 58]);
    let cases = (axes, select(vec![7, 31, 55, 63, 130]), moduli);
    for_all(200, cases, |(axes, bits, modulus)| {
        let len = |side: usize| axes.iter().map(|axis| axis.sides[side]).product();
        let (a, b) = (integers(1, len(0), bits), integers(2, len(1), bits));
        let expected = schoolbook(&a, &b, &axes);
        assert_eq!(
            convolve_along::<_, BigInt>(&a, &b, &axes).unwrap(),
            expected
        );
        let [a, b, expected] = [a, b, expected].map(|terms| residues(&terms, modulus).unwrap());
        assert_eq!(
            convolve_mod_along(&a, &b, &axes, modulus).unwrap(),
            expected
        );
    });
}

#[test]
fn only_wanted_cells_overflow() {
    let row = |start, count, step| Axis {
        along: Along::Linear,
        sides: [2, 2],
        start,
        count,
        step,
    };
    // The square of (1 + 2^40·y)(1 + x) has 2^80 in its last column.
    let grid = [1, 1i64 << 40, 1, 1 << 40];
    let square = |axes: [Axis; 2]| convolve_along::<_, i64>(&grid, &grid, &axes);
    assert_eq!(
        square([row(0, 2, 2), row(0, 2, 1)]),
        Ok(vec![1, 1 << 41, 1, 1 << 41])
    );
    assert!(matches!(
        square([row(1, 1, 1), row(0, 2, 2)]),
        Err(Error::Overflow { .. })
    ));
}

#[test]
fn one_cell_costs_one_dot_product() {
    // The whole product would have 3^20 cells.
    let centre = Axis {
        along: Along::Linear,
        sides: [2, 2],
        start: 1,
        count: 1,
        step: 1,
    };
    let (ones, threes) = (vec![1u32; 1 << 20], vec![3; 1 << 20]);
    assert_eq!(
        convolve_along(&ones, &threes, &[centre; 20]),
        Ok(vec![3i64 << 20])
    );
    assert_eq!(
        convolve_mod_along(&ones, &threes, &[centre; 20], 1000),
        Ok(vec![728])
    );
}

#[cfg(feature = "parallel")]
mod stopping {
    use std::cell::Cell;
    use std::fmt::Debug;

    use exact_ntt::bindings::{checkpoint, stoppable};
    use exact_ntt::poly::ModPoly;
    use exact_ntt::{Int, bigint, convolve_mod};

    use super::common::{trapezoid, words};

    /// Stops `job` ever later until it ends, and then runs it unwatched.
    fn survives<R: PartialEq + Debug>(job: impl Fn() -> R, is_right: impl Fn(R) -> bool) {
        let stopped_after = |looks: u32| {
            let left = Cell::new(looks);
            stoppable(&|| left.replace(left.get().saturating_sub(1)) == 0, &job)
        };
        assert_eq!(stopped_after(0), None);
        let ended = (0..32).find_map(|doublings| stopped_after(1 << doublings));
        assert!(is_right(ended.unwrap()) && is_right(job()));
    }

    #[test]
    fn a_stopped_job_leaves_the_next_one_right() {
        let ones = vec![1u64; 300_000];
        for modulus in [998_244_353, 1_000_000_007] {
            let product = || convolve_mod(&ones, &ones[1..], modulus).unwrap();
            survives(product, |terms| {
                terms.into_iter().eq(trapezoid(300_000, 299_999))
            });
        }
        let nines = bigint::pow(&Int::from(10), 400_000).unwrap() - 1;
        survives(
            || bigint::to_decimal::<Int>(&nines),
            |text| text == "9".repeat(400_000),
        );
        let prime: Int = (Int::ONE << 4423u32) - 1;
        survives(
            || bigint::pow_mod(&3.into(), &prime, &prime),
            |x| x == Ok(3.into()),
        );
        let mut roots = words(1, 300);
        roots.iter_mut().for_each(|root| *root >>= 4);
        roots.sort_unstable();
        let prime = (1 << 61) - 1;
        let lines = Vec::from_iter(
            roots
                .iter()
                .flat_map(|r| ModPoly::new(vec![prime - r, 1], prime)),
        );
        let f = ModPoly::product(&lines, prime).unwrap();
        survives(|| f.roots().unwrap(), |found| found == roots);
    }

    #[test]
    fn a_watch_may_use_the_library_and_stops_only_its_own_job() {
        let square = || convolve_mod(&[1u32; 50_000], &[1; 50_000], 998_244_353).unwrap()[49_999];
        let must_stop = || stoppable(&|| true, square).is_none() && square() == 50_000;
        assert_eq!(stoppable(&must_stop, square), None);
        assert_eq!(
            stoppable(&|| false, || stoppable(&|| true, square)),
            Some(None)
        );
        checkpoint(usize::MAX);
    }

    #[test]
    #[should_panic = "its own"]
    fn a_panic_is_not_taken_for_a_stop() {
        stoppable(&|| true, || panic!("its own"));
    }
}

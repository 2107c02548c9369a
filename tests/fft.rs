//! The floating transform, against RustFFT, integer arithmetic and the NTT.

mod common;

use std::f64::consts::TAU;

use common::{for_all, on_every_backend, trapezoid, words};
use exact_ntt::fft::{Plan, convolve, convolve_exact, cross_check, error_bound};
use exact_ntt::num_complex::{Complex, Complex64};
use exact_ntt::{Algorithm, Error, convolve_with};
use proptest::prelude::*;

const UNIT: f64 = f64::EPSILON / 2.0;

/// Random values whose parts are integers that fill an `f64`.
fn noise(len: usize) -> Vec<Complex64> {
    let part = |word: u64| (word as i64 >> 10) as f64;
    let words = words(len as u64, 2 * len);
    words
        .chunks(2)
        .map(|pair| Complex64::new(part(pair[0]), part(pair[1])))
        .collect()
}

/// `e^(−2πi·k/len)` with 60 bits of fraction, by Taylor's series.
fn fixed_root(k: usize, len: usize) -> Complex<i128> {
    const TAU_FIXED: i128 = 0x6487_ed51_10b4_611a;
    let turn = k as i128 - if 2 * k > len { len as i128 } else { 0 };
    let angle = TAU_FIXED * turn / len as i128;
    let (mut sum, mut term) = (Complex::new(0, 0), Complex::new(1 << 62, 0));
    for power in 1..36 {
        sum += term;
        term = Complex::new((term.im * angle) >> 60, -((term.re * angle) >> 60)) / power;
    }
    sum / 4
}

/// The relative RMS errors of two transforms of `input`, on up to 300 spread frequencies.
fn rms_errors(input: &[Complex64], outputs: [&[Complex64]; 2]) -> [f64; 2] {
    let len = input.len();
    let fixed = |x: Complex64| Complex::new(x.re as i128, x.im as i128);
    let input: Vec<_> = input.iter().map(|&x| fixed(x)).collect();
    let roots: Vec<_> = (0..len).map(|k| fixed_root(k, len)).collect();
    let square = |x: Complex<i128>| (x.re as f64).powi(2) + (x.im as f64).powi(2);
    let (mut signal, mut errors) = (0.0, [0.0; 2]);
    for k in (0..len).step_by((len / 300) | 1) {
        let terms = input
            .iter()
            .enumerate()
            .map(|(j, x)| x * roots[(j as u64 * k as u64 % len as u64) as usize]);
        let truth: Complex<i128> = terms.sum();
        signal += square(truth);
        for (error, output) in errors.iter_mut().zip(outputs) {
            *error += square(fixed(output[k] * (1u64 << 60) as f64) - truth);
        }
    }
    errors.map(|error| (error / signal).sqrt())
}

fn relative_distance(values: &[Complex64], truth: &[Complex64]) -> f64 {
    let error: f64 = values
        .iter()
        .zip(truth)
        .map(|(x, y)| (x - y).norm_sqr())
        .sum();
    (error / truth.iter().map(Complex64::norm_sqr).sum::<f64>()).sqrt()
}

/// An input, our transform of it and RustFFT's, once they agree and ours inverts.
fn checked_transforms(len: usize) -> [Vec<Complex64>; 3] {
    let input = noise(len);
    let (mut ours, mut theirs) = (input.clone(), input.clone());
    let plan = Plan::new(len).unwrap();
    plan.forward(&mut ours).unwrap();
    rustfft::FftPlanner::new()
        .plan_fft_forward(len)
        .process(&mut theirs);
    assert!(
        relative_distance(&ours, &theirs) < 16.0 * UNIT,
        "length {len}"
    );
    let mut back = ours.clone();
    plan.inverse(&mut back).unwrap();
    assert!(
        relative_distance(&back, &input) < 16.0 * UNIT,
        "length {len}"
    );
    [input, ours, theirs]
}

#[test]
fn transforms_are_about_as_accurate_as_rustfft() {
    on_every_backend(|| {
        for len in (1..=300)
            .chain((9..=16).map(|bits| 1 << bits))
            .chain([1009, 10_007, 65_537])
        {
            let [input, ours, theirs] = checked_transforms(len);
            let [ours, theirs] = rms_errors(&input, [&ours, &theirs]);
            let allowed = theirs * if len.is_power_of_two() { 1.5 } else { 4.0 };
            assert!(
                ours <= allowed.max(UNIT),
                "length {len}: {ours:e} against {theirs:e}"
            );
        }
    });
}

#[test]
fn long_transforms_agree_with_rustfft() {
    on_every_backend(|| {
        for len in [1 << 17, 1 << 20, 262_147] {
            checked_transforms(len);
        }
    });
}

#[test]
fn plans_refuse_wrong_lengths() {
    assert!(matches!(Plan::new(0), Err(Error::ZeroLength { .. })));
    for len in [usize::MAX, usize::MAX / 2 + 1] {
        assert!(matches!(Plan::new(len), Err(Error::TooLarge { .. })));
    }
    let (plan, mut values) = (Plan::new(8).unwrap(), noise(9));
    for outcome in [plan.forward(&mut values), plan.inverse(&mut values)] {
        assert!(matches!(
            outcome,
            Err(Error::WrongLength {
                expected: 8,
                found: 9,
                ..
            })
        ));
    }
    assert_eq!(values, noise(9));
}

const PATTERNS: u64 = 5;

/// Terms of up to `bits` bits: constant, alternating, of one frequency, a spike, or random.
fn pattern(kind: u64, len: usize, bits: u32) -> Vec<i64> {
    let peak = i64::MAX >> (63 - bits);
    let term = |(k, word): (usize, u64)| match kind % PATTERNS {
        0 => peak,
        1 => [peak, -peak][k % 2],
        2 => (peak as f64 * (TAU * k as f64 * 37.25 / 256.0).cos()) as i64,
        3 => peak * i64::from(k == len - 1),
        _ => word as i64 >> (63 - bits),
    };
    words(kind, len).into_iter().enumerate().map(term).collect()
}

/// Lengths of every balance, and of products on both sides of a power of two.
fn lengths() -> impl Strategy<Value = (usize, usize)> {
    let near_power =
        (6..11u32, 0..40usize).prop_map(|(bits, past)| (1 << bits, (1 << bits) + past));
    prop_oneof![
        (1..40usize, 1..40usize),
        (1..700usize, 1..700usize),
        (1..5000usize, 1..100usize),
        near_power
    ]
}

fn operands(bits: std::ops::Range<u32>) -> impl Strategy<Value = [Vec<i64>; 2]> {
    (lengths(), any::<u64>(), bits.clone(), bits).prop_map(|((n, m), kind, a_bits, b_bits)| {
        [pattern(kind, n, a_bits), pattern(kind, m, b_bits)]
    })
}

fn reals(terms: &[i64], scale: f64) -> Vec<f64> {
    terms.iter().map(|&term| term as f64 * scale).collect()
}

fn schoolbook(a: &[i64], b: &[i64]) -> Vec<i128> {
    let mut product = vec![0; a.len() + b.len() - 1];
    for (i, &x) in a.iter().enumerate() {
        for (sum, &y) in product[i..].iter_mut().zip(b) {
            *sum += i128::from(x) * i128::from(y);
        }
    }
    product
}

/// The largest distance from `floating` to `exact`.
fn max_error(floating: &[f64], exact: &[i128]) -> f64 {
    assert_eq!(floating.len(), exact.len());
    let distance = |(&x, &y): (&f64, &i128)| ((x as i128 - y) as f64 + x.fract()).abs();
    floating
        .iter()
        .zip(exact)
        .map(distance)
        .max_by(f64::total_cmp)
        .unwrap()
}

#[test]
fn the_error_never_passes_the_bound() {
    for_all(400, operands(1..54), |[a, b]| {
        let (x, y) = (reals(&a, 1.0), reals(&b, 1.0));
        let error = max_error(&convolve(&x, &y).unwrap(), &schoolbook(&a, &b));
        let norm = |terms: &[f64]| terms.iter().map(|term| term * term).sum::<f64>().sqrt();
        assert!(error <= error_bound(&x, &y));
        assert!(error_bound(&x, &y) <= 250.0 * UNIT * norm(&x) * norm(&y));
    });
}

#[test]
fn long_products_stay_within_the_bound() {
    on_every_backend(|| {
        // The last is past the cached twiddles on every back end.
        for (n, m) in [
            (50_000, 50_000),
            (37_000, 37_001),
            (300_000, 3000),
            (1 << 22, 1 << 22),
        ] {
            let peak = (1i128 << 40) - 1;
            let (a, b) = (vec![peak as f64; n], vec![-peak as f64; m]);
            let exact: Vec<_> = trapezoid(n, m)
                .map(|count| -peak * peak * count as i128)
                .collect();
            assert!(max_error(&convolve(&a, &b).unwrap(), &exact) <= error_bound(&a, &b));
        }
    });
}

#[test]
fn scale_costs_no_accuracy() {
    on_every_backend(|| {
        let (a, b) = (pattern(4, 300, 20), pattern(9, 200, 20));
        let (x, y) = (reals(&a, 1.0), reals(&b, 1.0));
        let (plain, bound) = (convolve(&x, &y).unwrap(), error_bound(&x, &y));
        // In two steps, since `powi` need not reach the least powers.
        let power = |exponent: i32| 2f64.powi(exponent / 2) * 2f64.powi(exponent - exponent / 2);
        for (p, q) in [
            (-500, 500),
            (1003, -1074),
            (175, 175),
            (178, 178),
            (-222, -222),
            (-224, -224),
            (900, 70),
        ] {
            let (x, y) = (reals(&a, power(p)), reals(&b, power(q)));
            let expected: Vec<_> = plain.iter().map(|term| term * power(p + q)).collect();
            assert_eq!(convolve(&x, &y).unwrap(), expected);
            assert!((error_bound(&x, &y) / power(p + q) / bound - 1.0).abs() < 1e-9);
        }
    });
}

#[test]
fn the_bound_covers_underflow() {
    let (a, b) = (pattern(4, 300, 20), pattern(9, 200, 20));
    for exponent in [-530, -540, -550, -600] {
        let scale = 2f64.powi(exponent);
        let (x, y) = (reals(&a, scale), reals(&b, scale));
        let product: Vec<_> = convolve(&x, &y)
            .unwrap()
            .iter()
            .map(|term| term / scale / scale)
            .collect();
        assert!(max_error(&product, &schoolbook(&a, &b)) <= error_bound(&x, &y) / scale / scale);
    }
}

#[test]
fn only_what_is_not_finite_or_could_overflow_is_refused() {
    for bad in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        let mut terms = [1.0; 100];
        terms[41] = bad;
        for other in [&[0.0][..], &[1.0; 50], &[]] {
            let error = convolve(other, &terms).unwrap_err();
            assert!(matches!(
                error,
                Error::NotFinite {
                    operand: "second",
                    index: 41,
                    ..
                }
            ));
            assert_eq!(error_bound(&terms, other), f64::INFINITY);
        }
    }
    let huge = [1e308; 100];
    assert!(matches!(
        convolve(&huge, &[1.0; 2]),
        Err(Error::FloatOverflow { .. })
    ));
    assert_eq!(error_bound(&huge, &[1.0; 2]), f64::INFINITY);
    assert_eq!(convolve(&huge, &[1.0]).unwrap(), huge);
    assert_eq!(convolve(&huge, &[0.0; 50]).unwrap(), [0.0; 149]);
}

#[test]
fn empty_operands_give_empty_products() {
    assert_eq!(convolve(&[], &[1.0]), Ok(vec![]));
    assert_eq!(error_bound(&[], &[]), 0.0);
    assert_eq!(convolve_exact(&[1], &[]), Ok(vec![]));
    assert_eq!(cross_check(&[], &[1]).unwrap().bound, 0.0);
}

/// Checks that `convolve_exact` gives `exact`, or names the first term that does not fit.
fn check_exact<T: TryInto<i64> + Clone>(a: &[i64], b: &[i64], exact: &[T]) {
    let narrow = |(index, term): (usize, &T)| term.clone().try_into().map_err(|_| index);
    let found = convolve_exact(a, b).map_err(|error| match error {
        Error::Overflow { index, .. } => index,
        other => panic!("{other}"),
    });
    assert_eq!(found, exact.iter().enumerate().map(narrow).collect());
}

#[test]
fn splitting_is_exact() {
    for_all(400, operands(0..45), |[a, b]| {
        check_exact(&a, &b, &schoolbook(&a, &b))
    });
}

#[test]
fn overflow_is_an_error_exactly_when_a_term_does_not_fit() {
    on_every_backend(|| {
        let edges = [
            i64::MIN,
            i64::MIN + 1,
            -(1 << 62),
            -2,
            -1,
            0,
            1,
            2,
            1 << 62,
            i64::MAX,
        ];
        for x in edges {
            for y in edges {
                for b in [&[1, 1][..], &[1, -1], &[y]] {
                    check_exact(&[x, y], b, &schoolbook(&[x, y], b));
                }
            }
        }
        // (1 + x)^60 · (1 − x)^60: products of 114 bits cancel to terms that fit.
        let mut row = vec![1i64];
        for k in 0..60 {
            row.push(row[k] * (60 - k as i64) / (k as i64 + 1));
        }
        let alternating: Vec<_> = row
            .iter()
            .zip([1, -1].iter().cycle())
            .map(|(x, sign)| x * sign)
            .collect();
        assert_eq!(convolve_exact(&row, &alternating).unwrap()[60], row[30]);
    });
}

#[test]
fn long_runs_of_one_value_are_exact() {
    on_every_backend(|| {
        for (len, value) in [
            (100_000, (1 << 23) - 1),
            (1 << 15, 0x7f_7f7f),
            (9, 1_000_000_006),
        ] {
            let exact: Vec<_> = trapezoid(len, len)
                .map(|count| count as i64 * value * value)
                .collect();
            check_exact(&vec![value; len], &vec![value; len], &exact);
        }
    });
}

#[test]
fn threads_share_the_twiddles() {
    std::thread::scope(|scope| {
        for len in [3000, 3000, 9000, 9000] {
            let exact: Vec<_> = trapezoid(len, len).collect();
            scope.spawn(move || check_exact(&vec![1; len], &vec![1; len], &exact));
        }
    });
}

#[test]
fn the_two_paths_agree() {
    for_all(200, operands(1..64), |[a, b]| {
        let by_ntt = convolve_with(Algorithm::Ntt, &a, &b);
        assert_eq!(convolve_exact(&a, &b), by_ntt);
        let report = cross_check(&a, &b).unwrap();
        assert!(report.max_error <= report.bound);
        assert!(report.bound >= 0.5 || report.mismatches == 0);
    });
}

#[test]
fn cross_check_reports_where_rounding_fails() {
    on_every_backend(|| {
        let a = pattern(4, 2000, 24);
        let exact = schoolbook(&a, &a);
        let floating = convolve(&reals(&a, 1.0), &reals(&a, 1.0)).unwrap();
        let wrong = floating
            .iter()
            .zip(&exact)
            .filter(|&(x, &y)| x.round() as i128 != y)
            .count();
        let report = cross_check(&a, &a).unwrap();
        assert!(0 < wrong && wrong < exact.len());
        assert_eq!(
            (report.mismatches, report.max_error),
            (wrong, max_error(&floating, &exact))
        );
        check_exact(&a, &a, &exact);

        // Here all the error comes from rounding the operand.
        let report = cross_check(&[i64::MAX], &[i64::MIN]).unwrap();
        assert_eq!((report.mismatches, report.max_error), (1, 2f64.powi(63)));
    });
}

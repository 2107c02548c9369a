//! What the planner chooses, and every method forced on requests that it would not get.

use std::ops::Range;

use num_bigint::BigInt;
use proptest::prelude::*;

use super::bound::{Bound, Size};
use super::choice::{Choice, Kernel, MAX_HALVES_TERMS, Scalars, choose, pairs_fit, sparse_pays};
use super::modular::{convolve_mod, overfull_period, run_mod};
use super::plan::Plan;
use super::prices::{Cut, overlap};
use super::primes::{Primes, Rung};
use super::request::{Request, Wrap, cyclic_len};
use super::schoolbook;
use crate::common::{for_all, on_every_backend, schoolbook_mod, words};
use crate::modular::{GOLDILOCKS, WordModulus};
use crate::transform::Operand;
use crate::tuning::products::{AVX2, Costs, PORTABLE};

const PRIME: u64 = 998_244_353;

fn plan(request: &Request, modulus: u64, max_terms: u64, costs: &Costs) -> Choice {
    let bound = request.bound([modulus - 1; 2]);
    choose(
        request,
        Scalars::Modulo { modulus, max_terms },
        bound,
        costs,
    )
    .0
}

fn on_prime(request: Request) -> Choice {
    plan(&request, PRIME, 1 << 26, &AVX2)
}

/// The method's variants, without their numbers.
fn name(method: Choice) -> String {
    match method {
        Choice::Schoolbook(kernel) => format!("{kernel:?}"),
        Choice::OnModulus(_) => "OnModulus".into(),
        Choice::OnPrimes(rung, _) => format!("{:?}", rung.members()),
    }
}

/// Each method that balanced products of up to 2,000 terms take, after the first length that takes it.
fn thresholds(modulus: u64, max_terms: u64, costs: &Costs) -> String {
    let method = |len| name(plan(&Request::whole(len, len), modulus, max_terms, costs));
    let mut methods: Vec<(usize, String)> = (1..2000).map(|len| (len, method(len))).collect();
    methods.dedup_by(|later, earlier| later.1 == earlier.1);
    let methods = methods.iter().map(|(len, name)| format!("{len} {name}"));
    methods.collect::<Vec<_>>().join(", ")
}

#[test]
fn balanced_products_change_method_at_these_lengths() {
    let found = [
        thresholds(3, 0, &AVX2),
        thresholds(3329, 2048, &AVX2),
        thresholds(PRIME, 1 << 26, &AVX2),
        thresholds(1_000_000_007, 0, &AVX2),
        thresholds(1_000_000_000_000, 0, &AVX2),
        thresholds(1 << 62, 0, &AVX2),
        thresholds(u64::MAX - 58, 0, &AVX2),
        thresholds(PRIME, 1 << 24, &PORTABLE),
    ];
    let expected = [
        "1 Dots, 12 Pairs, 221 (1, 0)",
        "1 Dots, 12 Pairs, 183 OnModulus, 1025 (0, 1)",
        "1 Dots, 10 Lanes, 84 OnModulus",
        "1 Dots, 9 Lanes, 248 (1, 1), 257 Lanes, 263 (1, 1)",
        "1 Dots, 6 Lanes, 84 (0, 2)",
        "1 Dots, 183 (0, 3)",
        "1 Dots, 54 (0, 3)",
        "1 Dots, 76 OnModulus",
    ];
    assert_eq!(found, expected);
}

#[test]
fn the_cut_follows_the_shape_and_the_range() {
    let cut = |request| match on_prime(request) {
        Choice::OnModulus(cut) => cut,
        other => panic!("{other:?}"),
    };
    let n = 1 << 16;
    assert_eq!(cut(Request::whole(n, n)), Cut::Truncated);
    assert_eq!(cut(Request::part(n, n, 0..n)), Cut::Truncated);
    // A middle product wraps while it fits a power of two, and not one term later.
    let middle = |long: usize| Request::part(long, n, n - 1..long);
    assert_eq!(cut(middle(2 * n)), Cut::Wrapped { len: 2 * n });
    assert!(!matches!(cut(middle(2 * n + 1)), Cut::Wrapped { .. }));
    let (len, piece) = (4096, 500);
    assert_eq!(
        cut(Request::whole(n, piece)),
        Cut::OverlapSave { len, piece }
    );
    for (len, wraps) in [(512, true), (509, false)] {
        let wrap = Request {
            wrap: Wrap::Negacyclic,
            ..Request::part(len, len, 0..len)
        };
        assert_eq!(cut(wrap) == Cut::Wrapped { len }, wraps);
    }
}

#[test]
fn a_narrow_range_takes_dot_products_or_short_transforms() {
    let n = 1 << 22;
    let narrow = |width: usize| on_prime(Request::part(n, n, n - 1..n - 1 + width));
    assert_eq!(narrow(3), Choice::Schoolbook(Kernel::Dots));
    assert!(matches!(
        narrow(300),
        Choice::OnModulus(Cut::OverlapSave { len: ..=8192, .. })
    ));
}

#[test]
fn a_product_past_its_prime_is_cut_or_goes_to_other_primes() {
    let method = |len: usize| plan(&Request::whole(len, len), PRIME, 1 << 26, &AVX2);
    assert_eq!(method(1 << 25), Choice::OnModulus(Cut::Truncated));
    assert!(matches!(
        method((1 << 25) + 1),
        Choice::OnModulus(Cut::OverlapSave { .. }) | Choice::OnPrimes(..)
    ));
    let longest = method(crate::buffer::MAX_TERMS / 2);
    assert!(usize::BITS < 64 || matches!(longest, Choice::OnPrimes(_, Cut::Truncated)));
}

#[test]
fn a_small_kernel_stays_sparse_and_a_large_one_does_not() {
    let pays = |side: usize| {
        let request = Request::whole(1 << 22, side * 2048);
        let (scalars, bound) = (
            Scalars::Integers { fit_i32: true },
            Bound::of_sums(side * side, 255.0),
        );
        sparse_pays(&request, side * side, scalars, bound, &AVX2)
    };
    assert!(pays(3) && !pays(30));
}

fn cuts(request: &Request, len: usize) -> Vec<Cut> {
    let mut cuts = vec![Cut::Truncated];
    cuts.extend([16, len / 2, len - 16].map(|piece| Cut::OverlapSave { len, piece }));
    if overlap(request.short) < len {
        cuts.push(Cut::OverlapSave {
            len,
            piece: request.short,
        });
    }
    let len = match request.wrap {
        Wrap::None => cyclic_len([request.long, request.short], request.wanted.clone()),
        _ => request.long,
    };
    if len >= 64 && len.is_power_of_two() {
        cuts.push(Cut::Wrapped { len });
    }
    cuts
}

fn check_every_method(
    request: &Request,
    [a, b]: [&[u64]; 2],
    modulus: u64,
    len: usize,
    expected: &[u64],
) {
    let bound = request.bound([modulus - 1; 2]);
    let mut methods = [Kernel::Pairs, Kernel::Lanes, Kernel::Dots]
        .map(Choice::Schoolbook)
        .to_vec();
    if modulus.is_power_of_two() && modulus <= 1 << 32 {
        methods.push(Choice::Schoolbook(Kernel::Rows));
    }
    for cut in cuts(request, len) {
        methods.extend(
            Rung::holding(bound)
                .take(1)
                .map(|rung| Choice::OnPrimes(rung, cut)),
        );
        methods.extend(Primes::of_modulus(modulus).map(|_| Choice::OnModulus(cut)));
    }
    let reducer = WordModulus::nonzero(modulus);
    for method in methods {
        let mut out = vec![1; expected.len()];
        run_mod(method, request, [a, b], &reducer, &mut out).unwrap();
        assert!(
            out == expected,
            "{method:?} on {request:?} modulo {modulus}"
        );
        if modulus >> 32 == 0 {
            let [a, b, mut out] =
                [a, b, &out].map(|words| Vec::from_iter(words.iter().map(|&word| word as u32)));
            out.fill(1);
            run_mod(method, request, [&a, &b], &reducer, &mut out).unwrap();
            assert!(
                out.into_iter().map(u64::from).eq(expected.iter().copied()),
                "{method:?}"
            );
        }
    }
}

fn moduli() -> impl Strategy<Value = u64> {
    let friendly = [
        12289,
        PRIME,
        2_013_265_921,
        4_179_340_454_199_820_289,
        GOLDILOCKS,
    ];
    let limits = [15, 30, 31, 32, 50, 62, 63]
        .into_iter()
        .flat_map(|bits| [(1 << bits) - 2, (1 << bits) - 1, 1 << bits, (1 << bits) + 1]);
    let all = [1, 2, 251, u64::MAX]
        .into_iter()
        .chain(friendly)
        .chain(limits);
    proptest::sample::select(Vec::from_iter(all))
}

/// Random residues, or for every third seed the largest.
fn residues(seed: u64, len: usize, modulus: u64) -> Vec<u64> {
    let term = |word: u64| {
        if seed.is_multiple_of(3) {
            modulus - 1
        } else {
            word % modulus
        }
    };
    words(seed ^ len as u64, len)
        .into_iter()
        .map(term)
        .collect()
}

/// Two lengths, the longer first, and a range of their product that is not empty.
fn parts() -> impl Strategy<Value = (usize, usize, Range<usize>)> {
    (1..300usize, 1..150usize, 0..900usize, 0..900usize).prop_map(|(a, b, x, y)| {
        let ends = [x, y].map(|end| {
            if end > 600 {
                (a + b - 2) * (end % 2)
            } else {
                end % (a + b - 1)
            }
        });
        (
            a.max(b),
            a.min(b),
            ends[0].min(ends[1])..ends[0].max(ends[1]) + 1,
        )
    })
}

#[test]
fn every_method_gives_any_range_modulo_a_word() {
    for_all(
        200,
        (parts(), moduli(), 6..9u32, any::<u64>()),
        |((n, m, wanted), modulus, log, seed)| {
            let (a, b) = (residues(seed, n, modulus), residues(seed, m, modulus));
            let expected = &schoolbook_mod(&a, &b, modulus.into())[wanted.clone()];
            check_every_method(
                &Request::part(n, m, wanted),
                [&a, &b],
                modulus,
                1 << log,
                expected,
            );
        },
    );
}

#[test]
fn every_method_works_in_both_rings() {
    let lens = prop_oneof![1..140usize, Just(64), Just(128)];
    for_all(
        60,
        (lens, moduli(), any::<bool>(), any::<u64>()),
        |(n, modulus, negacyclic, seed)| {
            let (a, b) = (residues(seed, n, modulus), residues(seed ^ 3, n, modulus));
            let linear = schoolbook_mod(&a, &b, modulus.into());
            let wrapped = |k: usize| {
                let high = i128::from(linear.get(n + k).copied().unwrap_or(0));
                (i128::from(linear[k]) + if negacyclic { -high } else { high })
                    .rem_euclid(modulus.into()) as u64
            };
            let wrap = if negacyclic {
                Wrap::Negacyclic
            } else {
                Wrap::Cyclic
            };
            let request = Request {
                wrap,
                ..Request::part(n, n, 0..n)
            };
            check_every_method(
                &request,
                [&a, &b],
                modulus,
                64,
                &Vec::from_iter((0..n).map(wrapped)),
            );
        },
    );
}

#[test]
fn pairs_hold_their_largest_sums() {
    on_every_backend(|| {
        for (modulus, terms) in [(1 << 15, 4), (3329, 387), (1025, 4095)] {
            assert!(pairs_fit(terms, modulus) && !pairs_fit(terms + 1, modulus));
            for terms in [terms, terms + 1] {
                // The long side spans more than one block of the lanes.
                let (a, b) = (vec![modulus - 1; terms + 2100], vec![modulus - 1; terms]);
                let mut out = vec![0; a.len() + terms - 1];
                schoolbook::modulo(
                    Kernel::Pairs,
                    [&a, &b],
                    &WordModulus::nonzero(modulus),
                    0,
                    &mut out,
                )
                .unwrap();
                assert!(
                    out.into_iter()
                        .eq(crate::common::trapezoid(a.len(), terms).map(|count| count % modulus))
                );
            }
        }
    });
}

#[test]
fn every_method_gives_any_range_over_the_integers() {
    let bits = proptest::sample::select(vec![3, 14, 27, 29, 31, 45, 59, 63]);
    for_all(
        100,
        (parts(), bits, any::<u64>()),
        |((n, m, wanted), bits, seed)| {
            let term =
                |word: u64| if seed % 3 == 0 { i64::MIN } else { word as i64 } >> (63 - bits);
            let [a, b] = [n, m]
                .map(|len| Vec::from_iter(words(seed ^ len as u64, len).into_iter().map(term)));
            let dot = |k: usize| {
                (0..m.min(k + 1))
                    .filter_map(|j| Some(BigInt::from(*a.get(k - j)?) * b[j]))
                    .sum()
            };
            let expected: Vec<BigInt> = wanted.clone().map(dot).collect();
            let sizes = [Size::of(&a), Size::of(&b)];
            let (request, bound) = (
                Request::part(n, m, wanted.clone()),
                Bound::of_product(sizes[0], sizes[1]),
            );
            let in_rows = sizes.into_iter().all(Size::fits_i32) && bound.fits(63);
            for kernel in [Kernel::Dots]
                .into_iter()
                .chain(in_rows.then_some(Kernel::Rows))
            {
                let mut out = vec![BigInt::ZERO; wanted.len()];
                schoolbook::integers(kernel, [&a, &b], bound.bits(), wanted.clone(), &mut out)
                    .unwrap();
                assert!(out == expected, "{kernel:?}");
            }
            let rung = Rung::holding(bound).next().unwrap();
            for cut in cuts(&request, 64).into_iter().filter(|_| bits < 29) {
                let (mut out, operands) = (
                    vec![BigInt::ZERO; wanted.len()],
                    [Operand::small(&a), Operand::small(&b)],
                );
                let plan = Plan::new(rung.primes(), cut, &request, bound);
                plan.write(operands, &mut out).unwrap();
                assert!(out == expected, "{cut:?}");
            }
        },
    );
}

#[test]
fn halves_reach_across_blocks_with_their_longest_operand() {
    on_every_backend(|| {
        let [a, b] = [900, MAX_HALVES_TERMS].map(|len| words(len as u64, len));
        let [a, b] = [a, b].map(|f| Vec::from_iter(f.iter().map(|&word| word as i64 >> 37)));
        for wanted in [0..1155, 255..768, 899..1155, 3..4] {
            let [mut found, mut expected] = [(); 2].map(|()| vec![0i64; wanted.len()]);
            schoolbook::integers(Kernel::Halves, [&a, &b], 63, wanted.clone(), &mut found).unwrap();
            for (k, sum) in wanted.zip(&mut expected) {
                *sum = (0..b.len().min(k + 1))
                    .map(|j| a.get(k - j).unwrap_or(&0) * b[j])
                    .sum();
            }
            assert_eq!(found, expected);
        }
    });
}

#[test]
fn a_middle_product_just_past_a_power_of_two_is_mended_at_both_ends() {
    on_every_backend(|| {
        let mut mended = 0;
        for (n, m, wanted) in [
            (1025, 513, 512..1025),
            (1060, 530, 529..1060),
            (1024, 540, 520..1024),
            (1040, 500, 515..1040),
            (1400, 700, 699..1400),
        ] {
            for modulus in [PRIME, 1_000_000_007, 1 << 40, u64::MAX] {
                let (a, b) = (words(1, n), words(2, m));
                let ([x, y], request) = Request::trimmed([&a, &b], wanted.clone()).unwrap();
                mended += usize::from(overfull_period(&request, modulus).is_some());
                let (mut out, reducer) = (vec![1; wanted.len()], WordModulus::nonzero(modulus));
                convolve_mod(&a, &b, &reducer, wanted.start, &mut out).unwrap();
                assert!(
                    out == schoolbook_mod(x, y, modulus.into())[request.wanted],
                    "{n} by {m}"
                );
            }
        }
        assert!((4..20).contains(&mended), "{mended}");
    });
}

//! Each field's operations at the edges of the ranges that they state, against plain numbers.

use std::ops::RangeInclusive;

use super::whole_words::WholeWords;
use super::wide::Wide;
use super::*;
use crate::simd::{Backend, Lane, Vector, with_cpu};

/// A lane that holds an integer.
trait Integer: Lane {
    fn new(value: i128) -> Self;
    fn get(self) -> i128;
    /// The tight and the loose values.
    fn ranges(p: i128) -> [RangeInclusive<i128>; 2] {
        [0..=2 * p - 1, 0..=4 * p - 1]
    }
}

impl Integer for u32 {
    fn new(value: i128) -> Self {
        value.try_into().unwrap()
    }
    fn get(self) -> i128 {
        self.into()
    }
}

impl Integer for u64 {
    fn new(value: i128) -> Self {
        value.try_into().unwrap()
    }
    fn get(self) -> i128 {
        self.into()
    }
}

impl Integer for f64 {
    fn new(value: i128) -> Self {
        value as f64
    }
    fn get(self) -> i128 {
        assert_eq!(self.fract(), 0.0);
        self as i128
    }
    fn ranges(p: i128) -> [RangeInclusive<i128>; 2] {
        [-3 * p / 2..=3 * p / 2, -3 * p..=3 * p]
    }
}

/// The ends of a range, and the values within it beside each multiple of p/2 or a half word.
fn edges(range: &RangeInclusive<i128>, p: i128) -> Vec<i128> {
    let near_halves = (-12..=12).flat_map(|k| [-1, 0, 1].map(|step| k * p / 2 + step));
    near_halves
        .chain([*range.start(), *range.end(), p / 3, p / 7 * 5])
        .chain([
            (1 << 31) - 1,
            (1 << 32) - 1,
            1 << 32,
            p - (1 << 32),
            p - (1 << 32) + 1,
        ])
        .filter(|value| range.contains(value))
        .collect()
}

fn check_field<F: Field<Lane: Integer>>(field: F, p: u64, ranges: [RangeInclusive<i128>; 2]) {
    let ([tight, loose], modulus, wide) = (ranges, WordModulus::nonzero(p), i128::from(p));
    let splat = |value: i128| F::Vector::splat(field.cpu(), Integer::new(value));
    let residue = |value: i128| value.rem_euclid(wide) as u64;
    let times = |x: u64, y: u64| (u128::from(x) * u128::from(y) % u128::from(p)) as u64;
    let expect = |vector: F::Vector, range: &RangeInclusive<i128>, expected: u64| {
        for lane in Vector::lanes(&[vector]) {
            assert!(range.contains(&lane.get()), "{lane:?} in {field:?}");
            assert_eq!(residue(lane.get()), expected, "{field:?}");
        }
    };

    for x in edges(&tight, wide) {
        for y in edges(&tight, wide) {
            expect(field.add(splat(x), splat(y)), &loose, residue(x + y));
            expect(field.sub(splat(x), splat(y)), &loose, residue(x - y));
        }
    }
    for x in edges(&loose, wide) {
        expect(field.tighten(splat(x)), &tight, residue(x));
        for w in edges(&tight, wide) {
            let product = times(residue(x), residue(w));
            let constant = field.broadcast(F::constant(&modulus, residue(w)));
            let (by_constant, by_lanes) = (
                field.mul(splat(x), constant),
                field.mul_each(splat(x), field.factors(splat(w))),
            );
            expect(by_constant, &tight, product);
            expect(by_lanes, &tight, product);
            let mut words = [0; 16];
            field.store_u64(by_constant, &mut words);
            assert_eq!(words[..F::LANES], vec![product; F::LANES]);
        }
        // Equal terms make a leaf's sums as large as they can be.
        for y in edges(&loose, wide) {
            let window = [field.window(field.tighten(splat(x))); 2];
            let sum = field.dot(
                Vector::lanes(&window),
                Vector::lanes(&[field.weights(splat(y))]),
            );
            let shift = modulus.inverse(modulus.power_of_two(F::DOT_SHIFT)).unwrap();
            let product = times(times(residue(x), residue(y)), F::LANES as u64);
            expect(sum, &tight, times(product, shift));
        }
    }
    for word in [0, 1, p - 1, p, 1 << 63, u64::MAX / p * p - 1, u64::MAX] {
        expect(field.load_u64(&[word; 16]), &loose, word % p);
        let half = word as u32;
        expect(field.load_u32(&[half; 16]), &loose, u64::from(half) % p);
    }
    let largest = (p - 1).min(i64::MAX as u64) as i64;
    for small in [-largest, -1, 0, largest] {
        let range = if small < 0 { &loose } else { &tight };
        let loaded = field.load_small(&[small as u64; 16]);
        expect(loaded, range, residue(small.into()));
    }
}

/// The odd moduli at both ends of a field's span, and some between.
fn moduli(low: u64, limit: u64) -> [u64; 5] {
    let middle = [limit / 2 - 1, limit / 2 + 1, (limit / 7 * 5) | 1];
    [low + 1, middle[0], middle[1], middle[2], limit - 1]
}

fn check_lanes<F: Field<Lane: Integer>>(field: F, p: u64) {
    check_field(field, p, F::Lane::ranges(p.into()));
}

#[test]
fn integer_lanes_keep_their_ranges() {
    for backend in Backend::available() {
        with_cpu!(backend, |cpu| {
            for p in moduli(2, NARROW_LIMIT) {
                check_lanes(Narrow::new(cpu, &WordModulus::nonzero(p)), p);
            }
            for p in moduli(NARROW_LIMIT, WIDE_LIMIT) {
                check_lanes(Wide::<_, WholeWords>::new(cpu, &WordModulus::nonzero(p)), p);
            }
        });
    }
}

#[test]
fn snug_lanes_keep_their_ranges() {
    for p in [NARROW_LIMIT + 1, (15 << 27) + 1, SNUG_LIMIT - 1] {
        let (modulus, below) = (WordModulus::nonzero(p), |k| 0..=k * i128::from(p) - 1);
        for backend in Backend::available() {
            with_cpu!(backend, |cpu| check_field(
                snug::Snug::new(cpu, &modulus),
                p,
                [1, 2].map(below)
            ));
        }
    }
}

#[test]
fn medium_fields_keep_their_ranges() {
    for p in moduli(NARROW_LIMIT, MEDIUM_LIMIT) {
        let modulus = WordModulus::nonzero(p);
        for backend in Backend::available() {
            match backend {
                Backend::Portable(cpu) => check_lanes(Wide::<_, WholeWords>::new(cpu, &modulus), p),
                #[cfg(target_arch = "x86_64")]
                Backend::Avx2(cpu) => check_lanes(doubles::Doubles::new(cpu, &modulus), p),
                #[cfg(target_arch = "x86_64")]
                Backend::Avx512(cpu) => check_lanes(Wide::<_, ifma::Ifma>::new(cpu, &modulus), p),
                #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
                Backend::Neon(cpu) => check_lanes(doubles::Doubles::new(cpu, &modulus), p),
            }
        }
    }
}

#[test]
fn the_full_word_stays_reduced() {
    for p in moduli(2, u64::MAX - 1)
        .map(|p| p | 1)
        .into_iter()
        .chain([u64::MAX])
    {
        let reduced = 0..=i128::from(p) - 1;
        let field = Full::new(&WordModulus::nonzero(p));
        check_field(field, p, [reduced.clone(), reduced]);
    }
}

#[test]
#[cfg(target_arch = "x86_64")]
fn goldilocks_stays_reduced() {
    use goldilocks::Goldilocks;
    let ranges = || [0, 1].map(|_| 0..=i128::from(GOLDILOCKS) - 1);
    for backend in Backend::available() {
        match backend {
            Backend::Portable(_) => {}
            Backend::Avx2(cpu) => check_field(Goldilocks(cpu), GOLDILOCKS, ranges()),
            Backend::Avx512(cpu) => check_field(Goldilocks(cpu), GOLDILOCKS, ranges()),
        }
    }
}

fn check_digits<F: Field>(field: F, m: u64) {
    for digit in [0, 1, m % (1 << DIGIT_BITS), (1 << DIGIT_BITS) - 1] {
        for w in [0, m / 2, m - 1] {
            let (weight, mut words) = (F::constant(&WordModulus::nonzero(m), w), [m; 16]);
            let product = field.mul_digits(&[digit; 16], field.broadcast(weight));
            field.store_u64(product, &mut words);
            let expected = u128::from(digit) * u128::from(w) % u128::from(m);
            assert_eq!(words[..F::LANES], vec![expected as u64; F::LANES]);
        }
    }
}

#[test]
fn the_largest_digits_are_multiplied_modulo_any_word_with_spare_bits() {
    let limits = [4, NARROW_LIMIT, SNUG_LIMIT, MEDIUM_LIMIT, WIDE_LIMIT];
    for m in limits.into_iter().flat_map(|limit| limit - 3..=limit) {
        for backend in Backend::available() {
            with_cpu!(backend, |cpu| with_field!(
                digits,
                cpu,
                m,
                |new| check_digits(new(&WordModulus::nonzero(m)), m),
                else assert!(!Class::of(m).has_spare_bits())
            ));
        }
    }
}

/// Moduli on both sides of each limit that scalar arithmetic has.
fn word_moduli() -> impl Iterator<Item = u64> {
    let limits = [2, 31, 32, 62, 63].map(|bits| [(1 << bits) - 1, 1 << bits, (1 << bits) + 1]);
    limits.into_iter().flatten().chain([1, 2, u64::MAX])
}

#[test]
fn words_are_reduced_multiplied_and_inverted_at_their_edges() {
    for m in word_moduli() {
        let (modulus, top) = (WordModulus::nonzero(m), u64::MAX / m * m);
        let words = [
            0,
            1,
            m / 2,
            m - 1,
            m,
            u32::MAX.into(),
            1 << 32,
            top - 1,
            top,
            u64::MAX,
        ];
        for x in words {
            assert_eq!(modulus.reduce_word(x), x % m);
            match modulus.inverse(x) {
                Ok(inverse) => assert!(inverse < m && modulus.mul(inverse, x) == 1 % m),
                Err(_) => assert!(gcd(x, m) > 1),
            }
            for w in words.map(|word| word % m) {
                let product = (u128::from(w) * u128::from(x) % u128::from(m)) as u64;
                assert_eq!([modulus.mul(w, x), modulus.times(w)(x)], [product; 2]);
            }
        }
    }
}

#[test]
fn sums_of_the_largest_products_are_reduced() {
    for m in word_moduli() {
        for x in [m - 1, u32::MAX.into(), 1 << 32, u64::MAX] {
            let (mut sum, square) = (Sum::ZERO, u128::from(x).pow(2));
            for count in 1..40 {
                sum = sum.plus(x, x);
                let expected = square % u128::from(m) * count % u128::from(m);
                assert_eq!(u128::from(sum.reduce(&WordModulus::nonzero(m))), expected);
                for may_be_short in [false, true] {
                    let sum = sum_of_products(|| (0..count as u32).map(|_| (x, x)), may_be_short);
                    assert_eq!(u128::from(sum.reduce(&WordModulus::nonzero(m))), expected);
                }
            }
        }
    }
}

#[test]
fn double_words_are_reduced_up_to_their_limit_and_refused_past_it() {
    for m in word_moduli().chain([6, 1_000_000_000_000, 0x5555_5555_5555_5555]) {
        let (modulus, bits) = (WordModulus::nonzero(m), m.ilog2() + 1);
        let limit = 1u128 << (61 + bits);
        assert!(modulus.reducing_up_to(limit).is_none());
        let Some(reduce) = modulus.reducing_up_to(limit - 1) else {
            assert!(bits == 1 || bits == 64);
            continue;
        };
        let top = (limit - 1) / u128::from(m) * u128::from(m);
        let multiples = (0..2000).map(|k| top - k * u128::from(m));
        for x in multiples.flat_map(|x| [x, x - 1]).chain([0, limit - 1]) {
            assert_eq!(u128::from(reduce(x)), x % u128::from(m), "{x} modulo {m}");
        }
    }
}

#[test]
fn gcds_and_inverses_of_words_are_those_of_euclid() {
    let powers = (0..64).flat_map(|bits| [1 << bits, (1 << bits) + 1, u64::MAX >> bits, 3 << bits]);
    let values = Vec::from_iter(powers.chain(0..40).chain(crate::common::words(1, 40)));
    for (&x, &m) in values
        .iter()
        .flat_map(|x| values.iter().map(move |m| (x, m)))
    {
        let common = num_integer::gcd(x, m);
        assert_eq!(gcd(x, m), common);
        if let Ok(modulus) = WordModulus::new(m) {
            let product = |y: u64| (y < m, u128::from(x) * u128::from(y) % u128::from(m));
            let expected = (common == 1).then_some((true, u128::from(1 % m)));
            assert_eq!(
                modulus.inverse(x).ok().map(product),
                expected,
                "{x} modulo {m}"
            );
        }
    }
}

#[test]
fn sums_whose_carries_wrap_when_they_are_folded_are_reduced() {
    for m in word_moduli().chain([u64::MAX - 58, 3 << 62]) {
        let edges = [0, 1, m - 1, m, u64::MAX];
        for (low, high) in edges
            .into_iter()
            .flat_map(|low| edges.map(|high| (low, high)))
        {
            for carries in [0, 1, 2, (1 << 63) - 1] {
                let step = |rest: u128, word: u64| (rest << 64 | u128::from(word)) % u128::from(m);
                let sum = Sum::from(crate::simd::Column::from_words([low, high, carries]));
                let expected = [carries, high, low].into_iter().fold(0, step);
                assert_eq!(u128::from(sum.reduce(&WordModulus::nonzero(m))), expected);
            }
        }
    }
}

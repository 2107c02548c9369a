//! Columns, cosets and extensions, against Horner's rule.

use exact_ntt::ntt::{Order, Plan, find_prime, primes};
use exact_ntt::{Error, Word};
use proptest::prelude::*;

use crate::common::{for_all, on_every_backend, schoolbook_mod, value_at, words};
use crate::power;

const BABY_BEAR: u64 = (15 << 27) + 1;
const GOLDILOCKS: u64 = u64::MAX - (1 << 32) + 2;
/// Both ends of each kind of lane, with roots of order 2^16.
fn edge_primes() -> Vec<u64> {
    let largest = [30, 31, 32, 50, 62, 64].map(|bits| find_prime(bits, 1 << 15).unwrap());
    let least = |bits: u32| {
        let candidates = (1..).map(|k| (1 << bits) + (k << 16) + 1);
        { candidates }
            .find(|&p| Plan::cyclic(1, p).is_ok())
            .unwrap()
    };
    [
        &largest[..],
        &[65_537, least(30), least(31), least(50), GOLDILOCKS],
    ]
    .concat()
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Cyclic,
    Negacyclic,
    Coset(u64),
}

#[derive(Clone, Copy, Debug)]
struct Case {
    prime: u64,
    len: usize,
    width: usize,
    kind: Kind,
    order: Order,
    /// The input of the extension has `len / factor` rows.
    factor: usize,
}

fn mul(a: u64, b: u64, prime: u64) -> u64 {
    (u128::from(a) * u128::from(b) % u128::from(prime)) as u64
}

fn cast<W: TryFrom<u64> + Default>(word: u64) -> W {
    W::try_from(word & u64::MAX >> (64 - 8 * size_of::<W>())).unwrap_or_default()
}

/// Any words, with the extreme ones often.
fn matrix<W: TryFrom<u64> + Default>(seed: u64, len: usize, prime: u64) -> Vec<W> {
    let extremes = [0, prime - 1, prime, u64::MAX];
    let pick = |word: u64| match seed % 3 {
        0 => word % prime,
        1 => word,
        _ => extremes[(word >> 62) as usize],
    };
    words(seed, len).into_iter().map(pick).map(cast).collect()
}

impl Case {
    fn plan<W: Word + TryFrom<u64>>(&self) -> Plan<W> {
        let cyclic = Plan::cyclic(self.len, cast::<W>(self.prime)).unwrap();
        match self.kind {
            Kind::Cyclic => cyclic,
            Kind::Negacyclic => Plan::negacyclic(self.len, cyclic.modulus()).unwrap(),
            Kind::Coset(shift) => {
                let shift = cast(shift % (self.prime - 1) + 1);
                Plan::coset(self.len, cyclic.modulus(), cyclic.root(), shift).unwrap()
            }
        }
    }

    /// The point whose values a row holds.
    fn point(&self, root: u64, row: usize) -> u64 {
        let k = match self.order {
            Order::BitReversed if self.len > 1 => {
                row.reverse_bits() >> (usize::BITS - self.len.ilog2())
            }
            _ => row,
        };
        match self.kind {
            Kind::Cyclic => power(root, k, self.prime),
            Kind::Negacyclic => power(root, 2 * k + 1, self.prime),
            Kind::Coset(shift) => mul(
                shift % (self.prime - 1) + 1,
                power(root, k, self.prime),
                self.prime,
            ),
        }
    }

    /// One value of each column, and some of the last. The way back pins the others.
    fn check_values<W: Word>(&self, root: u64, terms: &[W], values: &[W]) {
        let last = (0..self.len)
            .step_by(self.len / 5 + 1)
            .map(|row| (row, self.width - 1));
        let each = (0..self.width).map(|column| (self.len - 1 - column * 7919 % self.len, column));
        for (row, column) in last.chain(each) {
            let terms = Vec::from_iter(terms[column..].iter().step_by(self.width).copied());
            let expected = value_at(&terms, self.point(root, row), self.prime);
            assert_eq!(
                values[row * self.width + column].into(),
                expected,
                "{row}, {column} of {self:?}"
            );
        }
    }

    fn check_in<W: Word + TryFrom<u64>>(&self, seed: u64) {
        let (plan, size) = (self.plan::<W>(), self.len * self.width);
        let terms = matrix::<W>(seed, size, self.prime);
        // One word more, so that the matrix starts off any alignment.
        let values = &mut [&terms[..1], &terms].concat()[1..];
        plan.forward_columns(values, self.order).unwrap();
        self.check_values(plan.root().into(), &terms, values);
        for (value, word) in values.iter_mut().zip(words(seed, size)) {
            let room = cast::<W>(u64::MAX).into() - (*value).into();
            assert!((*value).into() < self.prime, "{self:?}");
            *value = cast((*value).into() + (word & room) / self.prime * self.prime * (seed % 2));
        }
        plan.inverse_columns(values, self.order).unwrap();
        let reduced = terms
            .iter()
            .map(|&term| cast::<W>(term.into() % self.prime));
        assert!(reduced.eq(values.iter().copied()), "{self:?}");

        // The subgroup's own plan gives the coefficients, which are then extended by zeros.
        let exponent = self.factor << u32::from(self.kind == Kind::Negacyclic);
        let root = cast(power(plan.root().into(), exponent, self.prime));
        let (source, mut padded) = (&terms[..size / self.factor], terms.clone());
        padded[source.len()..].fill(W::default());
        let shorter = Plan::with_root(self.len / self.factor, plan.modulus(), root).unwrap();
        (shorter.inverse_columns(&mut padded[..source.len()], Order::Natural)).unwrap();
        plan.forward_columns(&mut padded, self.order).unwrap();
        plan.extend_columns(source, values, self.order).unwrap();
        assert!(values == padded, "the extension of {self:?}");
    }

    fn check(&self, seed: u64) {
        self.check_in::<u64>(seed);
        if self.prime >> 32 == 0 {
            self.check_in::<u32>(seed);
        }
    }
}

fn kinds() -> impl Strategy<Value = Kind> {
    prop_oneof![
        Just(Kind::Cyclic),
        Just(Kind::Negacyclic),
        any::<u64>().prop_map(Kind::Coset)
    ]
}

#[test]
fn every_short_shape() {
    on_every_backend(|| {
        for (levels, width) in (0..8).flat_map(|levels| (1..=35).map(move |width| (levels, width)))
        {
            let turn = levels + width;
            for prime in [BABY_BEAR, (16380 << 36) + 1] {
                let case = Case {
                    prime,
                    len: 1 << levels,
                    width,
                    kind: [Kind::Cyclic, Kind::Negacyclic, Kind::Coset(30)][turn % 3],
                    order: [Order::Natural, Order::BitReversed][turn / 3 % 2],
                    factor: 1 << (width % (levels + 1)),
                };
                case.check(turn as u64);
            }
        }
    });
}

#[test]
fn any_shape_in_each_kind_of_lane() {
    let widths = prop_oneof![1..4usize, 1..20usize, 1..300usize];
    let primes = proptest::sample::select(edge_primes());
    let strategy = (primes, 0..16u32, widths, kinds(), any::<u64>());
    for_all(250, strategy, |(prime, levels, width, kind, seed)| {
        let levels = levels.min(15 - width.ilog2());
        let case = Case {
            prime,
            len: 1 << levels,
            width,
            kind,
            order: [Order::Natural, Order::BitReversed][(seed >> 8) as usize % 2],
            factor: 1 << ((seed >> 16) as u32 % 4).min(levels),
        };
        case.check(seed);
    });
}

/// Past one table of twiddles, past a cache, and past the size that threads share.
#[test]
fn tall_and_wide_matrices() {
    on_every_backend(|| {
        for (prime, levels, width, kind) in [
            (BABY_BEAR, 18, 1, Kind::Coset(30)),
            (BABY_BEAR, 15, 3, Kind::Negacyclic),
            (BABY_BEAR, 13, 17, Kind::Cyclic),
            (BABY_BEAR, 2, 5003, Kind::Coset(5)),
            (BABY_BEAR, 6, 1100, Kind::Cyclic),
            (GOLDILOCKS, 15, 2, Kind::Coset(u64::MAX - 7)),
        ] {
            let (len, order, factor) = (1 << levels, Order::Natural, 2);
            Case {
                prime,
                len,
                width,
                kind,
                order,
                factor,
            }
            .check(1);
        }
    });
}

/// From 16 MiB, threads take four levels at a time. That is the same on every back end.
#[test]
fn matrices_that_no_cache_holds() {
    for (width, kind) in [(63, Kind::Cyclic), (65, Kind::Coset(30))] {
        let (prime, len, order, factor) = (BABY_BEAR, 1 << 16, Order::BitReversed, 1);
        Case {
            prime,
            len,
            width,
            kind,
            order,
            factor,
        }
        .check_in::<u32>(1);
    }
}

#[test]
fn lengths_that_are_no_power_of_two() {
    let shapes =
        proptest::sample::select(vec![(3, 3), (6, 2), (15, 5), (120, 4), (120, 120), (96, 1)]);
    for_all(
        30,
        (shapes, 1..5usize, kinds(), any::<u64>()),
        |((len, factor), width, kind, seed)| {
            let (prime, order) = ([BABY_BEAR, GOLDILOCKS][seed as usize % 2], Order::Natural);
            Case {
                prime,
                len,
                width,
                kind,
                order,
                factor,
            }
            .check(seed / 2);
        },
    );
}

#[test]
fn products_on_a_coset_wrap_by_the_shift() {
    on_every_backend(|| {
        for (len, prime) in [1, 2, 4, 15, 64, 256]
            .into_iter()
            .flat_map(|len| [(len, BABY_BEAR), (len, GOLDILOCKS)])
        {
            let plan = Plan::coset(
                len,
                prime,
                Plan::cyclic(len, prime).unwrap().root(),
                prime + 7,
            )
            .unwrap();
            let (mut a, b) = (words(1, len), words(2, len));
            let whole = [schoolbook_mod(&a, &b, prime.into()), vec![0]].concat();
            let wrapped =
                |k: usize| value_at(&[whole[k], whole[k + len]], power(7, len, prime), prime);
            let expected = Vec::from_iter((0..len).map(wrapped));
            assert_eq!(plan.multiply(&a, &b).unwrap(), expected);
            plan.multiply_assign(&mut a, &b).unwrap();
            assert_eq!(a, expected);
        }
    });
}

fn check_points<W: Word + TryFrom<u64>>(len: usize, prime: u64, seed: u64) {
    let plan = Plan::cyclic(len, cast::<W>(prime)).unwrap();
    let [sum, a, b] = [0, 3, 6].map(|k| matrix::<W>(seed + k + seed / 3 * k / 3, len, prime));
    let (mut product, mut total) = (a.clone(), sum.clone());
    plan.multiply_pointwise(&mut product, &b).unwrap();
    plan.multiply_accumulate(&mut total, &a, &b).unwrap();
    for k in 0..len {
        assert_eq!(product[k].into(), mul(a[k].into(), b[k].into(), prime));
        assert_eq!(total[k].into(), value_at(&[sum[k], product[k]], 1, prime));
    }
}

#[test]
fn products_point_by_point_take_any_words() {
    on_every_backend(|| {
        for (prime, seed) in edge_primes()
            .into_iter()
            .flat_map(|prime| (0..6).map(move |seed| (prime, seed)))
        {
            for len in [2, 8, 256] {
                check_points::<u64>(len, prime, seed);
                if prime >> 32 == 0 {
                    check_points::<u32>(len, prime, seed);
                }
            }
        }
    });
}

#[test]
fn montgomerys_form_passes_through_a_transform_and_not_a_product() {
    let root = Plan::cyclic(64, BABY_BEAR).unwrap().root();
    let plan = Plan::coset(64, BABY_BEAR, root, 31).unwrap();
    let in_form =
        |values: &[u64]| Vec::from_iter(values.iter().map(|&x| mul(x, 1 << 32, BABY_BEAR)));
    let extended = |rows: &[u64]| {
        let mut out = vec![0; 64];
        plan.extend_columns(rows, &mut out, Order::BitReversed)
            .map(|()| out)
            .unwrap()
    };
    let (plain, mut square) = (extended(&words(1, 16)), extended(&in_form(&words(1, 16))));
    assert_eq!(square, in_form(&plain));
    plan.multiply_pointwise(&mut square, &in_form(&plain))
        .unwrap();
    let plain_square = Vec::from_iter(plain.iter().map(|&x| mul(x, x, BABY_BEAR)));
    assert_eq!(square, in_form(&in_form(&plain_square)));
}

/// FIPS 204 puts in place k the value at `1753^(2·rev(k) + 1)`. Its table of ζ has 1753 in place 128.
#[test]
fn bit_reversed_order_is_ml_dsas() {
    let (plan, mut x) = (
        Plan::negacyclic_with_root(256, 8_380_417u32, 1753).unwrap(),
        [0; 256],
    );
    x[1] = 1;
    plan.forward_columns(&mut x, Order::BitReversed).unwrap();
    let point = |k: u8| power(1753, 2 * usize::from(k.reverse_bits()) + 1, 8_380_417) as u32;
    assert!((0..=255).map(point).eq(x));
}

#[test]
fn bad_shapes_name_their_cause_and_change_nothing() {
    let (plan, odd) = (
        Plan::cyclic(8, 97u32).unwrap(),
        Plan::cyclic(6, 97u32).unwrap(),
    );
    let refused = |len: usize, call: &dyn Fn(&mut [u32]) -> Result<(), Error>| {
        let mut values = vec![100; len];
        let message = call(&mut values).unwrap_err().to_string();
        assert_eq!(values, vec![100; len]);
        message
    };
    let (natural, reversed) = (Order::Natural, Order::BitReversed);
    assert!(
        refused(12, &|x| plan.forward_columns(x, natural))
            .contains("12 terms do not make a matrix of 8 rows")
    );
    assert!(refused(4, &|x| plan.inverse_columns(x, natural)).contains("8 rows"));
    assert!(refused(12, &|x| plan.extend_columns(&[1], x, natural)).contains("8 rows"));
    for (source, out) in [(0, 16), (3, 16), (6, 16), (32, 16), (4, 0)] {
        assert!(
            refused(out, &|x| plan.extend_columns(&vec![1; source], x, natural))
                .contains("do not extend")
        );
    }
    assert!(refused(12, &|x| odd.forward_columns(x, reversed)).contains("6 is not a power of two"));
    assert!(refused(12, &|x| odd.extend_columns(&[1; 4], x, reversed)).contains("power of two"));
    assert!(refused(8, &|x| plan.multiply_accumulate(x, &[1; 8], &[1; 7])).contains("7 terms"));
    assert_eq!(plan.extend_columns(&[], &mut [], natural), Ok(()));

    let coset = |prime, root, shift| Plan::<u32>::coset(4, prime, root, shift).unwrap_err();
    assert!(matches!(coset(17, 4, 34), Error::ZeroShift { .. }));
    assert!(matches!(coset(17, 16, 3), Error::WrongRootOrder { .. }));
    assert!(matches!(coset(65, 8, 3), Error::NotPrime { .. }));
}

#[test]
fn a_chain_has_every_prime_in_falling_order() {
    let is_prime = |n: &u64| *n > 1 && (2..*n).all(|d| !n.is_multiple_of(d));
    for (bits, order) in (0..11).flat_map(|bits| [1, 2, 3, 16, 2000].map(|order| (bits, order))) {
        let expected = (2..1 << bits)
            .rev()
            .filter(|n| (n - 1) % order == 0)
            .filter(is_prime);
        assert!(primes(bits, order as usize).eq(expected), "{bits}, {order}");
    }
    assert_eq!(primes(64, 0).next(), None);
    assert_eq!(primes(u32::MAX, 1).next(), Some(u64::MAX - 58));
}

//! The sets of primes that products run on, and the choice of the cheapest that is enough.

use std::ops::Deref;
use std::sync::Arc;

use super::bound::Bound;
use crate::cache::{Once, on_this_thread, per_thread};
use crate::modular::{Class, Constant, DIGIT_BITS, WordModulus, is_prime, two_power_root};
use crate::transform::{self, Engine, MIN_CYCLIC_LEN};

/// Primes under 2^30 that are 1 modulo 2^23, largest first.
const NARROW: [u64; 2] = [998_244_353, 897_581_057];
/// The multipliers c of the largest primes `c·2^36 + 1` under 2^50.
const MEDIUM: [u64; MAX_SHARES] = [
    16380, 16378, 16375, 16357, 16348, 16335, 16326, 16311, 16291, 16285, 16273, 16257, 16245,
    16216, 16201, 16186, 16170, 16161, 16128, 16095, 16090, 16087, 16063, 16053,
];
const MEDIUM_LEVELS: u32 = 36;
/// A narrow prime has 2^23 leaves, and every back end at least two lanes for it.
const NARROW_MAX_TERMS: u64 = 1 << 24;
/// Past this many primes, Garner's quadratic cost outweighs what they save on the transform.
pub const MAX_PRIMES: usize = 16;
/// Results that are only wanted modulo a big integer skip that cost, and take up to this many.
pub const MAX_SHARES: usize = 24;

/// How many narrow and medium primes each set has. A narrow one costs about two thirds of a
/// medium one, so both cost and capacity rise along the list.
#[rustfmt::skip]
const LADDER: [(usize, usize); 21] = [
    (1, 0), (0, 1), (2, 0), (1, 1), (0, 2), (1, 2), (0, 3), (1, 3), (0, 4), (0, 5), (0, 6),
    (0, 7), (0, 8), (0, 9), (0, 10), (0, 11), (0, 12), (0, 13), (0, 14), (0, 15), (0, 16),
];

/// The ladder's sets, and then those of more medium primes.
const SETS: usize = LADDER.len() + MAX_SHARES - MAX_PRIMES;

/// The callers' moduli that each thread remembers, at up to 260 KiB each.
const REMEMBERED_MODULI: usize = 6;

/// Distinct primes under 2^[`DIGIT_BITS`], each with the roots for products of a few times `terms`
/// terms. The fixed ones come first, since their tables are kept.
pub fn friendly_primes(terms: usize) -> impl Iterator<Item = u64> {
    let levels = (terms.ilog2() + 4).clamp(16, MEDIUM_LEVELS - 1);
    // A prime with fewer roots is only slower. Odd multipliers keep all these apart.
    let others = (1..=levels).rev().flat_map(|level| {
        let multipliers = (1..1u64 << (DIGIT_BITS - level)).rev().step_by(2);
        multipliers.map(move |multiplier| (multiplier << level) + 1)
    });
    let fixed = (NARROW.len()..NARROW.len() + MAX_SHARES).map(fixed_prime);
    fixed.chain(others.filter(|&number| is_prime(number)))
}

/// A set of the fixed primes, by its place on the ladder or past its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rung(usize);

/// One prime of a set.
pub struct Prime {
    pub engine: Arc<dyn Engine>,
    /// The inverses of the smaller primes of the set.
    pub inverses: Vec<Constant>,
    /// The inverse of the product of all the others.
    pub inverse_of_others: Constant,
}

/// Primes in rising order, ready to transform. It is cheap to clone.
#[derive(Clone)]
pub enum Primes {
    Fixed(&'static [Prime]),
    Own(Arc<[Prime; 1]>),
}

impl Deref for Primes {
    type Target = [Prime];

    #[inline]
    fn deref(&self) -> &[Prime] {
        match self {
            Self::Fixed(primes) => primes,
            Self::Own(prime) => &prime[..],
        }
    }
}

const fn fixed_prime(index: usize) -> u64 {
    match index.checked_sub(NARROW.len()) {
        Some(index) => (MEDIUM[index] << MEDIUM_LEVELS) + 1,
        None => NARROW[index],
    }
}

// A digit of Garner's algorithm is under its prime, and the first medium one is the largest.
const _: () = assert!(fixed_prime(NARROW.len()) < 1 << DIGIT_BITS);

/// The index, among the fixed primes, of a set's `place`-th smallest.
const fn member((narrow, medium): (usize, usize), place: usize) -> usize {
    if place < narrow {
        narrow - 1 - place
    } else {
        NARROW.len() + narrow + medium - 1 - place
    }
}

/// What each set can hold: unsigned, the product M of its primes; signed, `(p − 1)/2` times the
/// product of all but the largest prime p, so that the top digit alone shows the sign.
const CAPACITIES: [[f64; 2]; LADDER.len()] = {
    let mut capacities = [[1.0; 2]; LADDER.len()];
    let mut rung = 0;
    while rung < LADDER.len() {
        let mut place = 0;
        while place < LADDER[rung].0 + LADDER[rung].1 {
            let prime = fixed_prime(member(LADDER[rung], place));
            let lower = capacities[rung][0];
            capacities[rung] = [lower * prime as f64, lower * (prime / 2) as f64];
            place += 1;
        }
        rung += 1;
    }
    capacities
};

impl Bound {
    /// Whether every coefficient has at most `count` digits, in the largest primes under 2^50.
    #[inline]
    pub fn fits_digits(self, count: usize) -> bool {
        Rung::of_digits(count).holds(self)
    }
}

fn new_engine(prime: u64) -> Arc<dyn Engine> {
    let modulus = WordModulus::nonzero(prime);
    let (root, levels) = two_power_root(&modulus);
    transform::engine(modulus, root, levels, usize::MAX)
}

impl Rung {
    /// The sets that hold `bound`, cheapest first.
    #[inline]
    pub fn holding(bound: Bound) -> impl Iterator<Item = Self> {
        let ladder = (0..LADDER.len()).map(Self);
        ladder.filter(move |rung| rung.holds(bound))
    }

    #[inline]
    fn holds(self, bound: Bound) -> bool {
        bound.is_under(CAPACITIES[self.0][usize::from(bound.signed)])
    }

    /// The `count` largest primes under 2^50, which have transforms of every allowed length.
    #[inline]
    pub fn of_digits(count: usize) -> Self {
        let rung = (0..SETS).map(Self).find(|set| set.members() == (0, count));
        rung.expect("the count is from 1 to MAX_SHARES")
    }

    /// How many narrow primes it has, and how many medium ones.
    #[inline]
    pub fn members(self) -> (usize, usize) {
        match self.0.checked_sub(LADDER.len()) {
            Some(past) => (0, MAX_PRIMES + 1 + past),
            None => LADDER[self.0],
        }
    }

    /// The value of its `place`-th smallest prime.
    pub fn value(self, place: usize) -> u64 {
        fixed_prime(member(self.members(), place))
    }

    #[inline]
    pub fn count(self) -> usize {
        self.members().0 + self.members().1
    }

    /// A transform length that its primes have on every back end.
    #[inline]
    pub fn max_terms(self) -> u64 {
        match self.members() {
            (0, _) => 1 << MEDIUM_LEVELS,
            _ => NARROW_MAX_TERMS,
        }
    }

    pub fn primes(self) -> Primes {
        static ENGINES: [Once<Arc<dyn Engine>>; NARROW.len() + MAX_SHARES] =
            [const { Once::new() }; _];
        static KEPT: [Once<Vec<Prime>>; SETS] = [const { Once::new() }; _];
        let prime = |place: usize| {
            let (kept, value) = (&ENGINES[member(self.members(), place)], self.value(place));
            let engine = kept.get_or_make(|| new_engine(value)).clone();
            let modulus = engine.modulus();
            let inverse = |x: u64| engine.constant(modulus.pow(x, value - 2));
            let others = (0..self.count()).filter(|&other| other != place);
            let others = others.fold(1, |product, other| modulus.mul(product, self.value(other)));
            Prime {
                inverses: Vec::from_iter((0..place).map(|lower| inverse(self.value(lower)))),
                inverse_of_others: inverse(others),
                engine,
            }
        };
        let make = || (0..self.count()).map(prime).collect();
        Primes::Fixed(KEPT[self.0].get_or_make(make).as_slice())
    }
}

impl Primes {
    /// The set of one engine's prime.
    pub fn single(engine: Arc<dyn Engine>) -> Self {
        Self::Own(Arc::new([Prime {
            inverses: Vec::new(),
            inverse_of_others: engine.constant(1),
            engine,
        }]))
    }

    /// Whether a prime would get one lane, and three medium primes on vectors beat that.
    #[inline]
    pub fn is_too_wide(prime: u64) -> bool {
        Class::of(prime) == Class::Full && transform::lanes(fixed_prime(NARROW.len())) > 2
    }

    /// The longest transform that [`of_modulus`](Self::of_modulus) gives if the modulus is prime, or 0.
    #[inline]
    pub fn max_terms_if_prime(modulus: u64) -> u64 {
        if modulus == 1 || modulus % MIN_CYCLIC_LEN as u64 != 1 || Self::is_too_wide(modulus) {
            return 0;
        }
        let leaves = 1 << (modulus - 1).trailing_zeros().min(MEDIUM_LEVELS);
        (leaves * transform::lanes(modulus) as u64).min(1 << MEDIUM_LEVELS)
    }

    /// The modulus itself, if it is a prime with transforms of [`MIN_CYCLIC_LEN`] terms.
    pub fn of_modulus(modulus: u64) -> Option<Self> {
        // Oldest first.
        per_thread!(static SEEN: Vec<(u64, Option<Primes>)> = Vec::new());
        if modulus == NARROW[0] {
            return Some(Rung(0).primes());
        }
        if Self::max_terms_if_prime(modulus) == 0 {
            return None;
        }
        let examine = || is_prime(modulus).then(|| Self::single(new_engine(modulus)));
        let remember = |seen: &mut Vec<(u64, Option<Self>)>| {
            if let Some((_, primes)) = seen.iter().find(|entry| entry.0 == modulus) {
                return primes.clone();
            }
            if seen.len() == REMEMBERED_MODULI {
                seen.remove(0);
            }
            let primes = examine();
            seen.push((modulus, primes.clone()));
            primes
        };
        on_this_thread(&SEEN, remember).unwrap_or_else(examine)
    }

    /// The value of the prime at `place`.
    #[inline]
    pub fn value(&self, place: usize) -> u64 {
        self[place].engine.modulus().value()
    }
}

#[cfg(test)]
pub use tests::capacity;

#[cfg(test)]
mod tests {
    use num_bigint::{BigInt, BigUint};
    use num_traits::ToPrimitive;

    use super::*;
    use crate::buffer::MAX_TERMS;
    use crate::product::prices::Cut;
    use crate::product::{Plan, Request};
    use crate::transform::{Limbs, Operand};

    /// The least value that has more than `digits` digits.
    pub fn capacity(digits: usize) -> BigUint {
        let primes = Rung::of_digits(digits).primes();
        (0..digits).map(|place| primes.value(place)).product()
    }

    /// Copies of one coefficient, biased.
    struct Repeated(Vec<u64>);

    impl Limbs for Repeated {
        fn width(&self) -> usize {
            self.0.len()
        }
        fn is_biased(&self) -> bool {
            true
        }
        fn read(&self, limb: usize, _: usize, out: &mut [u64]) {
            out.fill(self.0[limb]);
        }
    }

    fn repeated(value: &BigInt) -> Repeated {
        let mut limbs = (value + (BigInt::from(1) << 895u32)).to_u64_digits().1;
        limbs.resize(14, 0);
        Repeated(limbs)
    }

    #[test]
    fn the_ladder_rises_on_primes_with_enough_roots() {
        assert!(CAPACITIES.is_sorted());
        for (rung, &(narrow, _)) in LADDER.iter().enumerate() {
            let primes = Rung(rung).primes();
            let values: Vec<u64> = (0..primes.len()).map(|place| primes.value(place)).collect();
            assert!(values.is_sorted_by(|a, b| a < b) && values.iter().all(|&p| is_prime(p)));
            let len = Rung(rung).max_terms();
            let max_terms =
                |p: u64| (crate::transform::lanes(p) as u64) << (p - 1).trailing_zeros();
            assert!(values.iter().all(|&p| max_terms(p) >= len));
            assert!(narrow > 0 || len >= 4 * MAX_TERMS as u64);
        }
    }

    #[test]
    fn each_set_holds_its_capacity_and_is_not_chosen_past_it() {
        for rung in 0..LADDER.len() {
            let primes = Rung(rung).primes();
            let top = primes.len() - 1;
            let lower: BigUint = (0..top).map(|place| primes.value(place)).product();
            let signed_edge = BigInt::from(&lower * (primes.value(top) / 2));
            let unsigned_edge = BigInt::from(lower * primes.value(top)) - 1;
            for (edge, signed) in [
                (-&signed_edge, true),
                (signed_edge, true),
                (unsigned_edge, false),
            ] {
                let magnitude = edge.magnitude().to_f64().unwrap();
                let bound = |magnitude| Bound { magnitude, signed };
                let first = |magnitude| Rung::holding(bound(magnitude)).next();
                assert_ne!(first(magnitude + 1.0), Some(Rung(rung)));
                assert_eq!(first(magnitude * 0.999_999), Some(Rung(rung)));
                let limbs = repeated(&edge);
                let (a, b) = (Operand::limbs(&limbs, 21), Operand::small(&[1]));
                let (mut product, request) = (vec![BigInt::ZERO; 21], Request::whole(21, 1));
                let plan = Plan::new(primes.clone(), Cut::Truncated, &request, bound(magnitude));
                plan.write([a, b], &mut product).unwrap();
                assert_eq!(product, vec![edge; 21]);
            }
        }
    }
}

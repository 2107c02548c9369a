//! The sets of primes that products run on, and the choice of the cheapest that is enough.

use std::cell::RefCell;
use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use super::bound::Bound;
use crate::modular::{Class, Constant, DIGIT_BITS, Modulus, is_prime, two_power_root};
use crate::parallel::get_or_make;
use crate::transform::{self, Engine, MIN_CYCLIC_LEN, Shape};

/// Primes under 2^30 that are 1 modulo 2^23, largest first.
const NARROW: [u64; 2] = [998_244_353, 897_581_057];
/// The multipliers c of the largest primes `c·2^36 + 1` under 2^50.
const MEDIUM: [u64; MAX_PRIMES] = [
    16380, 16378, 16375, 16357, 16348, 16335, 16326, 16311, 16291, 16285, 16273, 16257, 16245,
    16216, 16201, 16186,
];
const MEDIUM_LEVELS: u32 = 36;
/// A narrow prime has 2^23 leaves, and every back end at least two lanes for it.
const NARROW_MAX_TERMS: u64 = 1 << 24;
/// Past this many primes, Garner's quadratic cost outweighs what they save on the transform.
pub const MAX_PRIMES: usize = 16;

/// How many narrow and medium primes each set has. A narrow one costs about two thirds of a
/// medium one, so both cost and capacity rise along the list.
#[rustfmt::skip]
const LADDER: [(usize, usize); 21] = [
    (1, 0), (0, 1), (2, 0), (1, 1), (0, 2), (1, 2), (0, 3), (1, 3), (0, 4), (0, 5), (0, 6),
    (0, 7), (0, 8), (0, 9), (0, 10), (0, 11), (0, 12), (0, 13), (0, 14), (0, 15), (0, 16),
];

/// The callers' moduli that each thread remembers, at up to 260 KiB each.
const REMEMBERED_MODULI: usize = 6;

/// A set of the fixed primes, by its place on the ladder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rung(usize);

/// One prime of a set.
#[derive(Debug)]
pub struct Prime {
    pub engine: Arc<dyn Engine>,
    /// The inverses of the smaller primes of the set.
    pub inverses: Vec<Constant>,
}

/// Primes in rising order, ready to transform. It is cheap to clone.
#[derive(Clone, Debug)]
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
            let (prime, lower) = (
                fixed_prime(member(LADDER[rung], place)),
                capacities[rung][0],
            );
            capacities[rung] = [lower * prime as f64, lower * (prime / 2) as f64];
            place += 1;
        }
        rung += 1;
    }
    capacities
};

#[inline]
fn holds(rung: usize, bound: Bound) -> bool {
    bound.is_under(CAPACITIES[rung][usize::from(bound.signed)])
}

#[inline]
fn medium_rung(count: usize) -> usize {
    let rung = LADDER.iter().position(|&set| set == (0, count));
    rung.expect("the count is from 1 to MAX_PRIMES")
}

fn new_engine(prime: u64) -> Arc<dyn Engine> {
    let modulus = Modulus::nonzero(prime);
    let (root, levels) = two_power_root(&modulus);
    transform::engine(modulus, root, levels)
}

impl Rung {
    /// The sets that hold `bound`, cheapest first.
    #[inline]
    pub fn holding(bound: Bound) -> impl Iterator<Item = Self> {
        (0..LADDER.len())
            .filter(move |&rung| holds(rung, bound))
            .map(Self)
    }

    /// How many narrow primes it has, and how many medium ones.
    #[inline]
    pub fn members(self) -> (usize, usize) {
        LADDER[self.0]
    }

    #[inline]
    pub fn count(self) -> usize {
        self.members().0 + self.members().1
    }

    /// A transform length that its primes have on every back end.
    #[inline]
    pub fn max_terms(self) -> u64 {
        if self.members().0 > 0 {
            NARROW_MAX_TERMS
        } else {
            1 << MEDIUM_LEVELS
        }
    }

    #[inline]
    pub fn primes(self) -> Primes {
        Primes::fixed(self.0)
    }
}

impl Primes {
    /// The cheapest set that holds `bound` and has transforms of `terms` terms.
    pub fn for_bound(bound: Bound, terms: usize) -> Option<Self> {
        Rung::holding(bound)
            .find(|rung| terms as u64 <= rung.max_terms())
            .map(Rung::primes)
    }

    /// As [`for_bound`](Self::for_bound), for sums of products of words, which always have a set.
    #[inline]
    pub fn for_words(bound: Bound, terms: usize) -> Self {
        Self::for_bound(bound, terms).expect("four primes hold any sum of products of words")
    }

    /// The `count` largest primes under 2^50, which have transforms of every allowed length.
    #[inline]
    pub fn medium(count: usize) -> Self {
        Self::fixed(medium_rung(count))
    }

    /// Whether [`medium`](Self::medium) holds `bound`.
    #[inline]
    pub fn medium_hold(count: usize, bound: Bound) -> bool {
        holds(medium_rung(count), bound)
    }

    fn fixed(rung: usize) -> Self {
        const FIXED: usize = NARROW.len() + MEDIUM.len();
        static ENGINES: [OnceLock<Arc<dyn Engine>>; FIXED] = [const { OnceLock::new() }; FIXED];
        static SETS: [OnceLock<Vec<Prime>>; LADDER.len()] =
            [const { OnceLock::new() }; LADDER.len()];
        let set = LADDER[rung];
        let prime = |place: usize| {
            let index = member(set, place);
            let engine = get_or_make(&ENGINES[index], || new_engine(fixed_prime(index))).clone();
            let modulus = engine.modulus();
            let inverse =
                |lower: usize| modulus.pow(fixed_prime(member(set, lower)), modulus.value() - 2);
            let inverses = (0..place)
                .map(|lower| engine.constant(inverse(lower)))
                .collect();
            Prime { engine, inverses }
        };
        let primes = get_or_make(&SETS[rung], || (0..set.0 + set.1).map(prime).collect());
        Self::Fixed(primes)
    }

    /// The set of one engine's prime.
    pub fn single(engine: Arc<dyn Engine>) -> Self {
        let inverses = Vec::new();
        Self::Own(Arc::new([Prime { engine, inverses }]))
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
        thread_local! {
            /// Oldest first.
            static SEEN: RefCell<Vec<(u64, Option<Primes>)>> = const { RefCell::new(Vec::new()) };
        }
        if modulus == NARROW[0] {
            return Some(Self::fixed(0));
        }
        if Self::max_terms_if_prime(modulus) == 0 {
            return None;
        }
        let examine = || is_prime(modulus).then(|| Self::single(new_engine(modulus)));
        let remember = |seen: &RefCell<Vec<(u64, Option<Self>)>>| {
            let mut seen = seen.borrow_mut();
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
        SEEN.try_with(remember).unwrap_or_else(|_| examine())
    }

    /// A transform length that all of the primes have: narrow ones come first, with equal roots.
    #[inline]
    pub fn max_terms(&self) -> u64 {
        self[0].engine.max_terms().min(1 << MEDIUM_LEVELS)
    }

    /// The scratch that each prime's transform of `shape` is given.
    #[inline]
    pub fn stride(&self, shape: Shape) -> usize {
        self.iter()
            .map(|prime| prime.engine.words(shape))
            .max()
            .unwrap_or(0)
    }

    /// The value of the prime at `place`.
    #[inline]
    pub fn value(&self, place: usize) -> u64 {
        self[place].engine.modulus().value()
    }
}

#[cfg(test)]
mod tests {
    use num_bigint::{BigInt, BigUint};
    use num_traits::ToPrimitive;

    use super::*;
    use crate::buffer::MAX_TERMS;
    use crate::product::{Request, convolve_exactly};
    use crate::transform::{Limbs, Operand};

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
            let primes = Primes::fixed(rung);
            let values: Vec<u64> = (0..primes.len()).map(|place| primes.value(place)).collect();
            assert!(values.is_sorted_by(|a, b| a < b) && values.iter().all(|&p| is_prime(p)));
            assert!(
                primes
                    .iter()
                    .all(|prime| prime.engine.max_terms() >= primes.max_terms())
            );
            assert!(primes.max_terms() >= Rung(rung).max_terms());
            assert!(narrow > 0 || primes.max_terms() >= 4 * MAX_TERMS as u64);
        }
    }

    #[test]
    fn each_set_holds_its_capacity_and_is_not_chosen_past_it() {
        for rung in 0..LADDER.len() {
            let primes = Primes::fixed(rung);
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
                convolve_exactly(&primes, bound(magnitude), &request, [a, b], &mut product)
                    .unwrap();
                assert_eq!(product, vec![edge; 21]);
            }
        }
    }
}

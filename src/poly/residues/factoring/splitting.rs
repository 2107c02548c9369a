//! Parts factors of one degree, by Cantor and Zassenhaus's method (1981).
//!
//! A random polynomial that is a constant modulo each factor, raised to `(p − 1)/r`, is an r-th root
//! of unity or zero there. A gcd parts the factors by that root, one prime of r at a time. So where
//! p − 1 has many small primes, one long power serves for all the steps (Moenck, 1977).

use super::frobenius::trace;
use crate::buffer::{self, copied};
use crate::error::Result;
use crate::limbs::division::{divide_by_word, remainder_by_word};
use crate::poly::residues::division::{exact_quotient, remainder};
use crate::poly::residues::divisor::Divisor;
use crate::poly::residues::gcd::gcd;
use crate::poly::residues::residue_root::power;
use crate::poly::ring::{Lists, Ring};
use crate::tuning::modular_polynomials::{ROOTS_OF_UNITY_A_FACTOR, SPLITTING_PRIMES};

/// A polynomial that is a constant modulo each factor: zero, or one whose `order`-th power is 1.
#[derive(Default)]
pub struct Character {
    pub values: Vec<u64>,
    pub order: u64,
}

/// A product of factors, with what is known modulo it or a multiple of it.
struct Group {
    product: Vec<u64>,
    /// A constant modulo each factor, that parts some of them unless it is one modulo all.
    trace: Vec<u64>,
    /// It is spent once it is a constant, or its order is 1.
    character: Character,
}

pub struct Splitter<'a, R: Ring> {
    ring: &'a R,
    /// r, and `(p − 1)/r`. Modulo 2 they are taken as 2 and 1, since the values are 1 and 0.
    order: u64,
    exponent: Vec<u64>,
    /// A root of unity of order r, once it is needed.
    unity: Option<R::Residue>,
    seed: u64,
}

impl<'a, R: Ring> Splitter<'a, R> {
    /// For up to `count` factors.
    pub fn new(ring: &'a R, count: usize) -> Result<Self> {
        let (mut exponent, mut order) = (copied(ring.modulus())?, 1);
        exponent[0] -= 1;
        for prime in SPLITTING_PRIMES {
            while order < ROOTS_OF_UNITY_A_FACTOR * count as u64
                && remainder_by_word(&exponent, prime) == 0
            {
                divide_by_word(&mut exponent, prime);
                order *= prime;
            }
        }
        Ok(Self {
            ring,
            order: order.max(2),
            exponent,
            unity: None,
            seed: 0,
        })
    }

    /// The character of a polynomial that is a constant modulo each factor.
    pub fn character(&self, divisor: &Divisor, f: &[u64]) -> Result<Character> {
        let values = divisor.pow(self.ring, f, &self.exponent)?;
        let order = self.order;
        Ok(Character { values, order })
    }

    /// Appends the monic factors of `product`, which are distinct and have this `degree`. Unless
    /// that is 1, `image` is x^p modulo a multiple of the product.
    pub fn split(
        &mut self,
        product: Vec<u64>,
        degree: usize,
        image: &[u64],
        character: Character,
        out: &mut Vec<Vec<u64>>,
    ) -> Result<()> {
        let ring = self.ring;
        let trace = if degree == 1 { ring.x()? } else { Vec::new() };
        let mut pending = vec![Group {
            product,
            trace,
            character,
        }];
        while let Some(mut group) = pending.pop() {
            match ring.len(&group.product) - 1 {
                0 => {}
                own if own == degree => buffer::push(out, group.product)?,
                _ => {
                    let divisor = Divisor::new(ring, &group.product)?;
                    group.trace = divisor.reduce(ring, group.trace)?;
                    group.character.values = divisor.reduce(ring, group.character.values)?;
                    if group.character.order == 1 || ring.len(&group.character.values) <= 1 {
                        group.character = self.draw(&divisor, degree, image, &mut group.trace)?;
                    }
                    self.part(&divisor, group, &mut pending)?;
                }
            }
        }
        Ok(())
    }

    /// A new character: that of the trace plus a random constant.
    fn draw(
        &mut self,
        divisor: &Divisor,
        degree: usize,
        image: &[u64],
        known: &mut Vec<u64>,
    ) -> Result<Character> {
        let ring = self.ring;
        while ring.len(known) <= 1 {
            let image = remainder(ring, image, divisor.terms())?;
            let f = self.random(divisor.degree())?;
            *known = trace(ring, divisor, &image, &f, degree)?;
        }
        let shifted = ring.difference(known, &self.random(1)?)?;
        self.character(divisor, &shifted)
    }

    /// Parts a group by the least prime of its character's order. All factors may land in one part.
    fn part(&mut self, divisor: &Divisor, group: Group, pending: &mut Vec<Group>) -> Result<()> {
        let (ring, mut rest, mut character) = (self.ring, group.product, group.character);
        let divides = |prime: &u64| character.order.is_multiple_of(*prime);
        let prime = SPLITTING_PRIMES
            .into_iter()
            .find(divides)
            .expect("the order has no others");
        // Times this, a value whose power was the next root of order `prime` has the power 1.
        let step = ring.pow(&self.unity(), self.order - self.order / character.order);
        character.order /= prime;
        let mut power = divisor.pow(ring, &character.values, &[character.order])?;
        let power_step = ring.pow(&step, character.order);
        for later in (0..prime).rev() {
            let product = match later {
                0 => std::mem::take(&mut rest),
                _ => gcd(ring, &rest, &ring.difference(&power, ring.one())?)?,
            };
            if ring.len(&product) > 1 {
                rest = exact_quotient(ring, &rest, &product)?;
                let (values, order) = (copied(&character.values)?, character.order);
                let part = Group {
                    product,
                    trace: copied(&group.trace)?,
                    character: Character { values, order },
                };
                buffer::push(pending, part)?;
            }
            if ring.len(&rest) <= 1 {
                break;
            }
            ring.scale(&mut character.values, &step);
            ring.scale(&mut power, &power_step);
        }
        Ok(())
    }

    fn unity(&mut self) -> R::Residue {
        let (ring, order, one) = (self.ring, self.order, self.ring.residue(1));
        let is_primitive = |x: &R::Residue| {
            let mut primes = SPLITTING_PRIMES
                .into_iter()
                .filter(|&q| order.is_multiple_of(q));
            primes.all(|prime| ring.pow(x, order / prime) != one)
        };
        let find = || match order {
            2 => ring.neg(&one),
            _ => (2..)
                .map(|k| power(ring, &ring.residue(k), &self.exponent))
                .find(is_primitive)
                .expect("a prime has a generator"),
        };
        self.unity.get_or_insert_with(find).clone()
    }

    /// Terms from Steele, Lea and Flood's SplitMix (2014), with a word for each limb.
    fn random(&mut self, len: usize) -> Result<Vec<u64>> {
        let (ring, mut terms) = (self.ring, self.ring.zeros(len)?);
        let radix = ring.residue(u64::MAX);
        let mut word = || {
            self.seed = self.seed.wrapping_add(0x9e37_79b9_7f4a_7c15);
            let mixed = (self.seed ^ self.seed >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
            let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
            ring.residue(mixed ^ mixed >> 31)
        };
        ring.fill(&mut terms, |_| {
            (1..ring.width()).fold(word(), |sum, _| ring.add(&ring.mul(&sum, &radix), &word()))
        });
        Ok(terms)
    }
}
